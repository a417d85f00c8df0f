"""Crack length against cycles for several specimens, from a table in a long or a wide layout."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from designer.core.arrays import Floats
from designer.fitting.geometry import Geometry, newtons
from designer.fitting.record_layout import Lengths, find_layout, is_load, length_unit
from designer.fitting.selection import chosen_rows, name_words, pooling_warnings
from materials.errors import InputError
from materials.notice import Notice, minor
from materials.readers.column import Column
from materials.readers.column_use import not_understood, unused_notes
from materials.readers.table import InputTable, read_table
from materials.units import Kind, to_si
from materials.wording import millimetres

_LOAD_FILLERS = {"nominal", "gross", "applied", "remote", "δσ", "δs", "δp", "δf", "ds", "dp"}
_NOISE = 0.05
"""A reading may fall back by this much of its specimen's whole growth before it is taken for a mistake."""

_TWINS_AGREE = 0.02


@dataclass(frozen=True, eq=False)
class Record:
    """One specimen: `lengths` (m) at rising `cycles`, under a nominal `stress_range` (Pa)."""

    name: str
    cycles: Floats
    lengths: Floats
    stress_range: float


def read_records(
    source: str | Path | InputTable, geometry: Geometry, stress_range: float | None = None, where: Sequence[str] = ()
) -> tuple[list[Record], list[Notice]]:
    """The specimens of a table, and notes on reading it. Without `stress_range` a column must give the load."""
    table = source if isinstance(source, InputTable) else read_table(source)
    rows, filters = chosen_rows(table, where)
    load = _load_column(table)
    loads = _loads(table, load, geometry, stress_range)
    layout = find_layout(table, rows)
    records, notes = [], [*table.notes, *layout.notes]
    numbers: dict[tuple[int, int], tuple[list[float | None], Floats]] = {}  # the specimens of a long table share them
    for name, cycles, lengths, indices in layout.specimens:
        if (columns := (id(cycles), id(lengths))) not in numbers:
            sizes, remarks = _crack_lengths(lengths, geometry.shape, rows)
            numbers[columns] = cycles.column.numbers(), sizes
            notes += remarks + cycles.header.notes(cycles.column)
        counts, sizes = numbers[columns]
        readings = sorted((n, sizes[i], i) for i in indices if (n := counts[i]) is not None and sizes[i] > 0)
        if len(readings) < 2 or readings[-1][0] == readings[0][0] or len({a for _, a, _ in readings}) == 1:
            template = "Specimen {name} shows no growth between two readings, and is left out."
            notes.append(minor("skipped-row", template, name=name))
            continue
        count, size, index = zip(*readings, strict=True)
        stress, *others = {loads[i] for i in index} - {None} or {None}
        if others or stress is None or not stress > 0:
            raise InputError(f"specimen {name} needs one positive load for all its readings", file=table.file)
        record = Record(name, np.array(count) * cycles.header.size, np.array(size), stress)
        _check(record, geometry, lengths[0].column, index)
        records.append(record)
    used = [*layout.used, *filters, *filter(None, [load])]
    notes += pooling_warnings(table, used, rows, "curve") + unused_notes(table, used)
    return records, list(dict.fromkeys(notes))


def holds_records(table: InputTable, where: Sequence[str] = ()) -> bool:
    """Whether the table has columns of cycles and of crack lengths, in one of the layouts."""
    rows, _ = chosen_rows(table, where)
    try:
        find_layout(table, rows)
    except InputError:
        return False
    return True


def _load_column(table: InputTable) -> Column | None:
    columns = [column for column in table.columns if is_load(column)]
    understood = [column for column in columns if set(name_words(column)[2:]) <= _LOAD_FILLERS]
    if columns and not understood:
        raise not_understood(columns[0], name_words(columns[0])[2:], " ".join(name_words(columns[0])[:2]))
    return understood[0] if understood else None


def _loads(
    table: InputTable, column: Column | None, geometry: Geometry, stress_range: float | None
) -> list[float | None]:
    """The nominal stress range of each row."""
    if column is None:
        if stress_range is None:
            raise InputError("the load is needed: give --stress-range or --load-range, or a column of either name")
        return [stress_range] * len(table.columns[0].rows)
    if stress_range is not None:
        raise column.error("gives the load, and so does an option; keep one of them")
    is_force = name_words(column)[0] == "load"
    with column.located():
        unit = newtons(f"1 {column.unit}") if is_force else to_si(1.0, column.unit, Kind.STRESS)
    if geometry.shape == "compact-tension" and not is_force:
        raise column.error("a compact specimen is loaded by a force: give 'load_range [kN]'")
    scale = geometry.nominal_stress(unit) if is_force else unit
    return [None if value is None else value * scale for value in column.numbers()]


def _check(record: Record, geometry: Geometry, column: Column, rows: Sequence[int]) -> None:
    low, high = geometry.crack_limits
    allowed_drop = _NOISE * np.ptp(record.lengths)
    for row, length, longest in zip(rows, record.lengths, np.maximum.accumulate(record.lengths), strict=True):
        if not low * (1 - 1e-9) <= length <= high:
            hint = "; give half the crack's length and the panel's whole width" * (geometry.shape == "centre-crack")
            span = f"{millimetres(low)} to {millimetres(high)}"
            raise column.error(f"{millimetres(length)} is outside this specimen's range, {span}{hint}", row)
        if longest - length > allowed_drop:
            cause = f"the crack of specimen {record.name} shrinks from {millimetres(longest)} to {millimetres(length)}"
            raise column.error(f"{cause}; if the rows are of several specimens, add a 'specimen' column", row)


def _crack_lengths(columns: list[Lengths], shape: str, rows: list[int]) -> tuple[Floats, list[Notice]]:
    """The length `a` (m) of one crack in each row, NaN where a reading is missing, and notes on how it was found."""
    sides: dict[str, tuple[Lengths, Floats]] = {}
    notes = []
    for one in columns:
        share = _share(one, shape)
        lengths = np.array(one.column.numbers(), dtype=float) * length_unit(one.column) * share
        if faulty := [row for row in rows if lengths[row] <= 0]:
            raise one.column.error("a crack length must be positive, and include the notch", faulty[0])
        first, first_lengths = sides.setdefault(one.side, (one, lengths))
        if differing := [row for row in rows if abs(lengths[row] / first_lengths[row] - 1) > _TWINS_AGREE]:
            advice = f'leave one out, as in --role "{one.column.header}="'
            cause = f"this and {first.column.header!r} both give the crack length, and differ; {advice}"
            raise one.column.error(cause, differing[0])
        if share != 1 and first is one:
            template = "{column!r} is read as the whole crack, 2a, and halved."
            notes.append(minor("interpreted", template, column=one.column.header))

    readings = np.array([lengths for _, lengths in sides.values()])
    if len(sides) > 1:
        headers = " and ".join(repr(one.column.header) for one, _ in sides.values())
        template = "{columns} are read as faces or tips of one crack, and averaged."
        notes.append(minor("interpreted", template, columns=headers))
        missing = np.isnan(readings[:, rows])
        if partial := int((missing.any(axis=0) & ~missing.all(axis=0)).sum()):
            template = "Rows that lack one of them are left out: {count} of {total}."
            notes.append(minor("skipped-row", template, count=partial, total=len(rows)))
    return readings.mean(axis=0), notes


def _share(one: Lengths, shape: str) -> float:
    """The part of a column's length that is the geometry's `a`."""
    has_one_tip = shape in ("compact-tension", "edge-crack")
    advice = f'if it is the length a, add --role "{one.column.header}=crack"'
    if has_one_tip and one.extent in ("2a", "half"):
        raise one.column.error(f"is of a crack with two tips, and that of the {shape} geometry has one; {advice}")
    if shape == "constant" and one.extent == "whole":
        raise one.column.error(f'may be a or 2a; {advice}, and otherwise --role "{one.column.header}=crack 2a"')
    return 0.5 if one.extent in ("2a", "whole") and not has_one_tip else 1.0
