"""A part's size, loads, residual stresses and flaws, and what the model assumes of them, in words and as facts."""

import math
from collections.abc import Iterator, Sequence

from designer.core.design import Design, Flaw
from designer.core.loading import Load, Part
from designer.core.problem import Problem
from designer.life.description import Fact, Section
from designer.life.part_notices import stress_origins
from designer.mechanics.stress import has_pressure
from materials.wording import listing, millimetres, rounded

MOST_LOADS_LISTED = 12
MOST_POINTS_LISTED = 6
_GREATEST_LOADS = 5


_LONG_CRACK = (
    "K is that of a long edge crack in the whole layered wall, which is elastic, in plane strain and free to bend."
)
_HANDBOOK = (
    "A crack from the surface is {form}. K is the handbook's for the uniform {shape}, carried over to the layers' "
    "stresses by a weight function, and to their moduli as for a long crack."
)
_BURIED = (
    "A buried flaw lies under each interface, and where peening ends. It grows as {form} until it breaks through to "
    "the surface. The life is the shortest of any flaw, and cracks do not join."
)
_ALL_ROUND = (
    "The coating goes all round the {shape}. Channel cracking, delamination, and mass and cost per m² are those of a "
    "flat coat."
)
_PRESSURE = (
    "The tube has closed ends. A crack across its axis feels every axial stress, and one along its axis feels only the "
    "hoop stress; each flaw takes the way with the shorter life. The stress ranges shown are those on that crack."
)
_ON_THE_FACES = " The pressure acts on the faces of a crack from the bore too."
_ASSUMPTIONS = (
    "The cycles before the initial crack exists are not counted.",
    "The coating replaces the top of the substrate, so every design and the bare part have one size and carry the same "
    "force or moment. A load's stress is that at the surface of the bare part.",
    "{crack} Close to an interface, where elastic K is not to be trusted, the effect of the moduli is held level.",
    "{buried}",
    "Residual stress is as stated, or else from cooling, or else 0. Yielding caps it and the wall balances it; after "
    "that it is taken to last.",
    "The crack runs straight down by Walker's law, so the stress ratio and residual stress change its rate. A "
    "threshold counts only where the fatigue limit is known too. Where the rate is 0, the crack stops.",
    "The rates of several loads are averaged by their cycles. Their order, and retardation, are ignored.",
    "The crack takes no time where K reaches the toughness, in an overloaded layer, or in a material without Paris "
    "constants or toughness. So a brittle top coat acts as a long crack of its own depth.",
    "Contact of the crack's faces behind the tip is left out, which flatters a compressed coat. So are notches and "
    "edges, properties at temperature, thermal cycling and spallation.",
)


def part_assumptions_in_words(problem: Problem, part: Part) -> list[str]:
    surface_form, buried_form = "half an ellipse, which grows in depth and in length", "a circle"
    if not part.shape or problem.crack.half_length == math.inf:
        surface_form, buried_form = "long from the start", "a long crack"
    crack = _HANDBOOK.format(form=surface_form, shape=part.shape) if part.shape else _LONG_CRACK
    buried = _BURIED.format(form=buried_form) if problem.crack.buried else "No crack starts below the surface."
    found = [text.format(crack=crack, buried=buried) for text in _ASSUMPTIONS]
    if part.diameter:
        found.append(_ALL_ROUND.format(shape=part.shape))
    if has_pressure(problem.loads):
        found.append(_PRESSURE + (_ON_THE_FACES if part.coated == "inside" else ""))
    return found


def size_text(part: Part) -> str:
    wall, diameter = millimetres(part.thickness), millimetres(2 * part.radius)
    return {
        None: f"wall {wall}",
        "plate": f"a plate {wall} thick",
        "bar": f"a bar of {diameter} diameter",
        "tube": f"a tube of {diameter} diameter and {wall} wall, coated {part.coated}",
    }[part.shape]


def size_facts(part: Part) -> Iterator[Fact]:
    if part.shape:
        yield Fact("Shape", f"tube, coated {part.coated}" if part.shape == "tube" else part.shape)
    if part.diameter:
        yield Fact("Outside diameter, finished", part.diameter * 1e3, "mm", given=True)
    if part.shape != "bar":
        yield Fact("Wall, with the coating", part.thickness * 1e3, "mm", given=True)


def section_of(part: Part) -> Section:
    inside = part.coated == "inside"
    return Section(
        words=size_text(part),
        wall=part.thickness,
        radius=part.radius,
        bore_radius=part.bore_radius,
        coated_inside=inside,
        size_name="Plate thickness" if part.diameter is None else "Bore" if inside else "Diameter",
        size_under=part.size_under,
    )


def flaw_facts(problem: Problem, part: Part) -> Iterator[Fact]:
    crack = problem.crack
    if part.shape and crack.half_length == math.inf:
        yield Fact("Initial crack length", "long")
    elif part.shape:
        yield Fact("Initial crack length", 2 * crack.half_length * 1e3, "mm", given=True)
    if crack.bare_initial_depth:
        yield Fact("Initial crack depth of the bare part", crack.bare_initial_depth * 1e3, "mm", given=True)
    if crack.buried:
        yield Fact("Diameter of buried flaws", crack.buried * 1e3, "mm", given=True)
    yield Fact("Final crack depth", problem.final_depth * 1e3, "mm", given=True)


def flaw_name(flaw: Flaw) -> str:
    return "the surface flaw" if flaw.origin == "surface" else f"the flaw buried at {rounded(flaw.depth * 1e3)} mm"


def flaw_with_direction(flaw: Flaw, problem: Problem) -> str:
    """Only under pressure can a crack lie either way."""
    if not has_pressure(problem.loads):
        return flaw_name(flaw)
    return f"{flaw_name(flaw)}, {'along' if flaw.direction == 'axial' else 'across'} the axis"


def flaw_cell(flaw: Flaw) -> str:
    where = "surface" if flaw.origin == "surface" else f"buried at {rounded(flaw.depth * 1e3)} mm"
    return f"{where}, axial" if flaw.direction == "axial" else where


def _kind_text(load: Load) -> str:
    return f"MPa {'of' if load.kind == 'pressure' else 'in'} {load.kind}"


def _ratio_text(load: Load) -> str:
    if load.is_compressive:
        return f"from {rounded(load.min_stress / 1e6)} to {rounded(round(load.max_stress / 1e6, 3))} MPa"
    return f"at R = {load.stress_ratio:.4g}"


def _load_text(load: Load) -> str:
    return f"{rounded(load.stress_range / 1e6)} {_kind_text(load)} {_ratio_text(load)}"


def loads_text(problem: Problem) -> str:
    if problem.load_files:
        count, greatest = math.fsum(load.cycles for load in problem.loads), problem.greatest_load
        block = f" in {problem.service.amount:,.6g} {problem.service.unit}" if problem.service else ""
        ranges = f"ranges up to {rounded(greatest.stress_range / 1e6)} {_kind_text(greatest)}"
        return f"{listing(problem.load_files)}, {count:,.8g} cycles{block}, with {ranges}"
    if len(problem.loads) > 3:
        return f"{len(problem.loads):,} loads, with ranges up to {_load_text(problem.greatest_load)}"
    if problem.other_loads:
        return "blocks of " + listing([f"{load.cycles:,g} × {_load_text(load)}" for load in problem.loads])
    return f"a range of {_load_text(problem.load)}"


def load_facts(problem: Problem) -> Iterator[Fact]:
    """Every load; or of very many, those with the greatest ranges and a line for the rest."""
    if problem.load_files:
        yield Fact("Loads counted from", listing(problem.load_files))
        if len(problem.loads) > _GREATEST_LOADS:
            yield from _spectrum_facts(problem)
            return
    listed, rest = list(enumerate(problem.loads, 1)), []
    if len(listed) > MOST_LOADS_LISTED:
        listed.sort(key=lambda pair: -pair[1].stress_range)
        rest = [load for _, load in listed[_GREATEST_LOADS:]]
        listed = listed[:_GREATEST_LOADS]
    for number, load in listed:
        label, unit = "Stress range", f"{_kind_text(load)} {_ratio_text(load)}"
        if problem.other_loads:
            label, unit = f"Range of load {number}", f"{unit}, {_count_text(load.cycles)} in each block"
        elif load.kind == "pressure":
            label, unit = "Pressure range", f"MPa {_ratio_text(load)}"
        yield Fact(label, load.stress_range / 1e6, unit, given=True)
    if rest:
        count = math.fsum(load.cycles for load in rest)
        unit = f"MPa or less, {_count_text(count)} in each block; the recipe lists them"
        yield Fact(f"The other {len(rest):,} loads", rest[0].stress_range / 1e6, unit, given=True)


def _spectrum_facts(problem: Problem) -> Iterator[Fact]:
    """Merged loads are not the user's own, so a list of them would tell a reader little."""
    count, greatest = math.fsum(load.cycles for load in problem.loads), problem.greatest_load
    yield Fact("Cycles in each block", f"{count:,.8g}, as {len(problem.loads):,} loads that the recipe lists")
    yield Fact("Greatest range", greatest.stress_range / 1e6, f"{_kind_text(greatest)} {_ratio_text(greatest)}")


def _count_text(count: float) -> str:
    """Merged loads have counts that are not whole."""
    return f"{count:,.0f}" if count >= 1000 or count % 1 == 0 else f"{count:.4g}"


def layer_stresses(problem: Problem, designs: Sequence[Design]) -> Iterator[Fact]:
    """As they enter the model, before yielding and balancing."""
    pairs = (pair for x in designs for pair in zip(x.layers, stress_origins(problem, x.stack), strict=True))
    layers = {(layer.material.name, origin or "since none is given"): layer for layer, origin in pairs}
    for (name, origin), layer in layers.items():
        stress = layer.residual_stress / 1e6
        yield Fact(f"Residual stress in {name}", stress, f"MPa, {origin}", given=origin == "as stated")


def substrate_stresses(part: Part) -> Iterator[Fact]:
    """Each point of the profile; or of a long one, its ends and its extremes."""
    label, points = "Substrate's residual stress", part.substrate_residual_stress
    if not points:
        yield Fact(label, 0, "MPa, since none is given")
    listed = list(points)
    if len(points) > MOST_POINTS_LISTED:
        by_stress = sorted(points, key=lambda point: point[1])
        listed = sorted({points[0], by_stress[0], by_stress[-1], points[-1]})
    for depth, stress in listed:
        yield Fact(label, stress / 1e6, f"MPa, {millimetres(depth)} into it", given=True)
    if len(listed) < len(points):
        yield Fact("Points in that profile", len(points), "in all; the recipe lists them", given=True)
