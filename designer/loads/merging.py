"""Many cycles as a few loads that give the same life, or a slightly shorter one.

The life depends on materials and residual stresses that are not known yet. So a few of the cycles are chosen, and given
new counts, until they do the damage of all under every one of some hundreds of trial laws.
"""

from itertools import product
from typing import NamedTuple

import numpy as np

from designer.core.arrays import Floats, Ints
from designer.core.loading import EDGE_CRACK_FACTOR, Load, LoadKind, ratio_of
from designer.mechanics.columns import Columns
from designer.mechanics.growth import at_ratio_zero, ratio_factor, threshold_at
from designer.mechanics.intensity import stress_intensity
from materials.material import Material

KEPT_AS_THEY_ARE = 24
MOST_MERGED = 100

_AIM, _ALLOWED = 1.005, 0.003  # the damage of the loads over that of the cycles, and how far a trial law may miss it
_FINE = 120  # cells along each axis
_USUAL_EXPONENT = 3.3
_ROUND_CRACK_FACTOR = 0.72

_EXPONENTS = (2.0, 3.3, 5.5)
_GAMMAS = (0.4, 0.9)
_RESIDUALS = (-0.7, -0.5, -0.3, -0.15, 0.0, 0.3, 1.2)  # of the greatest peak
_THRESHOLDS = (0.01, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.72, 0.85)  # of the most severe cycle
_SWEEP = 3  # A cycle at a share s of the threshold passes it as the crack grows, for s**_SWEEP of the life.
_NEAR_THRESHOLD, _SHARP_SWEEP = np.geomspace(0.55, 1.2, 16), 12


class Levels(NamedTuple):
    """The range and the peak (Pa) of each level of load, and its cycles."""

    ranges: Floats
    peaks: Floats
    counts: Floats

    def take(self, chosen: np.ndarray) -> "Levels":
        return Levels(*(values[chosen] for values in self))


def merged_loads(
    ranges: Floats, peaks: Floats, counts: Floats, kind: LoadKind, threshold: float = 0.0
) -> tuple[list[Load], float]:
    """As `merged`, with each level as a load."""
    levels, shortening = merged(Levels(ranges, peaks, counts), threshold)
    rows = zip(*(values.tolist() for values in levels), strict=True)
    return [Load(size, ratio_of(size, peak), kind=kind, cycles=count) for size, peak, count in rows], shortening


def threshold_range(material: Material, depth: float, *, is_long: bool) -> float:
    """Roughly the stress range at R = 0 below which a surface crack does not grow; 0 without a threshold."""
    factor, depths = EDGE_CRACK_FACTOR if is_long else _ROUND_CRACK_FACTOR, np.array([depth])
    threshold = threshold_at(at_ratio_zero(Columns.of([material])), factor, depths)
    return float((threshold / stress_intensity(factor, 1.0, depths))[0])


def merged(cycles: Levels, threshold: float = 0.0) -> tuple[Levels, float]:
    """The loads, greatest range first, and the most by which they shorten the life under a trial law.

    They have as many cycles in all. Those with the highest peak, the lowest trough and the widest range stay.
    `threshold` is the range at R = 0 below which the initial crack should not grow. More laws are tried near it.
    """
    cycles = _distinct(cycles) if len(cycles.ranges) <= 100_000 else cycles
    if len(cycles.ranges) <= KEPT_AS_THEY_ARE:
        return _greatest_first(cycles), 0.0
    is_extreme = np.zeros(len(cycles.ranges), dtype=bool)
    for index in (cycles.peaks.argmax(), (cycles.peaks - cycles.ranges).argmin(), cycles.ranges.argmax()):
        is_extreme |= (cycles.ranges == cycles.ranges[index]) & (cycles.peaks == cycles.peaks[index])
    extremes, fine = _distinct(cycles.take(is_extreme)), _in_fine_cells(cycles.take(~is_extreme))
    candidates = _joined(extremes, fine)
    damage = _trial_damage(candidates, threshold)
    least = np.append(extremes.counts, 0 * fine.counts)
    counts = _few_counts(damage, least, candidates.counts.sum())
    return _greatest_first(candidates._replace(counts=counts).take(counts > 0)), float((damage @ counts).max() - 1)


def _joined(*parts: Levels) -> Levels:
    return Levels(*map(np.concatenate, zip(*parts, strict=True)))


def _greatest_first(levels: Levels) -> Levels:
    return levels.take(np.lexsort([-levels.peaks, -levels.ranges]))


def _distinct(cycles: Levels) -> Levels:
    """Stresses within a thousandth of a pascal differ only by rounding."""
    pairs, level = np.unique(cycles.ranges.round(3) + 1j * cycles.peaks.round(3), return_inverse=True)
    return Levels(pairs.real, pairs.imag, np.bincount(level, cycles.counts).astype(float))


def _in_fine_cells(cycles: Levels) -> Levels:
    """Finer than any later grouping, so that the rest of the work does not grow with the record."""
    if len(cycles.ranges) <= 2000:
        return cycles
    along = np.sqrt(cycles.ranges / cycles.ranges.max())
    across = (cycles.peaks - cycles.peaks.min()) / max(np.ptp(cycles.peaks), 1.0)
    return _replaced(cycles, (along * _FINE).astype(np.intp) * (_FINE + 1) + (across * _FINE).astype(np.intp))


def _replaced(cycles: Levels, group: Ints) -> Levels:
    """Each group by one load with its cycles."""
    counts = np.bincount(group, cycles.counts).astype(float)
    used, weights = counts > 0, cycles.counts * cycles.ranges**_USUAL_EXPONENT
    damage = np.bincount(group, weights)[used]
    ranges = (damage / counts[used]) ** (1 / _USUAL_EXPONENT)
    peak_over_range = np.bincount(group, weights * cycles.peaks / cycles.ranges)[used] / damage
    highest, lowest = np.full((2, len(counts)), [[-np.inf], [np.inf]])
    np.maximum.at(highest, group, cycles.peaks)
    np.minimum.at(lowest, group, cycles.peaks - cycles.ranges)
    return Levels(ranges, np.clip(ranges * peak_over_range, lowest[used] + ranges, highest[used]), counts[used])


def _trial_damage(cycles: Levels, threshold: float) -> Floats:
    """One cycle's share in the damage of all, by Walker's law: a row for each trial law, a column for each level."""
    size = max(cycles.peaks.max(), 0.3 * cycles.ranges.max())
    opening = size - cycles.peaks.max()  # wholly compressive cycles act only under residual tension
    gamma, residual = np.transpose(list(product(_GAMMAS, _RESIDUALS)))[..., None]
    peaks = cycles.peaks + opening + residual * size
    severity = (peaks > 0) * cycles.ranges * ratio_factor(1 - cycles.ranges / np.maximum(peaks, 1e-9), gamma)
    most_severe = severity.max(axis=1, keepdims=True)
    severity /= most_severe
    acting = [np.minimum(severity / share, 1) ** _SWEEP for share in _THRESHOLDS]
    rates = [severity**exponent for exponent in _EXPONENTS]
    laws = [share * rate for share, rate in product(acting, rates)]
    unstressed = residual[:, 0] == 0
    for near in threshold * _NEAR_THRESHOLD if threshold else ():
        acts = np.minimum(severity / np.minimum(near / most_severe, 1), 1)[unstressed] ** _SHARP_SWEEP
        laws.append(acts * rates[1][unstressed])
    damage = np.vstack(laws)
    return np.asarray(damage / (damage @ cycles.counts)[:, None])


def _few_counts(damage: Floats, least: Floats, total: float) -> Floats:
    """Counts of at least `least` that sum to `total`. Each round adds the level that best mends the rest."""
    from scipy.optimize import nnls  # slow to import

    weight = 100.0  # of the last equation, which holds the sum of the counts
    equations = np.vstack([damage, np.full(len(least), weight / total)])
    wanted = np.append(np.full(len(damage), _AIM), weight) - equations @ least
    sizes = np.linalg.norm(equations, axis=0)
    equations /= sizes
    chosen, found, missed = np.empty(0, dtype=np.intp), np.empty(0), wanted
    for _ in range(4 * MOST_MERGED):
        is_close = np.abs(missed[:-1]).max() < _ALLOWED
        gains = missed @ equations
        if (is_close and len(chosen)) or len(chosen) >= MOST_MERGED - 3 or gains.max() < 1e-9:
            break
        chosen = np.append(chosen, gains.argmax())
        found = nnls(equations[:, chosen], wanted, maxiter=50 * len(chosen))[0]
        chosen, found = chosen[found > 0], found[found > 0]
        missed = wanted - equations[:, chosen] @ found
    counts = least + np.bincount(chosen, found / sizes[chosen], len(least))
    return np.asarray(counts * (total / counts.sum()))
