"""Growth rates against ΔK, from a table."""

import math
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from designer.core.arrays import Floats
from designer.fitting.rate_columns import Measured, Series, find_series, ratio_column, ratio_pair
from designer.fitting.selection import chosen_rows, first_distinct, pooling_warnings
from materials.errors import InputError, located
from materials.notice import Notice, minor, serious
from materials.readers.column import Column, Exact
from materials.readers.column_use import unused_notes
from materials.readers.table import InputTable
from materials.typed_text import choose_reading, leading_number
from materials.unit_text import spell_out, split_paris
from materials.units import Kind, to_si
from materials.wording import first_few, rounded

USUAL_RATES = (1e-9, 1e-6)
"""In m/cycle. Between these, most metals are clear of both the threshold and fracture."""

SAME_RATIO = 0.01
"""A test machine may log the stress ratio that it reached at each point. Ratios this close belong to one test."""

_OTHER_RATIO = 0.05
_MANY_CYCLES = {spell_out("kcycle"): 1e3, spell_out("Mcycle"): 1e6}
_ROUNDING = 1e-9  # of a change of unit, which must not drop a rate that lies on a bound
_UNITS_EXAMPLE = '--units "m/cycle @ MPa*m^0.5"'


@dataclass(frozen=True, eq=False)
class Rates:
    """Measured points: ΔK (Pa·m^0.5), da/dN (m/cycle), and the stress ratio, which is 0 unless `has_ratio`."""

    delta_k: Floats
    rate: Floats
    ratio: Floats
    has_ratio: bool = True

    @property
    def is_tensile(self) -> NDArray[np.bool_]:
        """Whether each point is at a stress ratio of 0 or more, as nearly as a machine logs it."""
        return self.ratio >= -SAME_RATIO

    def only(self, chosen: NDArray[np.bool_]) -> "Rates":
        return Rates(self.delta_k[chosen], self.rate[chosen], self.ratio[chosen], self.has_ratio)

    def is_between(self, least: float, most: float) -> NDArray[np.bool_]:
        """Whether each point has such a rate. One of 0 or less, as noise in the readings gives, never has."""
        return (self.rate > least * (1 - _ROUNDING)) & (self.rate < most * (1 + _ROUNDING))

    def between(self, least: float, most: float) -> "Rates":
        return self.only(self.is_between(least, most))


class _Implied(NamedTuple):
    """The stress ratios that two columns of K give, as a `column` of their own."""

    column: Column
    sources: list[Column]

    @property
    def headers(self) -> str:
        return " and ".join(repr(column.header) for column in self.sources)


def read_rates(
    table: InputTable, stress_ratio: float | None = None, units: str | None = None, where: Sequence[str] = ()
) -> tuple[Rates, list[Notice]]:
    """The points of a table, and notes on reading it. `units` serves the columns that have none."""
    series, notes = find_series(table)
    ratios = ratio_column(table)
    chosen, filters = chosen_rows(table, where)
    lines = {table.columns[0].rows[row] for row in chosen}
    if any(one.ratio is not None for one in series) and stress_ratio is not None:
        series = _at_stated_ratio(series, stress_ratio)
    implied = _implied_ratios(table, units) if len(series) == 1 else None
    if implied and not ratios and stress_ratio is None and series[0].ratio is None:
        ratios = implied.column
        notes.append(minor("interpreted", "The stress ratio is worked out from {pair}.", pair=implied.headers))
    points = [_points(one, lines, ratios, stress_ratio, units) for one in series]
    if not any(found.rate.size for found, _ in points):
        raise InputError("no row has both a ΔK and a rate", file=table.file)
    if skipped := sorted(set.intersection(*(lacking for _, lacking in points))):
        template = "{file}: row {rows} lacks a ΔK or a rate, and was left out"
        notes.append(minor("skipped-row", template, file=table.file.name, rows=first_few(skipped)))

    used = [*(measured.column for one in series for measured in one), *filter(None, [ratios]), *filters]
    if implied:
        used += implied.sources
        notes += _disagreement(implied, lines - points[0][1], points[0][0])
    notes += pooling_warnings(table, used, chosen, "curve") + unused_notes(table, used)
    delta_k, rate, ratio = np.hstack([[found.delta_k, found.rate, found.ratio] for found, _ in points])
    return Rates(delta_k, rate, ratio, points[0][0].has_ratio), [*table.notes, *notes]


def _implied_ratios(table: InputTable, units: str | None) -> _Implied | None:
    """Ratios that differ only as rounded values of K would make them are taken as one."""
    if not (pair := ratio_pair(table)):
        return None
    try:
        peak, other = (_in_si(one, _split_units(units)[1], Kind.STRESS_INTENSITY) for one in pair)
    except InputError:  # a column that is not needed may lack its unit
        return None
    known = (peak > 0) & ~np.isnan(other)
    if not np.array_equal(known, ~np.isnan(other)) or not known.any():
        return None
    ratios = other[known] / peak[known] if pair[1].meaning == "least" else 1 - other[known] / peak[known]
    if np.ptp(ratios) < _OTHER_RATIO:
        ratios[:] = np.median(ratios).round(2)
    cells = np.full(len(peak), "", dtype=object)
    cells[known] = [Exact(ratio + 0.0) for ratio in ratios.tolist()]
    return _Implied(replace(pair[0].column, unit="", cells=tuple(cells)), [one.column for one in pair])


def _disagreement(implied: _Implied, lines: set[int], points: Rates) -> Iterator[Notice]:
    """Between the ratios that the points were read at, and those that K gives on their lines of the file."""
    rows = [row for row, line in enumerate(implied.column.rows) if line in lines]
    ratios = np.array(implied.column.only(rows).numbers(), dtype=float)
    if (differs := np.abs(ratios - points.ratio) > _OTHER_RATIO).any():
        text = "{pair} give R = {implied:.2f} in row {row}, but the points are fitted at the R = {ratio:g} that was "
        text += "given. Check it; ΔK must be the whole range, even where R is below 0."
        first = int(differs.argmax())
        values = {"row": implied.column.rows[rows[first]], "implied": ratios[first], "ratio": points.ratio[first]}
        yield serious("weak-data", text, subject="", pair=implied.headers, **values)


def _at_stated_ratio(series: list[Series], stress_ratio: float) -> list[Series]:
    if not (kept := [one for one in series if one.ratio == stress_ratio]):
        held = first_distinct([f"{one.ratio:g}" for one in series])
        cause = f"its headers give R = {held}, and --stress-ratio says {stress_ratio:g}; leave that option out"
        raise InputError(cause, file=series[0].rate.column.file)
    return kept


def _points(
    series: Series, lines: set[int], ratios: Column | None, stress_ratio: float | None, units: str | None
) -> tuple[Rates, set[int]]:
    """The points on those lines of the file, and the lines that lack a value."""
    rate_unit, k_unit = _split_units(units)
    rates = _in_si(series.rate, rate_unit, Kind.LENGTH)
    ranges = _in_si(series.intensity, k_unit, Kind.STRESS_INTENSITY)
    k_column = series.intensity.column
    chosen = [row for row, line in enumerate(k_column.rows) if line in lines]
    rows = [row for row in chosen if not math.isnan(rates[row] + ranges[row])]
    for row in rows:
        if ranges[row] <= 0:
            raise k_column.error("ΔK must be positive", row)
        if not 1e3 < ranges[row] < 2e9:
            raise k_column.error(f"ΔK comes to {rounded(ranges[row] / 1e6)} MPa√m; check its unit", row)
    stated = stress_ratio if series.ratio is None else series.ratio
    ratio = _ratios(ratios, rows, stated) if ratios else np.full(len(rows), stated or 0.0)
    has_ratio = bool(ratios) or stated is not None
    if series.intensity.meaning == "peak":
        if not has_ratio:
            raise k_column.error("is Kmax, and ΔK is (1 − R) times that; give --stress-ratio, or a column 'R'")
        ranges[rows] *= 1 - ratio
    lacking = {k_column.rows[row] for row in set(chosen) - set(rows)}
    return Rates(ranges[rows], rates[rows], ratio, has_ratio), lacking


def read_window(least: str | None, most: str | None, usual: tuple[float, float] = USUAL_RATES) -> tuple[float, float]:
    """The range of rates to fit, in m/cycle, from options written with units."""
    low = usual[0] if least is None else _rate(least, "--min-rate")
    high = usual[1] if most is None else _rate(most, "--max-rate")
    if low >= high:
        raise InputError(f"--min-rate, {low:g} m/cycle, must be below --max-rate, {high:g} m/cycle")
    return low, high


def _rate(text: str, option: str) -> float:
    number = leading_number(text)
    if not number or not number[1]:
        raise InputError(f"{text!r} is not a rate with its unit; write it like '1e-8 m/cycle'", place=option)
    with located(place=option):
        rate = choose_reading(number[0], None if "," in text else ".", text) * _metres_per_cycle(number[1])
    if not 0 <= rate < math.inf:
        raise InputError("must be finite, and not negative", place=option)
    return float(f"{rate:.12g}")


def _metres_per_cycle(unit: str) -> float:
    """The size of a unit of growth rate."""
    unit = re.sub(r"(?:/| per | )(?:c|cyc|cycles?)$", "/cycle", unit, flags=re.IGNORECASE)
    length, _, count = unit.partition("/")
    cycles = _MANY_CYCLES.get(spell_out(count.strip()), 1.0)
    try:
        return to_si(1.0, length if cycles > 1 else unit, Kind.LENGTH) / cycles
    except InputError:
        raise InputError(f"{unit!r} is not a unit of growth rate; try mm/cycle, m/cycle or in/cycle") from None


def _split_units(units: str | None) -> tuple[str, str]:
    if units is None:
        return "", ""
    if not (parts := split_paris(units)):
        raise InputError(f"must name the unit of the rate and then of ΔK, as in {_UNITS_EXAMPLE}", place="--units")
    with located(place="--units"):
        _size(parts[0], Kind.LENGTH)
        _size(parts[1], Kind.STRESS_INTENSITY)
    return parts


def _size(unit: str, kind: Kind) -> float:
    return _metres_per_cycle(unit) if kind is Kind.LENGTH else to_si(1.0, unit, kind)


def _in_si(measured: Measured, stated_unit: str, kind: Kind) -> Floats:
    """NaN where a cell is empty."""
    column = measured.column
    own_unit = "" if column.unit in ("k", "K") else column.unit  # the k of delta_k is no kelvin
    if not (own_unit or stated_unit):
        example = "mm/cycle" if kind is Kind.LENGTH else kind.customary
        advice = f"Put it in the header, as in '{column.header} [{example}]', or give both, as in {_UNITS_EXAMPLE}."
        raise column.error(f"has no unit, and none is guessed. {advice}")
    with column.located():
        size = _size(own_unit or stated_unit, kind)
    if stated_unit and not math.isclose(size, _size(stated_unit, kind)):
        raise column.error(f"is in {own_unit}, and --units says {stated_unit}; keep one of them")
    values = np.array(column.numbers(), dtype=float)
    if measured.base:
        return measured.base ** np.minimum(values, 99) * size
    if kind is Kind.LENGTH and (values < 0).any() and not (values > 0).any():
        raise column.error(f"holds no positive rate. If these are logarithms, call it 'log {column.header}'.")
    return values * size


def _ratios(column: Column, rows: list[int], stated: float | None) -> Floats:
    if column.unit not in ("", "-", "1"):
        raise column.error(f"a stress ratio is a plain number, without {column.unit!r}")
    ratios = np.array(column.numbers(), dtype=float)
    for row in rows:
        if math.isnan(ratios[row]):
            raise column.error("is empty: every point needs its stress ratio", row)
        if ratios[row] >= 1:
            raise column.error("a stress ratio must be below 1", row)
    if stated is not None and (abs(ratios[rows] - stated) > SAME_RATIO).any():
        held = first_distinct([f"{ratio:g}" for ratio in ratios[rows]])
        advice = f'leave that option out, or pick rows with --where "{column.name}={stated:g}"'
        raise column.error(f"holds {held}, and --stress-ratio says {stated:g}; {advice}")
    return ratios[rows]
