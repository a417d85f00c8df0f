"""Lagrangian relaxation: the limits priced into the objective, so that a plain table bounds the limited problem.

The prices are the Lagrange multipliers. Any give a valid bound: poor ones cost time, never the right answer.
"""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from designer.core.arrays import Floats
from designer.core.clock import Clock
from designer.graph.arcs import RESOURCES, PathBatch
from designer.graph.size import LEAST_TABLES
from designer.solvers.bellman import CostToGo, cost_to_go
from designer.solvers.program import Program

_ROUNDS = 40
_HIGHEST_PRICE = 1e4  # in units of objective over limit
_PRICE_FACTORS = [3.0**power for power in (-1, -2, -3, -4, -5, -6, 1)]

Offer = Callable[[PathBatch, Floats], None]


class LagrangianBound(NamedTuple):
    """For every path within the limits, the table's form less `offset` is at most the objective."""

    table: CostToGo
    offset: float
    prices: Floats

    @property
    def least(self) -> float:
        return self.table.least - self.offset


def lagrange_bounds(
    program: Program,
    form: Floats,
    clock: Clock,
    cutoff: Callable[[], float],
    offer: Offer | None = None,
    precision: float = 1e-5,
) -> list[LagrangianBound]:
    """Bounds on `form` by Kelley's cutting planes on the dual, the tightest first. Paths found go to `offer`.

    Each round finds the best path at the current prices. Its totals are a cut, and the master problem over all cuts
    gives the next prices and the highest bound that is still possible. The rounds end when the bound comes within
    `precision` of that, or reaches the `cutoff`, or if the very first path keeps the limits.

    Bounds that are not the tightest for a whole stack still are for some partial ones, so a few are kept.
    """
    prices, highest_possible = np.zeros(len(program.rows)), math.inf
    bounds: list[LagrangianBound] = []
    cuts: list[Floats] = []

    def add_cut(table: CostToGo) -> None:
        paths = PathBatch.of([table.best_path()])
        cuts.append(program.arcs.totals(paths, force=False)[0])
        if offer:
            offer(paths, cuts[-1][None])

    for _ in range(_ROUNDS):
        bound = _relax(program, form, prices, clock)
        bounds = sorted([*bounds, bound], key=lambda b: -b.least)[: LEAST_TABLES // 2]
        if bounds[0].least >= cutoff():
            break
        add_cut(bound.table)
        limits_are_slack = len(cuts) == 1 and (program.rows @ cuts[0] <= program.limits).all()
        close_enough = highest_possible - precision * float(np.abs(cuts[-1]) @ np.abs(form))
        if limits_are_slack or bounds[0].least >= min(cutoff(), close_enough):
            break
        prices, highest_possible, capped = _solve_master(program, form, np.array(cuts))
        if capped:  # no mix of the paths so far keeps the limits: look for one that does, whatever its objective
            violation = _relax(program, 0 * form, prices, clock)
            if violation.least > 0:  # every path breaks a limit, so the bound is infinite
                return [violation._replace(offset=-math.inf)]
            add_cut(violation.table)
            prices, highest_possible, _ = _solve_master(program, form, np.array(cuts))
    return bounds


def rescaled_bounds(program: Program, form: Floats, prices: Floats, clock: Clock) -> list[LagrangianBound]:
    """Bounds at multiples of the prices, over several decades.

    The prices that suit a whole stack are set by its first layers. Below those, a limit can be worth far less.
    """
    return [_relax(program, form, factor * prices, clock) for factor in _PRICE_FACTORS]


def limit_bounds(program: Program, clock: Clock, prices: Floats | None = None) -> list[LagrangianBound]:
    """Bounds that no path within the limits takes above 0: one for each limit, and one for their sum at `prices`."""
    mixes = list(np.eye(len(program.rows)))
    if prices is not None and np.count_nonzero(prices) > 1:
        mixes.append(prices)
    return [_relax(program, np.zeros(RESOURCES), mix, clock) for mix in mixes]


def _relax(program: Program, form: Floats, prices: Floats, clock: Clock) -> LagrangianBound:
    table = cost_to_go(program.arcs, form + prices @ program.rows, clock)
    return LagrangianBound(table, offset=float(prices @ program.limits), prices=prices)


def _solve_master(program: Program, form: Floats, totals: Floats) -> tuple[Floats, float, bool]:
    """The prices with the highest bound if these were the only paths, that bound, and whether a price is capped.

    Kelley's master problem is a linear program in the prices and the bound z: maximise z, with
    z ≤ value + prices · excess for each path. The values and each limit's excess are scaled to order 1.
    """
    import highspy

    values, excess = totals @ form, totals @ program.rows.T - program.limits
    value_scale = _latest_size(np.abs(totals) @ np.abs(form))
    limits = zip(program.rows, program.limits, strict=True)
    row_scales = np.array([abs(limit) or _latest_size(np.abs(totals) @ np.abs(row)) for row, limit in limits])
    count = len(row_scales)
    master = highspy.Highs()
    master.setOptionValue("output_flag", False)
    master.setOptionValue("presolve", "off")
    master.addVars(count + 1, np.append(np.zeros(count), -np.inf), np.append(np.full(count, _HIGHEST_PRICE), np.inf))
    master.changeColCost(count, -1.0)
    columns = np.arange(count + 1, dtype=np.int32)
    for value, row in zip(values / value_scale, np.clip(excess / row_scales, -1e9, 1e9), strict=True):
        master.addRow(-np.inf, value, count + 1, columns, np.append(-row, 1.0))
    master.run()
    if master.getModelStatus() != highspy.HighsModelStatus.kOptimal:
        return np.zeros(count), -math.inf, False
    *prices, bound = master.getSolution().col_value
    return np.maximum(prices, 0) * value_scale / row_scales, bound * value_scale, max(prices) >= _HIGHEST_PRICE


def _latest_size(sizes: Floats) -> float:
    """The latest size that is not 0: later paths lie nearer the answer, and sizes can span many decades."""
    return float(sizes[sizes > 0][-1]) if sizes.any() else 1.0
