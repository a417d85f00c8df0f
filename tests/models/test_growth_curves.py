"""The models under growth curves other than Paris' law. Each curve is put into a design that is already evaluated."""

import math
from dataclasses import replace

import numpy as np
import pytest
from pytest import approx
from scipy.integrate import quad

from designer.loads.cycles import Cycles
from designer.models.inputs import is_power_law
from designer.models.miner import coating_layer_life
from designer.models.registry import run_model
from materials.curves import ParisCurve, RateTable
from materials.errors import InputError
from tests.model_support import design_of, metal
from tests.models.parts import CLAD, part_of

PARIS = ParisCurve(1e-11, 3.0)
STRAIGHT = RateTable.of_law(PARIS.rate, 1e6, 1e8)
KINKED = RateTable((2e6, 8e6, 1e8), (1e-13, 5e-9, 1e-5))
NEAR_THRESHOLD = RateTable.of_law(lambda k: 1e-11 * ((k - 5e6) / 1e6) ** 3, 5.001e6, 1e8)
RANDOM = {"rms_stress": "60 MPa", "frequency": "10 Hz", "correlation_time": "60 s"}


def with_curve(design, curve, **figures):
    (layer,) = design.layers
    return replace(design, layers=(layer._replace(material=layer.material.with_growth_curve(curve), **figures),))


def test_the_narrowest_kink_makes_a_table_no_power_law():
    delta_k = (1e6, 1e7, 1.0001e7, 1e8)
    rates = PARIS.rate(np.array(delta_k)) * [1, 1, 2, 2]
    assert is_power_law(PARIS) and is_power_law(STRAIGHT)
    assert not is_power_law(RateTable(delta_k, tuple(rates)))


@pytest.mark.parametrize("curve", [STRAIGHT, KINKED, NEAR_THRESHOLD], ids=["straight", "kinked", "near threshold"])
def test_miner_integrates_the_mean_rate_of_any_curve(curve):
    def life(ranges, shares):
        return quad(lambda a: 1 / (shares @ curve.rate(ranges * math.sqrt(math.pi * a))), 1e-3, 1e-2, epsrel=1e-5)[0]

    ranges, counts = np.array([100e6, 60e6, 0.0]), np.array([1.0, 60.0, 3.0])
    design = with_curve(design_of((metal("A"), 10)), curve, life=life(ranges[:1], np.ones(1)))
    found = coating_layer_life(design.layers[0], Cycles(ranges, counts))
    assert found == approx(life(ranges, counts / counts.sum()), rel=1e-4)  # the error of the midpoint rule


def test_random_load_on_a_coating_needs_a_power_law():
    design = design_of((metal("A"), 10))
    expected = run_model("random-load", RANDOM, design).mean
    assert run_model("random-load", RANDOM, with_curve(design, STRAIGHT)).mean == approx(expected, rel=1e-9)
    with pytest.raises(InputError, match="the slope of the growth curve of A is not constant"):
        run_model("random-load", RANDOM, with_curve(design, KINKED))


@pytest.mark.parametrize("curve", [KINKED, NEAR_THRESHOLD], ids=["kinked", "near threshold"])
def test_on_a_part_the_greatest_slope_only_sets_the_grid(curve):
    """The rates come from the design's stack, which keeps its own curve here."""
    design = part_of((CLAD, 1))
    expected, found = (run_model("random-load", RANDOM, x) for x in (design, with_curve(design, curve)))
    assert (found.mean, found.std) == approx((expected.mean, expected.std), rel=1e-3)
