"""How a measure falls among aligned blocks and among random ones."""

from typing import NamedTuple, Self

import numpy as np
from numpy.typing import NDArray

_BARS = 12


class Histogram(NamedTuple):
    """The first and last bars also hold whatever lies beyond them."""

    edges: NDArray[np.float64]
    aligned: NDArray[np.float64]
    """The share of aligned blocks in each bar."""
    random: NDArray[np.float64]

    @classmethod
    def of(cls, aligned: NDArray[np.float64], random: NDArray[np.float64]) -> Self:
        aligned, random = aligned[~np.isnan(aligned)], random[~np.isnan(random)]
        low, high = np.quantile(aligned, [0.01, 0.99]) if len(aligned) else (0.0, 1.0)
        if len(random):
            # As far as the random blocks go, unless that would squeeze the aligned ones into one bar.
            least, most = np.quantile(random, [0.02, 0.98])
            low, high = max(min(low, least), low - (high - low) / 2), min(max(high, most), high + (high - low) / 2)
        edges = np.linspace(low, max(high, low + 1e-3), _BARS + 1)
        counts = [np.histogram(values.clip(edges[0], edges[-1]), edges)[0] for values in (aligned, random)]
        # Both are smoothed towards their mean, so that an empty bar forbids nothing and a lack of data says nothing.
        usual = (counts[0] / max(len(aligned), 1) + counts[1] / max(len(random), 1)) + 1 / _BARS
        usual /= usual.sum()
        return cls(edges, *((each + 3 * usual) / (each.sum() + 3) for each in counts))

    def log_ratio(self, values: NDArray[np.float64]) -> NDArray[np.float64]:
        """log P(value | aligned) / P(value | random), each read between the middles of the bars."""
        middles = (self.edges[1:] + self.edges[:-1]) / 2
        ratios = np.interp(values, middles, self.aligned) / np.interp(values, middles, self.random)
        return np.nan_to_num(np.log(ratios))
