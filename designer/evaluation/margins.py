"""How far a part's load or flaw may grow before its life falls to a given one."""

import math
from collections.abc import Callable
from dataclasses import replace
from functools import cache

from designer.core.problem import MOST_WALL_OVER_FLAW
from designer.evaluation.part_model import PartModel
from designer.mechanics.crack_history import least_excess

_LOAD_RANGE = 1000.0
_FLAW_RANGE = 100.0
_PRECISION = 1e-4
_GREATEST_EXCESS = 1e8  # Pa·m^0.5; keeps the search finite where the crack could stop nowhere


def arrest_margin(model: PartModel) -> float | None:
    """The multiple of the load at which a crack that stops would run on to the end."""

    def reserve(multiple: float) -> float:
        return -min(least_excess(model.under_multiple(multiple)), _GREATEST_EXCESS)

    margin = _crossing(reserve, 1 / _LOAD_RANGE, _LOAD_RANGE)
    return margin and max(margin, 1.0)  # the crack does stop, if only just


def allowable_load(model: PartModel, life: float) -> float | None:
    """The multiple of the load at which the mean life is `life`; `None` if there is none within a factor of 1,000."""
    return _crossing(lambda multiple: _surplus(model.life(multiple), life), 1 / _LOAD_RANGE, _LOAD_RANGE)


def allowable_flaw(model: PartModel, life: float) -> float | None:
    """The depth of flaw from which the mean life is `life`; `None` if a hundredth of the given is too deep."""
    problem, flaw = model.problem, model.problem.crack.initial_depth
    smallest = max(flaw / _FLAW_RANGE, model.body.thickness / MOST_WALL_OVER_FLAW)
    if model.life() < life:  # the mesh must resolve the smaller flaw
        model = PartModel(replace(problem, crack=replace(problem.crack, initial_depth=smallest)), model.stack)
    most = problem.final_depth / flaw
    multiple = _crossing(lambda multiple: _surplus(model.life(flaw=multiple * flaw), life), smallest / flaw, most)
    return multiple and multiple * flaw


def _surplus(life: float, wanted: float) -> float:
    """The logarithm of their ratio, kept finite."""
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
