"""Read, train and link."""

from engine.aligners.method import Aligned
from engine.aligners.model_file import check_model_path
from engine.aligners.statistical.compiling import reporting_compilation
from engine.aligners.statistical.joint.bitext import chunks_of
from engine.aligners.statistical.joint.linking import link
from engine.aligners.statistical.joint.preparing import prepare
from engine.aligners.statistical.joint.settings import JointSettings
from engine.aligners.statistical.joint.storage import save_model
from engine.aligners.statistical.joint.training import train
from engine.corpus import Corpus
from engine.errors import PlaitError
from engine.jobs.progress import Reporter, part_of

_TRAINING_SHARE = 0.85


def align(corpus: Corpus, settings: JointSettings, report: Reporter) -> Aligned:
    check_model_path(settings.save_model, (*corpus.paths, *filter(None, [settings.dictionary])))
    if not (settings.iterations or settings.model):
        raise PlaitError("iterations must be at least 1, unless a saved model is given")
    warnings: list[str] = []
    with reporting_compilation(report) as report:
        model, bitext, unstudied, spelling = prepare(corpus, settings, report, warnings.append)
        if settings.iterations and len(unstudied[0].lengths):
            model = train(model, unstudied, spelling, settings, part_of(report, 0, _TRAINING_SHARE))
            report = part_of(report, _TRAINING_SHARE, 1)
        if settings.save_model:
            save_model(settings.save_model, model)
        links = link(chunks_of(bitext), model, spelling, settings.threshold, settings.threads, report)
    return Aligned(links, [f"warning: {each}" for each in warnings])
