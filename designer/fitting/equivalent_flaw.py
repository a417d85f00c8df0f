"""The equivalent initial flaw: the depth from which the part model gives the lives of S-N coupons.

Each coupon gives one depth, and a run-out gives an upper limit. The depths are taken to be lognormal.
"""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from scipy import optimize, special

from designer.core.clock import Progress
from designer.core.loading import Load
from designer.core.problem import NEEDS_PART, Problem
from designer.core.stack import Stack
from designer.evaluation.notices.gathering import design_notices
from designer.evaluation.notices.results import input_notices
from designer.fitting.censored_normal import Normal, allowed_cost, fit_normal, mean_bounds
from designer.fitting.coupons import Coupon, read_coupons
from designer.life import design_under, life_model
from designer.life.coated_part import CoatedPart
from designer.loads.scales import Scale
from designer.spec.reader import parse_stack
from materials.errors import InputError, located
from materials.notice import Notice, minor, notice_keys, serious
from materials.wording import first_few, rounded

LEAST_FAILURES = 3
FEW = 0.05
"""The share of coupons whose flaw exceeds the upper depth."""
SHORT_CRACK = 30e-6
"""Below about a few grains, a crack grows faster than a long one's curve says."""

_SMALLEST = 1e-7  # m
_MET = 1.2  # a factor in life
_TREND = 1.5  # a factor in depth, from the least stress to the greatest
_OF_THE_MODEL = ("extrapolated", "no-shape", "no-residual-stress", "no-credit", "substrate-no-credit")


class CouponFlaw(NamedTuple):
    """The `depth` (m) is `exact`, or else an upper limit. It `explains` the coupon if it gives its life."""

    coupon: Coupon
    depth: float
    exact: bool
    explains: bool


@dataclass(frozen=True)
class FlawFit:
    """Depths in m. `initial_depth` is the median, `bounds` are on it, and few coupons exceed the `upper_depth`.

    `scatter` is the standard deviation of the depths' natural logarithm. `problem` has the median as its flaw.
    """

    problem: Problem
    stack: Stack
    flaws: tuple[CouponFlaw, ...]
    initial_depth: float
    bounds: tuple[float, float]
    confidence: float
    scatter: float
    upper_depth: float
    warnings: tuple[Notice, ...]

    @property
    def failures(self) -> int:
        return sum(flaw.coupon.failed for flaw in self.flaws)

    @property
    def spec_line(self) -> str:
        return f'initial_depth = "{self.initial_depth * 1e3:.3g} mm"'

    @property
    def heading(self) -> str:
        what = (
            f"{self.stack} on {self.problem.substrate.name}"
            if self.stack.layers
            else f"bare {self.problem.substrate.name}"
        )
        return f"{len(self.flaws)} coupons of {what}: {self.failures} failed, {len(self.flaws) - self.failures} ran out"

    @property
    def figures(self) -> list[tuple[str, str]]:
        low, high = (rounded(depth * 1e3) for depth in self.bounds)
        return [
            ("Median depth", f"{rounded(self.initial_depth * 1e3)} mm"),
            (f"{100 * self.confidence:g} % bounds on it", f"{low} to {high} mm"),
            ("Scatter, one standard deviation", f"a factor of {rounded(math.exp(self.scatter))}"),
            (f"{100 * FEW:g} % of coupons exceed", f"{rounded(self.upper_depth * 1e3)} mm"),
        ]

    @property
    def advice(self) -> str:
        text = "It holds with this material's growth curve and this shape of flaw. Put it under [crack]"
        return text + (":" if self.stack.layers else ", or as bare_initial_depth beside the flaw of coated coupons:")

    def as_json(self) -> dict[str, Any]:
        coupons = [
            {"row": x.coupon.row, "stress_range_mpa": x.coupon.load.stress_range / 1e6}
            | {"stress_ratio": x.coupon.load.stress_ratio, "cycles": x.coupon.cycles, "failed": x.coupon.failed}
            | {"depth_mm": x.depth * 1e3, "is_upper_limit": not x.exact, "explained": x.explains}
            for x in self.flaws
        ]
        return {
            "format": 1,
            "initial_depth_mm": self.initial_depth * 1e3,
            "initial_depth_bounds_mm": [depth * 1e3 for depth in self.bounds],
            "confidence": self.confidence,
            "scatter": math.exp(self.scatter),
            "upper_depth_mm": self.upper_depth * 1e3,
            "spec_line": self.spec_line,
            "failures": self.failures,
            "run_outs": len(self.flaws) - self.failures,
            "coupons": coupons,
            **({"set": dict(self.problem.settings)} if self.problem.settings else {}),
            **notice_keys(self.warnings),
        }


def fit_flaw_to(
    problem: Problem,
    path: str | Path,
    stack: Stack | str = "bare",
    where: Sequence[str] = (),
    roles: Sequence[str] = (),
    run_out: Sequence[str] = (),
    confidence: float = 0.95,
    progress: Progress | None = None,
) -> FlawFit:
    if not 0.5 <= confidence < 1:
        raise InputError("must be at least 0.5 and below 1", place="--confidence")
    if not life_model(problem).counts_substrate:
        raise InputError(f"a coupon {NEEDS_PART}", file=next(iter(problem.inputs), None))
    if problem.other_loads:
        raise InputError("a coupon has one kind of load; keep one [load]", file=next(iter(problem.inputs), None))
    with located(place="--stack"):
        stack = parse_stack(stack, problem.catalogue) if isinstance(stack, str) else stack
        problem.check_room(stack.thickness)
    scale = Scale(modulus=problem.substrate.modulus)
    coupons, notes = read_coupons(Path(path), problem.load, scale, where, roles, run_out)
    with located(file=path):
        found = fit_coupons(
            replace(problem, inputs=(*problem.inputs, Path(path))), stack, coupons, confidence, progress
        )
    return replace(found, warnings=(*found.warnings, *input_notices(problem), *notes))


def fit_coupons(
    problem: Problem,
    stack: Stack,
    coupons: Sequence[Coupon],
    confidence: float = 0.95,
    progress: Progress | None = None,
) -> FlawFit:
    if (failures := sum(coupon.failed for coupon in coupons)) < LEAST_FAILURES:
        raise InputError(
            f"has too few failures: {failures}, where {LEAST_FAILURES} are needed to give a flaw's scatter"
        )
    finder, flaws = FlawFinder(problem, stack), []
    for number, coupon in enumerate(coupons, 1):
        if progress:
            progress(f"Finding the flaw of coupon {number} of {len(coupons)}")
        flaws.append(finder.flaw_of(coupon))
    logs, exact = np.log([flaw.depth for flaw in flaws]), np.array([flaw.exact for flaw in flaws])
    if (count := int(exact.sum())) < LEAST_FAILURES:
        raise InputError(f"no flaw can give these lives: {finder.why_none(flaws)}")
    best = fit_normal(logs, exact, np.ones((len(logs), 1)))
    median, spread = math.exp(best.terms[0]), best.spread * math.sqrt(count / (count - 1))
    low, high = map(math.exp, mean_bounds(logs, exact, best, confidence))
    upper = median * math.exp(special.stdtrit(count - 1, 1 - FEW) * spread * math.sqrt(1 + 1 / count))
    fitted = finder.problem_with(median)
    warnings = [*_doubts(finder, flaws, median), *_trend(flaws, best), *_of_the_model(fitted, stack, coupons)]
    if problem.crack.buried:
        warnings.append(
            minor("assumption", "Every coupon is taken to fail from the surface, and not from a buried flaw.")
        )
    return FlawFit(fitted, stack, tuple(flaws), median, (low, high), confidence, spread, upper, tuple(warnings))


class FlawFinder:
    """For coupons of one kind, under any loads."""

    def __init__(self, problem: Problem, stack: Stack) -> None:
        self.least = max(_SMALLEST, problem.least_flaw)
        self.most = 0.98 * problem.final_depth
        self._problem = replace(problem, crack=replace(problem.crack, buried_diameter="none", bare_initial_depth=None))
        self.coated = CoatedPart(self._problem, stack, shallowest=self.least)
        self.life_under: Callable[[Load], Callable[[float], float]] = cache(lambda x: self.coated.surface_life([x]))

    def problem_with(self, depth: float) -> Problem:
        return replace(self._problem, crack=self._problem.crack.at_depth(min(max(depth, self.least), self.most)))

    def flaw_of(self, coupon: Coupon) -> CouponFlaw:
        """Where a threshold makes the life leap past that of the coupon, the depth is that of the leap."""
        life = self.life_under(coupon.load)

        def surplus(log_depth: float) -> float:
            return math.log(min(max(life(math.exp(log_depth)) / coupon.cycles, 1e-4), 1e4))

        low, high = math.log(self.least), math.log(self.most)
        if surplus(low) < 0:
            return CouponFlaw(coupon, self.least, exact=False, explains=False)
        if surplus(high) > 0:
            return CouponFlaw(coupon, self.most, exact=False, explains=not coupon.failed)
        found = optimize.brentq(surplus, low, high, xtol=1e-4)
        is_met = abs(surplus(found)) < math.log(_MET)
        return CouponFlaw(coupon, math.exp(found), exact=coupon.failed, explains=is_met or not coupon.failed)

    def why_none(self, flaws: Sequence[CouponFlaw]) -> str:
        flaw = next(flaw for flaw in flaws if not flaw.explains)
        life = self.life_under(flaw.coupon.load)(flaw.depth * 1.001)
        gives = f"the model gives at most {rounded(life)}" if life < flaw.coupon.cycles else "the model's crack stops"
        if flaw.depth == self.most and life < math.inf:
            gives = f"the deepest flaw gives {rounded(life)}"
        advice = "Check the stresses, the residual stress and the growth curve."
        return f"row {flaw.coupon.row} lasted {rounded(flaw.coupon.cycles)} cycles, and {gives}. {advice}"


def _doubts(finder: FlawFinder, flaws: Sequence[CouponFlaw], median: float) -> Iterator[Notice]:
    if rows := sorted({flaw.coupon.row for flaw in flaws if not flaw.explains}):
        text = "No flaw can give the life in row {rows}, so the fit should not be trusted: {why}"
        yield serious("no-flaw-fits", text, rows=first_few(rows), why=finder.why_none(flaws))
    if median < SHORT_CRACK:
        text = "A flaw of {depth:mm} is too small for a long-crack curve. It mostly stands for the time to start a "
        yield serious("short-crack", text + "crack, and holds only near these stresses.", depth=median)
    yielding = {load for load in {flaw.coupon.load for flaw in flaws} if _yields(finder.coated, load)}
    if rows := sorted({flaw.coupon.row for flaw in flaws if flaw.coupon.load in yielding}):
        text = "The coupons in row {rows} yield, and the model holds only while they stay elastic. Leave them out."
        yield serious("yield", text, rows=first_few(rows))


def _yields(coated: CoatedPart, load: Load) -> bool:
    wall = coated.wall([load], hoop=load.kind == "pressure")
    extreme = np.maximum(wall.stress.applied, wall.stress.range - wall.stress.applied)
    return bool((extreme > np.fmin(wall.material.yield_strength, wall.material.strength)).any())


def _trend(flaws: Sequence[CouponFlaw], level: Normal) -> Iterator[Notice]:
    logs, exact = np.log([flaw.depth for flaw in flaws]), np.array([flaw.exact for flaw in flaws])
    stress = np.log([flaw.coupon.load.stress_range for flaw in flaws])
    if np.ptp(stress) < 0.02:
        yield minor("weak-data", "The coupons have one stress level, so nothing shows that the flaw holds at another.")
        return
    sloped = fit_normal(logs, exact, np.column_stack([np.ones_like(stress), stress - stress.mean()]))
    factor = math.exp(min(abs(sloped.terms[1]) * np.ptp(stress), 100))
    if factor > _TREND and level.cost - sloped.cost > allowed_cost(exact, 2, 0.98):
        text = "The flaw trends with stress: it is {factor:rough} times as deep at the {end} stress as at the other "
        text += "end. So one flaw does not explain these lives; trust it only near the middle stress."
        yield serious("flaw-trend", text, factor=factor, end="highest" if sloped.terms[1] > 0 else "lowest")


def _of_the_model(problem: Problem, stack: Stack, coupons: Sequence[Coupon]) -> list[Notice]:
    """What the middle coupon's life rests on."""
    loads = sorted((coupon.load for coupon in coupons if coupon.failed), key=lambda load: load.stress_range)
    notices = design_notices(design_under(problem, stack, [loads[len(loads) // 2]]))
    return [notice for notice in notices if notice.code in _OF_THE_MODEL]
