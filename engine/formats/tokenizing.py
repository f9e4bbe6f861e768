"""Splitting running text into tokens, by Unicode's rules for word boundaries as ICU implements them."""

import functools
import itertools

from icu4py import icu_version
from icu4py.breakers import WordBreaker

VERSION = f"1 icu {icu_version}"
"""Part of a corpus's fingerprint: raise it with any change that can move a token."""


def tokenize(text: str) -> tuple[str, ...]:
    return tuple(itertools.chain.from_iterable(map(_split, text.split())))


@functools.lru_cache(maxsize=2**16)
def _split(word: str) -> tuple[str, ...]:
    return tuple(WordBreaker(word, "en"))
