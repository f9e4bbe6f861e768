"""Model 1, then two HMMs trained to agree (Liang, Taskar and Klein 2006)."""

from typing import Any

import numpy as np
from anyascii import anyascii
from numpy.typing import NDArray
from rapidfuzz.distance import Indel
from rapidfuzz.process import cpdist

from engine.aligners.statistical.compiling import reporting_compilation, vector_kernel
from engine.aligners.statistical.encoding import encode, numbered
from engine.aligners.statistical.joint.settings import JointSettings
from engine.corpus import Corpus, LinkTable, RowKind
from engine.jobs import Progress, Reporter

Array = NDArray[Any]
BAND = 8
NULL = 0.1


def align(corpus: Corpus, settings: JointSettings, report: Reporter) -> LinkTable:
    texts = encode(corpus, report)
    lengths = [text.lengths for text in texts]
    starts = np.concatenate([[0], np.cumsum(lengths[0] * lengths[1])])
    pair = np.repeat(np.arange(len(corpus)), np.diff(starts))
    at = np.divmod(np.arange(starts[-1]) - starts[pair], lengths[1][pair])
    token = [texts[side].offsets[pair] + at[side] for side in (0, 1)]
    types, slot = _distinct(texts[0].ids[token[0]], texts[1].ids[token[1]])
    levels = [
        _distinct(*(numbered(word[:size] for word in texts[side].words)[0][types[side]] for side in (0, 1)))
        for size in (None, 5, 3)
    ]
    spelled = [np.array([anyascii(word).lower() for word in text.words], object) for text in texts]
    likeness = cpdist(spelled[0][types[0]], spelled[1][types[1]], scorer=Indel.normalized_similarity)
    boost = 1 + 20 * np.clip(2 * likeness - 1, 0, 1)
    diagonal = np.exp(-4 * abs((at[0] + 0.5) / lengths[0][pair] - (at[1] + 0.5) / lengths[1][pair]))
    emission = [boost * 1e-3, boost * 1e-3]
    null = [text.frequencies() / max(len(text.ids), 1) for text in texts]
    jumps = [np.exp(-0.5 * abs(np.arange(-BAND, BAND + 1) - 1)) for _ in texts]
    stages = [f"Model 1 {n + 1}/4" for n in range(4)]
    stages += [f"HMM {n + 1}/{settings.iterations}" for n in range(settings.iterations)]
    posterior = [diagonal, diagonal]
    with reporting_compilation(report) as report:
        for number, stage in enumerate(stages):
            report(Progress(stage, number / len(stages)))
            for side in (0, 1):
                weight, empty = emission[side][slot], NULL * null[side][texts[side].ids]
                if number < 4:
                    weight *= diagonal / np.bincount(token[side], diagonal)[token[side]]
                    total = np.bincount(token[side], weight, len(empty)) + empty * 0.1
                    posterior[side] = weight / total[token[side]]
                else:
                    jumps[side] = _hmm(weight, empty, jumps[side], starts, texts[0].offsets, texts[1].offsets, side)
                    posterior[side] = weight
            counts = np.bincount(slot, posterior[0] * posterior[1])
            emission = [boost.astype(float), boost.astype(float)]
            for units, unit_slot in levels:
                summed = np.bincount(unit_slot, counts)
                for side in (0, 1):
                    given = np.bincount(units[1 - side], summed)[units[1 - side]]
                    emission[side] *= ((summed + 1e-4) / (given + 0.5))[unit_slot] ** (1 / 3)
    confidence = ((posterior[0] + posterior[1]) / 2).astype(np.float32)
    kept = np.flatnonzero(confidence >= min(0.1, settings.threshold))
    kind = np.full(len(kept), RowKind.CANDIDATE, np.uint8)
    source, target = (each[kept].astype(np.int16) for each in at)
    table = LinkTable(np.searchsorted(kept, starts), source, target, kind, confidence[kept])
    return table.with_threshold(settings.threshold)


def _distinct(source: Array, target: Array) -> tuple[tuple[Array, Array], Array]:
    keys, slot = np.unique(source.astype(np.int64) << 32 | target, return_inverse=True)
    return (keys >> 32, keys & 0xFFFFFFFF), slot


@vector_kernel
def _hmm(cells: Array, empty: Array, jumps: Array, starts: Array, sources: Array, targets: Array, side: int) -> Array:
    """Turn emissions into posteriors in place, and return the expected count of each jump."""
    counts = np.full(len(jumps), 0.1)
    for n in range(len(starts) - 1):
        height, width = sources[n + 1] - sources[n], targets[n + 1] - targets[n]
        if height and width:
            grid = cells[starts[n] : starts[n + 1]].reshape(height, width)
            if side:
                _chain(grid.T, empty[targets[n] :], jumps, counts)
            else:
                _chain(grid, empty[sources[n] :], jumps, counts)
    return counts


@vector_kernel
def _chain(grid: Array, empty: Array, jumps: Array, counts: Array) -> None:
    steps, size = grid.shape
    move = np.empty((size + 1, size))
    for i in range(size + 1):
        for k in range(size):
            far = size - i - BAND + 1 if k - i + 1 >= BAND else i - BAND if k - i + 1 <= -BAND else 1
            move[i, k] = jumps[min(max(k - i + 1, -BAND), BAND) + BAND] / far
        move[i] /= move[i].sum()
    last, here, scale = np.zeros((steps + 1, size + 1)), np.zeros((steps, size)), np.empty(steps)
    last[0, 0] = 1
    for j in range(steps):
        for i in range(size + 1):
            for k in range(size):
                here[j, k] += last[j, i] * move[i, k]
        here[j] *= grid[j]
        scale[j] = here[j].sum() + empty[j]
        for k in range(size + 1):
            last[j + 1, k] = (last[j, k] * empty[j] + (here[j, k - 1] if k else 0)) / scale[j]
    rest, ahead, used = np.ones(size + 1), np.empty(size), np.zeros((size + 1, size))
    for j in range(steps - 1, -1, -1):
        for k in range(size):
            ahead[k] = rest[k + 1] * grid[j, k] / scale[j]
            grid[j, k] = here[j, k] * rest[k + 1] / scale[j]
        for i in range(size + 1):
            total = 0.0
            for k in range(size):
                total += move[i, k] * ahead[k]
                used[i, k] += last[j, i] * move[i, k] * ahead[k]
            rest[i] = total + rest[i] * empty[j] / scale[j]
    for i in range(size + 1):
        for k in range(size):
            counts[min(max(k - i + 1, -BAND), BAND) + BAND] += used[i, k]
