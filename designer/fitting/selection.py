"""The rows and columns of a table that a command is to use."""

import re
from collections.abc import Iterable, Sequence
from contextlib import suppress

from materials.errors import InputError
from materials.material import name_key
from materials.notice import Notice, serious
from materials.readers.column import Column
from materials.readers.table import InputTable

_MATERIAL_WORDS = {"material", "materials", "mat", "alloy", "grade", "steel", "coating", "werkstoff", "материал"}


def name_words(column: Column) -> list[str]:
    return re.findall(r"[^\W_]+|#", column.name.casefold())


def is_identifier(column: Column) -> bool:
    """Whether a column names specimens, and so holds no measurement."""
    labels = {"id", "specimen", "sample", "coupon", "test", "unit", "run", "no", "number", "index", "row", "#"}
    return set(name_words(column)) <= labels


def chosen_rows(table: InputTable, where: Sequence[str]) -> tuple[list[int], list[Column]]:
    """The rows that meet every `column=value`, and those columns. Values given for one column are alternatives."""
    matches = [matching_rows(table, condition, "--where") for condition in where]
    accepted: dict[str, set[int]] = {}
    for column, found in matches:
        accepted.setdefault(column.header, set()).update(found)
    rows = [i for i in range(len(table.columns[0].rows)) if all(i in indices for indices in accepted.values())]
    if not rows:
        raise InputError(f"no row has {' and '.join(where)}" if where else "has no rows of data", file=table.file)
    return rows, [column for column, _ in matches]


def matching_rows(table: InputTable, condition: str, option: str) -> tuple[Column, list[int]]:
    """The column of a `column=value`, and the rows that hold the value."""
    name, equals, value = (part.strip() for part in condition.partition("="))
    if not (name and equals):
        raise InputError(f"{condition!r} is not of the form column=value", place=option)
    column = table.column(name)
    found = {i for i, text in enumerate(column.texts()) if text.casefold() == value.casefold()}
    with suppress(ValueError):  # where either side is not a number, the text decides
        found |= {i for i, number in enumerate(column.numbers()) if number == float(value)}
    if not found:
        raise column.error(f"no row holds {value!r}; it has {first_distinct(column.texts())}")
    return column, sorted(found)


def first_distinct(texts: Sequence[str], most: int = 8) -> str:
    distinct = list(dict.fromkeys(filter(None, texts)))
    return ", ".join(distinct[:most]) + (", …" if len(distinct) > most else "")


def groups(column: Column, rows: Sequence[int]) -> list[str]:
    """The few values of a column that sorts the rows into groups; none for any other column."""
    texts = column.texts()
    distinct = list(dict.fromkeys(texts[row] for row in rows if texts[row]))
    return distinct if len(distinct) <= min(12, max(len(rows) // 3, 1)) else []


def pooled_groups(columns: Iterable[Column], rows: Sequence[int], result: str) -> list[Notice]:
    """A warning if some of the columns sort the rows into groups, which are fitted as one `result`."""
    found = {column.name: values for column in columns if len(values := groups(column, rows)) > 1}
    differences = "; ".join(f"{name} ({first_distinct(values, 4)})" for name, values in found.items())
    template = "Rows that differ in {groups} are fitted as one {result}. Pick a group with `--where` column=value."
    return [serious("pooled-groups", template, groups=differences, result=result)] if found else []


def pooling_warnings(table: InputTable, used: Iterable[Column], rows: Sequence[int], result: str) -> list[Notice]:
    """For the constants of one material: rows of several are refused, and other groups but specimens get a warning."""
    headers = {column.header for column in used}
    others = [column for column in table.columns if column.header not in headers and not is_identifier(column)]
    for column in others:
        texts = column.texts()
        names = list({name_key(texts[row]): texts[row] for row in rows if texts[row]}.values())
        if len(names) > 1 and _MATERIAL_WORDS & set(name_words(column)):
            advice = f'Pick one with --where "{column.name}={names[0]}", or pool them with --role "{column.name}=".'
            raise column.error(f"holds several materials ({first_distinct(names)}). {advice}")
    return pooled_groups(others, rows, result)
