"""One side of a corpus, a sentence on each line."""

from collections.abc import Iterable

from engine.formats.columns import lines_of
from engine.formats.contents import Contents
from engine.formats.export import Export
from engine.formats.options import ReadOptions
from engine.formats.packed import Sentences
from engine.formats.source import Source


def read(source: Source, options: ReadOptions) -> Contents:
    return Contents(sentences=Sentences(source.name, lines_of(source.text)))


def write(export: Export) -> list[Iterable[str]]:
    return [(" ".join(pair.source) for pair in export.corpus), (" ".join(pair.target) for pair in export.corpus)]
