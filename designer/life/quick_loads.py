"""A few loads that stand for many, for the quick model to rank by."""

from collections.abc import Iterator, Sequence

import numpy as np

from designer.core.loading import Load, ratio_of
from designer.mechanics.growth import DEFAULT_GAMMA, ratio_factor

FEW_LOADS = 12
"""Up to so many are left as they are."""

_GROUPS = 3  # for each kind of load
_USUAL_EXPONENT = 3


def few_loads(loads: Sequence[Load]) -> list[Load]:
    """They have the same cycles, and do the same damage under a Paris exponent of 3.

    Of each kind, the loads with the highest peak, the lowest trough and the widest range stay, since those decide
    fracture, yielding and arrest.
    """
    if len(loads) <= FEW_LOADS:
        return list(loads)
    merged = []
    for kind in dict.fromkeys(load.kind for load in loads):
        alike = [load for load in loads if load.kind == kind]
        peaks, ranges = np.array([(load.max_stress, load.stress_range) for load in alike]).T
        extremes = {int(peaks.argmax()), int((peaks - ranges).argmin()), int(ranges.argmax())}
        merged += [alike[index] for index in sorted(extremes)]
        merged += _groups([load for index, load in enumerate(alike) if index not in extremes])
    return merged


def _groups(loads: list[Load]) -> Iterator[Load]:
    """Loads of one kind, from mild to severe, in groups of about equal damage. Each takes its mean stress ratio."""
    if shut := [load for load in loads if load.is_compressive]:
        yield _compressive_group(shut)
    if not (loads := [load for load in loads if not load.is_compressive]):
        return
    ranges, ratios, cycles = np.array([(load.stress_range, load.stress_ratio, load.cycles) for load in loads]).T
    severity = ranges * ratio_factor(ratios, DEFAULT_GAMMA)
    damage, order = cycles * severity**_USUAL_EXPONENT, np.argsort(severity, kind="stable")
    cuts = np.searchsorted(damage[order].cumsum(), damage.sum() * np.arange(1, _GROUPS) / _GROUPS)
    for group in filter(len, np.split(order, cuts)):
        ratio, count = np.average(ratios[group], weights=damage[group]), cycles[group].sum()
        stress_range = (damage[group].sum() / count) ** (1 / _USUAL_EXPONENT) / ratio_factor(ratio, DEFAULT_GAMMA)
        yield Load(float(stress_range), float(ratio), kind=loads[0].kind, cycles=float(count))


def _compressive_group(loads: list[Load]) -> Load:
    """They do no damage without residual tension, so they are weighed by their ranges."""
    ranges, peaks, cycles = np.array([(load.stress_range, load.max_stress, load.cycles) for load in loads]).T
    stress_range = float(np.average(ranges**_USUAL_EXPONENT, weights=cycles) ** (1 / _USUAL_EXPONENT))
    peak = float(np.average(peaks, weights=cycles * ranges**_USUAL_EXPONENT))
    return Load(stress_range, ratio_of(stress_range, peak), kind=loads[0].kind, cycles=float(cycles.sum()))
