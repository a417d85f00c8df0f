"""The best stack for each objective, and of each number of layers, by the ranked search."""

import math

from designer.core.clock import Clock
from designer.core.design import Design
from designer.core.objectives import COST, LIFE, VARIANCE, Objective
from designer.core.problem import Problem
from designer.core.result import Entry, Proof
from designer.evaluation.notices.results import NO_LIFE, about, life_floor, uncounted_scatter
from designer.graph.arcs import Arcs, PathBatch
from designer.search.ranked.pool import Query
from designer.search.ranked.search import LEADERS, RankedSearch
from designer.search.space import solver_named
from designer.solvers.optimum import optimise
from designer.solvers.program import GOALS
from materials.notice import Notice

_SECONDS_FOR_ALL = 1.5
_FOR_A_LAYER_COUNT = 6  # stacks evaluated
_FOR_TIES = 8
_COUNTS_IN_A_ROW = 8


class RankedDesigns:
    """What the objectives of one problem share."""

    def __init__(self, problem: Problem, solver: str) -> None:
        self.problem, self.solver = problem, solver
        solver_named(solver)
        self.notices: list[Notice] = []
        self.screened: dict[str, str] = {}
        self._searches: dict[bool, tuple[RankedSearch, Design]] = {}
        self._answered = {LIFE}  # every search begins with it

    def _search(self, objective: Objective, clock: Clock) -> tuple[RankedSearch, Design]:
        """The search that serves an objective, and its longest-lived design."""
        priced = objective is COST and any(material.price is None for material in self.problem.catalogue)
        if priced not in self._searches:
            search = RankedSearch(self.problem, self.solver, clock, priced=priced, seconds_for_all=_SECONDS_FOR_ALL)
            self._searches[priced] = search, search.longest_lived(clock.share(0.7))
            self.screened = search.space.screened | self.screened
        return self._searches[priced]

    def _query(self, objective: Objective, longest: Design) -> Query:
        floor = self.problem.limits.min_life
        return Query((objective,), longest.life / 2 if floor is None and objective is VARIANCE else floor or 0.0)

    def entry(self, objective: Objective, clock: Clock) -> Entry:
        search, longest = self._search(objective, clock)
        query, proven = self._query(objective, longest), False
        self._answered.add(objective)
        if objective is VARIANCE and self.problem.limits.min_life is None:
            self.notices.append(about(objective.name, life_floor(query.floor, proven=search.exhaustive)))
        if objective is LIFE:
            found = longest
            self.notices += [] if found.life else [NO_LIFE]
        elif objective.of_life or query.floor:
            found = search.answers(query, LEADERS * (2 if query.floor else 1), clock.share(0.8))[0]
        else:
            found, proven = self._best_amounts(search, objective, clock.share(0.8))
        if objective is VARIANCE:
            self.notices += [about(objective.name, notice) for notice in uncounted_scatter(found)]
        single = search.answers(query._replace(layers=1), _FOR_A_LAYER_COUNT, clock, effort=0.05)
        return self._entry(search, objective, found, single, proven)

    def _entry(
        self, search: RankedSearch, objective: Objective, found: Design, single: list[Design], proven: bool
    ) -> Entry:
        solver = "listing" if search.listed and not proven else search.solver_name
        method = "" if proven else search.method()
        proven = proven or search.exhaustive
        proof = Proof(objective, solver, "optimal" if proven else "feasible", 0.0 if proven else None, method)
        label = objective.best if proven else f"{objective.best} found"
        return Entry(
            id=objective.name, design=found, labels=(label,), proof=proof, single_layer=next(iter(single), None)
        )

    def _best_amounts(self, search: RankedSearch, objective: Objective, clock: Clock) -> tuple[Design, bool]:
        """For an objective in which life plays no part. The solver's optimum is proven, if some such stack is sound."""
        program, goal = search.space.program, GOALS[objective.figure]
        optimum = optimise(program, goal, search.solver, clock.share(0.5), ties=False)
        if optimum.path:
            if not search.listed:
                search.pool.offer(PathBatch.of([optimum.path]), "solver")
            tied = Query((LIFE,), program=program.with_limit(goal, optimum.loss))
            if found := search.answers(tied, _FOR_TIES, clock, effort=0.05):
                return found[0], optimum.proven
        return search.answers(Query((objective,)), LEADERS, clock)[0], False

    def by_layer_count(self, objective: Objective, clock: Clock) -> list[Design]:
        search, longest = self._search(objective, clock)
        query = self._query(objective, longest)
        if objective not in self._answered:
            search.answers(query, LEADERS, clock.share(0.5))
        leader = next((search.pool.designs[index] for index in search.pool.answers(query)), longest)
        counts, found = _layer_counts(search.space.program.arcs, len(leader.layers)), []
        for count in counts:
            each = query._replace(layers=count)
            if count == counts[0] or clock.left > 0:
                found += search.answers(each, _FOR_A_LAYER_COUNT, clock.share(0.5), 0.1)
            else:
                search.on_time = False
                found += [search.pool.designs[index] for index in search.pool.answers(each)]
        return found

    def evaluated(self, objective: Objective) -> list[Design]:
        """Every sound design that the search has evaluated so far."""
        pool = self._search(objective, Clock())[0].pool
        return [design for index, design in pool.designs.items() if pool.sound[index]]

    def method(self, objective: Objective) -> str:
        return self._search(objective, Clock())[0].method()

    def finished(self, entry: Entry) -> Entry:
        """The entry with the best design that any later query has come upon, and what is known of it by now."""
        assert entry.proof is not None
        objective = entry.proof.objective
        search, longest = self._search(objective, Clock())
        if not entry.proof.method:
            return entry
        query = self._query(objective, longest)
        found, single = (
            [search.pool.designs[i] for i in search.pool.answers(q)] for q in (query, query._replace(layers=1))
        )
        return self._entry(search, objective, found[0], single, proven=False)

    def closing_notices(self) -> list[Notice]:
        return [*self.notices, *dict.fromkeys(x for search, _ in self._searches.values() for x in search.notices())]


def _layer_counts(arcs: Arcs, of_the_best: int) -> list[int]:
    """The first few that can fill the coat. Then each is half as many again, up to the layers of the best stack."""
    fewest = max(1, math.ceil(arcs.depths.start / arcs.widths[-1]))
    counts = list(range(fewest, arcs.max_layers + 1))[:_COUNTS_IN_A_ROW]
    while counts[-1] < of_the_best:
        counts.append(min(counts[-1] * 3 // 2, of_the_best))
    return counts
