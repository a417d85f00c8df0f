"""The recommended stack, the table of what it is set against, and the chart of how sure it is.

That chart has a bar of mean life for each input varied, on a logarithmic axis. Places are percentages of its width.
A crack that stops, and a life of 0, each have a zone off the axis.
"""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from designer.core.design import Design
from designer.core.result import Recommendation, Result, Sensitivity
from designer.evaluation.notices.caveats import how_sure, verdict
from designer.evaluation.notices.gathering import notices_beside
from designer.output.decision import Alternative, alternatives, rule, variance_note, what_is_known
from designer.output.facts import gain_cell
from designer.output.names import capitalised
from designer.output.report.summary import Flag, front_standing, proof_flag
from designer.output.steps import Step, build_steps
from materials.notice import Notice
from materials.wording import life_cell, listing, rounded

MOST_BARS = 8
_ZONE = 16.0
_MARGIN = 0.08  # decades
_MOST_TICKS = 6
_BASES = {"estimate": "estimated", "class": "a family value", "missing": "not given"}


class Bar(NamedTuple):
    name: str
    varied: str
    lives: str
    start: float
    end: float


class Mark(NamedTuple):
    """A vertical line, a tick or a zone. `kind` is its class in the style sheet."""

    kind: str
    text: str
    place: float


class Tornado(NamedTuple):
    """The first bar spans every trial. `undrawn` counts the inputs that move the life less than those drawn."""

    bars: list[Bar]
    lines: list[Mark]
    ticks: list[Mark]
    zones: list[Mark]
    zone_width: float
    undrawn: int


class _Axis:
    def __init__(self, lives: Sequence[float]) -> None:
        self._decades = [math.log10(life) for life in lives if 0 < life < math.inf]
        self._low = min(self._decades, default=0) - _MARGIN
        self._high = max(self._decades, default=0) + _MARGIN
        self._left = _ZONE if 0 in lives else 0.0
        self._right = 100 - _ZONE if math.inf in lives else 100.0

    def place(self, life: float) -> float:
        if life == math.inf:
            return 100 - _ZONE / 2
        if not life:
            return _ZONE / 2
        share = (math.log10(life) - self._low) / (self._high - self._low)
        return round(self._left + share * (self._right - self._left), 2)

    def zones(self) -> Iterator[Mark]:
        if self._left:
            yield Mark("zone", "no life", self.place(0))
        if self._right < 100:
            yield Mark("zone", "crack stops", self.place(math.inf))

    def ticks(self) -> list[Mark]:
        """The finest round numbers that leave room for their labels."""
        if not self._decades:
            return []
        powers = range(math.floor(self._low), math.ceil(self._high))
        for steps in ((1, 1.5, 2, 3, 4, 5, 6, 8), (1, 2, 5), (1, 3), (1,)):
            lives = [step * 10.0**power for power in powers for step in steps]
            lives = [life for life in lives if self._left + 4 < self.place(life) < self._right - 4]
            if len(lives) <= _MOST_TICKS:
                break
        every = max(1, math.ceil(len(lives) / _MOST_TICKS))
        return [Mark("tick", rounded(life, 2), self.place(life)) for life in lives[::every]]


def tornado(chosen: Recommendation) -> Tornado | None:
    """`None` if nothing was varied, or nothing moves the life."""
    found = chosen.sensitivity
    if found is None or not found.swings:
        return None
    rivals = (("bare", "Bare part", chosen.bare), ("simpler", "Simpler stack", chosen.simpler))
    references = [
        (kind, name, design.life)
        for kind, name, design in (("own", "Recommended", chosen.entry.design), *rivals)
        if design
    ]
    axis = _Axis([found.life_min, found.life_max, *(life for _, _, life in references)])

    def bar(name: str, varied: str, least: float, most: float) -> Bar:
        return Bar(name, varied, _span(least, most), axis.place(least), axis.place(most))

    bars = [bar("All trials", "each alone, and the two greatest together", found.life_min, found.life_max)]
    for swing in found.swings[:MOST_BARS]:
        varied = f"{_BASES.get(swing.basis, swing.basis)}; {swing.range}"
        bars.append(bar(capitalised(swing.name), varied, swing.life_min, swing.life_max))
    lines = [Mark(kind, f"{name}: {life_cell(life)}", axis.place(life)) for kind, name, life in references]
    return Tornado(bars, lines, axis.ticks(), list(axis.zones()), _ZONE, len(found.swings[MOST_BARS:]))


def _span(least: float, most: float) -> str:
    if least == math.inf:
        return "stops throughout"
    low, high = rounded(least, 2), "a stop" if most == math.inf else rounded(most, 2)
    return f"about {low}" if low == high else f"{low} to {high}"


def what_reverses(found: Sensitivity) -> Iterator[str]:
    """The chart cannot show this, since an input moves the rivals too."""
    for lead, rival in ((found.over_bare, "the bare part"), (found.over_simpler, "the simpler stack")):
        if lead and lead.reversed_by:
            yield f"Its place against {rival} turns on the {listing(lead.reversed_by, most=3)}."


class Decision(NamedTuple):
    """`layers` has the surface first. `flags` say what is proven of a row, by its name."""

    layers: list[Step]
    verdict: str | None
    why: str
    beside: list[Notice]
    how_sure: list[str]
    tornado: Tornado | None
    simpler: Design | None
    rows: list[Alternative]
    flags: dict[str, Flag]
    variance_note: str | None


def decision(result: Result, chosen: Recommendation) -> Decision:
    found = chosen.sensitivity
    sentences = how_sure(chosen) + ([] if found else ["The uncertain inputs were not varied."])
    if chosen.gap and chosen.gap.levers:
        gain = chosen.gap.gain_if_known
        outcome = "the crack would stop" if gain is None else f"the cautious gain would be {gain_cell(gain)}"
        sentences.append(f"If what is to be measured proved to be as assumed, {outcome}.")
    if found and not chosen.cautious:
        sentences += what_reverses(found)
    known = what_is_known(result, chosen) or f"It is chosen among the designs of the front. {front_standing(result)}"
    return Decision(
        layers=list(build_steps(chosen.entry))[::-1],
        verdict=verdict(result, chosen),
        why=f"It has {rule(result, chosen)}, among the stacks found. {known}",
        beside=notices_beside(result, chosen.entry),
        how_sure=sentences,
        tornado=tornado(chosen),
        simpler=chosen.simpler,
        rows=alternatives(result, chosen),
        flags={entry.proof.objective.best: proof_flag(entry.proof) for entry in result.entries if entry.proof},
        variance_note=variance_note(result),
    )
