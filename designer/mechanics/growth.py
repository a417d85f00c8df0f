"""Growth laws: how the loads, the stress ratio and the threshold turn a material's growth curve into a rate."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Protocol, Self

import numpy as np

from designer.core.arrays import Floats, Numbers, weighted_sum
from designer.core.loading import Load
from designer.mechanics.columns import Columns
from designer.mechanics.intensity import Intensity, depth_at_intensity
from designer.mechanics.rate_tables import on_leading_curve, ratio_range
from materials.curves import RateTable


class GrowthLaw(Protocol):
    """Each method takes the material at the tip, K there, and the depth."""

    def rate(self, material: Columns, intensity: Intensity, depth: Floats) -> Floats:
        """The mean da/dN (m/cycle) over the loads."""

    def equivalent_range(self, material: Columns, intensity: Intensity) -> Floats:
        """A row for each load: the ΔK at which the growth curve is read."""

    def excess(self, material: Columns, intensity: Intensity, depth: Floats) -> Floats:
        """A row for each load, positive just where that load grows the crack."""


class CurveLaw:
    """The curve as it stands: one load, and no threshold."""

    def rate(self, material: Columns, intensity: Intensity, depth: Floats) -> Floats:
        return material.curve.rate(intensity.range[0])

    def equivalent_range(self, material: Columns, intensity: Intensity) -> Floats:
        return intensity.range

    def excess(self, material: Columns, intensity: Intensity, depth: Floats) -> Floats:
        return np.ones_like(intensity.range)


DEFAULT_GAMMA = 0.5
HIGHEST_RATIO = 0.7
"""Above this stress ratio a crack is open all through the cycle, and the ratio has no more effect."""


def ratio_factor(ratio: Numbers, gamma: Numbers) -> Floats:
    """ΔK times this is the ΔK at R = 0 that grows a crack as fast.

    It is (1 − R)^(γ − 1), and below R = 0 it is 1 / (1 − R): only the tensile part counts.
    """
    range_over_peak = 1 - np.minimum(ratio, HIGHEST_RATIO)
    return np.exp((gamma - 1) * np.log(np.minimum(range_over_peak, 1))) / np.maximum(range_over_peak, 1)


def _gamma(material: Columns) -> Floats:
    is_missing = np.isnan(material.walker_gamma)
    return np.where(is_missing, DEFAULT_GAMMA, material.walker_gamma) if is_missing.any() else material.walker_gamma


def at_ratio_zero(material: Columns) -> Columns:
    """The same laws, with Paris constants restated for R = 0, which spares work on each increment.

    Of a table at several ratios only the leading curve stays, with Walker's law. That is close enough to rank by.
    """
    curve, has_table = material.curve, material.curve.number >= 0
    factor = np.where(has_table, 1.0, ratio_factor(np.nan_to_num(material.curve_ratio), _gamma(material)))
    return material._replace(
        curve=curve.stretched(factor).at_one_ratio(),
        curve_ratio=np.where(has_table, material.curve_ratio, np.nan),
        walker_gamma=_gamma(material),
        threshold=material.threshold * factor,
        fatigue_limit=material.fatigue_limit * factor,
    )


def equivalent_range(material: Columns, intensity: Intensity) -> Floats:
    """The ΔK that grows a crack as fast at the stress ratio of the growth curve; 0 where the crack stays shut."""
    gamma, is_open = _gamma(material), intensity.peak > 0
    ratio = 1 - intensity.range / np.maximum(intensity.peak, 1e-9)
    delta_k = is_open * intensity.range
    at_zero = delta_k * ratio_factor(ratio, gamma)
    if np.isnan(material.curve_ratio).all():
        return at_zero
    equivalent = at_zero / ratio_factor(np.nan_to_num(material.curve_ratio), gamma)
    if material.curve.has_several_ratios:
        given = np.broadcast_arrays(delta_k, ratio, gamma)
        for table, has_it in material.curve.each_table(equivalent.shape):
            if table.others:
                equivalent[has_it] = _between_ratios(table, *(values[has_it] for values in given))
    return equivalent


def _between_ratios(table: RateTable, delta_k: Floats, ratio: Floats, gamma: Floats) -> Floats:
    """Beyond the measured ratios, Walker's law leads on from the nearest."""
    least, most = ratio_range(table)
    nearest = np.fmin(np.fmax(ratio, least), most)
    if (beyond := nearest != ratio).any():
        delta_k = delta_k.copy()
        delta_k[beyond] *= ratio_factor(ratio[beyond], gamma[beyond]) / ratio_factor(nearest[beyond], gamma[beyond])
    return on_leading_curve(table, delta_k, nearest)


def threshold_at(material: Columns, geometry_factor: Numbers, depth: Floats) -> Floats:
    """The ΔK below which a crack of this depth does not grow; 0 unless the fatigue limit is known too."""
    transition = depth_at_intensity(geometry_factor, material.fatigue_limit, material.threshold)
    return np.fmax(material.threshold * np.sqrt(depth / (depth + transition)), 0)


def rate_above(material: Columns, delta_k: Floats, threshold: Floats) -> Floats:
    """The curve's rate, and 0 up to the threshold. There any other ΔK is read instead, as powers of 0 are slow."""
    grows = delta_k > threshold
    return material.curve.rate(np.maximum(delta_k, ~grows * np.float32(1e6))) * grows


def cycle_shares(loads: Sequence[Load]) -> Floats:
    counts = np.array([load.cycles for load in loads])
    return counts / counts.sum()


@dataclass(frozen=True)
class WalkerLaw:
    """Walker's law for the stress ratio, with El Haddad's threshold for short cracks.

    Each load has its share of the cycles, and their order is ignored.
    """

    shares: Floats
    geometry_factor: float

    NEEDS = ("curve", "curve_ratio", "walker_gamma", "threshold", "fatigue_limit")

    @classmethod
    def of(cls, loads: Sequence[Load], geometry_factor: float) -> Self:
        return cls(cycle_shares(loads), geometry_factor)

    def rate(self, material: Columns, intensity: Intensity, depth: Floats) -> Floats:
        return weighted_sum(self.shares, self.rates(material, intensity, depth))

    def rates(self, material: Columns, intensity: Intensity, depth: Floats) -> Floats:
        """A row for each load."""
        threshold = threshold_at(material, self.geometry_factor, depth)
        return rate_above(material, equivalent_range(material, intensity), threshold)

    def equivalent_range(self, material: Columns, intensity: Intensity) -> Floats:
        return equivalent_range(material, intensity)

    def excess(self, material: Columns, intensity: Intensity, depth: Floats) -> Floats:
        driving = equivalent_range(material, intensity) + np.minimum(intensity.peak, 0)
        return driving - threshold_at(material, self.geometry_factor, depth)
