"""Measured rates kept as a table: a smooth, rising curve at each stress ratio."""

import math
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import Any

import numpy as np

from designer.fitting.calibration import Growth
from designer.fitting.rate_calibration import RatioCheck, by_ratio, can_give_gamma, fit_law, scatter_factor
from designer.fitting.rates import USUAL_RATES, Rates
from designer.fitting.smoothing import LEAST_SLOPE, needed_knots, smooth_curve
from materials.curve_text import RATE_TABLE, table_text
from materials.curves import RateTable
from materials.errors import InputError
from materials.notice import Notice, minor, serious
from materials.wording import rounded

LEAST_POINTS = 3
THRESHOLD_RATE = 1e-10
"""In m/cycle. A curve that plunges below it shows a threshold."""

_PLUNGE = 10.0  # a slope, over the slowest decade of rates
_FALL = 1.5  # a factor in rate
_POOR = 2.0
_TOO_FAST = 5


@dataclass(frozen=True)
class CurveCalibration:
    """`threshold` (Pa·m^0.5) is at the ratio of the table's leading curve. `walker_gamma` serves beyond its ratios."""

    table: RateTable
    threshold: float | None
    walker_gamma: float | None
    checks: tuple[RatioCheck, ...]
    points_read: int
    crack_step: float | None = None  # m; only records of crack length give one

    @property
    def row(self) -> dict[str, float | str | None]:
        threshold = self.threshold and self.threshold / 1e6
        row = {"walker_gamma": self.walker_gamma, "threshold": threshold, RATE_TABLE: table_text(self.table)}
        return {"crack_step": self.crack_step and self.crack_step * 1e3, **row}

    def as_json(self) -> dict[str, Any]:
        curves = [
            {"stress_ratio": x.stress_ratio, "delta_k": [k / 1e6 for k in x.delta_k], "rate": list(x.rates)}
            | {"slope_below": x.slope_below, "slope_above": x.slope_above}
            for x in self.table.curves
        ]
        counts = {"points": self.points_read, "points_used": sum(check.points for check in self.checks)}
        row = self.row
        row["crack_step_mm"] = row.pop("crack_step")
        return {"curves": curves, **row, **counts, "ratios": [check._asdict() for check in self.checks]}


def calibrate_curve(
    rates: Rates, window: tuple[float, float], threshold: float | None = None
) -> tuple[CurveCalibration, list[Notice]]:
    """The table, and what is worth a warning. A `threshold` that is given stands in place of that of the data."""
    if not rates.has_ratio:
        raise InputError("a curve holds at one stress ratio; give --stress-ratio, or a column 'R'")
    used = rates.between(*window)
    groups = dict(by_ratio(used)) if used.rate.size else {}
    enough = {ratio: points for ratio, points in groups.items() if len(np.unique(points.delta_k)) >= LEAST_POINTS}
    if not enough:
        raise InputError(f"a curve needs rates at {LEAST_POINTS} or more values of ΔK, at one stress ratio")
    curves = [_curve(points, ratio) for ratio, points in enough.items()]
    table = RateTable.of_measured(curves)
    if threshold and threshold > table.delta_k[0] * (1 + 1e-6):
        cause = f"lies above growth that was measured at {rounded(table.delta_k[0] / 1e6)} MPa√m"
        raise InputError(cause, place="--threshold")
    checks = tuple(_check(curve, points) for curve, points in zip(curves, enough.values(), strict=True))
    found = CurveCalibration(table, threshold or _threshold(table), _gamma(used), checks, rates.rate.size)
    return found, list(
        _warnings(found, [ratio for ratio in groups if ratio not in enough], rates.rate.size - used.rate.size)
    )


def curve_of_records(
    growth: Growth, stress_ratio: float, window: tuple[float, float], threshold: float | None = None
) -> tuple[CurveCalibration, list[Notice]]:
    """Each increment of growth gives one rate, by the secant method.

    A curve through logarithms gives their geometric mean, and so too short a mean life. Its level is therefore set so
    that it gives the measured cycles in all, as the Paris coefficient is.
    """
    lengths = growth.weights.sum(axis=1)
    delta_k = np.exp(np.average(np.log(growth.delta_k), axis=1, weights=growth.weights))
    points = Rates(delta_k, lengths / growth.cycles, np.full(len(lengths), stress_ratio))
    found, warnings = calibrate_curve(points, window, threshold)
    used = points.is_between(*window)
    factor = float((growth.weights / found.table.rate(growth.delta_k))[used].sum() / growth.cycles[used].sum())
    table = found.table.scaled(factor)
    step, _, on_the_step = growth.crack_step(1 / table.rate(growth.delta_k)) if used.all() else (None, None, [])
    checks = (_check(table, points.only(used)),)
    return replace(found, table=table, checks=checks, crack_step=step), [*warnings, *on_the_step]


def _curve(points: Rates, ratio: float) -> RateTable:
    x, y = np.log(points.delta_k), np.log(points.rate)
    if np.ptp(x) < 0.02:
        raise InputError(f"ΔK hardly varies at R = {ratio:g}, so the points cannot give a curve")
    knots, rising, free = smooth_curve(x, y)
    noise = np.std(y - np.interp(x, knots, free))
    fall = np.maximum.accumulate(free) - free
    if np.polyfit(x, y, 1)[0] < LEAST_SLOPE or fall.max() > max(math.log(_FALL), 4 * noise):
        end = int(fall.argmax()) or len(knots) - 1
        low, high = (rounded(math.exp(knots[index]) / 1e6) for index in (int(free[: end + 1].argmax()) % end, end))
        cause = f"at R = {ratio:g} the growth rate falls, or does not rise, as ΔK rises from {low} to {high} MPa√m"
        raise InputError(f"{cause}. Check the columns, or leave out the rows of short cracks or overloads.")
    kept = needed_knots(knots, rising)
    return RateTable(tuple(np.exp(knots[kept]).tolist()), tuple(np.exp(rising[kept]).tolist()), stress_ratio=ratio)


def _check(curve: RateTable, points: Rates) -> RatioCheck:
    errors = np.log(curve.rate(points.delta_k) / points.rate)
    return RatioCheck(curve.stress_ratio, errors.size, math.exp(errors.mean()), scatter_factor(errors))


def _threshold(table: RateTable) -> float | None:
    """Just below the least ΔK at which growth was measured."""
    slowest, tenfold = table.delta_k[0], float(table.delta_k_at(10 * table.rates[0]))
    is_plunging = math.log(10) / math.log(tenfold / slowest) >= max(_PLUNGE, 2 * table.usual_slope)
    return 0.99 * slowest if is_plunging and table.rates[0] <= 1.5 * THRESHOLD_RATE else None


def _gamma(points: Rates) -> float | None:
    straight = points.only(points.is_tensile).between(*USUAL_RATES)
    with suppress(InputError):
        if can_give_gamma(straight) and 0 <= (gamma := fit_law(straight).gamma) <= 1:
            return gamma
    return None


def _warnings(found: CurveCalibration, too_few: list[float], left_out: int) -> Iterator[Notice]:
    if too_few:
        text = "The points at R = {ratios:and} are too few for a curve, and are left out."
        yield minor("skipped-row", text, ratios=[f"{ratio:g}" for ratio in too_few])
    if left_out:
        text = "{count} points are left out: their rates are not positive, or lie outside the range that was given."
        yield minor("skipped-row", text, count=left_out)
    if (scatter := max(check.scatter for check in found.checks)) > _POOR:
        yield serious("poor-fit", "The rates scatter about the curve by a factor of {scatter:.2f}.", scatter=scatter)
    curves = found.table.curves
    if np.median(found.table.rates) > USUAL_RATES[1] * _TOO_FAST:
        text = "Most of these rates are above {rate:g} m/cycle, which is near fracture in a metal. Check their unit."
        yield serious("weak-data", text, rate=USUAL_RATES[1] * _TOO_FAST)
    for lower, higher in pairwise(curves):
        low, high = max(lower.delta_k[0], higher.delta_k[0]), min(lower.delta_k[-1], higher.delta_k[-1])
        shared = np.geomspace(low, high, 20)
        if low < high and (factor := float(np.median(lower.rate(shared) / higher.rate(shared)))) > _FALL:
            text = "Growth is {factor:rough} times slower at R = {high:g} than at R = {low:g}, not faster. "
            ratios = {"low": lower.stress_ratio, "high": higher.stress_ratio}
            yield serious("weak-data", text + "Check the data.", subject="", factor=factor, **ratios)
    if found.threshold:
        text = "The threshold stops a crack only if the material has `a fatigue_limit` at R = {ratio:g} too."
        yield minor("unused-threshold", text, ratio=found.table.stress_ratio)
    if (found.table.curves[0].stress_ratio or 0) < 0:
        text = "At R < 0, ΔK is taken as the whole range. If the table gives only its tensile part, put R = 0 there."
        yield minor("interpreted", text)
