"""Where each word of a corpus occurs. It is all arrays, so that a stored one is usable as soon as it is mapped."""

import bisect
from collections.abc import Mapping
from dataclasses import dataclass, fields
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from engine.aligners.statistical.encoding import Text, TextBuilder, numbered
from engine.corpus import Corpus, Side
from engine.jobs.progress import Progress, Reporter, ignore_progress
from engine.lexicon.arrays import Integers, starts_of
from engine.lexicon.dictionary import near_spellings

_PAIRS_A_REPORT = 2_000


@dataclass(frozen=True, eq=False)
class SideIndex:
    """A form is a token as written, and a word is its lower case. Both are numbered in the words' order."""

    spellings: NDArray[np.uint8]
    """The forms in UTF-8, between line ends."""
    word_of: NDArray[np.int32]
    """For each form."""
    tokens: NDArray[np.int32]
    """The text, as forms."""
    offsets: NDArray[np.int64]
    """Where each sentence starts among the tokens."""
    places: NDArray[np.int32]
    """The tokens' numbers, ordered by word."""
    starts: NDArray[np.int64]
    """Where each word starts among the places."""

    @classmethod
    def of(cls, text: Text[str]) -> "SideIndex":
        order = sorted(range(len(text.words)), key=lambda form: text.words[form].lower())
        forms = [text.words[form] for form in order]
        tokens = np.argsort(order).astype(np.int32)[text.ids]
        word_of = numbered(map(str.lower, forms))[0]
        words = word_of[tokens]
        # NumPy sorts 16-bit numbers by radix, several times faster.
        places = np.argsort(words.astype(np.uint16) if len(forms) <= 2**16 else words, kind="stable").astype(np.int32)
        spellings = np.frombuffer("\n".join(forms).encode(), np.uint8)
        return cls(spellings, word_of, tokens, text.offsets, places, starts_of(np.bincount(words)))

    @cached_property
    def forms(self) -> list[str]:
        return self.spellings.tobytes().decode().split("\n") if len(self.word_of) else []

    def forms_like(self, text: str) -> range:
        """Those that differ from it in case at most."""
        return range(*(cut(self.forms, text.lower(), key=str.lower) for cut in (bisect.bisect_left, bisect.bisect)))

    def places_of(self, text: str) -> Integers:
        """In any case."""
        forms = self.forms_like(text)
        word = self.word_of[forms[0]] if forms else 0
        return self.places[self.starts[word] : self.starts[word + 1]] if forms else self.places[:0]

    def sentence(self, pair: int) -> list[str]:
        return list(map(self.forms.__getitem__, self.tokens[self.offsets[pair] : self.offsets[pair + 1]].tolist()))

    def near(self, text: str) -> list[str]:
        """Words that are spelled nearly so; among equals, the commonest first."""
        words = list(dict.fromkeys(map(str.lower, self.forms)))
        return near_spellings(text, map(words.__getitem__, np.argsort(-np.diff(self.starts), kind="stable").tolist()))

    def text(self) -> Text[str]:
        return Text(self.tokens, self.offsets, self.forms).mapped(str.lower)


@dataclass(frozen=True, eq=False)
class Index:
    sides: tuple[SideIndex, SideIndex]

    @classmethod
    def of(cls, corpus: Corpus, report: Reporter = ignore_progress) -> "Index":
        source: TextBuilder[str] = TextBuilder()
        target: TextBuilder[str] = TextBuilder()
        for number, pair in enumerate(corpus):
            if number % _PAIRS_A_REPORT == 0:
                report(Progress("indexing", number / len(corpus)))
            source.add(pair.source)
            target.add(pair.target)
        return cls((SideIndex.of(source.build()), SideIndex.of(target.build())))

    def __len__(self) -> int:
        return len(self.sides[0].offsets) - 1

    def arrays(self) -> dict[str, NDArray[Any]]:
        names = [field.name for field in fields(SideIndex)]
        return {f"{side.name} {name}": getattr(self.sides[side], name) for side in Side for name in names}

    @classmethod
    def from_arrays(cls, arrays: Mapping[str, NDArray[Any]]) -> "Index":
        source, target = (
            SideIndex(*(arrays[f"{side.name} {each.name}"] for each in fields(SideIndex))) for side in Side
        )
        return cls((source, target))
