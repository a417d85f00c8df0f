"""The dynamic-programming solver: the least of one linear form, under limits."""

import math
from collections.abc import Sequence

import numpy as np

from designer.core.arrays import Floats, Ints
from designer.core.clock import Clock
from designer.graph.arcs import PathBatch
from designer.solvers.dp.labels import LabelSearch
from designer.solvers.lagrange import LagrangianBound, lagrange_bounds, limit_bounds, rescaled_bounds
from designer.solvers.program import Incumbent

BEAMS = (100, 1500, 20_000, None)
"""Narrow passes find a good stack, which lets the bounds prune the wider ones. The last one drops nothing."""

_ROUGH_PRICES = 0.03  # of the objective, by which their bound may be too low


def minimise(best: Incumbent, clock: Clock) -> None:
    """A `LinearSolver`: Lagrangian relaxation, then labelling with ever wider beams until the bound meets the best.

    Where the limits do not bind, the first table settles it.
    """
    _label(best, lagrange_bounds(best.program, best.form, clock, lambda: best.cutoff, best.offer), BEAMS, clock)


def minimise_roughly(best: Incumbent, clock: Clock) -> None:
    """With rough prices and the narrowest beam, for arcs that are too rough themselves to be worth a proof."""
    bounds = lagrange_bounds(best.program, best.form, clock, lambda: best.cutoff, best.offer, _ROUGH_PRICES)
    _label(best, bounds, BEAMS[:1], clock)


def _label(best: Incumbent, bounds: list[LagrangianBound], beams: Sequence[int | None], clock: Clock) -> None:
    program = best.program
    best.bound = bounds[0].least
    if best.proven:
        return
    prices = bounds[0].prices
    limits = limit_bounds(program, clock, prices)
    for number, beam in enumerate(beams):
        if number == 1 and prices.any():  # most searches end in the first pass, and are spared these tables
            bounds += rescaled_bounds(program, best.form, prices, clock)
        target = _BetterStacks(best, bounds, limits)
        LabelSearch(program, target, clock, beam).run()
        best.bound = max(best.bound, min(target.least_dropped, best.cutoff))
        if best.proven:
            return


class _BetterStacks:
    """The `Target` of stacks that keep the limits and beat the incumbent."""

    def __init__(self, best: Incumbent, objective: list[LagrangianBound], limits: list[LagrangianBound]) -> None:
        self.best, self.objective, self.limits = best, objective, limits
        self.least_dropped = math.inf  # the lowest bound among the labels that a beam has left behind
        self.tables = [bound.table for bound in (*objective, *limits)]
        self.dominance_forms = np.unique(np.vstack([best.form, best.program.rows]), axis=0)

    def prune(self, so_far: Floats, to_go: Floats, label: Ints, move: Ints) -> Ints:
        """A bound on the objective must be strictly below the cutoff; one on a limit may reach it."""
        ceilings = [np.nextafter(self.best.cutoff + bound.offset, -np.inf) for bound in self.objective]
        ceilings += [bound.offset for bound in self.limits]
        kept = np.arange(len(label))
        for used, rest, ceiling in zip(so_far, to_go, ceilings, strict=True):
            kept = kept[used[label[kept]] + rest[move[kept]] <= ceiling]
        return kept

    def choose(self, bounds: Floats, count: int) -> Ints:
        least = np.max([row - bound.offset for row, bound in zip(bounds, self.objective, strict=False)], axis=0)
        order = np.argpartition(least, count)
        self.least_dropped = min(self.least_dropped, float(least[order[count]]))
        return order[:count]

    def offer(self, paths: PathBatch, totals: Floats) -> None:
        self.best.offer(paths, totals)
