"""The `inputs` of a saved file: a whole problem, in SI so that every number comes back exactly."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import asdict, fields, replace
from pathlib import Path
from typing import Annotated, Any, Literal

from pydantic import BaseModel, BeforeValidator, ConfigDict

from designer.core.design import Design
from designer.core.loading import Crack, Load, Part, Shape
from designer.core.problem import Limits, Problem, Rules
from designer.core.result import Entry
from designer.core.service import Service
from designer.core.shop import Shop
from designer.spec.tables import named_stresses
from designer.storage.document import Json, settings_keys
from materials.catalogue import Catalogue
from materials.errors import InputError
from materials.material import Material, name_key
from materials.synergy import Contact, Synergy
from materials.treatments import as_typed

UNITS = "SI (m, kg, Pa, K, Pa*m^0.5, N/m, J/m^2); paris_c in m/cycle at MPa*m^0.5; hardness in HV"

ORDINARY_MATERIALS = 500
ORDINARY_CONTACTS = 20_000
"""A catalogue and synergy table up to these sizes are held whole in a saved result."""


class _SavedPart(BaseModel):
    """A misspelt key is refused, since a residual stress that is left out can lengthen the life."""

    model_config = ConfigDict(allow_inf_nan=False, extra="forbid")
    thickness: float
    shape: Shape | None = None
    diameter: float | None = None
    coated: Literal["outside", "inside"] = "outside"
    residual_stress: dict[str, float] = {}
    substrate_residual_stress: tuple[tuple[float, float], ...] = ()

    def part(self, catalogue: Catalogue) -> Part:
        if self.shape == "bar" and self.diameter not in (None, self.thickness):
            raise InputError("must equal the diameter of a bar; change both", place="inputs.part.thickness")
        keys: dict[str, Any] = dict(self)
        keys["residual_stress"] = named_stresses(self.residual_stress, catalogue)
        return Part(**keys)


def _only_keys_of(kind: type) -> BeforeValidator:
    """As for a part: a flaw or a load whose key is misspelt would be left out."""
    known = [field.name for field in fields(kind)]

    def checked(given: object) -> object:
        for key in given if isinstance(given, Mapping) else ():
            if key not in known:
                raise ValueError(f"unknown key {key!r}; the keys are {', '.join(known)}")
        return given

    return BeforeValidator(checked)


def _sizes_or_words(crack: object) -> object:
    for key, word in (("initial_length", "long"), ("buried_diameter", "none")):
        size = crack.get(key) if isinstance(crack, Mapping) else None
        if size not in (None, word) and type(size) not in (int, float):
            raise ValueError(f'{key} must be a number of metres, or "{word}"')
    return crack


_SavedLoad = Annotated[Load, _only_keys_of(Load)]


class SavedInputs(BaseModel):
    """What `inputs_document` writes. The substrate is given in full only where the catalogue's namesake differs."""

    title: str = ""
    substrate: str | Material
    part: _SavedPart | None = None
    load: _SavedLoad
    other_loads: tuple[_SavedLoad, ...] = ()
    load_files: tuple[str, ...] = ()
    service: Annotated[Service, _only_keys_of(Service)] | None = None
    detectable_depth: float | None = None
    crack: Annotated[Crack, _only_keys_of(Crack), BeforeValidator(_sizes_or_words)]
    stack: Rules
    process: Shop = Shop()
    limits: Limits = Limits()
    models: dict[str, dict[str, Any]] = {}
    set: dict[str, str] = {}
    notes: tuple[str, ...] = ()
    materials: list[Material]
    contacts: list[Contact]

    def problem(self, path: Path) -> Problem:
        catalogue = Catalogue(self.materials)
        for index, load in enumerate(self.other_loads):
            if load.service_temperature is not None:
                raise InputError("temperatures belong in inputs.load alone", place=f"inputs.other_loads[{index}]")
        return Problem(
            catalogue=catalogue,
            synergy=Synergy(self.contacts, directed=True),
            substrate=catalogue[self.substrate] if isinstance(self.substrate, str) else self.substrate,
            part=self.part.part(catalogue) if self.part else None,
            load=self.load,
            other_loads=self.other_loads,
            load_files=self.load_files,
            service=self.service,
            detectable_depth=self.detectable_depth,
            crack=self.crack,
            rules=self.stack,
            shop=self.process,
            limits=self.limits,
            title=self.title,
            models=self.models,
            settings=tuple(self.set.items()),
            notes=self.notes,
            inputs=(path,),
        )


def inputs_document(problem: Problem, entries: Iterable[Entry], others: Iterable[Design] = (), *, whole: bool) -> Json:
    """The materials that `entries` and the rules name, with their contacts; or, if `whole` and not huge, all."""
    designs = (design for entry in entries for design in (entry.single_layer, entry.design) if design)
    used = {layer.material.key: layer.material for design in (*designs, *others) for layer in design.stack.layers}
    substrate = problem.substrate
    known = {material.key: material for material in problem.catalogue} | used
    known.setdefault(substrate.key, substrate)
    contacts = list(problem.synergy)
    if not (whole and len(known) <= ORDINARY_MATERIALS and len(contacts) <= ORDINARY_CONTACTS):
        needed = {*used, *map(name_key, always_held(problem))}
        known = {key: material for key, material in known.items() if key in needed}
    return {
        "title": problem.title,
        "units": UNITS,
        "substrate": substrate.name if known[substrate.key] == substrate else _material(substrate),
        "load": _given(asdict(problem.load)),
        **(_part(problem, problem.part) if problem.part else {}),
        **({"load_files": list(problem.load_files)} if problem.load_files else {}),
        **({"service": asdict(problem.service)} if problem.service else {}),
        **({"detectable_depth": problem.detectable_depth} if problem.detectable_depth else {}),
        "crack": _given(asdict(problem.crack)),
        "stack": _given(asdict(problem.rules)),
        **({} if problem.shop == Shop() else {"process": _given(asdict(problem.shop))}),
        "limits": problem.limits.given(),
        "models": _as_written(problem.models),
        **settings_keys(problem),
        "notes": list(problem.notes),
        "materials": [_material(material) for material in known.values()],
        "contacts": [_given(vars(c)) for c in contacts if name_key(c.upper) in known and name_key(c.lower) in known],
    }


def always_held(problem: Problem) -> list[str]:
    """The materials that a recipe holds whatever its stack: the substrate, and those that the spec names."""
    named = (*(problem.rules.surface or ()), *(problem.rules.materials or ()), *_stated_stresses(problem))
    return [problem.substrate.name, *(problem.catalogue[name].name for name in named)]


def _stated_stresses(problem: Problem) -> dict[str, float]:
    """By the catalogue's names, and sorted, since a browser reorders keys such as "4140"."""
    stated = problem.part.residual_stress if problem.part else {}
    known = {problem.catalogue[name].name: stress for name, stress in stated.items() if name in problem.catalogue}
    return dict(sorted(known.items()))


def _part(problem: Problem, part: Part) -> Json:
    keys = asdict(replace(part, residual_stress=_stated_stresses(problem)))
    del keys["unstated_stress_is_tensile"]  # the cautious case is never saved
    return {
        "part": {key: value for key, value in keys.items() if value not in (None, "outside")},
        "other_loads": [_given(asdict(load)) for load in problem.other_loads],
    }


def _material(material: Material) -> Json:
    return _given(asdict(replace(material, provenance=dict(material.provenance), extra=dict(material.extra))))


def _given(values: Mapping[str, Any]) -> Json:
    """Without what is unknown, empty or unbounded, which reading puts back."""
    if "heat_treatment" in values:
        values = {**values, "heat_treatment": as_typed(values["heat_treatment"])}
    return {
        key: _given(value) if isinstance(value, dict) and key != "extra" else value
        for key, value in values.items()
        if value not in (None, "", {}, math.inf)
    }


def _as_written(value: Any) -> Any:
    """A model's table in the types of JSON; what JSON cannot hold becomes the text that a user would type."""
    if hasattr(value, "tolist"):
        value = value.tolist()
    if isinstance(value, Mapping):
        return {str(key): _as_written(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_as_written(item) for item in value]
    native = value is None or isinstance(value, int | str) or (isinstance(value, float) and math.isfinite(value))
    return value if native else str(value)
