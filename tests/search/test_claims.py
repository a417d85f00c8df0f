"""Every claim of proof on a part, against evaluating every stack."""

import random
from dataclasses import replace
from functools import cache
from itertools import count, product

import pytest

import designer
from designer.core import clock
from designer.core.errors import NoStackError, OutOfTimeError
from designer.core.objectives import OBJECTIVES
from designer.core.problem import Limits, Rules, Span
from designer.core.stack import Layer, Stack
from designer.evaluation.notices.rules import broken_rules, process_notices
from designer.life import life_model
from designer.life.layer_notices import is_sound
from designer.search.ranked import best_designs, front
from materials.catalogue import Catalogue
from tests.part_problems import above_the_floor, invented_part, share_kept

PROCESSES = [("cladding",), ("cladding", "electroplating"), ("hvof", "cladding"), ("hvof",)]
RULES = Rules(Span(0.4e-3, 1.2e-3), 0.2e-3, layer_thickness=Span(0.2e-3, 0.8e-3), max_layers=2)


def mixed_part(seed):
    """With a brittle material, one or two processes for each, and by the seed a limit."""
    rng, problem = random.Random(seed), invented_part(seed, 5, RULES, 4.5)
    substrate, *others = problem.catalogue
    brittle = {"yield_strength": None, "elongation": None, "toughness": rng.uniform(3e6, 12e6)}
    others[0] = replace(others[0], strength=problem.load.max_stress * rng.uniform(0.8, 2), **brittle)
    others = [replace(material, processes=rng.choice(PROCESSES)) for material in others]
    limits = rng.choice([Limits(), Limits(max_mass=7.0), Limits(min_force=4e5), Limits(min_life=2e4)])
    return replace(problem, catalogue=Catalogue([substrate, *others]), rules=RULES, limits=limits)


@cache
def solved(seed):
    for attempt in count():
        problem = mixed_part(100 * seed + attempt)
        layers = [Layer(material, n * RULES.step) for material in problem.catalogue for n in range(1, 5)]
        stacks = [Stack(pair) for size in (1, 2) for pair in product(layers, repeat=size)]
        stacks = [x for x in stacks if RULES.thickness.holds(x.thickness) and len(set(x.sequence)) == len(x.layers)]
        designs = []
        for design in map(life_model(problem).with_lives_only, stacks):
            if is_sound(design) and not broken_rules(design) and not any(process_notices(design)):
                designs.append(design)
                if design.arrested:
                    break
        if len(designs) > 10 and not designs[-1].arrested:
            return problem, designs


@pytest.fixture(params=[None, 0.002, 0.02, "ranked"], ids=["whole", "very short", "short", "ranked"])
def time_limit(request, monkeypatch):
    """Time passes by so much at each look at the clock, so that a search is cut short alike on every machine."""
    for module in (best_designs, front):
        monkeypatch.setattr(module, "_SECONDS_FOR_ALL", 0 if request.param == "ranked" else 1e9)
    if not isinstance(request.param, float):
        return None
    ticks = count()
    monkeypatch.setattr(clock, "time", type("Time", (), {"monotonic": staticmethod(lambda: next(ticks) * 1e-4)}))
    return request.param


@pytest.mark.parametrize("seed", range(5))
def test_what_is_called_optimal_or_best_of_all_is_so(seed, time_limit):
    problem, designs = solved(seed)
    try:
        result = designer.design(problem, OBJECTIVES, time_limit=time_limit)
    except OutOfTimeError:
        assert time_limit
        return
    for entry in result.entries:
        proof, kept = entry.proof, share_kept(entry.design, designs, entry.proof.objective)
        assert not broken_rules(entry.design)
        if proof.status == "optimal" or "of all" in proof.method:
            assert kept == pytest.approx(1, abs=1e-6), proof
    assert not best_designs._SECONDS_FOR_ALL or time_limit or {x.proof.status for x in result.entries} == {"optimal"}


@pytest.mark.parametrize("resolution", [None, 0.1])
@pytest.mark.parametrize("seed", range(3))
def test_a_front_matches_every_stack_as_closely_as_it_claims(seed, resolution, time_limit):
    problem, designs = solved(seed)
    try:
        found = designer.pareto(problem, "life,mass", resolution=resolution, time_limit=time_limit)
    except (OutOfTimeError, NoStackError) as error:
        assert time_limit and isinstance(error, OutOfTimeError)
        return
    share = 0.0 if found.complete else found.resolution
    assert found.complete == ("of all" in found.method) or resolution or time_limit
    for design in above_the_floor(designs, found.objectives) if share is not None else ():
        slack = 1 + share + 1e-6
        assert any(x.life * slack >= design.life and x.mass <= design.mass * slack for x in found.designs)
