"""The slow work behind a look-up, done once for each corpus. The `cached_` functions never do it."""

from typing import NamedTuple

import numpy as np

from engine.aligners import DEFAULT_METHOD, find_method
from engine.corpus import Corpus, LinkTable
from engine.jobs.progress import Progress, Reporter, ignore_progress
from engine.lexicon import cache
from engine.lexicon.arrays import Reals, starts_of
from engine.lexicon.index import Index
from engine.lexicon.quality import link_scores
from engine.lexicon.token_links import confidences


class Aligned(NamedTuple):
    """The default aligner's links, and each pair's translation score."""

    links: LinkTable
    scores: Reals


def cached_index(corpus: Corpus) -> Index | None:
    arrays = cache.load(f"{corpus.fingerprint}.index")
    return Index.from_arrays(arrays) if arrays else None


def index_of(corpus: Corpus, report: Reporter = ignore_progress) -> Index:
    """From the cache, or built and put there."""
    if (index := cached_index(corpus)) is None:
        index = Index.of(corpus, report)
        cache.store(f"{corpus.fingerprint}.index", index.arrays())
    return index


def cached_alignment(corpus: Corpus) -> Aligned | None:
    if not (arrays := cache.load(f"{corpus.fingerprint}.links")):
        return None
    table = LinkTable(arrays["offsets"], arrays["source"], arrays["target"], arrays["kind"], arrays["confidence"])
    return Aligned(table, arrays["scores"])


def alignment_of(corpus: Corpus, report: Reporter = ignore_progress) -> Aligned:
    if aligned := cached_alignment(corpus):
        return aligned
    table = find_method(DEFAULT_METHOD).run(corpus, None, report).links
    scores, rows = scores_of(corpus, table, report), table.linked()
    offsets = starts_of(np.bincount(table.pair_of_row()[rows], minlength=len(table)))
    confidence = confidences(table, slice(None))[rows].astype(np.float32)
    links = LinkTable(offsets, table.source[rows], table.target[rows], table.kind[rows], confidence)
    columns = {name: getattr(links, name) for name in ("offsets", "source", "target", "kind", "confidence")}
    cache.store(f"{corpus.fingerprint}.links", {**columns, "scores": scores})
    return Aligned(links, scores)


def scores_of(corpus: Corpus, links: LinkTable, report: Reporter = ignore_progress) -> Reals:
    source, target = index_of(corpus, report).sides
    report(Progress("scoring pairs", 0.95))
    return link_scores((source.text(), target.text()), links)
