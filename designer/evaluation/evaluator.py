"""The figures of given stacks. Every stack that a solver finds passes through here before anyone sees it."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import fields, replace
from itertools import repeat
from typing import Any

import numpy as np

from designer.core.arrays import Ints
from designer.core.design import Design, EndReason, LayerFigures, PartFigures
from designer.core.history import Ending
from designer.core.problem import NEEDS_PART, Problem
from designer.core.stack import PlacedLayer, Stack, placed_layers
from designer.evaluation.coating_model import model_of_layers
from designer.evaluation.cracking import steady_state_cracking
from designer.evaluation.life_distribution import reliable_life
from designer.evaluation.margins import allowable_flaw, allowable_load, arrest_margin
from designer.evaluation.part_model import PartModel
from designer.mechanics import strength
from designer.mechanics.chain import stage_variance
from designer.mechanics.columns import Columns
from designer.mechanics.crack_history import CrackModel, grow_crack
from designer.mechanics.interfaces import (
    delamination_hazard,
    delamination_probability,
    interface_effects,
)
from materials.errors import InputError

_Figures = dict[str, list[Any]]  # by the name of a field of `Design`, a value for each stack
_NO_AMOUNTS: _Figures = {"force": [0.0], "mass": [0.0], "cost": [0.0], "toughness": [math.nan]}
_END_REASONS: dict[Ending, EndReason] = {
    Ending.FINAL_DEPTH: "final-depth",
    Ending.OVERLOAD: "overload",
    Ending.NO_GROWTH_LAW: "no-data",
    Ending.NO_TOUGHNESS: "no-data",
}


def evaluate_stack(problem: Problem, stack: Stack) -> Design:
    """The figures of one stack, which need not lie on the grid or keep the rules."""
    return evaluate_stacks(problem, [stack])[0]


def evaluate_stacks(problem: Problem, stacks: Sequence[Stack]) -> list[Design]:
    """The figures of many stacks, in their order. The coating model takes them far faster than one at a time."""
    if not stacks:
        return []
    if problem.part:
        return completed(problem, [part_design(PartModel(problem, stack)) for stack in stacks])
    if not all(stack.layers for stack in stacks):
        raise InputError(f"the bare part {NEEDS_PART}")
    placed, rows = placed_layers(*stacks)
    model = model_of_layers(problem, placed)
    layers, table = _layer_figures(problem, placed, model), _padded(rows)
    own_layers = [tuple([layers[index] for index in row]) for row in rows]
    return _designs(problem, stacks, own_layers, _life_figures(layers, table) | _amounts(placed, table))


def part_design(model: PartModel) -> Design:
    """A part's design with all that objectives and limits need. `completed` adds what people read."""
    problem, stack = model.problem, model.stack
    placed, rows = placed_layers(stack)
    wall = _layer_figures(problem, placed, model.under(problem.loads))
    depth, reason = _end_of_life(wall)
    margin = arrest_margin(model) if reason == "arrest" else None
    part = PartFigures(substrate=wall[-1], end_depth=depth, end_reason=reason, arrest_margin=margin)
    amounts = _amounts(placed, _padded(rows)) if stack.layers else _NO_AMOUNTS
    (design,) = _designs(
        problem, [stack], [tuple(wall[:-1])], _life_figures(wall, np.arange(len(wall))[None]) | amounts
    )
    return replace(design, part=part)


def _designs(
    problem: Problem, stacks: Sequence[Stack], layers: Sequence[tuple[LayerFigures, ...]], figures: _Figures
) -> list[Design]:
    """The fields are given by position, which is faster for a front of thousands."""
    columns: dict[str, Iterable[Any]] = {"problem": repeat(problem), "stack": stacks, "layers": layers, **figures}
    columns |= {"find_reliable_life": repeat(reliable_life), "part": repeat(None)}
    return list(map(Design, *(columns[field.name] for field in fields(Design))))


def completed(problem: Problem, designs: Sequence[Design]) -> list[Design]:
    """Designs from `part_design`, with what a search has no need of. Those of the coating model lack nothing."""
    if not problem.part:
        return list(designs)
    bare_life = PartModel(problem, Stack(())).life()
    return [_completed(design, bare_life) for design in designs]


def _completed(design: Design, bare_life: float) -> Design:
    assert design.part is not None
    part = replace(design.part, bare_life=bare_life, cracking=steady_state_cracking(design))
    if wanted := design.problem.limits.min_life:
        model = PartModel(design.problem, design.stack)
        part = replace(part, allowable_load=allowable_load(model, wanted), allowable_flaw=allowable_flaw(model, wanted))
    return replace(design, part=part)


def _end_of_life(wall: Sequence[LayerFigures]) -> tuple[float, EndReason]:
    """How deep the crack is when its last cycle is spent, and what ends it in the last layer that it reaches."""
    reached = [layer for layer in wall if layer.ending is not Ending.NOT_REACHED]
    depths = [layer.bottom if layer.delay else layer.end for layer in reached if layer.life or layer.delay]
    if reached[-1].ending is Ending.ARREST:
        return reached[-1].end, "arrest"
    return max(depths, default=wall[0].start), _END_REASONS.get(reached[-1].ending, "fracture")


def _layer_figures(problem: Problem, placed: Sequence[PlacedLayer], model: CrackModel) -> list[LayerFigures]:
    history, layers = grow_crack(model), list(placed)
    if problem.part:
        layers.append(PlacedLayer(problem.substrate, model.bottom[-1] - model.top[-1], model.top[-1], None))
    thickness, numbers = np.array([layer.thickness for layer in layers]), np.arange(len(layers))
    delay, delamination = interface_effects(problem, placed, model)
    ends = [model.field.at(numbers, depth) for depth in (history.start, history.end)]
    equivalent = [model.law.equivalent_range(model.material, intensity).max(axis=0) for intensity in ends]
    arrays = {
        "thickness": thickness,
        "top": model.top,
        "stress_range": model.stress.range,
        "applied_stress": model.stress.applied,
        "residual_stress": model.stress.residual,
        "peak_stress": model.stress.peak,
        "least_stress": model.stress.least,
        "start": history.start,
        "end": history.end,
        "delta_k_start": ends[0].range.max(axis=0),
        "delta_k_end": ends[1].range.max(axis=0),
        "equivalent_k_least": np.minimum(*equivalent),
        "equivalent_k_most": np.maximum(*equivalent),
        "mass": strength.mass_per_area(model.material, thickness),
        "delay": delay,
        "delamination": delamination,
        **history.credit._asdict(),
    }
    columns = {name: values.tolist() for name, values in arrays.items()}
    columns |= {"material": [layer.material for layer in layers], "ending": history.endings, "history": history.layers}
    return list(map(LayerFigures._make, zip(*(columns[name] for name in LayerFigures._fields), strict=True)))


def _padded(rows: Sequence[list[int]]) -> Ints:
    """A table of each stack's layers. A short stack is filled up with −1, which picks a 0 appended to any figure."""
    most = max(map(len, rows))
    return np.array([row + [-1] * (most - len(row)) for row in rows])


def _life_figures(layers: Sequence[LayerFigures], table: Ints) -> _Figures:
    life, variance, delay, delamination = np.array([(x.life, x.variance, x.delay, x.delamination) for x in layers]).T
    stops = np.array([math.inf if layer.ending is Ending.ARREST else 0.0 for layer in layers])
    shares = life + delay + stops, variance + stage_variance(delay, 1) + stops, delamination_hazard(delamination)
    lives, variances, hazards = (np.append(share, 0)[table].cumsum(axis=1)[:, -1] for share in shares)
    return {
        "life": lives.tolist(),
        "variance": variances.tolist(),
        "delamination": delamination_probability(hazards).tolist(),
    }


def _amounts(placed: Sequence[PlacedLayer], table: Ints) -> _Figures:
    """What follows from the amount of each material alone. A stack is filled up with no thickness of its first one."""
    thickness = np.append([layer.thickness for layer in placed], 0)[table]
    layers = Columns.of([layer.material for layer in placed]).take(np.where(table < 0, table[:, :1], table))
    costs = strength.cost_per_area(layers, thickness).sum(axis=1)
    return {
        "force": strength.peak_force(layers, thickness).tolist(),
        "mass": strength.mass_per_area(layers, thickness).sum(axis=1).tolist(),
        "cost": [None if math.isnan(cost) else cost for cost in costs.tolist()],
        "toughness": np.average(strength.credited_toughness(layers), axis=1, weights=thickness).tolist(),
    }
