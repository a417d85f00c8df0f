"""One problem's pool of stacks, filled by listing them all or else by proposals and local search."""

import math
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import replace

import numpy as np

from designer.core.clock import Clock, TimeUp
from designer.core.design import Design
from designer.core.errors import NoStackError, OutOfTimeError
from designer.core.objectives import LIFE
from designer.core.problem import TOLERANCE, Problem
from designer.core.result import CLOSE_ENOUGH
from designer.evaluation.notices.results import OUT_OF_TIME, cracking_surface, overloaded_rival
from designer.graph.arcs import PathBatch
from designer.graph.contacts import cracking_surfaces
from designer.graph.enumeration import all_paths
from designer.graph.neighbours import Neighbourhood
from designer.life import describe, evaluate_stack, life_model
from designer.search.ranked.estimators import estimator_for
from designer.search.ranked.exploring import improve, propose
from designer.search.ranked.leaders import evaluate_leaders
from designer.search.ranked.pool import Pool, Query
from designer.search.space import NO_STACK_IN_TIME, SearchSpace, solver_named
from designer.solvers.dp import solver as dp
from designer.solvers.optimum import optimise
from designer.solvers.program import GOALS
from materials.notice import Notice, serious
from materials.wording import cycles

LEADERS = 40
"""The most stacks that are evaluated for one objective."""

MOST_LISTED = 200_000
_LISTED_AT_ONCE = 5000
_FOR_THE_CAUSE = 12  # stacks evaluated
_SECONDS_PER_ESTIMATE = 4e-5
_NOT_LISTED = serious(
    "unproven",
    "Time was too short to rank every stack, so a local search chose some. Raise `--time-limit` to rank all.",
)
_WORTH_NAMING = 1 + CLOSE_ENOUGH  # an overloaded stack's life, over the longest of a sound one


class RankedSearch:
    """`listed` says that the pool holds every stack. `on_time` turns false once any step is cut short."""

    def __init__(self, problem: Problem, solver: str, clock: Clock, *, priced: bool, seconds_for_all: float) -> None:
        """Every stack is evaluated if that takes about `seconds_for_all` or less."""
        self.problem, self.on_time = problem, True
        self.solver_name, self.solver = solver_named(solver)
        model = life_model(problem)
        self._proposer = dp.minimise_roughly if not model.additive and self.solver_name == "dp" else self.solver
        self.space = SearchSpace.of(replace(problem, limits=replace(problem.limits, min_life=None)), priced=priced)
        program = self.space.program
        lightest = self.space.require_path(optimise(program, GOALS["mass"], dp.minimise, clock, ties=False), clock)
        clock.tell("Preparing to rank stacks")
        try:
            estimator = estimator_for(model, program.arcs, clock)
        except TimeUp:
            raise OutOfTimeError(NO_STACK_IN_TIME) from None
        self.pool, self.neighbourhood = Pool(program, model, estimator), Neighbourhood(program.arcs)
        self.listed = self._too_short_to_list = False
        with self._until_time_is_up():
            self._list_all(clock.share(0.5))
        if not self.listed:
            self.pool.offer(PathBatch.of([lightest]), "solver")
        elif len(self.pool) * estimator.seconds <= seconds_for_all:
            self._evaluate_all(clock.share(0.6))

    def notices(self) -> Iterator[Notice]:
        if cracking := cracking_surfaces(self.problem):
            yield cracking_surface([material.name for material in cracking])
        designs, sound = self.pool.designs, self.pool.sound
        longest = max((design.life for index, design in designs.items() if sound[index]), default=math.inf)
        if rivals := [design for design in designs.values() if longest * _WORTH_NAMING < design.life < math.inf]:
            yield overloaded_rival(max(rivals, key=lambda design: design.life))
        if self._too_short_to_list:
            yield _NOT_LISTED
        if not self.on_time:
            yield OUT_OF_TIME

    @property
    def exhaustive(self) -> bool:
        return self.listed and len(self.pool.designs) == len(self.pool)

    @contextmanager
    def _until_time_is_up(self) -> Iterator[None]:
        try:
            yield
        except TimeUp:
            self.on_time = False

    def _list_all(self, clock: Clock) -> None:
        if (paths := all_paths(self.space.program.arcs)) is None:
            return
        batches, count = [], 0
        for first in range(0, len(paths.widths), _LISTED_AT_ONCE):
            clock.check()
            batches.append(self.pool.admitted(paths.take(slice(first, first + _LISTED_AT_ONCE))))
            count += len(batches[-1].widths)
            if count > MOST_LISTED:
                return
        if count * _SECONDS_PER_ESTIMATE > clock.left:
            self._too_short_to_list = True
            return
        for batch in batches:
            clock.check()
            clock.tell(f"Ranking all {count:,} stacks: {len(self.pool):,} so far", len(self.pool), count)
            self.pool.add(batch, "listing")
        self.listed = True

    def _evaluate_all(self, clock: Clock) -> None:
        size = math.ceil(0.1 / self.pool.estimator.seconds)
        with suppress(TimeUp):
            for first in range(0, len(self.pool), size):
                clock.check()
                clock.tell(f"Evaluating all {len(self.pool):,} stacks: {first:,} so far", first, len(self.pool))
                self.pool.evaluate(range(first, min(first + size, len(self.pool))))

    def explore(self, query: Query, clock: Clock, effort: float = 1.0) -> None:
        """Bring stacks that suit a query into the pool, unless it holds them all, or so few layers are too thin."""
        arcs = self.space.program.arcs
        if self.listed or (query.layers or arcs.max_layers) * arcs.widths[-1] < arcs.depths.start:
            return
        with self._until_time_is_up():
            if len(query.objectives) == 1 and query.layers != arcs.max_layers:  # as for any number, which came first
                propose(self.pool, query, self._proposer, clock.share(0.5))
        with self._until_time_is_up():
            improve(self.pool, query, self.neighbourhood, clock, effort * self.pool.estimator.budget)

    def answers(self, query: Query, most_evaluated: int, clock: Clock, effort: float = 1.0) -> list[Design]:
        """The query's best design, or its front, best in the first objective first. There may be none."""
        self.explore(query, clock.share(0.6), effort)
        if not self.exhaustive:
            with self._until_time_is_up():
                evaluate_leaders(self.pool, query, math.ceil(most_evaluated * self.pool.estimator.budget), clock)
        return [self.pool.designs[index] for index in self.pool.answers(query)]

    def longest_lived(self, clock: Clock) -> Design:
        """Or the error that says why no stack will do."""
        if not (found := self.answers(Query((LIFE,)), LEADERS, clock)):
            if not self.on_time:
                raise OutOfTimeError(NO_STACK_IN_TIME)
            raise self._all_overloaded()
        wanted = self.problem.limits.min_life or 0
        if found[0].life < wanted * (1 - TOLERANCE):
            if not self.on_time:
                raise OutOfTimeError(NO_STACK_IN_TIME)
            raise self._out_of_reach(evaluate_stack(self.problem, found[0].stack), wanted)
        return found[0]

    def _all_overloaded(self) -> NoStackError:
        """A few stacks are evaluated, to see whether a lighter load could help."""
        self.pool.evaluate(np.unique(np.linspace(0, len(self.pool) - 1, _FOR_THE_CAUSE).astype(int)).tolist())
        which = "every stack" if self.listed else "every stack that was found"
        which += "" if self.exhaustive else f", by {self.pool.estimator.name}"
        by_residual = [_breaks_unloaded(design) for design in self.pool.designs.values()]
        advice = "lower the load, or allow stronger materials."
        if any(by_residual):
            alone = "the residual stress alone breaks it. Lower that or stress_free_temperature, or allow materials "
            alone += "that are stronger or expand more like the substrate."
            advice = alone if all(by_residual) else f"{advice} In some, {alone}"
        return NoStackError(f"no stack can be built. A layer is overloaded in {which}: {advice}")

    def _out_of_reach(self, design: Design, wanted: float) -> NoStackError:
        longest = f"the longest life {'reachable' if self.exhaustive else 'found'} is {cycles(design.life)}"
        text = f"no stack meets the limits. limits.min_life is {cycles(wanted)}, but {longest} ({design.stack})."
        return NoStackError(" ".join([text, *describe(self.problem).allowances(design)]))

    def method(self, best: str = "best") -> str:
        """What is known of an answer, in words."""
        ranked, evaluated, how = len(self.pool), len(self.pool.designs), self.pool.estimator.name
        if self.exhaustive:
            return f"{best} of all {ranked:,} stacks, each evaluated"
        hurried = "" if self.on_time and not self._too_short_to_list else " within the time limit"
        pool = f"all {ranked:,}" if self.listed else f"{ranked:,} stacks tried"
        return f"{best} of {evaluated:,} stacks evaluated; {how} ranked {pool}{hurried}"


def _breaks_unloaded(design: Design) -> bool:
    """A ductile layer yields, and so sheds the residual stress that would break it."""
    brittle = (layer for layer in design.layers if layer.material.brittle or not layer.material.yield_strength)
    return any(layer.residual_stress >= (layer.material.strength or math.inf) for layer in brittle)
