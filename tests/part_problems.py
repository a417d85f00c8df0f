"""Seeded design problems on a part, and their right answers by evaluating every stack."""

import random
from dataclasses import replace
from itertools import count, pairwise, product

import moocore
import numpy as np

from designer.core.errors import NoStackError
from designer.core.loading import Crack, Load, Part
from designer.core.objectives import VARIANCE
from designer.core.problem import Limits, Problem, Rules, Span
from designer.core.stack import Layer, Stack
from designer.evaluation.notices.rules import broken_rules
from designer.graph.enumeration import all_paths
from designer.life.coated_part import CoatedPart
from designer.life.part import part_design
from designer.search.choice import comparable_losses
from designer.search.space import SearchSpace
from materials.catalogue import Catalogue
from materials.material import Material
from materials.synergy import Contact, Synergy


def invented_metal(rng, name, thresholds):
    """The rate scales with ΔK / E, as that of real metals does, within a factor of three either way."""
    modulus, exponent = rng.uniform(70e9, 300e9), rng.choice([2.0, 3.0, rng.uniform(2, 4.5)])
    strength, usual_k = modulus * rng.uniform(0.003, 0.009), 10 * modulus / 200e9
    short_cracks = {"threshold": modulus * rng.uniform(1.2e-5, 2.2e-5), "fatigue_limit": modulus * 9e-4}
    return Material(
        name,
        modulus / 25e6 * rng.uniform(0.7, 1.3),
        modulus,
        rng.uniform(0.2, 0.35),
        strength=strength,
        yield_strength=strength * rng.uniform(0.6, 0.9),
        elongation=rng.uniform(0.03, 0.3),
        toughness=rng.uniform(15e6, 100e6),
        paris_c=10 ** rng.uniform(-8.5, -7.5) / usual_k**exponent,
        paris_m=exponent,
        paris_r=rng.choice([0.0, 0.1]),
        walker_gamma=rng.uniform(0.4, 0.85),
        crack_step=rng.uniform(0.02e-3, 0.2e-3),
        expansion=rng.uniform(9e-6, 17e-6),
        price=rng.uniform(4, 120),
        **(short_cracks if thresholds else {}),
    )


def invented_part(seed, materials, rules, contacts_each):
    """By the seed: cooling, stated stresses or peening; one load or two; thresholds; and limits."""
    rng = random.Random(seed)
    kind = rng.randrange(5)
    catalogue = [invented_metal(rng, f"M{i:02}", thresholds=kind == 4) for i in range(materials)]
    contacts = [
        Contact(upper.name, lower.name, delay=rng.choice([0, 0, rng.uniform(1e3, 1e4)]))
        for upper in catalogue
        for lower in catalogue
        if upper is not lower and rng.random() < contacts_each / materials
    ]
    stress, shape = catalogue[0].modulus * rng.uniform(0.8e-3, 1.4e-3), rng.choice(["tension", "bending"])
    cooling = {"stress_free_temperature": rng.uniform(320, 400), "service_temperature": 293.0} if kind in (0, 4) else {}
    stated = {m.name: rng.uniform(-0.4, 0.8) * stress for m in catalogue if kind in (1, 2) and rng.random() < 0.6}
    peening = ((0.0, -0.5 * stress), (0.3e-3, -0.6 * stress), (1.2e-3, 0.0)) if kind == 2 else ()
    mild = (Load(0.5 * stress, 0.4, cycles=20),) if kind in (3, 4) else ()
    surface = tuple(m.name for m in rng.sample(catalogue, max(2, materials // 4)))
    mass = np.median([m.density for m in catalogue]) * rules.thickness.max
    return Problem(
        Catalogue(catalogue),
        Synergy(contacts, directed=True),
        catalogue[0],
        Load(stress, rng.choice([-1, 0, 0.1]), kind=shape, **cooling),
        Crack(rng.choice([0.05e-3, 0.1e-3, 0.2e-3, 0.35e-3])),
        replace(rules, surface=surface),
        rng.choice([Limits(), Limits(), Limits(max_mass=float(0.9 * mass)), Limits(max_materials=3)]),
        part=Part(rng.choice([8e-3, 20e-3, 50e-3]), stated, peening),
        other_loads=mild,
    )


def shaped(problem, seed):
    """By the seed: a plate, a bar, or a tube coated outside or inside; and in every other four, buried flaws."""
    rng, part, crack, loads = random.Random(seed), problem.part, problem.crack, problem.loads
    wall = part.thickness
    shape = (
        {"shape": "plate"},
        {"shape": "bar", "thickness": 2 * wall, "diameter": 2 * wall},
        {"shape": "tube", "diameter": 16 * wall},
        {"shape": "tube", "diameter": 16 * wall, "coated": "inside"},
    )[seed % 4]
    if shape["shape"] == "tube":
        loads += (Load(problem.load.stress_range / 9, 0.1, kind="pressure"),)
    length = rng.choice([None, None, 5 * crack.initial_depth])
    buried = rng.uniform(1.4, 3) * crack.initial_depth if seed // 4 % 2 else None
    crack = replace(crack, initial_length=length, buried_diameter=buried)
    return replace(problem, part=replace(part, **shape), crack=crack).with_loads(loads)


def small_shaped_part(seed, fewest=150, most=400):
    return small_part(seed, fewest, most, lambda problem: shaped(problem, seed))


def small_part(seed, fewest=700, most=1400, changed=lambda problem: problem):
    """A problem with about a thousand stacks, or so many."""
    rules = Rules(Span(1.8e-3, 2.4e-3), 0.3e-3, layer_thickness=Span(0.3e-3, 1.2e-3), max_layers=4)
    for attempt in count():
        problem = changed(invented_part(1000 * seed + attempt, 8, rules, 3.5))
        try:
            program = SearchSpace.of(problem).program
        except NoStackError:
            continue
        paths = all_paths(program.arcs)
        if len(paths.widths) and fewest <= program.admits(paths, program.arcs.totals(paths)).sum() <= most:
            return problem


def medium_part(seed):
    """30 materials, 60 steps and 6 layers."""
    rules = Rules(Span(2.25e-3, 3e-3), 0.05e-3, layer_thickness=Span(0.2e-3, 1.5e-3), max_layers=6)
    return invented_part(seed, 30, rules, 6)


def every_sound_design(problem):
    """By plain loops over the catalogue, so that neither the screening nor the graph is taken on trust."""
    rules, designs = problem.rules, []
    widths, depths = rules.layer_thickness.multiples(rules.step, rules.steps), rules.thickness.multiples(rules.step)
    for size in range(1, rules.max_layers + 1):
        for materials in product(problem.catalogue, repeat=size):
            names = [material.name for material in materials]
            pairs = [*pairwise(names), *([(names[-1], problem.substrate.name)] * (materials[-1] != problem.substrate))]
            if names[0] not in rules.surface or not all(problem.synergy.allows(*pair) for pair in pairs):
                continue
            if len(set(names)) > (problem.limits.max_materials or size):
                continue
            for steps in (steps for steps in product(widths, repeat=size) if sum(steps) in depths):
                stack = Stack(tuple(Layer(m, n * rules.step) for m, n in zip(materials, steps, strict=True)))
                mass = sum(layer.material.density * layer.thickness for layer in stack.layers)
                if mass <= (problem.limits.max_mass or np.inf) * (1 + 1e-9):
                    designs.append(part_design(CoatedPart(problem, stack)))
    return [d for d in designs if not broken_rules(d) and all(x.peak_stress < x.material.strength for x in d.layers)]


def above_the_floor(designs, objectives):
    floor = max(design.life for design in designs) / 2 if VARIANCE in objectives else 0
    floor = designs[0].problem.limits.min_life or floor
    return [design for design in designs if design.life >= floor]


def share_kept(found, designs, objective):
    """Of the best value: 1 where the search found the best."""
    best, ours = min(map(objective.loss, above_the_floor(designs, [objective]))), objective.loss(found)
    return 1.0 if ours == best else ours / best if objective.maximise else best / ours


def hypervolume_kept(found, designs, objectives):
    """With each objective scaled from 0 to 1 over the true front, up to 1.1."""
    designs = above_the_floor(designs, objectives)
    losses = comparable_losses([*designs, *found], objectives)
    front, ours = moocore.filter_dominated(losses[: len(designs)]), losses[len(designs) :]
    low, extent, corner = front.min(axis=0), np.ptp(front, axis=0) + 1e-9, np.full(len(objectives), 1.1)
    return moocore.hypervolume((ours - low) / extent, ref=corner) / moocore.hypervolume(
        (front - low) / extent, ref=corner
    )
