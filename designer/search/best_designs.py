"""The best stack for each objective."""

from collections.abc import Iterable
from dataclasses import replace
from itertools import starmap

from designer.core.clock import Progress
from designer.core.defaults import DESIGN_TIME_LIMIT
from designer.core.design import Design
from designer.core.errors import NoStackError, OutOfTimeError
from designer.core.objectives import (
    COST,
    DEFAULT_OBJECTIVES,
    LIFE,
    RELIABLE_LIFE,
    VARIANCE,
    objectives_named,
)
from designer.core.problem import Problem
from designer.core.result import Entry, Result
from designer.evaluation.evaluator import completed
from designer.evaluation.notices.results import no_design, search_notices
from designer.search.deciding import deciding_objective
from designer.search.exact_designs import ExactDesigns
from designer.search.ranked.best_designs import RankedDesigns
from designer.search.space import start_clock


def design(
    problem: Problem,
    objectives: str | Iterable[str] = DEFAULT_OBJECTIVES,
    *,
    solver: str = "auto",
    time_limit: float | None = DESIGN_TIME_LIMIT,
    progress: Progress | None = None,
) -> Result:
    """The best stack on the grid for each objective. Each entry's `proof` says whether it is proven best.

    `time_limit` is in seconds, for all of them. Raises `NoStackError` if no stack fits, and `OutOfTimeError` if
    none was found in time.

    >>> import designer
    >>> result = designer.design(designer.read_spec("examples/shaft.toml"), "life")
    >>> print(result.designs[0].stack)
    Stellite 6: 0.6 mm, Inconel 718 as-deposited: 2.4 mm
    """
    wanted = objectives_named(objectives)
    clock = start_clock(time_limit, progress)
    exact, ranked = ExactDesigns(problem, solver), RankedDesigns(problem, solver)
    entries, failures = {}, {}
    in_order = sorted(wanted, key=lambda objective: (objective is not LIFE, objective is VARIANCE))  # the hardest last
    steps = len(wanted) + bool(problem.part)
    for index, objective in enumerate(in_order):
        clock.tell(f"Searching for the {objective.best}")
        search = ranked if problem.part or objective is RELIABLE_LIFE else exact
        share = 0.6 if problem.part and not index else 1 / (steps - index)  # the first prepares for the others
        try:
            entries[objective] = search.entry(objective, clock.share(share))
        except (NoStackError, OutOfTimeError) as error:
            if isinstance(error, NoStackError) and objective is not COST:  # cost alone may lack its materials
                raise
            failures[objective] = error
    if not entries:
        raise next(iter(failures.values()))
    found = [entries[objective] for objective in wanted if objective in entries]
    by_layer_count, method = [], ""
    if problem.part:
        lead = deciding_objective(problem, [objective for objective in wanted if objective in entries])
        by_layer_count, method = ranked.by_layer_count(lead, clock.share(0.7)), ranked.method(lead)
        found, by_layer_count = _in_full(problem, [ranked.finished(entry) for entry in found], by_layer_count)
    notices = [
        *search_notices(problem),
        *exact.notices,
        *ranked.closing_notices(),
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


def _in_full(problem: Problem, entries: list[Entry], others: list[Design]) -> tuple[list[Entry], list[Design]]:
    """With every design completed, and each stack only once."""
    designs = [*others, *(design for entry in entries for design in (entry.design, entry.single_layer) if design)]
    by_stack = {design.stack: design for design in designs}
    full = dict(zip(by_stack, completed(problem, list(by_stack.values())), strict=True))
    entries = [
        replace(x, design=full[x.design.stack], single_layer=x.single_layer and full[x.single_layer.stack])
        for x in entries
    ]
    return entries, [full[design.stack] for design in others]
