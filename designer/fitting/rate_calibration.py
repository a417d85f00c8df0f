"""Walker's law through measured rates: which points count, whether γ can be used, and how well the law fits.

The fit is by least squares in logarithms. The logarithm of `ratio_factor` is linear in γ, so ln da/dN is linear in
ln C, m and m (1 − γ), and nothing is iterated.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from scipy import special

from designer.core.arrays import Floats
from designer.fitting.calibration import exponent_warnings
from designer.fitting.catalogue_row import row_values
from designer.fitting.rates import SAME_RATIO, USUAL_RATES, Rates
from designer.mechanics.growth import DEFAULT_GAMMA, HIGHEST_RATIO, ratio_factor
from materials.curves import paris_rate
from materials.errors import InputError
from materials.notice import Notice, minor, serious
from materials.wording import listing, rounded

LEAST_POINTS = 3
_LEAST_LEVER = 0.04
"""Stress ratios closer than about 0.1 and 0.14 say nothing of γ."""

_STEEPEST = 100.0

_POOR = 1.5
"""A factor in rate that is worth a warning."""

_NARROW = "Choose the straight part with `--min-rate` and `--max-rate`."


@dataclass(frozen=True)
class RateLaw:
    """`paris_c` holds at the stress ratio `paris_r`. The standard errors take the points to be independent."""

    paris_c: float
    paris_m: float
    paris_r: float
    gamma: float
    paris_m_error: float
    gamma_error: float | None
    """`None` where γ was given, and not fitted."""
    freedom: int

    def equivalent_range(self, points: Rates) -> Floats:
        """The ΔK that grows a crack as fast at `paris_r`."""
        return points.delta_k * ratio_factor(points.ratio, self.gamma) / ratio_factor(self.paris_r, self.gamma)

    def log_errors(self, points: Rates) -> Floats:
        """ln of the law's rate over the measured one."""
        return np.log(paris_rate(self.paris_c, self.paris_m, self.equivalent_range(points)) / points.rate)


def _reference_ratio(points: Rates) -> float:
    """The least measured ratio that is not negative; failing that, the greatest."""
    tensile = points.ratio[points.is_tensile]
    ratio = tensile.min() if tensile.size else points.ratio.max()
    return next(label for label, alike in by_ratio(points) if ratio in alike.ratio)


def can_give_gamma(points: Rates) -> bool:
    """γ acts only at stress ratios of 0 or more, so it needs two of those."""
    tensile = points.ratio[points.is_tensile]
    return tensile.size > LEAST_POINTS and bool(np.ptp(_lever(tensile)) >= _LEAST_LEVER)


def fit_law(points: Rates, gamma: float | None = None) -> RateLaw:
    """Without `gamma` it is fitted too, which needs `can_give_gamma`, and it may then come out as any number."""
    if points.rate.size < LEAST_POINTS:
        raise InputError(f"at least {LEAST_POINTS} points are needed")
    paris_r = _reference_ratio(points)
    held_gamma = 1.0 if gamma is None else gamma
    shift = ratio_factor(points.ratio, held_gamma) / ratio_factor(paris_r, held_gamma)
    terms = [np.ones(points.rate.size), np.log(points.delta_k * shift / 1e6)]
    if gamma is None:
        terms.append(_lever(points.ratio) - _lever(np.array(paris_r)))
    design = np.column_stack(terms)
    if _own_spread(design) < 0.02:
        raise InputError("ΔK hardly varies at one stress ratio, so the points cannot give an exponent")

    coefficients, covariance = _least_squares(design, np.log(points.rate))
    m = float(coefficients[1])
    if not 0.2 < m < _STEEPEST:
        trend = "does not rise" if m < 1 else "rises too steeply"
        raise InputError(f"the growth rate {trend} with ΔK (the exponent is {rounded(m)}), so Paris' law does not fit")
    gamma_error = None
    if gamma is None:
        gamma = round(1 - float(coefficients[2]) / m, 9)  # so that rounding cannot push an exact 0 or 1 out of range
        gradient = np.array([0, coefficients[2] / m**2, -1 / m])
        gamma_error = math.sqrt(gradient @ covariance @ gradient)
    return RateLaw(
        paris_c=math.exp(coefficients[0]),
        paris_m=m,
        paris_r=paris_r,
        gamma=gamma,
        paris_m_error=math.sqrt(covariance[1, 1]),
        gamma_error=gamma_error,
        freedom=points.rate.size - len(terms),
    )


def _lever(ratio: Floats) -> Floats:
    """How much ln `ratio_factor` rises as γ falls by 1."""
    return np.log(ratio_factor(ratio, 0.0) / ratio_factor(ratio, 1.0))


def _own_spread(design: Floats) -> float:
    """The spread in ln ΔK that the other terms do not account for."""
    level, others = design[:, 1], np.delete(design, 1, axis=1)
    return float(np.ptp(level - others @ np.linalg.lstsq(others, level, rcond=None)[0]))


def _least_squares(design: Floats, values: Floats) -> tuple[Floats, Floats]:
    """The coefficients and their covariance."""
    inverse = np.linalg.pinv(design)
    coefficients = inverse @ values
    residuals = values - design @ coefficients
    variance = residuals @ residuals / (design.shape[0] - design.shape[1])
    return coefficients, variance * inverse @ inverse.T


class RatioCheck(NamedTuple):
    """The law against the points at one stress ratio. Both figures are factors in rate."""

    stress_ratio: float | None
    points: int
    law_over_measured: float
    scatter: float


@dataclass(frozen=True)
class RateCalibration:
    """`law` was fitted to `used`. `walker` is the fit with a free γ, if there was one; it is `law` if γ is usable."""

    law: RateLaw
    walker: RateLaw | None
    used: Rates
    points_read: int
    window: tuple[float, float]
    reversed_points: Rates | None = None
    """The points at R < 0 that the law is only checked against."""

    @property
    def paris_r(self) -> float | None:
        return self.law.paris_r if self.used.has_ratio else None

    @property
    def walker_gamma(self) -> float | None:
        return self.law.gamma if self.law is self.walker else None

    @property
    def paris_m_bounds(self) -> tuple[float, float]:
        reach = float(special.stdtrit(self.law.freedom, 0.975)) * self.law.paris_m_error
        return self.law.paris_m - reach, self.law.paris_m + reach

    @property
    def delta_k_range(self) -> tuple[float, float]:
        """At `paris_r`, as the constants are."""
        ranges = self.law.equivalent_range(self.used)
        return float(ranges.min()), float(ranges.max())

    @property
    def scatter(self) -> float:
        return scatter_factor(self.law.log_errors(self.used))

    @property
    def checks(self) -> list[RatioCheck]:
        checks = []
        for ratio, points in [*by_ratio(self.reversed_points), *by_ratio(self.used)]:
            errors = self.law.log_errors(points)
            stated = ratio if points.has_ratio else None
            checks.append(RatioCheck(stated, errors.size, math.exp(errors.mean()), scatter_factor(errors)))
        return checks

    @property
    def row(self) -> dict[str, float | None]:
        constants = {"paris_c": self.law.paris_c, "paris_m": self.law.paris_m, "walker_gamma": self.walker_gamma}
        return row_values(self.delta_k_range, paris_r=self.paris_r, **constants)

    def as_json(self) -> dict[str, Any]:
        """It has the keys of a `Calibration` too, so that one program can read both."""
        return {
            "specimens": None,
            "crack_step_mm": None,
            "crack_step_bounds_mm": None,
            **self.row,
            "paris_m_bounds": self.paris_m_bounds,
            "walker_gamma_fitted": self.walker and self.walker.gamma,
            "walker_gamma_error": self.walker and self.walker.gamma_error,
            "points": self.points_read,
            "points_used": self.used.rate.size,
            "min_rate": self.window[0],
            "max_rate": self.window[1],
            "scatter": self.scatter,
            "checks": [],
            "ratios": [check._asdict() for check in self.checks],
        }


def calibrate_rates(rates: Rates, window: tuple[float, float] = USUAL_RATES) -> tuple[RateCalibration, list[Notice]]:
    """The constants, and what is worth a warning."""
    used = rates.between(*window)
    if used.rate.size < LEAST_POINTS <= rates.rate.size:
        raise InputError(
            f"{used.rate.size} of its rates lie between {window[0]:g} and {window[1]:g} m/cycle, and {LEAST_POINTS} "
            f"are needed. They run from {rates.rate.min():.3g} to {rates.rate.max():.3g} m/cycle: check their unit, "
            "or give --min-rate and --max-rate."
        )
    warnings = list(_selection_warnings(rates, used))
    used, reversed_points = _tensile_and_reversed(used)
    walker = fit_law(used) if can_give_gamma(used) else None
    if walker and 0 <= walker.gamma <= 1:
        law = walker
    elif walker:
        used, law = _at_one_ratio(used, walker)
        template = (
            "Walker's γ comes to {gamma:.3f}. Outside 0 to 1 it is no usable law, so it is left out, and paris_c and "
            "paris_m are those of R = {ratio:g} alone. Points near fracture or the threshold can cause this. "
        )
        warnings.append(serious("poor-fit", template + _NARROW, gamma=walker.gamma, ratio=law.paris_r))
    else:
        law = fit_law(used, DEFAULT_GAMMA)
        if np.ptp(used.ratio) > 0 or reversed_points:
            template = (
                "These points cannot give Walker's γ: it needs {least} or more, at stress ratios that differ clearly, "
                "and acts only between R = 0 and {highest:g}."
            )
            warnings.append(minor("missing-constant", template, least=LEAST_POINTS + 1, highest=HIGHEST_RATIO))
    found = RateCalibration(law, walker, used, rates.rate.size, window, reversed_points)
    return found, [*warnings, *_fit_warnings(found), *_reversed_warnings(found)]


def _tensile_and_reversed(points: Rates) -> tuple[Rates, Rates | None]:
    """Below R = 0 the model counts only the tensile part of a cycle. Where a metal does not, such points would bend
    the constants of every other ratio. So they are fitted only if the others are too few.
    """
    tensile = points.is_tensile
    if tensile.all() or tensile.sum() < LEAST_POINTS:
        return points, None
    return points.only(tensile), points.only(~tensile)


def _reversed_warnings(found: RateCalibration) -> Iterator[Notice]:
    for ratio, points in by_ratio(found.reversed_points):
        factor = math.exp(-found.law.log_errors(points).mean())
        template = (
            "The points at R = {ratio:g} are not fitted, as the model counts only the tensile part of such a cycle. "
            "They grow {factor:.2f} times as fast as it says."
        )
        yield (serious if factor > _POOR else minor)("poor-fit", template, ratio=ratio, factor=factor)


def _at_one_ratio(used: Rates, walker: RateLaw) -> tuple[Rates, RateLaw]:
    """Without γ the ratios cannot be pooled: the constants would belong to none of them."""
    alone = dict(by_ratio(used))[_reference_ratio(used)]
    try:
        return alone, fit_law(alone, DEFAULT_GAMMA)
    except InputError as error:
        unusable = f"Walker's γ comes to {walker.gamma:.3f}, which is outside 0 to 1 and no usable law"
        raise InputError(f"{unusable}; and at R = {walker.paris_r:g} alone, {error.cause}") from None


def by_ratio(points: Rates | None) -> Iterator[tuple[float, Rates]]:
    """Each test's stress ratio and points. Ratios that were logged point by point are named to two decimals."""
    if points is None:
        return
    ratios = np.unique(points.ratio)
    for alike in np.split(ratios, np.flatnonzero(np.diff(ratios) > SAME_RATIO) + 1):
        label = alike[0] if alike.size == 1 else round(float(np.median(alike)), 2) + 0.0
        yield float(label), points.only(np.isin(points.ratio, alike))


def scatter_factor(log_errors: Floats) -> float:
    """The root mean square, as a factor."""
    return math.exp(math.sqrt(np.mean(log_errors**2)))


def _selection_warnings(rates: Rates, used: Rates) -> Iterator[Notice]:
    if not rates.has_ratio:
        template = "The stress ratio of these rates is not known: give `--stress-ratio`, or a column 'R'."
        yield minor("missing-constant", template)
    if used.rate.size < rates.rate.size / 3:
        advice = "check their unit, or give `--min-rate` and `--max-rate`."
        yield serious("weak-data", "Most rates lie outside the range that was fitted: " + advice)
    if lost := [f"{ratio:g}" for ratio, points in by_ratio(rates) if not np.isin(points.ratio, used.ratio).any()]:
        yield minor("skipped-row", "No rate at R = {ratios:or} lies in the range that was fitted.", ratios=lost)
    if (used.ratio < 0).any():
        text = "At R < 0, ΔK is taken as the whole range. If the table gives only its tensile part, put R = 0 there."
        yield minor("interpreted", text)


def _fit_warnings(found: RateCalibration) -> Iterator[Notice]:
    if found.scatter > _POOR:
        template = "The fit is poor: the rates scatter about the law by a factor of {scatter:.2f}. "
        yield serious("poor-fit", template + _NARROW, scatter=found.scatter)
    if bends := listing(list(_bends(found)), most=3):
        yield serious("poor-fit", "The points leave the line: the measured rate is {bends}. " + _NARROW, bends=bends)
    if found.law.gamma_error is not None and found.law.gamma_error > 0.1:
        yield serious("weak-data", "These points settle Walker's γ poorly; test at stress ratios further apart.")
    yield from exponent_warnings(found.law.paris_m, found.delta_k_range, f". {_NARROW}")


def _bends(found: RateCalibration) -> Iterator[str]:
    """Where the law misses a tenth of one ratio's points, at either end of their ΔK."""
    for ratio, points in by_ratio(found.used):
        errors = found.law.log_errors(points)[np.argsort(points.delta_k)]
        count = math.ceil(errors.size / 10)
        for end, part in (("lowest", errors[:count]), ("highest", errors[-count:])):
            if abs(part.mean()) > math.log(_POOR):
                at_ratio = f" of R = {ratio:g}" if points.has_ratio else ""
                yield f"{rounded(math.exp(-part.mean()), 2)} times the law's at the {end} ΔK{at_ratio}"
