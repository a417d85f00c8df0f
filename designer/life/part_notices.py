"""What a reader must know of the life of a whole part."""

import math
from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise
from typing import Any

import numpy as np

from designer.core.design import Design, Ending, PartFigures
from designer.core.loading import Part
from designer.core.problem import Problem
from designer.core.shop import treatment_label
from designer.core.stack import Stack
from designer.life.cracking import cracking_notices
from designer.life.curve_notices import WORTH_A_WORD, weighed
from designer.life.distribution import step_beyond_flaw
from designer.life.inspecting import inspection_notices
from designer.life.layer_notices import why_overloaded
from designer.mechanics.growth import DEFAULT_GAMMA
from materials.material import Material
from materials.notice import Notice, layer_name, minor, serious
from materials.treatments import NO_TREATMENT
from materials.wording import listing

TRUSTED_SHARE = {"plate": 0.8, "tube": 0.8, "bar": 0.4}
"""The depth of crack, over the wall or the diameter, up to which the handbook's K is trusted."""

_SHALLOW = 0.1  # of the wall; a shallower crack does not feel the rest of the part
_THICK = 0.25  # the wall over the radius of the bore
_FAR_SIDE = 1.2  # times the greatest tension on the side of the crack
_CLEARLY_BELOW = 0.95
_NARROW = 1.5  # the depth over the half length
_IN_ONE_STEP, _MANY_STEPS = 0.3, 10  # a share of the life that one of so many increments of depth cannot resolve


def figures_of(design: Design) -> PartFigures:
    """Of a design by the part model."""
    assert design.part is not None
    return design.part


def stress_origins(problem: Problem, stack: Stack) -> Iterator[str | None]:
    """Where each layer's residual stress comes from; `None` if it is taken as 0."""
    for layer, process in zip(stack.layers, problem.processes_of(stack), strict=True):
        if problem.part and problem.part.stated_stress(layer.material) is not None:
            yield "as stated"
        elif problem.load.cooling and layer.material.expansion is not None and (process is None or process.cools):
            yield "from cooling"
        else:
            yield None


def without_residual_stress(problem: Problem, stacks: Iterable[Stack]) -> list[Material]:
    origins = (pair for stack in stacks for pair in zip(stack.layers, stress_origins(problem, stack), strict=True))
    return list(dict.fromkeys(layer.material for layer, origin in origins if origin is None))


def part_notices(design: Design) -> Iterator[Notice]:
    yield from cracking_notices(design, figures_of(design).cracking)
    if design.arrested:
        text = "A crack that stops rests on the thresholds and residual stresses given, and on no higher load."
        yield serious("arrest", text)
        yield from _stopped_where_growth_was_measured(design)
    if step := step_beyond_flaw(design):
        text = "The crack starts shallower than the crack step, {step:size}, so the 1 % life is rough"
        yield serious("rough-scatter", text + " and can even rise with a deeper crack. Go by the mean life.", step=step)
    yield from _beyond_the_handbook(design)
    yield from _near_standstill(design)
    yield from _relaxed_profile(design)
    yield from inspection_notices(design)
    for number, layer in enumerate(design.layers, 1):
        if layer.ending is not Ending.OVERLOAD and (why := why_overloaded(layer)):
            name = layer_name(layer.material.name, number)
            yield serious("overload", "{name} is overloaded: {why}.", subject=f"layer {number}", name=name, why=why)
    for number, layer in enumerate(design.wall, 1):
        if layer.life and not layer.history.cycles[0]:
            text = "The crack enters {name} with K above its toughness. The life assumes that it slows to fatigue "
            text += "growth again at {depth:mm}; it may run on."
            subject = "substrate" if layer is design.substrate else f"layer {number}"
            depth = layer.history.start[layer.history.cycles > 0][0]
            yield serious("running-crack", text, subject=subject, name=layer.material.name, depth=depth)


def _stopped_where_growth_was_measured(design: Design) -> Iterator[Notice]:
    for material in (layer.material for layer in design.wall if layer.ending is Ending.ARREST):
        slowest = material.growth_curve.measured_range[0] if material.growth_curve else 0
        if material.fatigue_limit and 0 < slowest < (material.threshold or 0) * _CLEARLY_BELOW:
            text = "The threshold of {name}, {threshold:mega} MPa√m, lies above growth that was measured at "
            values: dict[str, Any] = {"name": material.name, "threshold": material.threshold, "slowest": slowest}
            yield serious("leans-on-threshold", text + "{slowest:mega}. The crack may not stop.", **values)


def _beyond_the_handbook(design: Design) -> Iterator[Notice]:
    """Where a good share of the life is spent at a size of crack that the handbook's formulas do not cover."""
    part, figures = design.problem.part, figures_of(design)
    if not (part and part.shape and 0 < design.life < math.inf):
        return
    cycles, top, depth, half_length = figures.fronts
    trusted, whole = TRUSTED_SHARE[part.shape], "diameter" if part.shape == "bar" else "wall"
    is_deep = depth > _SHALLOW * part.thickness
    sizes = {f"deeper than {trusted:g} of the {whole}": depth > trusted * part.thickness}
    if figures.flaw.direction == "axial":
        bulges = half_length > math.sqrt(part.radius * part.thickness)
        sizes["so long that the tube would bulge round it"] = bulges & is_deep
    elif part.diameter:
        sizes[f"longer than the {part.shape} is wide"] = (half_length > part.radius) & is_deep
    if part.shape != "bar":  # there the weight function turns negative near the surface
        sizes["that is narrow for its depth"] = depth > _NARROW * half_length
    if part.shape == "tube" and part.thickness > _THICK * part.bore_radius:
        sizes["deep in a thick tube"] = is_deep
    for size, is_so in sizes.items():
        share = np.diff(cycles, prepend=0)[is_so & (top == 0)].sum() / design.life
        if share >= WORTH_A_WORD:
            text = "{share:.0f} % of the life is spent with a crack {size}, which the handbook's K does not cover."
            yield weighed(share)("beyond-handbook", text, share=100 * share, size=size)


def _near_standstill(design: Design) -> Iterator[Notice]:
    part, fronts = design.problem.part, figures_of(design).fronts
    if not (part and part.shape and 0 < design.life < math.inf and len(fronts.cycles) >= _MANY_STEPS):
        return
    shares = np.diff(fronts.cycles, prepend=0) / design.life
    if shares.max() >= _IN_ONE_STEP:
        text = "{share:.0f} % of the life is spent near a depth of {depth:mm}, where the crack almost stands still. "
        text += "That part of the life may be off by a factor of two or more."
        yield serious("near-standstill", text, share=100 * shares.max(), depth=fronts.depth[shares.argmax()])


def _flaw_assumptions(designs: Sequence[Design], part: Part) -> Iterator[Notice]:
    problem = designs[0].problem
    if not part.shape:
        text = "Without `part.shape`, the part is taken as a plate with a long crack. Its true shape and flaw can "
        yield serious("no-shape", text + "reverse the gain over bare.", subject="part.shape")
        return
    if problem.crack.buried_diameter is None and any(design.layers for design in designs):
        text = "No crack is taken to start below the surface; `crack.buried_diameter` puts a flaw under each interface."
        yield minor("no-buried-flaw", text, subject="crack.buried_diameter")
    contacts = (problem.synergy.get(*pair) for design in designs for pair in pairwise(design.stack.sequence))
    if any(contact and contact.delay for contact in contacts):
        text = "The synergy table's delays are not counted: a curved front crosses an interface bit by bit."
        yield minor("unused-delay", text)


def _share_by_threshold(design: Design) -> float:
    """Of the life, that rests on the thresholds of the layers."""
    if any(layer.ending is Ending.ARREST for layer in design.layers):
        return 1.0
    pairs = zip(design.layers, figures_of(design).reliance, strict=False)
    return sum(own.under_threshold for layer, own in pairs if layer.material.fatigue_limit) / (design.life or math.inf)


def _unused_stresses(designs: Sequence[Design], part: Part) -> Iterator[Notice]:
    """A stress under the substrate's name is that of a layer of its material, which the user may not mean."""
    substrate = designs[0].problem.substrate
    is_laid = any(layer.material.key == substrate.key for design in designs for layer in design.layers)
    if (stress := part.stated_stress(substrate)) and not (is_laid and part.substrate_residual_stress):
        text = "The {stress:MPa} for {name} in `part.residual_stress` holds only in a layer of {name}, and not in the "
        text += "substrate. Give the substrate's stress against depth, as `part.substrate_residual_stress`."
        weigh = minor if is_laid or part.substrate_residual_stress else serious
        yield weigh("unused-stress", text, subject="part.residual_stress", stress=stress, name=substrate.name)


def _relaxed_profile(design: Design) -> Iterator[Notice]:
    """Yielding overrides the stresses that the user gave for the substrate."""
    part, substrate = design.problem.part, figures_of(design).substrate
    if not (part and part.substrate_residual_stress and (limit := substrate.material.yield_strength)):
        return
    stresses = [stress for _, stress in part.substrate_residual_stress]
    least_applied = min(substrate.applied_stress - substrate.stress_range, 0)
    for given, applied in ((min(stresses), least_applied), (max(stresses), substrate.applied_stress)):
        if given and given * applied >= 0 and (excess := abs(given + applied) - limit) > 0:
            text = "With the load, the {given:MPa} in `part.substrate_residual_stress` would pass the substrate's "
            text += "yield strength of {limit:MPa}. The life takes only what is left after yielding."
            yield weighed(excess / abs(given))("relaxed-stress", text, subject="substrate", given=given, limit=limit)


def _compression_notices(problem: Problem) -> Iterator[Notice]:
    bending = [load for load in problem.loads if load.kind == "bending"]
    least, greatest = min((x.min_stress for x in bending), default=0), max((x.max_stress for x in bending), default=0)
    if -least > _FAR_SIDE * max(greatest, 0):
        text = "The bending comes to {least:MPa} here, so the far side of the part has more tension than this one. "
        yield serious("far-side", text + "Evaluate it too, with the signs of the load reversed.", least=least)
    if all(load.is_compressive for load in problem.loads):
        text = "The load is wholly compressive, so a crack grows only where residual tension opens it."
        yield serious("compressive-load", text)


def part_assumptions(designs: Sequence[Design], part: Part) -> Iterator[Notice]:
    problem = designs[0].problem
    yield from _flaw_assumptions(designs, part)
    yield from _unused_stresses(designs, part)
    yield from _compression_notices(problem)
    if problem.shop.heat_treatment != NO_TREATMENT and part.substrate_residual_stress:
        text = "The heat treatment, {treatment}, relaxes peening. The life takes {key:key} as it is after that."
        key, treatment = "part.substrate_residual_stress", treatment_label(problem.shop.heat_treatment)
        yield serious("treatment-harms-substrate", text, subject=key, key=key, treatment=treatment)
    coated = dict.fromkeys(layer.material for design in designs for layer in design.layers)
    if unknown := without_residual_stress(problem, (design.stack for design in designs)):
        text = "The residual stress in {names:and} is not given, so it is taken as 0."
        laid = (x for d in designs for x in zip(d.stack.layers, problem.processes_of(d.stack), strict=True))
        if any(layer.material in unknown and (not process or process.melts_beneath) for layer, process in laid):
            text += " An as-clad layer may be near yield in tension."
        yield serious("no-residual-stress", text, subject="part.residual_stress", names=[m.name for m in unknown])
    grown = dict.fromkeys(x.material for d in designs for x in d.wall if x.life or x.ending is Ending.ARREST)
    defaults = {
        f"Walker's γ is taken as {DEFAULT_GAMMA:g}": [m.name for m in grown if m.walker_gamma is None],
        "Paris constants are taken to hold at R = 0": [m.name for m in grown if m.curve_ratio is None],
    }
    if taken := [f"{words} for {listing(names)}" for words, names in defaults.items() if names]:
        yield minor("default-walker", "{taken}.", taken="; ".join(taken))
    if unused := [m.name for m in grown if m.threshold and m.fatigue_limit is None]:
        text = "The threshold of {names:and} is not used: short cracks need `a fatigue_limit` too."
        yield minor("unused-threshold", text, names=unused)
    helped = [m.name for m in coated if m in grown and m.threshold and m.fatigue_limit]
    if helped and not (problem.substrate.threshold and problem.substrate.fatigue_limit):
        text = "A threshold counts in {names:and} but not in the substrate, which may flatter the gain over bare."
        share = max(_share_by_threshold(design) for design in designs)
        yield weighed(share)("unused-threshold", text, subject="substrate", names=helped)
    in_layers = any(layer.residual_stress < 0 for design in designs for layer in design.layers)
    if in_layers or any(stress < 0 for _, stress in part.substrate_residual_stress):
        text = "Compression is assumed to last, and contact of the crack's faces is ignored; both flatter the life."
        yield minor("closed-crack", text)
