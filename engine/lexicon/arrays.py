"""Small pieces of NumPy that the package shares."""

from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

Integers: TypeAlias = NDArray[np.integer[Any]]
Reals: TypeAlias = NDArray[np.floating[Any]]


def starts_of(sizes: Integers) -> NDArray[np.int64]:
    """Where each of some consecutive runs starts, and where the last ends."""
    return np.concatenate([[0], np.cumsum(sizes, dtype=np.int64)])


def owners(sizes: Integers) -> Integers:
    """The run that each item is in."""
    return np.repeat(np.arange(len(sizes)), sizes)


def ranges(starts: Integers, sizes: Integers) -> Integers:
    """`range(start, start + size)` for each, one after another."""
    before = starts_of(sizes)
    joined: Integers = np.repeat(starts - before[:-1], sizes) + np.arange(before[-1])
    return joined


def joined_keys(first: Integers, second: Integers) -> NDArray[np.int64]:
    """One number for two that are not negative. It sorts as the two would."""
    return first.astype(np.int64) << 32 | second


def split_keys(keys: Integers) -> tuple[Integers, Integers]:
    return keys >> 32, keys & 0xFFFFFFFF


def totals(keys: Integers, values: Reals) -> Reals:
    """For each item, the sum of the values that share its key."""
    group = np.unique(keys, return_inverse=True)[1]
    return np.bincount(group, values)[group].astype(np.float64)
