"""A cross-section to scale, as SVG or PNG: the layers, beside the whole part if its shape is known."""

import textwrap
from functools import partial
from typing import Any

from designer.core.design import Design
from designer.core.result import Entry, Result
from designer.life import describe
from designer.output.colours import INK, SUBSTRATE_COLOUR, material_colours
from designer.output.decision import doubts
from designer.output.drawing import drawn
from designer.output.exports.whole_section import draw_whole_section
from designer.output.facts import life_sentences
from designer.output.names import capitalised, caption
from designer.output.steps import build_steps
from designer.output.terminal.printing import plain
from materials.wording import millimetres, rounded

_SUBSTRATE_SHARE = 0.2
"""How much of the substrate is drawn, as a share of the coating's thickness."""

_WHOLE_WIDTH = 2.9  # inches
_ASSUMED: dict[str, Any] = {
    "facecolor": "#ffffff90",
    "edgecolor": INK,
    "linewidth": 0.6,
    "linestyle": "--",
    "zorder": 3,
}


def section_svg(result: Result, entry: Entry, *, titled: bool = True) -> str:
    return _drawn(result, entry, "svg", titled).decode()


def section_png(result: Result, entry: Entry) -> bytes:
    return _drawn(result, entry, "png", True)


def _drawn(result: Result, entry: Entry, kind: str, titled: bool) -> bytes:
    return drawn(partial(_draw, result, entry, titled), kind, dpi=200, bbox_inches="tight")


def _draw(result: Result, entry: Entry, titled: bool, figure: Any) -> None:
    design, section = entry.design, describe(result.problem).section
    height = min(max(3.2 if titled or section else 2.4, 0.36 * len(design.layers)), 40)
    left, layers_width = (_WHOLE_WIDTH + 0.8, 2.3) if section else (0.7, 3.5)
    width = left + layers_width + 2.8
    figure.set_size_inches(width, height)
    axes = figure.add_axes((left / width, 0.05, layers_width / width, 0.9))
    _draw_layers(axes, entry, "bore" if section and section.coated_inside else "surface")
    _draw_buried_flaws(axes, design, 0.9 * height / layers_width)
    if section:
        draw_whole_section(figure.add_axes((0, 0.05, _WHOLE_WIDTH / width, 0.9)), section, design)
        axes.set_title("Detail A, drawn flat" if section.is_round else "Detail A", fontsize=9, fontweight="bold")
    if titled:
        margin = 0 if section else left / width
        title = f"{result.problem.title or 'Coating'}: {caption(result, entry)}"
        figure.text(margin, 1.05 if section else 0.97, _label(title, 80), va="bottom", fontsize=12, fontweight="bold")
        warnings = [line for doubt in doubts(result, entry) for line in textwrap.wrap(plain(doubt).plain, 110)]
        figure.text(margin, 0.03, "\n".join([_caption(design), *warnings]), va="top", fontsize=8)


def _draw_layers(axes: Any, entry: Entry, face: str) -> None:
    problem, steps = entry.design.problem, list(build_steps(entry))
    colours = material_colours(entry.design.stack.sequence)
    crack = problem.crack.initial_depth * 1e3
    total = steps[-1].height if steps else 0.0
    buried = [1.15 * (top + diameter) for top, diameter in _buried_flaws(entry.design)]
    below = max(_SUBSTRATE_SHARE * total, max([1.5 * crack, *buried]) - total)  # so that every flaw is shown
    size = max(total, below)
    axes.set(xlim=(0, 1), ylim=(-below, total + 0.08 * size))
    axes.axhspan(-below, 0, facecolor=SUBSTRATE_COLOUR, hatch="//", linewidth=0)
    axes.text(1.1, -below * 0.6, f"Substrate: {_label(problem.substrate.name)}", va="center")
    middles = [step.height - step.thickness / 2 for step in steps]
    for step, middle, level in zip(steps, middles, _spread(middles, total, size), strict=True):
        band = step.height - step.thickness, step.height
        axes.axhspan(*band, facecolor=colours[step.material], edgecolor=INK, linewidth=0.6)
        amount = f"{step.thickness:.6g}" + ("" if step.plus_minus is None else f" ± {step.plus_minus:.6g}")
        axes.plot([1, 1.03, 1.08], [middle, middle, level], color=INK, linewidth=0.6, clip_on=False)
        axes.text(1.1, level, f"Step {step.number}: {_label(step.material)}, {amount} mm", va="center")
    axes.fill([0.74, 0.76, 0.75], [total, total, total - crack], facecolor="white", edgecolor=INK, linewidth=0.6)
    axes.text(1, total + 0.02 * size, f"assumed crack, {crack:.6g} mm", ha="right", va="bottom", fontsize=8)
    axes.text(0.01, total + 0.02 * size, face, va="bottom", fontsize=8)
    axes.set_ylabel("Height above the substrate (mm)")
    axes.set_xticks([])
    lowest = -below if crack > total else 0
    axes.set_yticks([tick for tick in axes.get_yticks() if lowest <= tick <= total * 1.000001])
    axes.spines[:].set_visible(False)


def _buried_flaws(design: Design) -> list[tuple[float, float]]:
    """The depth of the top and the diameter of each, in mm."""
    flaws, diameter = describe(design.problem).flaws(design), design.problem.crack.buried
    return [(flaw.depth * 1e3, diameter * 1e3) for _, flaw in flaws if flaw.origin == "buried"]


def _draw_buried_flaws(axes: Any, design: Design, height_over_width: float) -> None:
    from matplotlib.patches import Ellipse

    lowest, highest = axes.get_ylim()
    flaws = _buried_flaws(design)
    for top, diameter in flaws:
        width = min(diameter / (highest - lowest) * height_over_width, 0.36)
        centre = 0.2, design.stack.thickness * 1e3 - top - diameter / 2
        axes.add_patch(Ellipse(centre, width, diameter, **_ASSUMED))
    if flaws:
        axes.text(0.22 + width / 2, centre[1], f"assumed flaw,\n{diameter:.6g} mm", va="center", fontsize=8)


def _caption(design: Design) -> str:
    description = describe(design.problem)
    built = f"To scale; built substrate first. {millimetres(design.stack.thickness)}, {rounded(design.mass)} kg/m²."
    case = f"{capitalised('; '.join(description.setting))}."
    life = f"{life_sentences(design)[0]} Not a certified life."
    if not design.arrested and (flaw := description.ending_flaw(design)):
        life += f" The flaw that ends it: {flaw}."
    return "\n".join([built if design.layers else "The bare part, to scale.", *textwrap.wrap(case, 110), life])


def _spread(middles: list[float], total: float, size: float) -> list[float]:
    """Heights for the labels, near their layers but never on each other."""
    gap = size * min(0.11, 1 / max(len(middles), 1))
    levels = list(middles)
    for index in range(1, len(levels)):
        levels[index] = max(levels[index], levels[index - 1] + gap)
    ceiling = total
    for index in reversed(range(len(levels))):
        levels[index] = min(levels[index], ceiling)
        ceiling = levels[index] - gap
    return levels


def _label(text: str, width: int = 48) -> str:
    return "\n".join(textwrap.wrap(plain(text).plain, width, max_lines=2, placeholder="…"))
