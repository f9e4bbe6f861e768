"""Sentences as rows of numbered terms. Both documents share the numbers, so equal terms are seen to be equal."""

import functools
import html
import itertools
from array import array
from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple

import numpy as np
import regex
from anyascii import anyascii

from engine.formats.tokenizing import tokenize
from engine.sentences.search.band import Integers
from engine.sentences.search.outline import spans

_STEM_LETTERS = 4
# A Chinese character means something alone, and recurs far more often than the words that hold it.
_PIECE = regex.compile(r"\p{Han}|\d+|[\p{L}\p{M}--\p{Han}]+|\S", regex.VERSION1)
_UNSPACED = regex.compile(r"[\p{Hiragana}\p{Katakana}\p{Thai}\p{Lao}\p{Khmer}\p{Myanmar}]")
_HAN = regex.compile(r"\p{Han}")
_DOUBLED = regex.compile(r"([a-z])\1")
_LIKE_SOUNDS = str.maketrans(
    {"c": "k", "q": "k", "y": "i", "j": "i", "w": "v", "z": "s", "x": "ks", "h": "", "'": "", "`": ""}
)


class Terms(NamedTuple):
    """Sentence i has the terms `ids[starts[i]:starts[i + 1]]`."""

    starts: Integers
    ids: Integers

    @property
    def sentence_of(self) -> Integers:
        return np.repeat(np.arange(len(self.starts) - 1), np.diff(self.starts))


class Vocabulary(NamedTuple):
    names: list[str]
    source: Terms
    target: Terms

    def expanded(self, parts_of: Callable[[str], Iterable[str]]) -> "Vocabulary":
        """Each term replaced by its parts, which are worked out once for each distinct term."""
        names, (firsts, parts), _ = terms_by(self.names, [], parts_of)
        counts = np.diff(firsts)
        source, target = (
            Terms(np.append(0, np.cumsum(counts[ids]))[starts], parts[spans(firsts[ids], counts[ids])])
            for starts, ids in (self.source, self.target)
        )
        return Vocabulary(names, source, target)


def words_of(source: Sequence[str], target: Sequence[str]) -> Vocabulary:
    """Words and marks, spelled alike in any script as far as they sound alike."""
    return terms_by(source, target, str.split).expanded(words_in)


def stems_of(source: Sequence[str], target: Sequence[str]) -> Vocabulary:
    return words_of(source, target).expanded(lambda word: [stem(word)])


def stem(word: str) -> str:
    """A few letters stand for all forms of a word, and often for its cognate too."""
    return word if word.isdigit() else word[:_STEM_LETTERS]


def terms_by(source: Sequence[str], target: Sequence[str], split: Callable[[str], Iterable[str]]) -> Vocabulary:
    numbers: defaultdict[str, int] = defaultdict(itertools.count().__next__)
    sides = []
    for sentences in (source, target):
        rows = [array("q", map(numbers.__getitem__, split(sentence))) for sentence in sentences]
        sides.append(Terms(np.cumsum([0, *map(len, rows)]), np.frombuffer(bytearray().join(rows), np.int64)))
    return Vocabulary(list(numbers), *sides)


def words_in(chunk: str) -> list[str]:
    if "&" in chunk:
        chunk = html.unescape(chunk)
    if _UNSPACED.search(chunk):
        chunk = " ".join(tokenize(chunk))
    return list(map(_spelled, _PIECE.findall(chunk)))


@functools.lru_cache(2**16)
def _spelled(word: str) -> str:
    if _HAN.match(word):
        return word
    plain = anyascii(word).lower()
    if not word[0].isalpha():
        return plain or word
    return _DOUBLED.sub(r"\1", plain.replace("ph", "f").translate(_LIKE_SOUNDS)) or word
