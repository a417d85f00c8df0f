"""The crack, the part and the shop of a spec."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

from designer.core.errors import require
from designer.core.loading import BAR_HAS_NO_WALL, ONLY_A_TUBE, Crack, Load, Part
from designer.core.problem import SHAPE_GIVES_Y
from designer.core.shop import Shop
from designer.spec.schema import PartTable, ProcessTable, Spec
from materials.catalogue import Catalogue
from materials.entry import MaterialEntry
from materials.errors import InputError, located, suggestion
from materials.plausibility import check_plausibility
from materials.processes import process_named
from materials.properties import PROPERTIES
from materials.treatments import TREATMENTS, as_typed, treatment_key
from materials.units import Kind, parse_quantity
from materials.wording import millimetres


def crack_of(spec: Spec) -> Crack:
    has_shape = spec.part and spec.part.shape
    require(not has_shape or spec.crack.geometry_factor is None, "crack.geometry_factor", SHAPE_GIVES_Y)
    return Crack(**spec.crack.model_dump(exclude_none=True))


def check_flaw_length(crack: Crack, part: Part, loads: Sequence[Load]) -> None:
    """Only under pressure can a flaw lie along a tube, and so be longer than the way round it."""
    if part.shape != "tube" or crack.initial_length in (None, "long") or any(x.kind == "pressure" for x in loads):
        return
    way_round = math.pi * part.size_under(0)
    cause = f'must be less than the way round the tube\'s {part.coated}, {millimetres(way_round)}, or "long"'
    require(2 * crack.half_length < way_round, "crack.initial_length", cause)


def part_of(table: PartTable, catalogue: Catalogue) -> Part:
    is_bar = table.shape == "bar"
    require(not is_bar or table.thickness is None, "part.thickness", BAR_HAS_NO_WALL)
    require(table.shape == "tube" or table.coated is None, "part.coated", ONLY_A_TUBE)
    require(
        table.shape != "plate" or table.diameter is None, "part.diameter", "is not a key of a plate; give its thickness"
    )
    thickness = table.diameter if is_bar else table.thickness
    if thickness is None:
        hint = '; for a solid round part, add shape = "bar"' if table.diameter and not table.shape else ""
        raise InputError(f"is required{hint}", place="part.diameter" if is_bar else "part.thickness")
    return Part(
        thickness,
        named_stresses(table.residual_stress, catalogue),
        table.substrate_residual_stress,
        shape=table.shape,
        diameter=table.diameter,
        coated=table.coated or "outside",
    )


def named_stresses(given: Mapping[str, float], catalogue: Catalogue) -> dict[str, float]:
    """By the catalogue's names for their materials."""
    stresses: dict[str, float] = {}
    for written, stress in given.items():
        try:
            if (name := catalogue[written].name) in stresses:
                raise InputError(f"{name} is given twice")
        except InputError as error:
            raise error.at(place=f"part.residual_stress.{written}") from None
        stresses[name] = stress
    return stresses


def shop_of(table: ProcessTable, catalogue: Catalogue) -> Shop:
    try:
        available = table.available and tuple(dict.fromkeys(process_named(name).key for name in table.available))
    except InputError as error:
        raise error.at(place="process.available") from None
    treatment = treatment_key(table.heat_treatment)
    known = list(dict.fromkeys([*TREATMENTS, *(m.heat_treatment for m in catalogue if m.heat_treatment)]))
    if treatment not in known:
        # A spec may give the key without its minus signs, as messages of format 1 have spelled it.
        unsigned = {key.replace("--", "-").lstrip("-"): key for key in known}
        if table.heat_treatment in unsigned:
            return Shop(available, unsigned[table.heat_treatment])
        names = list(map(as_typed, known))
        cause = f"unknown heat treatment {table.heat_treatment!r}; the catalogue knows {', '.join(names)}."
        raise InputError(cause + suggestion(table.heat_treatment, names), place="process.heat_treatment")
    return Shop(available, treatment)


def with_own_values(catalogue: Catalogue, given: Mapping[str, Mapping[str, Any]]) -> Catalogue:
    """With the values of the spec's `[material.NAME]` tables, which are the user's own and so are not doubted."""
    changed = []
    for name, numbers in own_values(given).items():
        with located(place=f"material.{name}"):
            material = catalogue[name]
        origins = {key: origin for key, origin in material.provenance.items() if key not in numbers}
        try:
            changed.append(replace(material, **numbers, provenance=origins))
        except InputError as error:
            key = error.place if error.place in numbers else next(iter(numbers))
            raise InputError(error.cause, place=f"material.{name}.{key}") from None
    if not changed:
        return catalogue
    findings = [finding for material in changed for finding in check_plausibility(MaterialEntry.of(material))]
    for finding in findings:
        if finding.severity == "error":
            raise InputError(finding.cause, place=f"material.{finding.material}")
    return catalogue | Catalogue(changed, notes=[finding.notice for finding in findings])


def own_values(given: Mapping[str, Mapping[str, Any]]) -> dict[str, dict[str, Any]]:
    """In SI, by material."""
    return {name: {key: _property(name, key, value) for key, value in own.items()} for name, own in given.items()}


def _property(name: str, key: str, value: object) -> float:
    with located(place=f"material.{name}.{key}"):
        if key not in PROPERTIES:
            raise InputError(f"unknown property.{suggestion(key, PROPERTIES)}")
        return parse_quantity(str(value), Kind.NUMBER if key == "paris_c" else PROPERTIES[key].kind)
