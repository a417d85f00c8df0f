"""Material properties and growth curves as arrays, one entry for each material, for formulas that broadcast."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import compress
from typing import Any, NamedTuple

import numpy as np

from designer.core.arrays import Floats, Ints, Mask, Numbers
from designer.mechanics.rate_tables import stacked
from materials.curves import BentCurve, RateTable, paris_rate, power_integral
from materials.material import Material

Pair = tuple[Floats, Floats]


@dataclass(frozen=True)
class Curves:
    """Growth curves, indexed like an array. An entry has Paris constants, or else the `number` of one of `tables`.

    If any is a `BentCurve`, `flatter` holds the constants of its lower line, and a rate of 0 for the others.
    """

    coefficient: Floats
    exponent: Floats
    number: Ints
    tables: tuple[RateTable, ...]
    flatter: tuple[Floats, ...] = ()

    @classmethod
    def of(cls, materials: Sequence[Material]) -> Curves:
        bent = [m.rate_table.lines if isinstance(m.rate_table, BentCurve) else None for m in materials]
        lines: list[Any] = [
            both or [(0.0, 1.0), (m.paris_c, m.paris_m)] for m, both in zip(materials, bent, strict=True)
        ]
        flatter, (coefficient, exponent) = np.array(lines, dtype=float).reshape(-1, 2, 2).transpose(1, 2, 0)
        has_table = np.array([bool(m.rate_table and not x) for m, x in zip(materials, bent, strict=True)], dtype=bool)
        tables = tuple(m.rate_table for m in compress(materials, has_table) if m.rate_table)
        number = np.where(has_table, has_table.cumsum() - 1, -1)
        return cls(coefficient, exponent, number, tables, tuple(flatter) if any(bent) else ())

    def __getitem__(self, index: Any) -> Curves:
        number = self.number[index] if self.tables else np.array(-1)
        flatter = tuple(values[index] for values in self.flatter)
        return Curves(self.coefficient[index], self.exponent[index], number, self.tables, flatter)

    def astype(self, kind: type) -> Curves:
        flatter: tuple[Floats, ...] = tuple(values.astype(kind) for values in self.flatter)
        return Curves(self.coefficient.astype(kind), self.exponent.astype(kind), self.number, self.tables, flatter)

    def stretched(self, factor: Floats) -> Curves:
        """With the Paris lines restated, to give the same rates at `factor` times the ΔK."""
        restated = replace(self, coefficient=self.coefficient / factor**self.exponent)
        if not self.flatter:
            return restated
        coefficient, exponent = self.flatter
        return replace(restated, flatter=(coefficient / factor**exponent, exponent))

    @property
    def lines(self) -> list[Pair]:
        """The coefficient and the exponent of the Paris line, and then those of any flatter one."""
        flatter = [(self.flatter[0], self.flatter[1])] if self.flatter else []
        return [(self.coefficient, self.exponent), *flatter]

    @property
    def knee(self) -> Numbers:
        """The ΔK below which the flatter line holds, or 0."""
        if not self.flatter:
            return 0.0
        coefficient, exponent = self.flatter
        with np.errstate(all="ignore"):
            crossing = 1e6 * (coefficient / self.coefficient) ** (1 / (self.exponent - exponent))
        return np.where(coefficient > 0, crossing, 0.0)

    @property
    def missing(self) -> Mask:
        return np.isnan(self.coefficient + self.exponent) & (self.number < 0)

    def each_table(self, shape: tuple[int, ...]) -> Iterator[tuple[RateTable, Mask]]:
        """With the entries that have it, in an array of that shape."""
        for number, table in enumerate(self.tables):
            if (has_it := self.number == number).any():
                yield table, np.broadcast_to(has_it, shape)

    def rate(self, delta_k: Numbers) -> Floats:
        if self.tables and (self.number >= 0).all():
            return stacked(self.tables).rate(self.number, np.asarray(delta_k))
        rates = paris_rate(self.coefficient, self.exponent, delta_k)
        for coefficient, exponent in self.lines[1:]:
            rates = np.maximum(rates, paris_rate(coefficient, exponent, delta_k))
        if self.tables:
            np.copyto(rates, stacked(self.tables).rate(self.number, np.asarray(delta_k)), where=self.number >= 0)
        return rates

    @property
    def has_several_ratios(self) -> bool:
        return any(table.others for table in self.tables)

    def at_one_ratio(self) -> Curves:
        """With the leading curve of each table alone."""
        return replace(
            self, tables=tuple(replace(table, others=()) if table.others else table for table in self.tables)
        )

    def integrals(self, start: Numbers, end: Numbers, depth: Numbers, delta_k: Numbers, rate: Numbers) -> Pair:
        """∫ s da, the mean cycles, and ∫ s² da from `start` to `end`, where s = dN/da and ΔK grows as √a.

        At `depth`, the curve is read at `delta_k` and the crack grows at `rate`. That may be a multiple of the curve's.
        A bent curve is taken along its steeper line, so it needs short steps.
        """
        log_ratio, at_start = np.log(end / start), rate * (start / depth) ** (self.exponent / 2)
        cycles = power_integral(self.exponent / 2, log_ratio) * (start / at_start)
        squares = power_integral(self.exponent, log_ratio) * (start / np.square(at_start))
        for table, has_it in self.each_table(cycles.shape):
            given = np.broadcast_arrays(start, end, depth, delta_k, rate, has_it)[:-1]
            cycles[has_it], squares[has_it] = _table_integrals(table, *(values[has_it] for values in given))
        return cycles, squares


def _table_integrals(
    table: RateTable, start: Floats, end: Floats, depth: Floats, delta_k: Floats, rate: Floats
) -> Iterator[Floats]:
    """They are taken over ΔK, with da = 2 (depth / delta_k²) ΔK dΔK."""
    low, high = delta_k * np.sqrt(start / depth), delta_k * np.sqrt(end / depth)
    slowing = table.rate(delta_k) / rate
    for power in (1, 2):
        over_delta_k = table.integral_to_top(low, power) - table.integral_to_top(high, power)
        yield 2 * depth / delta_k**2 * over_delta_k * slowing**power


class Columns(NamedTuple):
    """What the life models use of a `Material`. NaN is a missing value."""

    curve: Curves
    curve_ratio: Floats
    density: Floats
    modulus: Floats
    poisson: Floats
    strength: Floats
    yield_strength: Floats
    elongation: Floats
    toughness: Floats
    walker_gamma: Floats
    threshold: Floats
    fatigue_limit: Floats
    crack_step: Floats
    expansion: Floats
    expansion_limit: Floats
    hot_expansion: Floats
    price: Floats

    @classmethod
    def of(cls, materials: Sequence[Material]) -> Columns:
        distinct = list({id(material): material for material in materials}.values())
        values = (np.array([getattr(m, name) for m in distinct], dtype=float) for name in cls._fields[1:])
        position = {id(material): index for index, material in enumerate(distinct)}
        index = np.array([position[id(material)] for material in materials], dtype=np.intp)
        return cls(Curves.of(distinct), *values).take(index)

    def take_only(self, index: Ints, *names: str) -> Columns:
        """As `take`, for large batches. Columns not named are left empty, and one without any value is one NaN."""
        columns: dict[str, Any] = dict.fromkeys(self._fields, np.empty(0))
        for name in names:
            column = getattr(self, name)
            if isinstance(column, Curves):
                columns[name] = column[index]
            else:
                columns[name] = column[:1] if np.isnan(column).all() else column.take(index)
        return Columns(**columns)

    def take(self, index: Any) -> Columns:
        """Every column indexed alike, to pick materials or to add axes."""
        return Columns._make(column[index] for column in self)
