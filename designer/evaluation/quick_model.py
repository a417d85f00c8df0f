"""The quick model: the part model's life for a batch of stacks on the grid, from two matrix products.

K = (A σ) · exp(B ln E′). A is the K of a unit stress in each cell of a uniform strip. B is the slope of ln K against
ln E′ of each band of depth. Both come from the full model's solver, once for a problem. It only ranks stacks: no figure
of it is ever shown.
"""

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

import numpy as np

from designer.core.arrays import Floats, Ints, Mask
from designer.core.clock import Clock
from designer.core.loading import EDGE_CRACK_FACTOR
from designer.core.problem import TOLERANCE, Problem
from designer.mechanics.body import Body
from designer.mechanics.columns import Columns
from designer.mechanics.credit import Credit, is_barred, life_credit
from designer.mechanics.depth_mesh import depth_mesh
from designer.mechanics.intensity import Intensity
from designer.mechanics.part_stress import Slices, WallStress, film_stresses, load_sums, substrate_stress, wall_stress
from designer.mechanics.release import plane_strain_modulus
from designer.mechanics.walker import WalkerLaw, at_ratio_zero
from designer.mechanics.weight_function import WeightFunction
from materials.material import Material

_MOST_BANDS = 80
_BATCH = 512  # stacks whose arrays stay in the processor's cache
_MARGINS = (0.85, 30.0)
"""The multiples of the load between which the margin of a crack that stops, or nearly, is sought."""


class Growth(NamedTuple):
    """For each stack, by cell: ∫ s da, ∫ s² da and overload. `margin` is over 1 if the crack stops, 0 if far off."""

    cycles: Floats
    squares: Floats
    overloaded: Mask
    margin: Floats


class QuickModel:
    """Stacks of `materials`, by their index. One more index, `substrate`, stands for the substrate."""

    def __init__(self, problem: Problem, materials: Sequence[Material], clock: Clock) -> None:
        part, crack = problem.part, problem.crack
        assert part is not None
        self.problem, self.substrate = problem, len(materials)
        self.columns = Columns(*map(_single, at_ratio_zero(Columns.of([*materials, problem.substrate]))))
        self.band_edges = graded_edges(problem.rules.steps, _MOST_BANDS)
        self.batch = max(1, _BATCH // len(problem.loads))
        bottoms = self.band_edges[1:].astype(float) * problem.rules.step
        uniform = Body(bottoms, np.ones(len(bottoms) + 1), np.full(len(bottoms) + 1, 0.3), part.thickness)
        nodes = depth_mesh(uniform, crack.initial_depth, problem.final_depth, np.full(len(bottoms), np.inf))
        self.slices = Slices(_single(nodes[:-1] + nodes[1:]) / 2, _single(np.diff(nodes)))
        self.band = np.searchsorted(bottoms, self.slices.depth)  # of each cell; the last is the rest of the wall

        first, last = np.searchsorted(nodes, [crack.initial_depth * (1 + TOLERANCE), problem.final_depth])
        self.tips = slice(first - 1, last)
        self._start = _single(np.maximum(nodes[:-1][self.tips], crack.initial_depth))
        self._length = _single(np.minimum(nodes[1:][self.tips], problem.final_depth) - self._start)
        self._middle = self._start + self._length / 2
        weights = WeightFunction(uniform, nodes, problem.final_depth)
        scale = np.sqrt(self._middle / weights.depth[self.tips]) * crack.geometry_factor / EDGE_CRACK_FACTOR
        self._unit_k = _single(weights.intensity(nodes, np.eye(len(nodes) - 1))[self.tips].T * scale)
        clock.check()
        in_band = self.band == np.arange(len(bottoms))[:, None]
        self._slopes = _single(in_band @ weights.stiffness_slopes()[:, self.tips])
        stiffness = plane_strain_modulus(self.columns.modulus, self.columns.poisson)
        self._log_stiffness = np.log(stiffness / stiffness[-1])

        self._film = _single(np.append(film_stresses(problem, materials), 0.0))
        points = nodes[:-1, None] + np.diff(nodes)[:, None] * np.linspace(1 / 16, 15 / 16, 8)
        under = points - np.append(0.0, bottoms)[:, None, None]
        self._peening = _single((substrate_stress(part, under) * (under > 0)).mean(axis=2))  # by coated bands
        self._sums = Intensity(*map(_single, load_sums(problem.loads)))
        self._law = WalkerLaw(_single(WalkerLaw.of(problem.loads, crack.geometry_factor).shares), crack.geometry_factor)

    def layers_by_band(self, widths: Ints) -> Ints:
        """The layer in each band, and under the last. The substrate comes after all columns of `widths`."""
        middles = np.append((self.band_edges[:-1] + self.band_edges[1:]) / 2, np.inf)
        layer = np.zeros((len(widths), len(middles)), dtype=np.intp)
        for bottom in widths.cumsum(axis=1).T:
            layer += bottom[:, None] <= middles
        return layer

    def credits(self, materials: Ints, widths: Ints) -> tuple[Credit, Mask, Floats]:
        """For each stack, a row of the credit and the overload of its layers and the substrate; and its margin."""
        parts = []
        for first in range(0, len(widths), self.batch):
            batch = slice(first, first + self.batch)
            parts.append(self._credits(materials[batch], widths[batch]))
        life, stages, variance, overloaded, margin = map(np.concatenate, zip(*parts, strict=True))
        return Credit(life, stages, variance), overloaded, margin

    def _credits(self, materials: Ints, widths: Ints) -> tuple[Any, ...]:
        materials = np.column_stack([materials, np.full(len(widths), self.substrate)])
        places = self.layers_by_band(widths) + np.arange(0, materials.size, materials.shape[1])[:, None]
        growth = self.grow(materials.take(places), places)
        places = places[:, self.band]

        def by_layer(values: Any, cells: slice = self.tips) -> Any:
            return np.bincount(places[:, cells].ravel(), values.ravel(), materials.size).reshape(materials.shape)

        cycles, material = by_layer(growth.cycles), self.columns.take(materials)
        with np.errstate(all="ignore"):  # a layer without cycles gets no credit
            credit = life_credit(material, np.zeros(cycles.shape), cycles > 0, cycles, by_layer(growth.squares))
        return (*credit, by_layer(growth.overloaded, slice(None)) > 0, growth.margin)

    def stress(self, profiles: Ints) -> tuple[WallStress, Mask]:
        """In each cell, with whether it is overloaded, for rows of the material in each band and under the last."""
        cells = profiles[:, self.band]
        material = self.columns.take_only(cells, "modulus", "poisson", "yield_strength", "strength")
        given = self._film.take(cells) + self._peening[(profiles != self.substrate).sum(axis=1)]
        wall = wall_stress(material, self.slices, given, self.problem.loads)
        return wall, wall.greatest_applied + wall.residual >= material.strength

    def grow(self, profiles: Ints, layers: Ints | None = None) -> Growth:
        """Overload anywhere in one of the `layers`, numbered by band over all rows, takes all its credit."""
        wall, overloaded = self.stress(profiles)
        barred = overloaded
        if layers is not None and overloaded.any():
            barred = np.isin(layers, layers[:, self.band][overloaded])[:, self.band]
        tips = profiles[:, self.band[self.tips]]
        correction = np.exp(self._log_stiffness.take(profiles[:, :-1]) @ self._slopes)
        cases = np.stack([stress @ self._unit_k * correction for stress in (wall.tension, wall.bending, wall.residual)])
        k = Intensity(*(np.tensordot(weights, cases, axes=1) for weights in self._sums))
        material = self.columns.take_only(tips, *WalkerLaw.NEEDS, "toughness")
        with np.errstate(all="ignore"):
            rate = self._law.rate(material, k, self._middle)
            critical = self._middle * (material.toughness / np.maximum(k.peak.max(axis=0), 0)) ** 2  # as K ∝ √a
            length = np.clip(critical - self._start, 0, self._length)
            holds = ~(barred[:, self.tips] | is_barred(self.columns, np.zeros(self.substrate + 1)).take(tips))
            slowness = np.fmin(1 / rate, 1e18) * (holds & (rate > 0))
        cycles = np.fmax(slowness * length, 0)
        return Growth(cycles, cycles * slowness, overloaded, self._margins(tips, holds, k, cases[2]))

    def _margins(self, tips: Ints, holds: Mask, k: Intensity, residual: Floats) -> Floats:
        """By the secant method, with the residual stress left as the loads themselves relax it."""
        margin = np.zeros(len(tips))
        has_threshold = self.columns.threshold + self.columns.fatigue_limit > 0
        least, most = _MARGINS
        nearly_shut = residual + least * (k.peak.max(axis=0) - residual) <= 0
        rows = np.flatnonzero(
            (nearly_shut | has_threshold.take(tips) if has_threshold.any() else nearly_shut).any(axis=1)
        )
        if not len(rows):
            return margin
        at_before = self._excess(rows, tips, holds, k, residual)(np.full(len(rows), least, dtype=np.float32))
        rows, at_before = rows[at_before <= 0], at_before[at_before <= 0]
        excess = self._excess(rows, tips, holds, k, residual)
        before, after = (np.full(len(rows), multiple, dtype=np.float32) for multiple in (least, 1.2))
        for _ in range(3):
            at_after = excess(after)
            slope = np.maximum(np.abs(at_after - at_before), 1e-6) / np.maximum(np.abs(after - before), 1e-6)
            before, at_before, after = after, at_after, np.clip(after - at_after / slope, least, most)
        margin[rows] = after
        return margin

    def _excess(self, rows: Ints, tips: Ints, holds: Mask, k: Intensity, residual: Floats) -> Callable[[Any], Floats]:
        """Of a multiple of the load on each row. Negative if at some depth no load grows the crack, or breaks it."""
        material = self.columns.take_only(tips[rows], *WalkerLaw.NEEDS[2:], "toughness")
        ranges, residual = k.range[:, rows], residual[rows]
        applied, barred = k.peak[:, rows] - residual, ~holds[rows] * np.float32(1e30)

        def excess(multiple: Any) -> Floats:
            loaded = Intensity(multiple[:, None] * ranges, residual + multiple[:, None] * applied)
            excesses = np.fmax(self._law.excess(material, loaded, self._middle), loaded.peak - material.toughness)
            return np.asarray((excesses.max(axis=0) + barred).min(axis=1))

        return excess


def _single(values: Floats) -> Any:
    """Single precision is ample for ranking, and twice as fast."""
    return values.astype(np.float32)


def graded_edges(count: int, most: int) -> Ints:
    """The edges of `count` steps; or, of too many, those of up to `most` runs, which are shortest near the surface."""
    if count <= most:
        return np.arange(count + 1)
    return np.unique(np.rint(count * np.linspace(0, 1, most + 1) ** 2)).astype(np.intp)
