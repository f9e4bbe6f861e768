"""Reading and writing files: `read_corpus` for text, `read_links` for links, `write_corpus` for both."""

from engine.formats.grids import export_grid
from engine.formats.link_file import LinkFile
from engine.formats.misfit import misfit_warning
from engine.formats.options import ReadOptions
from engine.formats.pharaoh import write_pharaoh
from engine.formats.reading import embedded_links, read_corpus, read_links
from engine.formats.tokenizing import tokenize
from engine.formats.writing import write_corpus

__all__ = [
    "LinkFile",
    "ReadOptions",
    "embedded_links",
    "export_grid",
    "misfit_warning",
    "read_corpus",
    "read_links",
    "tokenize",
    "write_corpus",
    "write_pharaoh",
]
