"""The upper bound set in the plane: for even bins of x, a y that some stack reaches before the bin begins."""

from itertools import pairwise

import numpy as np

from designer.core.arrays import Floats, Ints, Mask
from designer.core.problem import TOLERANCE
from designer.solvers.pareto.sweep.outlines import Outline, Outlines

_BINS = 1024
_ROUNDING = 1e-14  # of a weighted sum, relative to its terms


class Staircase:
    """A point above it is dominated, or breaks a limit. The last bin holds all that lies beyond the front."""

    def __init__(self, outlines: Outlines, most_y: float) -> None:
        self._slopes, self._start = outlines.slopes, outlines.least_x
        size = max(abs(self._start), 1)
        self._slack = _ROUNDING * size * self._slopes[0]
        self._width = (outlines.most_x - self._start + 2 * TOLERANCE * size) / _BINS
        self._reached = np.full(_BINS + 1, most_y)
        self._runs = np.empty((_BINS.bit_length(), len(self._slopes), _BINS + 1))
        self._refresh()

    def _bins(self, x: Floats) -> Ints:
        position = x - self._start
        position /= self._width
        return position.clip(0, _BINS, out=position).astype(np.intp)

    def _refresh(self) -> None:
        """`_runs` is a sparse table: the most that each weighted sum is under the 2ⁿ steps from each bin."""
        self._reached = np.minimum.accumulate(self._reached)
        self._heights = self._reached + TOLERANCE * np.abs(self._reached) + self._slack
        self._heights[-1] = -np.inf
        right_edges = self._start + self._width * np.arange(1, _BINS + 2)
        self._runs[0] = np.outer(self._slopes, right_edges) + self._heights
        for power, (shorter, longer) in enumerate(pairwise(self._runs)):
            np.maximum(shorter[:, : -(2**power)], shorter[:, 2**power :], out=longer[:, : -(2**power)])
            longer[:, -(2**power) :] = shorter[:, -(2**power) :]

    def admits(self, x: Floats, y: Floats) -> Mask:
        return y <= self._heights.take(self._bins(x))

    def sift(self, outline: Outline) -> Ints:
        """Lower the steps to what these outlines promise, and give the indices of those that still dip under them."""
        bins = self._bins(outline.x)
        self._lower(bins[1:], outline.y[:-1])
        return self._dipping(outline, bins)

    def _lower(self, bins: Ints, y: Floats) -> None:
        """A stack lies on each edge, so one is no worse than the edge's greater x with its greater y."""
        lower = np.flatnonzero(y < np.append(self._reached[1:-1], [-np.inf] * 2).take(bins))
        if len(lower):
            np.minimum.at(self._reached, bins.take(lower) + 1, y.take(lower))
            self._refresh()

    def _dipping(self, outline: Outline, bins: Ints) -> Ints:
        """An edge is first tried as its lesser x with its lesser y, and then by its weighted sum."""
        count = bins.shape[1]
        starts = np.flatnonzero(outline.y[1:] <= self._heights.take(bins[:-1]))
        edge, label = np.divmod(starts, count)
        first = bins.take(starts)
        last = np.maximum(bins.take(starts + count), first)
        power = np.frexp(last - first + 1)[1] - 1  # two runs of this length cover the edge
        row = (power * len(self._slopes) + edge) * (_BINS + 1)
        room = np.maximum(self._runs.take(row + first), self._runs.take(row + last + 1 - (1 << power)))
        met = np.zeros(count, dtype=bool)
        met[label[self._slopes[edge] * outline.x.take(starts) + outline.y.take(starts) <= room]] = True
        return np.flatnonzero(met)
