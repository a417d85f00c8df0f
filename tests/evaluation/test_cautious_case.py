"""The cautious case, against problems in which each unknown is changed by hand; and what is recommended under it."""

import json
import math
from dataclasses import replace
from itertools import product

import numpy as np
import pytest

import designer
from designer.core.cautious import cautious_case, cautious_layer
from designer.core.loading import Crack, Load, Part
from designer.core.problem import Limits, Problem, Rules, Span
from designer.evaluation.notices.caveats import how_sure, verdict
from designer.evaluation.notices.gathering import all_notices
from designer.mechanics.columns import Curves
from designer.storage.document import result_document
from materials.curves import RateTable
from materials.properties import Provenance
from tests.model_support import metal
from tests.shaped_parts import stack_of
from tests.support import EXAMPLES, run_cli

KNOWN = {"paris_r": 0.0, "walker_gamma": 0.5, "yield_strength": 600e6, "strength": 900e6, "processes": ("cladding",)}
BASE, CLAD = metal("Base", paris_c=1e-11, **KNOWN), metal("Clad", paris_c=4e-12, **KNOWN)


def estimated(material, basis="estimate", keys=("paris_c",)):
    return replace(material, provenance={key: Provenance(basis) for key in keys})


def plate(*materials, substrate=BASE, stresses=None, buried=None, layers=2, limits=None, shape="plate", load=200e6):
    names = [material.name for material in materials]
    pairs = [pair for pair in product(names, [*names, substrate.name]) if pair[0] != pair[1]]
    return Problem(
        designer.Catalogue({x.name: x for x in (substrate, *materials)}.values()),
        designer.Synergy([designer.Contact(*pair) for pair in pairs], directed=True),
        substrate,
        Load(load, 0.1),
        Crack(0.3e-3, buried_diameter=buried),
        Rules(Span(0.5e-3, 2e-3), 0.5e-3, max_layers=layers, materials=tuple(names)),
        limits or Limits(),
        part=Part(20e-3, stresses or {}, shape=shape),
    )


def design_of(problem, *layers):
    return designer.evaluate(problem, stack_of(*layers)).designs[0]


def recommended(problem, objectives="life", **options):
    return designer.recommend(designer.design(problem, objectives), **options)


@pytest.mark.parametrize("shape", ["plate", None])
def test_with_every_unknown_stated_the_two_gains_are_equal(shape):
    design = design_of(plate(CLAD, stresses={"Clad": 50e6}, buried="none", shape=shape), (CLAD, 1))
    assert design.cautious_over_bare == design.life_over_bare != 1


@pytest.mark.parametrize(("basis", "faster", "weaker"), [("estimate", 3, 1.5), ("class", 2, 1.25), ("printed", 1, 1)])
def test_each_unknown_goes_against_the_coat_as_if_it_were_typed_in(basis, faster, weaker):
    clad, base = (estimated(x, basis, ("paris_c", "toughness")) for x in (CLAD, BASE))
    found = design_of(plate(clad, substrate=base), (clad, 1)).cautious_over_bare
    clad, base = (
        replace(CLAD, paris_c=4e-12 * faster, toughness=CLAD.toughness / weaker),
        replace(BASE, paris_c=1e-11 / faster),
    )
    by_hand = plate(clad, substrate=base, stresses={"Clad": 480e6}, buried=math.sqrt(2) * 0.3e-3)
    assert found == pytest.approx(design_of(by_hand, (clad, 1)).life_over_bare, rel=1e-9)


@pytest.mark.parametrize(
    ("process", "stress"), [("cladding", 480e6), ("plating", 480e6), ("hvof", 0), ("cold-spray", 0)]
)
def test_only_a_clad_or_plated_layer_is_taken_to_be_in_tension(process, stress):
    coat = replace(CLAD, processes=(process,))
    assert design_of(plate(coat), (coat, 0.5)).part.cautious.layers[0].residual_stress == stress


def test_a_threshold_counts_only_if_the_substrate_has_one():
    coat, base = replace(CLAD, threshold=5e6, fatigue_limit=300e6), replace(BASE, threshold=6e6)
    assert cautious_case(plate(coat)).catalogue["Clad"].threshold is None
    light = plate(coat, substrate=base, load=150e6)  # ΔK is about 3.5 MPa√m
    assert cautious_case(light).catalogue["Clad"].threshold == 5e6
    bare = design_of(light)
    assert bare.part.cautious.arrested and not bare.arrested


@pytest.mark.parametrize("as_a_table", [False, True])
def test_below_its_measured_range_a_curve_is_no_steeper_than_the_substrates(as_a_table):
    coat = replace(CLAD, paris_m=4.0, paris_dk_min=10e6)
    if as_a_table:
        coat = coat.with_growth_curve(RateTable((10e6, 20e6, 40e6), tuple(4e-12 * k**4 for k in (10, 20, 40))))
    delta_k = np.array([[1e6], [5e6], [10e6], [30e6]])
    rates = Curves.of([cautious_layer(coat, BASE), CLAD]).rate(delta_k)
    assert rates[:, 0] == pytest.approx([4e-8 / 1000, 4e-8 / 8, 4e-8, 4e-8 * 81], rel=1e-9)
    assert rates[:, 1] == pytest.approx(4e-12 * (delta_k[:, 0] / 1e6) ** 3, rel=1e-9)


def test_a_stated_compression_earns_a_gain_and_beats_the_bare_part():
    result = recommended(plate(CLAD, stresses={"Clad": -80e6}))
    chosen = result.recommendation
    assert chosen.entry.design.cautious_over_bare > 1.05 and chosen.beats_bare and verdict(result, chosen) is None


def rivals():
    """The lucky one is better only if its estimate holds."""
    return CLAD, estimated(replace(CLAD, name="Lucky", paris_c=2.5e-12))


@pytest.mark.parametrize("command", [designer.design, designer.pareto])
def test_the_recommendation_has_the_best_cautious_gain_of_every_stack(command):
    problem = plate(*rivals(), layers=1)
    result = command(problem, ["life", "mass"])
    every = [design_of(problem, (coat, mm)) for coat in rivals() for mm in (0.5, 1, 1.5, 2)]
    chosen = designer.recommend(result).recommendation
    assert chosen.entry.design.stack == max(every, key=lambda design: design.cautious_over_bare).stack
    assert chosen.entry.design.stack.sequence == ("Clad",) and result.designs[0].stack.sequence == ("Lucky",)
    assert chosen.gap.leans_on[0].name == "growth rate of Lucky"
    assert designer.recommend(result, nominal=True).recommendation.entry.design.stack == result.designs[0].stack


def test_a_floor_on_life_holds_on_the_data_as_they_stand():
    free = recommended(plate(*rivals(), layers=1))
    floor = (free.recommendation.entry.design.life + free.designs[0].life) / 2
    chosen = recommended(plate(*rivals(), layers=1, limits=Limits(min_life=floor))).recommendation
    assert chosen.entry.design.life >= floor


def test_stating_what_is_named_gives_the_gain_that_was_foretold():
    result = recommended(plate(CLAD, buried="none", layers=1))
    chosen, (lever,) = result.recommendation, result.recommendation.gap.levers
    assert (lever.name, lever.given_by) == ("residual stress of Clad", "[part.residual_stress]")
    stated = designer.evaluate(plate(CLAD, buried="none", stresses={"Clad": 0.0}), chosen.entry.design.stack)
    assert stated.designs[0].cautious_over_bare == pytest.approx(chosen.gap.gain_if_known)
    assert "Measure first: residual stress of Clad ([part.residual_stress])." in how_sure(chosen)


def test_a_gain_within_5_per_cent_is_no_lead():
    twin = estimated(replace(BASE, name="Twin", paris_c=0.97e-11))
    result = recommended(plate(twin, stresses={"Twin": 0.0}, buried="none"), nominal=True)
    chosen = result.recommendation
    assert 1 < chosen.entry.design.life_over_bare < 1.05
    assert not chosen.beats_bare and not chosen.sensitivity.over_bare.ahead
    assert "It is level with bare." in how_sure(chosen)


def test_for_another_objective_a_stack_that_is_overloaded_in_the_cautious_case_is_passed_over():
    brittle = replace(CLAD, name="Light", density=3000.0, yield_strength=None, strength=280e6, elongation=None)
    result = recommended(plate(brittle, CLAD, layers=1), "mass")
    assert result.designs[0].stack.sequence == ("Light",)
    assert result.recommendation.entry.design.stack.sequence == ("Clad",)
    assert "passed-over" in {notice.code for notice in all_notices(result)}
    alone = recommended(plate(brittle, layers=1), "mass")
    assert "none-survives" in {notice.code for notice in all_notices(alone)} and not alone.recommendation.cautious


@pytest.mark.parametrize("command", [designer.design, designer.pareto])
def test_a_saved_recommendation_comes_back_whole_and_every_page_has_both_gains(command, tmp_path):
    result = designer.recommend(command(plate(*rivals()), ["life", "mass"]))
    written = designer.save(result, tmp_path)
    again = designer.read_saved(tmp_path / "result.json")
    assert not written.warnings
    assert result_document(again)["recommendation"] == result_document(result)["recommendation"]
    designer.export(again, tmp_path / "sheet.html", id="recommended")
    for page in ("report.html", "sheet.html"):
        text = (tmp_path / page).read_text(encoding="utf-8")
        assert "Cautious gain" in text and "surely outlast" in text


def test_the_command_says_first_that_no_coat_surely_outlasts_the_bare_part():
    spec = EXAMPLES / "peened-rod.toml"
    assert (
        "No coat surely outlasts the bare part. This stack risks least."
        in run_cli("design", spec).stdout.splitlines()[:6]
    )
    cautious, nominal = (json.loads(run_cli("design", spec, "--json", *flag).stdout) for flag in ([], ["--nominal"]))
    assert cautious["designs"] == nominal["designs"]
    assert (cautious["recommendation"]["cautious"], nominal["recommendation"]["cautious"]) == (True, False)
    assert cautious["recommendation"]["beats_bare"] is False
    assert all(design["cautious_over_bare"] < 1 for design in cautious["designs"])


def test_no_stack_gains_from_the_compression_that_balances_its_assumed_tension():
    def bar(stress):
        problem = plate(CLAD, buried="none", load=60e6)
        stresses = {} if stress is None else {"Clad": stress}
        return replace(problem, part=Part(12e-3, stresses, shape="bar", diameter=12e-3))

    tense, relaxed, unknown = (design_of(bar(stress), (CLAD, 2)) for stress in (480e6, 0.0, None))
    assert tense.life > 2 * relaxed.life
    assert unknown.cautious_over_bare == pytest.approx(relaxed.life_over_bare)


def test_the_cautious_gain_is_never_the_greater_one():
    """The coat buries the peening that protects the bare part, which a flaw under the peening would ruin anyway."""
    problem = plate(CLAD, stresses={"Clad": 0.0}, layers=1)
    peened = replace(problem.part, substrate_residual_stress=((0.0, -300e6), (0.5e-3, -300e6), (0.6e-3, 0.0)))
    result = recommended(replace(problem, part=peened))
    design = result.recommendation.entry.design
    assert design.cautious.life_over_bare > 1.05
    assert design.cautious_over_bare == design.life_over_bare < 1 and not result.recommendation.beats_bare
