"""How long work says where it is."""

from collections.abc import Callable
from typing import NamedTuple, TypeAlias

SECONDS_BETWEEN_REPORTS = 0.25


class Progress(NamedTuple):
    stage: str
    """A few words: `compiling`, `HMM 3/6`."""
    fraction: float
    """Of the whole job, from 0 to 1."""
    perplexity: float | None = None

    def __str__(self) -> str:
        return self.stage if self.perplexity is None else f"{self.stage}, perplexity {self.perplexity:,.1f}"


Reporter: TypeAlias = Callable[[Progress], None]
"""Called often. It cancels the work by raising an exception."""


def ignore_progress(progress: Progress) -> None:
    """The reporter of a caller that does not care."""


def part_of(report: Reporter, start: float, stop: float) -> Reporter:
    """For a step that counts from 0 to 1, and takes the whole from `start` to `stop`."""
    return lambda progress: report(progress._replace(fraction=start + (stop - start) * progress.fraction))
