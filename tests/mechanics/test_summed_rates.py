"""The sum over many loads, against each load's own rate from its material's curve."""

from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

from designer.mechanics.columns import Curves
from designer.mechanics.summed_rates import SummedRates
from materials.builtin import builtin_catalogue


@pytest.mark.parametrize("bent", [False, True])
@pytest.mark.parametrize("threshold", [0.0, 3e6, 20e6, 1e9])
def test_it_is_the_sum_of_each_load_s_rate(bent, threshold):
    steel, nickel = builtin_catalogue()["4140"], replace(builtin_catalogue()["Inconel 625"], paris_m=4.0)
    materials = [steel, nickel.with_growth_curve(nickel.growth_curve.flattened_below(2.5)) if bent else nickel]
    curves, rng = Curves.of(materials), np.random.default_rng(0)
    assert bool(curves.flatter) == bent and not curves.tables
    shares, layer = rng.dirichlet(np.ones(30)), rng.integers(0, 2, (6, 4))
    levels = rng.uniform(-50e6, 400e6, (30, 6, 4)).clip(0)
    scale = np.linspace(0, 0.15, 6)[:, None]
    delta_k = np.maximum(levels * scale, 1.0)
    rates = np.choose(layer, [material.growth_curve.rate(delta_k) for material in materials])
    expected = np.tensordot(shares, rates * (levels * scale > threshold), 1)
    found = SummedRates(curves[layer], shares, levels).mean(scale, np.array(threshold))
    assert found == approx(expected, rel=1e-9, abs=0)
