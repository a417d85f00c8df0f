"""A counted spectrum: a row for each level of load, or a matrix of counts."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np

from designer.core.arrays import Floats
from designer.core.loading import Load
from designer.loads.counts import check_filled, not_negative, read_counts
from designer.loads.cycles import Cycles
from designer.loads.scales import Scale, holds_pressure, unit_of
from materials.errors import InputError
from materials.notice import as_notice, say
from materials.readers.column import SUMMARY, Column, is_number
from materials.readers.column_use import header_words, unused_notes, with_roles
from materials.readers.layout import Row, split_header
from materials.readers.table import InputTable, read_table
from materials.typed_text import plain_signs

_SPELLINGS = {
    "range": "range ranges rng sr delta δ ds δs δσ δp dp δε schwingbreite размах",
    "amplitude": "amplitude amplitudes amp ampl alternating sa σa амплитуда",
    "mean": "mean means average avg midrange sm σm smean mittelspannung mittelwert",
    "ratio": "r ratio rratio",
    "least": "min minimum least valley trough smin σmin pmin unterspannung",
    "greatest": "max maximum greatest peak smax σmax pmax oberspannung",
    "from": "from start von",
    "to": "to end nach",
}
_MEANINGS = {word: meaning for meaning, words in _SPELLINGS.items() for word in words.split()}
_FILLERS = {"stress", "stresses", "strain", "pressure", "load", "s", "σ", "sigma", "p", "of", "cycle", "nominal", "bar"}
_FILLERS |= {"value", "applied", "bending", "axial", "fatigue", "level"}
_STATED_RATIO = re.compile(r"\bR ?= ?([-−]?\d+(?:[.,]\d+)?)")
_PAIRS = ({"from", "to"}, {"least", "greatest"}, *({a, b} for a in ("range", "amplitude") for b in ("mean", "ratio")))
_NEEDS = (
    "needs a column that says what it holds: 'range [MPa]' or 'amplitude [MPa]', with 'mean [MPa]' or 'R'; or "
    "'min [MPa]' and 'max [MPa]'. A matrix names its axes in the corner, as in 'from/to [MPa]' or 'range/mean [MPa]'. "
    'For another header, add roles="HEADER=range"'
)

Stresses = dict[str, Floats]
"""By what each column means: stresses in Pa, or the stress ratio."""


def read_spectrum(path: Path, scale: Scale, roles: Sequence[str] = ()) -> Cycles:
    """Every row or cell of the table, with half cycles counted as halves."""
    table = read_table(path, is_header=_heads_a_matrix)
    if _heads_a_matrix([column.header for column in table.columns]):
        return _of_matrix(table, scale)
    table = with_roles(table, roles, "roles")
    columns = stress_columns(table)
    if not settle_a_range(columns):
        raise InputError(_NEEDS, file=table.file)
    ranges, means = read_stresses(columns, scale)
    counts, counted, notes = read_counts(table, [c for c in table.columns if c not in columns.values()])
    notes = [*table.notes, *notes, *unused_notes(table, [*columns.values(), *counted])]
    is_pressure = any(map(holds_pressure, columns.values()))
    found = Cycles(ranges, counts, tuple(as_notice(note, "input") for note in notes), means, is_pressure)
    return _scaled(found, scale)


def _scaled(cycles: Cycles, scale: Scale) -> Cycles:
    """Stresses are read without the sign of the scale, which would swap the least and the greatest."""
    return cycles._replace(means=-cycles.means) if scale.factor < 0 and cycles.means is not None else cycles


def _meaning(name: str) -> str | None:
    """Every word must say the same thing, as in `Stress amplitude σa`, or say nothing."""
    text = " ".join(header_words(re.sub(r"(?<=[a-z])(?=[A-Z][a-z])", " ", _STATED_RATIO.sub("", name))))
    text = re.sub(r"\b(?:s|σ|sigma) ?(a|m|r|min|max)\b", r"s\1", text.replace("peak to peak", "range"))
    meanings = {_MEANINGS.get(word) for word in text.split() if word not in _FILLERS}
    return meanings.pop() if len(meanings) == 1 else None


def stress_columns(table: InputTable) -> dict[str, Column]:
    """Those that describe a cycle, by what they mean."""
    found: dict[str, Column] = {}
    for column in table.columns:
        if (meaning := _meaning(column.name)) and found.setdefault(meaning, column) is not column:
            raise column.error(f"gives the {meaning}, and so does {found[meaning].header!r}; leave one out")
    if not {"from", "to"} <= found.keys() or found.keys() & {"range", "amplitude"}:
        found = {meaning: column for meaning, column in found.items() if meaning not in ("from", "to")}  # or times
    return found


def settle_a_range(meanings: Iterable[str]) -> bool:
    given = set(meanings)
    return bool(given & {"range", "amplitude", "from"}) or {"greatest"} < given or {"least", "mean"} <= given


def lacks_a_mean(columns: dict[str, Column], *, but_for_headers: bool = False) -> bool:
    """Whether the columns give only the size of each cycle. A header may state a ratio, as in `amplitude (R=0.1)`."""
    in_a_header = any(_STATED_RATIO.search(column.header) for column in columns.values())
    return (len(columns) == 1 or columns.keys() == {"range", "amplitude"}) and (but_for_headers or not in_a_header)


def read_stresses(columns: dict[str, Column], scale: Scale, ratio: float | None = None) -> tuple[Floats, Floats | None]:
    """The range and any mean of each row. A `ratio` serves where the columns give neither one nor a mean."""
    stresses = {meaning: _values(meaning, column, columns, scale) for meaning, column in columns.items()}
    stated = next(filter(None, (_STATED_RATIO.search(column.header) for column in columns.values())), None)
    ratio = float(plain_signs(stated[1]).replace(",", ".")) if stated else ratio
    if ratio is not None and lacks_a_mean(columns, but_for_headers=True):
        stresses["ratio"] = np.full(len(next(iter(stresses.values()))), Load(1.0, ratio).stress_ratio)
    return _ranges_and_means(stresses, columns)


def _values(meaning: str, column: Column, columns: dict[str, Column], scale: Scale) -> Floats:
    """A column of stresses without a unit takes that of another."""
    values = not_negative(column) if meaning in ("range", "amplitude") else np.array(column.numbers(), dtype=float)
    check_filled(column, values)
    if meaning == "ratio":
        if (values == 1).any():
            raise column.error("a stress ratio of 1 is no cycle", int((values == 1).argmax()))
        return values
    with_unit = next((c for key, c in columns.items() if key != "ratio" and unit_of(c)), column)
    return values * abs(scale.size(column if unit_of(column) else with_unit))


def _ranges_and_means(given: Stresses, columns: dict[str, Column]) -> tuple[Floats, Floats | None]:
    """Any two columns settle a cycle. Further ones must agree with them."""
    ranges, means = _from_any_two(given)
    if (ranges < 0).any():
        column = columns.get("least") or columns["greatest"]
        raise column.error("the least stress of this cycle lies above its greatest", int((ranges < 0).argmax()))
    implied = {"range": ranges, "amplitude": ranges / 2}
    if means is not None:
        implied |= {"mean": means, "least": means - ranges / 2, "greatest": means + ranges / 2}
    for meaning in implied.keys() & given.keys():
        differs = np.abs(implied[meaning] - given[meaning]) > 0.02 * ranges.max()
        if differs.any():
            raise columns[meaning].error("disagrees with the other stresses of its row", int(differs.argmax()))
    if "ratio" in given and means is not None:
        missed = np.abs(implied["least"] - given["ratio"] * implied["greatest"]) / np.maximum(np.abs(given["ratio"]), 1)
        if "ratio" in columns and (differs := missed > 0.02 * (ranges + np.abs(means))).any():
            raise columns["ratio"].error("disagrees with the stresses of its row", int(differs.argmax()))
    return ranges, means


def _from_any_two(given: Stresses) -> tuple[Floats, Floats | None]:
    least, greatest, mean, ratio = map(given.get, ("least", "greatest", "mean", "ratio"))
    if "from" in given:
        return np.abs(given["to"] - given["from"]), (given["to"] + given["from"]) / 2
    if "range" in given or "amplitude" in given:
        ranges = given["range"] if "range" in given else 2 * given["amplitude"]
    elif greatest is not None and least is not None:
        ranges = greatest - least
    elif mean is not None:
        ranges = 2 * (mean - given["least"] if greatest is None else greatest - mean)
    else:
        ranges = given["greatest"] * (1 - given["ratio"])
    if mean is not None:
        return ranges, mean
    if greatest is not None:
        return ranges, greatest - ranges / 2
    if least is not None:
        return ranges, least + ranges / 2
    return ranges, None if ratio is None else ranges / (1 - ratio) - ranges / 2


def _axes(corner: str) -> list[str]:
    """What the rows and the columns of a matrix mean."""
    axes = [_MEANINGS[word] for word in header_words(corner) if word in _MEANINGS]
    said = re.search(r"(→|\bcol|\bacross)|↓|\brow|\bdown", corner, re.IGNORECASE)
    return axes[::-1] if said and said[1] else axes


def _heads_a_matrix(row: Row) -> bool:
    levels = [cell for cell in row[1:] if cell and not SUMMARY.fullmatch(cell)]
    return bool(levels) and set(_axes(split_header(row[0])[0])) in _PAIRS and all(map(is_number, levels))


def _of_matrix(table: InputTable, scale: Scale) -> Cycles:
    corner, others = table.columns[0], [c for c in table.columns[1:] if not SUMMARY.fullmatch(c.header)]
    if {unit.strip() for unit in re.findall(r"\[(.*?)\]", corner.header)} - {corner.unit, "-"}:
        raise corner.error("names two units; give both axes in one")
    down, across = _axes(corner.name)[:2]
    header = replace(corner, cells=tuple(column.header for column in others), rows=[corner.rows[0] - 1] * len(others))
    levels = [_values(meaning, axis, {}, scale) for meaning, axis in ((down, corner), (across, header))]
    counts = np.nan_to_num(np.column_stack([not_negative(column) for column in others])).ravel()
    grid = (values.ravel() for values in np.meshgrid(*levels, indexing="ij"))
    ranges, means = _from_any_two(dict(zip((down, across), grid, strict=True)))
    text = "{file} is read with the {down} down its rows, the {across} across, and whole cycles in its cells."
    words = {"from": "start", "to": "end"}
    note = say(text, file=table.file.name, down=words.get(down, down), across=words.get(across, across))
    notices = tuple(as_notice(each, "input") for each in (*table.notes, note))
    return _scaled(Cycles(np.abs(ranges), counts, notices, means, holds_pressure(corner)), scale)
