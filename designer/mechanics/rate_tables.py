"""Tables of rates, made quick to read: many at once, and one between its stress ratios."""

from functools import lru_cache

import numpy as np

from designer.core.arrays import Floats, Ints
from materials.curves import RateTable

_LEAST, _MOST = np.log(1e3), np.log(2e9)  # ΔK
_PER_E_FOLD = 256
_GRID = np.arange(_LEAST, _MOST, 1 / _PER_E_FOLD)


class StackedTables:
    """The lines of several tables in one list, with an index by ΔK that spares a search."""

    def __init__(self, tables: tuple[RateTable, ...]) -> None:
        intercepts, slopes, ends, first_lines, count = [], [], [], [], 0
        for delta_k, rates, slope in (table.pieces for table in tables):
            knots = np.log(delta_k)
            intercepts.append(np.log(rates[:-1]) - slope * knots[:-1])
            slopes.append(slope)
            ends.append(np.append(knots[1:-1], np.inf))
            first_lines.append(count + np.searchsorted(knots[1:-1], _GRID, side="right"))
            count += len(slope)
        self._intercept, self._slope, self._end, self._line = map(
            np.concatenate, (intercepts, slopes, ends, first_lines)
        )

    def rate(self, number: Ints, delta_k: Floats) -> Floats:
        """By the table of each `number`. Where that is −1, the answer means nothing."""
        level = np.log(np.fmax(delta_k, 1e-30))
        cell = np.clip((level - _LEAST) * _PER_E_FOLD, 0, len(_GRID) - 1).astype(np.intp)
        line = self._line.take(cell + number * len(_GRID))
        line += level > self._end.take(line)
        return np.asarray(np.exp(self._intercept.take(line) + self._slope.take(line) * level))


stacked = lru_cache(maxsize=32)(StackedTables)


@lru_cache(maxsize=256)
def _shifts(table: RateTable) -> Floats:
    """By curve and `_GRID`: ln of the factor on ΔK that gives the same rate on the table's leading curve."""
    with np.errstate(over="ignore", under="ignore"):
        rates = (np.clip(curve.rate(np.exp(_GRID)), 1e-300, 1e300) for curve in table.curves)
        return np.array([np.log(table.delta_k_at(own)) - _GRID for own in rates])


def ratio_range(table: RateTable) -> tuple[float, float]:
    ratios = [curve.stress_ratio or 0.0 for curve in table.curves]
    return ratios[0], ratios[-1]


def on_leading_curve(table: RateTable, delta_k: Floats, ratio: Floats) -> Floats:
    """The ΔK that is as fast on the leading curve. Between two ratios its logarithm is linear in ln(1 − R).

    Walker's law has that form too, so curves that follow it are met exactly.
    """
    shifts, levers = _shifts(table), [-np.log(1 - (curve.stress_ratio or 0)) for curve in table.curves]
    place = np.interp(-np.log(1 - ratio), levers, np.arange(len(levers)))
    curve = np.minimum(place.astype(np.intp), len(levers) - 2)
    along = np.clip((np.log(np.fmax(delta_k, 1.0)) - _LEAST) * _PER_E_FOLD, 0, len(_GRID) - 1.001)
    cell = along.astype(np.intp)
    index, onward = curve * len(_GRID) + cell, along - cell
    lower, upper = (shifts.take(i) * (1 - onward) + shifts.take(i + 1) * onward for i in (index, index + len(_GRID)))
    return np.asarray(delta_k * np.exp(lower + (place - curve) * (upper - lower)))
