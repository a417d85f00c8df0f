"""What a sweep shows: where a stack breaks even, where the recommendation holds, and which stack loses least."""

import math
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from functools import cache, partial
from itertools import groupby, pairwise

import numpy as np

from designer.core.design import Design
from designer.storage.document import Json
from designer.sweeps.axes import Axis
from designer.sweeps.outcome import GAINS, BreakEven, LeastLoss, Stretch, gain_of, shown_designs, stack_text
from materials.errors import InputError

MOST_ROOTS = 24
Evaluate = Callable[[dict[str, str], str], Design]
"""From the settings of a point, and a stack."""


def stretches(axis: Axis, points: Sequence[Json]) -> Iterator[Stretch]:
    def recommended(index: int) -> str | None:
        return next(map(stack_text, shown_designs(points[index])), None)

    runs = groupby(axis.order, recommended) if axis.numbers else ((recommended(i), [i]) for i in axis.order)
    for stack, run in runs:
        values = [axis.values[index] for index in run]
        if stack:
            yield Stretch(stack, values[0], values[-1])


def break_evens(axes: Sequence[Axis], points: Sequence[Json], evaluate: Evaluate) -> Iterator[BreakEven]:
    """Along the first key that is a number, between neighbours at which the gain lies on either side of 1."""
    if (along := next((number for number, axis in enumerate(axes) if axis.numbers), None)) is None:
        return
    axis, indices = axes[along], np.arange(len(points)).reshape([len(axis.values) for axis in axes])
    for key in GAINS:
        for line in np.moveaxis(indices, along, -1).reshape(-1, len(axis.values)):
            for low, high in pairwise(axis.order):
                ends = points[line[low]], points[line[high]]
                others = {name: value for name, value in ends[0]["set"].items() if name != axis.key}
                for stack in _crossing(*ends, key):
                    surplus = cache(partial(_surplus, evaluate, axis, others, stack, key))
                    with suppress(InputError):  # as between two whole numbers
                        if (root := _root(surplus, axis.numbers[low], axis.numbers[high])) is not None:
                            is_better = surplus(axis.numbers[high]) > 0
                            yield BreakEven(stack, axis.key, axis.text(root, 4), key, is_better, others)


def _crossing(first: Json, second: Json, key: str) -> list[str]:
    """The stacks that pay at one of two points, where what stands in their place at the other does not."""
    stacks = []
    for pair in zip(shown_designs(first), shown_designs(second), strict=False):
        gains = [gain_of(design, key) for design in pair]
        if pair[0]["layers"] and None not in gains and len({(gain or 0) > 1 for gain in gains}) == 2:
            stacks.append(stack_text(pair[(gains[1] or 0) > 1]))
    return list(dict.fromkeys(stacks))


def _surplus(evaluate: Evaluate, axis: Axis, others: dict[str, str], stack: str, key: str, number: float) -> float:
    gain = getattr(evaluate(others | {axis.key: axis.text(number)}, stack), key)
    return math.log(min(max(1.0 if gain is None else gain, 1e-3), 1e3))


def _root(surplus: Callable[[float], float], low: float, high: float) -> float | None:
    from scipy.optimize import brentq  # slow to import

    if surplus(low) * surplus(high) > 0:
        return None
    return float(brentq(surplus, low, high, xtol=1e-7 * (high - low), rtol=1e-5))


def least_loss(
    stacks: Sequence[str], points: Sequence[Json], merits: Sequence[Sequence[float]], measure: str
) -> LeastLoss:
    """`merits` has a row for each point, and a column for each stack. A crack that stops has an infinite one."""
    table = np.array(merits, dtype=float)
    best = table.max(axis=1, keepdims=True)
    with np.errstate(invalid="ignore"):
        losses = np.where(table == best, 0.0, 1 - table / best)
    chosen = int(np.lexsort([losses.mean(axis=0), losses.max(axis=0)])[0])
    worst = int(losses[:, chosen].argmax())
    return LeastLoss(stacks[chosen], float(losses[worst, chosen]), points[worst]["set"], measure, len(stacks))
