"""What `eval` and `compare` share: choosing the gold pairs that count, and printing the scores."""

import json
from collections.abc import Sequence
from pathlib import Path
from typing import Annotated

import numpy as np
import typer
from rich.console import Console

from engine import InputError
from engine.annotation.summary import confirmed_pairs
from engine.corpus import Corpus, Run
from engine.evaluation import evaluate
from engine.evaluation.counts import has_links
from engine.evaluation.sampling_file import read_sample
from engine.evaluation.tables import score_report
from engine.formats import ReadOptions, misfit_warning, read_links
from engine.wording import counted

JsonOption = Annotated[bool, typer.Option("--json", help="Print JSON, with scores as fractions.")]
IncludeEmptyOption = Annotated[
    bool, typer.Option("--include-empty", help="Also score pairs whose gold line is empty and not confirmed.")
]
SampleOption = Annotated[
    Path | None, typer.Option(metavar="FILE", help="Score only this sample's pairs or tokens.", readable=False)
]
# Wide enough that no name or figure is cut in a file or a pipe.
_PIPE_WIDTH = 500


class Scorer:
    """The gold is read and checked at once, before any aligner has spent time."""

    def __init__(
        self, path: Path, corpus: Corpus | None, reading: ReadOptions, include_empty: bool, sample: Path | None = None
    ) -> None:
        file = read_links(path, corpus, reading, gold=True)
        self._gold, self._corpus = file.table, file.corpus if corpus is None else corpus
        self._reading, self._include_empty = reading, include_empty
        if corpus is not None:
            self._gold = self._gold.section(0, min(len(self._gold), len(corpus)))
        self._sample = read_sample(sample, self._corpus, reading.warn) if sample else None
        self._confirmed = confirmed_pairs(path, corpus, reading.warn, sampled=bool(sample)) if path.is_file() else set()
        scored = np.flatnonzero(has_links(self._gold) | include_empty)
        self._reach = max([*scored[-1:].tolist(), *self._confirmed], default=-1) + 1
        if not self._reach:
            raise InputError(path, "has no links to score against")

    def read(self, path: Path) -> Run:
        links = read_links(path, self._corpus, self._reading).table
        if len(links) < self._reach:
            raise InputError(
                path, f"ends after {counted(len(links), 'pair')}, but the gold goes on to pair {self._reach}"
            )
        if self._corpus is None and (warning := misfit_warning(self._gold, links)):
            self._reading.warn(f"{path}: {warning}")
        return Run(str(path), links)

    def print(self, runs: Sequence[Run], as_json: bool) -> None:
        evaluation = evaluate(
            self._gold, runs, confirmed=self._confirmed, include_empty=self._include_empty, sample=self._sample
        )
        if as_json:
            print(json.dumps(evaluation.as_json(), indent=2))
        else:
            Console(width=None if Console().is_terminal else _PIPE_WIDTH).print(score_report(evaluation))
