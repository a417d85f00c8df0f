"""The stack in the editor: which materials to offer for each layer, and its figures."""

import shlex
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import networkx as nx
from pydantic import BaseModel

from designer.core.design import Design
from designer.core.problem import Problem
from designer.core.result import Entry, Result
from designer.core.stack import Layer, Stack
from designer.evaluation.notices.results import input_notices
from designer.graph.contacts import SUBSTRATE, SURFACE, contact_graph
from designer.life import life_model
from designer.life.model import LifeModel
from designer.output.colours import material_colours
from designer.output.currency import currency_of
from designer.output.decision import doubts
from designer.output.facts import RANKS_ONLY, life_sentences
from designer.output.report.cracks import section_data
from designer.output.report.service import growth_chart
from designer.output.report.summary import tiles
from designer.storage.document import Json, design_documents
from materials.errors import InputError, located
from materials.units import Kind, parse_quantity

MOST_LAYERS = 30
_MOST_OFFERED = 500


class TypedLayer(BaseModel):
    material: str
    thickness: str


def typed_layer(material: str, thickness_mm: float) -> Json:
    return {"material": material, "thickness": f"{thickness_mm:.12g} mm"}


def typed_layers(stack: Stack) -> list[Json]:
    return [typed_layer(x.material.name, x.thickness_mm) for x in stack.layers]


def command(name: str, spec: str, *arguments: str) -> str:
    return shlex.join(["coatwright", name, spec, *arguments])


@dataclass(frozen=True)
class Editor:
    """For one problem. What does not depend on the stack is worked out once."""

    problem: Problem

    @cached_property
    def _model(self) -> LifeModel:
        return life_model(self.problem)

    @cached_property
    def _bare(self) -> Design | None:
        return self._model.evaluate([Stack(())])[0] if self._model.counts_substrate else None

    @cached_property
    def _contacts(self) -> nx.DiGraph:
        return contact_graph(self.problem)

    @cached_property
    def materials(self) -> list[str]:
        """Those that the spec allows come first."""
        ordered = sorted(self.problem.catalogue, key=lambda material: not self.problem.lists(material))
        return [material.name for material in ordered[:_MOST_OFFERED]]

    def stack_of(self, layers: Sequence[TypedLayer]) -> Stack:
        if len(layers) > MOST_LAYERS:
            raise InputError(f"the editor holds at most {MOST_LAYERS} layers", place="layers")
        built = []
        for number, layer in enumerate(layers, 1):
            with located(place=f"layer {number}"):
                built.append(
                    Layer(self.problem.catalogue[layer.material], parse_quantity(layer.thickness, Kind.LENGTH))
                )
        return Stack(tuple(built))

    def first_stack(self) -> Stack:
        """One to start from: the fewest layers that may touch, which share the greatest thickness."""
        problem, rules = self.problem, self.problem.rules
        usable = [m.name for m in problem.catalogue if problem.lists(m) and not problem.shop.why_not(m)]
        try:
            names = nx.shortest_path(self._contacts.subgraph([SURFACE, *usable, SUBSTRATE]), SURFACE, SUBSTRATE)[1:-1]
        except nx.NetworkXNoPath:
            names = self.materials[:1]
        each, spare = divmod(rules.steps, len(names))
        steps = [max(1, each + (number < spare)) for number in range(len(names))]
        return Stack(tuple(Layer(problem.catalogue[x], n * rules.step) for x, n in zip(names, steps, strict=True)))

    def offers(self, layers: Sequence[TypedLayer]) -> list[list[str]]:
        """The materials that may touch both neighbours: of each layer, and then of a new one on the substrate."""
        names: list[Any] = [SURFACE, *(layer.material for layer in layers), SUBSTRATE]
        neighbours = [*zip(names, names[2:], strict=False), (names[-2], SUBSTRATE)]
        touch = self._contacts.has_edge
        return [[x for x in self.materials if touch(upper, x) and touch(x, lower)] for upper, lower in neighbours]

    def answer(self, stack: Stack, spec_name: str, searched: tuple[Result, Entry] | None) -> Json:
        """If a search found this stack, what it said of it is said here too."""
        problem, description = self.problem, self._model.description
        with located(place="layers"):
            if not (stack.layers or self._bare):
                raise InputError("add a layer: without a part, only the coating has a life")
            (design,) = self._model.completed(self._model.evaluate([stack]))
        entry = Entry("S1", design)
        result = Result("evaluate", problem, (entry,), tuple(input_notices(problem)))
        (document,) = design_documents([entry])
        cost_unit = currency_of(layer.material for layer in stack.layers).per("m²")
        section = description.section
        return {
            "stack": str(stack),
            "design": document,
            "tiles": [tile._asdict() for tile in tiles(entry, document, cost_unit)],
            "sentences": [*life_sentences(design), *description.model_line, RANKS_ONLY],
            "notices": doubts(*(searched or (result, entry)), in_steps=False),
            "chart": growth_chart(design, self._bare),
            "section": section and section_data(section),
            "machined": section and section.size_mm(stack.thickness),
            "flaw": design.problem.crack.initial_depth * 1e3,
            "command": command("evaluate", spec_name, "--stack", str(stack)),
        }

    def setting(self) -> Json:
        """What the page needs to edit any stack."""
        problem = self.problem
        return {
            "materials": self.materials,
            "colours": list(material_colours(self.materials).items()),
            "substrate": problem.substrate.name,
            "step": problem.rules.step * 1e3,
            "heading": " · ".join([*self._model.description.setting, self._model.description.flaws_text]),
        }
