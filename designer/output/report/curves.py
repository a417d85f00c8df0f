"""The curves of every design, stored compactly: designs of a front may share most of their layers, each held once."""

import math
from collections.abc import Sequence

import numpy as np

from designer.core.arrays import Floats
from designer.core.checks import Verification
from designer.core.design import Design, Ending, LayerFigures
from designer.life.distribution import low_lives
from designer.life.layer_notices import why_no_cycles
from designer.mechanics.crack_history import cycles_to_reach, delta_k_at
from designer.mechanics.layer_life import is_deeper
from designer.output.charts import short
from designer.storage.document import Json

FAILED = (0.001, 0.01, 0.025, 0.05, 0.1, 0.18, 0.3, 0.5, 0.65, 0.76, 0.84, 0.9, 0.945, 0.975, 0.99, 0.999)
"""The shares failed at which each survival curve is given."""

_POINTS_PER_E_FOLD = 12
_MOST_POINTS = 40


def layer_pieces(designs: Sequence[Design]) -> tuple[list[Json], list[list[int]]]:
    """Each distinct layer with its curves, and for each design the numbers of those in its wall."""
    numbers: dict[object, int] = {}
    pieces: list[Json] = []
    used = []
    for design in designs:
        row = []
        for layer in design.wall:
            end = min(layer.bottom, design.end_depth)
            place = id(layer.material), round(layer.top, 15), round(end, 15)
            key = *place, layer.delay, layer.life, layer.delta_k_end, layer.stress_range, layer.ending
            if key not in numbers:
                numbers[key] = len(pieces)
                pieces.append(_piece(layer, _depths(layer, end, design.wall[0].start)))
            row.append(numbers[key])
        used.append(row)
    return pieces, used


def survival_lives(designs: Sequence[Design]) -> list[list[float | None]]:
    """For each design, the cycles by which each share of `FAILED` has failed; all `None` where the crack stops."""
    lives = low_lives(designs, FAILED)
    return [[short(life) for life in row] for row in lives.tolist()]


def finite_element_curve(design: Design, check: Verification) -> Json:
    """Depth (mm) and ΔK (MPa√m) from the initial crack on to where the life ends."""
    start = design.wall[0].start * (1 - 1e-6)
    end = design.end_depth
    points = [(depth, k) for depth, k in zip(check.depth, check.delta_k_fe, strict=False) if start <= depth <= end]
    return {"depth": [short(depth * 1e3) for depth, _ in points], "deltaK": [short(k / 1e6, 4) for _, k in points]}


def _depths(layer: LayerFigures, end: float, flaw: float) -> Floats:
    """Evenly spaced in the logarithm, and wherever the crack starts or ceases to jump."""
    if not is_deeper(end, layer.start):
        holds_flaw = layer.start == flaw and is_deeper(layer.bottom, flaw)
        return np.array([layer.start] if holds_flaw or layer.ending is Ending.ARREST else [])
    turns = layer.history.start[1:][np.diff(layer.history.cycles > 0)]
    count = min(_MOST_POINTS, 2 + math.ceil(_POINTS_PER_E_FOLD * math.log(end / layer.start)))
    return np.union1d(np.geomspace(layer.start, end, count), turns[is_deeper(end, turns)])


def _piece(layer: LayerFigures, depth: Floats) -> Json:
    """Depth (mm), ΔK (MPa√m) and cycles since the crack entered the layer, which stand still where it jumps."""
    cycles, delta_k = cycles_to_reach(layer, depth), delta_k_at(layer.history, depth)
    return {
        "depth": [short(value) for value in (depth * 1e3).tolist()],
        "deltaK": [short(value, 4) for value in (delta_k / 1e6).tolist()],
        "cycles": [short(value) for value in cycles.tolist()],
        "delay": short(layer.delay),
        "range": short(layer.stress_range / 1e6),
        "peak": short(layer.peak_stress / 1e6),
        "noCycles": why_no_cycles(layer),
        **({"stops": True} if layer.ending is Ending.ARREST else {}),
        **({"aboveFlaw": True} if layer.ending is Ending.ABOVE_FLAW else {}),
        **({"unreached": True} if layer.ending is Ending.NOT_REACHED else {}),
    }
