"""The best stack for each objective."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import starmap

from designer.core.clock import Clock
from designer.core.design import Design
from designer.core.errors import NoStackError, OutOfTimeError
from designer.core.objectives import (
    COST,
    LIFE,
    RELIABLE_LIFE,
    VARIANCE,
    Objective,
    is_by_default,
    objectives_named,
)
from designer.core.problem import Problem
from designer.core.result import Entry, Result
from designer.core.stack import Stack
from designer.evaluation.notices.results import OUT_OF_TIME, no_design, search_notices
from designer.life import life_model
from designer.life.model import LifeModel
from designer.search.exact_designs import ExactDesigns
from designer.search.ranked.best_designs import RankedDesigns

_COMPLETED_AT_ONCE = 3


def best_designs(problem: Problem, objectives: str | Iterable[str], solver: str, clock: Clock) -> Result:
    wanted, model = objectives_named(objectives), life_model(problem)
    all_ranked = not model.additive
    exact, ranked = ExactDesigns(problem, solver), RankedDesigns(problem, solver)
    entries, failures = {}, {}
    in_order = sorted(wanted, key=lambda objective: (objective is not LIFE, objective is VARIANCE))  # the hardest last
    steps = len(wanted) + all_ranked
    for index, objective in enumerate(in_order):
        clock.tell(f"Searching for the {objective.best}", index, len(wanted))
        search = ranked if all_ranked or objective is RELIABLE_LIFE else exact
        share = 0.6 if all_ranked and not index else 1 / (steps - index)  # the first prepares for the others
        try:
            entries[objective] = search.entry(objective, clock.share(share))
        except (NoStackError, OutOfTimeError) as error:
            if isinstance(error, NoStackError) and objective is not COST:  # cost alone may lack its materials
                raise
            failures[objective] = error
    if not entries:
        raise next(iter(failures.values()))
    found = [entries[objective] for objective in wanted if objective in entries]
    by_layer_count: list[Design] = []
    method, cut_short = "", []
    if all_ranked:
        lead = deciding_objective(problem, [objective for objective in wanted if objective in entries])
        others, method = ranked.by_layer_count(lead, clock.share(0.7)), ranked.method(lead)
        found, by_layer_count = _completed(model, [ranked.finished(entry) for entry in found], others, clock)
        cut_short = [OUT_OF_TIME] if len(by_layer_count) < len(others) else []
    notices = [
        *search_notices(problem),
        *exact.notices,
        *dict.fromkeys([*ranked.closing_notices(), *cut_short]),
        *starmap(no_design, failures.items()),
    ]
    return Result(
        "design",
        problem,
        tuple(found),
        notices=tuple(notices),
        objectives=wanted,
        screened=ranked.screened | exact.screened,
        method=method,
        by_layer_count=tuple(by_layer_count),
    )


def _completed(
    model: LifeModel, entries: list[Entry], others: list[Design], clock: Clock
) -> tuple[list[Entry], list[Design]]:
    """With each stack completed once. Of the `others`, those for which no time is left are dropped."""
    full: dict[Stack, Design] = {}

    def complete(designs: Iterable[Design]) -> None:
        if new := {design.stack: design for design in designs if design.stack not in full}:
            full.update(zip(new, model.completed(list(new.values()), clock), strict=True))

    complete(design for entry in entries for design in (entry.design, entry.single_layer) if design)
    for first in range(0, len(others), _COMPLETED_AT_ONCE):
        if clock.left > 0:
            complete(others[first : first + _COMPLETED_AT_ONCE])
    entries = [
        replace(x, design=full[x.design.stack], single_layer=x.single_layer and full[x.single_layer.stack])
        for x in entries
    ]
    return entries, [full[design.stack] for design in others if design.stack in full]


def deciding_objective(problem: Problem, asked: Sequence[Objective]) -> Objective:
    """What a recommendation goes by: the first that was asked for; or, for none or the default three, a life."""
    if asked and not is_by_default(asked):
        return asked[0]
    return LIFE if life_model(problem).low_life_is_rough else RELIABLE_LIFE
