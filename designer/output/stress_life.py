"""S-N diagrams: the life against the size of the load."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from designer.core.design import Design
from designer.core.problem import Problem
from designer.core.stack import Stack
from designer.life import design_under
from designer.life.distribution import low_lives, step_beyond_flaw
from designer.output.charts import BARE_PART, COATED, MARKED, Axis, chart, series
from designer.storage.document import Json

CYCLES = Axis("Cycles", log=True)
_MULTIPLES = 2 ** (np.arange(-4, 4) / 4)


def range_axis(problem: Problem) -> Axis:
    what = "pressure" if problem.greatest_load.kind == "pressure" else "stress"
    return Axis(f"{f'Greatest {what}' if problem.other_loads else what.capitalize()} range (MPa)", log=True)


def designs_at(problem: Problem, stack: Stack, multiples: Sequence[float]) -> list[Design]:
    """Under those multiples of the loads, without any whose life is 0 or has no end."""
    scaled = ([replace(x, stress_range=x.stress_range * multiple) for x in problem.loads] for multiple in multiples)
    return [design for loads in scaled if 0 < (design := design_under(problem, stack, loads)).life < math.inf]


def life_curves(name: str, designs: Sequence[Design], colour: str, *, low: bool = True) -> Iterator[Json]:
    """The mean life, and the 1 % life."""
    if not designs:
        return
    ranges = [design.problem.greatest_load.stress_range / 1e6 for design in designs]
    yield series(f"{name}, mean" if low else name, [design.life for design in designs], ranges, colour)
    if low:
        rough = " (rough)" * any(map(step_beyond_flaw, designs))
        yield series(f"1 % life{rough}", low_lives(designs, [0.01])[:, 0], ranges, colour, "dashed")


def stress_life_chart(design: Design, bare: Design) -> Json:
    multiples = _MULTIPLES.tolist()
    drawn = (
        list(life_curves("coated", designs_at(design.problem, design.stack, multiples), COATED))
        if design.layers
        else []
    )
    drawn += life_curves("bare", designs_at(bare.problem, bare.stack, multiples), BARE_PART)
    lives = [life for one in drawn for life in one["x"] if life] or [1e4, 1e7]
    load = design.problem.greatest_load.stress_range / 1e6
    drawn.append(series("service load", [min(lives), max(lives)], [load, load], MARKED, "thin"))
    caption = "Every load is scaled alike, and its mean with it. A curve ends where the crack stops, or at overload."
    return chart("stress-life", "S-N diagram", caption, CYCLES, range_axis(design.problem), drawn)
