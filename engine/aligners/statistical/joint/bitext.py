"""The corpus as the kernels read it, and its division into chunks."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from engine.aligners.statistical.encoding import Text
from engine.aligners.statistical.joint.arrays import Offsets
from engine.aligners.statistical.joint.sparse import starts_of
from engine.aligners.statistical.threads import spans

_CHUNK_CELLS = 1 << 17


@dataclass(frozen=True, eq=False)
class Chunk:
    """Consecutive pairs. An array over its cells holds each pair's grid in turn, a row for each source token."""

    first: int
    offsets: tuple[Offsets, Offsets]
    """Where each sentence begins among the corpus's tokens, and where the last one ends."""

    @cached_property
    def cells(self) -> Offsets:
        return starts_of(np.diff(self.offsets[0]) * np.diff(self.offsets[1]))


def chunks_of(source: Text[str], target: Text[str]) -> list[Chunk]:
    return [
        Chunk(start, (source.offsets[start : stop + 1], target.offsets[start : stop + 1]))
        for start, stop in spans(source.lengths * target.lengths, _CHUNK_CELLS)
    ]
