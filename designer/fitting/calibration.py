"""Paris' constants and the crack step from crack-growth records, and how well they give those records back.

The exponent is the slope of log growth rate against log ΔK, pooled over all increments. The coefficient then makes the
predicted cycles of all specimens add up to the measured ones: a line through logarithms gives the geometric mean rate,
and so too short a mean life. The crack step δ makes the chain's variance, δ ∫ (da/dN)^−2 da − mean, that of the lives.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from scipy import special
from scipy.optimize import minimize_scalar

from designer.core.arrays import Floats, Ints
from designer.fitting.catalogue_row import row_values
from designer.fitting.geometry import Geometry
from designer.fitting.records import Record
from designer.mechanics.chain import layer_states, stage_variance
from designer.mechanics.waits import geometric_quantiles
from materials.curves import paris_rate
from materials.errors import InputError
from materials.notice import Notice, minor, say, serious
from materials.wording import change, rounded

FEW_SPECIMENS = 10
_EXPONENTS = (0.2, 100.0)
_INCREMENTS = 250
"""Readings closer than this fraction of a specimen's growth are merged: their differences are mostly noise."""

_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(12)


class Prediction(NamedTuple):
    """The chain's cycles from one crack length to another."""

    mean: float
    std: float
    stages: float

    def quantile(self, probability: float) -> float:
        return float(geometric_quantiles([layer_states(self.mean, self.stages)], [probability])[0, 0])


class Comparison(NamedTuple):
    """Measured and predicted cycles from one crack length (mm) to another."""

    from_mm: float
    to_mm: float
    measured_mean: float
    chain_mean: float
    measured_std: float | None
    chain_std: float | None


@dataclass(frozen=True)
class Calibration:
    """In the units of `Material`. The bounds are 95 % intervals, and need several specimens, as `crack_step` does."""

    records: Sequence[Record]
    geometry: Geometry
    stress_ratio: float | None
    paris_c: float
    paris_m: float
    paris_m_bounds: tuple[float, float] | None
    crack_step: float | None
    crack_step_bounds: tuple[float, float] | None
    delta_k_range: tuple[float, float]
    specimens: int
    increments: int
    warnings: tuple[Notice, ...]

    def predict(self, stress_range: float, start: float, end: float) -> Prediction:
        """Growth in the calibrated geometry, by the formulas of a layer. Without a crack step it has one stage."""
        delta_k, weights = _quadrature(self.geometry, stress_range, np.geomspace(start, end, 17))
        slowness = 1 / paris_rate(self.paris_c, self.paris_m, delta_k)
        mean, squares = float((weights * slowness).sum()), float((weights * slowness**2).sum())
        stages = min(max(mean**2 / ((self.crack_step or math.inf) * squares), 1), mean)
        return Prediction(mean, math.sqrt(stage_variance(mean, stages)), stages)

    @cached_property
    def comparisons(self) -> list[Comparison]:
        """Along the growth that all specimens under the commonest load share; none if they share none."""
        loads = [record.stress_range for record in self.records]
        commonest = max(loads, key=loads.count)
        alike = [record for record in self.records if record.stress_range == commonest]
        start, end = max(float(r.lengths[0]) for r in alike), min(float(r.lengths.max()) for r in alike)
        if end <= start:
            return []
        return [compare_span(self, alike, start, start + share * (end - start)) for share in (0.1, 0.25, 0.5, 1.0)]

    @property
    def row(self) -> dict[str, float | None]:
        constants = {"paris_c": self.paris_c, "paris_m": self.paris_m, "crack_step": self.crack_step}
        return row_values(self.delta_k_range, paris_r=self.stress_ratio, **constants)

    def as_json(self) -> dict[str, Any]:
        row = self.row
        return {
            "specimens": self.specimens,
            "crack_step_mm": row.pop("crack_step"),
            "crack_step_bounds_mm": self.crack_step_bounds and [bound * 1e3 for bound in self.crack_step_bounds],
            **row,
            "paris_m_bounds": self.paris_m_bounds,
            "checks": [comparison._asdict() for comparison in self.comparisons],
        }


def _quadrature(geometry: Geometry, stress_range: float, lengths: Floats) -> tuple[Floats, Floats]:
    """ΔK and the weight of da at Gauss points in ln a, one row for each interval between `lengths`."""
    half = np.diff(np.log(lengths))[:, None] / 2
    points = lengths[:-1, None] * np.exp(half * (1 + _NODES))
    return geometry.delta_k(stress_range, points), points * half * _WEIGHTS


def _advancing(record: Record) -> Record:
    """The readings at which the crack has measurably grown. The last of them is the longest crack."""
    least, kept = np.ptp(record.lengths) / _INCREMENTS, [0]
    last = int(np.argmax(record.lengths))
    for index in range(1, last + 1):
        if record.lengths[index] - record.lengths[kept[-1]] >= least and record.cycles[index] > record.cycles[kept[-1]]:
            kept.append(index)
    if len(kept) > 1:
        kept[-1] = last
    return Record(record.name, record.cycles[kept], record.lengths[kept], record.stress_range)


class Growth(NamedTuple):
    """The increments of all specimens, a row for each: ΔK and the `weights` of da at its Gauss points, and its cycles.

    `owner` is the number of each one's specimen, and `span` the least and the greatest ΔK.
    """

    delta_k: Floats
    weights: Floats
    cycles: Floats
    owner: Ints
    span: tuple[float, float]

    def crack_step(self, slowness: Floats) -> tuple[float | None, tuple[float, float] | None, list[Notice]]:
        """With its bounds and its warnings, for a law that gives this dN/da at each point."""
        sums = self.cycles, (self.weights * slowness).sum(axis=1), (self.weights * slowness**2).sum(axis=1)
        measured, mean, squares = (np.bincount(self.owner, x).astype(float) for x in sums)
        step, bounds = _crack_step(measured, mean, squares)
        return step, bounds, list(_crack_step_warnings(step, len(measured), growth=float(np.median(mean**2 / squares))))


def growth_of(all_records: Sequence[Record], geometry: Geometry) -> Growth:
    records = [record for record in map(_advancing, all_records) if record.cycles.size > 1]
    if sum(record.cycles.size - 1 for record in records) < 3:
        raise InputError("at least three increments of growth are needed")
    rules = [_quadrature(geometry, record.stress_range, record.lengths) for record in records]
    delta_k, weights = (np.vstack(part) for part in zip(*rules, strict=True))
    cycles = np.concatenate([np.diff(record.cycles) for record in records])
    owner = np.repeat(np.arange(len(records)), [record.cycles.size - 1 for record in records])
    ends = np.concatenate([geometry.delta_k(record.stress_range, record.lengths) for record in records])
    if not 1e3 < ends.min() <= ends.max() < 2e9:
        span = f"{rounded(ends.min() / 1e6)} to {rounded(ends.max() / 1e6)} MPa√m"
        raise InputError(f"ΔK comes to {span}; check the units of the load and of the lengths")
    return Growth(delta_k, weights, cycles, owner, (float(ends.min()), float(ends.max())))


def calibrate(records: Sequence[Record], geometry: Geometry, stress_ratio: float | None = None) -> Calibration:
    delta_k, weights, cycles, owner, span_of_k = growth = growth_of(records, geometry)
    level = np.log(delta_k).mean(axis=1)
    if np.ptp(level) < 0.02:
        raise InputError("ΔK hardly varies between the increments, so they cannot give an exponent")
    reference = math.exp(level.mean())
    relative = delta_k / reference

    def residuals(m: float) -> Floats:
        logs = np.log(cycles / (weights * relative**-m).sum(axis=1))
        return logs - logs.mean()

    search = minimize_scalar(lambda m: (residuals(m) ** 2).sum(), bounds=_EXPONENTS, options={"xatol": 1e-9})
    m = float(search.x)
    if not _EXPONENTS[0] + 1e-3 < m < _EXPONENTS[1] - 1e-3:
        trend = "does not rise" if m < 1 else "rises too steeply"
        raise InputError(f"the growth rate {trend} with ΔK, so Paris' law does not describe these records")
    rate = float((weights * relative**-m).sum() / cycles.sum())
    paris_c = rate / float(paris_rate(1.0, m, reference))
    step, step_bounds, warnings = growth.crack_step(relative**-m / rate)
    return Calibration(
        records=records,
        geometry=geometry,
        stress_ratio=stress_ratio,
        paris_c=paris_c,
        paris_m=m,
        paris_m_bounds=_exponent_bounds(m, residuals(m), level - level.mean(), owner),
        crack_step=step,
        crack_step_bounds=step_bounds,
        delta_k_range=span_of_k,
        specimens=int(owner[-1]) + 1,
        increments=cycles.size,
        warnings=(*warnings, *exponent_warnings(m, span_of_k, "; check the geometry, and that the load was constant.")),
    )


def _crack_step(measured: Floats, mean: Floats, squares: Floats) -> tuple[float | None, tuple[float, float] | None]:
    freedom = measured.size - 1
    if not freedom or np.allclose(measured, mean, rtol=1e-6, atol=0):
        return None, None
    step = float(((measured - mean) ** 2 / squares).sum() / freedom + (mean / squares).mean())
    low, high = step * freedom / special.chdtri(freedom, [0.025, 0.975])
    return step, (float(low), float(high))


def _exponent_bounds(m: float, residuals: Floats, level: Floats, owner: Ints) -> tuple[float, float] | None:
    """By the sandwich estimate over specimens, because the increments of one specimen are not independent."""
    scores = np.bincount(owner, residuals * level)
    if scores.size < 3:
        return None
    error = math.sqrt((scores**2).sum() * scores.size / (scores.size - 1)) / float((level**2).sum())
    reach = float(special.stdtrit(scores.size - 1, 0.975)) * error
    return m - reach, m + reach


def _crack_step_warnings(step: float | None, count: int, growth: float) -> Iterator[Notice]:
    if step is None:
        yield minor("missing-constant", "No crack step: it needs several specimens whose lives differ.")
        return
    if count < FEW_SPECIMENS:
        template = "The crack step rests on {count} specimens; its bounds show how little that settles."
        yield serious("weak-data", template, count=count)
    if step > growth / 5:
        template = (
            "The crack step, {step:size}, is a large part of the growth measured: "
            "the specimens differ as wholes, which the chain does not model."
        )
        yield serious("poor-fit", template, step=float(f"{step:.3g}"))


def exponent_warnings(exponent: float, delta_k: tuple[float, float], advice: str) -> Iterator[Notice]:
    """`advice` is the template's ending for an unusual exponent."""
    if delta_k[1] < 1.5 * delta_k[0]:
        yield serious("weak-data", "ΔK spans less than a factor of 1.5, which settles the exponent poorly.")
    if not 1.5 <= exponent <= 8:
        yield serious("poor-fit", "An exponent of {exponent:number} is unusual for a metal" + advice, exponent=exponent)


def compare_span(calibration: Calibration, records: Sequence[Record], start: float, end: float) -> Comparison:
    """The chain against specimens under one load, all of which cover the lengths from `start` to `end`."""
    lives = cycles_between(records, start, end)
    chain = calibration.predict(records[0].stress_range, start, end)
    has_scatter = calibration.crack_step and lives.size > 1
    return Comparison(
        from_mm=round(start * 1e3, 9),
        to_mm=round(end * 1e3, 9),
        measured_mean=float(lives.mean()),
        chain_mean=chain.mean,
        measured_std=float(lives.std(ddof=1)) if has_scatter else None,
        chain_std=chain.std if has_scatter else None,
    )


def cycles_between(records: Sequence[Record], start: float, end: float) -> Floats:
    """Each specimen's measured cycles from one length to another, interpolated between its readings."""
    return np.array([np.ptp(np.interp([start, end], r.lengths, r.cycles)) for r in map(_advancing, records)])


def misfit_warnings(comparisons: Sequence[Comparison]) -> Iterator[Notice]:
    """The worst error in the mean, and in the scatter, where it is large."""
    means = [(c.chain_mean / c.measured_mean, c) for c in comparisons]
    spreads = [(c.chain_std / c.measured_std, c) for c in comparisons if c.chain_std and c.measured_std]
    for ratios, margin, what in ((means, 1.15, "mean"), (spreads, 1.5, "standard deviation")):
        ratio, worst = max(ratios, key=lambda pair: abs(np.log(pair[0])), default=(1.0, None))
        if worst and not 1 / margin < ratio < margin:
            span = say("from {from_mm:number} to {to_mm:number} mm", from_mm=worst.from_mm, to_mm=worst.to_mm)
            template = "The chain misses the measured {what} of the cycles {span}: {miss}."
            yield serious("poor-fit", template, what=what, span=span, miss=change(ratio, 1))
