"""A bilingual dictionary: `source, target[, probability[, count]]` between tabs, or hunalign's `target @ source`."""

import math
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

from engine.errors import InputError
from engine.formats.link_words import shortened
from engine.formats.source import opened

_COLUMNS = ("source", "target", "probability", "count")
_LAYOUTS = "write source, a tab and target, or 'target @ source'"


class Translation(NamedTuple):
    """Either side may be several words, with one space between them. Case is as in the file."""

    source: str
    target: str
    probability: float = 1.0
    frequency: float | None = None
    """The column `count`."""


def read_dictionary(
    path: Path, encoding: str | None = None, warn: Callable[[str], None] = lambda message: None
) -> list[Translation]:
    """The entries in the file's order, without blank lines, `#` comments and a first row that names the columns."""
    with opened(path, encoding, warn) as source:
        lines = source.text.data.decode().split("\n")
    rows = [(number, line) for number, line in enumerate(lines, 1) if line.strip() and not _is_comment(line)]
    tabbed = any("\t" in line.strip() for _, line in rows)
    if rows and _fields(rows[0][1].lower()) == list(_COLUMNS[: max(len(_fields(rows[0][1])), 2)]):
        del rows[0]
    if not rows:
        raise source.error(f"has no entries; {_LAYOUTS}")
    entries = []
    for number, line in rows:
        try:
            entries.append(_tabbed(line) if tabbed else _hunalign(line))
        except ValueError as error:
            raise InputError(source.name, str(error), number) from None
    return entries


def _is_comment(line: str) -> bool:
    """`#` is also a word, so a line that can be an entry is one."""
    return line.startswith("#") and "\t" not in line.strip() and " @ " not in line


def _fields(line: str) -> list[str]:
    return [_unquoted(" ".join(field.split())) for field in line.rstrip().split("\t")]


def _unquoted(field: str) -> str:
    """Spreadsheets put quotes around a field, and double those inside it."""
    inside = field[1:-1]
    quoted = len(field) > 2 and field[0] == field[-1] == '"' and '"' not in inside.replace('""', "")
    return inside.replace('""', '"') if quoted else field


def _tabbed(line: str) -> Translation:
    fields = _fields(line)
    if len(fields) < 2:
        raise ValueError("has no target; write source, a tab and target")
    if len(fields) > len(_COLUMNS):
        raise ValueError(f"has {len(fields)} columns, and only these are known: {', '.join(_COLUMNS)}")
    source, target, probability, count = [*fields, "", ""][: len(_COLUMNS)]
    if not (source and target):
        raise ValueError(f"has no {'target' if source else 'source'}")
    return Translation(
        source,
        target,
        _number(probability, 1, "a probability from 0 to 1") if probability else 1.0,
        _number(count, math.inf, "a count") if count else None,
    )


def _hunalign(line: str) -> Translation:
    words = line.split()
    if "@" not in words[1:-1]:
        raise ValueError(f"is not an entry; {_LAYOUTS}")
    at = words.index("@", 1)
    return Translation(" ".join(words[at + 1 :]), " ".join(words[:at]))


def _number(text: str, limit: float, wanted: str) -> float:
    try:
        # A comma is a decimal mark in a probability; in a count it could also group thousands.
        number = float(text.replace(",", ".") if limit == 1 else text)
    except ValueError:
        number = math.nan
    if not (0 <= number <= limit and math.isfinite(number)):
        raise ValueError(f"'{shortened(text)}' is not {wanted}")
    return number
