"""TMX is streamed: ten times the units take ten times as long, and little more memory than their text."""

import itertools
from xml.sax.saxutils import escape

from tests.benchmarks.harness import at_most, scale_corpus, show, show_targets, timed
from tests.support import PLAIT

UNITS = (30_000, 300_000)


def write_tmx(path, verses, count):
    with path.open("w", encoding="utf-8") as file:
        file.write('<?xml version="1.0" encoding="UTF-8"?>\n<tmx version="1.4"><header srclang="en"/><body>\n')
        for number, verse in enumerate(itertools.islice(itertools.cycle(verses), count)):
            sides = zip(("en", "es"), escape(verse).split(" ||| "), strict=True)
            variants = "".join(f'<tuv xml:lang="{code}"><seg>{text}</seg></tuv>' for code, text in sides)
            file.write(f'<tu tuid="{number + 1}"><prop type="x-domain">scripture</prop>{variants}</tu>\n')
        file.write("</body></tmx>\n")


def run(scratch):
    verses, rows, costs = scale_corpus(scratch).read_text(encoding="utf-8").splitlines(), [], []
    for count in UNITS:
        path, output = scratch / "memory.tmx", scratch / "memory.txt"
        write_tmx(path, verses, count)
        costs.append(timed([PLAIT, "convert", path, "--to", "bitext"], output))
        with output.open("rb") as lines:
            assert sum(1 for _ in lines) == count
        rows.append([f"{count:,}", path.stat().st_size / 1e6, *costs[-1]])
    show("TMX to tokenised bitext", ["units", "file, MB", "seconds", "peak MB"], rows)
    # Linear growth gives 10, less the share of start-up. The rest allows for a busy machine.
    growth = at_most("time for ten times the units", costs[1].seconds / costs[0].seconds, 12, "x")
    show_targets("Streaming", [growth, at_most(f"memory for {UNITS[1]:,} units", costs[1].megabytes, 300, " MB")])
