"""Aligning a corpus with the help of more text than is wanted in the result."""

import itertools
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from engine.aligners.registry import find_method
from engine.aligners.settings import build_settings, fields_of, setting
from engine.corpus import Corpus, Pair, Run
from engine.errors import PlaitError
from engine.formats import ReadOptions, read_corpus
from engine.jobs.progress import Reporter


@dataclass(frozen=True)
class Training:
    """Settings that every method has."""

    train: Path | None = setting(None, "More parallel text to learn from; it is not in the result.")
    train_target: Path | None = setting(None, "The target side of that text, if it is in two files.")


TRAINING_FIELDS = fields_of(Training)


class _Joined(Corpus):
    def __init__(self, first: Corpus, second: Corpus) -> None:
        self._first, self._second = first, second
        self.name = first.name

    def __len__(self) -> int:
        return len(self._first) + len(self._second)

    def __iter__(self) -> Iterator[Pair]:
        return itertools.chain(self._first, self._second)

    def pair(self, index: int) -> Pair:
        return self._first[index] if index < len(self._first) else self._second[index - len(self._first)]

    def lengths(self, stop: int | None = None) -> NDArray[np.int32]:
        return np.concatenate([self._first.lengths(), self._second.lengths()])[:stop]


def checked_settings(name: str, values: Mapping[str, Any]) -> dict[str, Any]:
    """Every setting of the method and of `Training`, from values or typed text, with defaults for the rest."""
    shared = {field.name for field in TRAINING_FIELDS}
    own = find_method(name).settings({key: value for key, value in values.items() if key not in shared})
    training = build_settings(Training, {key: value for key, value in values.items() if key in shared})
    if training.train_target and not training.train:
        raise PlaitError("train-target needs train, the source side of the same text")
    return {**vars(own), **vars(training)}


def with_training_text(corpus: Corpus, files: Sequence[str], reading: ReadOptions) -> Corpus:
    return _Joined(corpus, read_corpus([*map(Path, files)], replace(reading, format=None))) if files else corpus


def align_with(name: str, corpus: Corpus, values: Mapping[str, Any], reading: ReadOptions, report: Reporter) -> Run:
    """Run a method. `values` holds its own settings and those of `Training`."""
    own = checked_settings(name, values)
    files = {field.name: str(path) for field in TRAINING_FIELDS if (path := own.pop(field.name))}
    if not files:
        return find_method(name).run(corpus, own, report)
    run = find_method(name).run(with_training_text(corpus, [*files.values()], reading), own, report)
    signature = f"{run.signature}|train:{'+'.join(files.values())}"
    return replace(
        run, links=run.links.section(0, len(corpus)), settings={**run.settings, **files}, signature=signature
    )
