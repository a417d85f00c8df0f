"""What is varied: a key of the spec, and its values."""

import math
import re
from collections.abc import Iterable, Mapping, Sequence
from itertools import product
from typing import NamedTuple

import numpy as np

from designer.loads.scales import GAUGE_UNITS
from designer.spec.settings import parse_settings
from materials.errors import InputError, located
from materials.typed_text import choose_reading, leading_number
from materials.unit_text import is_unit
from materials.units import convert

MOST_POINTS = 10_000
MOST_KEYS = 2
DEFAULT_POINTS = 5

_DOTS = re.compile(r"\.{2,}|…")
_NAMES = ("substrate", "title", "stack.surface", "stack.materials")  # 316L is no number of litres

Varied = Iterable[str] | Mapping[str, str | Iterable[object]]


class Axis(NamedTuple):
    """`values` are as `--set` takes them. If they are quantities of one kind, `numbers` holds them in one `unit`."""

    key: str
    values: tuple[str, ...]
    numbers: tuple[float, ...] = ()
    unit: str = ""
    log: bool = False

    def text(self, number: float, digits: int = 10) -> str:
        return f"{float(f'{number:.{digits}g}'):.12g} {self.unit}".strip()

    @property
    def order(self) -> list[int]:
        """Of the values, from the least number up."""
        return np.argsort(self.numbers).tolist() if self.numbers else list(range(len(self.values)))


def axes_of(vary: Varied, points: int | Sequence[int] | None, *, log: bool) -> list[Axis]:
    """`points` is the number in every range, or one number for each."""
    given = dict(vary) if isinstance(vary, Mapping) else parse_settings(vary, "--vary")
    if not 1 <= len(given) <= MOST_KEYS:
        raise InputError('give it once or twice, as in --vary "load.stress_range=200..400 MPa"', place="--vary")
    ranges = [key for key, values in given.items() if isinstance(values, str) and _is_range(values)]
    counts = [points] if isinstance(points, int) else list(points or ())
    if not ranges and (counts or log):
        raise InputError("is for a range, A..B, and --vary gives none", place="--points" if counts else "--log")
    if len(counts) not in (0, 1, len(ranges)):
        raise InputError("give it once, or once for each range", place="--points")
    count_of = dict(zip(ranges, (counts or [DEFAULT_POINTS]) * len(ranges), strict=False))
    if min(count_of.values(), default=2) < 2:
        raise InputError("must be at least 2", place="--points")
    _check_size(math.prod(count_of.values()))
    axes = []
    for key, values in given.items():
        with located(place=f"--vary {key}"):
            axes.append(_range(key, str(values), count_of[key], log) if key in ranges else _listed(key, values))
    _check_size(math.prod(len(axis.values) for axis in axes))
    return axes


def grid(axes: Sequence[Axis]) -> list[dict[str, str]]:
    """The settings of each point. The last key changes fastest."""
    return [dict(zip((x.key for x in axes), values, strict=True)) for values in product(*(x.values for x in axes))]


def _check_size(count: int) -> None:
    if count > MOST_POINTS:
        raise InputError(f"the sweep has {count:,} points, and the limit is {MOST_POINTS:,}")


def _is_range(text: str) -> bool:
    return bool(_DOTS.search(text)) and leading_number(text) is not None


def _listed(key: str, given: str | Iterable[object]) -> Axis:
    """A unit that only the last value has holds for all."""
    if isinstance(given, str):
        given = given.split(";") if ";" in given else re.split(r",(?![^[{]*[]}])", given)
    values = [str(value).strip() for value in given]
    if not values or not all(values):
        raise InputError("has an empty value; write KEY=A,B,C or KEY=A..B")
    quantities = [None if key in _NAMES else leading_number(value) for value in values]
    if (last := quantities[-1]) and _is_a_unit(last[1]) and all(x and not x[1] for x in quantities[:-1]):
        values = [*(f"{value} {last[1]}" for value in values[:-1]), values[-1]]
    if len(set(values)) < len(values):
        raise InputError("has a value twice")
    try:
        numbers, unit = _numbers(values)
    except InputError:
        return Axis(key, tuple(values))
    is_a_name = key in _NAMES or (unit and not _is_a_unit(unit) and not key.endswith(("life", "ents")))
    return Axis(key, tuple(values)) if is_a_name else Axis(key, tuple(values), numbers, unit)


def _is_a_unit(text: str) -> bool:
    return is_unit(text) or text.casefold() in GAUGE_UNITS


def _numbers(texts: Sequence[str]) -> tuple[tuple[float, ...], str]:
    """In the unit of the first that has one."""
    found = []
    for text in texts:
        if not (number := leading_number(text)):
            raise InputError(f"{text!r} is not a number")
        found.append((choose_reading(number[0], None if "," in text else ".", text), number[1]))
    unit = next((unit for _, unit in found if unit), "")
    return tuple(value if own in (unit, "") else convert(value, own, unit) for value, own in found), unit


def _range(key: str, text: str, count: int, log: bool) -> Axis:
    (start, end), unit = _numbers([end.strip() for end in _DOTS.split(text, maxsplit=1)])
    if start == end:
        raise InputError("is an empty range: its ends are equal")
    if log and start * end <= 0:
        raise InputError("a range in logarithms cannot reach or cross 0")
    exact = np.geomspace(start, end, count) if log else np.linspace(start, end, count)
    exact[np.abs(exact) < 1e-12 * abs(end - start) * (not log)] = 0
    for digits in (6, 12):  # no more than tell the values apart
        numbers = tuple(float(f"{number:.{digits}g}") for number in exact)
        if len(set(numbers)) == count:
            axis = Axis(key, (), numbers, unit, log)
            return axis._replace(values=tuple(axis.text(number, digits) for number in numbers))
    raise InputError(f"is too narrow a range for {count} points")
