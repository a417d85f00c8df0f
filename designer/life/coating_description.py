"""What is said of lives by the coating model."""

import math
from collections.abc import Iterator, Mapping, Sequence
from functools import partial
from typing import Any

from designer.core.checks import Verification
from designer.core.design import Design, LayerFigures, LayerHistory
from designer.life.description import Description, Fact
from designer.life.layer_notices import layer_notices, substrate_notices
from designer.mechanics.crack_history import CrackHistory
from designer.mechanics.intensity import stress_intensity
from materials.notice import Notice, layer_name, minor, say, serious

NEAR = 0.01
"""The part of a layer's thickness that counts as beside an interface."""

LARGE_SHARE = 0.2
"""Of the life. If more of it is spent beside interfaces, the check gets a warning."""

LARGE_MISMATCH = 1.3
"""Set from `tests/benchmarks/fe_study.py`; `docs/finite-elements.md` gives what it catches and misses."""

COATING_ONLY = minor(
    "coating-only",
    "These lives end at the substrate. `A [part] table` adds the whole part's life against the bare one's, "
    "with residual stress and the stress ratio.",
    subject="part",
)

_ASSUMPTIONS = (
    "The cycles before the initial crack exists, and its growth in the substrate, are not counted.",
    "The substrate is thick and elastic, and imposes its strain on every layer. The load has a constant amplitude.",
    "The crack runs straight down, by the growth curve and the stress of the layer that holds its tip. Load shed "
    "by other layers is ignored, which can overstate the life of a stiff layer over softer ones.",
    "Crack closure and a growth threshold add no cycles. Residual stress acts only through the peak stress.",
    "A missing value never helps a design: a layer without Paris constants or toughness adds no life.",
)
_CAPTIONS = {
    "intensity": "The coating model takes the stress of the layer that holds the tip, so ΔK steps where the modulus "
    "changes.",
    "check": "Dotted lines are from finite elements, with every layer's own stress.",
    "follows": "The model",
    "law": "Paris'",
}


class CoatingDescription(Description):
    checked_by = "by finite elements"
    check_title = "Finite-element check"
    scope = (COATING_ONLY,)
    model_line = (say("Coating model: the life ends at the substrate. `A [part] table` counts it too."),)

    @property
    def captions(self) -> Mapping[str, str]:
        return _CAPTIONS

    @property
    def life_means(self) -> str:
        return "Life is the number of load cycles for the initial crack to grow from the surface to the substrate."

    @property
    def assumptions(self) -> Sequence[str]:
        return _ASSUMPTIONS

    @property
    def setting(self) -> list[str]:
        load = self.problem.load
        return [f"a stress range of {load.stress_range / 1e6:,.6g} MPa at R = {load.stress_ratio:g}"]

    def loading(self, designs: Sequence[Design]) -> Iterator[Fact]:
        yield Fact("Stress range in the substrate", self.problem.load.stress_range / 1e6, "MPa", given=True)
        yield Fact("Stress ratio R", self.problem.load.stress_ratio, given=True)

    def caveat(self, *, checked: bool) -> str:
        if checked:
            return "Every figure that does not name finite elements is the coating model's, the 1 % life too."
        return "No life here has been checked by finite elements; the coating model can overstate it."

    def notices(self, design: Design) -> Iterator[Notice]:
        load, crack, substrate = self.problem.load, self.problem.crack, self.problem.substrate
        yield from substrate_notices(design, load.max_stress * max(1, -load.stress_ratio))
        depth = max(design.stack.thickness, crack.initial_depth)
        peak = float(stress_intensity(crack.geometry_factor, load.max_stress, depth))
        if substrate.toughness is not None and peak >= substrate.toughness:
            text = "The substrate, {name}, breaks as the crack enters it: K is {k:mega} MPa√m, against a toughness of "
            values: dict[str, Any] = {"name": substrate.name, "k": peak, "toughness": substrate.toughness}
            yield serious("substrate-no-credit", text + "{toughness:mega}.", subject="substrate", **values)
        yield from layer_notices(design)

    def search_notices(self) -> Iterator[Notice]:
        if (depth := self.problem.crack.initial_depth) >= self.problem.rules.thickness.max:
            text = "The initial crack, {depth:size}, already reaches the substrate of every stack allowed."
            yield serious("no-life", text, subject="crack.initial_depth", depth=depth)

    def unchecked_notices(self, design: Design) -> Iterator[Notice]:
        if design.life and (mismatch := modulus_mismatch(design)) >= LARGE_MISMATCH:
            text = "The moduli differ by a factor of {factor:rough}, so the life may be far off; "
            yield serious("modulus-mismatch", text + "check it with `--verify`.", factor=mismatch)

    def check_notices(self, design: Design, check: Verification, history: CrackHistory) -> Iterator[Notice]:
        yield from _differing_layers(design, history)
        if not check.same_crack:
            text = "Finite elements model a long edge crack (Y = 1.12 in one material), but `the spec` has "
            text += "Y = {y:g}: the two lives are for different cracks."
            factor = self.problem.crack.geometry_factor
            yield minor("other-crack-shape", text, subject="crack.geometry_factor", y=factor)
        if (near := math.fsum(map(_cycles_near_interfaces, design.layers, history.layers))) > LARGE_SHARE * check.life:
            text = "{share:.0f} % of the finite-element life is spent within {near:g} % of a layer's thickness from "
            text += "an interface, where the elastic K is least to be trusted."
            yield minor("check-uncertain", text, share=100 * near / check.life, near=100 * NEAR)


def modulus_mismatch(design: Design) -> float:
    """The greatest modulus over the least, among the layers and the substrate."""
    moduli = [design.problem.substrate.modulus, *(layer.material.modulus for layer in design.layers)]
    return max(moduli) / min(moduli)


def _cycles_near_interfaces(layer: LayerFigures, history: LayerHistory) -> float:
    middle = (history.start + history.end) / 2
    near_top = middle < layer.top + NEAR * min(layer.thickness, layer.top)
    return float(history.cycles[near_top | (middle > layer.bottom - NEAR * layer.thickness)].sum())


def _differing_layers(design: Design, history: CrackHistory) -> Iterator[Notice]:
    for number, (layer, end, life) in enumerate(zip(design.layers, history.end, history.lives.life, strict=True), 1):
        name = layer_name(layer.material.name, number)
        differs = partial(serious, "check-differs", subject=f"layer {number}", name=name)
        if math.isnan(layer.peak_stress):
            unknown = "{name} has no expansion, so the peak K is unknown from there down"
            yield differs(unknown + ", and by finite elements neither it nor any layer below adds cycles.")
            return
        if end >= layer.end - NEAR * layer.thickness:
            continue
        if life:
            yield differs("By finite elements, {name} fractures sooner, at a depth of {depth:mm}.", depth=end)
        elif layer.life:
            yield differs("By finite elements, {name} adds no cycles: the peak K in it reaches its toughness.")
