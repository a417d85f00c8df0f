"""Where a crack's growth comes from: which loads, and which stretches of the growth curves."""

from collections.abc import Sequence

import numpy as np

from designer.core.arrays import Floats, Mask
from designer.core.design import Reliance
from designer.mechanics.crack_front import CrackPath
from designer.mechanics.crack_history import CrackHistory, CrackModel
from designer.mechanics.growth import equivalent_range
from materials.material import Material


def reliance_of(
    materials: Sequence[Material], shares: Floats, model: CrackModel, history: CrackHistory, path: CrackPath
) -> tuple[tuple[Reliance, ...], Floats]:
    """By layer; and each load's share of the growth, averaged over the life.

    Both are judged at the deepest point of the crack. `shares` are those of the loads in the cycles.
    """
    layer, cycles = path.advance.steps.layer, np.concatenate([layer.cycles for layer in history.layers])
    delta_k, growth, grows = _growth_by_load(shares, model, path)
    acting = growth * grows
    ranges = [material.growth_curve.measured_range if material.growth_curve else (0, 0) for material in materials]
    low, high = np.transpose(ranges)[:, layer]
    is_unused = np.isnan(model.material.fatigue_limit[layer])
    under_threshold = np.where(is_unused, delta_k <= model.material.threshold[layer], ~grows)
    parts = (
        _share(acting, (delta_k < low) | (delta_k > high)),
        _share(growth, under_threshold),
    )
    totals = [np.bincount(layer, part * cycles, len(materials)).tolist() for part in parts]
    spent = (acting / np.maximum(acting.sum(axis=0), 1e-300)) @ cycles
    return tuple(map(Reliance, *totals)), spent / max(spent.sum(), 1e-300)


def _growth_by_load(shares: Floats, model: CrackModel, path: CrackPath) -> tuple[Floats, Floats, Mask]:
    """By load and increment: the equivalent ΔK, the growth without a threshold, and whether there is any."""
    steps = path.advance.steps
    material = model.material.take(steps.layer)
    with np.errstate(all="ignore"):  # a layer without a curve takes no cycles
        delta_k = np.nan_to_num(equivalent_range(material, path.k))
        growth = np.nan_to_num(material.curve.rate(delta_k)) * shares[:, None]
        return delta_k, growth, np.asarray(model.law.excess(material, path.k, steps.middle) > 0)


def _share(growth: Floats, chosen: Mask) -> Floats:
    return np.asarray((growth * chosen).sum(axis=0) / np.maximum(growth.sum(axis=0), 1e-300))
