"""What the report says first: the finding and its key figures."""

from collections.abc import Iterator
from typing import NamedTuple

from designer.core.design import Design
from designer.core.objectives import LIFE
from designer.core.result import Entry, Proof, Result, ranked_by_check, without_noise
from designer.evaluation.notices.gathering import entry_notices
from designer.evaluation.notices.rules import broken_rules
from designer.life import describe, life_model
from designer.life.description import Tile
from designer.output.facts import against_single
from designer.output.names import capitalised, name_in_a_sentence
from designer.storage.document import Json
from materials.wording import change, life_cell, listing, rounded

MOST_PINNED = 6


class Flag(NamedTuple):
    """A word beside a design's figures; `tone` is good, caution or bad."""

    text: str
    tone: str


def summary_entries(result: Result) -> tuple[Entry, ...]:
    """The designs of the summary's table."""
    return result.shown or result.entries[:MOST_PINNED]


def lead_entry(result: Result) -> Entry:
    """The design that the summary speaks of: the recommended, a front's balanced, or the longest-lived one."""
    if result.recommendation:
        return result.recommendation.entry
    featured = summary_entries(result)
    if result.command == "pareto":
        return next((entry for entry in featured if "balanced" in entry.labels), featured[0])
    if result.command == "design":
        return featured[0]
    checked = ranked_by_check(featured)
    return checked[0][0] if checked else max(featured, key=lambda x: without_noise(x.design.ranked(x.design.life)))


def first_pins(result: Result) -> list[Entry]:
    """Given stacks, or a search's best in each objective; and the one that finite elements put first."""
    lead, entries = lead_entry(result), summary_entries(result)
    pins = list(entries[:MOST_PINNED])
    if result.command == "design":
        pins = [entry for entry in entries if entry.proof]
        if result.recommendation:
            pins = [lead, *(entry for entry in pins if str(entry.design.stack) != str(lead.design.stack))]
    elif result.command == "pareto":
        pins = [lead, *(min(entries, key=lambda x: o.loss(x.design)) for o in result.objectives)]
    pins += [lead, *(entry for entry, _ in ranked_by_check(entries)[:1])]
    return list({entry.id: entry for entry in pins}.values())


def finding(result: Result) -> str:
    lead = lead_entry(result)
    return " ".join([_choice(result, lead), *describe(result.problem).sentences(lead.design)])


def stack_text(design: Design) -> str:
    return " on ".join(f"{x.thickness_mm:g} mm of {x.material.name}" for x in design.stack.layers) or "the bare part"


def _choice(result: Result, lead: Entry) -> str:
    """Which design leads, and its life. Only a check that is a second opinion is set beside that."""
    first, count = result.entries[0], len(result.entries)
    design, independent = lead.design, life_model(result.problem).independent_check
    stack, name = stack_text(design), name_in_a_sentence(lead)
    lasts = "no predicted failure" if design.arrested else f"a predicted mean life of {rounded(design.life)} cycles"
    if lead.verification and independent:
        lasts += f" by the coating model and {rounded(lead.verification.life)} by finite elements"
    if result.recommendation:
        return f"The recommended stack is {stack}, with {lasts}."
    if result.command == "pareto":
        names = listing([objective.words for objective in result.objectives] or ["their figures"])
        found = f"{count:,} designs trade {names} against each other." if count > 1 else f"One design leads in {names}."
        which = f"The balanced choice, {name}," if "balanced" in lead.labels else name
        return f"{found} {which} is {stack}, with {lasts}."
    if lead.proof:
        best = "best stack" if lead.proof.status == "optimal" else "best stack found"
        found = f"The {best} for {lead.proof.objective.best} is {stack}, with {lasts}."
        winner, check = next(iter(ranked_by_check(result.entries)), (lead, None))
        if check and independent and winner is not lead and lead.proof.objective is LIFE:
            name = name_in_a_sentence(winner)
            found += f" By finite elements, {name} is the best of those checked, at {rounded(check.life)} cycles."
        return found
    if count == 1:
        return f"{capitalised(stack)} has {lasts}."
    if design.arrested:
        return f"Of {count} stacks, {name} does best: {stack}, with {lasts}."
    if lead.verification and independent:
        life = rounded(lead.verification.life)
        return f"Of the stacks checked by finite elements, {name} lasts longest, at {life} cycles. It is {stack}."
    gain = change(design.life, first.design.life)
    against = "" if lead is first or gain == "–" else f" ({gain} against {name_in_a_sentence(first)}, the reference)"
    return f"Of {count} stacks, {name} lasts longest: {stack}, with {lasts}{against}."


def tiles(entry: Entry, document: Json, cost_unit: str) -> Iterator[Tile]:
    design, description = entry.design, describe(entry.design.problem)
    if not design.arrested:
        low = rounded(document["life_10_percent_cycles"])
        yield Tile("Mean life, cycles", rounded(design.life), f"standard deviation {rounded(design.life_std)}")
        if service := design.problem.service:
            soon = service.text(document["life_1_percent_cycles"])
            yield Tile("Mean life in service", service.text(design.life), f"1 % fail by {soon}")
        yield Tile("1 % fail by", rounded(document["life_1_percent_cycles"]), f"10 % by {low} cycles")
    yield from description.tiles(design)
    if check := entry.verification:
        difference = change(check.life, design.life)
        note = f"{difference} against the {'usual mesh' if check.same_model else 'model'}"
        yield Tile(description.checked_by.capitalize(), life_cell(check.life), "" if difference == "–" else note)
    if single := entry.single_layer:
        objective = entry.proof.objective if entry.proof else LIFE
        gain = against_single(objective, design, single)
        yield Tile("Against one layer", gain, f"in {objective.words}; best is {single.stack}")
    if not design.layers:
        return
    layers = f"{len(design.layers)} layer{'s' * (len(design.layers) > 1)}"
    yield Tile("Thickness", f"{design.stack.thickness * 1e3:.6g} mm", f"{layers}, {rounded(design.mass)} kg/m²")
    if design.cost is not None:
        yield Tile("Material cost", rounded(design.cost), cost_unit)


def proof_flag(proof: Proof) -> Flag:
    return Flag("proven optimal", "good") if proof.status == "optimal" else Flag("not proven", "plain")


def flags(entry: Entry) -> Iterator[Flag]:
    if entry.proof:
        yield proof_flag(entry.proof)
    if broken_rules(entry.design):
        yield Flag("breaks the specification", "bad")
    if count := sum(notice.severity == "serious" for notice in entry_notices(entry)):
        yield Flag(f"{count} warning{'s' * (count > 1)}", "caution")


def front_flag(result: Result) -> Flag:
    if result.complete:
        return Flag("complete front", "good")
    return Flag("not proven", "plain") if result.method else Flag("incomplete front", "caution")


def front_standing(result: Result) -> str:
    """What is known of a front. One with a `method` is unproven by its nature, and was not cut short."""
    if result.complete:
        return (
            "The front is complete: every stack on the thickness grid that meets the specification, and any floor on "
            "life, is matched or beaten by one of its designs."
        )
    if result.method:
        return f"The front is not proven: it is the {result.method}."
    return "The front is incomplete: designs may be missing, and some of those shown may be beaten."
