"""Tokens, pairs and links: the vocabulary that the other packages share. All positions count from 0."""

from engine.corpus.alignment import Alignment, Cell, LinkKind, Side, Unit
from engine.corpus.pairs import Annotation, Corpus, ListCorpus, Pair
from engine.corpus.run import Run
from engine.corpus.table import LinkTable, RowKind

__all__ = [
    "Alignment",
    "Annotation",
    "Cell",
    "Corpus",
    "LinkKind",
    "LinkTable",
    "ListCorpus",
    "Pair",
    "RowKind",
    "Run",
    "Side",
    "Unit",
]
