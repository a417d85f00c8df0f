"""The rule for every table: a column is used or named, and it is used only if its whole header is understood."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import NamedTuple

from materials.errors import InputError
from materials.notice import Notice, minor, prefixed
from materials.readers.column import Column, quoted_headers
from materials.readers.layout import split_header
from materials.readers.table import InputTable
from materials.typed_text import plain_signs
from materials.unit_text import is_unit

_CYCLES = {"cycle", "cycles", "cyc", "zyklus", "zyklen", "lastspiele", "цикл", "циклы", "циклов"}
_HALVES = {"half", "reversal", "reversals", "2n", "2nf"}
_FILLERS = {"n", "nf", "number", "no", "num", "#", "of", "in", "count", "counts", "total", "load", "fatigue", "applied"}
_FILLERS |= {"full", "whole", "число", "occurrences", "anzahl"}

_TIMES = r"(?:(?<![^\W\d])x|\*|/)"
_POWER_OF_TEN = re.compile(
    rf"(?:{_TIMES} ?)?(?<![\d.])(?:10 ?(?:\^|\*\*) ?|1e\+?0?)(?P<power>[1-9])(?!\w)"  # x 10^3, 1e6
    rf"|(?:{_TIMES} ?|(?<=[(\[])|(?<=\bin ))1(?:[ ,']?000)+(?:'?s)?(?![\w.,])"  # x1000, in 1,000
    r"|(?<!\w)'?1?(?:,?000)+'?s\b|(?<=[(\[])'?000(?=[)\]])"  # 1000s, ('000)
)
_PREFIXES = {
    1e3: re.compile(r"\b(?:thousands?|тыс(?:яч[аи]?)?)\b|\b(?:k|kilo)[ -]?(?=\[?cyc)|[(\[]k[)\]]"),
    1e6: re.compile(r"\b(?:millions?|mio|млн)\b|\b(?:m|mega)[ -]?(?=\[?cyc)|[(\[]m[)\]]"),
}


def with_roles(table: InputTable, roles: Sequence[str], option: str = "--role") -> InputTable:
    """The table as the user says to read it. In each `HEADER=ROLE`, the role is a header, a unit, or nothing."""
    said: dict[int, str] = {}
    for text in roles:
        header, equals, role = (part.strip() for part in text.rpartition("="))
        if not (header and equals):
            raise InputError(f'{text!r} is not like "HEADER=ROLE"', place=option)
        column = table.column(header)
        if said.setdefault(id(column), role) != role:
            raise column.error(f"is given two roles by {option}")
    columns = [
        _in_role(column, said[id(column)]) if id(column) in said else column
        for column in table.columns
        if said.get(id(column)) != ""
    ]
    if not columns:
        raise InputError(f"{option} leaves no column to read", file=table.file)
    return replace(table, columns=tuple(columns))


def _in_role(column: Column, role: str) -> Column:
    own_unit = column.unit if is_unit(column.unit) else ""
    name, unit = split_header(role)
    if role.startswith("[") or (is_unit(role) and "cycle" not in role.casefold() and len(role) > 1):
        name, unit = column.name, role.strip("[]")
    return replace(column, header=f"{column.header} (as {role})", name=name, unit=unit or own_unit, has_role=True)


def unused_notes(table: InputTable, used: Iterable[Column]) -> list[Notice]:
    """A note that names every other column. One that the user gave a role must be used."""
    headers = {column.header for column in used}
    unused = [column for column in table.columns if column.header not in headers]
    for column in unused:
        if column.has_role:
            raise column.error("cannot be used in that role here")
    return [prefixed(unused_columns(unused, 20), table.file.name)] if unused else []


def unused_columns(columns: Iterable[Column], most: int = 6, ending: str = "") -> Notice:
    headers = quoted_headers(columns, most)
    return minor("unused-column", "columns not used: {columns}{ending}", columns=headers, ending=ending)


def not_understood(column: Column, qualifiers: Sequence[str], example: str, option: str = "--role") -> InputError:
    """The refusal of a needed column whose header holds words that may change its meaning."""
    cause = f"{' '.join(qualifiers)!r} in its header is not understood, and may change the meaning"
    if column.has_role:
        return column.error(f"{cause}; a role is like {example!r}")
    return column.error(f'{cause}. If it does not, add {option}="{column.header}={example}"')


def header_words(text: str) -> list[str]:
    """The words of a header in lower case, with the signs that can change a meaning."""
    text = re.sub("[∆△]", "Δ", plain_signs(text))
    return re.findall(r"[^\W_]+|[#/%*^]", text.casefold())


class CycleHeader(NamedTuple):
    """What a header says of the cycles below it: whole or half ones, singly or by the thousand.

    A cell times `size` is a number of whole cycles. `rest` holds the words that were not understood.
    """

    names_cycles: bool
    is_half: bool
    multiple: float
    rest: list[str]

    @property
    def size(self) -> float:
        return self.multiple / 2 if self.is_half else self.multiple

    def notes(self, column: Column) -> list[Notice]:
        template = "Each 1 in {column!r} is read as {size:,.10g} cycles."
        return [minor("interpreted", template, column=column.header, size=self.size)] if self.size != 1 else []


def cycle_header(column: Column) -> CycleHeader:
    unit = "" if column.unit in ("", "-", "1") else f" [{column.unit}]"
    text = plain_signs(column.name + unit).casefold().replace("_", " ").replace("halfcyc", "half cyc")
    multiples = [_multiple(match) for match in _POWER_OF_TEN.finditer(text)]
    text = _POWER_OF_TEN.sub(" ", text)
    for multiple, pattern in _PREFIXES.items():
        text, count = pattern.subn(" ", text)
        multiples += [multiple] * count
    words = header_words(re.sub(r"(?<=cycle)(s?)(?=\d)", r"\1 ", text))
    rest = [word for word in words if word not in _CYCLES | _HALVES | _FILLERS]
    if len(set(multiples)) > 1:
        rest += [f"×{multiple:g}" for multiple in multiples]
    return CycleHeader(
        names_cycles=bool({*_CYCLES, "reversal", "reversals"} & set(words)),
        is_half=bool(_HALVES & set(words)),
        multiple=max(multiples, default=1.0),
        rest=rest,
    )


def _multiple(match: re.Match[str]) -> float:
    return 10.0 ** (int(match["power"]) if match["power"] else match[0].count("0"))
