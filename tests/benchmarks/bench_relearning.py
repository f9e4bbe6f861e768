"""From Enter to fresh proposals, in the explorer, on a corpus of 1,352 pairs."""

import shutil
import statistics
import time

from tests.benchmarks.harness import at_most, show_targets
from tests.support import PLAIT, SHARED
from tests.terminal import Terminal


def seconds_to_learn(folder, known):
    with Terminal(PLAIT, "open", "corpus.txt", "--gold", known, "--pair", 400, cwd=folder) as terminal:
        terminal.wait_for("help")
        seconds = []
        for _ in range(4):
            started = time.perf_counter()
            terminal.type("\r" if seconds else " \r")
            terminal.wait_for("learning…")
            terminal.wait_for("learning…", present=False)
            seconds.append(time.perf_counter() - started)
    # The first round starts the worker, and cross-validates.
    return statistics.median(seconds[1:])


def run(scratch):
    shutil.copyfile(SHARED / "data/words/en-es/corpus.txt", scratch / "corpus.txt")
    lines, rows = (SHARED / "data/words/en-es/gold.txt").read_text().splitlines(keepends=True), []
    for known in (25, 100, 350):
        (scratch / str(known)).write_text("".join(lines[:known]))
        rows.append(at_most(f"fresh proposals, {known} gold pairs", seconds_to_learn(scratch, known), 5, " s"))
    show_targets("Learning in the explorer", rows)
