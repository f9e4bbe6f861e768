"""Dictionaries, concordances, phrases and translation scores: `learn_lexicon(corpus).dictionaries[0].entries`."""

from engine.lexicon.dictionary import NULL, Dictionary, Entry, Lexicon, add_lexicons
from engine.lexicon.learning import learn_lexicon
from engine.lexicon.lexicon_files import read_lexicon, write_lexicon

__all__ = ["NULL", "Dictionary", "Entry", "Lexicon", "add_lexicons", "learn_lexicon", "read_lexicon", "write_lexicon"]
