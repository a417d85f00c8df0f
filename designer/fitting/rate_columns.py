"""Which columns of a table hold growth rates and ΔK: one pair of them, or a pair for each stress ratio."""

import math
import re
from dataclasses import replace
from typing import NamedTuple

from materials.errors import InputError
from materials.notice import Notice, minor
from materials.readers.column import Column, is_number, quoted_headers
from materials.readers.layout import split_header
from materials.readers.table import InputTable
from materials.typed_text import plain_signs, spelling_key

# Each matches a whole name, without its case, spacing and punctuation.
_NAMES = {
    "rate": re.compile(r"(?:(?:fatigue)?(?:crack)?(?:growth|propagation)?rate|fcgr)(?:dadn)?|dadn|δaδn"),
    "range": re.compile(r"(?:stressintensity(?:factor)?|sif|ki?)range(?:(?:δ|d|delta)?ki?)?|(?:δ|d|del|delta)ki?"),
    "peak": re.compile(r"(?:max(?:imum)?|peak)(?:ki?|sif|stressintensity(?:factor)?)(?:ki?max)?|ki?(?:max|peak)"),
    "least": re.compile(r"min(?:imum)?(?:ki?|sif|stressintensity(?:factor)?)(?:ki?min)?|ki?min"),
    "ratio": re.compile(r"(?:stress|load|force)ratior?|r(?:ratio|value)?|ratio"),
}
_LOGARITHM = re.compile(r"(?P<sign>log_? ?10|log|lg|ln)(?:[ _]+|(?=[(\[δd]))(?:of )?", re.IGNORECASE)
_OWN_RATIO = re.compile(r"[(\[]?(?:\bat |@ ?)?(?<![^\W_])R ?[=_:]? ?(?P<ratio>[-+]?\d*[.,]?\d+)[)\]]?", re.IGNORECASE)


class Measured(NamedTuple):
    """A column with what its header says: the `meaning`, a stress `ratio`, and the `base` of its logarithms."""

    column: Column
    meaning: str
    ratio: float | None = None
    base: float | None = None


class Series(NamedTuple):
    """`intensity` is the range of K, or its peak."""

    rate: Measured
    intensity: Measured

    @property
    def ratio(self) -> float | None:
        return self.intensity.ratio if self.rate.ratio is None else self.rate.ratio


def mentions_rates(table: InputTable) -> bool:
    """Whether some column is one of da/dN or of ΔK."""
    return any(found.meaning in ("rate", "range") for found in _measured(table)) or _is_lookup(table)


def ratio_column(table: InputTable) -> Column | None:
    found = [one.column for one in _measured(table) if one.meaning == "ratio"]
    if len(found) > 1:
        raise _given_twice(table, found, "the stress ratio")
    return found[0] if found else None


def ratio_pair(table: InputTable) -> tuple[Measured, Measured] | None:
    """Kmax, and beside it ΔK or else Kmin, where the table has one of each. Together they give the stress ratio."""
    measured = _measured(table)
    peaks, ranges, leasts = ([one for one in measured if one.meaning == key] for key in ("peak", "range", "least"))
    others = ranges or leasts
    return (peaks[0], others[0]) if len(peaks) == len(others) == 1 else None


def find_series(table: InputTable) -> tuple[list[Series], list[Notice]]:
    """The pairs of columns, and notes on what their headers were taken to say."""
    if _is_lookup(table):
        return _lookup_series(table)
    measured = _measured(table)
    rates, ranges, peaks = ([one for one in measured if one.meaning == key] for key in ("rate", "range", "peak"))
    ranges = ranges or peaks
    # Under a bare `R=0.1` stands whichever of the two has no column of its own.
    bare = [one for one in measured if not one.meaning]
    rates = rates or [one._replace(meaning="rate") for one in bare if ranges]
    ranges = ranges or [one._replace(meaning="range") for one in bare]
    for found, example in ((rates, "da/dN [mm/cycle]"), (ranges, "Delta K [MPa*m^0.5]")):
        meaning = example.partition(" [")[0]
        if not found:
            cause = f"a table of rates needs a column such as {example!r}. It has {quoted_headers(table.columns, 12)}."
            raise InputError(f'{cause} If one of them means just that, add --role "HEADER={meaning}".', file=table.file)
        ratios = {one.ratio for one in found}
        if len(found) > 1 and (None in ratios or len(ratios) < len(found)):
            raise _given_twice(table, [one.column for one in found], meaning)
    series = [Series(r, k) for r in rates for k in ranges if None in (r.ratio, k.ratio) or r.ratio == k.ratio]
    if lone := [one for one in (*rates, *ranges) if not any(one in pair for pair in series)]:
        raise lone[0].column.error("has no column of the same stress ratio to go with it")
    template = "{column!r} is read as logarithms to the base {base}."
    logarithms = [one for one in (*rates, *ranges) if one.base]
    notes = [
        minor("interpreted", template, column=x.column.header, base=10 if x.base == 10 else "e") for x in logarithms
    ]
    if ranges[0].meaning == "peak":
        notes.append(minor("interpreted", "ΔK is taken as (1 − R) times {column!r}.", column=ranges[0].column.header))
    return series, notes


def _given_twice(table: InputTable, columns: list[Column], meaning: str) -> InputError:
    advice = "keep one, or give each its stress ratio in the header, as in 'ΔK R=0.1 [MPa√m]'"
    return InputError(f"{quoted_headers(columns)} all give {meaning}; {advice}", file=table.file)


def _measured(table: InputTable) -> list[Measured]:
    return [found for column in table.columns if (found := _by_header(column))]


def _by_header(column: Column) -> Measured | None:
    for text in (column.name, column.header):
        text = re.sub(r"[∆△]|\?(?=K)", "Δ", plain_signs(text))  # look-alikes, and the ? that Excel saves for it
        ratio, base, unit = None, None, column.unit
        if own := _OWN_RATIO.search(text):
            ratio, text = float(own["ratio"].replace(",", ".")), text.replace(own[0], " ").strip(" ,_")
            if not unit:  # it may stand before the ratio
                text, unit = split_header(text)
            if ratio >= 1:
                continue  # R1 and R2 name runs
        if logarithm := _LOGARITHM.match(text):
            base, text = math.e if logarithm["sign"].casefold() == "ln" else 10.0, text[logarithm.end() :]
        meanings = [meaning for meaning, names in _NAMES.items() if names.fullmatch(spelling_key(text))]
        if meanings or (own and not spelling_key(text)):
            return Measured(replace(column, unit=unit), "".join(meanings), ratio, base)
    return None


def _is_lookup(table: InputTable) -> bool:
    """Whether the first row holds stress ratios, beside a corner that holds no number."""
    corner, *ratios = table.columns
    if not ratios or is_number(corner.cells[0]) or len(corner.cells) < 3 or not corner.is_numeric:
        return False
    heads = [replace(column, cells=column.cells[:1]) for column in ratios]
    if not all(re.fullmatch(r"column \d+", head.header) and is_number(head.cells[0]) for head in heads):
        return False
    return all(value is not None and value < 1 for head in heads for value in head.numbers())


def _lookup_series(table: InputTable) -> tuple[list[Series], list[Notice]]:
    """Of the first column and the others, the rates are those that span more decades: ΔK to a power above 1."""
    first, *others = (column.only(range(1, len(column.cells))) for column in table.columns)
    first = replace(first, unit=split_header(table.columns[0].cells[0])[1])
    ratios = [column.parse(column.cells[0])[0] for column in table.columns[1:]]
    rates_first = _span(first) > max(map(_span, others))
    series = [
        Series(Measured(first, "rate"), Measured(column, "range", ratio))
        if rates_first
        else Series(Measured(column, "rate", ratio), Measured(first, "range"))
        for column, ratio in zip(others, ratios, strict=True)
    ]
    shared, each = ("da/dN", "ΔK") if rates_first else ("ΔK", "da/dN")
    template = "This is read as a lookup table: {shared} in the first column, then {each} at R = {ratios:and}."
    return series, [minor("interpreted", template, shared=shared, each=each, ratios=[f"{r:g}" for r in ratios])]


def _span(column: Column) -> float:
    values = [value for value in column.numbers() if value and value > 0]
    return max(values) / min(values) if values else 0.0
