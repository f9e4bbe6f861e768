"""From two documents to sentence pairs: `align_sentences(read_document(source), read_document(target))`."""

from engine.sentences.beads import Bead
from engine.sentences.document import Document
from engine.sentences.methods import align_sentences
from engine.sentences.reading import read_document

__all__ = ["Bead", "Document", "align_sentences", "read_document"]
