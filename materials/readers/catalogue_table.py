"""The entries of a catalogue that is a table."""

import re
from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import replace
from decimal import Decimal
from functools import partial
from pathlib import Path
from typing import cast

from materials.curve_text import RATE_TABLE
from materials.entry import MaterialEntry
from materials.errors import InputError, suggestion
from materials.material import name_key
from materials.notice import Notice, minor, prefixed
from materials.processes import UNKNOWN_PROCESS
from materials.properties import ADDED_LATER, PROPERTIES, Basis, Provenance
from materials.readers.aliases import FLEXURAL, NUMERIC, check_unit, property_of, unit_fits
from materials.readers.column import Column, is_number, quoted_headers, unguarded
from materials.readers.roles import VALUE_PARTS, Mapped, Roles, assign_roles, header_keys, is_catalogue_header
from materials.readers.table import InputTable, read_table
from materials.typed_text import leading_number, plain_signs, spelling_key
from materials.unit_text import spell_out
from materials.units import Kind, paris_to_si, to_si
from materials.wording import first_few

MAX_MATERIALS = 50_000

# The safe end of a range, for a layer, is the low one, but for these: they add stress, growth, scatter, mass or cost.
_HIGH_IS_SAFE = {"density", "modulus", "poisson", "paris_c", "paris_m", "paris_dk_min", "crack_step", "expansion"}
_HIGH_IS_SAFE |= {"hot_expansion", "price", "min_thickness"}

_FATIGUE_STRESS = re.compile(r"(?:fatigue|endurance)(?:limit|strength)(?!co|ex)|dauerfestigkeit|пределвыносливости")

_Reading = tuple[float, str, str]  # a number, its unit, and a note on how it was chosen

Ends = list[tuple[float, str]]
"""The number in a cell, or both ends of its range, each with its unit."""

_TOLERANCE = 0.01  # converted values are often rounded to a figure that ends in 0 or 5
_WIDEST = 0.05  # a figure such as 0.3 or 2 must not excuse any difference


def table_entries(path: Path, mapping: Mapped, used: set[str]) -> tuple[list[MaterialEntry], list[Notice]]:
    """The entries and notes of a table. The keys of `mapping` that name one of its columns are added to `used`."""
    table = read_table(path, is_header=partial(is_catalogue_header, mapping=mapping))
    used |= {key for key in mapping for column in table.columns if spelling_key(key) in header_keys(column)}
    roles = assign_roles(table, mapping)
    curves = roles.take_rate_tables()
    if not any(target in PROPERTIES for target, _ in roles.columns) and is_catalogue_header(table.columns[0].cells, {}):
        raise InputError("has a row for each property; transpose it, so that each material has a row", file=path)
    names = _names(table, roles)
    readings = {target: _readings_or_text(roles, target) for target in NUMERIC}
    processes = roles.take_processes() or [((), "")] * len(names.cells)
    treatments = roles.take_treatments() or [""] * len(names.cells)
    texts = {key: column.texts() for key, column in roles.columns.items() if key[1] not in ("low", "high")}
    headers = {
        target: roles.columns[target, part].header
        for target in readings
        for part in ("low", "high", _safe_end(target), "")  # the last that exists is the one read
        if (target, part) in roles.columns
    }
    entries, headings = [], []
    uses = Counter(map(name_key, names.cells))
    for index, (cell, row) in enumerate(zip(names.cells, names.rows, strict=True)):
        given = {target: reading for target, column in readings.items() if column and (reading := column[index])}
        said = {key: column[index] for key, column in texts.items() if column[index]}
        curve = curves[index] if curves else None
        is_remark = given.keys() <= ADDED_LATER and not curve and (not cell or uses[name_key(cell)] > 1)
        own_processes, unknown_process = processes[index]
        if not (given or curve or own_processes or treatments[index]) or is_remark:
            headings.append(f"{row} ({cell!r})")
            continue
        if not cell:
            raise names.error("a material needs a name", index)
        extra = {column.header: unguarded(column.cells[index]) for column in roles.unknown if column.cells[index]}
        entry = MaterialEntry(
            name=" ".join(unguarded(cell).split()),
            family=said.get(("family", ""), ""),
            description=said.get(("description", ""), ""),
            extra=extra | ({UNKNOWN_PROCESS: unknown_process} if unknown_process else {}),
            file=path,
            place=f"row {row}",
            headers=headers,
            processes=own_processes,
            heat_treatment=treatments[index],
            rate_table=curve,
        )
        entries.append(_filled(entry, given, said))
    if not entries and roles.remarks:
        raise InputError(str(roles.remarks[0]), file=path)
    if not entries:
        raise InputError("has no values of any property that Coatwright knows, such as 'modulus [GPa]'", file=path)
    notes = list(_column_notes(roles, readings))
    if headings:
        notes.insert(0, minor("skipped-row", "rows with no values were left out: {rows}", rows=first_few(headings)))
    return entries, [*table.notes, *(prefixed(note, path.name) for note in notes)]


def _safe_end(target: str) -> str:
    return "high" if target in _HIGH_IS_SAFE else "low"


def prefers_flexural(family: str) -> bool:
    return bool(re.search("ceramic|glass|керамик", family, re.IGNORECASE))


def _names(table: InputTable, roles: Roles) -> Column:
    if (names := roles.columns.get(("name", ""))) is None:
        headers = quoted_headers(table.columns)
        raise InputError(f"has no column 'name' for the materials' names. It has {headers}.", file=table.file)
    if len(names.cells) > MAX_MATERIALS:
        raise InputError(f"has over {MAX_MATERIALS:,} materials; keep those that you may use", file=table.file)
    return names


def _readings(roles: Roles, target: str) -> list[_Reading | None]:
    """The value in each row: that of the plain column, or else the safe end of the low and high ones."""
    parts = [part for part in VALUE_PARTS if (target, part) in roles.columns]
    plain = roles.columns.get((target, ""))
    readings: list[_Reading | None] = []
    for index, cells in enumerate(zip(*(_cells(roles, target, part) for part in parts), strict=True)):
        ends = cells[0] if plain and cells[0] else [end for cell in cells for end in cell or ()]
        note = ""
        if len(set(ends)) > 1:
            (low, unit), (high, other) = ends[0], ends[-1]
            if unit != other or low > high:
                cause = "the low end is above the high end" if unit == other else "the ends of a range differ in unit"
                raise roles.columns[target, parts[0]].error(cause, index)
            note = f"{_safe_end(target)} (safe) end of {low:.12g} to {high:.12g} {unit}".strip()
        safe = ends[-1 if target in _HIGH_IS_SAFE else 0] if ends else None
        readings.append(safe and (*safe, note))
    return readings


def _cells(roles: Roles, target: str, part: str) -> list[Ends | None]:
    columns = [roles.columns[target, part], *roles.twins.get((target, part), ())]
    read = [(column, column.read(partial(_ends, column, target))) for column in columns]
    return read[0][1] if len(read) == 1 else _agreed(read, property_of(target).kind, target)


def _readings_or_text(roles: Roles, target: str) -> list[_Reading | None]:
    """As `_readings`, but a fault in one of `ADDED_LATER` costs only its row, with a remark.

    If more rows are faulty than sound, the columns may mean something else, and stay text.
    """
    columns = {key: column for key, column in roles.columns.items() if key[0] == target and key[1] in VALUE_PARTS}
    if target not in ADDED_LATER or not columns:
        return _readings(roles, target)
    readings: list[_Reading | None] = []
    faults: list[str] = []
    for index in range(len(next(iter(columns.values())).cells)):
        cells = {key: column.only([index]) for key, column in columns.items()}
        try:
            readings.append(_allowed_reading(Roles(set(), cells), target))
        except InputError as error:
            readings.append(None)
            faults.append(f"{error.place}: {error.cause}")
    if faults and sum(map(bool, readings)) < len(faults):
        roles.set_aside(target, faults[0])
        return []
    roles.remark_on_cells(target, faults)
    return readings


def _allowed_reading(row: Roles, target: str) -> _Reading | None:
    prop, (reading,) = PROPERTIES[target], _readings(row, target)
    with next(iter(row.columns.values())).located(0):
        if reading and not prop.allows(to_si(reading[0], reading[1], prop.kind)):
            raise InputError(f"{reading[0]:g} is not {prop.allowed}")
    return reading


def _ends(column: Column, target: str, cell: str) -> Ends:
    """The number in a cell, or both ends of a range such as `190-210` or `200 ± 10`."""
    try:
        ends = [column.parse(cell)]
    except InputError:
        number = leading_number(cell)
        rest = re.fullmatch(r"(-|\.{2,3}|to|±|\+/-) ?(\d.*)", number[1]) if number else None
        if not number or not rest or not is_number(rest[2]):
            raise
        first = column.parse(plain_signs(cell).removesuffix(number[1]).strip())[0]
        second, unit = column.parse(rest[2])
        values = (first, second)
        if rest[1] in ("±", "+/-"):
            values = (float(f"{first - second:.12g}"), float(f"{first + second:.12g}"))
        ends = [(value, unit) for value in values]
    if ends[0][1] != column.unit:
        check_unit(ends[0][1], target)
    return ends


def _filled(entry: MaterialEntry, given: dict[str, _Reading], said: Mapping[tuple[str, str], str]) -> MaterialEntry:
    if (flexural := given.pop(FLEXURAL, None)) and ("strength" not in given or prefers_flexural(entry.family)):
        given["strength"] = flexural
    values, provenance = {}, {}
    for key, (value, unit, note) in given.items():
        try:
            if key != "paris_c":
                values[key] = to_si(value, unit, property_of(key).kind)
            elif "paris_m" in given:
                values[key] = paris_to_si(value, given["paris_m"][0], unit)
            else:
                raise InputError(f"{entry.name} has paris_c but no paris_m; the two go together")
        except InputError as error:
            raise error.at(file=entry.file, place=entry.where(key)) from None
        basis, source = (said.get((key, part)) or said.get(("", part), "") for part in ("basis", "source"))
        condition, note = said.get((key, "condition"), ""), said.get((key, "note"), note)
        if basis or source or condition or note:
            provenance[key] = Provenance(cast(Basis, basis.casefold() or "printed"), source, condition, note)
    if entry.rate_table and (basis := said.get(("", "basis"), "")):
        provenance[RATE_TABLE] = Provenance(cast(Basis, basis.casefold()), said.get(("", "source"), ""))
    return replace(entry, values=values, provenance=provenance)


def _column_notes(roles: Roles, readings: Mapping[str, list[_Reading | None]]) -> Iterator[Notice]:
    yield from roles.remarks
    amplitudes = [c.header for c in roles.unknown if _FATIGUE_STRESS.search(spelling_key(c.name)) and c.is_numeric]
    if amplitudes and not readings["fatigue_limit"] and all(note.subject != "fatigue_limit" for note in roles.remarks):
        template = (
            "{column!r} is not used: data sheets mostly give an amplitude at R = −1. To use one, give "
            "the stress range (twice the amplitude) at the stress ratio paris_r, under 'fatigue_limit [MPa]'."
        )
        yield minor("unused-column", template, subject="fatigue_limit", column=amplitudes[0])
    if roles.unknown:
        # Those that were added later have notes of their own.
        absent = [target for target in PROPERTIES if not readings[target] and target not in ADDED_LATER]
        hints = (
            suggestion(column.name, [target for target in absent if unit_fits(column.unit, target)])
            for column in roles.unknown[:20]
            if column.is_numeric
        )
        headers, hint = quoted_headers(roles.unknown, 20), next(filter(None, hints), "")
        yield minor("unused-column", "columns kept but not used: {columns}.{hint}", columns=headers, hint=hint)
    if ranged := [target for target, column in readings.items() if any(r and r[2] for r in column)]:
        ends = [f"{target} ({_safe_end(target)})" for target in ranged]
        yield minor("interpreted", "ranges were read at the end that is safe for a layer: {ends:commas}", ends=ends)
    if (price := roles.columns.get(("price", ""))) and ("money", 1) in (spell_out(price.unit) or ()):
        template = "prices in {unit} are not converted; the built-in ones are in US dollars"
        yield minor("other-currency", template, subject="price", unit=price.unit)


def _agreed(twins: list[tuple[Column, list[Ends | None]]], kind: Kind, what: str) -> list[Ends | None]:
    """Of columns that give one property, as data sheets do in metric and US units, each row's most precise cell.

    The others must agree with it, to within their rounding.
    """
    chosen: list[Ends | None] = []
    for index in range(len(twins[0][1])):
        filled = [(column, ends) for column, cells in twins if (ends := cells[index])]
        filled.sort(key=lambda twin: _rounding(twin[1][0], kind))
        for column, ends in filled[1:]:
            best, best_ends = filled[0]
            if not all(_agree(ends[end], best_ends[end], kind) for end in (0, -1)):
                values = f"{column.cells[index]} here and {best.cells[index]} there"
                raise column.error(f"this and {best.header!r} both give the {what}, and differ: {values}", index)
        chosen.append(filled[0][1] if filled else None)
    return chosen


def _rounding(number: tuple[float, str], kind: Kind) -> float:
    """Half a unit in the last place, in SI."""
    value, unit = number
    last_place = int(Decimal(repr(value).removesuffix(".0")).as_tuple().exponent)
    return to_si(10.0**last_place / 2, unit, kind) - to_si(0.0, unit, kind)


def _agree(one: tuple[float, str], other: tuple[float, str], kind: Kind) -> bool:
    first, second = to_si(*one, kind), to_si(*other, kind)
    rounding = _rounding(one, kind) + _rounding(other, kind)
    size = max(abs(first), abs(second))
    return abs(first - second) <= min(max(rounding, _TOLERANCE * size), _WIDEST * size)
