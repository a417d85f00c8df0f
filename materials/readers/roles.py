"""What each column of a catalogue stands for.

The first release kept `process` and `heat_treatment` as text, whatever they held. So a doubt leaves them text.
"""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import get_args

from materials.curve_text import RATE_TABLE, is_table_text, parse_table
from materials.curves import RateTable
from materials.errors import InputError, suggestion
from materials.notice import Notice, minor
from materials.processes import WROUGHT, is_process, listed_names, process_keys
from materials.properties import ADDED_LATER, PROPERTIES, Basis
from materials.readers import aliases
from materials.readers.aliases import NUMERIC, check_unit, target_of, unit_fits
from materials.readers.column import Column, is_missing, quoted_headers
from materials.readers.layout import Row, split_header
from materials.readers.table import InputTable
from materials.treatments import NO_TREATMENT, TREATMENTS, as_typed, treatment_key
from materials.typed_text import spelling_key
from materials.unit_text import is_unit
from materials.wording import first_few

_ENDS = {"low": "low", "min": "low", "minimum": "low", "high": "high", "max": "high", "maximum": "high"}
_END = re.compile(rf"(?:({'|'.join(_ENDS)})\.?[ _]+(.+)|(.+?)[ _,(]+({'|'.join(_ENDS)})[.)]?)", re.IGNORECASE)
_PROVENANCE = re.compile(r"(?:(.+)[ _])?(basis|source|condition|note)", re.IGNORECASE)
_BASES = ("", *get_args(Basis))
_OTHER_HARDNESS = re.compile(r"H[RBK]\w*|rockwell.*|brinell|knoop|shore.*|mohs", re.IGNORECASE)

VALUE_PARTS = ("", "low", "high")
"""The columns that may hold the value of a property: the plain one, and the ends of a range."""

Mapped = Mapping[str, str]
"""A user's word on columns: from a header to `property [unit]`, a property, a unit, or nothing to leave it unused."""


@dataclass
class Roles:
    """`columns` is keyed by a target and a part: "" for the value, `low`, `high`, or a field of `Provenance`.

    A provenance column for the whole row has the target "". `remarks` say why a known column is not used, or how.
    `twins` are further columns for a key of `columns`, whose values must agree with it. `spoken_for` holds the keys
    of the headers that the user has mapped.
    """

    spoken_for: set[str]
    columns: dict[tuple[str, str], Column] = field(default_factory=dict)
    twins: dict[tuple[str, str], list[Column]] = field(default_factory=dict)
    unknown: list[Column] = field(default_factory=list)
    remarks: list[Notice] = field(default_factory=list)

    def set_aside(self, target: str, why: str) -> None:
        """Keep all columns of a property as text."""
        for key in [key for key in self.columns if key[0] == target]:
            self.unknown.append(self.columns.pop(key))
        template = "{key} is not used, for any material: {why}"
        self.remarks.append(minor("unused-column", template, subject=target, key=target, why=why))

    def unclaimed(self) -> list[Column]:
        """The unknown columns that the user has not spoken for."""
        return [column for column in self.unknown if header_keys(column).isdisjoint(self.spoken_for)]

    def take_processes(self) -> list[tuple[tuple[str, ...], str]]:
        """Each row's processes, and its cell if that names none that is known. Nothing, if no cell names one."""
        if (column := self._only_column("process")) is None:
            return []
        rows: list[tuple[tuple[str, ...], str]] = []
        faults: list[str] = []
        for index, text in enumerate(column.texts()):
            try:
                rows.append((process_keys(text), ""))
            except InputError as error:
                known = [name for name in listed_names(text) if is_process(name) and spelling_key(name) != WROUGHT]
                rows.append((process_keys(known), "" if known else text))
                faults.append(f"{column.error('', index).place}: {error.cause}")
        if faults and not any(keys for keys, _ in rows):
            self.set_aside("process", faults[0])
            return []
        self.remark_on_cells("process", faults)
        self.unknown.remove(column)
        return rows

    def take_rate_tables(self) -> list[RateTable | None]:
        """Each row's table of rates. Nothing, if the column holds other text."""
        named = (c for c in self.unclaimed() if spelling_key(c.name) == spelling_key(RATE_TABLE))
        if (column := next((c for c in named if any(map(is_table_text, c.cells))), None)) is None:
            return []
        self.unknown.remove(column)
        return column.read(lambda cell: parse_table(cell, column.unit))

    def remark_on_cells(self, target: str, faults: list[str]) -> None:
        if faults:
            more = f" ({len(faults) - 1:,} more)" if faults[1:] else ""
            template = "a value of {key} is not used{more}: {why}"
            self.remarks.append(minor("unused-column", template, subject=target, key=target, more=more, why=faults[0]))

    def take_treatments(self) -> list[str]:
        """Each row's heat treatment, or nothing."""
        if (column := self._only_column("heat_treatment")) is None:
            return []
        if column.header != "heat_treatment":
            template = (
                "{column!r} is not used: data sheets mostly give the temper as supplied. If it is what a "
                "layer needs after it is laid, call the column 'heat_treatment'."
            )
            self.remarks.append(minor("unused-column", template, subject="heat_treatment", column=column.header))
            return []
        self.unknown.remove(column)
        # Elsewhere "none" is a missing value.
        cells = zip(column.cells, column.texts(), strict=True)
        keys = [NO_TREATMENT if cell.casefold() == NO_TREATMENT else treatment_key(text) for cell, text in cells]
        if own := [repr(as_typed(key)) for key in dict.fromkeys(keys) if key and key not in TREATMENTS]:
            template = (
                "heat_treatment: {own} is taken as your own name for what a layer needs after it is laid. "
                "The built-in names are {known:commas}."
            )
            note = minor("interpreted", template, subject="heat_treatment", own=first_few(own), known=list(TREATMENTS))
            self.remarks.append(note)
        return keys

    def _only_column(self, target: str) -> Column | None:
        columns = [column for column in self.unclaimed() if aliases.making_target(column.header) == target]
        columns = [column for column in columns if column.header == target] or columns
        if len(columns) > 1:
            self.set_aside(target, _both_give(columns[0], columns[1], "it"))
        return columns[0] if len(columns) == 1 else None


def is_catalogue_header(row: Row, mapping: Mapped) -> bool:
    roles = [_role(cell, *split_header(cell)) for cell in row if cell and len(cell) < 200]
    # The later properties must not change the sheet chosen.
    targets = [role[0] for role in roles if role and role[0] and role[0] not in ADDED_LATER]
    mapped = set(map(spelling_key, mapping))
    known = len(targets) + sum(spelling_key(cell) in mapped for cell in row)
    return known >= 2 and (bool(mapping) or any(target in PROPERTIES for target in targets))


def assign_roles(table: InputTable, mapping: Mapped) -> Roles:
    roles = Roles(spoken_for=set(map(spelling_key, mapping)))
    claims: dict[tuple[str, str], list[tuple[int, Column]]] = {}
    for column in table.columns:
        if column.unit.casefold() == "min":  # as in "Density min"
            column = replace(column, name=column.header, unit="")
        said = next((value for key, value in mapping.items() if spelling_key(key) in header_keys(column)), None)
        role = _role(column.header, column.name, column.unit) if said is None else _mapped_role(column, said)
        if role is None or (role[1] == "basis" and not all(text.casefold() in _BASES for text in column.texts())):
            roles.unknown.append(column)
            continue
        target, part, unit = role
        # A lower rank wins the role: the user's word, then a full name, then a bare C, m or R.
        rank = aliases.name_rank(column.name) if target == "name" else int(spelling_key(column.name) in ("c", "m", "r"))
        claims.setdefault((target, part), []).append((-1 if said else rank, replace(column, unit=unit)))
    has_paris = all(any(target == key for target, _ in claims) for key in ("paris_c", "paris_m"))
    doubled: dict[str, str] = {}
    for (target, part), claimants in claims.items():
        (rank, column), *others = sorted(claimants, key=lambda claim: claim[0])
        equals = [other for other_rank, other in others if other_rank == rank]
        if equals and rank < 1 and _can_be_compared([column, *equals], target, part):
            roles.twins[target, part] = equals
            others = others[len(equals) :]
        elif equals and target not in ("family", "description"):
            cause = _both_give(column, equals[0], f"the {target or part}")
            if target not in ADDED_LATER:
                raise InputError(cause, file=table.file)
            doubled[target] = cause
        if rank == 1 and target.startswith("paris") and not has_paris and not unit_fits(column.unit, "paris_c"):
            others.append((rank, column))  # C may be carbon, and m Weibull's
        else:
            roles.columns[target, part] = column
        roles.unknown += [other for _, other in others]
    for target, cause in doubled.items():
        roles.set_aside(target, cause)
    _adopt_unknown(roles, table)
    _check_units(roles)
    return roles


def _both_give(one: Column, other: Column, what: str) -> str:
    return f"the columns {one.header!r} and {other.header!r} both give {what}; keep one"


def _can_be_compared(columns: list[Column], target: str, part: str) -> bool:
    if target not in NUMERIC or target in (*ADDED_LATER, "paris_c") or part not in VALUE_PARTS:
        return False
    return all(unit_fits(column.unit, target) for column in columns)


def _adopt_unknown(roles: Roles, table: InputTable) -> None:
    """Columns known only by their company: names under an empty header, and the exponent `n` beside Paris' C."""
    for column in roles.unclaimed():
        is_names = column is table.columns[0] and re.fullmatch(r"column \d+", column.header) and not column.is_numeric
        target = "name" if is_names else "paris_m" if column.header == "n" and ("paris_c", "") in roles.columns else ""
        if target and (target, "") not in roles.columns:
            roles.columns[target, ""] = column
            roles.unknown.remove(column)


def header_keys(column: Column) -> set[str]:
    """What a mapping may call a column; the low and high columns of a range share their stem."""
    return {spelling_key(text) for text in (column.header, column.name, _range_end(column.name)[0])}


def _range_end(name: str) -> tuple[str, str]:
    """The stem of a name such as `min density`, and its end: `low` or `high`. Any other name is its own stem."""
    match = _END.fullmatch(name)
    return (match[2] or match[3], _ENDS.get((match[1] or match[4]).casefold(), "")) if match else (name, "")


def _role(header: str, name: str, unit: str) -> tuple[str, str, str] | None:
    """The target, part and unit of a column, by its header."""
    if (whole := target_of(header)) and name != header and spelling_key(unit) not in ("", "hv"):
        name, unit = header, ""  # the m of "Paris m" is no metre
    target, part = whole or target_of(name), ""
    stem, end = _range_end(name)
    if not (target or unit or end) and (bracket := re.fullmatch(r"(.+?) ?\(([^()]+)\)", name)):
        target, unit = target_of(bracket[1]), bracket[2]  # a unit that is not known, which an error will name
    if not target and end and target_of(stem) in NUMERIC:
        target, part = target_of(stem), end
    if not target and (about := _PROVENANCE.fullmatch(header)):
        subject = target_of(about[1]) if about[1] else ""
        is_known = subject in PROPERTIES or (subject == "" and about[2].casefold() in ("source", "basis"))
        return (subject or "", about[2].casefold(), "") if is_known else None
    if target == "hardness":
        if _OTHER_HARDNESS.fullmatch(unit):
            return None
        unit = unit or ("HV" if re.search(r"\bHV|vickers", header, re.IGNORECASE) else "")
    return (target, part, unit) if target else None


def _mapped_role(column: Column, said: str) -> tuple[str, str, str] | None:
    if not (said := said.strip()):
        return None
    own = _role(column.header, column.name, column.unit)
    if own and is_unit(said.strip("[]")):
        return own[0], own[1], said.strip("[]")
    if not (role := _role(said, *split_header(said))):
        hint = suggestion(split_header(said)[0], aliases.TARGETS)
        raise column.error(f"cannot be mapped to {said!r}; write a property and its unit, as in 'modulus [GPa]'.{hint}")
    end = "" if own and own[1] == "" else _range_end(column.name)[1]
    return role[0], role[1] or end, role[2] or column.unit


def _check_units(roles: Roles) -> None:
    unitless: dict[str, Column] = {}
    for (target, part), column in roles.columns.items():
        is_checked = target in NUMERIC and target not in ADDED_LATER  # the later ones are judged with their cells
        if not is_checked or part not in VALUE_PARTS or all(map(is_missing, column.cells)):
            continue
        if column.unit:
            with column.located():
                check_unit(column.unit, target)
        elif not unit_fits("", target):
            unitless.setdefault(target, column)
    if unitless:
        (target, column), *others = unitless.items()
        unit = aliases.property_of(target).unit
        stem, end = _range_end(column.name)
        header = stem if end and not target_of(column.name) else column.header
        raise column.error(
            f"has no unit, and none is guessed. Put it in the header, as in '{column.header} [{unit}]', or give "
            f"'coatwright materials import' --column \"{header}={unit}\"."
            + (f" Also without one: {quoted_headers(other for _, other in others)}." if others else "")
        )
