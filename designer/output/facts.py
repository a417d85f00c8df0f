"""What shop formats and the report both say of a problem and a design, in the units that people read."""

import math
from collections.abc import Iterator, Sequence

from designer.core.design import Design
from designer.core.objectives import Objective
from designer.core.problem import Problem
from designer.core.result import Entry, Proof, Result
from designer.core.service import Service
from designer.life import describe
from designer.life.description import Fact, life_fact, life_facts
from designer.output.currency import currency_of
from designer.storage.document import Json
from materials.units import Kind, from_si
from materials.wording import change, life_cell, listing, rounded

RANKS_ONLY = "The model ranks designs; it does not certify parts. Confirm the life by test before relying on it."


def title_of(problem: Problem) -> str:
    return problem.title or f"Coating on {problem.substrate.name}"


def load_case(problem: Problem, designs: Sequence[Design]) -> Iterator[Fact]:
    load, crack = problem.load, problem.crack
    yield Fact("Substrate", problem.substrate.name)
    yield from (Fact(f"Set in place of the spec's {key}", value or "left out") for key, value in problem.settings)
    yield from describe(problem).loading(designs)
    if service := problem.service:
        yield Fact("One block of the loads represents", service.amount, service.unit, given=True)
    for label, kelvin in (("Stress-free", load.stress_free_temperature), ("Service", load.service_temperature)):
        if kelvin is not None:
            yield Fact(f"{label} temperature", round(from_si(kelvin, "degC", Kind.TEMPERATURE), 9), "°C", given=True)
    yield Fact("Initial crack depth", crack.initial_depth * 1e3, "mm", given=True)
    yield from describe(problem).crack_facts()


def machining(design: Design) -> str | None:
    """What is done to the part before it is coated, if its shape is known."""
    section = describe(design.problem).section
    if not (section and design.layers):
        return None
    before, finished = (f"{section.size_mm(depth):.6g} mm" for depth in (design.stack.thickness, 0))
    if not section.is_round:
        return f"Machine the plate to a thickness of {before} before coating. The coating brings it to {finished}."
    face = "bore" if section.coated_inside else "outside"
    return f"Machine the {face} to a diameter of {before} before coating. The coating brings it to {finished}."


def mass_per_length(design: Design) -> Iterator[Fact]:
    """Of the coat on a round part, whose layers each have their own girth."""
    section = describe(design.problem).section
    if section and section.is_round and design.layers:
        mass = sum(x.mass * math.pi * section.size_under(x.top + x.thickness / 2) for x in design.layers)
        yield Fact("Mass of the coating", mass, "kg per m of length")


def predictions(entry: Entry, document: Json) -> Iterator[Fact]:
    """The figures of a design, from its JSON."""
    design, description = entry.design, describe(entry.design.problem)
    yield from life_facts("Mean life", design.life, design.problem)
    if not design.arrested:
        yield Fact("Standard deviation of life", document["life_std_cycles"], "cycles")
        yield from life_facts("1 % fail by", document["life_1_percent_cycles"], design.problem)
        yield Fact("10 % fail by", document["life_10_percent_cycles"], "cycles")
    yield from description.predictions(design)
    if entry.verification:
        yield life_fact(f"Mean life {description.checked_by}", entry.verification.life)
    if tolerance := entry.tolerance:
        yield life_fact("Least mean life within tolerance", tolerance.life_min)
        yield life_fact("Greatest mean life within tolerance", tolerance.life_max)
    if design.delamination:
        yield Fact("Probability of delamination", 100 * design.delamination, "%")
    if design.layers:
        yield Fact("Specific strength", document["specific_strength_knm_per_kg"], "kN·m/kg")
        currency = currency_of(layer.material for layer in design.layers)
        yield Fact("Material cost", document["cost_per_m2"], currency.per("m²"))
        yield from mass_per_length(design)


def standing(proof: Proof, *others: Proof) -> str:
    """What is known of how good a design is. `others` are the proofs of designs that the same search found."""
    aim = listing([each.objective.best for each in (proof, *others)], "or")
    if proof.method:
        return f"{'Proven' if proof.status == 'optimal' else 'Not proven'} optimal for {aim}: the {proof.method}."
    if proof.status == "optimal":
        return f"Proven optimal for {aim} on the thickness grid, by the coating model."
    gap = "" if proof.gap is None else f": another stack could be up to {rounded(100 * proof.gap, 2)} % better"
    return f"The best found for {aim}, but not proven optimal{gap}."


def screened_by_reason(result: Result) -> dict[str, list[str]]:
    """Without the materials that the spec itself left out."""
    names: dict[str, list[str]] = {}
    catalogue, rules = result.problem.catalogue, result.problem.rules
    only = rules.surface if rules.max_layers == 1 else None
    for name, reason in result.screened.items():
        if only and name not in only:
            continue
        if result.problem.lists(catalogue[name]) if name in catalogue else rules.materials is None:
            names.setdefault(reason, []).append(name)
    return names


def gain_cell(ratio: float | None) -> str:
    """A life over the bare part's, for a table."""
    if ratio is None or ratio == math.inf:
        return "–" if ratio is None else "stops"
    return f"×{rounded(ratio)}" if ratio >= 0.001 or not ratio else "<0.001"


def life_lines(life: float, service: Service | None) -> str:
    """For a table: the cycles, and under them any service."""
    return life_cell(life) + (f"\n{rounded(service.of(life))}" if service and life < math.inf else "")


def gain_cells(design: Design) -> list[str]:
    """On the data as they stand, and in the cautious case."""
    return [gain_cell(design.life_over_bare), gain_cell(design.cautious_over_bare)]


def against_single(objective: Objective, design: Design, single: Design) -> str:
    """How a design differs from the best single layer, in words where a crack that stops leaves no ratio."""
    value, reference = objective.value(design), objective.value(single)
    if value == math.inf:
        return "both stop" if reference == math.inf else "only this stops"
    return "only that stops" if reference == math.inf else change(value, reference)


def life_sentences(design: Design) -> list[str]:
    """The life, and what its model says of it."""
    life = [] if design.arrested else [f"Predicted mean life {design.problem.life_text(design.life)}."]
    return life + describe(design.problem).sentences(design)


def single_layer_sentence(objective: Objective, design: Design, single: Design) -> str:
    gain = against_single(objective, design, single)
    return f"Against the best single layer ({single.stack}): {objective.words} {gain}"
