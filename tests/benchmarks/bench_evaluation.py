"""Scoring 30,000 pairs with 1,000 bootstrap samples, beside the reference scorer without any."""

import json
import random
import sys

from tests.benchmarks.harness import at_most, reference_aer, scale_corpus, show, show_targets, timed
from tests.support import PLAIT, SHARED

_PAIRS, _REPEATS = 30_000, 3


def _write_links(corpus, paths):
    """Made-up links near the diagonal, one for most words. Only their number matters for the time."""
    chance = random.Random(0)
    lengths = [[len(side.split()) for side in line.split("|||")] for line in corpus.read_text().splitlines()[:_PAIRS]]
    for path, signs in zip(paths, ("-----?", "-", "-"), strict=True):
        lines = (
            " ".join(
                f"{i}{chance.choice(signs)}{min(i * targets // sources + (chance.random() < 0.1), targets - 1)}"
                for i in range(sources if targets else 0)
                if not i or chance.random() < 0.9
            )
            for sources, targets in lengths
        )
        path.write_text("\n".join(lines) + "\n")


def run(scratch):
    corpus, output = scale_corpus(scratch), scratch / "scores.json"
    gold, first, second = paths = [scratch / name for name in ("gold", "first", "second")]
    _write_links(corpus, paths)
    scoring = [PLAIT, "eval", gold, first, "--json", "--include-empty"]
    commands = {
        "reference scorer": [sys.executable, SHARED / "score.py", "words", gold, first],
        "plait eval": scoring,
        "with 1,000 bootstrap samples": [*scoring, "--bootstrap", "1000"],
        "two systems, with significance": [*scoring, second, "--bootstrap", "1000"],
    }
    rounds = [{name: timed(command, output) for name, command in commands.items()} for _ in range(_REPEATS)]
    costs = {name: min(each[name] for each in rounds) for name in commands}
    costs["every table, with the text"] = timed([*scoring, "--corpus", corpus, "--report", "all"], output)
    difference = abs(100 * json.loads(output.read_text())["systems"][0]["aer"] - reference_aer(gold, first))
    show(f"Scoring {_PAIRS:,} pairs", ["", "seconds", "MB"], [[name, *cost] for name, cost in costs.items()])
    ratio = costs["with 1,000 bootstrap samples"].seconds / costs["reference scorer"].seconds
    targets = [at_most("bootstrap / reference scorer", ratio, 2, "x"), at_most("difference in AER", difference, 1e-9)]
    show_targets("Evaluation", targets)
