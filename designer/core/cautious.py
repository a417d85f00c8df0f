"""The cautious case: the user's problem, with every unknown set against the coat.

A search finds whatever the model flatters, so it must also run where the kind defaults are taken away. Whatever the
user has stated or measured stands. The substrate is flattered on purpose, so only a ratio of lives means anything here.
"""

import math
from collections.abc import Collection
from dataclasses import replace
from typing import Literal, NamedTuple

from designer.core.loading import Crack, Part
from designer.core.problem import Problem
from designer.core.stack import Layer, Stack
from designer.core.unknowns import GROWTH_CURVE, doubt_factor
from materials.catalogue import Catalogue
from materials.material import Material

_NO_SHORT_CRACK_EFFECT = 1e13  # Pa; a fatigue limit under which every crack has the threshold of a long one


class Unknown(NamedTuple):
    """One thing that the user could state or measure, by the name of its material. A buried flaw has none."""

    kind: Literal["growth_curve", "toughness", "threshold", "residual_stress", "buried_flaw"]
    material: str = ""


def cautious_case(problem: Problem, known: Collection[Unknown] = ()) -> Problem:
    """Of a problem with a part. A floor on life is for the data as they stand, so it has none.

    The `known` stay as they are, but for a residual stress: state that in the problem.
    """
    assert problem.part is not None
    return replace(
        problem,
        catalogue=Catalogue(cautious_layer(material, problem.substrate, known) for material in problem.catalogue),
        substrate=_flattered(problem.substrate, known),
        part=replace(problem.part, unstated_stress_is_tensile=True),
        crack=problem.crack if Unknown("buried_flaw") in known else _with_buried_flaws(problem, problem.part),
        limits=replace(problem.limits, min_life=None),
    )


def cautious_stack(stack: Stack, substrate: Material, known: Collection[Unknown] = ()) -> Stack:
    return Stack(tuple(Layer(cautious_layer(x.material, substrate, known), x.thickness) for x in stack.layers))


def cautious_layer(material: Material, substrate: Material, known: Collection[Unknown] = ()) -> Material:
    """A layer of the substrate's own material is a layer like any other."""
    if (curve := material.growth_curve) and Unknown("growth_curve", material.name) not in known:
        faster = curve.scaled(doubt_factor(material, GROWTH_CURVE))
        if (low := curve.measured_range[0]) and substrate.growth_curve:
            faster = faster.flattened_below(float(substrate.growth_curve.slope(low)))
        material = material if faster == curve else material.with_growth_curve(faster)
    doubt = doubt_factor(material, "toughness")
    if material.toughness and doubt != 1 and Unknown("toughness", material.name) not in known:
        material = replace(material, toughness=material.toughness / doubt)
    if material.threshold and not substrate.threshold and Unknown("threshold", substrate.name) not in known:
        material = replace(material, threshold=None)
    return material


def _flattered(substrate: Material, known: Collection[Unknown]) -> Material:
    if (curve := substrate.growth_curve) and Unknown("growth_curve", substrate.name) not in known:
        substrate = substrate.with_growth_curve(curve.scaled(1 / doubt_factor(substrate, GROWTH_CURVE)))
    if substrate.threshold and not substrate.fatigue_limit and Unknown("threshold", substrate.name) not in known:
        substrate = replace(substrate, fatigue_limit=_NO_SHORT_CRACK_EFFECT)
    return substrate


def _with_buried_flaws(problem: Problem, part: Part) -> Crack:
    """Of the surface flaw's area, or as large as fits under the thickest stack."""
    crack = problem.crack
    if crack.buried_diameter is not None:
        return crack
    is_long = not part.shape or crack.half_length == math.inf
    diameter = math.sqrt(2 * crack.initial_depth * (crack.initial_depth if is_long else crack.half_length))
    return replace(crack, buried_diameter=min(diameter, 0.9 * (part.room - problem.rules.thickness.max)))
