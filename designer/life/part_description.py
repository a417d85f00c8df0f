"""What is said of lives by the part model."""

import math
from collections.abc import Iterator, Mapping, Sequence
from itertools import starmap
from typing import Any

import numpy as np

from designer.core.checks import Verification
from designer.core.design import Design, EndReason, Flaw, Fronts
from designer.core.loading import Part
from designer.core.problem import Problem
from designer.life.description import INSPECTION_INTERVAL, Description, Fact, Section, Tile, life_fact, life_facts
from designer.life.layer_notices import layer_notices, substrate_notices
from designer.life.part_loading import (
    flaw_cell,
    flaw_facts,
    flaw_name,
    flaw_with_direction,
    layer_stresses,
    load_facts,
    loads_text,
    part_assumptions_in_words,
    section_of,
    size_facts,
    size_text,
    substrate_stresses,
)
from designer.life.part_notices import figures_of, part_assumptions, part_notices
from designer.mechanics.crack_history import CrackHistory
from designer.mechanics.stress import has_pressure
from materials.notice import Notice, serious
from materials.wording import cycles, finite, life_cell, millimetres, rounded, significant

_CAPTIONS = {
    "growth": "A cross ends the life; a square is where the crack stops.",
    "survival": "Where the crack stops, all survive.",
    "intensity": "K at the deepest point of the crack under the greatest load, to where the life ends. Residual "
    "stress changes the rate of growth, but not ΔK.",
    "check": "Dotted lines are the same model on a finer mesh.",
    "follows": "The Markov chain of the scatter",
    "law": "Walker's",
}
_INTERVAL_MEANS = (
    "The inspection interval is half the 1 % life from the detectable depth, which gives two chances to find a crack. "
    "It rests on the data as they stand, and not on the cautious case."
)
_CAUTIOUS = "Cautious gain over bare"
_OF_A_BURIED_FLAW = " The depth of a buried flaw is that of its lowest point."
_BREAKING_THROUGH = " K leaps where a buried flaw breaks through to the surface."
_ENDS: dict[EndReason, tuple[str, str]] = {
    "fracture": ("fracture", "The life ends at a crack depth of {depth}, where K reaches the toughness."),
    "final-depth": ("final depth", "The life ends at the final crack depth, {depth}, before the part breaks."),
    "overload": ("overload", "The life ends at a crack depth of {depth}: what lies below is loaded to its strength."),
    "no-data": (
        "no growth data",
        "The life is counted only to a crack depth of {depth}: what lies below has no growth data.",
    ),
    "arrest": ("stops", "The crack stops at a depth of {depth}{margin}."),
}
"""Each in a word and in a sentence."""


class PartDescription(Description):
    checked_by = "on a finer mesh"
    check_title = "Check on a finer mesh"

    def __init__(self, problem: Problem, part: Part) -> None:
        super().__init__(problem)
        self.part = part

    @property
    def captions(self) -> Mapping[str, str]:
        if not self.problem.crack.buried:
            return _CAPTIONS
        more = {"growth": _OF_A_BURIED_FLAW, "intensity": _BREAKING_THROUGH}
        return {name: text + more.get(name, "") for name, text in _CAPTIONS.items()}

    @property
    def life_means(self) -> str:
        counted = "cycles, of all loads together," if self.problem.other_loads else "load cycles"
        crack = "the worst flaw, at the surface or buried," if self.problem.crack.buried else "the initial crack"
        return (
            f"Life is the number of {counted} for {crack} to grow through the layers and the substrate, "
            "until the part breaks or the crack reaches its final depth."
        )

    @property
    def assumptions(self) -> Sequence[str]:
        return part_assumptions_in_words(self.problem, self.part)

    @property
    def setting(self) -> list[str]:
        return [size_text(self.part), loads_text(self.problem)]

    @property
    def flaws_text(self) -> str:
        buried, bare = self.problem.crack.buried, self.problem.crack.bare_initial_depth
        own = f" ({millimetres(bare)} in the bare part)" if bare else ""
        return super().flaws_text + own + (f", buried flaws {millimetres(buried)}" if buried else "")

    @property
    def section(self) -> Section | None:
        return section_of(self.part) if self.part.shape else None

    def flaws(self, design: Design) -> list[tuple[str, Flaw]]:
        return [(flaw_with_direction(flaw, self.problem), flaw) for flaw in figures_of(design).flaws]

    def ending_flaw(self, design: Design) -> str | None:
        if not _has_rivals(design):
            return None
        return "none" if design.arrested else flaw_cell(figures_of(design).flaw)

    def fronts(self, design: Design) -> Fronts | None:
        if not self.part.shape:
            return None
        figures = figures_of(design)
        top, depth, half_length = figures.flaw.depth, design.wall[0].start, design.problem.crack.half_length
        if figures.flaw.origin == "buried":
            half_length = math.inf if figures.fronts.half_length[0] == math.inf else (depth - top) / 2
        return Fronts(*map(np.append, (0.0, top, depth, half_length), figures.fronts))

    def loading(self, designs: Sequence[Design]) -> Iterator[Fact]:
        yield from size_facts(self.part)
        yield from load_facts(self.problem)
        yield from layer_stresses(self.problem, designs)
        yield from substrate_stresses(self.part)

    def crack_facts(self) -> Iterator[Fact]:
        yield from flaw_facts(self.problem, self.part)
        if depth := self.problem.detectable_depth:
            yield Fact("Detectable crack depth", depth * 1e3, "mm", given=True)
        if not self.part.shape:
            yield from super().crack_facts()

    def caveat(self, *, checked: bool) -> str:
        return "The model has not been compared with a test of a coated part."

    def notices(self, design: Design) -> Iterator[Notice]:
        under = figures_of(design).substrate
        yield from substrate_notices(design, max(under.applied_stress, under.peak_stress, -under.least_stress))
        yield from layer_notices(design)
        yield from part_notices(design)

    def assumed(self, designs: Sequence[Design]) -> Iterator[Notice]:
        return part_assumptions(designs, self.part)

    def check_notices(self, design: Design, check: Verification, history: CrackHistory) -> Iterator[Notice]:
        """The elements are those of a flat wall with a long crack from its surface."""
        if self.part.shape:
            text = "The {shape} and its crack are not meshed: K is the handbook's, and finite elements give only the "
            text += "effect of the moduli, in a flat wall with a long crack. This checks the steps, not the shape."
            yield serious("not-meshed", text, shape=self.part.shape)
        if len(figures_of(design).flaws) > 1:
            text = "Buried flaws are not meshed: until one breaks through, its K is that in an endless, uniform body."
            yield serious("not-meshed", text)

    def sentences(self, design: Design) -> list[str]:
        """The bare part's life, where and why this one ends, and the allowances."""
        figures = figures_of(design)
        margin = figures.arrest_margin and f", and would run on at {rounded(figures.arrest_margin)} times the load"
        end = _ENDS[figures.end_reason][1].format(depth=_depth(figures.end_depth), margin=margin or "")
        own, comparison = (
            [*_which_flaw(design), end, *self.allowances(design)],
            [_against_bare(design), _against_the_coat(design)] if design.layers else [],
        )
        return (own + comparison if design.arrested else comparison + own) + list(_inspection_sentences(design))

    def allowances(self, design: Design) -> list[str]:
        if not (wanted := self.problem.limits.min_life):
            return []
        figures = figures_of(design)
        if not figures.allowances_sought:
            return ["Time ran out before the allowable load and flaw were sought; evaluate gives them."]
        ways = [f"at {rounded(figures.allowable_load)} times the load"] if figures.allowable_load else []
        ways += [f"from a {self._flaw} of {_depth(figures.allowable_flaw)}"] if figures.allowable_flaw else []
        if not ways:
            return [f"No lighter load or smaller {self._flaw} that was tried gives {self.problem.life_text(wanted)}."]
        return [f"It would last just {self.problem.life_text(wanted)} {', or '.join(ways)}."]

    @property
    def _flaw(self) -> str:
        """What the allowable flaw is called. The buried ones keep their size."""
        return "surface flaw" if self.problem.crack.buried else "flaw"

    def predictions(self, design: Design) -> Iterator[Fact]:
        figures = figures_of(design)
        if design.arrested:
            yield Fact("Depth at which it stops", figures.end_depth * 1e3, "mm")
            yield Fact("It would run on at", figures.arrest_margin, "times the load")
        else:
            yield Fact("Depth at end of life", figures.end_depth * 1e3, f"mm ({_ENDS[figures.end_reason][0]})")
        if self.part.shape and figures.end_length < math.inf:
            yield Fact(
                "Length of its ellipse then" if self.part.shape == "bar" else "Its length then",
                figures.end_length * 1e3,
                "mm",
            )
        if _has_rivals(design):
            yield Fact("Flaw that ends the life", self.ending_flaw(design))
            yield from (life_fact(f"Life from {name}", flaw.life) for name, flaw in self.flaws(design))
        if design.layers and figures.bare_life is not None:
            yield from life_facts("Mean life of the bare part", figures.bare_life, self.problem)
            if not _instead_of_a_ratio(design):
                yield Fact("Life over the bare part's", design.life_over_bare, "times")
            gain, words = design.cautious_over_bare, _instead_of_a_cautious_ratio(design)
            yield Fact(_CAUTIOUS, words) if words else Fact(_CAUTIOUS, gain, "times")
        if (wanted := self.problem.limits.min_life) and figures.allowances_sought:
            flaw = figures.allowable_flaw and figures.allowable_flaw * 1e3
            for name, value, unit in (("load", figures.allowable_load, "times"), (self._flaw, flaw, "mm")):
                purpose = f"{unit}, for {cycles(wanted)}"
                yield Fact(f"Allowable {name}", value, purpose) if value else Fact(f"Allowable {name}", "none found")
        if found := figures.inspection:
            yield from _interval_facts(INSPECTION_INTERVAL, found.interval, self.problem)
            if design.layers and found.bare_interval is not None:
                yield from _interval_facts("Inspection interval of the bare part", found.bare_interval, self.problem)
        if design.layers:
            yield from starmap(Fact, _can_run(design).items())

    def tiles(self, design: Design) -> Iterator[Tile]:
        figures = figures_of(design)
        if design.arrested:
            yield Tile("The crack stops at", _depth(figures.end_depth), "so the life has no end")
            yield Tile("Margin on the load", _multiple(figures.arrest_margin), "at which the crack runs on")
        else:
            yield Tile("The life ends at", _depth(figures.end_depth), _ENDS[figures.end_reason][0])
        if design.layers and (instead := _instead_of_a_ratio(design)):
            yield Tile("Bare part, cycles", life_cell(figures.bare_life), instead)
        elif design.layers:
            lasts = f"which lasts {rounded(figures.bare_life)} cycles"
            yield Tile("Over the bare part", f"×{rounded(design.life_over_bare)}", lasts)
        if design.layers:
            yield Tile("Cautious gain", _cautious_cell(design), "unknowns set against the coat")
        if (wanted := self.problem.limits.min_life) and figures.allowances_sought:
            flaw = f"; or a {self._flaw} of {_depth(figures.allowable_flaw)}" if figures.allowable_flaw else ""
            yield Tile("Allowable load", _multiple(figures.allowable_load), f"for {cycles(wanted)}{flaw}")
        if found := figures.inspection:
            bare = f"; bare: {_interval_cell(found.bare_interval, self.problem)}" if design.layers else ""
            note = f"for a crack of {_depth(found.depth)}{bare}"
            yield Tile(INSPECTION_INTERVAL, _interval_cell(found.interval, self.problem), note)
        if design.layers:
            channel, peeling = _can_run(design).values()
            yield Tile("Channel crack", channel, f"delamination: {peeling}")

    def cells(self, design: Design) -> dict[str, str]:
        figures = figures_of(design)
        over_bare = _instead_of_a_ratio(design) or f"×{rounded(design.life_over_bare)}"
        margin = f", margin {_multiple(figures.arrest_margin)}" if design.arrested else ""
        found = {
            "Life over the bare part's": over_bare if design.layers else "is the bare part",
            _CAUTIOUS: _cautious_cell(design) if design.layers else "–",
            "Where and why it ends": f"{_ENDS[figures.end_reason][0]} at {_depth(figures.end_depth)}{margin}",
        }
        if flaw := self.ending_flaw(design):
            found["Flaw that ends it"] = flaw
        if figures.inspection:
            found[INSPECTION_INTERVAL] = _interval_cell(figures.inspection.interval, self.problem)
        if section := self.section:
            size = section.before_coating(design)
            found[size.label] = size.text
        if wanted := self.problem.limits.min_life:
            not_sought = "" if figures.allowances_sought else "not sought"
            found[f"Allowable load for {cycles(wanted)}"] = not_sought or _multiple(figures.allowable_load)
            found[f"Allowable {self._flaw}"] = not_sought or _depth(figures.allowable_flaw)
        return found | _can_run(design)

    def shop_notes(self, design: Design) -> Iterator[str]:
        if figures_of(design).inspection:
            yield _INTERVAL_MEANS
        if not design.layers:
            return
        under = millimetres(self.part.size_under(design.stack.thickness))
        if not self.part.shape:
            yield f"The coating replaces the top of the wall, which leaves {under} of substrate under it."
            return
        yield "Thicknesses and sizes are finished ones. Add your own allowance for any grinding or turning."

    def json_keys(self, design: Design) -> dict[str, Any]:
        figures = figures_of(design)
        keys = {
            **self.end_figures(design),
            "life_over_bare": finite(design.life_over_bare),
            "cautious_over_bare": finite(design.cautious_over_bare),
            "bare_life_cycles": finite(figures.bare_life),
            "bare_arrested": figures.bare_life == math.inf,
            "end_reason": figures.end_reason,
            "substrate_life_cycles": figures.substrate.life,
            "end_length_mm": finite(figures.end_length * 1e3),
            "flaws": [_flaw_keys(flaw) for flaw in figures.flaws],
            **figures.cracking.as_json(),
        }
        if section := self.section:
            keys["machined_size_mm"] = section.before_coating(design).value
        if found := figures.inspection:
            keys["inspection_interval_cycles"] = finite(found.interval)
            keys["bare_inspection_interval_cycles"] = finite(found.bare_interval)
            if service := self.problem.service:
                keys["inspection_interval_in_service"] = service.as_json(found.interval)
        if self.problem.limits.min_life:
            keys["allowable_load_multiple"] = figures.allowable_load
            keys["allowable_flaw_mm"] = figures.allowable_flaw and figures.allowable_flaw * 1e3
        return keys

    def end_figures(self, design: Design) -> dict[str, Any]:
        margin = figures_of(design).arrest_margin
        return {"arrested": design.arrested, "end_depth_mm": design.end_depth * 1e3, "arrest_margin": margin}


def _flaw_keys(flaw: Flaw) -> dict[str, Any]:
    place = {"origin": flaw.origin, "depth_mm": significant(flaw.depth * 1e3, 12), "direction": flaw.direction}
    return place | {"life_cycles": finite(flaw.life), "arrested": flaw.life == math.inf}


def _has_rivals(design: Design) -> bool:
    """Whether the life of a design of this problem could come from more than one crack."""
    return bool(design.problem.crack.buried) or has_pressure(design.problem.loads)


def _which_flaw(design: Design) -> Iterator[str]:
    figures = figures_of(design)
    if design.arrested or not _has_rivals(design):
        return
    others = [flaw for flaw in figures.flaws if flaw is not figures.flaw]
    rival = min(others, key=lambda flaw: flaw.life, default=None)
    yield f"The life is set by {flaw_with_direction(figures.flaw, design.problem)}."
    if rival and rival.life < math.inf:
        yield f"Next comes {flaw_name(rival)}, with {cycles(rival.life)}."
    elif rival:
        yield "Every other crack stops."


def _against_bare(design: Design) -> str:
    bare_life = figures_of(design).bare_life
    if bare_life == math.inf:
        return "In the bare part the crack stops too." if design.arrested else "In the bare part the crack would stop."
    if not bare_life:
        return "The bare part gets no life to compare with."
    if design.arrested:
        return f"The bare part lasts {design.problem.life_text(bare_life)}."
    return f"That is {rounded(design.life_over_bare)} times the bare part's {design.problem.life_text(bare_life)}."


def _inspection_sentences(design: Design) -> Iterator[str]:
    if not (found := figures_of(design).inspection):
        return
    bare = f" Bare part: {_interval_cell(found.bare_interval, design.problem)}." if design.layers else ""
    if found.interval == math.inf:
        yield f"A crack of {_depth(found.depth)} stops, so it sets no inspection interval.{bare}"
    elif found.interval:
        yield f"Inspect every {design.problem.life_text(found.interval)} for a crack of {_depth(found.depth)}.{bare}"
    else:
        yield f"No inspection interval is safe.{bare}"


def _interval_cell(interval: float | None, problem: Problem) -> str:
    if not interval or interval == math.inf:
        return "the crack stops" if interval else "none is safe"
    return problem.service.text(interval) if problem.service else cycles(interval)


def _interval_facts(label: str, interval: float, problem: Problem) -> list[Fact]:
    return life_facts(label, interval, problem) if interval else [Fact(label, _interval_cell(interval, problem))]


def _instead_of_a_ratio(design: Design) -> str | None:
    """What stands for the life over the bare part's where no number would be true."""
    bare_life = figures_of(design).bare_life
    if bare_life == math.inf:
        return "both stop" if design.arrested else "only bare stops"
    if design.arrested:
        return "stops; bare fails"
    return None if bare_life else "bare has no life"


def _instead_of_a_cautious_ratio(design: Design) -> str | None:
    cautious = figures_of(design).cautious
    if cautious is None:
        return "not known"
    return _instead_of_a_ratio(cautious if design.cautious_over_bare == cautious.life_over_bare else design)


def _cautious_cell(design: Design) -> str:
    return _instead_of_a_cautious_ratio(design) or f"×{rounded(design.cautious_over_bare)}"


def _against_the_coat(design: Design) -> str:
    if words := _instead_of_a_cautious_ratio(design):
        return f"With the unknowns set against the coat: {words}."
    return f"With the unknowns set against the coat, the cautious gain is {_cautious_cell(design)}."


def _can_run(design: Design) -> dict[str, str]:
    """Whether a crack can run along the surface layer, and along any interface."""

    def word(exceeded: list[bool | None]) -> str:
        if not design.layers:
            return "no layers"
        return "can run" if any(exceeded) else "unknown" if None in exceeded else "cannot run"

    channel, interfaces = figures_of(design).cracking
    peeling = [interface.release.exceeded for interface in interfaces]
    return {"Channel crack": word([channel.exceeded]), "Delamination": word(peeling)}


def _multiple(value: float | None) -> str:
    return f"×{rounded(value)}" if value else "none found"


def _depth(metres: float | None) -> str:
    return f"{rounded(metres * 1e3)} mm" if metres else "none found"
