"""Charts of a part in service: its spectrum, the loads that grow the crack, and the crack between inspections."""

import math
from collections.abc import Iterator

import numpy as np

from designer.core.design import Design
from designer.life import life_model
from designer.life.part_notices import figures_of
from designer.models.inspection import life_to_depth
from designer.output.charts import BARE_PART, COATED, MARKED, Axis, chart, series
from designer.storage.document import Json

_LEVELS = 10
_MOST_INSPECTIONS = 60


def service_charts(design: Design, bare: Design | None) -> Iterator[Json]:
    """Those that this problem has something to show in."""
    problem = design.problem
    if problem.other_loads:
        yield _spectrum(design)
        if 0 < design.life < math.inf:
            yield _shares(design)
    if problem.service or problem.detectable_depth:
        yield growth_chart(design, bare)


def _quantity(design: Design) -> str:
    kinds = {load.kind == "pressure" for load in design.problem.loads}
    return "Range (MPa)" if len(kinds) > 1 else "Pressure range (MPa)" if True in kinds else "Stress range (MPa)"


def _spectrum(design: Design) -> Json:
    problem, drawn = design.problem, []
    for kind, colour in zip(dict.fromkeys(x.kind for x in problem.loads), (COATED, MARKED, BARE_PART), strict=False):
        loads = sorted((load for load in problem.loads if load.kind == kind), key=lambda load: -load.stress_range)
        exceeded, ranges = np.cumsum([load.cycles for load in loads]), [load.stress_range / 1e6 for load in loads]
        drawn.append(series(kind, [exceeded[0] / 2, *exceeded], [ranges[0], *ranges], colour, "steps"))
    block = f"{problem.service.amount:,.6g} {problem.service.unit}" if problem.service else "one block"
    caption = "The loads as the model takes them." + " Those of a long file are merged." * bool(problem.load_files)
    across = Axis(f"Cycles of at least this range in {block}", log=True)
    return chart("spectrum", "Load spectrum", caption, across, Axis(_quantity(design)), drawn)


def _shares(design: Design) -> Json:
    ranges = np.array([load.stress_range / 1e6 for load in design.problem.loads])
    counts = np.array([load.cycles for load in design.problem.loads])
    width = ranges.max() / _LEVELS
    level = np.clip(np.ceil(ranges / width - 1e-9).astype(int) - 1, 0, _LEVELS - 1)
    growth, cycles = (
        100 * np.bincount(level, x, _LEVELS) for x in (figures_of(design).load_shares, counts / counts.sum())
    )
    middles = (np.arange(_LEVELS) + 0.5) * width
    drawn = [
        series("of the growth", middles, growth, style="bars"),
        series("of the cycles", middles, cycles, MARKED, "dots"),
    ]
    caption = "At the deepest point of the crack, averaged over the life, in ten equal bands of range."
    title = "Share of growth from each level of load"
    return chart("load-shares", title, caption, Axis(_quantity(design)), Axis("Share (%)"), drawn, bars=0.8 * width)


def growth_chart(design: Design, bare: Design | None) -> Json:
    """Crack depth against service, with any inspections."""
    problem, is_part = design.problem, life_model(design.problem).counts_substrate
    inspection = figures_of(design).inspection if is_part else None
    per_cycle, unit = (problem.service.of(1.0), problem.service.plural) if problem.service else (1.0, "cycles")

    def growth(one: Design) -> tuple[np.ndarray, np.ndarray]:
        if not is_part:
            depths = np.geomspace(one.wall[0].start, max(one.end_depth, one.wall[0].start), 100)
            return life_to_depth(one, depths) * per_cycle, depths * 1e3
        fronts = figures_of(one).fronts
        return np.append(0, fronts.cycles) * per_cycle, np.append(one.wall[0].start, fronts.depth) * 1e3

    def named(name: str, one: Design) -> str:
        return f"{name}, stops" if one.arrested else name

    service, depth = growth(design)
    drawn = [series(named("coated" if design.layers else "bare part", design), service, depth)]
    if bare and design.layers:
        drawn.append(series(named("bare part", bare), *growth(bare), BARE_PART, "dashed"))
    caption = "Mean growth from the flaw that ends the life."
    if problem.detectable_depth:
        end = max(max(one["x"]) for one in drawn)
        drawn.append(series("detectable", [0, end], [problem.detectable_depth * 1e3] * 2, MARKED, "thin"))
    if inspection and 0 < (interval := inspection.interval * per_cycle) <= service[-1]:
        count = int(service[-1] // interval)
        times = interval * np.arange(max(1, count + 1 - _MOST_INSPECTIONS), count + 1)
        drawn.append(series("inspections", times, np.interp(times, service, depth), MARKED, "marks"))
        caption += " The interval is set by the fastest 1 % of cracks, which are still inspected twice."
        caption += f" The last {_MOST_INSPECTIONS} inspections are marked." * (count > _MOST_INSPECTIONS)
    axes = Axis(f"Service ({unit})" if problem.service else "Cycles"), Axis("Crack depth (mm)", log=True)
    return chart(
        "service-growth", f"Crack depth against {'service' if problem.service else 'life'}", caption, *axes, drawn
    )
