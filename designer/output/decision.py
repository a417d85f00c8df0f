"""What the terminal and the report both say of a recommendation."""

from typing import NamedTuple

from designer.core.design import Design
from designer.core.objectives import LIFE, is_by_default
from designer.core.result import (
    CLOSE_ENOUGH,
    RECOMMENDED,
    Entry,
    Recommendation,
    Result,
)
from designer.evaluation.notices.caveats import caveats
from designer.evaluation.notices.gathering import design_notices, entry_notices, notices_beside
from designer.evaluation.notices.results import CAUTIOUS_CUT_SHORT
from designer.life.distribution import RELIABLE_SHARE, low_lives, step_beyond_flaw
from designer.output.names import page_words
from materials.notice import Notice


class Alternative(NamedTuple):
    """A row beside the recommendation: all that a stack is the best for, and its entry if it has one.

    `low_life` is the 1 % life, unless that is rough. `warned` is for a serious notice that the recommendation lacks.
    """

    names: tuple[str, ...]
    design: Design
    entry: Entry | None
    notices: list[Notice]
    low_life: float | None
    recommended: bool
    warned: bool


def alternatives(result: Result, chosen: Recommendation) -> list[Alternative]:
    """The bare part, the best stack of each number of layers, and the best for each objective; each stack once."""
    named = _named_stacks(result, chosen)
    entries = {str(entry.design.stack): entry for entry in reversed(result.all_entries)}
    usual = {notice.code for notice in notices_beside(result, chosen.entry)}
    lows = low_lives([design for _, design in named.values()], [RELIABLE_SHARE])[:, 0].tolist()
    rows = []
    for (stack, (names, design)), low in zip(named.items(), lows, strict=True):
        notices = _notices(design, entries.get(stack))
        rows.append(
            Alternative(
                names=names,
                design=design,
                entry=entries.get(stack),
                notices=notices,
                low_life=None if step_beyond_flaw(design) else low,
                recommended=stack == str(chosen.entry.design.stack),
                warned=any(x.severity == "serious" and x.code not in usual for x in notices),
            )
        )
    return rows


def _named_stacks(result: Result, chosen: Recommendation) -> dict[str, tuple[tuple[str, ...], Design]]:
    named = [("bare part", chosen.bare)] if chosen.bare else []
    named += [
        (f"{len(d.layers)} layer{'s' * (len(d.layers) > 1)}", d) for d in chosen.by_layer_count or result.by_layer_count
    ]
    named += [(entry.proof.objective.best, entry.design) for entry in result.entries if entry.proof]
    if all(design.stack != chosen.entry.design.stack for _, design in named):
        named.append((RECOMMENDED, chosen.entry.design))
    stacks: dict[str, tuple[tuple[str, ...], Design]] = {}
    for name, design in named:
        key = str(design.stack)
        earlier = stacks[key][0] if key in stacks else ()
        stacks[key] = (*earlier, name), design
    return stacks


def _notices(design: Design, entry: Entry | None) -> list[Notice]:
    """The bare part is only a reference, so it is not held to the specification."""
    if not design.layers:
        return [notice for notice in design_notices(design) if notice.code != "broken-rule"]
    return entry_notices(entry) if entry else design_notices(design)


def life_floor_of(result: Result) -> float | None:
    """The least life that the search allowed in minimising variance, where the spec set none.

    Unless it is shown, a stack with a shorter life and less scatter seems to disprove the least variance.
    """
    return next((notice.values.get("floor") for notice in result.notices if notice.code == "life-floor"), None)


def variance_note(result: Result) -> str | None:
    if result.command == "design" and life_floor_of(result):
        return "The least variance is among stacks with at least half the longest life."
    return None


def rule(result: Result, chosen: Recommendation) -> str:
    best = chosen.objective.best
    if chosen.by_cautious_life:
        best = "best cautious gain" if chosen.objective is LIFE else "best cautious 1 % life"
    if result.command == "pareto" and not chosen.method:
        best += " of this front"
    elif len(result.objectives) > 1 and result.command == "design" and not is_by_default(result.objectives):
        best += " (the first objective leads)"
    return f"the fewest layers within {100 * CLOSE_ENOUGH:g} % of the {best}"


def what_is_known(result: Result, chosen: Recommendation) -> str | None:
    """How the stacks that the recommendation was chosen from were found."""
    if chosen.method:
        return f"Cautious case: {chosen.method}."
    if result.command == "pareto":
        return None
    if chosen.by_cautious_life:
        in_time = " in time" * any(notice.code == CAUTIOUS_CUT_SHORT.code for notice in result.notices)
        return f"The search of the cautious case gave no stack{in_time}, so it is chosen only among the designs below."
    proofs = (entry.proof for entry in result.entries if entry.proof and entry.proof.objective is chosen.objective)
    if any(proof.status == "optimal" and not proof.method for proof in proofs):
        return f"The {chosen.objective.best} is proven on the grid."
    return f"The {result.method}." if result.method else "Time ran out, so it is chosen only among the designs below."


def doubts(result: Result, entry: Entry, *, in_steps: bool = True) -> list[str]:
    """All that could change the decision to make a design. A shop counts its layers `in_steps` of the build."""
    words = page_words(result, in_steps=entry if in_steps else None)
    return list(map(words, [*caveats(result, entry), *notices_beside(result, entry)]))
