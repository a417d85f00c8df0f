"""The weighted-sum method: the directions in which a front is bounded, and a table for each."""

import math
from dataclasses import dataclass
from typing import Literal

import numpy as np

from designer.core.arrays import Floats, Ints
from designer.core.clock import Clock
from designer.graph.arcs import PathBatch
from designer.graph.size import LEAST_TABLES, TABLE_MEMORY, table_bytes
from designer.solvers.bellman import cost_to_go
from designer.solvers.lagrange import LagrangianBound, lagrange_bounds
from designer.solvers.pareto.archive import Archive
from designer.solvers.program import Program

Detail = Literal["rough", "fine"]

_SLOPES = {"rough": 4, "fine": 12}  # for two goals
_LEVELS = {"rough": 2, "fine": 3}  # of a ratio
_MIXES = {  # of three goals, each relative to its usual size
    "rough": [(1, 0, 1), (1, 1, 0), (0, 1, 1), (1, 1, 1)],
    "fine": [
        (1, 0, 1), (1, 1, 0), (0, 1, 1), (1, 1, 1), (4, 0, 1), (1, 0, 4), (4, 1, 0), (1, 4, 0),
        (0, 4, 1), (0, 1, 4), (4, 1, 1), (1, 4, 1), (1, 1, 4), (4, 4, 1), (4, 1, 4), (1, 4, 4),
    ],
}  # fmt: skip
_GOLDEN_RATIO = 0.618034


@dataclass(frozen=True)
class WeightedSums:
    """Sums of the goals, with their `weights`, and `bounds` on them. `sum_of` says which sum each bound is on.

    A ratio enters a sum as its numerator less a fixed ratio, the level, times its denominator. Sums that differ only in
    their `levels` share a direction, and stand together in rising order.
    """

    weights: Floats
    levels: Floats
    directions: Ints
    bounds: list[LagrangianBound]
    sum_of: Ints

    @property
    def offsets(self) -> Floats:
        return np.array([[bound.offset] for bound in self.bounds])

    def least(self, values: Floats) -> Floats:
        """The tighter of the one or two bounds on each sum, from a row of values for each bound's table."""
        sums, least = np.arange(len(self.levels)), values - self.offsets
        if len(self.bounds) == len(sums):
            return least
        first, last = self.sum_of.searchsorted(sums), self.sum_of.searchsorted(sums, side="right") - 1
        return np.maximum(least[first], least[last])

    def at_level(self, level: float) -> Floats:
        """For each direction, the shares of its sums that mix to this level, or to the nearest that they reach.

        The least of a form is concave in the form, so the same mix of their bounds is a bound, and needs no table.
        """
        shares = np.zeros((self.directions[-1] + 1, len(self.levels)))
        for direction, row in enumerate(shares):
            members = np.flatnonzero(self.directions == direction)
            position = np.interp(level, self.levels[members], members)
            row[members] = np.maximum(0, 1 - np.abs(members - position))
        return shares


def solve_weighted_sums(archive: Archive, program: Program, detail: Detail, clock: Clock) -> WeightedSums | None:
    """Sums in directions that face all parts of the front; `None` if no path keeps the limits.

    The paths found go to the archive.

    A limit on a goal itself is not priced in: it only cuts the front short, and would turn the directions away from
    that end. Prices loosen the bound on stacks that end well within the limits, so a priced sum gets a plain bound too.
    """
    goals, arcs = archive.goals, program.arcs
    weights, levels, directions = _aim(archive, detail)
    if len(weights) > tables_in_memory(program):
        weights, levels, directions = _aim(archive, "rough")
    forms = weights @ np.array([goal.form for goal in goals])
    if archive.ratio is not None and (per := goals[archive.ratio].per) is not None:
        forms -= np.outer(weights[:, archive.ratio] * levels, per)
    priced = program.with_rows(~program.limits_on(goals))
    found: list[tuple[PathBatch, Floats]] = []
    bounds: list[LagrangianBound] = []
    sum_of: list[int] = []
    try:
        for number, form in enumerate(forms):
            bounds.append(lagrange_bounds(priced, form, clock, lambda: math.inf, lambda *path: found.append(path))[0])
            if bounds[-1].least == math.inf:
                return None
            if bounds[-1].prices.any():
                bounds.append(LagrangianBound(cost_to_go(arcs, form, clock), offset=0.0, prices=np.zeros(0)))
            sum_of += [number] * (len(bounds) - len(sum_of))
    finally:
        if found:
            paths, totals = zip(*found, strict=True)
            archive.offer(PathBatch.of([batch.path(0) for batch in paths]), np.vstack(totals))
    return WeightedSums(weights, levels, directions, bounds, np.array(sum_of))


def tables_in_memory(program: Program) -> float:
    """How many tables there is room for."""
    arcs = program.arcs
    return max(LEAST_TABLES, TABLE_MEMORY / table_bytes(len(arcs.materials), arcs.max_depth, arcs.max_layers))


def _aim(archive: Archive, detail: Detail) -> tuple[Floats, Floats, Ints]:
    """The weights, the level and the direction of each sum. Each goal alone comes first, as it rejects the most."""
    losses, ratio = archive.losses(), archive.ratio
    usual, largest = np.median(np.abs(losses), axis=0), np.abs(losses).max(axis=0)
    sizes = np.where(largest > 0, np.maximum(usual, 1e-3 * largest), 1.0)
    if len(archive.goals) == 2:
        mixes = _along_slopes(losses / sizes, _SLOPES[detail])
    else:
        mixes = np.array(_MIXES[detail], dtype=float)
    weights = np.vstack([np.eye(len(sizes)), mixes / mixes.sum(axis=1, keepdims=True)]) / sizes
    if ratio is None or (per := archive.goals[ratio].per) is None:
        return weights, np.zeros(len(weights)), np.arange(len(weights))
    weights[:, ratio] /= np.median(archive.totals @ per)
    spread = np.unique(np.linspace(losses[:, ratio].min(), losses[:, ratio].max(), _LEVELS[detail]))
    levels = [spread if weight else spread[:1] for weight in weights[:, ratio]]
    directions = np.repeat(np.arange(len(weights)), [len(each) for each in levels])
    return weights[directions], np.concatenate(levels), directions


def _along_slopes(losses: Floats, most: int) -> Floats:
    """Weights of two goals, whose slopes rise geometrically over those between neighbours on the front.

    A bound prunes where it runs along the front, and a flat stretch can be decades flatter than the front as a whole.
    They come in golden-ratio order, so that successive ones differ widely and the first few reject most labels.
    """
    if len(losses) < 2:
        return np.empty((0, 2))
    across, up = np.abs(np.diff(losses, axis=0)).T
    flattest, steepest = np.quantile(up / across, [0.02, 0.98])
    if len(losses) < most:  # too few to show how the slope varies
        flattest, steepest = flattest / 100, steepest * 2
    count = min(most, 1 + math.ceil(math.log2(steepest / flattest)))
    slopes = np.geomspace(flattest, steepest, count)[np.argsort((np.arange(count) * _GOLDEN_RATIO + 0.5) % 1)]
    return np.column_stack([slopes, np.ones(count)])
