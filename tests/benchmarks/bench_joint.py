"""The default aligner's AER on each public gold set, beside the peers."""

from functools import partial
from statistics import mean

from tests.benchmarks import peers
from tests.benchmarks.harness import WORD_SETS, at_most, reference_aer, show, show_targets, timed
from tests.support import PLAIT

PREFIXED = "eflomal, 4-letter prefixes"
PEERS = {"fast_align": peers.fast_align, "eflomal": peers.eflomal, PREFIXED: partial(peers.eflomal, prefix=4)}


def joint(bitext, scratch):
    return peers.Result(scratch / "links", timed([PLAIT, "align", bitext, "--quiet"], scratch / "links"))


def run(scratch):
    scores = {}
    for system, align in {**PEERS, "joint": joint}.items():
        for folder in WORD_SETS:
            if result := align(folder / "corpus.txt", scratch):
                scores.setdefault(system, {})[folder.name] = reference_aer(folder / "gold.txt", result.links)
    own = scores["joint"]
    rows = [[system, *each.values(), mean(each.values())] for system, each in scores.items()]
    show("Word alignment: AER in percent", ["system", *own, "mean"], rows)

    targets = [at_most("mean AER", mean(own.values()), 25.5), at_most("AER on ro-en", own["ro-en"], 26.2)]
    if PREFIXED in scores:
        behind = max(own[name] - scores[PREFIXED][name] for name in own)
        targets.append(at_most(f"AER less that of {PREFIXED}, on the worst set", behind, 0))
    show_targets("joint", targets)
