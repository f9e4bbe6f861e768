"""LWA, UWA, I*Trix and TREQ-AL with their defaults and no resources. Times are of whole processes."""

import os
from statistics import mean

from tests.benchmarks import peers
from tests.benchmarks.harness import WORD_SETS, at_most, reference_aer, scale_corpus, show, show_targets, timed
from tests.support import PLAIT, SAMPLES

_METHODS = ["lwa", "uwa", "itrix", "treq"]


def run(scratch):
    links = scratch / "links"

    def align(method, corpus, **options):
        return timed([PLAIT, "align", corpus, "-q", "-m", method], links, **options)

    def error(method, folder):
        align(method, folder / "corpus.txt")
        return reference_aer(folder / "gold.txt", links)

    def pairs_off_the_identity(method):
        sentences = [
            side.strip()
            for folder in WORD_SETS
            for line in (folder / "corpus.txt").read_text("utf-8").split("\n")[:500]
            for side in line.split("|||")
        ]
        (scratch / "same").write_text("".join(f"{each} ||| {each}\n" for each in sentences), "utf-8")
        align(method, scratch / "same")
        wanted = ([f"{at}-{at}" for at, _ in enumerate(filter(None, each.split(" ")))] for each in sentences)
        return sum(line.split() != each for line, each in zip(links.read_text().splitlines(), wanted, strict=True))

    errors = {method: [error(method, folder) for folder in WORD_SETS] for method in _METHODS}
    headings = ["", *(folder.name for folder in WORD_SETS), "mean"]
    show("AER of the heuristic aligners", headings, [[name, *row, mean(row)] for name, row in errors.items()])
    targets = [at_most(f"{method}: mean AER", mean(row), 37) for method, row in errors.items()]
    targets.append(at_most("the best mean AER", min(map(mean, errors.values())), 34))
    targets += [at_most(f"{each}: pairs off the identity", pairs_off_the_identity(each), 0) for each in _METHODS]

    costs = {method: align(method, scale_corpus(scratch)) for method in _METHODS}
    targets += [at_most(f"{method}: peak memory", cost.megabytes, 1500, " MB") for method, cost in costs.items()]
    if peer := peers.eflomal(scale_corpus(scratch), scratch):
        for method, cost in costs.items():
            targets.append(at_most(f"{method}: time against eflomal", cost.seconds / peer.cost.seconds, 1, "x"))
        costs["eflomal"] = peer.cost
    fresh = os.environ | {"XDG_CACHE_HOME": str(scratch / "cache")}
    costs["treq on the sample, compiling"] = align("treq", SAMPLES / "en-sv.txt", env=fresh)
    show("The timing corpus", ["", "seconds", "MB"], [[name, *cost] for name, cost in costs.items()])
    show_targets("The heuristic aligners", targets)
