"""S-N coupons, from a table: the load on each, its cycles, and whether it failed."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from designer.core.loading import Load, ratio_of
from designer.fitting import run_outs
from designer.fitting.sample import read_rows, run_out_warnings
from designer.fitting.selection import chosen_rows, first_distinct, is_identifier, name_words, pooled_groups
from designer.loads.scales import Scale
from designer.loads.spectrum import lacks_a_mean, read_stresses, settle_a_range, stress_columns
from materials.errors import InputError
from materials.notice import Notice, minor
from materials.readers.column import Column
from materials.readers.column_use import cycle_header, not_understood, unused_notes, with_roles
from materials.readers.table import InputTable, read_table

MOST_COUPONS = 2000

_LIFE_WORDS = {"life", "lives", "lifetime", "n", "nf", "2nf"}
_HARMLESS = {"life", "lives", "lifetime", "to", "at", "failure", "fracture", "rupture", "end", "test", "f"}


class Coupon(NamedTuple):
    """`row` is its number in the file."""

    load: Load
    cycles: float
    failed: bool
    row: int


def read_coupons(
    path: Path, like: Load, scale: Scale, where: Sequence[str], roles: Sequence[str], run_out: Sequence[str]
) -> tuple[list[Coupon], list[Notice]]:
    """Each load is of the kind of `like`, and at its stress ratio unless the table gives another or a mean."""
    table = with_roles(read_table(path), roles)
    rows, filters = chosen_rows(table, where)
    stresses = stress_columns(table)
    if not settle_a_range([*stresses, "ratio"]):
        advice = "Call it 'range [MPa]', 'amplitude [MPa]' or 'max stress [MPa]', or add --role \"HEADER=amplitude\"."
        raise InputError(f"has no column that says which stress it holds. {advice}", file=table.file)
    others = replace(table, columns=tuple(column for column in table.columns if column not in stresses.values()))
    lives = _lives_column(others, filters)
    reading = read_rows(others, lives, rows, filters, run_out)
    if sum(specimen.number for specimen in reading.specimens) > MOST_COUPONS:
        raise InputError(f"has over {MOST_COUPONS:,} coupons, which is the limit", file=table.file)

    used = [specimen.row for specimen in reading.specimens]
    own = {key: column.only(used) for key, column in stresses.items()}
    ranges, means = read_stresses(own, scale, like.stress_ratio)
    assert means is not None
    coupons, header = [], cycle_header(lives)
    for index, (specimen, size, mean) in enumerate(
        zip(reading.specimens, ranges.tolist(), means.tolist(), strict=True)
    ):
        if not 1e3 < size < 2e10:
            raise next(iter(own.values())).error(f"the stress range comes to {size / 1e6:.3g} MPa; check it", index)
        load = replace(like, stress_range=size, stress_ratio=round(ratio_of(size, mean + size / 2), 12), cycles=1.0)
        coupon = Coupon(load, specimen.value * header.size, specimen.failed, lives.rows[specimen.row])
        coupons += [coupon] * specimen.number

    rest = [column for column in others.columns if column not in reading.used and column not in filters]
    grouping = [column for column in rest if not (run_outs.may_mark_run_outs(column) or is_identifier(column))]
    notes = [*table.notes, *reading.notes, *header.notes(lives), *pooled_groups(grouping, rows, "flaw")]
    notes += [] if reading.knows_run_outs else run_out_warnings(reading, rest, rows)
    if lacks_a_mean(stresses):
        text = "The table gives no stress ratio, so every coupon is taken at the spec's R = {ratio:g}."
        notes.append(minor("interpreted", text, ratio=like.stress_ratio))
    return coupons, notes + unused_notes(table, [*reading.used, *filters, *stresses.values()])


def _lives_column(table: InputTable, filters: list[Column]) -> Column:
    numeric = [c for c in table.columns if c not in filters and run_outs.without_marks(c)[0].is_numeric]
    named = [c for c in numeric if cycle_header(c).names_cycles] or [
        c for c in numeric if _LIFE_WORDS & set(name_words(c))
    ]
    named = [column for column in named if column.has_role] or named
    if len(named) != 1:
        found = (
            f"several columns of cycles ({first_distinct([c.name for c in named])})" if named else "no column 'cycles'"
        )
        raise InputError(f'has {found}; name the one with the lives, as in --role "HEADER=cycles"', file=table.file)
    if unknown := [word for word in cycle_header(named[0]).rest if word not in _HARMLESS]:
        raise not_understood(named[0], unknown, "cycles")
    return named[0]
