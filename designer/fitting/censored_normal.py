"""A normal distribution, with a mean that may follow a line, through values of which some are only upper limits."""

import math
from typing import NamedTuple

import numpy as np
from scipy import optimize, special

from designer.core.arrays import Floats, Mask

_LEAST_SPREAD = 1e-3


class Normal(NamedTuple):
    """`terms` are the mean, and then any slope. `cost` is minus the log-likelihood."""

    terms: Floats
    spread: float
    cost: float


def fit_normal(values: Floats, exact: Mask, design: Floats) -> Normal:
    """By maximum likelihood. The mean of each value is its row of `design` times the terms."""

    def cost(unknowns: Floats) -> tuple[float, Floats]:
        spread = math.exp(unknowns[-1])
        z = (values - design @ unknowns[:-1]) / spread
        below = special.log_ndtr(z)
        pull = np.where(exact, z, -np.exp(-(z**2) / 2 - below) / math.sqrt(2 * math.pi))  # ∂cost/∂z
        total = np.where(exact, z**2 / 2 + unknowns[-1], -below).sum()
        return float(total), np.append(-design.T @ pull / spread, exact.sum() - pull @ z)

    terms = np.linalg.lstsq(design, values, rcond=None)[0]
    start = np.append(terms, math.log(max(math.sqrt(np.mean((values - design @ terms) ** 2)), 2 * _LEAST_SPREAD)))
    bounds = [*[(None, None)] * len(terms), (math.log(_LEAST_SPREAD), 5)]
    found = optimize.minimize(cost, start, jac=True, method="L-BFGS-B", bounds=bounds, options={"ftol": 1e-13})
    return Normal(found.x[:-1], math.exp(found.x[-1]), float(found.fun))


def allowed_cost(exact: Mask, terms: int, confidence: float) -> float:
    """By which a value of one term may fit worse than the best. Without upper limits this gives Student's bounds."""
    count = int(exact.sum())
    student = float(special.stdtrit(count - terms, (1 + confidence) / 2))
    return count / 2 * math.log1p(student**2 / (count - terms))


def mean_bounds(values: Floats, exact: Mask, best: Normal, confidence: float) -> tuple[float, float]:
    """From the profile likelihood."""
    mean, limit = float(best.terms[0]), best.cost + allowed_cost(exact, 1, confidence)

    def excess(shift: float) -> float:
        return fit_normal(values - mean - shift, exact, np.empty((len(values), 0))).cost - limit

    ends = []
    for far in (-best.spread, best.spread):
        while excess(far) < 0 and abs(far) < 50:
            far *= 2
        ends.append(mean + (optimize.brentq(excess, 0, far, xtol=1e-6) if excess(far) > 0 else far))
    return ends[0], ends[1]
