"""The keys of a spec, and what each may hold."""

import math
from collections.abc import Mapping
from functools import partial
from os import PathLike, fspath
from typing import Annotated, Any, ClassVar, Literal, Self

from pydantic import BaseModel, BeforeValidator, ConfigDict, ValidationError, model_validator

from designer.core.loading import LoadKind, Shape
from designer.core.problem import NEEDS_PART
from designer.core.service import Service
from designer.loads.scales import parse_pressure
from materials.errors import InputError, suggestion
from materials.typed_text import leading_number
from materials.units import Kind, parse_quantity
from materials.wording import listing

FORMAT = 1


def _quantity(kind: Kind, value: object) -> float:
    if isinstance(value, bool) or not isinstance(value, str | int | float):
        raise InputError(f"must be a {kind.label}" + (f', such as "1 {kind.customary}"' if kind.si else ""))
    if kind.si and not isinstance(value, str):
        raise InputError(f'a {kind.label} needs a unit, as in "{value} {kind.customary}"')
    return parse_quantity(str(value), kind)


def _count(value: object) -> int:
    number = _quantity(Kind.NUMBER, value)
    if not number.is_integer():
        raise InputError(f"must be a whole number, not {number:g}")
    return int(number)


def _plus_minus(kind: Kind, value: object) -> float:
    return _quantity(kind, value.strip().removeprefix("±").removeprefix("+/-") if isinstance(value, str) else value)


def _diameter(value: object) -> float:
    return _quantity(Kind.LENGTH, value.strip().lstrip("Øø⌀∅").strip() if isinstance(value, str) else value)


def _pressure(value: object) -> float:
    return parse_pressure(value) if isinstance(value, str) else _quantity(Kind.STRESS, value)


def _service(value: object) -> Service:
    if not isinstance(value, str):
        raise InputError(f'needs a unit, as in "{value} km", "{value} h" or "{value} flights"')
    return Service.parse(value)


def _life(value: object) -> float | Service:
    """A number of cycles, or an amount of service."""
    try:
        return _quantity(Kind.NUMBER, value)
    except InputError:
        if isinstance(value, str) and (number := leading_number(value)) and number[1][:1].isalpha():
            return Service.parse(value)
        raise


def _number_or_text(value: object) -> str:
    return str(value) if isinstance(value, float) else _text(value)


def _text(value: object) -> str:
    if isinstance(value, PathLike):
        return str(fspath(value))
    if isinstance(value, bool) or not isinstance(value, str | int):  # an alloy may be called 4340
        raise InputError("must be text in quotes")
    return str(value)


def _texts(value: object) -> tuple[str, ...]:
    return tuple(map(_text, value)) if isinstance(value, list | tuple) else (_text(value),)


def _of(kind: Kind) -> BeforeValidator:
    return BeforeValidator(partial(_quantity, kind))


Number = Annotated[float, _of(Kind.NUMBER)]
Length = Annotated[float, _of(Kind.LENGTH)]
Pressure = Annotated[float, _of(Kind.STRESS)]
Temperature = Annotated[float, _of(Kind.TEMPERATURE)]
Count = Annotated[int, BeforeValidator(_count)]
Text = Annotated[str, BeforeValidator(_text)]
Texts = Annotated[tuple[str, ...], BeforeValidator(_texts)]


class _TomlTable(BaseModel):
    model_config = ConfigDict(frozen=True, defer_build=True)
    _ADVICE: ClassVar[Mapping[str, str]] = {}
    """For unknown keys whose nearest known key is none, or means something else."""

    @model_validator(mode="before")
    @classmethod
    def _known_keys(cls, given: object) -> object:
        if not isinstance(given, Mapping):
            raise InputError(f"must be a table, with the keys {', '.join(cls.model_fields)}")
        for key in map(str, given):
            if key not in cls.model_fields:
                hint = cls._ADVICE.get(key) or _home_of(key) or suggestion(key, cls.model_fields)
                raise InputError(f"unknown key.{hint or ' Known here: ' + ', '.join(cls.model_fields)}", place=key)
        return dict(given)


class SpanTable(_TomlTable):
    min: Length = 0.0
    max: Length = math.inf


def _span(value: object) -> object:
    if isinstance(value, list | tuple):
        raise InputError('write a range like { min = "1 mm", max = "2 mm" }')
    if isinstance(value, Mapping):
        return value
    _quantity(Kind.LENGTH, value)
    return {"min": value, "max": value}


Thickness = Annotated[SpanTable, BeforeValidator(_span)]


def _one_of(*words: str, **other_names: str) -> BeforeValidator:
    """Each of the `other_names` is refused too, with the word that it stands for."""

    def chosen(value: object) -> str:
        word = _text(value).strip().casefold()
        if word not in words:
            allowed = listing([f'"{each}"' for each in words], "or")
            hint = f". Did you mean {other_names[word]!r}?" if word in other_names else ""
            raise InputError(f"must be {allowed}, not {value!r}{hint}")
        return word

    return BeforeValidator(chosen)


def _length_or(word: str) -> BeforeValidator:
    def parsed(value: object) -> float | str:
        if isinstance(value, str) and value.strip().casefold() == word:
            return word
        try:
            return _quantity(Kind.LENGTH, value)
        except InputError as error:
            raise InputError(f'{error.cause.rstrip(".")}; or write "{word}"') from None

    return BeforeValidator(parsed)


def _profile(value: object) -> object:
    if not (isinstance(value, list | tuple) and all(isinstance(x, list | tuple) and len(x) == 2 for x in value)):
        raise InputError('must be pairs of depth and stress, like [["0 mm", "-500 MPa"], ["0.3 mm", "0 MPa"]]')
    return value


def _by_material(value: object) -> object:
    if not isinstance(value, Mapping):
        raise InputError('must be a table of materials and stresses: [part.residual_stress], then "WC-Co" = "-250 MPa"')
    return value


def _by_name(value: object) -> object:
    if not (isinstance(value, Mapping) and all(isinstance(values, Mapping) for values in value.values())):
        raise InputError('must hold a table for each material: [material."4140"], then toughness = "60 MPa*m^0.5"')
    return value


_SHAPES = _one_of("plate", "bar", "tube", sheet="plate", shaft="bar", rod="bar", pipe="tube")
_SIDES = _one_of("outside", "inside", od="outside", id="inside", bore="inside")


class PartTable(_TomlTable):
    _ADVICE = {
        **dict.fromkeys(
            ("inner_diameter", "inside_diameter", "internal_diameter", "bore_diameter", "bore"),
            " Give the outside as diameter, and the wall as thickness.",
        ),
        "radius": " Give the outside diameter.",
        "wall": " Did you mean 'thickness'?",
        **dict.fromkeys(("width", "length"), " A part is taken as wide and long, so leave it out."),
    }

    shape: Annotated[Shape, _SHAPES] | None = None
    thickness: Length | None = None
    diameter: Annotated[float, BeforeValidator(_diameter)] | None = None
    coated: Annotated[Literal["outside", "inside"], _SIDES] | None = None
    stress_free_temperature: Temperature | None = None
    service_temperature: Temperature | None = None
    residual_stress: Annotated[dict[Text, Pressure], BeforeValidator(_by_material)] = {}
    substrate_residual_stress: Annotated[tuple[tuple[Length, Pressure], ...], BeforeValidator(_profile)] = ()


class LoadTable(_TomlTable):
    _ADVICE = {
        "amplitude": " Did you mean 'stress_amplitude'?",
        "mean": " Did you mean 'mean_stress'?",
        **dict.fromkeys(("file", "record"), " Name a record as history, or counted cycles as spectrum."),
    }

    stress_range: Pressure | None = None
    stress_amplitude: Annotated[float, BeforeValidator(partial(_plus_minus, Kind.STRESS))] | None = None
    mean_stress: Pressure | None = None
    min_stress: Pressure | None = None
    max_stress: Pressure | None = None
    pressure_range: Annotated[float, BeforeValidator(_pressure)] | None = None
    min_pressure: Annotated[float, BeforeValidator(_pressure)] | None = None
    max_pressure: Annotated[float, BeforeValidator(_pressure)] | None = None
    stress_ratio: Number | None = None
    history: Text | None = None
    spectrum: Text | None = None
    column: Text | None = None
    roles: Texts | None = None
    scale: Annotated[str, BeforeValidator(_number_or_text)] | None = None
    represents: Annotated[Service, BeforeValidator(_service)] | None = None
    kind: Annotated[LoadKind, _one_of("tension", "bending", "pressure")] | None = None
    cycles: Number | None = None
    stress_free_temperature: Temperature | None = None
    service_temperature: Temperature | None = None


class CrackTable(_TomlTable):
    _ADVICE = {
        **dict.fromkeys(("half_length", "initial_half_length"), " Give the length from tip to tip, as initial_length."),
        "buried_radius": " Give twice that, as buried_diameter.",
        "buried_depth": " A flaw lies under each interface; give only its size, as buried_diameter.",
    }

    initial_depth: Length
    bare_initial_depth: Length | None = None
    geometry_factor: Number | None = None
    final_depth: Length | None = None
    initial_length: Annotated[float | str, _length_or("long")] | None = None
    buried_diameter: Annotated[float | str, _length_or("none")] | None = None


class StackTable(_TomlTable):
    thickness: Thickness
    step: Length | None = None
    layer_thickness: Thickness | None = None
    max_layers: Count | None = None
    surface: Texts | None = None
    materials: Texts | None = None
    min_hardness: Annotated[float, _of(Kind.HARDNESS)] | None = None
    tolerance: Annotated[float, BeforeValidator(partial(_plus_minus, Kind.LENGTH))] | None = None

    @model_validator(mode="after")
    def _has_greatest_thickness(self) -> Self:
        if self.thickness.max == math.inf:
            raise InputError('needs a max, as in { max = "2 mm" }', place="thickness")
        return self


class ProcessTable(_TomlTable):
    available: Texts | None = None
    heat_treatment: Text = "none"


class LimitsTable(_TomlTable):
    min_life: Annotated[float | Service, BeforeValidator(_life)] | None = None
    max_mass: Annotated[float, _of(Kind.MASS_PER_AREA)] | None = None
    max_cost: Number | None = None
    min_force: Annotated[float, _of(Kind.FORCE_PER_WIDTH)] | None = None
    min_toughness: Annotated[float, _of(Kind.STRESS_INTENSITY)] | None = None
    max_delamination: Annotated[float, _of(Kind.FRACTION)] | None = None
    max_materials: Count | None = None


class InspectionTable(_TomlTable):
    detectable_depth: Length


class Spec(_TomlTable):
    """A spec with its quantities in SI. `None` leaves the default to `designer.core.problem`."""

    format: Count = FORMAT
    title: Text = ""
    catalogue: Texts | None = None
    synergy: Texts | None = None
    substrate: Text
    part: PartTable | None = None
    load: list[LoadTable]
    crack: CrackTable
    stack: StackTable
    process: ProcessTable | None = None
    limits: LimitsTable | None = None
    inspection: InspectionTable | None = None
    material: Annotated[dict[Text, dict[str, Any]], BeforeValidator(_by_name)] = {}
    models: dict[str, dict[str, Any]] | None = None


TABLES: dict[str, type[_TomlTable]] = {
    "load": LoadTable,
    "crack": CrackTable,
    "stack": StackTable,
    "limits": LimitsTable,
    "part": PartTable,
    "process": ProcessTable,
    "inspection": InspectionTable,
}


def _home_of(key: str) -> str:
    """A sentence that says where a misplaced key belongs, or nothing."""
    if key in Spec.model_fields and key != "material":
        return " It belongs at the top, above the first [table]."
    return next((f" It belongs under [{name}]." for name, table in TABLES.items() if key in table.model_fields), "")


def validate(table: Mapping[str, object]) -> Spec:
    """The spec that `table` describes. The place of an error is the dotted key."""
    if (version := table.get("format", FORMAT)) not in (FORMAT, str(FORMAT)):
        later = isinstance(version, int) and version > FORMAT
        cause = f"this spec has format {version}, which needs a later Coatwright" if later else f"must be {FORMAT}"
        raise InputError(cause, place="format")
    loads = table.get("load") or {}
    several = isinstance(loads, list | tuple)
    if several and "part" not in table:
        raise InputError(f"a list of loads, [[load]], {NEEDS_PART}", place="load")
    try:
        return Spec.model_validate({"crack": {}, "stack": {}, **table, "load": loads if several else [loads]})
    except ValidationError as errors:
        # A key that is missing has often been typed wrongly, or elsewhere, and that error says more.
        first = min(errors.errors(), key=lambda error: error["type"] == "missing")
    place = [key for key in first["loc"] if isinstance(key, str)]
    numbers = [key + 1 for key in first["loc"] if isinstance(key, int)]
    if numbers and (several or place[0] != "load"):
        place[0 if place[0] == "load" else -1] += f"[{numbers[0]}]"
    if isinstance(error := first.get("ctx", {}).get("error"), InputError):
        raise InputError(error.cause, place=".".join(filter(None, (*place, error.place))))
    causes = {"missing": "is required", "dict_type": "must be a table, written [models.NAME]"}
    raise InputError(causes.get(first["type"], first["msg"]), place=".".join(place))
