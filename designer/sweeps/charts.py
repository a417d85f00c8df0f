"""A sweep's charts: life and gain against one key, or maps over two."""

import math
from collections.abc import Callable, Iterator, Sequence

from designer.output import charts
from designer.output.charts import BARE_PART, COATED, MARKED, chart, series
from designer.output.colours import material_colours
from designer.output.facts import gain_cell
from designer.storage.document import Json
from designer.sweeps.axes import Axis
from designer.sweeps.outcome import Sweep, gain_of, life_of, sequence_text, shown_designs, stack_text
from materials.wording import life_cell

_COLOURS = (COATED, MARKED, "#1d7f56", "#8440a8", "#a37a00", "#c22d72", "#0b8a9c")
_NO_ANSWER, _NO_ANSWER_COLOUR = "no answer", "#e4e7eb"
_GAIN_BANDS = {
    "under ×0.5": (0.5, "#d9776c"),
    "×0.5 to ×1": (1.0, "#f3c1ba"),
    "×1 to ×2": (2.0, "#bfe0cc"),
    "over ×2": (math.inf, "#63b488"),
}


def sweep_charts(found: Sweep) -> list[Json]:
    return list(_curves(found) if len(found.axes) == 1 else _maps(found))


def _axis(axis: Axis) -> charts.Axis:
    is_wide = bool(axis.numbers) and min(axis.numbers) > 0 and max(axis.numbers) > 30 * min(axis.numbers)
    title = f"{axis.key} ({axis.unit})" if axis.unit else axis.key
    return charts.Axis(title, log=is_wide or (axis.log and min(axis.numbers) > 0), names=not axis.numbers)


def _curves(found: Sweep) -> Iterator[Json]:
    (axis,) = found.axes
    across = [(axis.numbers or axis.values)[index] for index in axis.order]
    rows = [shown_designs(found.points[index]) for index in axis.order]
    first = max(rows, key=len)
    names = ["recommended" if found.designed else stack_text(design) for design in first]

    def line(name: str, number: int, value: Callable[[Json], float | None], colour: str, dashed: bool = False) -> Json:
        values = [(value(row[number]) if row else None) or math.nan for row in rows]
        texts = [stack_text(row[number]) if row else "" for row in rows]
        style: charts.Style = "dots" if not axis.numbers else "dashed" if dashed else "joined"
        return series(name, across, values, colour, style, texts if found.designed and not dashed else None)

    coloured = [(n, name, _COLOURS[n % len(_COLOURS)]) for n, name in enumerate(names) if first[n]["layers"]]
    lives = [line(name, number, life_of, colour) for number, name, colour in coloured]
    if on_part := bool(first) and "bare_life_cycles" in first[0]:
        lives.append(line("bare part", 0, lambda design: design["bare_life_cycles"], BARE_PART, dashed=True))
    caption = "A line has a gap where the crack stops, or where a point has no answer."
    yield chart("life", "Mean life", caption, _axis(axis), charts.Axis("Cycles", log=True), lives)
    if on_part and coloured:
        gains = [series("", [across[0], across[-1]], [1, 1], BARE_PART, "thin")]
        for number, name, colour in coloured:
            gains.append(line(name, number, lambda design: design["life_over_bare"], colour))
            gains.append(line("cautious", number, lambda design: design["cautious_over_bare"], colour, dashed=True))
        caption = "Above the dotted line the coat pays. The cautious gain has every unknown set against the coat."
        up = charts.Axis("Life over the bare part's", log=True)
        yield chart("gain", "Gain over the bare part", caption, _axis(axis), up, gains)


def _best(point: Json) -> Json | None:
    return max(shown_designs(point), key=life_of, default=None)


def _maps(found: Sweep) -> Iterator[Json]:
    best = [_best(point) for point in found.points]
    name_of = sequence_text if found.designed else stack_text
    names = [name_of(design) if design else _NO_ANSWER for design in best]
    colours = material_colours(name for name in names if name != _NO_ANSWER)
    title = "The recommended sequence of materials" if found.designed else "The stack that lasts longest"
    yield _map(found, "best", title, "Surface first. Hover for the thicknesses and the life.", names, colours)
    if any(design and "life_over_bare" in design for design in best):
        coated = [max((x for x in shown_designs(p) if x["layers"]), key=life_of, default=None) for p in found.points]
        colours = {name: colour for name, (_, colour) in _GAIN_BANDS.items()}
        for key, title in (("life_over_bare", "Gain over the bare part"), ("cautious_over_bare", "Cautious gain")):
            bands = [_band(gain_of(design, key) if design else None) for design in coated]
            yield _map(found, key, title, "Of that stack. Green is where the coat pays.", bands, colours)


def _band(gain: float | None) -> str:
    return _NO_ANSWER if gain is None else next(name for name, (most, _) in _GAIN_BANDS.items() if gain <= most)


def _map(found: Sweep, id: str, title: str, caption: str, names: Sequence[str], colours: dict[str, str]) -> Json:
    across, up = found.axes
    colours = {name: colour for name, colour in (colours | {_NO_ANSWER: _NO_ANSWER_COLOUR}).items() if name in names}
    index = [[x * len(up.values) + y for x in across.order] for y in up.order]
    numbers = {name: number for number, name in enumerate(colours)}
    cells = {
        "x": _cell_names(across),
        "y": _cell_names(up),
        "kinds": [[numbers[names[point]] for point in row] for row in index],
        "texts": [[_point_text(found.points[point]) for point in row] for row in index],
        "legend": list(colours.items()),
    }
    axes = (charts.Axis(_axis(axis).title, names=True) for axis in found.axes)
    return chart(id, title, caption, next(axes), next(axes), []) | {"cells": cells}


def _cell_names(axis: Axis) -> list[str]:
    """Each point gets a cell of one size. On a scale of numbers, a cell would spread over values that were not run."""
    if not axis.numbers:
        return list(axis.values)
    for digits in (3, 12):  # no more than tell the values apart
        names = [axis._replace(unit="").text(number, digits) for number in sorted(axis.numbers)]
        if len(set(names)) == len(names):
            return names
    return [axis.values[index] for index in axis.order]


def _point_text(point: Json) -> str:
    if not (design := _best(point)):
        return _NO_ANSWER
    gain = f", {gain_cell(gain_of(design, 'life_over_bare'))} bare" if "life_over_bare" in design else ""
    return f"{stack_text(design)}; life {life_cell(life_of(design))}{gain}"
