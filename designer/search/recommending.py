"""One stack to make, out of all that a search has found."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from designer.core.arrays import Floats
from designer.core.clock import Clock, TimeUp
from designer.core.design import Design
from designer.core.errors import OutOfTimeError
from designer.core.objectives import LIFE, RELIABLE_LIFE, VARIANCE, Objective
from designer.core.result import CLOSE_ENOUGH, RECOMMENDED, Entry, Recommendation, Result
from designer.evaluation.gap import gap_of
from designer.evaluation.notices.caveats import caveats
from designer.evaluation.notices.results import (
    CAUTIOUS_CUT_SHORT,
    NONE_SURVIVES,
    NOT_VARIED,
    NOTHING_LASTS,
    lifeless,
    passed_over,
)
from designer.evaluation.sensitivity import sensitivity
from designer.life import life_model
from designer.life.distribution import ranked_reliable_lives
from designer.search.best_designs import deciding_objective
from designer.search.cautious_designs import by_cautious_life, cautious_designs, survivors
from designer.search.exact_designs import ExactDesigns
from designer.search.ranked.best_designs import RankedDesigns
from materials.errors import InputError


class _Ranking(NamedTuple):
    """Designs, best first; and the one to recommend."""

    best_first: list[Design]
    chosen: Design

    @property
    def by_layer_count(self) -> tuple[Design, ...]:
        best = {len(design.layers): design for design in reversed(self.best_first)}
        return tuple(best[count] for count in sorted(best))

    @property
    def simpler(self) -> Design | None:
        return next((design for design in self.best_first if len(design.layers) < len(self.chosen.layers)), None)


def with_recommendation(result: Result, clock: Clock, *, nominal: bool = False) -> Result:
    """On a part it is made in the cautious case, unless `nominal` asks for the data as they stand.

    There is none if no stack that was found has any life.
    """
    if not result.searched or not any(entry.proof or result.command == "pareto" for entry in result.entries):
        raise InputError("only the result of a search can give a recommendation")
    answered = [entry.proof.objective for entry in result.entries if entry.proof]
    objective = deciding_objective(result.problem, answered)
    designs, method = _candidates(result, objective, clock.share(0.7))
    ranking = _ranking(designs, designs, objective)
    result = replace(result, by_layer_count=ranking.by_layer_count, method=method)
    if not ranking.chosen.life:
        if not (lasting := [design for design in designs if design.life]):
            return replace(result, recommendation=None, notices=(*result.notices, NOTHING_LASTS))
        result = replace(result, notices=(*result.notices, lifeless(ranking.chosen, objective)))
        ranking = _ranking(lasting, lasting, objective)
    chosen = _recommendation(result, ranking, objective, life_model(result.problem).bare(clock.share(0.1)))
    if chosen.bare and not nominal:
        if objective is RELIABLE_LIFE and answered[:1] != [RELIABLE_LIFE]:  # the cautious gain is of mean lives
            objective = LIFE
        result, chosen = _in_cautious_case(result, designs, chosen, objective, clock.share(0.65))
    result = _with_how_sure(result, chosen, clock)
    assert result.recommendation is not None
    entry = result.recommendation.entry
    return result.with_entries([replace(entry, caveats=caveats(result, entry))])


def _ranking(designs: Sequence[Design], judged: Sequence[Design], objective: Objective) -> _Ranking:
    """Each of `designs` goes by the figures of its counterpart in `judged`."""
    losses = np.nan_to_num(_losses(judged, objective), nan=np.inf)
    order = [index for index in np.argsort(losses, kind="stable").tolist() if losses[index] < np.inf]
    close = order[: np.count_nonzero(losses <= losses.min() + CLOSE_ENOUGH * abs(losses.min()))]
    fewest = min(len(designs[index].layers) for index in close)
    close = [index for index in close if len(designs[index].layers) == fewest]
    if objective is RELIABLE_LIFE:  # so small a difference in the 1 % life is less sure than one in the mean
        close.sort(key=lambda index: -judged[index].ranked(judged[index].life))
    return _Ranking([designs[index] for index in order], designs[close[0]])


def _recommendation(result: Result, ranking: _Ranking, objective: Objective, bare: Design | None) -> Recommendation:
    on_the_front = (x for x in result.entries if result.command == "pareto" and x.design.stack == ranking.chosen.stack)
    entry = next(on_the_front, Entry(RECOMMENDED, ranking.chosen, (RECOMMENDED,)))
    return Recommendation(entry, objective, bare, ranking.simpler)


def _in_cautious_case(
    result: Result, designs: list[Design], nominal: Recommendation, objective: Objective, clock: Clock
) -> tuple[Result, Recommendation]:
    """For an objective other than a life, a second search is needed only if the nominal choice does not survive."""
    by_life, method, first = objective.is_a_life, "", nominal.entry.design
    if result.recommendation:  # a saved result is not searched again
        designs, method = [*designs, *result.recommendation.by_layer_count], result.recommendation.method
    is_lost = not survivors([first], objective)
    if not result.problem.saved and objective is not VARIANCE and (by_life or is_lost):
        clock.tell("Searching with the unknowns set against the coat")
        found, method, cut_short = cautious_designs(result.problem, objective, clock)
        result = replace(result, notices=(*result.notices, *[CAUTIOUS_CUT_SHORT] * cut_short))
        designs = [*designs, *found]
    if not (left := survivors(designs, objective)):
        return replace(result, notices=(*result.notices, NONE_SURVIVES)), nominal
    left, judged = by_cautious_life(left) if by_life else (left, left)
    ranking = _ranking(left, judged, objective)
    if is_lost and not by_life:
        result = replace(result, notices=(*result.notices, passed_over(first, objective)))
    chosen = _recommendation(result, ranking, objective, nominal.bare)
    return result, replace(chosen, cautious=True, by_layer_count=ranking.by_layer_count, method=method)


def _with_how_sure(result: Result, chosen: Recommendation, clock: Clock) -> Result:
    design, rival = chosen.entry.design, result.longest_lived
    try:
        clock.tell("Varying the inputs that are estimated or missing")
        if design.cautious:
            is_other = chosen.by_cautious_life and rival.stack != design.stack and rival.cautious
            chosen = replace(chosen, gap=gap_of(design, rival if is_other else None, clock))
        found = sensitivity(design, chosen.bare, chosen.simpler, clock, reliable=chosen.objective is RELIABLE_LIFE)
    except TimeUp:
        return replace(result, recommendation=chosen, notices=(*result.notices, NOT_VARIED))
    if chosen.cautious and chosen.gap and chosen.gap.levers:
        found = replace(found, measure=tuple(lever.name for lever in chosen.gap.levers))
    return replace(result, recommendation=replace(chosen, sensitivity=found))


def _losses(designs: Sequence[Design], objective: Objective) -> Floats:
    if objective is RELIABLE_LIFE:  # far quicker together
        return -ranked_reliable_lives(designs)
    return np.array([objective.loss(design) for design in designs])


def _candidates(result: Result, objective: Objective, clock: Clock) -> tuple[list[Design], str]:
    """The result's designs and the best of each number of layers, and in words how those were found."""
    found, method = list(result.by_layer_count), result.method
    if result.command == "design" and not found and not result.problem.saved:
        is_quick = objective not in (VARIANCE, RELIABLE_LIFE)  # to prove for each number of layers
        search = (ExactDesigns if is_quick else RankedDesigns)(result.problem, "auto")
        with suppress(OutOfTimeError):
            found, method = search.by_layer_count(objective, clock), search.method(objective)
    # The least variance has a floor on life, which the designs for other objectives need not reach.
    entries = [x for x in result.entries if objective is not VARIANCE or (x.proof and x.proof.objective is VARIANCE)]
    return [entry.design for entry in entries] + found, method
