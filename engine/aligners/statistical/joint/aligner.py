"""Two HMMs trained to agree (Liang, Taskar and Klein 2006)."""

from functools import partial

import numpy as np

from engine.aligners.statistical.compiling import reporting_compilation
from engine.aligners.statistical.encoding import encode, numbered
from engine.aligners.statistical.joint.arrays import Floats, Ids
from engine.aligners.statistical.joint.bitext import Chunk, chunks_of
from engine.aligners.statistical.joint.cells import chain, locate
from engine.aligners.statistical.joint.hmm import BACK, JUMPS
from engine.aligners.statistical.joint.meetings import meetings
from engine.aligners.statistical.joint.settings import JointSettings
from engine.aligners.statistical.joint.sparse import Entries, Tally, joined, multiply, starts_of, table_of
from engine.aligners.statistical.joint.spelling import likeness, spelled
from engine.aligners.statistical.threads import in_order
from engine.corpus import Corpus, LinkTable, RowKind
from engine.jobs import Progress, Reporter


def align(corpus: Corpus, settings: JointSettings, report: Reporter) -> LinkTable:
    with reporting_compilation(report) as report:
        return _align(corpus, settings, report)


def _align(corpus: Corpus, settings: JointSettings, report: Reporter) -> LinkTable:
    source, target = texts = encode(corpus, report)
    offsets, chunks = (source.offsets, target.offsets), chunks_of(*texts)
    levels = [[numbered(word[:size] for word in text.words)[0] for text in texts] for size in (None, 5, 3)]
    letters = [spelled(text.words) for text in texts]

    def cognates(met: Entries) -> Entries:
        alike = likeness(met, *letters)
        return met._replace(values=1 + 20 * (2 * alike - 1)).where(alike > 0.5)

    def associated(frequencies: list[np.ndarray], met: Entries) -> Entries:
        score = (met.values**2 / frequencies[1][met.columns]) ** 1.5 / frequencies[0][met.rows] ** 0.75
        count = score * (0.5 * frequencies[0][met.rows] / np.bincount(met.rows, score)[met.rows])
        return met._replace(values=count.astype(np.float32)).where(count > 0.01)

    report(Progress("comparing words", 0.0))
    alike = joined(list(meetings((source.ids, target.ids), offsets, cognates, settings.threads)))
    spelling = table_of(alike, len(source.words), 1)
    counts = []
    for level in levels:
        ids = (level[0][source.ids], level[1][target.ids])
        counts.append(
            joined(list(meetings(ids, offsets, partial(associated, [*map(np.bincount, ids)]), settings.threads)))
        )
    null = [(0.1 * text.frequencies() / max(len(text.ids), 1)).astype(np.float32) for text in texts]
    jumps = [np.append(np.exp(-0.5 * abs(np.arange(JUMPS - 1) - BACK - 1)), 4) for _ in texts]

    def expect(last: bool, chunk: Chunk) -> tuple[Ids, Entries, Floats]:
        words = [text.ids[at[0] : at[-1]] for text, at in zip(texts, chunk.offsets, strict=True)]
        cells = np.ones(chunk.cells[-1], np.float32)
        multiply(cells, chunk.offsets, words[0], words[1], spelling)
        for level, table in zip(levels, tables, strict=True):
            multiply(cells, chunk.offsets, level[0][words[0]], level[1][words[1]], table)
        used, posterior = np.zeros((2, JUMPS), np.float32), np.empty((2, len(cells)), np.float32)
        for side in (0, 1):
            moves = (jumps[side] / jumps[side].sum()).astype(np.float32)
            weights = scales[1 - side][words[1 - side]], null[side][words[side]]
            chain(
                cells, side, chunk.offsets[side], chunk.offsets[1 - side], *weights, moves, used[side], posterior[side]
            )
        value = posterior.mean(0) if last else posterior[0] * posterior[1]
        found = np.flatnonzero(value >= (min(0.1, settings.threshold) if last else 0.002))
        pairs, *at = np.empty((3, len(found)), np.int32)
        locate(found, chunk.cells, chunk.offsets[1], pairs, *at)
        if not last:
            at = [texts[side].ids[chunk.offsets[side][pairs] + at[side]] for side in (0, 1)]
        return pairs + chunk.first, Entries(at[0], at[1], value[found]), used

    for number in range(settings.iterations + 1):
        tables, scales = [], [np.ones(len(text.words), np.float32) for text in texts]
        for level, count in zip(levels, counts, strict=True):
            tables.append(table_of(count._replace(values=np.cbrt(1 + count.values / 1e-3)), len(source.words), 1))
            for side in (0, 1):
                scales[side] *= np.cbrt(1e-3 / (np.bincount(count[side], count.values, len(level[side])) + 0.5))[
                    level[side]
                ]
        last, tally, moved, links = number == settings.iterations, Tally(), np.full((2, JUMPS), 0.1), []
        for done, (pairs, entries, used) in enumerate(in_order(partial(expect, last), chunks, settings.threads)):
            stage = "linking" if last else f"HMM {number + 1}/{settings.iterations}"
            report(Progress(stage, (number + done / len(chunks)) / (settings.iterations + 1)))
            moved += used
            links.append((pairs, entries)) if last else tally.add(entries)
        sums, jumps = tally.sums(), list(moved)
        counts = [Entries(level[0][sums.rows], level[1][sums.columns], sums.values).summed() for level in levels]
    rows, columns, confidence = joined([entries for _, entries in links])
    starts = starts_of(np.bincount(np.concatenate([rows[:0], *(pairs for pairs, _ in links)]), minlength=len(corpus)))
    kind = np.full(len(rows), RowKind.CANDIDATE, np.uint8)
    table = LinkTable(starts, rows.astype(np.int16), columns.astype(np.int16), kind, np.minimum(confidence, 1))
    return table.with_threshold(settings.threshold)
