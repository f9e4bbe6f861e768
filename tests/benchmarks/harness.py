"""Timing, scoring and reporting for the benchmarks."""

import gzip
import runpy
import subprocess
import sys
import tempfile
from typing import NamedTuple

from rich import box
from rich.console import Console
from rich.table import Table
from rich.text import Text

from tests.support import SHARED

WORD_SETS = sorted((SHARED / "data" / "words").glob("*"))
missed = []

# A child starts with its parent's peak memory, so a small process stands between the benchmark and the command.
_MEASURE = """
import resource, subprocess, sys, time
started = time.perf_counter()
code = subprocess.call(sys.argv[2:])
seconds = time.perf_counter() - started
open(sys.argv[1], "w").write(f"{seconds} {resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss}")
sys.exit(code)
"""


class Cost(NamedTuple):
    seconds: float
    megabytes: float


def timed(command, output=None, **options):
    """Wall time and peak memory of a whole process, whose standard output goes to the file `output`."""
    with tempfile.NamedTemporaryFile("r") as result, open(output or "/dev/null", "wb") as stream:
        measured = [sys.executable, "-S", "-c", _MEASURE, result.name, *map(str, command)]
        done = subprocess.run(measured, stdout=stream, stderr=subprocess.PIPE, **options)
        if done.returncode:
            sys.exit(f"{command} failed:\n{done.stderr.decode(errors='replace')[-2000:]}")
        seconds, peak = map(float, result.read().split())
    return Cost(seconds, peak / (2**20 if sys.platform == "darwin" else 2**10))


def reference_aer(gold, predicted):
    """AER in percent by the reference scorer, which is independent of Plait."""
    scorer = runpy.run_path(str(SHARED / "score.py"))
    return scorer["word_scores"](scorer["read_links"](gold), scorer["read_links"](predicted))[2]


def scale_corpus(scratch, times=1):
    """The timing corpus as a plain file, repeated."""
    path = scratch / f"scale-{times}.txt"
    if not path.exists():
        path.write_bytes(gzip.decompress((SHARED / "data" / "scale" / "bible-en-es.txt.gz").read_bytes()) * times)
    return path


def at_most(what, value, limit, unit=""):
    """A row of what, measured, target and verdict. A miss makes the whole run fail at its end."""
    if value > limit:
        missed.append(f"{what}: {value:,.2f}{unit}, target {limit:g}{unit}")
    return [what, f"{value:,.2f}{unit}", f"{limit:g}{unit}", "met" if value <= limit else "MISSED"]


def show(title, headings, rows):
    table = Table(*headings, title=title, title_justify="left", box=box.SIMPLE_HEAD)
    for row in rows:
        table.add_row(*(Text(f"{cell:,.2f}" if isinstance(cell, float) else str(cell)) for cell in row))
    Console(width=120).print(table)


def show_targets(title, rows):
    show(title, ["", "measured", "at most", ""], rows)
