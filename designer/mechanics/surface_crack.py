"""A crack from the surface: half an ellipse, which grows in depth and in length.

Both rates are found once, on a table of depth by aspect. Any crack is then followed through that table.
"""

import math
from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from designer.core.arrays import Floats, Ints
from designer.core.loading import Shape
from designer.core.problem import TOLERANCE
from designer.mechanics.crack_front import CrackPath, Front, Wall, area_up_to, mean_rate
from designer.mechanics.crack_history import Advance
from designer.mechanics.growth import equivalent_range, threshold_at
from designer.mechanics.handbook import deep_point_terms, handbook_factors, term_weights
from designer.mechanics.intensity import Increments, Intensity, geometric_steps
from designer.mechanics.layer_life import crack_step, is_deeper

MOST_LENGTH = 100.0
"""Of the half length over the depth. Past it a crack is long, and its aspect is 0."""

JUMP = 30.0
"""A part of the front at which the crack takes no time counts as so many times the fastest other."""

_PER_HALVING = 3
ASPECTS = np.append(2.0 ** (1 - np.arange(24) / _PER_HALVING), 0.0)
"""The table's columns: from 2 to just under 1 / `MOST_LENGTH`, and then the long crack."""

_DEPTH_STEP = 0.06  # of the depth
_LENGTH_STEP = 0.05  # of the length
_ARCS = np.sin(np.radians([0, 5, 11, 19, 29, 41, 57, 90]))  # shortest near the surface, where they weigh most
_RATES_AT_ONCE = 50_000  # so that many loads take little memory
_FEW_LOADS = 4
_FEW_COLUMNS = 5  # where rates are costly, so many are worked out at a time, as a crack needs them
_LONGEST_WAIT = 1e30  # cycles for one step; a slower crack stands still


class _Row(NamedTuple):
    """One increment of depth, by aspect. Each `excess` is of ΔK over the threshold. Views are quick to index."""

    deepening: Sequence[float]
    deep_excess: Sequence[float]
    peak_over_toughness: Sequence[float]
    lengthening: Sequence[float]
    length_excess: Sequence[float]


class _Step(NamedTuple):
    """`cycles` are spent deepening, and `waiting` while only the length grows."""

    stable_share: float
    cycles: float
    waiting: float
    half_length: float
    stops: bool = False


class SurfaceCrack:
    """For cracks between the depths `shallowest` and `final`.

    `moduli_effect` gives, by layer and depth, a long crack's K in the layered wall over that in a uniform one.
    """

    def __init__(
        self,
        shape: Shape,
        wall: Wall,
        moduli_effect: Callable[[Ints, Floats], Floats],
        depths: tuple[float, float],
        halvings: int = 0,
    ) -> None:
        shallowest, final = depths
        start, end = np.maximum(wall.top, shallowest), np.minimum(wall.bottom, final)
        crossed = np.flatnonzero(is_deeper(end, start))
        number, start, end = geometric_steps(start[crossed], end[crossed], _DEPTH_STEP / 2**halvings, 3 << halvings)
        self._wall = wall
        self._steps = Increments(crossed[number], start, end, np.ones(len(start), dtype=bool))
        self._length_step = _LENGTH_STEP / 2**halvings
        layer, depth = self._steps.layer, self._steps.middle
        share = depth[:, None] / wall.bottom[-1]
        factors = handbook_factors(shape, ASPECTS, share)
        reached = int(wall.edges.searchsorted(final))  # slices
        terms = deep_point_terms(wall.edges[: reached + 1], depth) @ wall.cases[:reached]
        terms = np.moveaxis(terms * moduli_effect(layer, depth)[:, None], -1, 1)[..., None]  # by term, case and depth
        m1, m3 = term_weights(factors, share)
        self._cases = terms[0] + m1 * terms[1] + m3 * terms[2]  # K by case, depth and aspect
        self._factors = factors
        self._front = Front.of(wall, 0.0, depth, _ARCS, area_up_to)
        if len(wall.shares) > _FEW_LOADS:
            self._front = self._front.for_many_factors(wall)
        self._tables = np.empty((len(_Row._fields), len(depth), len(ASPECTS)))
        self._rows = list(map(_Row, *map(_views_of_rows, self._tables)))
        self._is_known = [False] * len(ASPECTS)
        is_costly = len(wall.shares) > _FEW_LOADS or wall.material.curve.has_several_ratios
        self._columns_at_once = _FEW_COLUMNS if is_costly else len(ASPECTS)

    def _tabulate(self, column: int) -> None:
        """That column of the table and its neighbours. Arrays run over load, depth and aspect."""
        first = column - column % self._columns_at_once
        columns = slice(first, first + self._columns_at_once)
        self._is_known[columns] = [True] * len(ASPECTS[columns])
        wall, layer, depth = self._wall, self._steps.layer, self._steps.middle
        size = max(1, _RATES_AT_ONCE // (len(wall.shares) * self._columns_at_once))
        for rows in (slice(first, first + size) for first in range(0, len(depth), size)):
            k, material = wall.sums.of(self._cases[:, rows, columns]).upright(), wall.material.take(layer[rows, None])
            equivalent = equivalent_range(material, k)
            threshold = threshold_at(material, self._factors.deep[rows, columns], depth[rows, None])
            peak = np.where(wall.takes_no_time[layer[rows], None], 1e9, k.peak.max(axis=0) / material.toughness)
            deepening = mean_rate(material, wall.shares, equivalent, 1.0, threshold)
            self._tables[:3, rows, columns] = deepening, equivalent.max(axis=0) - threshold, peak
        self._tables[3:, :, columns] = self._front.rates(wall, depth, self._factors.surface[:, columns], JUMP)

    def follow(self, depth: float, half_length: float) -> CrackPath:
        """From that size to the final depth, or until the crack stops."""
        if self._wall.takes_no_time[0]:
            half_length = math.inf
        first = min(int(np.searchsorted(self._steps.end, depth * (1 + TOLERANCE))), len(self._rows) - 1)
        starts, ends = np.maximum(self._steps.start[first:], depth), self._steps.end[first:]
        taken, slope = [], half_length / depth
        for row, start, end in zip(self._rows[first:], starts.tolist(), ends.tolist(), strict=True):
            taken.append(step := self._step(row, start, end, half_length, slope))
            if step.stops:
                break
            slope, half_length = (step.half_length - half_length) / (end - start), step.half_length
        return self._path(np.arange(first, first + len(taken)), starts[: len(taken)], taken)

    def _step(self, row: _Row, start: float, end: float, half_length: float, slope: float) -> _Step:
        """Through one increment of depth, in as many parts as keep each change of length small.

        The rates are read at the middle of each part, whose length is foreseen from the last `slope`, dc/da.
        """
        depth, width = (start + end) / 2, end - start
        left, cycles, waiting, stable_share = width, 0.0, 0.0, 0.0
        while left > 0:
            most = self._length_step * half_length
            column, weight = _place(depth, half_length + min(most, slope * left) / 2)
            if not self._is_known[column]:
                self._tabulate(column)
            if not self._is_known[column + 1]:
                self._tabulate(column + 1)
            lengthening = _rate(row.lengthening, row.length_excess, column, weight) if half_length < math.inf else 0.0
            if lengthening == math.inf or MOST_LENGTH * depth < half_length < math.inf:
                half_length = math.inf
                continue
            stable_share = _stable_share(_between(row.peak_over_toughness, column, weight), depth / width)
            if not stable_share:
                break
            deepening = _rate(row.deepening, row.deep_excess, column, weight) / stable_share
            to_the_end = left / deepening if deepening else math.inf
            time = min(to_the_end, most / lengthening if lengthening else math.inf)
            if time > _LONGEST_WAIT:
                return _Step(0.0, 0.0, 0.0, half_length, stops=True)
            half_length += lengthening * time
            left = 0.0 if time == to_the_end else left - deepening * time
            cycles, waiting = (cycles + time, waiting) if deepening else (cycles, waiting + time)
            slope = lengthening / deepening if deepening else math.inf
        return _Step(stable_share or float(cycles + waiting > 0), cycles, waiting, max(half_length, end / 2))

    def _path(self, rows: Ints, start: Floats, taken: list[_Step]) -> CrackPath:
        """The cycles that a layer's tip spends waiting are one stage of the chain."""
        stable_share, cycles, waiting, half_length, stops = np.array(taken, dtype=float).T
        layer, stable = self._steps.layer[rows], stable_share > 0
        width = (self._steps.end[rows] - start) * np.where(stable, stable_share, 1.0)
        waits_of_layer = np.bincount(layer, waiting)[layer]
        squares = cycles**2 / width + waiting * waits_of_layer / crack_step(self._wall.material)[layer]
        steps = Increments(layer, start, start + width, stable)
        advance = Advance(steps, cycles + waiting, squares, len(rows) - 1 if stops[-1] else None)
        columns, weights = np.transpose(list(map(_place, self._steps.end[rows].tolist(), half_length.tolist())))
        cases = (self._cases[:, rows, columns.astype(np.intp) + shift] for shift in (0, 1))
        before, after = (self._wall.sums.of(each).upright() for each in cases)
        k = Intensity(*(one * (1 - weights) + other * weights for one, other in zip(before, after, strict=True)))
        return CrackPath(advance, k, np.zeros(len(rows)), half_length)


def _views_of_rows(table: Floats) -> list[Sequence[float]]:
    """They follow later changes to the table."""
    values, width = table.reshape(-1).data, table.shape[1]
    return [values[first : first + width] for first in range(0, table.size, width)]


def _place(depth: float, half_length: float) -> tuple[int, float]:
    """The column of the table before this aspect, and the weight of the next."""
    if not half_length < math.inf:
        return len(ASPECTS) - 2, 1.0
    place = min(max(_PER_HALVING * math.log2(2 * half_length / depth), 0.0), len(ASPECTS) - 2.001)
    return int(place), place % 1


def _between(values: Sequence[float], column: int, weight: float) -> float:
    return values[column] * (1 - weight) + values[column + 1] * weight


def _rate(rates: Sequence[float], excess: Sequence[float], column: int, weight: float) -> float:
    """In logarithms. A rate jumps at the threshold and at fracture, so beside a jump the nearest true rate is taken."""
    before, after = rates[column], rates[column + 1]
    if weight == 1 or before == after == math.inf:
        return after
    if math.inf in (before, after):
        return after if weight > 0.5 else before
    if _between(excess, column, weight) <= 0:
        return 0.0
    return before * (after / before) ** weight if before and after else max(before, after)


def _stable_share(peak_over_toughness: float, depth_over_width: float) -> float:
    """Of an increment, given K at its middle, and that K grows as √a."""
    if peak_over_toughness < 0.5:
        return 1.0
    return min(max(0.5 + (peak_over_toughness**-2 - 1) * depth_over_width, 0.0), 1.0)
