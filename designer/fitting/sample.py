"""One sample of lives or strengths with its run-outs, and how it is read from a table."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

import numpy as np

from designer.core.arrays import Floats, Mask
from designer.fitting import counts, run_outs
from designer.fitting.selection import chosen_rows, first_distinct, groups, is_identifier, name_words, pooled_groups
from materials.errors import InputError, located
from materials.notice import Notice, minor, serious
from materials.readers.column import Column
from materials.readers.column_use import cycle_header, unused_notes, with_roles
from materials.readers.table import InputTable, read_table

VALUE_RANGE = (1e-100, 1e100)

_ONE_LEVEL = 1.1  # the greatest stress over the least
_STRESS_WORDS = {"stress", "load", "amplitude", "range", "s", "σ", "sigma", "smax", "sa"}
_LOGARITHMS = {"log", "log10", "lg", "ln", "logn"}


@dataclass(frozen=True, eq=False)
class Sample:
    """Positive `values`, each a failure or, where `failed` is false, the point at which a test was stopped."""

    values: Floats
    failed: Mask
    label: str = "value"
    notes: tuple[Notice, ...] = ()

    def __post_init__(self) -> None:
        if not ((self.values >= VALUE_RANGE[0]) & (self.values <= VALUE_RANGE[1])).all():
            raise InputError("every value must be positive, between 1e-100 and 1e100")
        if not self.failed.any():
            raise InputError("no specimen failed, so no distribution can be fitted")

    @property
    def failures(self) -> int:
        return int(self.failed.sum())

    @property
    def run_outs(self) -> int:
        return self.values.size - self.failures

    def plotting_positions(self) -> tuple[Floats, Floats]:
        """The failures in order, each at the middle of its step in the Kaplan-Meier distribution function."""
        order = np.lexsort((~self.failed, self.values))  # a run-out at the value of a failure has outlasted it
        failed, at_risk = self.failed[order], np.arange(order.size, 0, -1)
        survival = np.cumprod(np.append(1.0, 1 - failed / at_risk))
        return self.values[order][failed], 1 - (survival[:-1] + survival[1:])[failed] / 2


class _Like(NamedTuple):
    """Specimens with one value and one outcome."""

    value: float
    failed: bool
    number: int
    row: int = -1  # where each row has one outcome


class _Reading(NamedTuple):
    specimens: list[_Like]
    label: str
    used: list[Column]
    notes: list[Notice]
    knows_run_outs: bool = True


def read_sample(
    path: str | Path,
    column: str | None = None,
    where: Sequence[str] = (),
    roles: Sequence[str] = (),
    run_out: Sequence[str] = (),
) -> Sample:
    """The sample in a table: `column`, or the only one that looks like measurements, in the rows that `where` picks.

    `roles` say what columns hold, and `run_out` which rows ran out, as the options of `fit` do.
    """
    table = with_roles(read_table(path), roles)
    rows, filters = chosen_rows(table, where)
    candidates = [c for c in table.columns if c not in filters and run_outs.without_marks(c)[0].is_numeric]
    pair = None if run_out else _failures_and_run_outs(table)
    if pair and not column and all(c in pair or is_identifier(c) for c in candidates):
        reading = _from_two_lists(pair, rows)
    else:
        measured = table.column(column) if column else _measurements(table, candidates, rows)
        if pair and measured not in pair:
            reading = _from_two_counts(measured, pair, rows)
        else:
            reading = read_rows(table, measured, rows, filters, run_out)

    others = [c for c in table.columns if c not in reading.used and c not in filters]
    grouping = [column for column in others if not run_outs.may_mark_run_outs(column)]
    notes = [*table.notes, *reading.notes, *pooled_groups(grouping, rows, "sample")]
    if not reading.knows_run_outs:
        notes += run_out_warnings(reading, others, rows)
    notes += unused_notes(table, [*reading.used, *filters])
    values, failed, numbers, _ = zip(*reading.specimens, strict=True)
    if sum(numbers) > max(counts.MAX_SPECIMENS, len(numbers)):
        raise InputError(f"its counts come to over {counts.MAX_SPECIMENS:,} specimens", file=table.file)
    with located(file=table.file):
        return Sample(np.repeat(values, numbers), np.repeat(failed, numbers), reading.label, tuple(notes))


def read_rows(
    table: InputTable, measured: Column, rows: list[int], filters: list[Column], run_out: Sequence[str]
) -> _Reading:
    """Each row gives a value, and perhaps an outcome and a count."""
    unmarked, marked = run_outs.without_marks(measured)
    values = _values(unmarked, rows)
    others = [column for column in table.columns if column is not measured]
    if run_out:
        outcomes: run_outs.Outcomes | None = run_outs.stated_outcomes(table, run_out, list(values))
    else:
        outcomes = run_outs.find_outcomes(others, values, filters)
    failed, used, notes = outcomes or ({row: row not in marked for row in values}, [], [])
    if contradicted := [row for row in values if row in marked and failed[row]]:
        raise measured.error(f"is marked as a run-out, and {used[0].header!r} says that it failed", contradicted[0])
    if examples := [measured.cells[row] for row in values if row in marked]:
        notes.append(minor("interpreted", "Values such as {cell!r} are read as run-outs.", cell=examples[0]))

    numbers = dict.fromkeys(values, 1)
    if count := counts.find_counts([c for c in others if c not in used and c not in filters], list(values)):
        numbers = counts.whole_numbers(count, list(values))
        used.append(count)
        template = "The column {column!r} is read as a count of like specimens."
        notes.append(minor("interpreted", template, column=count.header))
    specimens = [_Like(value, failed[row], numbers[row], row) for row, value in values.items()]
    notes += _blank_notes(measured, len(values), len(rows))
    return _Reading(specimens, measured.header, [measured, *used], notes, knows_run_outs=bool(outcomes or marked))


def _failures_and_run_outs(table: InputTable) -> tuple[Column, Column] | None:
    """A column of numbers for each outcome, if they are more than marks of 1 and 0."""
    numeric = [c for c in table.columns if run_outs.sense_of(c) is not None and c.is_numeric]
    failures, stopped = ([c for c in numeric if run_outs.sense_of(c) is sense] for sense in (True, False))
    if len(failures) != 1 or len(stopped) != 1:
        return None
    are_marks = all(set(column.numbers()) <= {0, 1, None} for column in numeric)
    # Beside marks of failure, a column `run-out` may hold the cycles at which a test is stopped.
    is_a_limit = run_outs.holds_codes(failures[0]) and min(filter(None, stopped[0].numbers()), default=0) > 1000
    return None if are_marks or is_a_limit else (failures[0], stopped[0])


def _from_two_lists(pair: tuple[Column, Column], rows: list[int]) -> _Reading:
    failures, stopped = pair
    specimens = [_Like(value, True, 1) for value in _values(failures, rows).values()]
    specimens += [_Like(value, False, 1) for value in _values(stopped, rows).values()]
    template = "{failures!r} is read as the values of failures, and {run_outs!r} as those of run-outs."
    note = minor("interpreted", template, failures=failures.header, run_outs=stopped.header)
    return _Reading(specimens, failures.header, list(pair), [note])


def _from_two_counts(measured: Column, pair: tuple[Column, Column], rows: list[int]) -> _Reading:
    values = _values(measured, rows)
    specimens = []
    for column, failed in zip(pair, (True, False), strict=True):
        numbers = counts.whole_numbers(column, list(values), empty=0)
        specimens += [_Like(value, failed, numbers[row]) for row, value in values.items()]
    template = "{failures!r} is read as a count of failures, and {run_outs!r} as one of run-outs."
    notes = [minor("interpreted", template, failures=pair[0].header, run_outs=pair[1].header)]
    notes += _blank_notes(measured, len(values), len(rows))
    return _Reading(specimens, measured.header, [measured, *pair], notes)


def _values(column: Column, rows: list[int]) -> dict[int, float]:
    numbers = column.numbers()
    values = {row: number for row in rows if (number := numbers[row]) is not None}
    for row, value in values.items():
        if not VALUE_RANGE[0] <= value <= VALUE_RANGE[1]:
            cause = "must be positive" if value <= 0 else "must lie between 1e-100 and 1e100"
            raise column.error(f"a life or a strength {cause}, and this is {value:g}", row)
    if not values:
        raise column.error("holds no numbers")
    return values


def _blank_notes(measured: Column, filled: int, rows: int) -> Iterator[Notice]:
    if filled < rows:
        template = "Rows with no {column} are left out: {count} of {total}."
        yield minor("skipped-row", template, column=measured.header, count=rows - filled, total=rows)


def _measurements(table: InputTable, numeric: list[Column], rows: list[int]) -> Column:
    numeric = [c for c in numeric if not (run_outs.may_mark_run_outs(c) and run_outs.holds_codes(c))]
    if not numeric:
        raise InputError("has no column of numbers to fit", file=table.file)
    unnamed = [c for c in numeric if not is_identifier(c) and not counts.is_count(c)]
    plain = [c for c in unnamed if not counts.may_be_count(c, rows) and not run_outs.is_yes_or_no(c, rows)]
    ungrouped = [c for c in unnamed if not groups(c, rows)]
    shortlists = numeric, unnamed, ungrouped, plain, [c for c in plain if c in ungrouped]
    column = next((shortlist[0] for shortlist in shortlists if len(shortlist) == 1), None)
    column = column or _lives_at_one_stress(numeric, rows)
    if column is None:
        names = first_distinct([c.name for c in numeric])
        raise InputError(f"has several columns of numbers ({names}); choose one with --column", file=table.file)
    # Any other word of the header, such as `thousands`, holds for the results too.
    if _LOGARITHMS & set(name_words(column)):
        raise column.error("seems to hold logarithms; give the values themselves, or fit these with --column")
    return column


def _lives_at_one_stress(numeric: list[Column], rows: list[int]) -> Column | None:
    """The column of cycles, if the others only log a stress that hardly varies."""
    lives = [column for column in numeric if cycle_header(column).names_cycles or "life" in name_words(column)]
    for column in (column for column in numeric if column not in lives and not is_identifier(column)):
        numbers = column.numbers()
        sizes = [abs(number) for row in rows if (number := numbers[row]) is not None]
        if not _STRESS_WORDS & set(name_words(column)) or max(sizes, default=0) > _ONE_LEVEL * min(sizes, default=0):
            return None
    return lives[0] if len(lives) == 1 else None


def run_out_warnings(reading: _Reading, others: list[Column], rows: list[int]) -> Iterator[Notice]:
    for column in others:
        if run_outs.may_mark_run_outs(column) or run_outs.is_yes_or_no(column, rows):
            template = (
                "The column {column!r} is not read, so every row counts as a failure. "
                'If it marks run-outs, add `--run-out` "{column}=VALUE".'
            )
            yield serious("unmarked-run-outs", template, column=column.header)
    longest = max(like.value for like in reading.specimens)
    tied = sum(like.number for like in reading.specimens if like.value == longest)
    is_round = longest == float(f"{longest:.2g}")
    is_usual_limit = longest >= 1e6 and longest == float(f"{longest:.1g}")
    if (tied > 2 or (tied == 2 and is_round) or is_usual_limit) and any(s.value < longest for s in reading.specimens):
        template = (
            "Values of exactly {longest:,.12g}, the greatest, look like run-outs, but count as failures ({count:,} in "
            'all). If they ran out, add `--run-out` "{column}={longest:.12g}".'
        )
        yield serious("unmarked-run-outs", template, longest=longest, count=tied, column=reading.label)
