"""Kernels over the cells of a chunk."""

import numpy as np

from engine.aligners.statistical.compiling import kernel, vector_kernel
from engine.aligners.statistical.joint.arrays import Floats, Ids, Offsets
from engine.aligners.statistical.joint.hmm import JUMPS, MARGIN, forward_backward, row_width


@vector_kernel
def chain(
    cells: Floats,
    side: int,
    emitted: Offsets,
    given: Offsets,
    scale: Floats,
    empty: Floats,
    jumps: Floats,
    used: Floats,
    posterior: Floats,
) -> float:
    """One direction's posteriors, in which the words of `side` are emitted."""
    likelihood, cell = 0.0, 0
    for pair in range(len(emitted) - 1):
        steps, size = emitted[pair + 1] - emitted[pair], given[pair + 1] - given[pair]
        if steps == 0 or size == 0:
            continue
        token, other = emitted[pair] - emitted[0], given[pair] - given[0]
        down, across = (1, steps) if side else (size, 1)
        grid = np.zeros((steps, row_width(size)), np.float32)
        for step in range(steps):
            for at in range(size):
                grid[step, np.uint64(MARGIN + at)] = (
                    cells[np.uint64(cell + step * down + at * across)] * scale[np.uint64(other + at)]
                )
        moves = np.empty((steps + 1, JUMPS), np.float32)
        taken = np.empty((steps + 1, JUMPS), np.float32)
        for step in range(steps + 1):
            for move in range(JUMPS):
                moves[step, move] = jumps[move]
            moves[step, JUMPS - 1] /= size
        likelihood += forward_backward(grid, size, empty[token:], moves, taken)
        for step in range(steps):
            for move in range(JUMPS):
                used[move] += taken[step, move]
            for at in range(size):
                posterior[np.uint64(cell + step * down + at * across)] = grid[step, np.uint64(MARGIN + at)]
        cell += steps * size
    return likelihood


@kernel
def locate(found: Offsets, cells: Offsets, targets: Offsets, pairs: Ids, source: Ids, target: Ids) -> None:
    """The pair and the two positions of each of the ascending cells."""
    pair = 0
    for entry in range(len(found)):
        while found[entry] >= cells[pair + 1]:
            pair += 1
        pairs[entry] = pair
        source[entry], target[entry] = divmod(found[entry] - cells[pair], targets[pair + 1] - targets[pair])
