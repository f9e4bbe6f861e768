"""What a person can say about files when their content does not."""

from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path


def ignore_warning(message: str) -> None:
    """The `warn` of a caller that does not care."""


@dataclass(frozen=True, kw_only=True)
class ReadOptions:
    """`None` and empty mean: work it out from the file.

    Gold and predictions seldom come from the same tool, so `one_based`, `swapped` and `gold_format` describe
    the gold file, and the `links_` fields every other file of links.
    """

    format: str | None = None
    gold_format: str | None = None
    links_format: str | None = None
    encoding: str | None = None
    """One name, or `source,target` for a corpus in two files."""
    tokenize: bool | None = None
    languages: tuple[str, ...] = ()
    """Source and target: language codes, or the names of columns or keys."""
    header: bool | None = None
    vocabularies: tuple[Path, ...] = ()
    """The source and target `.vcb` of a `.snt` file."""
    one_based: bool | None = None
    swapped: bool | None = None
    links_one_based: bool | None = None
    links_swapped: bool | None = None
    warn: Callable[[str], None] = field(default=ignore_warning, compare=False, repr=False)

    def encoding_of(self, side: int) -> str | None:
        return (self.encoding or "").split(",")[-1 if side else 0].strip() or None
