"""Dictionaries, concordances, phrases and translation scores: `learn_lexicon(corpus).dictionaries[0].entries`."""

import importlib
from typing import TYPE_CHECKING, Any

from engine.lexicon.dictionary import NULL, Dictionary, Entry, Lexicon, add_lexicons

if TYPE_CHECKING:
    from engine.lexicon.learning import learn_lexicon
    from engine.lexicon.lexicon_files import read_lexicon, write_lexicon

__all__ = ["NULL", "Dictionary", "Entry", "Lexicon", "add_lexicons", "learn_lexicon", "read_lexicon", "write_lexicon"]

_LAZY = {"learn_lexicon": "learning", "read_lexicon": "lexicon_files", "write_lexicon": "lexicon_files"}


def __getattr__(name: str) -> Any:
    """The aligners and the file formats take longer to import than the explorer's first look-up may."""
    if name not in _LAZY:
        raise AttributeError(name)
    return getattr(importlib.import_module(f"{__name__}.{_LAZY[name]}"), name)
