"""A record of stress or strain against time, read and counted into cycles."""

from collections.abc import Iterator
from itertools import chain
from operator import itemgetter
from pathlib import Path

import numpy as np

from designer.core.arrays import Floats
from designer.loads.cycles import Cycles
from designer.loads.scales import Scale, holds_pressure, strain_size, stress_size, unit_of
from materials.errors import InputError
from materials.notice import Notice, as_notice, minor, serious
from materials.readers.column import Column, quoted_headers
from materials.readers.column_use import header_words
from materials.readers.long_table import LongTable, Rows
from materials.readers.table import InputTable
from materials.readers.time_stamps import DAY, holds_stamps, holds_times_of_day
from materials.unit_text import is_unit

_TIME_WORDS = {"time", "t", "timestamp", "seconds", "sec", "date", "zeit", "время"}
_ORDER_WORDS = {"sample", "index", "row", "no", "number", "#", "point", "step", "scan", "i", "n", "distance"}
_FILL_IT = "A gap may hide a peak: fill it, or delete its rows."
_OVERLOAD_MARK = 1e15  # Pa
_SPIKE = 2.0  # times as far from the middle as the rest
_MOST_SPIKES = 5
_STRETCH = 50  # samples
_GAP = 1.75  # times the usual step


def read_history(path: Path, scale: Scale, column: str | None = None) -> Cycles:
    """The cycles of one pass of a record that repeats."""
    table = LongTable(path)
    clock = _best_clock(table.top)
    channel = _named(table.top, column) if column else _only_channel(table.top)
    _check_holds_samples(channel)
    clock = None if clock is channel else clock
    size = scale.size(channel)
    rows, values = _samples(table, [channel, *filter(None, [clock])])
    if (is_empty := np.isnan(values[0])).any():
        raise _error(channel, rows[is_empty.argmax()], f"is empty. {_FILL_IT}")
    if clock:
        _check_times(clock, rows, values[1])
    else:
        _check_rows(channel, rows)
    stress = np.multiply(values[0], size, out=values[0])
    if stress.min() == stress.max():
        raise channel.error("is constant, so it holds no load cycles")
    if (is_absurd := np.abs(stress) > _OVERLOAD_MARK).any() and not is_absurd.all():
        cause = "is far too great, and may be a logger's mark of an overload. Correct it, or delete its row."
        raise _error(channel, rows[is_absurd.argmax()], cause)
    notices = [*table.top.notes, *_spike_notices(channel, rows, stress)]
    if channel.name.startswith("column ") and len(table.top.columns) > 1 and not column:
        notices.append(minor("interpreted", "{file}: the load is read from {at}.", file=path.name, at=channel.name))
    counted = count_cycles(stress)
    notes = tuple(as_notice(notice, "input", notice.severity) for notice in notices)
    return counted._replace(notices=notes, is_pressure=holds_pressure(channel))


def _check_holds_samples(channel: Column) -> None:
    words = set(header_words(channel.name))
    is_called_time = bool(words) and words <= _TIME_WORDS - {"t"}  # T may be a tension or a torque
    if holds_stamps(channel) or (is_called_time and not _is_load(channel)):
        raise channel.error("holds times, not loads")
    if {"range", "ranges"} & words and words <= {"range", "ranges", "stress", "strain", "pressure"}:
        raise channel.error("holds ranges, not samples of a load. Give the file as load.spectrum, with its counts.")


def _samples(table: LongTable, columns: list[Column]) -> tuple[Rows, Floats]:
    """The number of each row, and a row of values for each column."""
    blocks = list(table.blocks(columns))
    return np.concatenate([rows for rows, _ in blocks]), np.hstack([values for _, values in blocks])


def count_cycles(stress: Floats, *, repeats: bool = True) -> Cycles:
    """By ASTM E1049's rainflow method. A record that `repeats` is counted from its peak, so every cycle closes."""
    import rainflow

    if repeats:
        peak = int(stress.argmax())
        stress = np.concatenate([stress[peak:], stress[: peak + 1]])
    turns = _turning_points(stress)
    in_blocks = (turns[first : first + 10_000].tolist() for first in range(0, len(turns), 10_000))
    counted = rainflow.extract_cycles(chain.from_iterable(in_blocks))
    figures = chain.from_iterable(map(itemgetter(0, 1, 2), counted))
    ranges, means, counts = np.fromiter(figures, float).reshape(-1, 3).T
    return Cycles(ranges, counts, means=means)


def _turning_points(stress: Floats) -> Floats:
    """With both ends. The library would find them too, but one sample at a time."""
    stress = stress[np.append(True, stress[1:] != stress[:-1])]
    rises = stress[1:] > stress[:-1]
    return stress[np.concatenate([[True], rises[1:] != rises[:-1], [True]])]


def _is_load(column: Column) -> bool:
    return bool(stress_size(unit_of(column)) or strain_size(column))


def _best_clock(table: InputTable) -> Column | None:
    """A time shows a gap more surely than a row number does."""
    clocks = [column for column in table.columns if column.is_numeric and _is_clock(column, table)]
    times = [column for column in clocks if _TIME_WORDS & set(header_words(column.name))]
    return next(chain(times, filter(holds_stamps, table.columns), clocks), None)


def _is_clock(column: Column, table: InputTable) -> bool:
    """Whether a column gives the time or the order of the samples: by its header, or as it rises in even steps."""
    if _is_load(column) or len(table.columns) == 1:
        return False
    words = set(header_words(column.name))
    if words & _TIME_WORDS or words <= _ORDER_WORDS:
        return True
    try:
        steps = np.diff(np.array(column.numbers()[:200], dtype=float))
    except InputError:
        return False
    return len(steps) > 1 and bool((steps > 0).all()) and (column is table.columns[0] or np.ptp(steps) < steps[0] / 2)


def _named(table: InputTable, name: str) -> Column:
    if name.isdecimal() and not table.find(name) and 1 <= int(name) <= len(table.columns):
        return table.columns[int(name) - 1]
    return table.column(name)


def _may_be_a_load(column: Column) -> bool:
    return not is_unit(column.unit) and len(set(column.cells)) > 1


def _only_channel(table: InputTable) -> Column:
    """Beside a stress or a strain, a column is no channel if it is constant, or is in a unit such as °C."""
    channels = [c for c in table.columns if (c.is_numeric or _is_load(c)) and not _is_clock(c, table)]
    if any(map(_is_load, channels)):
        channels = [column for column in channels if _is_load(column) or _may_be_a_load(column)]
    if not channels:
        raise InputError(f"has no column of loads; it has {quoted_headers(table.columns)}", file=table.file)
    if len(channels) > 1:
        advice = f'choose one, as in column = "{channels[0].name}"'
        raise InputError(f"has several channels, {quoted_headers(channels)}; {advice}", file=table.file)
    return channels[0]


def _error(column: Column, row: int, cause: str) -> InputError:
    return InputError(cause, file=column.file, place=f"row {row}, column {column.header!r}")


def _check_rows(channel: Column, rows: Rows) -> None:
    """In a file of one column, a missing value is an empty line."""
    steps = np.diff(rows)
    if len(steps) and steps.max() > steps.min():
        row = rows[(steps > steps.min()).argmax()] + steps.min()
        raise _error(channel, row, f"holds no number. {_FILL_IT}")


def _check_times(clock: Column, rows: Rows, times: Floats) -> None:
    """Only an evenly sampled record can show a gap. One of peaks and valleys has steps of any length."""
    steps = np.diff(times)
    if len(steps) < 10 or np.isnan(steps).any():
        return
    if holds_times_of_day(clock):
        steps[steps < -DAY / 2] += DAY
    advice = "If the rows are in the right order and none is missing, delete this column."
    if (steps < 0).any():
        raise _error(clock, rows[(steps < 0).argmax() + 1], f"runs backward here. {advice}")
    usual = np.median(steps[:: len(steps) // 10_000 + 1])
    single, double = (np.count_nonzero((steps > (n - 0.25) * usual) & (steps < (n + 0.25) * usual)) for n in (1, 2))
    is_even, is_rounded = single >= 0.9 * len(steps), double > max(2, len(steps) / 200)
    longest = (_GAP + is_rounded) * usual  # times that are printed with few digits often take a double step
    if is_even and steps.max() > longest:
        at = int((steps > longest).argmax())
        cause = f"jumps by {steps[at] / usual:,.0f} times its usual step, so the record has a gap. {advice}"
        raise _error(clock, rows[at + 1], cause)


def _spike_notices(channel: Column, rows: Rows, stress: Floats) -> Iterator[Notice]:
    """A spike may last some samples, so stretches of the record are compared."""
    middle = np.median(stress[:: len(stress) // 10_001 + 1])
    starts = np.arange(0, len(stress), np.clip(len(stress) // 100, 1, _STRETCH))
    furthest = np.maximum(np.maximum.reduceat(stress, starts) - middle, middle - np.minimum.reduceat(stress, starts))
    few = min(_MOST_SPIKES, len(furthest) // 20)
    if few and furthest.max() > _SPIKE * np.sort(furthest)[-few - 1]:
        spike = np.abs(stress - middle).argmax()
        text = (
            "{file}: row {row} is a lone spike of {stress:MPa}, far beyond the rest. It is counted, and may decide "
            "the life; delete it if it is a fault of the gauge."
        )
        yield serious("input", text, file=channel.file.name, row=rows[spike], stress=stress[spike])
