"""The part model: the crack runs through the layers and on into the substrate, until the part breaks or it stops."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from functools import cached_property

import numpy as np

from designer.core.arrays import Floats
from designer.core.cautious import cautious_case, cautious_stack
from designer.core.clock import UNLIMITED, Clock, TimeUp
from designer.core.design import Design, Ending, EndReason, Fronts, Inspection, LayerFigures, PartFigures
from designer.core.loading import Part
from designer.core.problem import Problem
from designer.core.stack import Stack
from designer.life.coated_part import CoatedPart, shortest
from designer.life.cracking import steady_state_cracking
from designer.life.designs import designs_of, layer_figures
from designer.life.inspecting import inspection_of
from designer.life.margins import allowable_flaw, allowable_load, arrest_margin
from designer.life.model import LifeModel, ToleranceSearch
from designer.life.part_description import PartDescription
from designer.life.part_notices import figures_of, without_residual_stress
from designer.life.quick_flaws import QuickFlaws
from designer.life.quick_model import QuickModel
from designer.mechanics.columns import Columns
from designer.mechanics.crack_front import CrackPath
from designer.mechanics.crack_history import CrackHistory, CrackModel
from designer.mechanics.growth import cycle_shares
from designer.mechanics.layer_life import crack_step_of, is_deeper
from designer.mechanics.reliance import reliance_of
from designer.mechanics.stress import Slices, cooling_stress, film_stresses, substrate_stress, wall_stress
from materials.errors import InputError
from materials.material import Material
from materials.properties import STRESS_RATIO_KEY

_END_REASONS: dict[Ending, EndReason] = {
    Ending.FINAL_DEPTH: "final-depth",
    Ending.OVERLOAD: "overload",
    Ending.NO_GROWTH_LAW: "no-data",
    Ending.NO_TOUGHNESS: "no-data",
}


class PartModel(LifeModel):
    additive = False
    counts_substrate = True
    independent_check = False
    keeps_shop_rules = True
    extra_properties = (STRESS_RATIO_KEY, "walker_gamma", "threshold", "fatigue_limit")
    precision = 1e-6  # the last digits follow the machine's linear algebra

    def __init__(self, problem: Problem, part: Part) -> None:
        super().__init__(problem, PartDescription(problem, part))
        self.part = part

    def evaluate(self, stacks: Sequence[Stack]) -> list[Design]:
        return [part_design(CoatedPart(self.problem, stack)) for stack in stacks]

    def with_lives_only(self, stack: Stack) -> Design:
        return part_design(CoatedPart(self.problem, stack), with_margin=False)

    @cached_property
    def _cautious(self) -> Problem:
        return cautious_case(self.problem)

    @cached_property
    def _bare_lives(self) -> list[float]:
        """On the data as they stand, and in the cautious case."""
        return [CoatedPart(problem, Stack(())).life() for problem in (self.problem, self._cautious)]

    def completed(self, designs: Sequence[Design], clock: Clock = UNLIMITED) -> list[Design]:
        bare_life, cautious_bare_life = self._bare_lives
        completed = []
        for design in designs:
            figures = replace(
                figures_of(design),
                bare_life=bare_life,
                cracking=steady_state_cracking(design),
                inspection=self._inspection(design),
                cautious=self._in_cautious_case(design, cautious_bare_life),
            )
            completed.append(replace(design, part=self._with_allowances(figures, design.stack, clock)))
        return completed

    @cached_property
    def _bare_interval(self) -> float:
        return _inspection_of(self.evaluate([Stack(())])[0]).interval

    def _inspection(self, design: Design) -> Inspection | None:
        if self.problem.detectable_depth is None:
            return None
        return _inspection_of(design)._replace(bare_interval=self._bare_interval)

    def _in_cautious_case(self, design: Design, bare_life: float) -> Design | None:
        """`None` if a given stack leaves no room for the buried flaws, or their mesh would be too large."""
        try:
            found = part_design(CoatedPart(self._cautious, cautious_stack(design.stack, self.problem.substrate)))
        except InputError:
            return None
        return replace(found, part=replace(figures_of(found), bare_life=bare_life))

    def _with_allowances(self, figures: PartFigures, stack: Stack, clock: Clock) -> PartFigures:
        if not (wanted := self.problem.limits.min_life):
            return figures
        coated = CoatedPart(self.problem, stack)
        try:
            clock.check()
            load, flaw = allowable_load(coated, wanted, clock), allowable_flaw(coated, wanted, clock)
        except TimeUp:
            return replace(figures, allowances_sought=False)
        return replace(figures, allowable_load=load, allowable_flaw=flaw)

    def checked(self, stack: Stack, halvings: int) -> tuple[CrackModel, CrackHistory]:
        course = shortest(CoatedPart(self.problem, stack, halvings).courses(self.problem.loads))
        return course.model, course.history

    def tolerance_search(self, design: Design) -> ToleranceSearch:
        return _CoordinateSearch(design)

    def quick_model(self, materials: Sequence[Material], clock: Clock) -> QuickModel:
        has_one_long_crack = not (self.part.shape or self.problem.crack.buried or self.part.unstated_stress_is_tensile)
        return (QuickModel if has_one_long_crack else QuickFlaws)(self.problem, self.part, materials, clock)

    def without_residual_stress(self, stacks: Iterable[Stack]) -> list[Material]:
        return without_residual_stress(self.problem, stacks)

    @property
    def low_life_is_rough(self) -> bool:
        """From a flaw that is shallower than the crack step, the 1 % life can favour a deeper crack."""
        return self.problem.crack.initial_depth < crack_step_of(self.problem.substrate)

    def least_peak_stresses(self, materials: Sequence[Material], *, on_surface: bool = False) -> Floats:
        """That of a thin layer of each, at the top or the bottom of the coating, among the kindest neighbours.

        Those are the substrate's material, the stiffest, the most tensile, or its own.
        """
        problem, part, coat = self.problem, self.part, self.problem.rules.thickness.max
        usable = [material for material in problem.catalogue if problem.lists(material)]
        stiffest, most_tensile = max(usable, key=lambda m: m.modulus), usable[film_stresses(problem, usable).argmax()]
        every = [*materials, stiffest, most_tensile, problem.substrate]
        columns, films = Columns.of(every), np.append(film_stresses(problem, every[:-1]), 0.0)
        processes = [list(self.search_processes(material)) or [None] for material in materials]
        for index, own_processes in enumerate(processes):  # each by its kindest process
            if len(own_processes) > 1:
                films[index] = film_stresses(problem, [materials[index]] * len(own_processes), own_processes).min()

        # Two points for the layer, then the rest of the coating, then slices of the substrate.
        under = np.append(0.0, np.geomspace(1e-4, 1, 40)) * (part.room - coat)
        middles = (under[:-1] + under[1:]) / 2
        slices = Slices(np.hstack([0, coat, coat / 2, coat + middles]), np.hstack([0, 0, coat, np.diff(under)]))
        own, least = np.arange(len(materials)), np.full(len(materials), np.inf)
        for neighbour in (own, *range(len(materials), len(every))):
            which = np.full((len(materials), len(slices.depth)), len(every) - 1)
            which[:, :2], which[:, 2] = own[:, None], neighbour
            given = films[which] + np.append([0, 0, 0], substrate_stress(part, middles))
            wall = wall_stress(part, columns.take(which), slices, given, problem.loads)
            least = np.minimum(least, (wall.greatest_applied + wall.residual)[:, : 1 if on_surface else 2].min(axis=1))
        always_cools = np.array([all(not x or x.cools for x in each) for each in processes], dtype=bool)
        unstated = np.array([part.stated_stress(material) is None for material in materials], dtype=bool)
        unknown = np.isnan(cooling_stress(columns.take(own), problem.substrate, problem.load)) & unstated & always_cools
        return np.where(unknown, np.nan, least)


def part_design(coated: CoatedPart, *, with_margin: bool = True) -> Design:
    """The margin of a crack that stops costs about ten evaluations."""
    problem = coated.problem
    courses = coated.courses(problem.loads)
    _, model, history, path = shortest(courses)
    model = model._replace(stress=coated.widest_stress(model.stress))
    wall = layer_figures(problem, coated.layers, model, history)
    depth, reason = _end_of_life(wall)
    reliance, load_shares = reliance_of([x.material for x in wall], cycle_shares(problem.loads), model, history, path)
    figures = PartFigures(
        substrate=wall[-1],
        end_depth=depth,
        end_reason=reason,
        flaws=tuple(course.flaw for course in courses),
        fronts=_fronts(path, wall, depth),
        reliance=reliance,
        load_shares=load_shares,
        arrest_margin=arrest_margin(coated) if with_margin and reason == "arrest" else None,
    )
    (design,) = designs_of(problem, [coated.stack], wall, [list(range(len(wall)))])
    return replace(design, part=figures)


def _inspection_of(design: Design) -> Inspection:
    return inspection_of(design, lambda problem: part_design(CoatedPart(problem, design.stack), with_margin=False))


def _fronts(path: CrackPath, wall: Sequence[LayerFigures], end_depth: float) -> Fronts:
    """Up to the end of the life. An interface's delay counts with the next increment."""
    steps = path.advance.steps
    delays_above = np.cumsum([0.0, *(layer.delay for layer in wall)])[steps.layer]
    cycles = np.concatenate([layer.history.cycles for layer in wall]).cumsum() + delays_above
    kept = slice(max(1, np.count_nonzero(is_deeper(end_depth, steps.start))))
    return Fronts(cycles[kept], path.top[kept], np.minimum(steps.end, end_depth)[kept], path.half_length[kept])


def _end_of_life(wall: Sequence[LayerFigures]) -> tuple[float, EndReason]:
    """How deep the crack is when its last cycle is spent, and what ends it in the last layer that it reaches."""
    reached = [layer for layer in wall if layer.ending is not Ending.NOT_REACHED]
    depths = [layer.bottom if layer.delay else layer.end for layer in reached if layer.life or layer.delay]
    if reached[-1].ending is Ending.ARREST:
        return reached[-1].end, "arrest"
    return max(depths, default=wall[0].start), _END_REASONS.get(reached[-1].ending, "fracture")


class _CoordinateSearch:
    """A part's layers' lives do not add up, so each trial is evaluated whole."""

    method = "varying one layer after another within the tolerance, which can miss a worse combination"
    points = 3
    least_share = 1e-2

    def __init__(self, design: Design) -> None:
        self._design = design
        self._nominal = np.array([layer.thickness for layer in design.layers])
        self._lives = {self._key(self._nominal): design.life}

    @staticmethod
    def _key(thicknesses: Floats) -> tuple[float, ...]:
        return tuple(thicknesses.round(14).tolist())

    def life(self, thicknesses: Floats) -> float:
        if (key := self._key(thicknesses)) not in self._lives:
            stack = self._design.stack.resized(thicknesses.tolist())
            self._lives[key] = CoatedPart(self._design.problem, stack).life()
        return self._lives[key]

    def lives(self, trials: Floats) -> Floats:
        return np.array([self.life(trial) for trial in trials])

    def extreme(self, low: Floats, high: Floats, sign: int) -> Floats:
        """The thicknesses with the greatest `sign` times life that changing one layer at a time can find.

        Each layer starts at the size that is best when it alone varies. If that is not one of its limits, or if an
        interface can meet the flaw's tip, where the life has a kink, it is tried again with the others changed.
        """

        def best_of(base: Floats, index: int, sizes: Iterable[float]) -> Floats:
            trials = (np.where(np.arange(len(base)) == index, size, base) for size in sizes)
            return max(trials, key=lambda trial: sign * self.life(trial))

        nominal, flaw = self._nominal, self._design.problem.crack.initial_depth
        usual = np.column_stack([nominal, low, high])
        best = np.array([best_of(nominal, index, sizes)[index] for index, sizes in enumerate(usual)])
        for index in range(len(best)):
            at_the_tip = best[index] + flaw - best.cumsum()[index:]
            inside = at_the_tip[(low[index] < at_the_tip) & (at_the_tip < high[index])]
            if len(inside) or best[index] == nominal[index]:
                best = best_of(best, index, [best[index], *usual[index], *inside])
        return best
