import errno
import os

import pytest

from tests.tui.driving import CORPUS, GOLD, exploring


async def test_an_outside_change_appears_without_a_key(folder):
    async with exploring(folder) as plait:
        await plait.press("l space")
        (folder / "gold").write_text(GOLD + "3-3\n")
        await plait.until("changed on disk and was merged")
        await plait.press("w")
    assert (folder / "gold").read_text() == GOLD.replace("0-0 ", "0-0 0-1 ", 1) + "3-3\n"


@pytest.mark.parametrize(("key", "line"), [("m", "0-0 0-1 1-2 2-1"), ("t", "0-0 1-2"), ("b", "0-0 0-1 1-2")])
async def test_a_conflict_is_shown_and_settled_by_one_key(folder, key, line):
    theirs = GOLD.replace(" 2-1", "", 1)
    async with exploring(folder) as plait:
        await plait.press("l space")
        (folder / "gold").write_text(theirs)
        await plait.press("w")
        assert "Conflict in pair 1" in plait.text and "unlinked 2-1 house ↔ casa" in plait.text
        assert (folder / "gold").read_text() == theirs
        await plait.press(f"{key} w")
    assert (folder / "gold").read_text().splitlines()[0] == line


@pytest.mark.parametrize("fault", [errno.ENOSPC, errno.EROFS])
async def test_a_failed_save_offers_another_path(folder, monkeypatch, fault):
    def fail(descriptor):
        raise OSError(fault, os.strerror(fault))

    async with exploring(folder) as plait:
        with monkeypatch.context() as patch:
            patch.setattr(os, "fsync", fail)
            await plait.press("space w")
        assert "Not saved" in plait.text and os.strerror(fault).split()[0].lower() in plait.text.lower()
        await plait.type(str(folder / "rescued"))
        await plait.press("enter")
    assert ((folder / "gold").read_text(), (folder / "rescued").read_text()) == (GOLD, GOLD.replace("0-0 ", "", 1))


async def test_a_changed_corpus_is_noticed(folder):
    async with exploring(folder) as plait:
        (folder / "corpus").write_text(f"new ||| nuevo\n{CORPUS}")
        await plait.until("has changed on disk")


async def test_exporting_never_overwrites(folder):
    async with exploring(folder) as plait:
        for path in (folder / "grid.txt", folder / "gold"):
            await plait.type(f"E{path}")
            await plait.press("enter")
        assert "exists already" in " ".join(plait.text.split())
    assert "roja" in (folder / "grid.txt").read_text() and (folder / "gold").read_text() == GOLD
