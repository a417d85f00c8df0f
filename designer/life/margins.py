"""How far a part's load or flaw may grow before its life falls to a given one."""

import math
from collections.abc import Callable
from functools import cache

from designer.core.clock import UNLIMITED, Clock
from designer.life.coated_part import CoatedPart
from designer.mechanics.crack_history import least_excess

_LOAD_RANGE = 1000.0
_FLAW_RANGE = 100.0
_PRECISION, _PRECISION_OF_HALVING = 1e-4, 6e-3
_GREATEST_EXCESS = 1e8  # Pa·m^0.5; keeps the search finite where the crack could stop nowhere


def arrest_margin(model: CoatedPart) -> float | None:
    """The multiple of the load at which a crack that stops would run on to the end."""

    def reserve(multiple: float) -> float:
        return -min(least_excess(model.under(model.loads_times(multiple))), _GREATEST_EXCESS)

    margin = _crossing(reserve, 1 / _LOAD_RANGE, _LOAD_RANGE) if model.has_one_long_crack else _margin_by_halving(model)
    return margin and max(margin, 1.0)  # the crack does stop, if only just


def _margin_by_halving(model: CoatedPart) -> float | None:
    """A crack's path changes with the load, so nothing says how near it is to stopping.

    A crack that stops under one load is not tried again under a lower one.
    """
    low, high = 1.0, 2.0
    while not (suspects := list(model.running(model.origins, high))):
        if high == _LOAD_RANGE:
            return None
        low, high = high, min(2 * high, _LOAD_RANGE)
    while high > low * (1 + _PRECISION_OF_HALVING):
        middle = math.sqrt(low * high)
        if running := list(model.running(suspects, middle)):
            high, suspects = middle, running
        else:
            low = middle
    return low


def allowable_load(model: CoatedPart, life: float, clock: Clock = UNLIMITED) -> float | None:
    """The multiple of the load at which the mean life is `life`; `None` if there is none within a factor of 1,000."""
    return _crossing(lambda multiple: _surplus(model.life(multiple), life, clock), 1 / _LOAD_RANGE, _LOAD_RANGE)


def allowable_flaw(model: CoatedPart, life: float, clock: Clock = UNLIMITED) -> float | None:
    """The depth of flaw from which the mean life is `life`; `None` if a hundredth of the given is too deep."""
    problem, flaw = model.problem, model.problem.crack.initial_depth
    smallest = max(flaw / _FLAW_RANGE, problem.least_flaw)
    if model.life() < life:  # the mesh must resolve the smaller flaw
        model = CoatedPart(problem, model.stack, shallowest=smallest)
    most = max(problem.final_depth / flaw * (1 - _PRECISION), 1.0)
    multiple = _crossing(
        lambda multiple: _surplus(model.life(flaw=multiple * flaw), life, clock), smallest / flaw, most
    )
    return multiple and multiple * flaw


def _surplus(life: float, wanted: float, clock: Clock) -> float:
    """The logarithm of their ratio, kept finite."""
    clock.check()
    return math.log(min(max(life / wanted, 1e-3), 1e3))


def _crossing(surplus: Callable[[float], float], least: float, most: float) -> float | None:
    """The multiple at which a falling `surplus` passes 0: doubling or halving from 1, then Brent's method."""
    from scipy.optimize import brentq  # slow to import

    surplus = cache(surplus)
    rising, near = surplus(1.0) >= 0, 1.0
    while near != (most if rising else least):
        far = min(2 * near, most) if rising else max(near / 2, least)
        if (surplus(far) >= 0) != rising:
            return float(brentq(surplus, near, far, rtol=_PRECISION))
        near = far
    return None
