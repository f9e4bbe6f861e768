"""A text as a list of sentences."""

from bisect import bisect_left
from dataclasses import dataclass

MARKS = ("", "<p>")
"""Lines of a presplit file that keep their numbers, but only mark a paragraph. The second is hunalign's."""


@dataclass(frozen=True)
class Document:
    """`paragraphs` holds the number of each sentence that starts one. No sentence holds a line break."""

    sentences: tuple[str, ...]
    paragraphs: frozenset[int] = frozenset()
    name: str = "document"
    language: str = ""
    numbers: tuple[int, ...] | None = None
    """Where marks have been taken out: the number that each sentence had."""

    def __len__(self) -> int:
        return len(self.sentences)

    def text(self, numbers: range) -> str:
        return " ".join(sentence for sentence in self.sentences[numbers.start : numbers.stop] if sentence not in MARKS)

    def renumbered(self, old: range) -> range:
        """These sentences' numbers now that the marks are out."""
        if self.numbers is None:
            return old
        return range(bisect_left(self.numbers, old.start), bisect_left(self.numbers, old.stop))

    def filled(self, numbers: range) -> int:
        """How many of these sentences have text."""
        return sum(sentence not in MARKS for sentence in self.sentences[numbers.start : numbers.stop])
