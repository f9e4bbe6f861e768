"""A corpus's links between its tokens, which are numbered through each side."""

from typing import NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from engine.aligners.statistical.encoding import Text
from engine.corpus import LinkTable, RowKind
from engine.lexicon.arrays import Integers, Reals

Texts: TypeAlias = tuple[Text[str], Text[str]]


class TokenLinks(NamedTuple):
    tokens: tuple[Integers, Integers]
    pairs: Integers
    confidence: Reals
    sure: NDArray[np.bool_]


def token_links(texts: Texts, table: LinkTable, *, candidates: bool = False) -> TokenLinks:
    table = table.section(0, len(texts[0].lengths))
    confidence = confidences(table, slice(None))
    rows = table.linked() | (candidates & (table.kind == RowKind.CANDIDATE))
    pairs = table.pair_of_row()[rows]
    tokens = texts[0].offsets[pairs] + table.source[rows], texts[1].offsets[pairs] + table.target[rows]
    return TokenLinks(tokens, pairs, confidence[rows], table.kind[rows] == RowKind.SURE)


def confidences(table: LinkTable, rows: Integers | slice) -> Reals:
    """A link that has none is certain."""
    if table.confidence is None:
        return np.ones(len(table.kind[rows]))
    return np.clip(np.nan_to_num(table.confidence[rows].astype(np.float64), nan=1), 0, 1)


def shares(tokens: Integers, confidence: Reals, sure: NDArray[np.bool_]) -> Reals:
    """How much of its token each link takes: its confidence, scaled down where a token's add up to more than one.

    A possible link counts only where the token has no sure one.
    """
    weights = confidence * (sure | (np.bincount(tokens, sure) == 0)[tokens])
    scaled: Reals = weights / np.maximum(np.bincount(tokens, weights), 1)[tokens]
    return scaled
