"""Two HMMs trained to agree (Liang, Taskar and Klein 2006): a cell counts as the product of its two posteriors."""

import math
from collections.abc import Mapping
from dataclasses import replace
from functools import partial

import numpy as np

from engine.aligners.statistical.joint.arrays import Floats
from engine.aligners.statistical.joint.bitext import Bitext, Chunk
from engine.aligners.statistical.joint.first_guess import guessed_links
from engine.aligners.statistical.joint.habits import extended
from engine.aligners.statistical.joint.model import Model
from engine.aligners.statistical.joint.scoring import CellValues, Posteriors, Scorer
from engine.aligners.statistical.joint.sparse import Entries, Tally
from engine.aligners.statistical.joint.table import Table
from engine.aligners.statistical.threads import in_order
from engine.jobs.progress import Progress, Reporter

_LEAST_COUNT = 0.002


class Trainer:
    """Keeps its state between rounds, so that more can follow. Each step reports its own progress from 0 to 1."""

    def __init__(self, chunks: list[Chunk], model: Model, spelling: Table, threads: int) -> None:
        """The counts that `model` has already, from a dictionary or other text, are added to those of every round."""
        self.model, self.chunks, self.spelling = model, chunks, spelling
        self.perplexity: float | None = None
        self._given, self._threads = model, threads
        self._own: list[CellValues | None] = [None] * len(self.chunks)
        self._guess: list[Entries] = []
        self.constraints: Mapping[int, Floats] = {}
        """For some chunks, by their number, a factor for each cell that holds the chains to known links."""

    def guess(self, bitext: Bitext, report: Reporter) -> None:
        """Prepare the first round."""
        levels = len(self.model.vocabularies[0].units)
        for level in range(levels):
            tick = partial(report, Progress("counting words", level / levels))
            self._guess.append(guessed_links(bitext, self.model, level, self._threads, tick))

    def round(self, stage: str, report: Reporter) -> None:
        """One iteration of expectation maximisation."""
        report(Progress(stage, 0.0, self.perplexity))
        scorer = Scorer(self.model, self.spelling, self._threads, levels=self._guess)
        self._guess = []
        links, likelihood, tokens = Tally(), 0.0, 0
        links.add(self._given.links)
        source, target = map(extended, self._given.habit_counts, self._given.vocabularies)
        work = in_order(partial(self._expect, scorer), range(len(self.chunks)), self._threads)
        for number, (found, posteriors) in enumerate(work):
            links.add(found)
            for total, part in zip((*source, *target), sum(posteriors.habit_counts, ()), strict=True):
                total += part
            likelihood += posteriors.log_likelihood
            tokens += sum(map(len, self.chunks[number].words))
            self.perplexity = math.exp(-likelihood / max(tokens, 1))
            report(Progress(stage, (number + 1) / len(self.chunks), self.perplexity))
        self.model = replace(self.model, links=links.sums(), habit_counts=(source, target))

    def _expect(self, scorer: Scorer, number: int) -> tuple[Entries, Posteriors]:
        chunk = self.chunks[number]
        weights = scorer.weights(chunk, self._own[number])
        if number in self.constraints:
            weights *= self.constraints[number]
        posteriors = scorer.posteriors(chunk, weights)
        agreed = posteriors.links[0] * posteriors.links[1]
        cells = np.flatnonzero(agreed >= _LEAST_COUNT).astype(np.int32)
        own = self._own[number] = CellValues(cells, agreed.take(cells))
        return Entries(*chunk.words_at(cells), own.values), posteriors
