"""The range of life over the thicknesses that a shop's tolerance allows.

A thicker layer can shorten the life: it pushes the layers below to where ΔK is higher, or past their fracture depth.
So the extremes need not lie at the corners of the tolerance box, and the whole box is searched.

For a coating that is done by dynamic programming over depth, on a lattice of thicknesses, again and again in ever
smaller boxes around the best. For a part, one layer after another tries its limits, its nominal size, and sizes that
put an interface at the flaw's tip.
"""

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from designer.core.arrays import Floats
from designer.core.design import Design
from designer.core.problem import TOLERANCE
from designer.core.result import Entry, Result
from designer.core.stack import placed_layers
from designer.core.tolerance import Tolerance
from designer.evaluation.evaluator import evaluate_stacks
from designer.evaluation.part_tolerance import CoordinateSearch
from designer.mechanics.closed_form import cross_layer
from designer.mechanics.columns import Columns
from designer.mechanics.credit import is_deeper
from designer.mechanics.interfaces import contacts_below
from designer.mechanics.stress import layer_stress
from materials.errors import InputError
from materials.units import Kind, parse_quantity


def tolerance_method(design: Design) -> str:
    how = "a search of all combinations of thicknesses within the tolerance, on a lattice that is then refined"
    if design.part:
        how = "varying one layer after another within the tolerance, which can miss a worse combination"
    return f"The range comes from {how}. It is a range of the mean life; the scatter of life comes on top."


_POINTS = 33
_DEPTH_BINS = 256
_REFINEMENTS = 12
_PART_POINTS = 3
_VANISHING = {False: 1e-6, True: 1e-2}
"""The share of a layer that is left where its tolerance would remove it, without a part and with one."""


def parse_tolerance(text: str, design: Design) -> tuple[float, ...]:
    """The ± (m) of each layer from `0.05 mm`, `10 %`, or a list of such with commas, surface first."""
    layers = design.stack.layers
    parts = [part.strip().removeprefix("±").removeprefix("+/-").removeprefix("+-") for part in text.split(",")]
    try:
        values = [
            parse_quantity(part, Kind.FRACTION) * layer.thickness if "%" in part else parse_quantity(part, Kind.LENGTH)
            for part, layer in zip(_for_each(parts, len(layers)), layers, strict=True)
        ]
        return _checked(values)
    except InputError as error:
        raise error.at(place="tolerance") from None


def life_tolerance(design: Design, plus_minus: float | Sequence[float]) -> Tolerance:
    """The range of mean life for one ± (m) on every layer, or one for each, surface first."""
    nominal = np.array([layer.thickness for layer in design.layers])
    widths = _checked(_for_each(np.atleast_1d(plus_minus).tolist(), len(nominal)))
    low, high = np.maximum(nominal - widths, nominal * _VANISHING[design.part is not None]), nominal + widths
    points = _PART_POINTS if design.part else _POINTS
    alone = np.where(np.eye(len(nominal), dtype=bool)[:, None], np.linspace(low, high, points), nominal)
    if design.part:
        search = CoordinateSearch(design)
        trials = np.vstack([nominal, *(search.extreme(low, high, sign) for sign in (-1, 1)), *alone])
        lives = np.array([search.life(trial) for trial in trials])
    else:
        trials = np.vstack([nominal, *(_extreme(design, low, high, sign) for sign in (-1, 1)), *alone])
        stacks = [design.stack.resized(row) for row in trials.tolist()]
        lives = np.array([trial.life for trial in evaluate_stacks(design.problem, stacks)])
    swings = [_swing(row) for row in lives[3:].reshape(len(nominal), points).tolist()]
    return Tolerance(
        plus_minus=widths,
        life_min=float(lives.min()),
        life_max=float(lives.max()),
        shortest=tuple(trials[lives.argmin()].tolist()),
        longest=tuple(trials[lives.argmax()].tolist()),
        swings=tuple(swings),
    )


def _swing(lives: Sequence[float]) -> float:
    return 0.0 if math.isclose(min(lives), max(lives), rel_tol=TOLERANCE) else max(lives) - min(lives)


def _extreme(design: Design, low: Floats, high: Floats, sign: int) -> Floats:
    """The thicknesses with the greatest `sign` times life: a search of the box, then of ever smaller ones."""
    best, value = _best_on_lattice(design, low, high, sign)
    reach = (high - low) / 2
    for _ in range(_REFINEMENTS):
        reach = reach / 3
        found, better = _best_on_lattice(design, np.maximum(low, best - reach), np.minimum(high, best + reach), sign)
        if better > value:
            best, value = found, better
    return best


def _best_on_lattice(design: Design, low: Floats, high: Floats, sign: int) -> tuple[Floats, float]:
    """Dynamic programming from the surface down: what a layer adds depends on those above only through its depth."""
    problem = design.problem
    paths, depth, score = np.zeros((1, 0)), np.zeros(1), np.zeros(1)
    contacts = contacts_below(problem.synergy, placed_layers(design.stack)[0])
    for index, (layer, (delay, _)) in enumerate(zip(design.layers, contacts, strict=True)):
        column = Columns.of([layer.material])
        choices = np.linspace(low[index], high[index], _POINTS)
        bottom = depth[:, None] + choices
        stress = layer_stress(column, problem.substrate, problem.load)
        gained = cross_layer(column, stress, problem.crack, depth[:, None], bottom).life
        gained += delay * is_deeper(bottom, problem.crack.initial_depth)
        total, bottom = (score[:, None] + sign * gained).ravel(), bottom.ravel()
        order = np.argsort(-total, kind="stable")
        bins = np.rint((bottom - bottom.min()) / (np.ptp(bottom) or 1) * _DEPTH_BINS)
        kept = order[np.unique(bins[order], return_index=True)[1]]
        paths = np.column_stack([paths[kept // _POINTS], choices[kept % _POINTS]])
        depth, score = bottom[kept], total[kept]
    return paths[score.argmax()], float(score.max())


def _for_each(values: list[Any], count: int) -> list[Any]:
    if len(values) not in (1, count):
        raise InputError(f"{len(values)} values for {count} layer(s); give one for all, or one for each, surface first")
    return values * (count // len(values))


def _checked(widths: Sequence[float]) -> tuple[float, ...]:
    if not all(0 <= width < math.inf for width in widths):
        raise InputError("a tolerance must be finite and not negative")
    return tuple(float(width) for width in widths)


def with_tolerance(result: Result, tolerance: str | None = None) -> Result:
    """The result with each design that is shown `toleranced`."""
    by_stack = {entry.design.stack: entry for entry in result.shown}
    found = {stack: toleranced(entry, tolerance).tolerance for stack, entry in by_stack.items()}
    return result.with_entries(replace(entry, tolerance=found[entry.design.stack]) for entry in result.shown)


def toleranced(entry: Entry, tolerance: str | None = None) -> Entry:
    """The entry with its range of life under `tolerance`; without one, as it was saved or under `stack.tolerance`."""
    design = entry.design
    if not design.layers:
        return entry
    if tolerance is None:
        width = design.problem.rules.tolerance
        return entry if entry.tolerance or width is None else replace(entry, tolerance=life_tolerance(design, width))
    widths = parse_tolerance(tolerance, design)
    for layer, width in zip(design.layers, widths, strict=True):
        if width >= layer.thickness:
            raise InputError(f"must be less than the thickness of {layer.material.name}", place="--tolerance")
    return replace(entry, tolerance=life_tolerance(design, widths))
