"""One side of a corpus, whose lines begin with `##n##`, the sentence's number."""

import re
from collections.abc import Iterable, Iterator

from engine.corpus import Side
from engine.formats.columns import Column, lines_of
from engine.formats.contents import Contents
from engine.formats.export import Export
from engine.formats.options import ReadOptions
from engine.formats.packed import SentenceBuilder, Sentences
from engine.formats.source import Source

_PREFIX = re.compile(r"[ \t]*##([0-9]+)##")


def read(source: Source, options: ReadOptions) -> Contents:
    return Contents(sentences=without_prefixes(source.name, lines_of(source.text)))


def without_prefixes(file: str, lines: Column) -> Sentences:
    builder = SentenceBuilder(file)
    for number, line in enumerate(lines, 1):
        match = _PREFIX.match(line)
        builder.add((line[match.end() :] if match else line).strip(" \t"), number, match[1] if match else "")
    return builder.sentences()


def write(export: Export) -> list[Iterable[str]]:
    return [_lines(export, side) for side in Side]


def _lines(export: Export, side: Side) -> Iterator[str]:
    for number, pair in zip(export.numbers, export.corpus, strict=True):
        yield " ".join([f"##{number}##", *pair.tokens(side)])
