import pytest

from engine.jobs import task
from tests.tui.driving import CORPUS, GOLD, RUN


@pytest.fixture(autouse=True)
def _patient(monkeypatch):
    """However busy the machine, work in a thread is done before the next key."""
    monkeypatch.setattr(task, "PATIENCE_SECONDS", 200)


@pytest.fixture
def impatient(monkeypatch):
    """Call it, and work in a thread goes on behind the screen."""
    return lambda: monkeypatch.setattr(task, "PATIENCE_SECONDS", 0)


@pytest.fixture
def folder(tmp_path):
    """Five pairs, gold for the first three, and a run."""
    for name, text in {"corpus": CORPUS, "gold": GOLD, "run": RUN}.items():
        (tmp_path / name).write_text(text)
    return tmp_path
