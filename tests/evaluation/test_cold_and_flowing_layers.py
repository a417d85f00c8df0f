"""A layer that is laid cold has no stress from cooling, and one that yields in every cycle is overloaded."""

from dataclasses import replace

import pytest

import designer
from designer.core.design import Ending
from designer.core.loading import Load
from designer.core.problem import Rules, Span
from designer.evaluation.notices.gathering import all_notices
from designer.life import describe
from materials.synergy import Contact
from tests.load_records import problem_under
from tests.model_support import design_of, metal
from tests.part_support import part_of, part_problem

COOLED = [Load(100e6, stress_free_temperature=800.0, service_temperature=300.0)]
FROM_COOLING = 200e9 / 0.7 * (13e-6 - 12e-6) * 500


def coat(processes):
    return metal("Coat", expansion=13e-6, processes=processes)


@pytest.mark.parametrize(
    ("processes", "mm", "expected"),
    [
        ("plating", 0.5, 0),
        ("cold-spray", 0.5, 0),
        ("hvof", 0.5, 0),
        ("cladding", 0.5, FROM_COOLING),
        ("plasma-spray", 0.5, FROM_COOLING),
        ("vapour-deposition", 0.01, FROM_COOLING),
        ("", 0.5, FROM_COOLING),
        ("cladding; plating", 0.2, 0),
        ("cladding; plating", 0.6, FROM_COOLING),
        ("plating; cladding", 0.6, 0),
        ("plating; cladding", 0.7, FROM_COOLING),
    ],
)
def test_only_a_layer_that_is_laid_hot_cools(processes, mm, expected):
    assert part_of((coat(processes), mm), loads=COOLED).layers[0].residual_stress == pytest.approx(expected)


def test_a_layer_that_must_be_clad_for_the_one_above_cools():
    design = part_of(
        (metal("Top", expansion=12e-6, processes="cladding"), 1), (coat("plating; cladding"), 0.6), loads=COOLED
    )
    assert design.layers[1].residual_stress == pytest.approx(FROM_COOLING)


def test_a_stated_stress_stands_in_a_cold_layer():
    design = part_of((coat("hvof"), 0.5), loads=COOLED, residual_stress={"Coat": -80e6})
    assert design.layers[0].residual_stress == -80e6


def test_the_coating_model_cools_every_layer():
    assert design_of((coat("plating"), 2), load=COOLED[0]).layers[0].residual_stress == pytest.approx(FROM_COOLING)


def soft(yield_strength):
    """As stiff as the substrate, so that its stress range is the load's."""
    return metal("Soft", yield_strength=yield_strength)


def said(design):
    return " ".join(describe(design.problem).notices(design))


@pytest.mark.parametrize("ratio", [-1, 0, 0.5])
def test_a_range_over_twice_the_yield_strength_adds_no_cycles(ratio):
    holds, flows = (part_of((soft(strength), 1), loads=[Load(200e6, ratio)]) for strength in (101e6, 99e6))
    assert holds.layers[0].life > 0 and "flows" not in said(holds)
    assert (flows.layers[0].life, flows.layers[0].ending) == (0, Ending.OVERLOAD)
    assert "its stress range, 200 MPa, is over twice its yield strength" in said(flows)


def test_the_range_is_the_layers_own():
    """Half as stiff, it takes 200 × 100 / (0.95 × 200 + 0.05 × 100) = 103 MPa."""
    layers = (part_of((replace(soft(strength), modulus=100e9), 1)).layers[0] for strength in (60e6, 50e6))
    assert [layer.ending is Ending.OVERLOAD for layer in layers] == [False, True]


def test_the_widest_of_several_loads_decides():
    loads = [Load(100e6, cycles=1000), Load(200e6)]
    assert part_of((soft(99e6), 1), loads=loads).layers[0].ending is Ending.OVERLOAD


def test_a_layer_that_the_flaw_has_passed_is_still_said_to_flow():
    assert "flows in every cycle" in said(part_of((soft(99e6), 0.2)))


@pytest.mark.parametrize(("yield_strength", "lightest"), [(101e6, "Soft"), (99e6, "Steel")])
def test_a_search_passes_over_a_layer_that_flows(yield_strength, lightest):
    problem = part_problem(replace(soft(yield_strength), density=4000.0), contacts=[Contact("Soft", "Steel")])
    found = designer.design(replace(problem, rules=Rules(Span(0, 1e-3), 0.5e-3)), "mass").entries[0].design
    assert [layer.material.name for layer in found.layers] == [lightest]


@pytest.mark.parametrize(
    ("share", "severities"), [(-0.5, []), (0.5, []), (-0.95, ["minor"]), (-2, ["serious"]), (2, ["serious"])]
)
def test_a_substrate_s_stress_that_yielding_cuts_down_is_named(share, severities):
    """The `share` is of the yield strength, and the load swings by a tenth of that to either side."""
    limit = problem_under({"stress_range": "1 MPa"}).substrate.yield_strength / 1e6
    part = {"thickness": "20 mm", "substrate_residual_stress": [["0 mm", f"{share * limit} MPa"], ["0.5 mm", "0 MPa"]]}
    problem = problem_under({"stress_amplitude": f"{0.1 * limit} MPa", "stress_ratio": -1}, part=part)
    notices = all_notices(designer.evaluate(problem, "bare"))
    assert [notice.severity for notice in notices if notice.code == "relaxed-stress"] == severities
