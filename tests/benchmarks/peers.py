"""Other aligners, run on a `source ||| target` file: lower-cased, in both directions, then grow-diag-final-and.

Each function returns the file of links and its cost, or None, after saying so, where a program is not on PATH.
Lower-casing and converting files is not timed.
"""

import re
import shutil
import tempfile
from pathlib import Path
from typing import NamedTuple

from tests.benchmarks.harness import Cost, timed

_SYMMETRIZE = "atools -i forward -j reverse -c grow-diag-final-and"
_absent = set()


class Result(NamedTuple):
    links: Path
    cost: Cost


def installed(*programs):
    missing = {program for program in programs if not shutil.which(program)}
    if missing - _absent:
        print(f"skipped: {', '.join(sorted(missing - _absent))} not on PATH")
        _absent.update(missing)
    return not missing


def fast_align(bitext, scratch):
    """The directions run in turn, since each uses every core."""
    if not installed("fast_align", "atools"):
        return None
    folder = _prepared(bitext, scratch)
    align = "fast_align -i bitext -d -o -v"
    return _run(f"{align} > forward; {align} -r > reverse; {_SYMMETRIZE}", folder)


def eflomal(bitext, scratch, prefix=0):
    """`prefix` cuts every word to that many letters."""
    if not installed("eflomal-align", "atools"):
        return None
    align = f"eflomal-align -s src -t trg -f forward -r reverse --source-prefix {prefix} --target-prefix {prefix}"
    return _run(f"{align}; {_SYMMETRIZE}", _prepared(bitext, scratch))


def giza(bitext, scratch):
    """mkcls, then 5 x Model 1, 5 x HMM, 3 x Model 3 and 3 x Model 4. It uses one core, so the sides run at once."""
    # Its own Makefile adds .out to two names, and Linux distributions do not.
    suffix = ".out" if shutil.which("plain2snt.out") else ""
    if not installed("GIZA++", "mkcls", f"plain2snt{suffix}", f"snt2cooc{suffix}", "atools"):
        return None
    folder = _prepared(bitext, scratch)
    script = """
        export USER="${USER:-plait}"  # GIZA++ crashes without it.
        classes() { mkcls -c50 -n2 -p$1 -V$1.vcb.classes opt; }
        train() {
            snt2cooc$suffix $1.vcb $2.vcb $1_$2.snt > $3.cooc
            GIZA++ -s $1.vcb -t $2.vcb -c $1_$2.snt -CoocurrenceFile $3.cooc -o $3 -m1 5 -m2 0 -mh 5 -m3 3 -m4 3 \\
                -model4smoothfactor 0.4 -nsmooth 4 -p0 0.999 -nodumps 1 -onlyaldumps 1
        }
        plain2snt$suffix src trg
        classes src & classes trg; wait $!
        train src trg forward & train trg src reverse; wait $!
    """
    cost = _run(f"suffix={suffix}{script}", folder).cost
    pairs = len(_lines(folder / "bitext"))
    for name, cell in (("forward", "{0}-{1}"), ("reverse", "{1}-{0}")):
        _write_lines(folder / name, _giza_links(folder / f"{name}.A3.final", pairs, cell))
    links, last = _run(_SYMMETRIZE, folder)
    return Result(links, Cost(cost.seconds + last.seconds, cost.megabytes))


def _giza_links(path, pairs, cell):
    links, lines = [""] * pairs, _lines(path)
    for heading, words in zip(lines[::3], lines[2::3], strict=True):
        groups = re.findall(r" \(\{ ([\d ]*)\}\)", words)[1:]
        cells = [cell.format(i, int(j) - 1) for i, group in enumerate(groups) for j in group.split()]
        links[int(re.search(r"\((\d+)\)", heading)[1]) - 1] = " ".join(cells)
    return links


def _prepared(bitext, scratch):
    folder = Path(tempfile.mkdtemp(dir=scratch))
    lines = [line.lower() for line in _lines(Path(bitext))]
    _write_lines(folder / "bitext", lines)
    for side, name in enumerate(("src", "trg")):
        _write_lines(folder / name, (line.split("|||")[side].strip(" ") for line in lines))
    return folder


def _run(script, folder):
    return Result(folder / "links", timed(["sh", "-ec", script], folder / "links", cwd=folder))


def _lines(path):
    return path.read_text("utf-8").removesuffix("\n").split("\n")


def _write_lines(path, lines):
    path.write_text("".join(f"{line}\n" for line in lines), "utf-8")
