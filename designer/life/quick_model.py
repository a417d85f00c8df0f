"""The quick model: the part model's life for many stacks of the grid at once. It ranks them, and is never shown.

The part model solves the elastic problem for each stack. This one solves it once, for a uniform wall, and takes

    K = (stress @ unit_k) · exp(log_stiffness @ slopes)

where `unit_k` is the K of a unit stress in each cell, and `slopes` the slope of ln K against ln E′ of each band.

Depth is cut in two ways. A *band* is a step of the grid, or a run of steps on a fine grid, and holds one material.
The last band is the rest of the wall. A *cell* is one of the mesh, and lies in one band. The *tips* are the cells that
the crack's tip passes. Arrays have a row for each stack, and are in single precision, which is twice as fast.
"""

import math
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

import numpy as np

from designer.core.arrays import Floats, Ints, Mask
from designer.core.clock import Clock
from designer.core.loading import EDGE_CRACK_FACTOR, Part
from designer.core.problem import TOLERANCE, Problem
from designer.life.quick_loads import few_loads
from designer.mechanics.body import Body, depth_mesh
from designer.mechanics.columns import Columns
from designer.mechanics.growth import WalkerLaw, at_ratio_zero, cycle_shares
from designer.mechanics.intensity import RESIDUAL_CASE, Intensity, load_sums
from designer.mechanics.layer_life import LayerLives, adds_no_life, layer_lives
from designer.mechanics.stress import (
    Slices,
    film_stresses,
    flows,
    plane_strain_modulus,
    substrate_stress,
    wall_stress,
)
from designer.mechanics.weight_function import WeightFunction
from materials.material import Material

_MOST_BANDS = 80
_BATCH = 512  # stacks, under up to three loads, whose arrays stay in the processor's cache
_LOADS_FOR_A_CRACK = 60  # that take about as long as all the rest of its work
LEAST_MARGIN, MOST_MARGIN = 0.85, 30.0
"""The multiples of the load between which the margin of a crack that stops, or nearly, is sought."""


class Growth(NamedTuple):
    cycles: Floats  # ∫ s da, by tip
    squares: Floats  # ∫ s² da, by tip
    overloaded: Mask  # by cell
    margin: Floats  # over 1 if the crack stops, and 0 if it is far from that


class Cells(NamedTuple):
    """Each array is by stack and cell."""

    material: Ints
    cases: list[Floats]  # of the stresses that `load_sums` weighs, those that count
    overloaded: Mask
    can_grow: Mask  # false where the layer is overloaded, or has no data


class Tips(NamedTuple):
    """Each array is by stack and tip. Those of `k` have an axis for the loads before these."""

    material: Ints
    can_grow: Mask
    k: Intensity
    residual_k: Floats

    def take(self, rows: Ints) -> "Tips":
        k = Intensity(self.k.range[:, rows], self.k.peak[:, rows])
        return Tips(self.material[rows], self.can_grow[rows], k, self.residual_k[rows])


class QuickModel:
    """Stacks of `materials`, by their index. One more index, `substrate`, stands for the substrate.

    `work` is roughly that of evaluating one stack, over that with one long crack and a few loads.
    """

    def __init__(self, problem: Problem, part: Part, materials: Sequence[Material], clock: Clock) -> None:
        crack = problem.crack
        self.problem, self.part, self.substrate = problem, part, len(materials)
        self.columns = Columns._make(map(single, at_ratio_zero(Columns.of([*materials, problem.substrate]))))
        self._has_no_data = adds_no_life(self.columns, np.zeros(self.substrate + 1))
        self._has_threshold = self.columns.threshold + self.columns.fatigue_limit > 0
        self._loads = few_loads(problem.loads)
        self.work = max(1.0, len(problem.loads) / _LOADS_FOR_A_CRACK)
        self.batch = max(1, _BATCH // math.ceil(len(self._loads) / 3))
        self._take_loads(hoop=False)

        # Bands, cells and tips.
        self.band_edges = graded_edges(problem.rules.steps, _MOST_BANDS)
        bottoms = self.band_edges[1:].astype(float) * problem.rules.step
        uniform = Body(bottoms, np.ones(len(bottoms) + 1), np.full(len(bottoms) + 1, 0.3), part.thickness)
        nodes = depth_mesh(uniform, crack.initial_depth, problem.final_depth, np.full(len(bottoms), np.inf))
        self._nodes = nodes
        self._cells = Slices(single(nodes[:-1] + nodes[1:]) / 2, single(np.diff(nodes)))
        self.band_of_cell = np.searchsorted(bottoms, self._cells.depth)
        first, last = np.searchsorted(nodes, [crack.initial_depth * (1 + TOLERANCE), problem.final_depth])
        self._tips = slice(first - 1, last)
        self.band_of_tip = self.band_of_cell[self._tips]
        self._start = single(np.maximum(nodes[:-1][self._tips], crack.initial_depth))
        self._length = single(np.minimum(nodes[1:][self._tips], problem.final_depth) - self._start)
        self._middle = self._start + self._length / 2

        # The elastic solution: `unit_k` by cell and tip, and `slopes` by band and tip.
        weights = WeightFunction(uniform, nodes, problem.final_depth)
        to_middle = np.sqrt(self._middle / weights.depth[self._tips]) * crack.geometry_factor / EDGE_CRACK_FACTOR
        self._unit_k = single(weights.intensity(nodes, np.eye(len(nodes) - 1))[self._tips].T * to_middle)
        clock.check()
        cells_of_band = self.band_of_cell == np.arange(len(bottoms))[:, None]
        self._slopes = single(cells_of_band @ weights.stiffness_slopes()[:, self._tips])
        stiffness = plane_strain_modulus(self.columns.modulus, self.columns.poisson)
        self._log_stiffness = np.log(stiffness / stiffness[-1])

        # Residual stress: a layer's by material, and the substrate's by the number of coated bands and by cell.
        self._film_stress = single(np.append(film_stresses(problem, materials), 0.0))
        points = nodes[:-1, None] + np.diff(nodes)[:, None] * np.linspace(1 / 16, 15 / 16, 8)
        under_coat = points - np.append(0.0, bottoms)[:, None, None]
        self._substrate_stress = single((substrate_stress(part, under_coat) * (under_coat > 0)).mean(axis=2))

    def _take_loads(self, *, hoop: bool) -> None:
        """Only the loads that the crack feels, and the cases that those weigh. Round the hoop it feels pressure."""
        loads = self._loads
        sums, felt = load_sums(loads), np.array([load.kind == "pressure" or not hoop for load in loads])
        self._hoop, self._cases = hoop, np.flatnonzero(sums.peak[felt].any(axis=0) | sums.range[felt].any(axis=0))
        self._load_sums = Intensity(*(single(weights[felt][:, self._cases]) for weights in sums))
        self._law = WalkerLaw(single(cycle_shares(loads)[felt]), self._threshold_factor)

    @property
    def _threshold_factor(self) -> float:
        return self.problem.crack.geometry_factor

    def layers_by_band(self, widths: Ints) -> Ints:
        """The number of the layer in each band. That of the substrate comes after all columns of `widths`."""
        middles = np.append((self.band_edges[:-1] + self.band_edges[1:]) / 2, np.inf)
        layer = np.zeros((len(widths), len(middles)), dtype=np.intp)
        for bottom in widths.cumsum(axis=1).T:
            layer += bottom[:, None] <= middles
        return layer

    def lives(self, materials: Ints, widths: Ints) -> tuple[LayerLives, Mask, Floats]:
        """The life and the overload of each layer and then of the substrate; and each stack's margin."""
        batches = (slice(first, first + self.batch) for first in range(0, len(widths), self.batch))
        parts = [self._lives(materials[batch], widths[batch]) for batch in batches]
        life, stages, variance, overloaded, margin = map(np.concatenate, zip(*parts, strict=True))
        return LayerLives(life, stages, variance), overloaded, margin

    def _lives(self, materials: Ints, widths: Ints) -> tuple[Any, ...]:
        materials = np.column_stack([materials, np.full(len(widths), self.substrate)])
        # Layers are numbered on through all the stacks, so that one count adds up the cells of each.
        first_of_stack = np.arange(0, materials.size, materials.shape[1])
        layer_of_band = self.layers_by_band(widths) + first_of_stack[:, None]
        growth = self.grow(materials.take(layer_of_band), layer_of_band)

        def by_layer(values: Any, bands: Ints) -> Any:
            sums = np.bincount(layer_of_band[:, bands].ravel(), values.ravel(), materials.size)
            return sums.reshape(materials.shape)

        cycles, squares = by_layer(growth.cycles, self.band_of_tip), by_layer(growth.squares, self.band_of_tip)
        with np.errstate(all="ignore"):  # a layer without cycles has no stages
            lives = layer_lives(self.columns.take(materials), np.zeros(cycles.shape), cycles > 0, cycles, squares)
        return (*lives, by_layer(growth.overloaded, self.band_of_cell) > 0, growth.margin)

    def grow(self, material_of_band: Ints, layer_of_band: Ints | None = None) -> Growth:
        """An overloaded cell adds no cycles. Where the layers are given, nor does any other cell of its layer."""
        cells = self._stressed(material_of_band, layer_of_band)
        tips = self._at_tips(material_of_band, cells)
        cycles, squares = self._cycles(tips, self._rate(tips))
        return Growth(cycles, squares, cells.overloaded, self._margins(tips))

    def _stressed(self, material_of_band: Ints, layer_of_band: Ints | None) -> Cells:
        material = material_of_band.take(self.band_of_cell, axis=1)  # in rows, which later look-ups need to be quick
        coated_bands = np.count_nonzero(material_of_band != self.substrate, axis=1)
        given_residual = self._film_stress.take(material) + self._substrate_stress[coated_bands]
        columns = self.columns.take_only(material, "modulus", "poisson", "yield_strength", "strength")
        wall = wall_stress(self.part, columns, self._cells, given_residual, self._loads, hoop=self._hoop)
        flowing = flows(columns.yield_strength, wall.range) & (material != self.substrate)
        broken = overloaded = (wall.greatest_applied + wall.residual >= columns.strength) | flowing
        if layer_of_band is not None and overloaded.any():
            broken_layers = layer_of_band[:, self.band_of_cell][overloaded]
            broken = np.isin(layer_of_band, broken_layers)[:, self.band_of_cell]
        cases = [wall.cases[case] for case in self._cases]
        return Cells(material, cases, overloaded, ~(broken | self._has_no_data.take(material)))

    def _at_tips(self, material_of_band: Ints, cells: Cells) -> Tips:
        return self._tips_of(cells, self._k_by_case(material_of_band, cells, self._unit_k))

    def _k_by_case(self, material_of_band: Ints, cells: Cells, unit_k: Floats) -> Floats:
        effect_of_moduli = np.exp(self._log_stiffness.take(material_of_band[:, :-1]) @ self._slopes)
        return np.stack([stress @ unit_k * effect_of_moduli for stress in cells.cases])

    def _tips_of(self, cells: Cells, cases: Floats) -> Tips:
        residual_k = cases[self._cases.searchsorted(RESIDUAL_CASE)]
        material = np.ascontiguousarray(cells.material[:, self._tips])
        return Tips(material, cells.can_grow[:, self._tips], self._load_sums.of(cases), residual_k)

    def _rate(self, tips: Tips) -> Floats:
        with np.errstate(all="ignore"):
            return self._law.rate(self.columns.take_only(tips.material, *WalkerLaw.NEEDS), tips.k, self._middle)

    def _cycles(self, tips: Tips, rate: Floats) -> tuple[Floats, Floats]:
        """∫ s da and ∫ s² da at each tip."""
        with np.errstate(all="ignore"):
            peak_k = np.maximum(tips.k.peak.max(axis=0), 0)
            toughness = self.columns.toughness.take(tips.material)
            fracture_depth = self._middle * (toughness / peak_k) ** 2  # as K grows with √a
            stable_length = np.clip(fracture_depth - self._start, 0, self._length)
            cycles_per_metre = np.fmin(1 / rate, 1e18) * (tips.can_grow & (rate > 0))
        cycles = np.fmax(cycles_per_metre * stable_length, 0)
        return cycles, cycles * cycles_per_metre

    def _margins(self, tips: Tips) -> Floats:
        """Only a crack that is nearly shut, or that meets a threshold, can stop. The others are passed over."""
        applied_k = tips.k.peak.max(axis=0) - tips.residual_k
        could_stop = tips.residual_k + LEAST_MARGIN * applied_k <= 0
        if self._has_threshold.any():
            could_stop |= self._has_threshold.take(tips.material)
        margin, rows = np.zeros(len(could_stop)), np.flatnonzero(could_stop.any(axis=1))
        if len(rows):
            least = np.full(len(rows), LEAST_MARGIN, dtype=np.float32)
            excess = self._excess(tips.take(rows))(least)
            stops = excess <= 0
            margin[rows[stops]] = _zero_by_secants(self._excess(tips.take(rows[stops])), least[stops], excess[stops])
        return margin

    def _excess(self, tips: Tips) -> Callable[[Any], Floats]:
        """A function of each stack's multiple of the load. It is negative if at some tip no load grows or breaks it."""
        columns = self.columns.take_only(tips.material, *WalkerLaw.NEEDS, "toughness")
        applied_k = tips.k.peak - tips.residual_k
        never_stops = ~tips.can_grow * np.float32(1e30)

        def excess(multiple: Any) -> Floats:
            k = Intensity(multiple[:, None] * tips.k.range, tips.residual_k + multiple[:, None] * applied_k)
            by_load = np.fmax(self._law.excess(columns, k, self._middle), k.peak - columns.toughness)
            return np.asarray((by_load.max(axis=0) + never_stops).min(axis=1))

        return excess


def _zero_by_secants(function: Callable[[Any], Floats], before: Any, at_before: Floats) -> Any:
    """Three steps are enough to rank by."""
    after = np.full_like(before, 1.2)
    for _ in range(3):
        at_after = function(after)
        slope = np.maximum(np.abs(at_after - at_before), 1e-6) / np.maximum(np.abs(after - before), 1e-6)
        before, at_before = after, at_after
        after = np.clip(after - at_after / slope, LEAST_MARGIN, MOST_MARGIN)
    return after


def single(values: Any) -> Any:
    return values.astype(np.float32)


def graded_edges(count: int, most: int) -> Ints:
    """The edges of `count` steps; or, of too many, those of up to `most` runs, which are shortest near the surface."""
    if count <= most:
        return np.arange(count + 1)
    return np.unique(np.rint(count * np.linspace(0, 1, most + 1) ** 2)).astype(np.intp)
