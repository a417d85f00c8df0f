"""What a crack's front feels in a layered wall, its mean rate of growth, and the path that a crack has taken."""

from collections.abc import Callable
from typing import Any, NamedTuple, Self

import numpy as np

from designer.core.arrays import Floats, Ints, Mask, Numbers, weighted_sum
from designer.mechanics.columns import Columns
from designer.mechanics.crack_history import Advance
from designer.mechanics.growth import WalkerLaw, equivalent_range, rate_above, threshold_at
from designer.mechanics.intensity import Increments, Intensity, stress_intensity
from designer.mechanics.layer_life import adds_no_life
from designer.mechanics.stress import Stress
from designer.mechanics.summed_rates import SummedRates

_RATES_AT_ONCE = 30_000  # that stay in the processor's cache


class Wall(NamedTuple):
    """One stack under some loads, for cracks of one direction. `cases` holds the stress by slice and load case."""

    material: Columns
    top: Floats
    bottom: Floats
    stress: Stress
    edges: Floats
    cases: Floats
    sums: Intensity
    shares: Floats  # of each load in the cycles

    @property
    def takes_no_time(self) -> Mask:
        """By layer."""
        return adds_no_life(self.material, self.stress.peak)

    def layer_at(self, depth: Floats) -> Ints:
        return np.searchsorted(self.bottom[:-1], depth, side="right")

    def mean_cases(self, upper: Floats, lower: Floats) -> Floats:
        """The mean stress of each load case, between depths."""
        so_far = np.zeros((len(self.edges), self.cases.shape[1]))
        np.cumsum(self.cases * np.diff(self.edges)[:, None], axis=0, out=so_far[1:])
        totals = [np.interp(lower, self.edges, case) - np.interp(upper, self.edges, case) for case in so_far.T]
        return np.array(totals) / np.maximum(lower - upper, 1e-12)


class Front(NamedTuple):
    """Arcs of a front, a row for each size of the crack: their layers, their `weight` and the stress they feel.

    `equivalent` is each load's stress range at the ratio of the growth curve. `summed` is there if it spares work.
    """

    layer: Ints
    weight: Floats
    stress: Intensity
    equivalent: Floats
    summed: SummedRates | None = None

    @classmethod
    def of(
        cls, wall: Wall, centre: float, size: Floats, cuts: Floats, weight_up_to: Callable[[Floats], Floats]
    ) -> Self:
        """It is cut at the depths `centre + size · cuts`, and at each interface.

        An arc feels half its own stress, and half the mean over the crack's face.
        """
        interfaces = np.clip((wall.bottom[:-1] - centre) / size[:, None], cuts[0], cuts[-1])
        ends = np.sort(np.hstack([np.broadcast_to(cuts, (len(size), len(cuts))), interfaces]))
        weight, area = (np.diff(function(ends)) for function in (weight_up_to, area_up_to))
        weight, area = weight / weight.sum(axis=1, keepdims=True), area / area.sum(axis=1, keepdims=True)
        depth = centre + size[:, None] * ends
        own = wall.mean_cases(depth[:, :-1], depth[:, 1:])
        felt = wall.sums.of((own + (own * area).sum(axis=-1, keepdims=True)) / 2).upright()
        layer = wall.layer_at((depth[:, :-1] + depth[:, 1:]) / 2)
        equivalent = equivalent_range(wall.material.take_only(layer, *WalkerLaw.NEEDS), felt)
        return cls(layer, weight, felt, equivalent)

    def for_many_factors(self, wall: Wall) -> Self:
        """The same, made quick to ask at many values of Y, where that can be done."""
        curves = wall.material.curve
        if curves.tables:
            return self
        return self._replace(summed=SummedRates(curves[self.layer], wall.shares, self.equivalent))

    def rates(self, wall: Wall, size: Floats, factor: Floats, jump: float) -> tuple[Floats, Floats]:
        """For each size and each Y in its row of `factor`: the mean rate, and the most that ΔK exceeds the threshold.

        An arc that takes no time counts as `jump` times the fastest other; with no other, the rate is infinite.
        Arrays run over load, size, arc and Y.
        """
        material = wall.material.take_only(self.layer[..., None], *WalkerLaw.NEEDS, "toughness")
        size, factor, weight = size[:, None, None], factor[:, None, :], self.weight[..., None]
        unit_k = stress_intensity(factor, 1.0, size)
        threshold, equivalent = threshold_at(material, factor, size), self.equivalent[..., None]
        if material.curve.has_several_ratios:  # the effect of the stress ratio then depends on ΔK
            unit_k = np.maximum(unit_k, 1e-30)
            equivalent = equivalent_range(material, Intensity(*(x[..., None] * unit_k for x in self.stress))) / unit_k
        if self.summed:
            each_factor = zip(np.moveaxis(unit_k, -1, 0), np.moveaxis(threshold, -1, 0), strict=True)
            rate = np.stack([self.summed.mean(*one) for one in each_factor], axis=-1)
        else:
            rate = mean_rate(material, wall.shares, equivalent, unit_k, threshold)
        holds = ~wall.takes_no_time[self.layer, None] & (
            self.stress.peak.max(axis=0)[..., None] * unit_k < material.toughness
        )
        holds &= weight > 1e-9
        fastest = np.where(holds, rate, 0).max(axis=1, keepdims=True)
        mean = (weight * np.where(holds, rate, jump * fastest)).sum(axis=1)
        excess = np.where(holds, equivalent.max(axis=0) * unit_k - threshold, -1.0).max(axis=1)
        return np.where(holds.any(axis=1), mean, np.inf), excess


def mean_rate(material: Columns, shares: Floats, equivalent: Floats, scale: Numbers, threshold: Floats) -> Floats:
    """Over the loads, whose equivalent ΔK is `equivalent · scale`. They are taken a few at a time, to spare memory."""
    rate: Any = 0.0
    size = max(1, _RATES_AT_ONCE // max(np.broadcast(equivalent[0], scale).size, 1))
    for first in range(0, len(shares), size):
        some = slice(first, first + size)
        rate = rate + weighted_sum(shares[some], rate_above(material, equivalent[some] * scale, threshold))
    return rate


def area_up_to(sine: Floats) -> Floats:
    """∫ cos²φ dφ, doubled: the area of a unit circle between its middle and that height."""
    return sine * np.sqrt(1 - sine**2) + np.arcsin(sine)


class CrackPath(NamedTuple):
    """A crack's advance, with its K and its outline in each increment. Its depth is that of its lowest point."""

    advance: Advance
    k: Intensity  # at the middle of each increment
    top: Floats  # at the end of each increment
    half_length: Floats

    def at(self, layer: Ints, depth: Floats) -> Intensity:
        """K along this path, from the nearest increment in that layer. It is NaN in a layer that the crack misses."""
        steps = self.advance.steps
        first, end = (np.searchsorted(steps.layer, layer, side) for side in ("left", "right"))
        step = np.clip(np.searchsorted(steps.start, depth, side="right") - 1, first, end - 1)
        scale = np.sqrt(np.clip(depth, steps.start[step], steps.end[step]) / steps.middle[step])
        return Intensity(*(np.where(first < end, values[:, step] * scale, np.nan) for values in self.k))

    def increments(self, start: Floats, bottom: Floats, toughness: Floats) -> Increments:
        return self.advance.steps

    def then(self, later: Self) -> Self:
        """A long crack has empty increments in the layers above its start, which are left out."""
        first = self.advance
        later = later._without_first(int(later.advance.steps.layer.searchsorted(first.steps.layer[-1])))
        second = later.advance
        advance = Advance(
            Increments._make(map(np.append, first.steps, second.steps)),
            np.append(first.cycles, second.cycles),
            np.append(first.squares, second.squares),
            None if second.stop is None else len(first.cycles) + second.stop,
        )
        k = Intensity(*(np.hstack(both) for both in zip(self.k, later.k, strict=True)))
        return type(self)(advance, k, np.append(self.top, later.top), np.append(self.half_length, later.half_length))

    def _without_first(self, count: int) -> Self:
        steps, cycles, squares, stop = self.advance
        steps = Increments._make(values[count:] for values in steps)
        advance = Advance(steps, cycles[count:], squares[count:], None if stop is None else stop - count)
        k = Intensity(*(values[:, count:] for values in self.k))
        return type(self)(advance, k, self.top[count:], self.half_length[count:])
