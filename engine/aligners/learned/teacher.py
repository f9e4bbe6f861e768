"""`joint` as the learner uses it: trained again and again on one corpus, and asked about chosen pairs."""

import bisect
from collections.abc import Mapping
from dataclasses import replace
from functools import partial

import numpy as np

from engine.aligners.learned.grids import SURE, Cells, Grids, Opinion
from engine.aligners.learned.words import Words
from engine.aligners.statistical.encoding import numbered
from engine.aligners.statistical.joint.arrays import Floats
from engine.aligners.statistical.joint.bitext import Chunk, chunks_of, read_bitext
from engine.aligners.statistical.joint.first_guess import spelling_table
from engine.aligners.statistical.joint.linking import confidences
from engine.aligners.statistical.joint.model import Model
from engine.aligners.statistical.joint.scoring import Scorer
from engine.aligners.statistical.joint.settings import JointSettings
from engine.aligners.statistical.joint.sparse import Entries, joined
from engine.aligners.statistical.joint.storage import load_model
from engine.aligners.statistical.joint.training import Trainer
from engine.corpus import Alignment, Corpus
from engine.errors import PlaitError
from engine.jobs.progress import Progress, Reporter, ignore_progress, part_of
from engine.lexicon.dictionary_file import read_dictionary

# In a gold pair, a linked cell weighs so many times more, and an unlinked one its square less.
_FORCE = 30.0


class Trained:
    def __init__(self, teacher: "Teacher", model: Model) -> None:
        self.model, self._bitext = model, teacher.bitext
        self._scorer = Scorer(model, teacher.spelling, teacher.settings.threads, final=True)

    def opinion(self, grids: Grids) -> Opinion:
        source, target = (text.ids[places] for text, places in zip(self._bitext, grids.in_corpus, strict=True))
        chunk = Chunk(0, (source, target), (grids.token_starts[0], grids.token_starts[1]))
        directions = self._scorer.posteriors(chunk, self._scorer.weights(chunk)).links
        return Opinion(confidences(chunk, self.model, directions), directions)


class Teacher:
    """`plain` is the model that no gold has touched."""

    def __init__(self, corpus: Corpus, settings: JointSettings, report: Reporter) -> None:
        if not settings.iterations:
            raise PlaitError("iterations must be at least 1 to learn from gold")
        self.settings = settings
        saved = load_model(settings.model) if settings.model else None
        bitext = read_bitext(corpus, report)
        self._start, self.bitext = saved.covering(bitext) if saved else (Model.untrained(bitext), bitext)
        if saved:
            self._start, _ = self._start.studying(self.bitext)
        if settings.dictionary:
            self._start = self._start.with_dictionary(read_dictionary(settings.dictionary))
        tick = partial(report, Progress("comparing spellings", 0.0))
        self.spelling = spelling_table(self.bitext, self._start, settings.threads, tick)
        self._chunks = chunks_of(self.bitext)
        tags = [numbered(word.tag for word in text.words)[0][text.ids] for text in self.bitext]
        texts = [text.mapped(lambda word: word.form) for text in self.bitext]
        self.words = Words(texts, [each if each.any() else None for each in tags])
        self.plain = self.trained({}, report)

    def trained(self, gold: Mapping[int, Alignment], report: Reporter = ignore_progress) -> Trained:
        """Gold links are counted from the start, and their pairs' chains are held to them."""
        start = replace(self._start, links=joined([self._start.links, self._links(gold)]))
        trainer, rounds = (
            Trainer(self._chunks, start, self.spelling, self.settings.threads),
            self.settings.iterations,
        )
        trainer.constraints = self._constraints(gold)
        trainer.guess(self.bitext, lambda progress: report(Progress("counting words", 0.0)))
        for number in range(rounds):
            trainer.round(f"HMM {number + 1}/{rounds}", part_of(report, number / rounds, (number + 1) / rounds))
        return Trained(self, trainer.model)

    def _links(self, gold: Mapping[int, Alignment]) -> Entries:
        """A word with several links shares its weight among them."""
        grids = Grids(self.words.texts, sorted(gold))
        sure = grids.gold_layer(gold) == SURE
        links = Cells(grids, np.flatnonzero(sure))
        source, target = (self.bitext[side].ids[grids.in_corpus[side][links.tokens[side]]] for side in (0, 1))
        crowd = links.of_token(grids.sums(sure, 0), 0) * links.of_token(grids.sums(sure, 1), 1)
        return Entries(source, target, (crowd**-0.5).astype(np.float32))

    def _constraints(self, gold: Mapping[int, Alignment]) -> dict[int, Floats]:
        factors: dict[int, Floats] = {}
        firsts = [chunk.first for chunk in self._chunks]
        for pair, alignment in gold.items():
            chunk = self._chunks[number := bisect.bisect(firsts, pair) - 1]
            if number not in factors:
                factors[number] = np.ones(chunk.cells[-1], np.float32)
            at = pair - chunk.first
            grid, width = factors[number][chunk.cells[at] : chunk.cells[at + 1]], np.diff(chunk.offsets[1])[at]
            grid[:] = 1 / _FORCE**2
            grid[[i * width + j for i, j in alignment.possible]] = 1
            grid[[i * width + j for i, j in alignment.sure]] = _FORCE
        return factors
