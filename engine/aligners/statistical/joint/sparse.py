"""Numbers for the few pairs of words that have one: summed as lists, looked up in hash tables."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from engine.aligners.statistical.compiling import inline_kernel, kernel
from engine.aligners.statistical.joint.arrays import Floats, Ids, Offsets

_BATCH = 1 << 20
_SLOTS = 4
_FREE = -2


class Entries(NamedTuple):
    rows: Ids
    columns: Ids
    values: Floats

    @staticmethod
    def blank(size: int) -> "Entries":
        return Entries(np.empty(size, np.int32), np.empty(size, np.int32), np.empty(size, np.float32))

    def where(self, kept: np.ndarray | slice) -> "Entries":
        return Entries(self.rows[kept], self.columns[kept], self.values[kept])

    def summed(self) -> "Entries":
        """Each pair once, ordered by row."""
        if not len(self.rows):
            return self
        sums = Entries.blank(len(self.rows))
        starts = starts_of(np.bincount(self.rows))
        size = _sum(self, starts, np.full(self.columns.max() + 1, -1, np.int64), sums)
        return joined([sums.where(slice(size))])


NO_ENTRIES = Entries.blank(0)


def joined(parts: Sequence[Entries]) -> Entries:
    return Entries(*map(np.concatenate, zip(NO_ENTRIES, *parts, strict=True)))


def starts_of(sizes: np.ndarray) -> Offsets:
    return np.concatenate([[0], np.cumsum(sizes, dtype=np.int64)])


class Tally:
    """Sums entries as they come, so that memory follows the distinct pairs."""

    def __init__(self) -> None:
        self._parts = [NO_ENTRIES]
        self._waiting = 0

    def add(self, entries: Entries) -> None:
        self._parts.append(entries)
        self._waiting += len(entries.rows)
        if self._waiting > max(_BATCH, len(self._parts[0].rows)):
            self.sums()

    def sums(self) -> Entries:
        self._parts, self._waiting = [joined(self._parts)], 0
        self._parts[0] = self._parts[0].summed()
        return self._parts[0]


class Table(NamedTuple):
    """A small hash table for each row, so that one word's look-ups share a few cache lines.

    A key is twice the column, plus one if a column that belongs in this slot had to go further on.
    Slot 0 is in no row, and holds the value of every absent pair.
    """

    starts: Offsets
    keys: Ids
    values: Floats


def table_of(entries: Entries, height: int, default: float) -> Table:
    """`entries` holds no pair twice. Every other pair has the value `default`."""
    starts = 1 + starts_of(_SLOTS * np.bincount(entries.rows, minlength=height) + 1)
    table = Table(starts, np.full(starts[-1], _FREE, np.int32), np.full(starts[-1], default, np.float32))
    _fill(table, entries)
    return table


@inline_kernel
def _home(start: int, stop: int, column: int) -> np.uint64:
    return np.uint64(start + ((column * 0x9E3779B1 & 0xFFFFFFFF) * (stop - start) >> 32))


@kernel
def multiply(cells: Floats, offsets: tuple[Offsets, Offsets], rows: Ids, columns: Ids, table: Table) -> None:
    """Multiply each cell of a chunk by a table's value. `rows` and `columns` are the units of its tokens."""
    (sources, targets), (starts, keys, values) = offsets, table
    cell = np.uint64(0)
    for pair in range(len(sources) - 1):
        begin, end = targets[pair] - targets[0], targets[pair + 1] - targets[0]
        for token in range(sources[pair] - sources[0], sources[pair + 1] - sources[0]):
            start, stop = starts[rows[token]], starts[rows[token] + 1]
            if stop - start == 1:
                cell += np.uint64(end - begin)
                continue
            for other in range(begin, end):
                column = columns[np.uint64(other)]
                slot = _home(start, stop, column)
                if keys[slot] & 1:
                    while keys[slot] >> 1 != column and keys[slot] != _FREE:
                        slot = np.uint64(start) if slot + np.uint64(1) == np.uint64(stop) else slot + np.uint64(1)
                # A mask, because a branch on whether the pair is there cannot be predicted.
                present = ((keys[slot] >> 1 ^ column) & 0xFFFFFFFF) - 1 >> 63
                cells[cell] *= values[slot & np.uint64(present)]
                cell += np.uint64(1)


@kernel
def _fill(table: Table, entries: Entries) -> None:
    (starts, keys, stored), (rows, columns, values) = table, entries
    for entry in range(len(rows)):
        start, stop = starts[rows[entry]], starts[rows[entry] + 1]
        slot = np.int64(_home(start, stop, columns[entry]))
        if keys[slot] != _FREE:
            keys[slot] |= 1
        while keys[slot] != _FREE:
            slot = start if slot + 1 == stop else slot + np.int64(1)
        keys[slot], stored[slot] = 2 * columns[entry], values[entry]


@kernel
def _sum(entries: Entries, starts: Offsets, seen: Offsets, result: Entries) -> int:
    """A counting sort by row, after which each row's repeats fold into their first."""
    (rows, columns, values), (to_rows, to_columns, sums) = entries, result
    for entry in range(len(rows)):
        at = starts[rows[entry]]
        starts[rows[entry]] += 1
        to_columns[at], sums[at] = columns[entry], values[entry]
    size = begin = 0
    for row in range(len(starts) - 1):
        first = size
        for at in range(begin, starts[row]):
            column = to_columns[at]
            if seen[column] >= first:
                sums[seen[column]] += sums[at]
            else:
                seen[column] = size
                to_rows[size], to_columns[size], sums[size] = row, column, sums[at]
                size += 1
        begin = starts[row]
    return size
