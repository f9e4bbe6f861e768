"""The default aligner's time and memory as a whole process, beside the peers."""

import os
import random
from collections import Counter

from tests.benchmarks import peers
from tests.benchmarks.harness import at_most, scale_corpus, show, show_targets, timed
from tests.support import PLAIT, SAMPLES, SHARED

TIMES = 10


def joint(bitext, **options):
    return timed([PLAIT, "align", bitext, "--quiet"], **options)


def growing_corpus(scratch):
    """The timing corpus ten times. Each later copy respells, at a random place, every word seen at most ten times.

    That gives about eight times the words, where Heaps' law predicts three or four.
    """
    lines = [line.split(" ") for line in scale_corpus(scratch).read_text("utf-8").lower().splitlines()]
    rare = [word for word, count in Counter(word for line in lines for word in line).items() if count <= 10]
    chance, path = random.Random(0), scratch / "growing.txt"
    with path.open("w", encoding="utf-8") as stream:
        for copy in range(TIMES):
            cuts = {word: chance.randint(0, len(word)) for word in rare if copy}
            new = {word: word[:cut] + chr(ord("a") + copy) + word[cut:] for word, cut in cuts.items()}
            stream.writelines(" ".join(map(new.get, line, line)) + "\n" for line in lines)
    return path


def run(scratch):
    small, scale = SHARED / "data" / "words" / "en-es" / "corpus.txt", scale_corpus(scratch)
    first = joint(SAMPLES / "en-sv.txt", env={**os.environ, "XDG_CACHE_HOME": str(scratch / "cache")})
    joint(small)
    costs = {"first run, compiling": first, "1,350 pairs": joint(small), "scale": joint(scale)}
    targets = [
        at_most("first run", first.seconds, 30, " s"),
        at_most("scale: memory", costs["scale"].megabytes, 600, " MB"),
    ]
    for name, bitext, peer, limit in (
        ("1,350 pairs", small, peers.eflomal, 0.4),
        ("scale", scale, peers.fast_align, 0.5),
        ("scale", scale, peers.eflomal, 0.2),
    ):
        if result := peer(bitext, scratch):
            costs[f"{name}, {peer.__name__}"] = result.cost
            targets.append(
                at_most(f"{name}: time / {peer.__name__}'s", costs[name].seconds / result.cost.seconds, limit, "x")
            )
    for name, bitext in (("repeated", scale_corpus(scratch, TIMES)), ("growing vocabulary", growing_corpus(scratch))):
        cost = costs[f"scale x {TIMES}, {name}"] = joint(bitext)
        targets.append(at_most(f"{name}: time / scale's", cost.seconds / costs["scale"].seconds, 11, "x"))
        targets.append(at_most(f"{name}: memory", cost.megabytes, 2000, " MB"))
    show("joint: whole process", ["", "seconds", "MB"], [[name, *cost] for name, cost in costs.items()])
    show_targets("joint: speed and memory", targets)
