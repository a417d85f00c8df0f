"""One stack on a part: the stress through its wall, and the course of a crack from each of its flaws."""

import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from copy import copy
from dataclasses import replace
from functools import cache, cached_property, partial
from itertools import groupby, product
from operator import itemgetter
from typing import NamedTuple

import numpy as np

from designer.core.arrays import Floats, Ints
from designer.core.design import Direction, Ending, Flaw
from designer.core.loading import EDGE_CRACK_FACTOR, Load, Part
from designer.core.problem import TOLERANCE, Problem
from designer.core.stack import PlacedLayer, Stack, placed_layers
from designer.mechanics.body import Body, depth_mesh
from designer.mechanics.buried_flaw import LENGTH_OVER_DEPTH, BuriedFlaw, grow_buried
from designer.mechanics.columns import Columns
from designer.mechanics.crack_front import CrackPath, Wall
from designer.mechanics.crack_history import (
    CrackHistory,
    CrackModel,
    advance_through,
    history_of,
)
from designer.mechanics.elastic import Mesh, moduli_effect, weights_of
from designer.mechanics.growth import WalkerLaw, cycle_shares
from designer.mechanics.intensity import RESIDUAL_CASE, IntensityField, load_sums
from designer.mechanics.layer_life import causes_of_no_life, contacts_below, is_deeper, is_met
from designer.mechanics.sampled_field import SampledField
from designer.mechanics.stress import Slices, Stress, film_stresses, flows, has_pressure, substrate_stress, wall_stress
from designer.mechanics.surface_crack import SurfaceCrack

HELD_SHARE = 0.05
"""K is held level within this share of an interface's depth from it, or up to the middle of a thinner layer."""

_SLICES_IN_A_CELL = 4
_UNFELT_RELIEF = 0.03  # of the greatest applied stress
_RINGS = 24  # at the least, down to the axis of a bar


def held_distances(top: Floats, bottom: Floats) -> tuple[Floats, Floats]:
    """How far K is held level below the top, and above the bottom, of layers."""
    half = (bottom - top) / 2
    return np.minimum(HELD_SHARE * top, half), np.minimum(HELD_SHARE * bottom, half)


class Course(NamedTuple):
    """What becomes of one flaw. Its `model` holds the stresses, and K along its `path`."""

    flaw: Flaw
    model: CrackModel
    history: CrackHistory
    path: CrackPath


class _LongCrack(NamedTuple):
    """The surface crack of a part without a shape."""

    model: CrackModel

    def follow(self, depth: float, half_length: float) -> CrackPath:
        advance = advance_through(self.model._replace(initial_depth=depth))
        steps = advance.steps
        k = self.model.field.at(steps.layer, steps.middle)
        return CrackPath(advance, k, np.zeros_like(steps.end), np.full_like(steps.end, half_length))


_Surface = SurfaceCrack | _LongCrack

Origin = tuple[int, float]
"""The number of a way in which a flaw is tried, and the depth of its top."""


class CoatedPart:
    """The elastic solution is found once, and serves any loads and any flaw from the `shallowest` on."""

    def __init__(
        self,
        problem: Problem,
        stack: Stack,
        halvings: int = 0,
        *,
        shallowest: float = math.inf,
    ) -> None:
        problem = problem if stack.layers else problem.of_bare_part
        part, crack = problem.part, problem.crack
        assert part is not None
        problem.check_room(stack.thickness)
        self.problem, self.part, self.stack, self._halvings = problem, part, stack, halvings
        self.body = Body.of(stack, problem.substrate, part.thickness)
        self.top, self.bottom = self.body.edges[:-1], self.body.edges[1:]
        substrate = PlacedLayer(problem.substrate, self.bottom[-1] - self.top[-1], self.top[-1], None)
        self.layers = [*placed_layers(stack)[0], substrate]
        below_top, above_bottom = held_distances(self.top, self.bottom)
        self._low, self._high = self.top + below_top, np.append((self.bottom - above_bottom)[:-1], part.thickness)
        self._buried_tops = buried_tops(problem, part, self.top[1:].tolist())
        self._shallowest = min(shallowest, crack.initial_depth, *(top + crack.buried for top in self._buried_tops))
        self._delays = np.array([delay for delay, _ in contacts_below(problem, self.layers)])
        self._standoff = np.minimum(above_bottom[:-1], below_top[1:])
        self._nodes = nodes = self._mesh(halvings)
        materials = [layer.material for layer in stack.layers]
        self._material = Columns.of([*materials, problem.substrate])

        # After the slices come points, at the faces of each layer and the kinks of the profile, for the extremes.
        kinks = np.minimum([self.top[-1] + depth for depth, _ in part.substrate_residual_stress], part.thickness)
        if part.shape == "bar":
            kinks = np.append(kinks, np.linspace(self.top[-1], part.radius, _RINGS))
        inner = nodes[:-1, None] + np.diff(nodes)[:, None] * np.arange(1, _SLICES_IN_A_CELL) / _SLICES_IN_A_CELL
        self._edges = np.unique(np.hstack([nodes, inner.ravel(), kinks]))
        middles, numbers = (self._edges[:-1] + self._edges[1:]) / 2, np.arange(len(self.top))
        depth = np.hstack([middles, self.top, self.bottom, kinks])
        self._slices = Slices(depth, np.pad(np.diff(self._edges), (0, len(depth) - len(middles))))
        in_substrate = np.full(len(kinks), len(materials))
        self._layer = np.hstack([np.searchsorted(self.body.bottoms, middles), numbers, numbers, in_substrate])
        self._peening = (self._layer == len(materials)) * substrate_stress(part, depth - self.top[-1])
        self._given = self._given_stress(tension=True)

    def _given_stress(self, *, tension: bool) -> Floats:
        materials, processes = [layer.material for layer in self.stack.layers], self.problem.processes_of(self.stack)
        films = film_stresses(self.problem, materials, processes, tension=tension)
        return np.append(films, 0.0)[self._layer] + self._peening

    def _mesh(self, halvings: int) -> Floats:
        return depth_mesh(self.body, self._shallowest, self.problem.final_depth, self._standoff, halvings)

    @cached_property
    def _moduli_effect(self) -> Callable[[Ints, Floats], Floats]:
        """The errors of its two solutions cancel, so a coarser mesh will do."""
        mesh = Mesh(self.body, self._mesh(self._halvings - 1), self.problem.final_depth, self._low, self._high)
        return moduli_effect(mesh)

    @property
    def has_one_long_crack(self) -> bool:
        return not (self.part.shape or self._buried_tops or self.part.unstated_stress_is_tensile)

    def loads_times(self, multiple: float) -> list[Load]:
        return [replace(load, stress_range=load.stress_range * multiple) for load in self.problem.loads]

    def wall(self, loads: Sequence[Load], *, hoop: bool = False) -> Wall:
        """Yielding makes the residual stress depend on the loads. A layer that flows has no strength left."""
        found = wall_stress(self.part, self._material.take(self._layer), self._slices, self._given, loads, hoop=hoop)
        cases, sums = np.column_stack(found.cases), load_sums(loads)
        stress = Stress(
            range=self._greatest(found.range),
            applied=self._greatest(found.greatest_applied),
            residual=self._given[np.unique(self._layer, return_index=True)[1]],
            peak=self._greatest(found.greatest_applied + found.residual),
            least=-self._greatest(-found.least_applied - found.residual),
        )
        in_slices, shares = cases[: len(self._edges) - 1], cycle_shares(loads)
        strength = np.where(flows(self._material.yield_strength, stress.range), 0.0, self._material.strength)
        material = self._material._replace(strength=np.append(strength[:-1], self._material.strength[-1]))
        return Wall(material, self.top, self.bottom, stress, self._edges, in_slices, sums, shares)

    def _greatest(self, values: Floats) -> Floats:
        """In each layer."""
        greatest = np.full(len(self.top), -np.inf)
        np.maximum.at(greatest, self._layer, values)
        return greatest

    def under(self, loads: Sequence[Load]) -> CrackModel:
        """That of a long crack from the surface, on a part without a shape."""
        assert not self.part.shape
        return self._long_crack(self.wall(loads))

    def _long_crack(self, wall: Wall) -> CrackModel:
        weights, crack = weights_of(Mesh(self.body, self._nodes, self.problem.final_depth)), self.problem.crack
        cases = weights.intensity(self._edges, wall.cases) * (crack.geometry_factor / EDGE_CRACK_FACTOR)
        field = SampledField(weights, cases, wall.sums, self._low, self._high)
        return self._model(wall, field, crack.initial_depth, self.problem.final_depth)

    def _model(self, wall: Wall, field: IntensityField, start: float, end: float) -> CrackModel:
        law = WalkerLaw(wall.shares, self.problem.crack.geometry_factor)
        return CrackModel(wall.material, wall.top, wall.bottom, wall.stress, start, field, law, end)

    @cached_property
    def _variants(self) -> list["CoatedPart"]:
        """This one; and in the cautious case also one without the assumed tension.

        The compression that balances that tension can shut a deep crack, and no stack may gain by an unknown.
        """
        if not (self.part.unstated_stress_is_tensile and self.stack.layers):
            return [self]
        relaxed = copy(self)
        relaxed._given = self._given_stress(tension=False)
        ours, theirs = (part.wall(self.problem.loads) for part in (self, relaxed))
        relief = (theirs.cases - ours.cases)[:, RESIDUAL_CASE].max()
        return [self, relaxed] if relief > _UNFELT_RELIEF * ours.stress.applied.max() else [self]

    def _ways(self, loads: Sequence[Load]) -> list[tuple["CoatedPart", Direction]]:
        """Those in which each flaw is tried. Under pressure a crack may lie in either direction."""
        return list(product(self._variants, directions(loads)))

    def _walls(self, loads: Sequence[Load]) -> Iterator[tuple[Wall, Direction]]:
        return ((part.wall(loads, hoop=direction == "axial"), direction) for part, direction in self._ways(loads))

    def courses(self, loads: Sequence[Load], depth: float | None = None) -> list[Course]:
        """That of the surface flaw, at this `depth` if one is given, and then those of the buried flaws.

        Each flaw takes the way with the shortest life.
        """
        depth = depth or self.problem.crack.initial_depth
        ways = [list(self._courses(wall, direction, depth)) for wall, direction in self._walls(loads)]
        return [shortest(courses) for courses in zip(*ways, strict=True)]

    def widest_stress(self, stress: Stress) -> Stress:
        """That of one way, widened by the others: a layer is overloaded, or peels, if it does so in any."""
        if len(self._ways(self.problem.loads)) == 1:
            return stress
        ranges, _, _, peaks, leasts = zip(*(wall.stress for wall, _ in self._walls(self.problem.loads)), strict=True)
        return stress._replace(range=np.max(ranges, axis=0), peak=np.max(peaks, axis=0), least=np.min(leasts, axis=0))

    def courses_in(self, wall: Wall, direction: Direction) -> list[Course]:
        """Those of every flaw in one direction, in a `wall` whose loads or materials the caller has changed."""
        return list(self._courses(wall, direction, self.problem.crack.initial_depth))

    def _from_surface(self, wall: Wall, direction: Direction, surface: _Surface, depth: float) -> Course:
        path = surface.follow(depth, self._half_length(depth))
        field = surface.model.field if isinstance(surface, _LongCrack) else path
        model = self._model(wall, field, depth, self.problem.final_depth)
        return self._course(Flaw("surface", 0.0, direction, 0), model, path)

    def _courses(self, wall: Wall, direction: Direction, depth: float) -> Iterator[Course]:
        surface, final = self._surface_crack(wall), self.problem.final_depth
        yield self._from_surface(wall, direction, surface, depth)
        for top in self._buried_tops:
            flaw, path = self._from_buried(wall, top, lambda: surface)
            model = self._model(wall, path, flaw.lowest, max(final, flaw.last_depth(self.part.thickness)))
            yield self._course(Flaw("buried", top, direction, 0), model, path)

    def surface_life(self, loads: Sequence[Load]) -> Callable[[float], float]:
        """The mean life under these loads, as a function of the depth of the surface flaw. It is quick to call."""
        cracks = [(wall, direction, self._surface_crack(wall)) for wall, direction in self._walls(loads)]
        return lambda depth: min(self._from_surface(*crack, depth).flaw.life for crack in cracks)

    @property
    def origins(self) -> list[Origin]:
        return list(product(range(len(self._ways(self.problem.loads))), [0.0, *self._buried_tops]))

    def running(self, origins: Sequence[Origin], load_multiple: float) -> Iterator[Origin]:
        """Those whose cracks do not stop under a multiple of the loads."""
        depth = self.problem.crack.initial_depth
        for way, alike in groupby(origins, key=itemgetter(0)):
            part, direction = self._ways(self.problem.loads)[way]
            wall = part.wall(self.loads_times(load_multiple), hoop=direction == "axial")
            surface = cache(partial(self._surface_crack, wall))  # a buried flaw may stop before it is needed
            for _, top in alike:
                path = (
                    self._from_buried(wall, top, surface)[1]
                    if top
                    else surface().follow(depth, self._half_length(depth))
                )
                if path.advance.stop is None:
                    yield way, top

    def _half_length(self, depth: float) -> float:
        """A surface flaw of another depth keeps its shape."""
        crack = self.problem.crack
        return crack.half_length * depth / crack.initial_depth if self.part.shape else math.inf

    def _from_buried(self, wall: Wall, top: float, surface: Callable[[], _Surface]) -> tuple[BuriedFlaw, CrackPath]:
        crack, final = self.problem.crack, self.problem.final_depth
        flaw = _buried_flaw(wall, top, crack.buried, is_long=self._half_length(crack.initial_depth) == math.inf)
        last = flaw.last_depth(self.part.thickness)
        buried = grow_buried(wall, flaw, self._halvings)
        if buried and (buried.advance.stop is not None or not is_deeper(final, last)):
            return flaw, buried
        later = surface().follow(min(last, final * (1 - 1e-6)), math.inf if flaw.is_long else LENGTH_OVER_DEPTH * last)
        return flaw, buried.then(later) if buried else later

    def _surface_crack(self, wall: Wall) -> _Surface:
        if not (shape := self.part.shape):
            return _LongCrack(self._long_crack(wall))
        if self.part.coated == "inside" and wall.cases.shape[1] > 3:  # the pressure acts on the crack's faces too
            wall = wall._replace(cases=wall.cases + np.array([0, 0, 0, 1]))
        depths = self._shallowest, self.problem.final_depth
        return SurfaceCrack(shape, wall, self._moduli_effect, depths, self._halvings)

    def _course(self, flaw: Flaw, model: CrackModel, path: CrackPath) -> Course:
        history = history_of(model, path.advance)
        if flaw.origin == "buried":
            _mark_layers_above(history, model)
        delays = self._delays * is_met(model.bottom, model.initial_depth, model.final_depth)
        life = math.inf if Ending.ARREST in history.endings else float(history.lives.life.sum() + delays.sum())
        return Course(flaw._replace(life=life), model, history, path)

    def life(self, load_multiple: float = 1.0, flaw: float | None = None) -> float:
        """The mean cycles under a multiple of the loads, or from another flaw; infinite if every crack stops."""
        return shortest(self.courses(self.loads_times(load_multiple), flaw)).flaw.life


def directions(loads: Sequence[Load]) -> tuple[Direction, ...]:
    return ("transverse", "axial") if has_pressure(loads) else ("transverse",)


def shortest(courses: Iterable[Course]) -> Course:
    return min(courses, key=lambda course: course.flaw.life)


def buried_tops(problem: Problem, part: Part, interfaces: list[float]) -> list[float]:
    """A flaw lies under each interface, and under the end of a peening profile if there is room for it."""
    if not problem.crack.buried:
        return []
    coat = interfaces[-1] if interfaces else 0.0
    ends = [coat + depth for depth, _ in part.substrate_residual_stress[-1:]]
    return [*interfaces, *(end for end in ends if is_deeper(part.room, end + problem.crack.buried))]


def _buried_flaw(wall: Wall, top: float, diameter: float, *, is_long: bool) -> BuriedFlaw:
    """A layer that takes no time is cracked through."""
    layer = int(wall.layer_at(np.array(top * (1 + TOLERANCE))))
    if wall.takes_no_time[layer] and layer < len(wall.top) - 1:
        return BuriedFlaw(top, max(diameter, wall.bottom[layer] - top), is_long=True)
    return BuriedFlaw(top, diameter, is_long)


def _mark_layers_above(history: CrackHistory, model: CrackModel) -> None:
    """Those above a buried flaw keep any fault of their own, which its notice then names."""
    faults = causes_of_no_life(model.material, model.stress.peak)
    for layer, ending in enumerate(history.endings):
        if ending is Ending.BEHIND_FLAW:
            history.endings[layer] = next((fault for fault, has in faults.items() if has[layer]), Ending.ABOVE_FLAW)
