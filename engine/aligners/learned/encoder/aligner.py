"""`-m encoder`"""

import numpy as np

from engine.aligners.learned.encoder.settings import EncoderSettings
from engine.aligners.learned.encoder.similarity import Similarities
from engine.aligners.learned.grids import Rows, batches
from engine.aligners.learned.teacher import Teacher
from engine.aligners.statistical.compiling import reporting_compilation
from engine.aligners.statistical.joint.settings import JointSettings
from engine.aligners.training import wanted_pairs
from engine.corpus import Corpus, LinkTable
from engine.jobs.progress import Reporter, part_of

_LEAST_CANDIDATE = 0.1


def align(corpus: Corpus, settings: EncoderSettings, report: Reporter) -> LinkTable:
    """Text that is only for training goes through `joint` alone, which is far quicker."""
    wanted = wanted_pairs(corpus)
    with reporting_compilation(report) as report:
        similarities = Similarities(corpus, wanted, settings, part_of(report, 0, 0.95))
        joint = JointSettings(threads=settings.threads, dictionary=settings.dictionary)
        teacher, parts = Teacher(corpus, joint, part_of(report, 0.95, 1)), []
        for grids in batches(teacher.words.texts, np.arange(wanted)):
            confidence = similarities.opinion(grids, teacher.plain.opinion(grids)).confidence
            parts.append(Rows.of(grids.every, confidence, min(_LEAST_CANDIDATE, settings.threshold)))
    return Rows.joined(parts).table(len(corpus), settings.threshold)
