"""What `fit-flaw --out` writes: the fit, and a page with the coupons on the model's S-N diagram."""

import json
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

import numpy as np

from designer.fitting.coupons import Coupon
from designer.fitting.equivalent_flaw import FEW, FlawFit
from designer.output.charts import BARE_PART, COATED, MARKED, Axis, chart, plotly_script, series
from designer.output.pages import render
from designer.output.stress_life import CYCLES, designs_at, life_curves, range_axis
from designer.storage.document import Json
from materials.files import write_whole

_MOST_RATIOS = 4


def write_flaw_fit(found: FlawFit, folder: str | Path) -> list[Path]:
    charts = [*_stress_life_charts(found), _depth_chart(found)]
    page = render("flaw.html", found=found, charts=charts, plotly=plotly_script())
    texts = {"flaw-fit.json": json.dumps(found.as_json(), indent=2, ensure_ascii=False) + "\n", "flaw-fit.html": page}
    for name, text in texts.items():
        write_whole(Path(folder, name), text, inputs=found.problem.inputs)
    return [Path(folder, name) for name in texts]


def _stress_life_charts(found: FlawFit) -> Iterator[Json]:
    """One for each stress ratio, or for the commonest few."""
    by_ratio: dict[float, list[Coupon]] = {}
    for flaw in found.flaws:
        by_ratio.setdefault(round(flaw.coupon.load.stress_ratio, 2), []).append(flaw.coupon)
    commonest = sorted(by_ratio, key=lambda ratio: -len(by_ratio[ratio]))[:_MOST_RATIOS]
    for number, ratio in enumerate(sorted(commonest)):
        coupons = by_ratio[ratio]
        problem = found.problem.with_loads([coupons[0].load])
        ranges = np.array([coupon.load.stress_range for coupon in coupons]) / problem.load.stress_range
        multiples = np.geomspace(0.85 * ranges.min(), 1.15 * ranges.max(), 9).tolist()
        drawn = list(life_curves("median flaw", designs_at(problem, found.stack, multiples), COATED))
        if found.upper_depth < problem.final_depth:
            deep = replace(problem, crack=problem.crack.at_depth(found.upper_depth))
            name = f"flaw that {100 * FEW:g} % exceed"
            drawn += life_curves(name, designs_at(deep, found.stack, multiples), BARE_PART, low=False)
        for failed in (True, False):
            if own := [coupon for coupon in coupons if coupon.failed is failed]:
                points = [x.cycles for x in own], [x.load.stress_range / 1e6 for x in own]
                drawn.append(series("failed" if failed else "run-outs", *points, MARKED, "dots" if failed else "open"))
        caption = "The 1 % life has the scatter of crack growth alone. The flaw's scatter is fitted to all of it."
        yield chart(
            f"stress-life-{number}", f"S-N diagram at R = {ratio:g}", caption, CYCLES, range_axis(problem), drawn
        )


def _depth_chart(found: FlawFit) -> Json:
    drawn = []
    for exact in (True, False):
        if own := [flaw for flaw in found.flaws if flaw.exact is exact]:
            points = [x.coupon.load.stress_range / 1e6 for x in own], [x.depth * 1e3 for x in own]
            drawn.append(series("failed" if exact else "upper limit", *points, MARKED, "dots" if exact else "open"))
    ranges = [flaw.coupon.load.stress_range / 1e6 for flaw in found.flaws]
    drawn.append(series("median", [min(ranges), max(ranges)], [found.initial_depth * 1e3] * 2))
    axes = Axis(range_axis(found.problem).title), Axis("Equivalent flaw (mm)", log=True)
    return chart("depths", "The flaw of each coupon", "If the model holds, it has no trend with stress.", *axes, drawn)
