"""Notices on a whole result: its inputs, its search, its failure models and its saved figures."""

import math
from collections.abc import Iterator, Mapping, Sequence
from decimal import ROUND_CEILING, Context

from designer.core.design import Design, Ending
from designer.core.objectives import Objective
from designer.core.problem import Problem
from designer.life import describe
from materials.notice import Name, Notice, as_notice, joined, minor, prefixed, say, serious
from materials.wording import with_commas

NO_LIFE = serious(
    "no-life",
    "No stack allowed has any life, so these designs say nothing of fatigue. Each layer's warning says why.",
)
NOTHING_LASTS = serious("no-life", "No stack is recommended: every one that was found has a life of 0 cycles.")
OUT_OF_TIME = serious(
    "unproven", "Time ran out before the search had finished. Raise `--time-limit` for a surer answer."
)
NOT_VARIED = serious("unproven", "Time ran out before the estimated inputs were varied. Raise `--time-limit`.")


def input_notices(problem: Problem) -> list[Notice]:
    return [as_notice(note, "input", note.severity if isinstance(note, Notice) else "minor") for note in problem.notes]


def search_notices(problem: Problem) -> Iterator[Notice]:
    """What holds for every search of a problem."""
    yield from input_notices(problem)
    if problem.saved:
        yield minor("input", "A saved file may hold only part of its catalogue, and this search covers only that part.")
    yield from describe(problem).search_notices()


def about(design_id: str, notice: Notice) -> Notice:
    """A notice of the whole result that concerns only one of its designs."""
    return prefixed(notice, Name("heading", design_id), subject=design_id)


def life_floor(floor: float, *, proven: bool) -> Notice:
    text = "Variance is minimised among stacks that last at least {floor:cycles}, half the longest life {which}. "
    text += "Set `limits.min_life` to choose this floor."
    if floor == math.inf:
        text = "The crack stops in the longest-lived stack, so variance is minimised among stacks in which it stops. "
        text += "Set `limits.min_life` to choose a floor."
    return minor("life-floor", text, subject="limits.min_life", floor=floor, which="reachable" if proven else "found")


def no_design(objective: Objective, error: Exception) -> Notice:
    return serious("no-design", "No design for the {best}: {why}", best=objective.best, why=error.args[0])


def unproven(gap: float | None) -> Notice:
    margin = "" if gap is None else say(" No stack is more than {percent:rough} % better.", percent=100 * gap)
    return serious("unproven", "The search stopped before it was proven.{margin}", margin=margin)


def uncounted_scatter(design: Design) -> Iterator[Notice]:
    no_data = (Ending.NO_GROWTH_LAW, Ending.NO_TOUGHNESS)
    if names := list(dict.fromkeys(layer.material.name for layer in design.layers if layer.ending in no_data)):
        text = "No scatter is counted in {names:and}, for lack of data; that may be why this stack won."
        yield serious("uncounted-scatter", text, names=names)


CAUTIOUS_CUT_SHORT = serious(
    "cautious-cut-short",
    "Time ran out in the cautious case, so another stack may risk much less. Raise `--time-limit`.",
)
NONE_SURVIVES = serious(
    "none-survives",
    "With the unknowns set against the coat, every stack that was found is overloaded or has no life. "
    "This one is chosen on the data as they stand.",
)


def passed_over(design: Design, objective: Objective) -> Notice:
    text = "{stack} would be chosen for the {best}, but is overloaded or has no life with the unknowns set against it."
    return serious("passed-over", text, stack=str(design.stack), best=objective.best)


def lifeless(design: Design, objective: Objective) -> Notice:
    text = "{stack} would be chosen for the {best}, but has a life of 0 cycles. Set `limits.min_life` to find the best "
    return serious("passed-over", text + "stack that lasts.", stack=str(design.stack), best=objective.best)


def overloaded_rival(design: Design) -> Notice:
    text = "{stack} would last longer, {life:cycles}, but is passed over: one of its layers is overloaded."
    return serious("overloaded-rival", text, stack=str(design.stack), life=design.life)


def cracking_surface(names: Sequence[str]) -> Notice:
    text = "No allowed surface survives the load: {names:or} will crack, and counts as a crack of its own depth."
    return serious("cracked-surface", text, subject="stack.surface", names=names)


def incomplete_front(found: int, kept: int, largest: int, resolution: float | None) -> Notice:
    cause, remedy = "time ran out", "Raise `--time-limit`, coarsen `stack.step`"
    if found > largest:
        cause, remedy = "it has over {largest:,} designs", "Coarsen `stack.step`"
    which = "{kept:,} are spread over the {found:,} designs" if kept < found else "designs were"
    text = f"The front is incomplete: {cause}. These {which} found; none dominates another, but a stack not yet found"
    text += f" may. {{proof}} {remedy}, ask for a coarser `--resolution`, or use fewer objectives."
    proof = "No resolution is proven." if resolution is None else _matched(resolution)
    return serious("incomplete-front", text, found=found, kept=kept, largest=largest, proof=proof)


def matched_front(resolution: float) -> Notice:
    return serious("incomplete-front", "The front is thinned, as asked. {proof}", proof=_matched(resolution))


def thinned_front(resolution: float) -> Notice:
    text = "The designs that were found are thinned to {share} in each objective. "
    text += "That is not a proof: a stack that was not found may be better by more."
    return serious("incomplete-front", text, share=percent_at_most(resolution))


def _matched(resolution: float) -> str:
    within = percent_at_most(resolution)
    return f"It is proven that every stack allowed is matched within {within}, in each objective, by a listed design."


def percent_at_most(share: float) -> str:
    """Rounded up to three figures, so that a bound stays true."""
    percent = Context(prec=3, rounding=ROUND_CEILING).create_decimal(f"{100 * share:.12g}")
    return f"{percent.normalize():f} %"


def no_model_answer(model: str, ids: Sequence[str], cause: str) -> Notice:
    text = "The model {model} has no answer for {designs}: {cause}"
    designs = with_commas([Name("design", each) for each in ids], most=4)
    return serious("no-model-answer", text, subject=f"model {model}", model=model, designs=designs, cause=cause)


def nothing_to_rank_by(model: str) -> Notice:
    text = "The model {model} gives nothing to rank these designs by."
    return serious("no-model-answer", text, subject=f"model {model}", model=model)


def changed_figures(changed: Mapping[str, Sequence[str]]) -> Notice:
    """`changed` holds, by the id of a saved design, the keys of the figures that its inputs no longer give."""
    ids = joined(", ", [Name("design", each) for each in changed]) if len(changed) <= 12 else f"{len(changed)} designs"
    keys = joined(", ", dict.fromkeys(Name("key", key) for keys in changed.values() for key in keys))
    text = (
        "The saved figures of {ids} ({keys}) differ from those that the saved inputs give now: the file was edited, "
        "or the model has changed. The new figures are shown, without the saved labels, proof, checks and warnings."
    )
    return serious("changed-figures", text, ids=ids, keys=keys)
