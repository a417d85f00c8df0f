"""A catalogue built from other programs' files, and written as CSV that reads back exactly."""

import csv
import io
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, fields, replace
from pathlib import Path

from materials.curve_text import HEADER as TABLE_HEADER
from materials.curve_text import table_text
from materials.entry import NEEDS, MaterialEntry
from materials.notice import Notice
from materials.plausibility import Finding, check_plausibility
from materials.properties import PROPERTIES, Property, Provenance
from materials.readers.aliases import making_target
from materials.readers.catalogue import read_entries
from materials.readers.column import needs_guard
from materials.readers.roles import Mapped
from materials.treatments import NO_TREATMENT, as_typed
from materials.units import from_si, to_si


@dataclass(frozen=True)
class Imported:
    entries: tuple[MaterialEntry, ...]
    notes: tuple[Notice, ...]

    @property
    def findings(self) -> list[Finding]:
        return [finding for entry in self.entries for finding in check_plausibility(entry)]

    @property
    def csv(self) -> str:
        """The catalogue, with empty columns ready for what it lacks."""
        return catalogue_csv(self.entries, columns=[name for names in NEEDS.values() for name in names])


def import_files(paths: Iterable[Path], mapping: Mapped | None = None) -> Imported:
    """Every material in the files, complete or not."""
    entries, notes = read_entries(paths, mapping)
    return Imported(tuple(map(_rounded, entries)), tuple(notes))


def _rounded(entry: MaterialEntry) -> MaterialEntry:
    """To ten figures in the customary units, so that the catalogue can be written in them."""
    values = {}
    for name, value in entry.values.items():
        prop = PROPERTIES[name]
        values[name] = to_si(float(f"{prop.customary(value):.10g}"), prop.unit, prop.kind)
    return replace(entry, values=values)


def catalogue_csv(entries: Sequence[MaterialEntry], *, columns: Iterable[str] = ()) -> str:
    """One row for each material. Of the properties that none has, only those in `columns` get a column."""
    wanted = {*columns, *(name for entry in entries for name in entry.values)}
    table = [_texts("name", [entry.name for entry in entries]), _texts("family", [entry.family for entry in entries])]
    treatments = _texts("heat_treatment", [as_typed(entry.heat_treatment) for entry in entries])
    making = {
        "process": _texts("process", ["; ".join(entry.processes) for entry in entries]),
        # In this column "none" is a value, and needs no guard.
        "heat_treatment": [NO_TREATMENT if cell == f"'{NO_TREATMENT}" else cell for cell in treatments],
    }
    table += making.values()
    if any(entry.rate_table for entry in entries):
        table.append([TABLE_HEADER, *(table_text(x.rate_table) if x.rate_table else "" for x in entries)])
    for prop in PROPERTIES.values():
        if prop.name in wanted:
            table.append(_numbers(prop, [entry.values.get(prop.name) for entry in entries]))
    table.append(_texts("description", [entry.description for entry in entries]))
    for header in dict.fromkeys(header for entry in entries for header in entry.extra):
        written = f"{header} as text" if making.get(making_target(header) or "") else header
        table.append(_texts(written, [entry.extra.get(header, "") for entry in entries]))
    for name in PROPERTIES:
        for part in fields(Provenance):
            texts = [getattr(entry.provenance.get(name), part.name, "") for entry in entries]
            table.append(_texts(f"{name}_{part.name}", texts))
    text = io.StringIO()
    csv.writer(text).writerows(zip(*filter(None, table), strict=True))
    return text.getvalue()


def _texts(header: str, texts: Sequence[str]) -> list[str]:
    return [f"'{text}" if needs_guard(text) else text for text in (header, *texts)] if any(texts) else []


def _numbers(prop: Property, values: Sequence[float | None]) -> list[str]:
    """In the customary unit, unless some value would not come back from it bit for bit; then in SI."""
    for unit in (prop.unit, prop.kind.si):
        shown = [None if value is None else from_si(value, unit, prop.kind) for value in values]
        if all(x is None or to_si(x, unit, prop.kind) == value for x, value in zip(shown, values, strict=True)):
            break
    header = f"{prop.name} [{unit or '-'}]" if prop.unit else prop.name
    return [header, *("" if x is None else repr(x).removesuffix(".0") for x in shown)]
