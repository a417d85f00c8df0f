"""Where a life leans on a growth curve or a threshold beyond what was measured, weighed by the share that does."""

import math
from collections.abc import Callable, Iterator
from typing import Any

import numpy as np

from designer.core.design import Design, LayerFigures
from designer.mechanics.crack_history import cycles_to_reach
from materials.notice import Notice, minor, say, serious
from materials.properties import STRESS_RATIO_KEY
from materials.wording import with_commas

STRESS_RATIO_MARGIN = 0.15
"""How far R may lie from that of the growth curve without a warning, in the coating model."""

WORTH_A_WORD, COULD_DECIDE = 0.02, 0.2  # shares of the life


def weighed(share: float) -> Callable[..., Notice]:
    """How grave a doubt is, on which that share of the life rests."""
    return serious if share >= COULD_DECIDE else minor


def curve_notices(design: Design, index: int, about: dict[str, Any]) -> Iterator[Notice]:
    """For the layer of that index in the design's wall, which has a curve and adds cycles."""
    yield from _beyond_the_data(design, index, about)
    if design.part and (share := design.part.reliance[index].under_threshold / _cycles(design)) >= COULD_DECIDE:
        if design.wall[index].material.fatigue_limit is None:
            text = "{name} has a threshold that would stop {share:.0f} % of the growth. It is not used: short cracks "
            yield serious("unused-threshold", text + "need `a fatigue_limit` too.", share=100 * share, **about)
        else:
            text = "{name} stops the smaller loads by its threshold, and {share:.0f} % of the life rests on that. "
            text += "Under mixed loads a threshold can be lower."
            yield serious("leans-on-threshold", text, share=100 * share, **about)


def _cycles(design: Design) -> float:
    """The life; or, where the crack stops, infinity, of which no share rests on anything but that."""
    return design.life or math.inf


def _beyond_the_data(design: Design, index: int, about: dict[str, Any]) -> Iterator[Notice]:
    layer = design.wall[index]
    material, curve = layer.material, layer.material.growth_curve
    assert curve is not None
    outside = design.part.reliance[index].outside_curve if design.part else _cycles_outside(layer)
    (low, high), share, uses = curve.measured_range, outside / _cycles(design), []
    # On a part, the curve is read at the ΔK that is as harmful at the curve's own stress ratio.
    name = "an equivalent ΔK of" if design.part else "ΔK ="
    if layer.equivalent_k_least < low:
        text = "down to {name} {k:mega} MPa√m (measured from {low:mega})"
        uses.append(say(text, name=name, k=layer.equivalent_k_least, low=low))
    if layer.equivalent_k_most > high:
        text = "up to {name} {k:mega} MPa√m (measured to {high:mega})"
        uses.append(say(text, name=name, k=layer.equivalent_k_most, high=high))
    if not uses and share >= WORTH_A_WORD:
        uses.append(say("below the measured range under the smaller loads"))
    code, ratio = "extrapolated" if uses else "other-ratio", design.problem.load.stress_ratio
    if not design.part and curve.stress_ratio is not None and abs(ratio - curve.stress_ratio) > STRESS_RATIO_MARGIN:
        origin = material.provenance.get(STRESS_RATIO_KEY)
        tested = "assumed" if origin and origin.basis == "estimate" else "measured"
        uses.append(say("at R = {ratio:g} ({tested} at {own:g})", ratio=ratio, tested=tested, own=curve.stress_ratio))
    if uses:
        text = "{name} uses its {curve} {uses}" + (", for {share:.0f} % of the life." if share >= WORTH_A_WORD else ".")
        yield weighed(share)(code, text, curve=curve.name, uses=with_commas(uses), share=100 * share, **about)


def _cycles_outside(layer: LayerFigures) -> float:
    """In the coating model, where ΔK grows as √a."""
    assert layer.material.growth_curve is not None
    low, high = layer.material.growth_curve.measured_range
    if low <= layer.delta_k_start and layer.delta_k_end <= high:
        return 0.0
    before, up_to_the_top = cycles_to_reach(layer, layer.start * (np.array([low, high]) / layer.delta_k_start) ** 2)
    return float(layer.life - (up_to_the_top - before))
