"""`plait demo`"""

import shutil
import tempfile
from pathlib import Path

import typer

from tui.cli.explore import AsciiOption

_FILES = {"en-sv.txt": "en-sv.txt", "en-sv.gold": "en-sv.gold", "en-sv.links": "sample run"}


def samples_folder() -> Path:
    """Inside the package once installed, and beside it in a checkout."""
    package = Path(__file__).resolve().parent.parent
    return package / "samples" if (package / "samples").is_dir() else package.parent / "samples"


def demo(ascii_only: AsciiOption = None) -> None:
    """Try the explorer on a scratch copy of an English-Swedish sample."""
    from tui.launch import opened_session, run_explorer

    with tempfile.TemporaryDirectory(prefix="plait-demo-") as scratch:
        corpus, gold, links = (
            shutil.copyfile(samples_folder() / old, Path(scratch, new)) for old, new in _FILES.items()
        )
        with opened_session([corpus], gold, [links], pair=1) as session:
            session.keeps_place = False
            session.notices.say("An aligner's links over model-labelled gold, in a scratch copy. Try any key.")
            raise typer.Exit(run_explorer(session, ascii_only))
