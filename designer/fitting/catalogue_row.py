"""A calibration as a catalogue row, which holds only what was measured."""

import csv
import io
from collections.abc import Iterable, Mapping
from pathlib import Path

from materials.builtin import builtin_catalogue
from materials.curve_text import RATE_TABLE
from materials.errors import InputError, suggestion
from materials.files import write_whole
from materials.material import name_key
from materials.notice import Notice, minor
from materials.properties import PROPERTIES, REQUIRED
from materials.readers.text import read_text
from materials.units import Kind

_COLUMNS = ("paris_c", "paris_m", "paris_dk_min", "paris_dk_max", "paris_r", "crack_step")
_ALL_COLUMNS = (*_COLUMNS, "walker_gamma", "threshold", RATE_TABLE)


def write_row(path: Path, name: str, values: Mapping[str, float | str | None]) -> list[Notice]:
    """Write the row and return what is worth a warning.

    A file of such rows keeps its other materials. Any other file that exists is left alone.
    """
    if path.suffix.lower() != ".csv":
        raise InputError("the row is written as CSV, so the name must end in .csv", file=path)
    if name[0] in "=+-@" or not name.isprintable():
        raise InputError("must be printable and not start with =, +, - or @, as a formula does", place="--name")
    earlier = _earlier_rows(path)
    kept = [row for row in earlier if name_key(row["name"]) != name_key(name)]
    new = {"name": name} | {key: _cell(value) for key, value in values.items() if value is not None}
    rows = [*kept, new]
    has_paris = any(row.get("paris_c") for row in rows)
    columns = [key for key in _ALL_COLUMNS if (has_paris and key in _COLUMNS) or any(row.get(key) for row in rows)]
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow(_header(columns))
    writer.writerows([row.get(key, "") for key in ("name", *columns)] for row in rows)
    write_whole(path, text.getvalue())

    notes = []
    for row in earlier:
        if row not in kept:
            lost = [
                key if key == RATE_TABLE else f"{key} = {cell}" for key, cell in row.items() if cell and key not in new
            ]
            loss = f", and its {' and '.join(lost)} is gone" if lost else ""
            template = "The earlier row for {name} is replaced{loss}."
            notes.append(minor("replaced-row", template, subject=name, name=name, loss=loss))
    if name not in (builtin := builtin_catalogue()):
        hint = suggestion(name, (material.name for material in builtin))
        template = (
            "{name!r} is not a built-in material: lay this row over a catalogue that gives its {keys:commas} "
            "and toughness.{hint}"
        )
        notes.append(minor("incomplete-material", template, subject=name, name=name, keys=REQUIRED, hint=hint))
    return notes


def _cell(value: float | str) -> str:
    return value if isinstance(value, str) else f"{value:.7g}"


def _header(columns: Iterable[str]) -> list[str]:
    units = {key: Kind.PARIS.customary if key == RATE_TABLE else PROPERTIES[key].unit for key in columns}
    return ["name", *(f"{key} [{unit}]" if unit else key for key, unit in units.items())]


def _earlier_rows(path: Path) -> list[dict[str, str]]:
    lines = list(csv.reader(io.StringIO(read_text(path)))) if path.exists() else []
    keys = dict(zip(_header(_ALL_COLUMNS), ("name", *_ALL_COLUMNS), strict=True))
    if lines and (len(lines[0]) < 2 or not set(lines[0]) <= keys.keys()):
        raise InputError("exists, and is not a file of calibrated rows; choose another name", file=path)
    return [dict(zip(map(keys.__getitem__, lines[0]), line, strict=False)) for line in lines[1:] if line]


def row_values(delta_k_range: tuple[float, float], **constants: float | None) -> dict[str, float | None]:
    """Properties in SI, as a row holds them: in the order of its columns, and in their customary units."""
    constants["paris_dk_min"], constants["paris_dk_max"] = delta_k_range
    ordered = {key: constants[key] for key in _ALL_COLUMNS if key in constants}
    return {key: value and PROPERTIES[key].customary(value) for key, value in ordered.items()}
