"""The interval between inspections of a part, and what an inspection cannot find."""

import math
from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import Literal

from designer.core.design import Design, Fronts, Inspection
from designer.core.problem import TOLERANCE, Problem
from materials.notice import Notice, minor, serious

Evaluate = Callable[[Problem], Design]

CHANCES = 2
"""To find a crack before 1 % of parts fail."""


def inspection_of(design: Design, evaluate: Evaluate) -> Inspection:
    """`evaluate` gives the same stack in another problem. A buried flaw counts if it ends the life."""
    problem, figures = design.problem, design.part
    assert figures and problem.detectable_depth
    depth = max(problem.detectable_depth, problem.crack.initial_depth)
    is_buried = figures.flaw.origin == "buried" and not design.arrested
    from_surface = evaluate(_with_crack(problem, problem.crack.initial_depth, None)) if is_buried else design
    assert from_surface.part
    _, half_length = _first_seen(from_surface.part.fronts, depth) or (depth, None)
    half_length = None if depth == problem.crack.initial_depth else half_length
    found = Inspection(_interval(problem, depth, half_length, evaluate), depth)
    if not is_buried:
        return found
    if not (seen := _first_seen(figures.fronts, depth)):
        return Inspection(0.0, depth, "buried")
    return min(found, Inspection(_interval(problem, *seen, evaluate), seen[0], "buried"), key=lambda x: x.interval)


def _first_seen(fronts: Fronts, depth: float) -> tuple[float, float] | None:
    """The depth and the half length of the crack when it is first open to the surface and at least so deep."""
    is_seen = (fronts.top == 0) & (fronts.depth >= depth)
    if not is_seen.any():
        return None
    first = int(is_seen.argmax())
    if first and fronts.top[first - 1] > 0:
        depth = max(depth, float(fronts.depth[first - 1]))
    return depth, float(fronts.half_length[first] / fronts.depth[first]) * depth


def _interval(problem: Problem, depth: float, half_length: float | None, evaluate: Evaluate) -> float:
    if depth >= problem.final_depth * (1 - TOLERANCE):
        return 0.0
    found = evaluate(_with_crack(problem, depth, half_length))
    return found.reliable_life / CHANCES if found.life else 0.0


def _with_crack(problem: Problem, depth: float, half_length: float | None) -> Problem:
    """With one crack, from the surface. Without a `half_length` it has the proportions of the spec's flaw."""
    crack, part = problem.crack, problem.part
    assert part
    half_length = half_length or crack.half_length * depth / crack.initial_depth
    is_long = half_length >= (math.pi * part.radius if part.shape == "bar" else math.inf)
    length: float | Literal["long"] = "long" if is_long else max(2 * half_length, depth)
    crack = replace(crack.at_depth(depth), initial_length=length if part.shape else None, buried_diameter="none")
    return replace(problem, crack=crack)


def inspection_notices(design: Design) -> Iterator[Notice]:
    found, detectable = design.part and design.part.inspection, design.problem.detectable_depth
    if not (found and detectable):
        return
    if found.origin == "buried" and not found.interval:
        text = "A buried flaw ends the life before it shows at the surface, so inspecting the surface gives no safety."
        yield serious("unseen-flaw", text, subject="inspection")
    elif found.origin == "buried":
        text = "A buried flaw ends the life, and cannot be seen until it breaks through at a depth of {depth:mm}. "
        text += "The inspection interval is counted from there."
        yield serious("unseen-flaw", text, subject="inspection", depth=found.depth)
    elif not found.interval:
        text = "The life ends before the crack reaches `inspection.detectable_depth`, {depth:size}, so no inspection "
        yield serious("breaks-unseen", text + "can find it in time.", subject="inspection", depth=detectable)
    elif found.depth > detectable:
        text = "The initial crack is deeper than `inspection.detectable_depth`, so the interval is counted from it."
        yield minor("assumption", text, subject="inspection")
