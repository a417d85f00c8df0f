"""Lower bound sets in the plane: the convex outline, from weighted sums, that no way to finish a stack gets under."""

from typing import NamedTuple

import numpy as np

from designer.core.arrays import Floats, Ints
from designer.core.clock import Clock
from designer.graph.arcs import PathBatch
from designer.solvers.bellman import cost_to_go
from designer.solvers.program import Goal, Program

SLOPES = np.geomspace(5, 0.003, 8)
"""As multiples of the slope of the whole front. Its flat stretches are decades flatter than that."""

_LEAST_SHARE = 1e-3  # of a goal's size, that its range is taken to be, so that rounding cannot blur the vertices


class Outline(NamedTuple):
    """A row for each vertex, from the least x to the least y, and a column for each outline.

    Edge k joins vertices k and k + 1. It touches the best stack for its weighted sum.
    """

    x: Floats
    y: Floats

    def after(self, columns: Ints, x: Floats, y: Floats) -> "Outline":
        """Those columns, each moved by an x and a y."""
        moved = Outline(self.x.take(columns, axis=1), self.y.take(columns, axis=1))
        moved.x[:] += x
        moved.y[:] += y
        return moved


class Outlines:
    """The tables of x, of `slopes` · x + y, and of y. The front lies between `least_x` and `most_x`."""

    def __init__(self, program: Program, x: Goal, y: Goal, clock: Clock) -> None:
        arcs = program.arcs
        first, last = cost_to_go(arcs, x.form, clock), cost_to_go(arcs, y.form, clock)
        ends = arcs.totals(PathBatch.of([first.best_path(), last.best_path()]), force=False)
        self.least_x, self.most_x = first.least, min(float(x.loss(ends[1])), program.most_allowed(x))
        slope = _range(last.least, float(y.loss(ends[0]))) / _range(self.least_x, self.most_x)
        self.slopes = SLOPES * slope
        self._tables = [first, *(cost_to_go(arcs, each * x.form + y.form, clock) for each in self.slopes), last]

    def from_each_place(self, layers_left: int, *, at_top: bool) -> Outline:
        """From the top, or the bottom, of a layer. Where no stack can be finished, x is infinite."""
        least = np.array([table.iterate(layers_left, at_top=at_top).ravel() for table in self._tables])
        can_finish = np.isfinite(least[0])
        least[:, ~can_finish] = 0
        slopes = np.append(self.slopes, 0)[:, None]
        x = np.vstack([least[0], np.diff(least[1:], axis=0) / np.diff(slopes, axis=0)])
        return Outline(np.where(can_finish, x, np.inf), least[1:] - slopes * x)


def _range(low: float, high: float) -> float:
    return max(high - low, _LEAST_SHARE * abs(low)) or 1.0
