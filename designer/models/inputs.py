"""What the built-in models need of a stack and its materials, and what they say when it is missing."""

import math
from collections.abc import Iterable

import numpy as np

from designer.core.arrays import Floats
from designer.core.design import Design, LayerFigures
from designer.life.layer_notices import no_credit_notices, substrate_notices
from designer.mechanics.stress import has_pressure
from materials.curves import GrowthCurve, RateTable
from materials.errors import InputError, suggestion
from materials.material import Material, is_estimated, name_key
from materials.notice import Name, Notice, joined, minor
from materials.properties import PROPERTIES

ADDS_NO_CYCLES = ("no-credit", "substrate-no-credit")
"""The codes of the notices of what adds nothing to a life."""
_DELTA_K = np.geomspace(1e4, 1e9, 501)


def lack_of(material: Material, names: Iterable[str], otherwise: str = "") -> InputError:
    """The refusal of a material without these properties. `otherwise` is a second way to supply them."""
    missing = ", ".join(f"{name} ({PROPERTIES[name].label})" for name in names)
    return InputError(f"needs {missing} of {material.name}; add to the catalogue{otherwise}")


def properties(material: Material, *names: str, otherwise: str = "") -> list[float]:
    """Properties that a model cannot do without."""
    if missing := [name for name in names if getattr(material, name) is None]:
        raise lack_of(material, missing, otherwise)
    return [getattr(material, name) for name in names]


def slopes(curve: GrowthCurve) -> Floats:
    """Of every line of a table, or of any other curve across its measured range."""
    return curve.slope(curve.delta_k if isinstance(curve, RateTable) else _DELTA_K.clip(*curve.measured_range))


def is_power_law(curve: GrowthCurve) -> bool:
    found = slopes(curve)
    return math.isclose(found.min(), found.max(), rel_tol=1e-6)


def peak_stress(layer: LayerFigures) -> float:
    if math.isnan(layer.peak_stress):
        properties(layer.material, "expansion")
    return layer.peak_stress


def coating_only(design: Design) -> list[Notice]:
    """What a model of the layers alone must say on a part. It has no answer for the bare one."""
    if not design.layers:
        raise InputError("covers only the coating, and the bare part has none")
    notice = minor("coating-only", "This covers only the coating: the substrate is not checked.")
    return [notice] if design.part else []


def peak_direction(design: Design) -> list[Notice]:
    """What a model of one peak stress must say where a pressure gives two."""
    text = "Under pressure a layer's peak stress is the greater of the hoop and the axial; the other is ignored."
    return [minor("assumption", text)] if has_pressure(design.problem.loads) else []


def find_layer(design: Design, text: str, place: str) -> int:
    """The index of the layer that a number from 1 at the surface, or a material's name, points to."""
    names = design.stack.sequence
    if text.isdecimal() and len(text) < 9 and 1 <= int(text) <= len(names):
        return int(text) - 1
    matches = [index for index, name in enumerate(names) if name_key(name) == name_key(text)]
    if len(matches) > 1:
        numbers = " and ".join(str(index + 1) for index in matches)
        raise InputError(f"{names[matches[0]]} is in layers {numbers}; give the number", place=place)
    if not matches:
        listed = ", ".join(f"{number} {name}" for number, name in enumerate(names, 1)) or "none"
        raise InputError(f"the stack has no layer {text!r}; it has {listed}.{suggestion(text, names)}", place=place)
    return matches[0]


def adding_no_cycles(layers: Iterable[tuple[int, LayerFigures]], design: Design) -> list[Notice]:
    """A notice for each numbered layer, and for a part's substrate, that adds nothing to the life."""
    notices = [notice for number, layer in layers for notice in no_credit_notices(number, layer)]
    notices += substrate_notices(design, stress=0)
    return [notice for notice in notices if notice.code in ADDS_NO_CYCLES]


def unmeasured(material: Material, *names: str) -> list[Notice]:
    """A notice if any of these properties is an estimate, or holds for the material's family only."""
    keys = joined(", ", [Name("key", name) for name in names if is_estimated(material, name)])
    text = "Estimated, not measured, for {material}: {keys}."
    return [minor("estimates", text, material=material.name, keys=keys)] if keys else []
