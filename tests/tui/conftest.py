import pytest

from tests.tui.driving import CORPUS, GOLD, RUN


@pytest.fixture
def folder(tmp_path):
    """Five pairs, gold for the first three, and a run."""
    for name, text in {"corpus": CORPUS, "gold": GOLD, "run": RUN}.items():
        (tmp_path / name).write_text(text)
    return tmp_path
