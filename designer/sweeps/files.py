"""What `sweep --out` writes: the JSON, a table for spreadsheets, and a page."""

import csv
import io
import json
import math
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path

from designer.output.charts import plotly_script
from designer.output.facts import gain_cell
from designer.output.pages import render
from designer.storage.document import Json
from designer.sweeps.charts import sweep_charts
from designer.sweeps.outcome import Sweep, gain_of, serious_notices, shown_designs, stack_text
from materials.errors import InputError
from materials.files import write_whole
from materials.readers.column import csv_text
from materials.wording import life_cell

NAMES = ("sweep.json", "sweep.csv", "sweep.html")
_MOST_ROWS_ON_THE_PAGE = 400
_FIGURES = (
    *("life_cycles", "life_1_percent_cycles", "arrested", "bare_life_cycles", "life_over_bare", "cautious_over_bare"),
    *("inspection_interval_cycles", "mass_kg_per_m2", "cost_per_m2"),
)


def clear_sweep(folder: Path, inputs: Sequence[Path]) -> None:
    """An earlier sweep's files must not be taken for those of one that is cut short."""
    paths = [folder / name for name in NAMES if (folder / name).is_file()]
    for path in paths:
        if any(path.samefile(source) for source in inputs):
            raise InputError("this is one of the inputs, and is not replaced; choose another folder", file=path)
    try:
        for path in paths:
            path.unlink()
    except OSError as error:
        raise InputError(f"cannot be written: {error.strerror}", file=folder) from None


def write_sweep(found: Sweep, folder: Path, inputs: Sequence[Path]) -> None:
    document = json.dumps(found.as_json(), ensure_ascii=False, allow_nan=False) + "\n"
    for name, text in zip(NAMES, (document, spreadsheet(found), sweep_page(found)), strict=True):
        write_whole(folder / name, text, inputs=inputs)


def spreadsheet(found: Sweep) -> str:
    """A row for each point and stack. The values are numbers, with their unit in the header."""
    designs = [design for point in found.points for design in shown_designs(point)]
    figures = [key for key in _FIGURES if any(key in design for design in designs)]
    service = next((design["life_in_service"]["unit"] for design in designs if "life_in_service" in design), None)
    text = io.StringIO()
    writer = csv.writer(text)
    keys = [csv_text(f"{axis.key} [{axis.unit}]" if axis.unit else axis.key) for axis in found.axes]
    writer.writerow([*keys, "stack", *figures, *[f"life_in_service [{service}]"] * bool(service), "serious notices"])
    numbers = [dict(zip(axis.values, axis.numbers or map(csv_text, axis.values), strict=True)) for axis in found.axes]
    for point in found.points:
        values = [own[point["set"][axis.key]] for own, axis in zip(numbers, found.axes, strict=True)]
        for design in shown_designs(point) or [{}]:
            said = csv_text(point.get("error") or " ".join(serious_notices(point, design).values()))
            in_service = [design.get("life_in_service", {}).get("value")] * bool(service)
            stack = csv_text(stack_text(design)) if design else ""
            writer.writerow([*values, stack, *map(design.get, figures), *in_service, said])
    return "\ufeff" + text.getvalue()  # Excel needs the mark to read UTF-8


def table_rows(found: Sweep) -> Iterator[list[str]]:
    """The headings, and then a row for each point and stack, as people read them."""
    columns = _columns(next((design for point in found.points for design in shown_designs(point)), {}))
    yield [*(axis.key for axis in found.axes), "Recommended" if found.designed else "Stack", *columns]
    for point in found.points:
        for design in shown_designs(point):
            yield [*point["set"].values(), stack_text(design), *(cell(design) for cell in columns.values())]
        if not shown_designs(point):
            yield [*point["set"].values(), point.get("error", "no stack has any life"), *["–"] * len(columns)]


def _columns(like: Json) -> dict[str, Callable[[Json], str]]:
    """By heading: those that designs like this one have figures for."""

    def life(value: float | None) -> str:
        return life_cell(math.inf if value is None else value)

    columns: dict[str, Callable[[Json], str]] = {"Life, cycles": lambda x: life(x["life_cycles"])}
    if service := like.get("life_in_service"):
        columns[f"Life in service, {service['unit']}"] = lambda x: life(x["life_in_service"]["value"])
    if "life_over_bare" in like:
        columns["Over bare"] = lambda x: gain_cell(gain_of(x, "life_over_bare"))
        columns["Cautious gain"] = lambda x: gain_cell(gain_of(x, "cautious_over_bare"))
    if interval := like.get("inspection_interval_in_service"):
        columns[f"Inspect every, {interval['unit']}"] = lambda x: life(x["inspection_interval_in_service"]["value"])
    elif "inspection_interval_cycles" in like:
        columns["Inspect every, cycles"] = lambda x: life(x["inspection_interval_cycles"])
    return columns


def sweep_page(found: Sweep) -> str:
    headings, *rows = table_rows(found)
    shown = {"headings": headings, "rows": rows[:_MOST_ROWS_ON_THE_PAGE], "more": len(rows[_MOST_ROWS_ON_THE_PAGE:])}
    return render("sweep.html", found=found, charts=sweep_charts(found), plotly=plotly_script(), **shown)
