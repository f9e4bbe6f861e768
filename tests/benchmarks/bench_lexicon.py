"""Pair scores and first translations on every gold standard, and the speed of the lexicon and the concordance."""

import random
import time
from collections import Counter
from statistics import mean, median

from sklearn.metrics import roc_auc_score

from engine.formats import read_corpus, read_links
from tests.benchmarks.harness import WORD_SETS, at_most, scale_corpus, show, show_targets, timed
from tests.support import PLAIT, SAMPLES
from tests.terminal import Terminal

_WORDS = 200
_STARTS = 3


def run(scratch):
    for method in ("joint", "natools"):
        timed([PLAIT, "lexicon", SAMPLES / "en-sv.txt", "-m", method])
    rows = {
        "swapped pairs, ROC AUC: links": [_auc(folder, "links", scratch) for folder in WORD_SETS],
        "swapped pairs, ROC AUC: natools": [_auc(folder, "natools", scratch) for folder in WORD_SETS],
    }
    for method in ("joint", "natools"):
        right, apart = zip(*(_first_translations(folder, method, scratch) for folder in WORD_SETS), strict=True)
        rows[f"first translation in the gold: {method}"] = right
        rows["  never in one gold pair with its word" + " " * (method == "natools")] = apart
    headings = ["", *(folder.name for folder in WORD_SETS), "mean"]
    show("The lexicon, in percent", headings, [[name, *row, mean(row)] for name, row in rows.items()])

    corpus, links = scale_corpus(scratch), scratch / "lexicon-links"
    costs = {
        "align": timed([PLAIT, "align", corpus, "-q"], links),
        "lexicon": timed([PLAIT, "lexicon", corpus, "-q"]),
        "lexicon -m natools": timed([PLAIT, "lexicon", corpus, "-q", "-m", "natools"]),
        "rank": timed([PLAIT, "rank", corpus, "-q"]),
    }
    show("On the timing corpus", ["", "seconds", "MB"], [[name, *cost] for name, cost in costs.items()])
    hits, entry = first_screens(scratch, links)
    show(
        "The first screen for 'the', ten times that corpus", ["", "ms"], [["concordance", hits], ["dictionary", entry]]
    )
    targets = [
        at_most("swapped pairs: 100 - mean ROC AUC", 100 - mean(rows["swapped pairs, ROC AUC: links"]), 4),
        at_most(
            "first translations not in the gold", 100 - mean(rows["first translation in the gold: joint"]), 10, "%"
        ),
        at_most("lexicon: time against align", costs["lexicon"].seconds / costs["align"].seconds, 1.2, "x"),
        at_most("first screen of hits", hits, 100, " ms"),
    ]
    show_targets("The lexicon", targets)


def _printed(scratch, *arguments):
    timed([PLAIT, *arguments, "-q"], scratch / "printed")
    return [line.split("\t") for line in (scratch / "printed").read_text().split("\n")[:-1]]


def _auc(folder, measure, scratch):
    """A tenth of the pairs pass their targets round."""
    pairs = [line.split("|||") for line in (folder / "corpus.txt").read_text().split("\n")[:-1]]
    chosen = random.Random(0).sample(range(len(pairs)), len(pairs) // 10)
    donor = dict(zip(chosen, chosen[1:] + chosen[:1], strict=True))
    lines = (f"{pairs[at][0]}|||{pairs[donor.get(at, at)][1]}\n" for at in range(len(pairs)))
    (scratch / "swapped.txt").write_text("".join(lines))
    scores = [float(row[1]) for row in _printed(scratch, "rank", scratch / "swapped.txt", "--measure", measure)]
    return 100 * roc_auc_score([at not in donor for at in range(len(pairs))], scores)


def _first_translations(folder, method, scratch):
    """How many the gold links to their word; and how many it could not, since no gold pair holds the two."""
    corpus, first = read_corpus([folder / "corpus.txt"]), {}
    for word, translation, *_ in _printed(scratch, "lexicon", folder / "corpus.txt", "-m", method):
        first.setdefault(word, translation)
    counts, linked, met = Counter(), set(), set()
    for pair, alignment in zip(corpus, read_links(folder / "gold.txt", corpus, gold=True).table, strict=False):
        source, target = ([token.lower() for token in tokens] for tokens in (pair.source, pair.target))
        counts.update(source)
        linked.update(source[i] for i, j in alignment.links if first.get(source[i]) == target[j])
        met.update(word for word in source if first.get(word) in (*target, "(null)"))
    words = {word for word, _ in counts.most_common(_WORDS)}
    return 100 * len(words & linked) / _WORDS, 100 * len(words - met) / _WORDS


def first_screens(scratch, links):
    """Median milliseconds from the key to the screen's last byte, each the first look-up of a new explorer."""
    large, large_links = scale_corpus(scratch, 10), scratch / "lexicon-links-10"
    large_links.write_bytes(links.read_bytes() * 10)
    folder = {"PLAIT_INDEX_DIR": str(scratch / "index")}
    timed(["env", *map("=".join, folder.items()), PLAIT, "search", large, "the", "--no-align", "-n", 1, "-q"])

    def answer(key, landmark):
        with Terminal(PLAIT, "open", large, "--links", large_links, "--pair", 1, env=folder) as terminal:
            terminal.wait_for("help")
            terminal.type("j")
            terminal.settle(1)
            started, seen = time.perf_counter(), b""
            terminal.type(key)
            while data := terminal.receive(0.5 if seen else 20):
                seen, ended = seen + data, time.perf_counter()
            terminal.show(seen)
            assert landmark in terminal.text and "[the]" in terminal.text, terminal.text
            return 1000 * (ended - started)

    return [median(answer(*screen) for _ in range(_STARTS)) for screen in (("C", "hits"), ("d", "and back"))]
