"""Whether two documents are translations at all, by their size and their shared content."""

import math
from collections.abc import Sequence
from dataclasses import replace

from engine.sentences.beads import Bead
from engine.sentences.document import MARKS, Document

# In UTF-8 no script is three times as wordy as another, which leaves room for an appendix as long as the text.
_MOST_UNEQUAL = 6
_FEWEST_TO_JUDGE = 6
_PLAINLY_PAIRED = 0.85
_LEAST_LEAD = 2.0


def objection(source: Document, target: Document, beads: Sequence[Bead] = ()) -> str:
    """Why they are plainly not translations, or nothing. Beads that rest on their words can save looking further."""
    texts = [document.text(range(len(document))) for document in (source, target)]
    if texts[0] == texts[1]:
        return "they hold the same text"
    smaller, larger = sorted(len(text.encode()) for text in texts)
    if larger > _MOST_UNEQUAL * smaller + 200:
        return f"one is {larger / max(smaller, 1):,.0f} times the size of the other"
    source, target = (
        replace(each, sentences=tuple(text for text in each.sentences if text not in MARKS), paragraphs=frozenset())
        for each in (source, target)
    )
    shorter = min(len(source), len(target))
    if shorter < _FEWEST_TO_JUDGE or sum(bead.confidence for bead in beads if bead.is_pair) > _PLAINLY_PAIRED * shorter:
        return ""
    from engine.sentences.aligners.lexical import outline_score

    # Backwards, a document keeps its lengths and words, and loses only the order that a translation shares.
    # Between unrelated documents the two scores differ by chance, which grows with the root of their size.
    lead = outline_score(source, target) - outline_score(source, replace(target, sentences=target.sentences[::-1]))
    if lead < _LEAST_LEAD * math.sqrt(shorter):
        return "their names, numbers and sentence lengths do not run in parallel"
    return ""
