"""A pair's grid as a picture, for a paper or a bug report. These formats are never read."""

import importlib
from collections.abc import Iterator
from pathlib import Path

from engine.corpus import Alignment, Pair
from engine.errors import InputError
from engine.files import replacing

_MODULES = {".txt": "text", ".svg": "svg", ".tex": "latex"}


def export_grid(pair: Pair, alignment: Alignment, path: Path) -> None:
    """Draw the pair as text, SVG or LaTeX, whichever the path's ending names."""
    module = _MODULES.get(path.suffix.lower())
    if module is None:
        raise InputError(path, "end the name in .svg, .tex or .txt, to choose the format")
    lines: Iterator[str] = importlib.import_module(f"{__name__}.{module}").draw(pair, alignment)
    with replacing(path) as stream:
        stream.write("".join(f"{line}\n" for line in lines).encode())
