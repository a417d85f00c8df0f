"""Dates and times of day, as loggers write them beside each sample."""

import math
from datetime import UTC, datetime

from materials.readers.column import Column

DAY = 86_400.0  # seconds


def seconds_of(stamp: str) -> float:
    """Of `2026-03-01 14:05:00.25` or `14:05:00.25`, from a fixed moment. Any other text gives NaN."""
    stamp = stamp.strip()
    if ":" not in stamp:
        return math.nan
    try:
        moment = datetime.fromisoformat(f"1970-01-01 {stamp}" if _is_time_of_day(stamp) else stamp)
    except ValueError:
        return math.nan
    return (moment if moment.tzinfo else moment.replace(tzinfo=UTC)).timestamp()


def holds_stamps(column: Column) -> bool:
    return bool(column.cells) and not math.isnan(seconds_of(column.cells[0]))


def holds_times_of_day(column: Column) -> bool:
    """Whether its stamps have no date, and so start again at midnight."""
    return holds_stamps(column) and _is_time_of_day(column.cells[0].strip())


def _is_time_of_day(stamp: str) -> bool:
    return stamp[2:3] == ":" and stamp[5:6] == ":"
