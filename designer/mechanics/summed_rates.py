"""The mean rate under many loads, at many multiples of their ΔK.

On a Paris line, a multiple s of every ΔK multiplies every rate by s^m. So each load's rate is worked out once, and a
multiple only decides which loads lie above the threshold, or above the knee of a bent curve.
"""

import numpy as np

from designer.core.arrays import Floats
from designer.mechanics.columns import Curves
from materials.curves import paris_rate


class SummedRates:
    """For curves without a table. `levels` is by load, size and arc, and the `curves` are by size and arc."""

    def __init__(self, curves: Curves, shares: Floats, levels: Floats) -> None:
        self._levels, self._knee = levels, curves.knee
        weights = shares[:, None, None] * (levels > 0)
        positive = np.where(levels > 0, levels, 1e6)  # powers of 0 are slow
        self._lines = [(weights * paris_rate(c, m, positive), m) for c, m in curves.lines]

    def mean(self, scale: Floats, threshold: Floats) -> Floats:
        """By size and arc, where ΔK is `scale` times the levels."""
        with np.errstate(divide="ignore", invalid="ignore"):
            least, least_steep = threshold / scale, np.maximum(threshold, self._knee) / scale
        (rates, exponent), *lower = self._lines
        mean = self._sum_above(rates, least_steep) * scale**exponent
        for rates, exponent in lower:
            mean += (self._sum_above(rates, least) - self._sum_above(rates, least_steep)) * scale**exponent
        return mean

    def _sum_above(self, rates: Floats, least: Floats) -> Floats:
        return np.einsum("l...,l...->...", rates, self._levels > least)
