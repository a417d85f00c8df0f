"""The loads of a spec: typed in any of their usual forms, or counted from a file."""

import math
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np

from designer.core.errors import require, require_positive
from designer.core.loading import ONLY_A_TUBE, Crack, Load, ratio_of
from designer.core.problem import NEEDS_PART
from designer.core.service import Service
from designer.loads.cycles import Cycles
from designer.loads.history import read_history
from designer.loads.merging import merged_loads, threshold_range
from designer.loads.scales import Scale
from designer.loads.spectrum import read_spectrum
from designer.spec.schema import LoadTable, PartTable, Spec
from designer.spec.sources import Files
from materials.errors import InputError, located
from materials.material import Material
from materials.notice import Notice, minor, serious
from materials.wording import listing

_TEMPERATURES = ("stress_free_temperature", "service_temperature")
_FILES = ("history", "spectrum")
_STRESSES = ("stress_range", "stress_amplitude", "min_stress", "max_stress", "mean_stress")
_PRESSURES = ("pressure_range", "min_pressure", "max_pressure")
_PLAUSIBLE = 1e3, 2e10  # Pa; of the greatest range in a file


@dataclass
class SpecLoads:
    """The first of the `loads` has the temperatures, wherever they were given."""

    loads: list[Load] = field(default_factory=list)
    service: Service | None = None
    files: list[Path] = field(default_factory=list)
    notes: list[Notice] = field(default_factory=list)


def loads_of(spec: Spec, substrate: Material, crack: Crack, files: Files) -> SpecLoads:
    places = [f"load[{number}]" for number in range(1, len(spec.load) + 1)] if spec.load[1:] else ["load"]
    tables, found = dict(zip(places, spec.load, strict=True)), SpecLoads()
    for place, table in tables.items():
        with _at(place):
            if not (keys := _given(table, *_FILES)):
                found.loads.append(_typed_load(spec, table))
                continue
            require(spec.part is not None, f"load.{keys[0]}", NEEDS_PART)
            with located(place=f"load.{keys[0]}"):
                found.files.append(files.find(getattr(table, keys[0])))
            path, modulus, threshold = found.files[-1], substrate.modulus, _threshold(spec, substrate, crack)
            how = table, spec.part and spec.part.shape, modulus, threshold
            loads, notes = files.read([path], how, partial(_file_loads, spec, table, path, modulus, threshold))
        found.loads += loads
        found.notes += notes
    found.loads[0] = _with_temperatures(found.loads[0], {"part": spec.part, **tables} if spec.part else {**tables})
    found.service = _service(tables, math.fsum(load.cycles for load in found.loads))
    return found


@contextmanager
def _at(place: str) -> Iterator[None]:
    """An error at a key of `load` is told at that key of this table."""
    try:
        yield
    except InputError as error:
        if error.file:
            raise
        raise InputError(error.cause, place=place + (error.place or "").removeprefix("load")) from None


def _given(table: LoadTable, *keys: str) -> list[str]:
    return [key for key in keys if getattr(table, key) is not None]


def _refuse(table: LoadTable, keys: Sequence[str], cause: str) -> None:
    for key in _given(table, *keys):
        raise InputError(cause, place=f"load.{key}")


def _with_temperatures(load: Load, tables: dict[str, LoadTable | PartTable]) -> Load:
    temperatures, homes = {}, {}
    for key in _TEMPERATURES:
        given = [place for place, table in tables.items() if getattr(table, key) is not None]
        if len(given) > 1:
            raise InputError(f"is given twice, here and as {given[0]}.{key}; keep one", place=f"{given[1]}.{key}")
        if given:
            temperatures[key], homes[key] = getattr(tables[given[0]], key), given[0]
    try:
        return replace(load, **temperatures)
    except InputError as error:
        key = (error.place or "").removeprefix("load.")
        raise InputError(error.cause, place=f"{homes.get(key, homes.get(_TEMPERATURES[0]))}.{key}") from None


def _service(tables: dict[str, LoadTable], cycles: float) -> Service | None:
    """It stands for one block of all the loads. A file that is passed several times in a block stands for more."""
    stated = {}
    for place, table in tables.items():
        if table.represents:
            passes = (table.cycles or 1.0) if _given(table, *_FILES) else 1.0
            stated[place] = replace(table.represents, amount=table.represents.amount * passes, cycles=cycles)
    first = next(iter(stated.values()), None)
    for place, other in stated.items():
        if other != first:
            cause = "differs from that of an earlier load. Give it once, for one block of all the loads together."
            raise InputError(cause, place=f"{place}.represents")
    return first


def _kind(spec: Spec, table: LoadTable, is_pressure: bool, typed: str) -> Any:
    """`typed` is the key that says, or hints, that the load is a pressure."""
    kind = table.kind or ("pressure" if is_pressure else "tension")
    is_tube = spec.part is not None and spec.part.shape == "tube"
    require(is_tube or kind != "pressure", f"load.{'kind' if table.kind else typed}", f"pressure {ONLY_A_TUBE}")
    return kind


def _typed_load(spec: Spec, table: LoadTable) -> Load:
    _refuse(table, ("column", "roles"), "is used only beside a history or a spectrum")
    pressures = _given(table, *_PRESSURES)
    kind = _kind(spec, table, bool(pressures), next(iter(pressures), ""))
    own, others = (_PRESSURES, _STRESSES) if kind == "pressure" else (_STRESSES, _PRESSURES)
    _refuse(table, others, f"is not a key of a {kind} load, which takes a {own[0]}")
    stress_range, ratio = _range_and_ratio(table, _given(table, *own, "stress_ratio"), own[0])
    with located(place="load.scale"):
        scale = Scale.of(table.scale, None)
    require(scale.factor > 0 and not scale.has_unit, "load.scale", "must be a positive number beside a typed load")
    return Load(stress_range * scale.factor, ratio, kind=kind, cycles=1.0 if table.cycles is None else table.cycles)


def _range_and_ratio(table: LoadTable, keys: list[str], usual: str) -> tuple[float, float]:
    """Any two of the `keys` settle a cycle. A range alone is at R = 0."""
    if len(keys) > 2:
        raise InputError(f"is one too many: keep two of {listing(keys)}", place=f"load.{keys[2]}")
    given = {key.replace("pressure", "stress"): getattr(table, key) for key in keys}
    extents = [key for key in keys if key.endswith(("range", "amplitude"))]
    require(len(extents) < 2, "load.stress_amplitude", "is half the stress_range; give only one of them")
    if extents:
        require_positive(getattr(table, extents[0]), f"load.{extents[0]}")
    if keys == ["stress_amplitude"]:
        raise InputError("needs a mean_stress or a stress_ratio beside it", place="load.stress_amplitude")
    require(bool(extents) or len(keys) == 2, f"load.{usual}", "is required")
    stress_range = given.get("stress_range") or 2 * given.get("stress_amplitude", 0.0)
    if stress_range and given.keys() <= {"stress_range", "stress_amplitude", "stress_ratio"}:
        return stress_range, given.get("stress_ratio", 0.0)
    least, greatest = _ends(given)
    require(least < greatest, f"load.{keys[0]}", f"and {keys[1]} give no cycle: its least must lie below its greatest")
    return greatest - least, ratio_of(greatest - least, greatest)


def _ends(given: dict[str, float]) -> tuple[float, float]:
    """Each key is one linear equation in the least and the greatest stress."""
    rows = {
        "stress_range": (-1, 1),
        "stress_amplitude": (-0.5, 0.5),
        "mean_stress": (0.5, 0.5),
        "min_stress": (1, 0),
        "max_stress": (0, 1),
        "stress_ratio": (1, -given.get("stress_ratio", 0.0)),
    }
    (a, b), (c, d) = (rows[key] for key in given)
    first, second = (0.0 if key == "stress_ratio" else value for key, value in given.items())
    if not (determinant := a * d - b * c):
        return 0.0, 0.0
    return (first * d - b * second) / determinant, (a * second - first * c) / determinant


def _threshold(spec: Spec, substrate: Material, crack: Crack) -> float:
    is_long = not (spec.part and spec.part.shape) or crack.half_length == math.inf
    return threshold_range(substrate, crack.initial_depth, is_long=is_long)


def _file_loads(
    spec: Spec, table: LoadTable, path: Path, modulus: float, threshold: float
) -> tuple[list[Load], list[Notice]]:
    cycles = _counted(table, path, modulus)
    cycles = cycles.only((cycles.ranges > 0) & (cycles.counts > 0))
    if not len(cycles.ranges):
        raise InputError("holds no load cycles", file=path)
    if not _PLAUSIBLE[0] < cycles.ranges.max() < _PLAUSIBLE[1]:
        cause = f"its greatest range comes to {cycles.ranges.max() / 1e6:.3g} MPa; check its unit, and load.scale"
        raise InputError(cause, file=path)
    kind = _kind(spec, table, cycles.is_pressure, _given(table, *_FILES)[0])
    peaks, notes = _peaks(table, cycles, path)
    if table.cycles is not None:
        require_positive(table.cycles, "load.cycles")
    threshold = 0.0 if kind == "pressure" else threshold
    loads, shortening = merged_loads(cycles.ranges, peaks, cycles.counts * (table.cycles or 1.0), kind, threshold)
    if shortening:
        text = "{file}: its {cycles:,.10g} cycles are merged into {loads} loads, which shortens the life by up to "
        values = {"file": path.name, "cycles": cycles.counts.sum(), "loads": len(loads), "share": 100 * shortening}
        notes.append(minor("input", text + "about {share:.1f} %.", **values))
    return loads, [*cycles.notices, *notes]


def _counted(table: LoadTable, path: Path, modulus: float) -> Cycles:
    require(table.history is None or table.spectrum is None, "load.spectrum", "cannot stand beside history; keep one")
    _refuse(table, (*_STRESSES[:-1], *_PRESSURES), "cannot stand beside a file of loads; multiply that with scale")
    with located(place="load.scale"):
        scale = Scale.of(table.scale, None if table.kind == "pressure" else modulus)
    if table.spectrum is not None:
        _refuse(table, ["column"], "picks a channel of a history; a spectrum takes roles")
        roles = [role for text in table.roles or () for role in (text.split(",") if text.count("=") > 1 else [text])]
        return read_spectrum(path, scale, roles)
    _refuse(table, ["roles"], "is for a spectrum; a history takes column")
    _refuse(table, ["stress_ratio", "mean_stress"], "is not used beside a history, which has its own means")
    return read_history(path, scale, table.column)


def _peaks(table: LoadTable, cycles: Cycles, path: Path) -> tuple[Any, list[Notice]]:
    """A spectrum without means takes them from the spec."""
    stated = _given(table, "stress_ratio", "mean_stress")
    if cycles.means is not None:
        _refuse(table, stated, f"is not used, as {path.name} gives its own means; leave it out")
        return cycles.means + cycles.ranges / 2, []
    require(len(stated) < 2, "load.mean_stress", "cannot stand beside stress_ratio; keep one")
    if table.mean_stress is not None:
        return table.mean_stress + cycles.ranges / 2, []
    ratio = Load(1.0, table.stress_ratio or 0.0).stress_ratio
    text = "{file} gives no mean stresses, so every cycle is taken at R = 0. Add a column 'mean' or 'R'."
    return np.asarray(cycles.ranges / (1 - ratio)), [] if stated else [serious("input", text, file=path.name)]
