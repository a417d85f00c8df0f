"""The processes by which a shop lays a layer, read from `materials/data/processes.csv`."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field

from materials.data_files import NamedCells, cited, data_table, spellings
from materials.errors import InputError, suggestion
from materials.properties import Provenance
from materials.typed_text import spelling_key

WROUGHT = "wrought"
"""In place of a process: the material's values are those of stock, which no shop lays as a layer."""

UNKNOWN_PROCESS = "unknown process"
"""The key in `Material.extra` of a catalogue's cell that names no known process."""


@dataclass(frozen=True)
class Process:
    """The thicknesses are those of one finished layer, in metres, however many passes it takes.

    A layer `cools` from the part's stress-free temperature only if the part is hot while it is laid.
    """

    key: str
    label: str
    min_thickness: float
    max_thickness: float
    melts_beneath: bool
    cools: bool = True
    provenance: Mapping[str, Provenance] = field(default_factory=dict, kw_only=True, hash=False, repr=False)


def _process(row: NamedCells) -> Process:
    provenance = {f"{end}_thickness": cited(row, f"{end}_") for end in ("min", "max")}
    least, greatest = (float(f"{row[column]}e-3") for column in ("min_mm", "max_mm"))
    melts_beneath, cools = row["melts_beneath"] == "yes", row["cools"] == "yes"
    return Process(row["key"], row["label"], least, greatest, melts_beneath, cools, provenance=provenance)


_ROWS = data_table("processes.csv")
_SPELLINGS = spellings(_ROWS)
_KEYS = {spelling_key(name): key for name, key in _SPELLINGS.items()}

PROCESSES: dict[str, Process] = {row["key"]: _process(row) for row in _ROWS}


def process_named(text: str) -> Process:
    """The process of any usual spelling.

    >>> process_named("Laser DED").key
    'cladding'
    """
    if (key := _KEYS.get(spelling_key(text))) is None:
        known = ", ".join(PROCESSES)
        raise InputError(f"unknown process {text!r}; the processes are {known}.{suggestion(text, _SPELLINGS)}")
    return PROCESSES[key]


def is_process(name: str) -> bool:
    return spelling_key(name) in (*_KEYS, WROUGHT)


def listed_names(text: str) -> list[str]:
    """The names in `HVOF; APS`, `HVOF, APS`, `HVOF/APS` or `HVOF or APS`."""
    parts = [text] if is_process(text) else re.split(r"[;,/|+&\n]| (?:or|and) ", text, flags=re.IGNORECASE)
    return list(filter(None, map(str.strip, parts)))


def process_keys(names: Iterable[str]) -> tuple[str, ...]:
    """What `Material.processes` holds for these spellings, in their order. One text may list several."""
    if isinstance(names, str):
        names = listed_names(names)
    keys = tuple(dict.fromkeys(WROUGHT if spelling_key(name) == WROUGHT else process_named(name).key for name in names))
    if WROUGHT in keys and len(keys) > 1:
        raise InputError(f"{WROUGHT!r} means that no process lays the material, so it stands alone")
    return keys
