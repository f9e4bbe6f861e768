"""One side of a corpus, a sentence on each line."""

from engine.formats.columns import lines_of
from engine.formats.contents import Contents
from engine.formats.options import ReadOptions
from engine.formats.packed import Sentences
from engine.formats.source import Source


def read(source: Source, options: ReadOptions) -> Contents:
    return Contents(sentences=Sentences(source.name, lines_of(source.text)))
