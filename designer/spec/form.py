"""A spec as a form: a field for each key of its schema, with the words that label it."""

import json
from collections.abc import Iterable, Iterator, Mapping
from typing import Any, Literal, NamedTuple, get_args, get_origin

import tomlkit

from designer.spec.schema import TABLES, Spec
from designer.spec.settings import LISTS, Settings, apply_settings
from designer.spec.toml_text import as_meant, parse_toml
from materials.errors import InputError
from materials.material import name_key

Offers = Literal["", "files", "materials", "processes"]


class Words(NamedTuple):
    """A field that is not `usual` is folded away while it is empty. `offers` says what its value may be picked from."""

    label: str
    example: str = ""
    usual: bool = False
    offers: Offers = ""


WORDS = {
    "title": Words("Title", usual=True),
    "substrate": Words("Substrate", "4140", True, "materials"),
    "catalogue": Words("Catalogues", "builtin, mine.csv", offers="files"),
    "synergy": Words("Tables of contacts", "builtin, contacts.csv", offers="files"),
    "part.shape": Words("Shape", usual=True),
    "part.thickness": Words("Wall of a plate or tube", "10 mm", True),
    "part.diameter": Words("Outside diameter", "60 mm", True),
    "part.coated": Words("Coated side of a tube"),
    "part.stress_free_temperature": Words("Stress-free temperature", "150 degC"),
    "part.service_temperature": Words("Service temperature", "20 degC"),
    "part.residual_stress": Words("Residual stress in", "200 MPa", True),
    "part.substrate_residual_stress": Words("Peening, by depth", '[["0 mm", "-500 MPa"], ["0.3 mm", "0 MPa"]]'),
    "load.kind": Words("Kind", usual=True),
    "load.stress_range": Words("Stress range", "300 MPa", True),
    "load.stress_ratio": Words("Stress ratio R", "0.1", True),
    "load.stress_amplitude": Words("Stress amplitude", "150 MPa"),
    "load.mean_stress": Words("Mean stress", "180 MPa"),
    "load.min_stress": Words("Least stress", "30 MPa"),
    "load.max_stress": Words("Greatest stress", "330 MPa"),
    "load.pressure_range": Words("Pressure range", "200 bar"),
    "load.min_pressure": Words("Least pressure", "20 bar"),
    "load.max_pressure": Words("Greatest pressure", "220 bar"),
    "load.history": Words("Or a record", "gauge.csv", True, "files"),
    "load.spectrum": Words("Or a counted spectrum", "counts.csv", offers="files"),
    "load.column": Words("Channel of the record", "gauge 2"),
    "load.roles": Words("Roles of the spectrum's columns", "S=range"),
    "load.scale": Words("Scale", "1.2"),
    "load.represents": Words("Represents", "120 km", True),
    "load.cycles": Words("Cycles in a block", "1"),
    "load.stress_free_temperature": Words("Stress-free temperature", "150 degC"),
    "load.service_temperature": Words("Service temperature", "20 degC"),
    "crack.initial_depth": Words("Initial depth", "0.5 mm", True),
    "crack.initial_length": Words("Initial length", "1 mm, or long"),
    "crack.bare_initial_depth": Words("Depth in the bare part", "0.1 mm"),
    "crack.buried_diameter": Words("Buried flaws", "0.7 mm, or none", True),
    "crack.final_depth": Words("Final depth", "10 mm"),
    "crack.geometry_factor": Words("Geometry factor Y", "1.12"),
    "inspection.detectable_depth": Words("Detectable depth", "2 mm", True),
    "process.available": Words("Processes", "cladding, hvof", True, "processes"),
    "process.heat_treatment": Words("Heat treatment", "none", True),
    "stack.thickness": Words("Coat thickness", "2 mm", True),
    "stack.layer_thickness": Words("Layer thickness", "0.5 mm"),
    "stack.step": Words("Thickness step", "0.1 mm"),
    "stack.max_layers": Words("Most layers", "5", True),
    "stack.surface": Words("Surface materials", "Stellite 6", True, "materials"),
    "stack.materials": Words("Other materials", "316L, 309L", True, "materials"),
    "stack.min_hardness": Words("Least surface hardness", "350 HV"),
    "stack.tolerance": Words("Thickness tolerance", "0.05 mm"),
    "limits.min_life": Words("Least life", "20000, or 5000 km", True),
    "limits.max_mass": Words("Greatest mass", "25 kg/m^2"),
    "limits.max_cost": Words("Greatest cost per m²", "600"),
    "limits.min_force": Words("Least force carried", "2000 N/mm"),
    "limits.min_toughness": Words("Least toughness", "45 MPa*m^0.5"),
    "limits.max_delamination": Words("Greatest delamination", "1 %"),
    "limits.max_materials": Words("Most materials", "3"),
}
_GROUPS = {
    "Part": ("title", "substrate", "part"),
    "Load": ("load",),
    "Flaw": ("crack", "inspection"),
    "Shop": ("process", "limits"),
    "Materials": ("catalogue", "synergy", "stack"),
}
ONLY_AS_TEXT = ("format", "material", "models")
_SPANS = {"stack.thickness", "stack.layer_thickness"}


def form_of(table: Mapping[str, Any], layers: Iterable[str]) -> list[dict[str, Any]]:
    """Groups of fields with the values in a spec's table, which need not be valid. The `layers` may have stresses."""
    groups, materials = [], list(layers)
    for title, names in _GROUPS.items():
        loads = table.get("load") if names == ("load",) else None
        if isinstance(loads, list) and len(loads) > 1:
            for number, load in enumerate(loads[:12], 1):
                groups.append({"title": f"Load {number}", "fields": list(_fields("load", f"load[{number}]", load, []))})
            continue
        values = {"load": loads[0]} if loads and isinstance(loads, list) else table
        fields = [field for name in names for field in _fields(name, name, values.get(name), materials)]
        groups.append({"title": title, "fields": fields})
    return groups


def _fields(name: str, place: str, values: Any, layers: list[str]) -> Iterator[dict[str, Any]]:
    if name not in TABLES:
        yield _field(name, name, values, Spec.model_fields[name].annotation)
        return
    values, schema = values if isinstance(values, Mapping) else {}, TABLES[name].model_fields
    for key in sorted(schema, key=lambda key: list(WORDS).index(f"{name}.{key}")):
        known, value = f"{name}.{key}", values.get(key)
        if known in _SPANS:
            for end, word in (("min", "least"), ("max", "greatest")):
                own = value.get(end) if isinstance(value, Mapping) else value
                yield _field(known, f"{known}.{end}", own, None) | {"label": f"{WORDS[known].label}, {word}"}
        elif known == "part.residual_stress":
            stated = dict(value) if isinstance(value, Mapping) else {}
            unstated = [x for x in layers if name_key(x) not in map(name_key, stated)] if values else []
            for material, stress in sorted((dict.fromkeys(unstated) | stated).items()):
                yield _field(known, f"{known}.{material}", stress, None) | {"label": f"{WORDS[known].label} {material}"}
        else:
            yield _field(known, f"{place}.{key}", value, schema[key].annotation)


def _field(known: str, key: str, value: object, annotation: object) -> dict[str, Any]:
    keys = {"key": key, "value": _typed(value), "choices": _choices(annotation), "is_list": known in LISTS}
    return keys | WORDS[known]._asdict()


def _choices(annotation: object) -> list[str]:
    if get_origin(annotation) is Literal:
        return list(get_args(annotation))
    return [word for inner in get_args(annotation) for word in _choices(inner)]


def _typed(value: object) -> str:
    """As `--set` would take it."""
    if isinstance(value, list) and all(isinstance(x, str | int) and "," not in str(x) for x in value):
        return ", ".join(map(str, value))
    if isinstance(value, list | dict):
        return json.dumps(value, ensure_ascii=False, default=str)
    return "" if value is None else str(value)


def edited(text: str, changes: Settings) -> str:
    """The spec with those keys changed, and with its comments and its order."""
    parse_toml(text)
    document = tomlkit.parse(as_meant(text))
    for key, value in changes.items():
        try:
            apply_settings(document, {key: value.strip()}, tomlkit.inline_table)
        except InputError:
            if value.strip():  # a field that was empty may be emptied again
                raise
    return tomlkit.dumps(document)
