"""The columns of a spectrum that count its cycles, whole and half."""

import numpy as np

from designer.core.arrays import Floats
from materials.errors import InputError
from materials.notice import say
from materials.readers.column import Column
from materials.readers.column_use import cycle_header, header_words, not_understood
from materials.readers.table import InputTable

_COUNT_WORDS = {"count", "counts", "half", "full", "occurrences", "anzahl"}


def read_counts(table: InputTable, columns: list[Column]) -> tuple[Floats, list[Column], list[str]]:
    """The whole cycles in each row, the ones of these `columns` that gave them, and notes."""
    found = [c for c in columns if cycle_header(c).names_cycles or _words(c) & _COUNT_WORDS]
    numbering = [column for column in found if _numbers_the_rows(column)]
    if numbering and len(numbering) == len(found):
        return _each_once(numbering[0])
    counted = _count_columns(table, [column for column in found if column not in numbering])
    counts, notes = _counts(counted)
    _check_no_marked_halves([column for column in table.columns if column not in counted], counts)
    return counts, counted, notes


def _numbers_the_rows(column: Column) -> bool:
    if column.has_role or _words(column) & _COUNT_WORDS or not column.is_numeric or cycle_header(column).multiple != 1:
        return False
    steps = np.diff(np.array(column.numbers(), dtype=float))
    least = 3 if "cycles" in _words(column) else 1
    return len(steps) >= least and bool((steps > 0).all() and (steps == 1).mean() >= 0.75)


def _each_once(numbering: Column) -> tuple[Floats, list[Column], list[str]]:
    header = numbering.header
    if "cycles" in _words(numbering) or cycle_header(numbering).is_half:
        advice = f"Call it 'cycle' if each row is one cycle, or 'count' if it counts them (roles=\"{header}=count\")"
        raise numbering.error(f"looks like row numbers. {advice}")
    note = say("{header!r} numbers the rows, so each row is read as one cycle.", header=header)
    return np.ones(len(numbering.cells)), [numbering], [note]


def _words(column: Column) -> set[str]:
    return set(header_words(f"{column.name} {column.unit}"))


def _count_columns(table: InputTable, found: list[Column]) -> list[Column]:
    """The column of whole cycles, that of half cycles, or both in that order."""
    found = [column for column in found if column.is_numeric] or found
    if not found:
        cause = "has no column 'cycles' or 'count'. Rename the one that holds them, or add roles=\"HEADER=cycles\""
        raise InputError(cause, file=table.file)
    understood = [column for column in found if not cycle_header(column).rest]
    whole = [column for column in understood if not cycle_header(column).is_half]
    halves = [column for column in understood if cycle_header(column).is_half]
    for column in found:  # an unknown column is left out only beside one that gives the same kind of cycle
        header = cycle_header(column)
        if header.rest and not (halves if header.is_half else whole):
            error = not_understood(column, header.rest, "half cycles" if header.is_half else "cycles", "roles")
            is_summed = any(word.startswith(("cum", "exceed")) for word in header.rest)
            raise column.error(error.cause + ". Of a running sum, give the differences." * is_summed)
    return [_foremost(kind) for kind in (whole, halves) if kind]


def _foremost(columns: list[Column]) -> Column:
    """Beside `full cycles` or `count`, a plain `cycles` is their total, or the life at that range."""
    for chosen in (
        [column for column in columns if column.has_role],
        [column for column in columns if _words(column) & {"full", "whole"}],
        [column for column in columns if _words(column) & {"count", "counts"}],
        [column for column in columns if "total" not in _words(column)],
        columns,
    ):
        if len(chosen) == 1:
            return chosen[0]
    cause = f'gives the cycles, and so does {columns[0].header!r}; leave one out with roles="HEADER="'
    raise columns[1].error(cause)


def _counts(columns: list[Column]) -> tuple[Floats, list[str]]:
    counts = [not_negative(column) * cycle_header(column).size for column in columns]
    notes: list[str] = [note for column in columns for note in cycle_header(column).notes(column)]
    check_filled(columns[0], np.fmax.reduce(counts))
    if len(columns) == 1:
        return counts[0], notes
    whole, halves = np.nan_to_num(counts)
    first, second = (column.header for column in columns)
    if not _words(columns[0]) & {"full", "whole"}:
        if np.array_equal(whole, halves):
            return whole, [say("{second!r} repeats {first!r}, and is not added to it.", first=first, second=second)]
        may_be_total = "total" in _words(columns[0]) or (whole % 1).any() or "half" not in _words(columns[1])
        if may_be_total:
            advice = f'If so, add roles="{second}="; if not, roles="{first}=full cycles"'
            raise columns[0].error(f"may include those of {second!r}. {advice}")
    return whole + halves, [*notes, say("{second!r} is added to {first!r}.", first=first, second=second)]


def _check_no_marked_halves(others: list[Column], counts: Floats) -> None:
    """Some counters list half cycles in rows of their own, and mark them with a word."""
    for column in others:
        for row, text in enumerate(column.texts()):
            if text.casefold().startswith("half") and counts[row] >= 1 and counts[row] % 1 == 0:
                cause = "marks half cycles, which the count may or may not allow for"
                raise column.error(f'{cause}. Count each as 0.5, and add roles="{column.header}="', row)


def not_negative(column: Column) -> Floats:
    """NaN where a cell is empty."""
    numbers = np.array(column.numbers(), dtype=float)
    if (numbers < 0).any():
        raise column.error("must not be negative", int(np.argmax(numbers < 0)))
    return numbers


def check_filled(column: Column, numbers: Floats) -> None:
    if np.isnan(numbers).any():
        raise column.error("is empty", int(np.argmax(np.isnan(numbers))))
