"""What is doubtful in a design's layers and substrate, under any life model."""

import math
from collections.abc import Collection, Iterator
from typing import Any

from designer.core.design import Design, Ending, LayerFigures
from designer.life.curve_notices import curve_notices
from designer.mechanics.columns import Columns
from designer.mechanics.stress import cooling_stress, flows
from materials.families import THERMAL_BARRIER, family_key
from materials.material import Material
from materials.notice import Notice, layer_name, minor, say, serious
from materials.wording import listing

USUAL_EXPANSION_LIMIT = 573.15
"""The temperature (K) up to which an expansion without a limit draws no warning. Steel's mean is 6 % up by then."""

_WHY_NO_CYCLES = {
    Ending.BEHIND_FLAW: "the initial crack already passes through it",
    Ending.ABOVE_FLAW: "the crack that ends the life grows on below it",
    Ending.NOT_REACHED: "the life ends before the crack reaches it",
    Ending.ARREST: "the crack stops where it begins",
    Ending.NO_GROWTH_LAW: "it has no Paris constants",
    Ending.NO_TOUGHNESS: "it has no toughness",
    Ending.UNKNOWN_STRESS: "it has no expansion, so its residual stress is unknown",
    Ending.FRACTURE_ON_ENTRY: "the crack enters it with K above its toughness",
    Ending.UNDER_ONE_CYCLE: "the crack crosses it in less than one cycle",
}


def why_no_cycles(layer: LayerFigures) -> str | None:
    """Why a layer adds nothing to the life, if it does not."""
    if layer.life:
        return None
    return why_overloaded(layer) if layer.ending is Ending.OVERLOAD else _WHY_NO_CYCLES[layer.ending]


def why_overloaded(layer: LayerFigures) -> str | None:
    """By the rules of a part."""
    if layer.peak_stress >= (layer.material.strength or math.inf):
        return say("its peak stress, {peak:MPa}, reaches its strength", peak=layer.peak_stress)
    if layer.material.yield_strength and flows(layer.material.yield_strength, layer.stress_range):
        text = "its stress range, {range:MPa}, is over twice its yield strength, so it flows in every cycle"
        return say(text, range=layer.stress_range)
    return None


def is_sound(design: Design, may_crack: Collection[Material] = ()) -> bool:
    """Whether no layer is overloaded, but for a surface of a material that `may_crack`."""
    layers = design.layers[1:] if design.layers[0].material in may_crack else design.layers
    return not any(map(why_overloaded, layers))


def layer_notices(design: Design) -> Iterator[Notice]:
    for number in range(1, len(design.layers) + 1):
        yield from _notices_of_layer(design, number)


def _notices_of_layer(design: Design, number: int) -> Iterator[Notice]:
    layer = design.wall[number - 1]
    material = layer.material
    about = _about(number, layer)
    elastic_peak = layer.applied_stress + layer.residual_stress
    extreme = max(elastic_peak, elastic_peak - layer.stress_range, key=abs)
    if material.yield_strength is not None and abs(extreme) > material.yield_strength:
        text = "{name} yields: load and residual stress come to {stress:MPa}, against a yield strength of {limit:MPa}."
        yield serious("yield", text, stress=extreme, limit=material.yield_strength, **about)
    if family_key(material.family) == THERMAL_BARRIER:
        text = "{name} is a thermal barrier. Such coats fail by spalling, which is not modelled: this is not its life."
        yield serious("spalling", text, **about)
    if material.strength is None:
        text = "{name} has no strength: it counts as carrying no force, and is not checked for overload."
        yield minor("no-strength", text, **about)
    if layer.ending is Ending.FRACTURE:
        text = "{name} fractures at a depth of {depth:mm}; the rest of it adds no cycles."
        yield serious("fracture", text, depth=layer.end, **about)
    yield from _growth_notices(design, number - 1, "no-credit", about)


def substrate_notices(design: Design, stress: float) -> Iterator[Notice]:
    """`stress` is the greatest in the substrate, in tension or in compression."""
    substrate = design.problem.substrate
    about: dict[str, Any] = {"subject": "substrate", "name": f"The substrate, {substrate.name},"}
    for label, limit in (("strength", substrate.strength), ("yield strength", substrate.yield_strength)):
        if limit is not None and stress > limit:
            text = "{name} is loaded to {stress:MPa}, above its {label}; the model assumes that it stays elastic."
            yield serious("substrate-overload", text, stress=stress, label=label, **about)
            break
    if design.substrate:
        yield from _growth_notices(design, len(design.layers), "substrate-no-credit", about)
    yield from _expansion_notices(design)


def _expansion_notices(design: Design) -> Iterator[Notice]:
    """Where a residual stress comes from cooling, and an expansion is used above the temperature that it holds to."""
    load, substrate = design.problem.load, design.problem.substrate
    if not (load.cooling and design.layers):
        return
    stresses = cooling_stress(Columns.of([layer.material for layer in design.layers]), substrate, load)
    pairs = zip(design.layers, stresses, strict=True)
    cooled = [x.material for x, stress in pairs if x.material != substrate and math.isclose(x.residual_stress, stress)]
    hottest = max(load.stress_free_temperature or 0, load.service_temperature or 0)
    if cooled and (names := [m.name for m in dict.fromkeys([*cooled, substrate]) if hottest > _expansion_known_to(m)]):
        text = "The stress from cooling takes the expansion of {names} as constant up to {hottest:celsius}. Most rise "
        text += "with heat, and jump at a change of phase: give `expansion_limit` and `hot_expansion` in the catalogue."
        yield minor("constant-expansion", text, subject="expansion", names=listing(names), hottest=hottest)


def _expansion_known_to(material: Material) -> float:
    if material.expansion_limit is None:
        return USUAL_EXPANSION_LIMIT
    return material.expansion_limit if material.hot_expansion is None else math.inf


def _growth_notices(design: Design, index: int, code: str, about: dict[str, Any]) -> Iterator[Notice]:
    """That the layer adds no cycles, under `code`; or that its curve is used where it was not measured."""
    layer = design.wall[index]
    if layer.life and layer.material.growth_curve:
        yield from curve_notices(design, index, about)
    else:
        yield from _no_credit(layer, code, about)


def no_credit_notices(number: int, layer: LayerFigures) -> Iterator[Notice]:
    """For a layer that a failure model has worked out in its own way."""
    if not (layer.life and layer.material.growth_curve):
        yield from _no_credit(layer, "no-credit", _about(number, layer))


def _no_credit(layer: LayerFigures, code: str, about: dict[str, Any]) -> Iterator[Notice]:
    if layer.ending not in (Ending.ARREST, Ending.ABOVE_FLAW, Ending.NOT_REACHED):
        yield serious(code, "{name} adds no cycles: {why}.", why=why_no_cycles(layer), **about)


def _about(number: int, layer: LayerFigures) -> dict[str, Any]:
    return {"subject": f"layer {number}", "name": layer_name(layer.material.name, number)}
