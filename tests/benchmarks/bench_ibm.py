"""The GIZA++ family on every gold standard, beside GIZA++ and fast_align. Times are of whole processes."""

import os
from statistics import mean

from tests.benchmarks import peers
from tests.benchmarks.harness import WORD_SETS, at_most, reference_aer, show, show_targets, timed
from tests.support import PLAIT, SAMPLES

_METHODS = ["ibm1", "ibm2", "diagonal", "hmm", "ibm3", "ibm4", "ibm5", "ibm4 --no-word-classes"]


def run(scratch):
    def plait(method, corpus, **options):
        command = [PLAIT, "align", corpus, "-q", "-m", *method.split()]
        return peers.Result(scratch / "links", timed(command, scratch / "links", **options))

    sample, rows = SAMPLES / "en-sv.txt", {}
    # Model 5 uses the most kernels.
    first_run = plait("ibm5", sample, env=os.environ | {"XDG_CACHE_HOME": str(scratch / "cache")}).cost
    for method in _METHODS:
        plait(method, sample)
        rows[method] = _measured(lambda corpus, method=method: plait(method, corpus))
    rows["fast_align"] = _measured(lambda corpus: peers.fast_align(corpus, scratch))
    rows["GIZA++"] = _measured(lambda corpus: peers.giza(corpus, scratch))
    headings = ["", *(folder.name for folder in WORD_SETS), "mean", "seconds"]
    show("AER of the GIZA++ family", headings, [[name, *row] for name, row in rows.items() if row])

    targets = [
        at_most("ibm4: mean AER", rows["ibm4"][-2], 38.3),
        at_most("diagonal: mean AER", rows["diagonal"][-2], 42.1),
        at_most("ibm5: first run, which compiles", first_run.seconds, 30, " s"),
    ]
    if rows["GIZA++"]:
        targets.append(at_most("ibm4: time against GIZA++", rows["ibm4"][-1] / rows["GIZA++"][-1], 1, "x"))
    show_targets("The GIZA++ family", targets)


def _measured(align):
    """The AER on each set, their mean and the total time, or None for a peer that is not installed."""
    errors, seconds = [], 0.0
    for folder in WORD_SETS:
        if not (result := align(folder / "corpus.txt")):
            return None
        errors.append(reference_aer(folder / "gold.txt", result.links))
        seconds += result.cost.seconds
    return [*errors, mean(errors), seconds]
