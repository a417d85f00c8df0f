"""Results built by hand, which the tests of recipes, exports and the report share."""

import math
from dataclasses import replace
from functools import cache
from itertools import product

from designer.core.checks import Verification
from designer.core.design import Cracking, Interface, Release
from designer.core.loading import Crack, Load, Part
from designer.core.model_result import ModelResult
from designer.core.objectives import LIFE, MASS, RELIABLE_LIFE, VARIANCE
from designer.core.problem import Limits, Problem, Rules, Span
from designer.core.result import RECOMMENDED, Entry, Lead, Proof, Recommendation, Result, Sensitivity, Swing
from designer.core.stack import Layer, Stack
from designer.evaluation.check import verify_design
from designer.evaluation.notices.results import OUT_OF_TIME, about, life_floor
from designer.evaluation.tolerance import life_tolerance, with_tolerance
from designer.life import evaluate_stacks
from materials.catalogue import Catalogue
from materials.material import Material
from materials.notice import minor, say, serious
from materials.properties import Provenance
from materials.synergy import Contact, Synergy

BOLD, RED, FORMULA, MONEY = NAMES = ("<b>x</b>", "[red]x", "=1+1", "$a_$ </script> {=2}")
"""Names that a page, a terminal, a spreadsheet or a plot could take for something other than text."""

SUBSTRATE, SPARE = "Steel & <i>co</i>", "Spare"


def metal(name, modulus, paris_c, **more):
    values = {"strength": 900e6, "toughness": 60e6, "paris_m": 3.0, "expansion": 12e-6, "price": 10.0} | more
    return Material(name, 8000.0, modulus, 0.3, paris_c=paris_c, **values)


@cache
def problem():
    estimate = {"paris_c": Provenance("estimate", "<u>A book</u>", "as built", 'a "guess"')}
    catalogue = Catalogue(
        [
            metal(BOLD, 230e9, 3e-11, toughness=7e6, provenance=estimate, extra={"supplier": "=2+2", "lot": ""}),
            metal(RED, 200e9, 1e-11, paris_dk_min=15e6, yield_strength=210e6),
            metal(FORMULA, 120e9, 4e-11, crack_step=5e-5, expansion=9e-6),
            metal(MONEY, 300e9, None, price=None),
            metal(SUBSTRATE, 205e9, 7e-12),
            metal(SPARE, 70e9, 1e-10),
        ]
    )
    contacts = [
        Contact(BOLD, RED, delay=5000.0, delamination=0.01, basis="assumed", reason="<s>alike</s>"),
        Contact(RED, FORMULA, toughness=200.0),
        Contact(MONEY, RED),
        *(Contact(name, SUBSTRATE) for name in (BOLD, RED, FORMULA, SPARE)),
    ]
    return Problem(
        catalogue,
        Synergy(contacts),
        catalogue[SUBSTRATE],
        Load(200e6, 0.1, stress_free_temperature=320.0, service_temperature=293.15),
        Crack(1e-4),
        Rules(Span(0.3e-3, 3e-3), 1e-4, surface=(BOLD, MONEY)),
        Limits(max_mass=40.0),
        title="<em>Shaft</em> $x$",
        models={"miner": {"blocks": [["200 MPa", 10]]}},
    )


def stack(*layers):
    """Layers as (name, number of 0.1 mm steps), which leaves floating-point noise in the thickness, as solvers do."""
    return Stack(tuple(Layer(problem().catalogue[name], steps * 1e-4) for name, steps in layers))


@cache
def designed():
    """A result of `design` that uses every field of an entry."""
    stacks = [stack((BOLD, 3), (RED, 6), (FORMULA, 12)), stack((MONEY, 2), (RED, 7)), stack((BOLD, 21))]
    best, other, single = evaluate_stacks(problem(), stacks)
    model = ModelResult(mean=1234.0, std=56.0, quantiles={0.01: 1100.0}, details={"rows": [{"layer": BOLD, "n": 2}]})
    check = Verification(
        best.life / 1.7,
        0.004,
        best.life,
        (1e-4, 5e-4, 2e-3),
        (4.4e6, 8.6e6, 10.4e6),
        (4.5e6, 9.9e6, 13e6),
        (5e6, float("nan"), 14e6),
        (1.0, 2.0, 3.0),
        Cracking(Release(300.0, 190.0), (Interface(BOLD, RED, 3e-4, Release(12.0, None)),)),
        (serious("channel-crack", "A channel crack can run.", subject="layer 1"),),
    )
    first = Entry("life", best, ("longest life",), Proof(LIFE, "dp", "optimal", 0.0), single)
    entries = (
        replace(first, models={"miner": model}, verification=check, tolerance=life_tolerance(best, 2e-5)),
        Entry("variance", other, ("least variance",), Proof(VARIANCE, "milp", "feasible", 0.031)),
    )
    return Result(
        "design",
        problem(),
        entries,
        (minor("life-floor", "A floor was set.", subject="limits.min_life"),),
        (LIFE, VARIANCE),
        {SPARE: "on no <route>"},
    )


@cache
def front(side=4):
    """2 × side² designs as an incomplete front, two of them featured."""
    stacks = [
        stack((BOLD, 2 + upper), (RED, 1 + lower), *under)
        for under, upper, lower in product(([], [(FORMULA, 3)]), range(side), range(side))
    ]
    labels = {0: ("least mass",), 5: ("balanced",)}
    entries = tuple(Entry(f"P{i + 1}", x, labels.get(i, ())) for i, x in enumerate(evaluate_stacks(problem(), stacks)))
    return Result("pareto", problem(), entries, objectives=(LIFE, MASS), complete=False)


@cache
def part_problem():
    """Two loads on a peened wall. `RED` is so compressed that a crack stops in it; no stack uses `SPARE`."""
    walker = {"walker_gamma": 0.6, "threshold": 3e6, "fatigue_limit": 400e6, "paris_r": 0.1}
    catalogue = Catalogue(
        replace(x, yield_strength=None, **walker) if x.name in (RED, SUBSTRATE) else x for x in problem().catalogue
    )
    return replace(
        problem(),
        catalogue=catalogue,
        substrate=catalogue[SUBSTRATE],
        part=Part(20e-3, {RED: -500e6, SPARE: 50e6}, ((0.0, -100e6), (0.3e-3, 0.0))),
        load=replace(problem().load, kind="bending"),
        other_loads=(Load(90e6, 0.4, cycles=20.0),),
        crack=Crack(2e-4, final_depth=9e-3),
        limits=Limits(min_life=1e5),
        models={},
    )


def part_stack(*layers):
    return Stack(tuple(Layer(part_problem().catalogue[name], steps * 1e-4) for name, steps in layers))


@cache
def on_part():
    """Checked and toleranced: S1 is the bare part, S2 breaks, and in S3 the crack stops in the second layer."""
    stacks = [part_stack(), part_stack((BOLD, 3), (FORMULA, 9)), part_stack((BOLD, 3), (RED, 20))]
    designs = enumerate(evaluate_stacks(part_problem(), stacks), 1)
    entries = tuple(Entry(f"S{number}", design, verification=verify_design(design)) for number, design in designs)
    return with_tolerance(Result("compare", part_problem(), entries), "0.02 mm")


SHAPES = {
    "plate": Part(20e-3, shape="plate"),
    "bar": Part(40e-3, shape="bar", diameter=40e-3),
    "tube": Part(10e-3, shape="tube", diameter=100e-3),
    "pipe": Part(10e-3, shape="tube", diameter=100e-3, coated="inside"),
}


@cache
def shaped(name):
    """S1 is bare, and in the bar its crack stops. Buried flaws end the other lives. The pipe is under pressure.

    S2 is 1.2 mm thick. In S3 the surface crack stops. The top layer of S4 has no growth data, so its crack is long.
    """
    part = replace(SHAPES[name], residual_stress={RED: -500e6})
    load = Load(40e6, 0.1, kind="pressure") if name == "pipe" else Load(200e6, 0.1)
    crack = Crack(1e-4, buried_diameter=4e-4)
    catalogue = Catalogue(replace(x, paris_c=1e-12) if x.name == FORMULA else x for x in part_problem().catalogue)
    own = replace(part_problem(), part=part, load=load, other_loads=(), crack=crack, limits=Limits())
    own = replace(own, catalogue=catalogue)
    recipes = [(), ((BOLD, 3), (FORMULA, 9)), ((RED, 20),), ((MONEY, 5), (RED, 3))]
    stacks = [Stack(tuple(Layer(catalogue[name], steps * 1e-4) for name, steps in layers)) for layers in recipes]
    designs = enumerate(evaluate_stacks(own, stacks), 1)
    return Result("compare", own, tuple(Entry(f"S{number}", design) for number, design in designs))


METHOD = "best of 12 stacks evaluated; the quick model ranked all 90"


@cache
def recommended():
    """A part's `design`, not proven. The recommended stack is none of its entries, and one input can stop its crack."""
    bare, chosen, stops = on_part().designs
    simpler, steady = evaluate_stacks(part_problem(), [part_stack((BOLD, 12)), part_stack((BOLD, 6), (FORMULA, 6))])
    entries = tuple(
        Entry(aim.name, design, (f"{aim.best} found",), Proof(aim, "listing", "feasible", None, METHOD))
        for aim, design in ((LIFE, stops), (VARIANCE, steady))
    )
    life, stress, rate = chosen.life, f"residual stress of {FORMULA}", f"growth rate of {BOLD}"
    swings = (
        Swing(stress, FORMULA, "residual_stress", "missing", "-180 to +720 MPa", life / 4, math.inf),
        Swing(rate, BOLD, "paris_c", "estimate", "÷3 to ×3", life / 2, life * 2),
    )
    how_sure = Sensitivity(life / 8, math.inf, swings, Lead(True, (stress,)), Lead(True, ()), (stress, rate))
    return Result(
        "design",
        part_problem(),
        entries,
        (about("variance", life_floor(5e4, proven=False)), OUT_OF_TIME),
        (LIFE, VARIANCE),
        {SPARE: say("needs a route of 6 layers, over `stack.max_layers`")},
        method=METHOD,
        by_layer_count=(simpler, chosen),
        recommendation=Recommendation(
            Entry(RECOMMENDED, chosen, (RECOMMENDED,)), RELIABLE_LIFE, bare, simpler, how_sure
        ),
    )
