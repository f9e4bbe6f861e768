"""`python -m tests.benchmarks [NAME]...` runs the named benchmarks, or all of them, one at a time."""

import compileall
import importlib
import os
import sys
import tempfile
from pathlib import Path

from tests.benchmarks import harness
from tests.support import ROOT, SHARED


def main(asked):
    known = sorted(path.stem.removeprefix("bench_") for path in Path(__file__).parent.glob("bench_*.py"))
    if set(asked) - set(known):
        sys.exit(f"choose from: {' '.join(known)}")
    if not SHARED.is_dir():
        print(f"skipped: no public data at {SHARED}; set PLAIT_SHARED")
        return
    # An install has its bytecode, as the peers' libraries do. A checkout may not.
    for package in ("engine", "tui"):
        compileall.compile_dir(ROOT / package, quiet=1)
    for name in asked or known:
        with tempfile.TemporaryDirectory() as scratch:
            os.environ.update(XDG_STATE_HOME=f"{scratch}/state", XDG_CONFIG_HOME=f"{scratch}/config")
            importlib.import_module(f"tests.benchmarks.bench_{name}").run(Path(scratch))
    if harness.missed:
        sys.exit("Missed targets:\n  " + "\n  ".join(harness.missed))


if __name__ == "__main__":
    main(sys.argv[1:])
