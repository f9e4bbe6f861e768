"""Splitting running text into tokens, by Unicode's rules for word boundaries as ICU implements them.

ICU has dictionaries for Chinese, Japanese, Thai, Lao, Khmer and Burmese, which are written without spaces.
"""

import functools
import itertools


def version() -> str:
    """Part of a corpus's fingerprint: raise it with any change that can move a token."""
    from icu4py import icu_version

    return f"1 icu {icu_version}"


def tokenize(text: str) -> tuple[str, ...]:
    """Words, numbers and punctuation marks. White space, the zero-width space included, only separates."""
    return tuple(itertools.chain.from_iterable(map(_split, text.replace("\u200b", " ").split())))


@functools.lru_cache(maxsize=2**16)
def _split(word: str) -> tuple[str, ...]:
    if word.isascii() and word.isalpha():
        return (word,)
    from icu4py.breakers import WordBreaker

    return tuple(WordBreaker(word, "en"))
