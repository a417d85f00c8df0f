"""How far a recommendation can be trusted, in sentences that stay with its design."""

import math

from designer.core.result import Entry, Gap, Lead, Recommendation, Result, Sensitivity, beats_bare
from designer.evaluation.notices.results import CAUTIOUS_CUT_SHORT
from materials.notice import Name, joined, say
from materials.wording import rounded


def caveats(result: Result, entry: Entry) -> tuple[str, ...]:
    """Those of the recommendation, if this is its stack; or else those that the entry was saved with."""
    chosen = result.recommendation
    if chosen is None or chosen.entry.design.stack != entry.design.stack:
        return entry.caveats
    return (*filter(None, [verdict(result, chosen)]), *how_sure(chosen))


def verdict(result: Result, chosen: Recommendation) -> str | None:
    """What is said first where a part's recommended stack does not beat the bare part in the cautious case."""
    if chosen.bare is None or chosen.beats_bare:
        return None
    was_searched = chosen.by_cautious_life and all(x.code != CAUTIOUS_CUT_SHORT.code for x in result.notices)
    if was_searched and not any(map(beats_bare, chosen.by_layer_count)):
        return "No coat surely outlasts the bare part. This stack risks least."
    return "This stack does not surely outlast the bare part."


def how_sure(chosen: Recommendation) -> list[str]:
    """Three points at most: the range of life, what to measure, and what a rival leans on or which leads hold."""
    found, gap = chosen.sensitivity, chosen.gap or Gap()
    sentences = [_range_of_life(found)] if found else []
    if found and found.measure and not chosen.cautious:
        rivals = (found.over_bare, Name("key", "bare")), (found.over_simpler, "the simpler stack")
        if leads := [_lead(lead, rival) for lead, rival in rivals if lead]:
            sentences.append(say("It {leads}.", leads=joined(", and ", leads)))
    if measure := [f"{lever.name} ({lever.given_by})" for lever in gap.levers] or (found and found.measure):
        sentences.append(f"Measure first: {'; '.join(measure)}.")
    for lever in gap.leans_on[:1]:
        what = "absence of buried flaws" if lever.property == "buried_flaw" else lever.name
        sentences.append(f"The longest life found leans on the {what}.")
    return sentences


def _range_of_life(found: Sensitivity) -> str:
    if not found.measure and not found.swings:
        return "No estimated or missing input moves its life."
    if found.life_min == math.inf:
        span = "the crack stops throughout"
    elif found.life_max == math.inf:
        span = f"life from {rounded(found.life_min, 2)} up to a stopped crack"
    else:
        span = f"life {rounded(found.life_min, 2)} to {rounded(found.life_max, 2)} cycles"
    return f"Unknown inputs varied (by judgement): {span}."


def _lead(lead: Lead, rival: str | Name) -> str:
    if lead.level:
        text = "is level with {rival}"
    elif lead.ahead:
        text = "could lose its lead over {rival}" if lead.reversed_by else "keeps its lead over {rival}"
    else:
        text = "trails {rival}, but could lead" if lead.reversed_by else "trails {rival} throughout"
    return say(text, rival=rival)
