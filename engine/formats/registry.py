"""Every format. A line here puts it in recognition, in `plait convert` and in the help."""

import importlib
import re
from dataclasses import dataclass
from enum import Flag, auto

from engine.errors import PlaitError
from engine.formats.contents import Contents
from engine.formats.options import ReadOptions
from engine.formats.source import Source


class Holds(Flag):
    NOTHING = 0
    PAIRS = auto()
    """Both sides, in one file."""
    SIDE = auto()
    """One side; a corpus is two such files."""
    LINKS = auto()


@dataclass(frozen=True)
class Format:
    """Its module is imported only when it is used. `signature` matches the beginning of a file in this format."""

    name: str
    title: str
    module: str
    holds: Holds
    signature: str = ""

    def read(self, source: Source, options: ReadOptions) -> Contents:
        contents: Contents = importlib.import_module(f"engine.formats.{self.module}").read(source, options)
        return contents


_FORMATS = [
    Format("bitext", "bitext", "bitext", Holds.PAIRS | Holds.LINKS, r"\s*+[^\n]*\|\|\|"),
    Format("pharaoh", "Pharaoh", "pharaoh", Holds.LINKS),
    Format("text", "plain text", "plain", Holds.SIDE),
]
FORMATS = {each.name: each for each in _FORMATS}
_FALLBACKS = {Holds.PAIRS: "bitext", Holds.SIDE: "text", Holds.LINKS: "pharaoh"}


def names(wanted: Holds) -> list[str]:
    return [each.name for each in _FORMATS if each.holds & wanted]


def find_format(name: str, wanted: Holds) -> Format:
    if name.lower() not in names(wanted):
        raise PlaitError(f"there is no format '{name}' for this; choose from {', '.join(names(wanted))}")
    return FORMATS[name.lower()]


def recognise(source: Source, wanted: Holds) -> Format:
    for each in _FORMATS:
        if each.holds & wanted and each.signature and re.match(each.signature, source.head):
            return each
    return FORMATS[_FALLBACKS[wanted]]
