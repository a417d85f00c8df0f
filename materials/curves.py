"""A material's growth curve: da/dN (m/cycle) against ΔK (Pa·m^0.5), at one stress ratio."""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from dataclasses import KW_ONLY, dataclass, replace
from functools import cached_property
from typing import Any, ClassVar, Self

import numpy as np
from numpy.typing import ArrayLike, NDArray

from materials.errors import InputError

_POINTS_PER_DECADE = 200


def paris_rate(coefficient: Any, exponent: Any, delta_k: Any) -> NDArray[np.float64]:
    """da/dN = C ΔK^m, with C at MPa·m^0.5. All three may be arrays."""
    return np.asarray(coefficient * np.power(delta_k / 1e6, exponent))


def power_integral(exponent: Any, log_ratio: Any) -> NDArray[np.float64]:
    """∫ x^(−exponent) dx from 1 to exp(log_ratio): smooth through the logarithmic case, exponent = 1."""
    power = np.subtract(1, exponent)
    power = np.where(power == 0, 1e-100, power)  # expm1(p·L) / p is L to the last digit
    return np.expm1(power * log_ratio) / power


@dataclass(frozen=True, kw_only=True)
class GrowthCurve(ABC):
    """`stress_ratio` is that of the tests, or `None` if it is not known."""

    stress_ratio: float | None = None
    name: ClassVar[str]

    @abstractmethod
    def rate(self, delta_k: ArrayLike) -> NDArray[np.float64]: ...

    @abstractmethod
    def slope(self, delta_k: ArrayLike) -> NDArray[np.float64]:
        """Of log rate against log ΔK."""

    @property
    @abstractmethod
    def measured_range(self) -> tuple[float, float]:
        """Of ΔK. An end that is not stated is 0 or infinite."""

    @abstractmethod
    def scaled(self, factor: float) -> Self:
        """A copy that is `factor` times as fast."""

    @abstractmethod
    def flattened_below(self, slope: float) -> "GrowthCurve":
        """A curve that is no steeper than `slope` below the measured range."""


@dataclass(frozen=True)
class ParisCurve(GrowthCurve):
    coefficient: float
    exponent: float
    low: float | None = None
    high: float | None = None
    name = "Paris constants"

    def rate(self, delta_k: ArrayLike) -> NDArray[np.float64]:
        return paris_rate(self.coefficient, self.exponent, np.asarray(delta_k))

    def slope(self, delta_k: ArrayLike) -> NDArray[np.float64]:
        return np.full(np.shape(delta_k), float(self.exponent))

    @property
    def measured_range(self) -> tuple[float, float]:
        return self.low or 0.0, self.high or math.inf

    def scaled(self, factor: float) -> Self:
        return replace(self, coefficient=self.coefficient * factor)

    def flattened_below(self, slope: float) -> GrowthCurve:
        if not self.low or slope >= self.exponent:
            return self
        rate = float(self.rate(self.low))
        rates = rate / 2**slope, rate, rate * 2**self.exponent
        return BentCurve((self.low / 2, self.low, 2 * self.low), rates, stress_ratio=self.stress_ratio)


@dataclass(frozen=True)
class RateTable(GrowthCurve):
    """Points joined by straight lines in logarithms.

    Beyond its ends the first and the last line run on, unless `slope_below` and `slope_above` give others. `others`
    are the curves at further stress ratios.
    """

    delta_k: tuple[float, ...]
    rates: tuple[float, ...]
    _: KW_ONLY
    slope_below: float | None = None
    slope_above: float | None = None
    others: tuple["RateTable", ...] = ()
    name = "table of rates"

    def __post_init__(self) -> None:
        if len(self.delta_k) != len(self.rates) or len(self.rates) < 2:
            raise InputError("a table of rates needs two or more points, each with ΔK and da/dN")
        for values in (self.delta_k, self.rates):
            if not (values[0] > 0 and values[-1] < math.inf and (np.diff(values) > 0).all()):
                raise InputError("in a table of rates, ΔK and da/dN must be positive, finite and rising")
        if self.stress_ratio is not None and not -math.inf < self.stress_ratio < 1:
            raise InputError("the stress ratio of a table of rates must be below 1")
        if not all(slope is None or 0 < slope < math.inf for slope in (self.slope_below, self.slope_above)):
            raise InputError("the slopes beyond a table of rates must be positive")
        ratios = [curve.stress_ratio for curve in self.curves]
        if self.others and (None in ratios or len(set(ratios)) < len(ratios)):
            raise InputError("each curve in a table of rates needs a stress ratio of its own")

    @classmethod
    def of_measured(cls, curves: Sequence["RateTable"]) -> "RateTable":
        """One table of curves at several ratios, which runs on safely. The least ratio that is not negative leads."""
        safe = [curve._with_safe_ends() for curve in curves]
        first = min(safe, key=lambda curve: ((curve.stress_ratio or 0) < 0, abs(curve.stress_ratio or 0)))
        return replace(first, others=tuple(curve for curve in safe if curve is not first))

    def _with_safe_ends(self) -> Self:
        """No steeper below the data than in their straight part, so no threshold is made up; no flatter above."""
        first, last = self.slope([self.delta_k[0], self.delta_k[-1]]).tolist()
        below = min(max(first, self._least_slope), self.usual_slope)
        return replace(self, slope_below=below, slope_above=max(last, self._slope_quantile(0.5), self._least_slope))

    @property
    def usual_slope(self) -> float:
        """That of the straight part, which is the flattest."""
        return max(self._slope_quantile(0.25), self._least_slope)

    @property
    def _least_slope(self) -> float:
        """A stretch that is flatter than 2, and than the whole curve, is noise or a plateau, and does not run on."""
        return min(2.0, math.log(self.rates[-1] / self.rates[0]) / math.log(self.delta_k[-1] / self.delta_k[0]))

    def _slope_quantile(self, share: float) -> float:
        return float(np.quantile(self.slope(np.geomspace(*self.measured_range, 103)[1:-1]), share))

    @property
    def curves(self) -> list["RateTable"]:
        """This one and the `others`, by rising stress ratio."""
        return sorted((self, *self.others), key=lambda curve: curve.stress_ratio or 0)

    @classmethod
    def of_law(cls, law: Callable[[float], float], low: float, high: float, stress_ratio: float | None = None) -> Self:
        """Any law between two ΔK. As a table it is quick to search with, and a recipe holds it without its code."""
        count = 2 + int(_POINTS_PER_DECADE * math.log10(high / low))
        delta_k = np.geomspace(low, high, count).tolist()
        return cls(tuple(delta_k), tuple(float(law(k)) for k in delta_k), stress_ratio=stress_ratio)

    @cached_property
    def pieces(self) -> tuple[NDArray[np.float64], ...]:
        """ΔK and the rate at each point, and the slope from it to the next. A slope beyond an end adds a point."""
        delta_k, rates = np.array(self.delta_k), np.array(self.rates)
        if self.slope_below:
            delta_k, rates = np.append(delta_k[0] / 2, delta_k), np.append(rates[0] / 2**self.slope_below, rates)
        if self.slope_above:
            delta_k, rates = np.append(delta_k, 2 * delta_k[-1]), np.append(rates, rates[-1] * 2**self.slope_above)
        return delta_k, rates, np.diff(np.log(rates)) / np.diff(np.log(delta_k))

    def _line_at(self, delta_k: ArrayLike) -> NDArray[np.intp]:
        return np.searchsorted(self.pieces[0][1:-1], np.asarray(delta_k), side="right")

    def rate(self, delta_k: ArrayLike) -> NDArray[np.float64]:
        line, (starts, rates, slopes) = self._line_at(delta_k), self.pieces
        return rates[line] * np.divide(delta_k, starts[line]) ** slopes[line]

    def slope(self, delta_k: ArrayLike) -> NDArray[np.float64]:
        return self.pieces[2][self._line_at(delta_k)]

    def delta_k_at(self, rate: ArrayLike) -> NDArray[np.float64]:
        """The inverse of `rate`."""
        starts, rates, slopes = self.pieces
        line = np.searchsorted(rates[1:-1], np.asarray(rate), side="right")
        return starts[line] * np.divide(rate, rates[line]) ** (1 / slopes[line])

    def integral_to_top(self, delta_k: ArrayLike, power: int) -> NDArray[np.float64]:
        """∫ ΔK / rate^power dΔK from `delta_k` to the last point. Summed from there, it loses few digits."""
        points, rates, slopes = self.pieces

        def to_end_of(line: NDArray[np.intp], start: ArrayLike) -> NDArray[np.float64]:
            end, rate = points[line + 1], rates[line + 1]
            return -power_integral(power * slopes[line] - 1, np.log(np.divide(start, end))) * end**2 / rate**power

        whole_lines = to_end_of(np.arange(len(slopes)), points[:-1])
        from_point = np.append(whole_lines[::-1].cumsum()[::-1], 0.0)
        line = self._line_at(delta_k)
        return to_end_of(line, delta_k) + from_point[line + 1]

    @property
    def measured_range(self) -> tuple[float, float]:
        return self.delta_k[0], self.delta_k[-1]

    def scaled(self, factor: float) -> Self:
        others = tuple(curve.scaled(factor) for curve in self.others)
        return replace(self, rates=tuple(rate * factor for rate in self.rates), others=others)

    def flattened_below(self, slope: float) -> "RateTable":
        others = tuple(curve.flattened_below(slope) for curve in self.others)
        is_steeper = self.slope(self.delta_k[0] / 2) > slope
        return replace(self, slope_below=slope if is_steeper else self.slope_below, others=others)


class BentCurve(RateTable):
    """Three points, whose first line is the flatter. So it is the faster of two Paris lines, and as quick to read."""

    @property
    def lines(self) -> list[tuple[float, float]]:
        """The coefficient and the exponent of each."""
        knee, rate = self.delta_k[1], self.rates[1]
        return [(rate / float(paris_rate(1.0, slope, knee)), slope) for slope in self.pieces[2].tolist()]
