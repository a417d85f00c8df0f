"""One design in the terminal: its layers from the surface to the substrate, its figures, and its check."""

from collections.abc import Iterator

from rich.console import Group, RenderableType
from rich.text import Text

from designer.core.checks import Verification
from designer.core.design import Design, Ending, LayerFigures, Release
from designer.core.objectives import COST, MASS, SPECIFIC_STRENGTH
from designer.core.result import Entry
from designer.life import describe
from designer.life.distribution import low_lives
from designer.life.layer_notices import why_no_cycles
from designer.output.facts import single_layer_sentence
from designer.output.terminal.printing import plain, table
from materials.wording import rounded

_HEADERS = (
    "",
    "Material,\nsurface first",
    "Thickness\nmm",
    "Stress\nrange, MPa",
    "Peak\nMPa",
    "ΔK\nMPa√m",
    "Share\nof life",
)
_INSTEAD_OF_A_SHARE = {Ending.ARREST: "stops", Ending.ABOVE_FLAW: "above\nthe flaw"}


def design_view(
    entry: Entry, *, title: Text | None = None, details: bool = False, brief: bool = False
) -> RenderableType:
    """`details` shows each failure model in full, not in one line. `brief` leaves out the lesser figures."""
    parts = [title or _title(entry), _layers(entry.design), *map(plain, _figures(entry, brief))]
    for name, model in entry.models.items():
        if details:
            from designer.output.terminal.model_view import model_view

            parts += [plain(""), model_view(name, model)]
        else:
            parts.append(plain(f"Model {name}: {model.summary}"))
    if entry.verification:
        parts += [plain(""), verification_view(entry.design, entry.verification)]
    return Group(*parts)


def _title(entry: Entry) -> Text:
    proof = entry.proof
    if proof is None:
        return plain(f"Stack {entry.id}" + ("" if entry.design.layers else ": the bare part"), "bold")
    if proof.method:
        known = "optimal" if proof.status == "optimal" else "not proven"
        status = plain(f"{known}; {proof.method}", "green" if proof.status == "optimal" else "yellow")
    elif proof.status == "optimal":
        status = plain(f"optimal, proven on the grid ({proof.solver})", "green")
    else:
        gap = "unknown" if proof.gap is None else f"{rounded(100 * proof.gap, 2)} %"
        status = plain(f"feasible, not proven best; gap {gap} ({proof.solver})", "yellow")
    return Text.assemble(plain(f"{entry.labels[0].capitalize()}: ", "bold"), status)


def _layers(design: Design) -> RenderableType:
    def share(cycles: float) -> str:
        if design.arrested:
            return "–"
        return f"{100 * cycles / design.life:.0f} %" if cycles > 0.005 * design.life else "<1 %" if cycles else "none"

    def growth(layer: LayerFigures) -> list[str]:
        delta_k = f"{rounded(layer.delta_k_start / 1e6)} to {rounded(layer.delta_k_end / 1e6)}" if layer.life else "–"
        stresses = rounded(layer.stress_range / 1e6), rounded(layer.peak_stress / 1e6)
        return [*stresses, delta_k, _INSTEAD_OF_A_SHARE.get(layer.ending) or share(layer.life)]

    rows: list[list[object]] = []
    for number, layer in enumerate(design.layers, 1):
        rows.append([number, layer.material.name, f"{layer.thickness * 1e3:.6g}", *growth(layer)])
        if layer.delay:
            rows.append(["", plain("interface delay", "dim"), "", "", "", "", share(layer.delay)])
    problem = design.problem
    substrate = growth(design.substrate) if design.substrate else [rounded(problem.load.stress_range / 1e6)]
    rows.append(["", plain(f"{problem.substrate.name} (substrate)", "dim"), "", *substrate])
    return table(_HEADERS, rows, left=(1,))


def _figures(entry: Entry, brief: bool) -> Iterator[str]:
    design = entry.design
    one, ten = low_lives([design])[0].tolist()
    if not design.life:
        reasons = dict.fromkeys(f"{x.material.name}: {why_no_cycles(x)}" for x in design.wall)
        yield f"No life can be predicted. {'; '.join(reasons)}."
    if not design.arrested:
        yield (
            f"Life {rounded(design.life)} cycles, standard deviation {rounded(design.life_std)}; "
            f"1 % fail by {rounded(one)}{'' if brief else f', 10 % by {rounded(ten)}'}"
        )
        if service := design.problem.service:
            yield f"In service, that is {service.text(design.life)}; 1 % fail by {service.text(one)}"
    yield from describe(design.problem).sentences(design)
    if not design.layers:
        return
    strength, mass, cost = (f"{rounded(o.value(design) * o.scale)} {o.unit}" for o in (SPECIFIC_STRENGTH, MASS, COST))
    if not brief:
        yield f"Specific strength {strength}, force {rounded(design.force / 1e3)} N/mm"
    parts = [f"Thickness {design.stack.thickness * 1e3:.6g} mm", f"mass {mass}"]
    parts.append("cost unknown" if design.cost is None else f"cost {cost}")
    yield ", ".join(
        parts + ([f"delamination {rounded(100 * design.delamination, 2)} %"] if design.delamination else [])
    )
    if section := describe(design.problem).section:
        size = section.before_coating(design)
        yield f"{size.label} {size.text}"
    if entry.tolerance:
        yield entry.tolerance.summary(design.stack)
    if entry.proof and (single := entry.single_layer) and len(design.layers) > 1:
        yield single_layer_sentence(entry.proof.objective, design, single)
    elif entry.proof and len(design.layers) > 1:
        yield "No single layer meets the spec."


def verification_view(design: Design, check: Verification) -> RenderableType:
    """The verdict, both models layer by layer, and the other ways in which the stack can fail."""
    by = "finer" if check.same_model else "FE"
    layers = table(
        ["Layer", "Life,\ndesign", f"Life,\n{by}", "Mid ΔK,\ndesign", f"Mid ΔK,\n{by}", f"Mid peak K,\n{by}"],
        (
            [layer.material.name, rounded(layer.life), rounded(life), *_midway(check, layer)]
            for layer, life in zip(design.wall, check.layer_lives, strict=True)
        ),
    )
    if delays := sum(layer.delay for layer in design.layers):
        layers.add_row("Interface delays", rounded(delays), rounded(delays))
    releases = [(f"Channel crack in {name}", check.cracking.channel) for name in design.stack.sequence[:1]]
    releases += [(f"{x.upper} peeling off {x.lower}", x.release) for x in check.cracking.interfaces]
    return Group(
        plain(check.verdict, "bold"),
        plain(f"Estimated mesh error in that life: {_percent(check.life_error)}."),
        plain(""),
        layers,
        plain("Lives in cycles; K in MPa√m, midway along the crack's path through the layer.", "dim"),
        plain(""),
        table(
            ["Steady-state cracking", "G, J/m²", "Toughness, J/m²", "Can run?"],
            ([name, rounded(x.rate), rounded(x.toughness), _can_run(x)] for name, x in releases),
            left=(0, 3),
        ),
    )


def _midway(check: Verification, layer: LayerFigures) -> list[str]:
    start, end = layer.start, layer.end if check.same_model else layer.bottom
    curves = check.delta_k_design, check.delta_k_fe, check.peak_k_fe
    inside = [index for index, depth in enumerate(check.depth) if start <= depth < end]
    if not inside:
        return [rounded(None)] * len(curves)
    nearest = min(inside, key=lambda index: abs(check.depth[index] - (start + end) / 2))
    return [rounded(curve[nearest] / 1e6) for curve in curves]


def _percent(fraction: float) -> str:
    return "under 0.1 %" if fraction < 0.001 else f"{100 * fraction:.1f} %"


def _can_run(release: Release) -> Text:
    if release.exceeded is None:
        return plain("unknown", "dim")
    return plain("yes", "red") if release.exceeded else plain("no")
