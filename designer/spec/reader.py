"""A problem from a spec, and a stack from its text. `docs/formats.md` lists the keys."""

import math
import re
import unicodedata
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, replace
from functools import cached_property, partial
from pathlib import Path
from typing import Any, Self

from designer.core.errors import require
from designer.core.problem import Limits, Problem, Rules, Span
from designer.core.service import Service
from designer.core.stack import BARE, Layer, Stack
from designer.spec.loads import loads_of
from designer.spec.schema import LimitsTable, ProcessTable, StackTable, validate
from designer.spec.settings import Settings, parse_settings, setting_at, with_settings
from designer.spec.sources import Files, Source, load_catalogue, load_synergy, locate
from designer.spec.tables import check_flaw_length, crack_of, part_of, shop_of, with_own_values
from designer.spec.toml_text import line_of, parse_toml
from materials.catalogue import Catalogue
from materials.errors import InputError, located
from materials.material import Material
from materials.processes import PROCESSES
from materials.readers.text import decode, read_bytes
from materials.synergy import Synergy
from materials.units import Kind, parse_quantity

_FEWEST_STEPS, _MOST_STEPS = 20, 2000  # in the greatest thickness, for a step that the spec does not give
_MEAN_OF_COUPONS = "is not used for coupons; give a stress_ratio, or a column 'mean [MPa]' in their table"


@dataclass(frozen=True)
class SpecText:
    """A spec that is read but not yet checked. It gives a problem under any settings, and reads each file once."""

    path: Path
    text: str
    files: Files
    notes: tuple[str, ...] = ()

    @classmethod
    def read(cls, path: str | Path) -> Self:
        path = Path(path)
        text, notes = decode(read_bytes(path), path)
        return cls(path, text, Files(path.parent), tuple(notes))

    @cached_property
    def table(self) -> dict[str, Any]:
        with located(file=self.path):
            return parse_toml(self.text)

    def problem(self, settings: Settings | None = None, defaults: Settings | None = None) -> Problem:
        """`defaults` are settings for keys that may be left out."""
        settings = settings or {}
        with self.locating(settings):
            table = with_settings(with_settings(self.table, settings), defaults or {})
            problem = _problem(table, self.files, None, None)
        notes, inputs = (*self.notes, *problem.notes), (self.path, *problem.inputs)
        return replace(problem, notes=notes, inputs=inputs, settings=tuple(settings.items()))

    @contextmanager
    def locating(self, settings: Settings, option: str = "--set", *, only: bool = False) -> Iterator[None]:
        """An error at a key gains the option that set it; or else, unless `only` that is asked, the file and line."""
        try:
            yield
        except InputError as error:
            if error.file:
                raise
            if key := setting_at(error.place, settings):
                raise InputError(error.cause, file=self.path, place=f"{option} {key}") from None
            if only:
                raise
            line = line_of(self.text, error.place) if error.place else None
            raise error.at(file=self.path, place=f"line {line}" if line else None) from None


def read_spec(path: str | Path, settings: Iterable[str] | Mapping[str, object] = ()) -> Problem:
    """The problem in a TOML file, with the files that it names. `settings` change its keys, as `--set` does.

    >>> import designer
    >>> designer.read_spec("examples/shaft.toml").substrate.name
    '4140'
    >>> designer.read_spec("examples/shaft.toml", {"load.stress_range": "280 MPa"}).load.stress_range
    280000000.0
    """
    return SpecText.read(path).problem(parse_settings(settings))


def read_coupon_spec(path: str | Path, settings: Iterable[str] = ()) -> Problem:
    """The coupons give the loads and the flaw, and nothing is searched, so the spec may leave those out."""
    spec, changes, defaults = SpecText.read(path), parse_settings(settings), {}
    with spec.locating(changes):
        table = with_settings(spec.table, changes)
        load, crack = table.get("load", {}), table.get("crack", {})
        if isinstance(load, dict):
            require("scale" not in load, "load.scale", "is not used for coupons; give their stresses in the table")
            is_sized = any(re.search("range|amplitude|min_|max_|history|spectrum", key) for key in load)
            require(is_sized or "mean_stress" not in load, "load.mean_stress", _MEAN_OF_COUPONS)
            if not is_sized:
                defaults["load.pressure_range" if load.get("kind") == "pressure" else "load.stress_range"] = "1 MPa"
    if isinstance(crack, dict) and "initial_depth" not in crack and crack.get("initial_length", "long") == "long":
        defaults["crack.initial_depth"] = "0.05 mm"
    if isinstance(stack := table.get("stack", {}), dict) and "thickness" not in stack:
        defaults["stack.thickness"] = "0.05 mm"
    return spec.problem(changes, defaults)


def make_problem(
    table: Mapping[str, Any], *, catalogue: Catalogue | None = None, synergy: Synergy | None = None
) -> Problem:
    """The problem in a dict shaped like a spec. A `catalogue` or `synergy` given here replaces the key of that name.

    >>> import designer
    >>> load, crack = {"stress_range": "300 MPa"}, {"initial_depth": "0.5 mm"}
    >>> table = {"substrate": "4140", "load": load, "crack": crack, "stack": {"thickness": "2 mm"}}
    >>> designer.make_problem(table).substrate.name
    '4140'
    """
    return _problem(table, Files(), catalogue, synergy)


def catalogue_sources(path: Path, settings: Iterable[str] = ()) -> list[Source]:
    """The catalogues that the spec at `path` names, unread."""
    spec, changes = SpecText.read(path), parse_settings(settings)
    with spec.locating(changes):
        return locate(validate(with_settings(spec.table, changes)).catalogue, spec.files, "catalogue")


def _problem(table: Mapping[str, Any], files: Files, catalogue: Catalogue | None, synergy: Synergy | None) -> Problem:
    spec = validate(table)
    _check_model_files(spec.models or {}, files, "models")
    crack = crack_of(spec)
    sources: list[Source] = []
    if catalogue is None:
        sources += locate(spec.catalogue, files, "catalogue")
        catalogue = files.read(sources, "catalogue", partial(load_catalogue, sources))
    if synergy is None:
        how = "synergy", len(sources)
        sources += (found := locate(spec.synergy, files, "synergy"))
        synergy = files.read(sources, how, partial(load_synergy, found, catalogue))
    catalogue = with_own_values(catalogue, spec.material)
    substrate = _material(catalogue, spec.substrate, "substrate")
    loading = loads_of(spec, substrate, crack, files)
    loads = loading.loads
    problem = Problem(
        catalogue=catalogue,
        synergy=synergy,
        substrate=substrate,
        load=loads[0],
        other_loads=tuple(loads[1:]),
        load_files=tuple(path.name for path in loading.files),
        service=loading.service,
        detectable_depth=spec.inspection.detectable_depth if spec.inspection else None,
        shop=shop_of(spec.process or ProcessTable(), catalogue),
        part=part_of(spec.part, catalogue) if spec.part else None,
        crack=crack,
        rules=_rules(spec.stack, catalogue, has_shape=bool(spec.part and spec.part.shape)),
        limits=_limits(spec.limits or LimitsTable(), loading.service),
        title=" ".join(unicodedata.normalize("NFC", spec.title).split()),
        models=spec.models or {},
        notes=tuple(dict.fromkeys((*catalogue.notes, *synergy.notes, *loading.notes))),
        inputs=(*filter(None, sources), *loading.files),
    )
    if problem.part:
        check_flaw_length(crack, problem.part, loads)
    return problem


def _check_model_files(value: object, files: Files, place: str) -> None:
    """Only a model knows which of its values name files, so none may lead out of the folder."""
    if isinstance(value, Mapping):
        for key, item in value.items():
            _check_model_files(item, files, f"{place}.{key}")
    elif isinstance(value, list):
        for item in value:
            _check_model_files(item, files, place)
    elif files.within:
        with located(place=place):
            for text in {str(value), *re.split("[,;]", str(value))}:
                files.check_inside(text)


def _material(catalogue: Catalogue, name: str, key: str) -> Material:
    try:
        return catalogue[name]
    except InputError as error:
        raise error.at(place=key) from None


def _limits(table: LimitsTable, service: Service | None) -> Limits:
    given = dict(table)
    if isinstance(table.min_life, Service):
        with located(place="limits.min_life"):
            if service is None:
                raise InputError(f"is in {table.min_life.unit!r}; give cycles, or say what the load represents")
            given["min_life"] = service.cycles_in(table.min_life)
    return Limits(**given)


def _rules(table: StackTable, catalogue: Catalogue, *, has_shape: bool) -> Rules:
    given = table.model_dump(exclude_none=True)
    for key in given.keys() & {"thickness", "layer_thickness"}:
        given[key] = Span(**given[key])
    for key in ("surface", "materials"):
        if key in given:
            given[key] = tuple(dict.fromkeys(_material(catalogue, name, f"stack.{key}").name for name in given[key]))
    given.setdefault("step", table.thickness.max)
    rules = Rules(**given)
    return rules if table.step else replace(rules, step=_default_step(rules, has_shape))


def _default_step(rules: Rules, has_shape: bool) -> float:
    """The largest 1, 2 or 5 × 10^k that is fine enough, and puts an allowed total and layer thickness on the grid.

    On a part with a shape, it is halved if that reaches the thinnest clad layer, which often risks least.
    """
    greatest = rules.thickness.max
    top = math.floor(math.log10(greatest))
    round_steps = (float(f"{digit}e{power}") for power in range(top, top - 6, -1) for digit in (5, 2, 1))
    steps = [step for step in round_steps if Span(_FEWEST_STEPS * step, _MOST_STEPS * step).holds(greatest) and step]
    steps = [step for step in steps if rules.thickness.multiples(step)]
    if not steps:
        raise InputError("is needed, because no round step divides this thickness", place="stack.step")
    step = next((step for step in steps if rules.layer_thickness.multiples(step, _MOST_STEPS)), steps[0])
    thinnest = PROCESSES["cladding"].min_thickness
    misses_it = rules.layer_thickness.holds(thinnest) and not Span(thinnest, thinnest).multiples(step)
    return step / 2 if has_shape and misses_it and Span(thinnest, thinnest).multiples(step / 2) else step


# A name may hold commas and colons, and a thickness a decimal comma.
_THICKNESS = re.compile(r"[:：=]\s*((?:[-+−]?[.,]?\d(?:\d|,(?=\d))*+)[^,;:\n]*)(?:[,;\n][\s,;]*|$)")


def parse_stack(text: str, catalogue: Catalogue) -> Stack:
    """The layers of `text`, surface first, parted by commas, semicolons or line ends."""
    if text.strip().casefold() == BARE:
        return Stack(())
    layers: list[Layer] = []
    rest = text.strip()
    while rest or not layers:
        place = f"layer {len(layers) + 1} of the stack"
        if not (ends := list(_THICKNESS.finditer(rest))):
            raise InputError(f"{rest!r} is not a material and a thickness, as in 'WC-Co: 0.3 mm'", place=place)
        end = next((end for end in ends if rest[: end.start()] in catalogue), ends[0])
        try:
            layers.append(Layer(catalogue[rest[: end.start()].strip()], parse_quantity(end[1].strip(), Kind.LENGTH)))
        except InputError as error:
            raise error.at(place=place) from None
        rest = rest[end.end() :]
    return Stack(tuple(layers))
