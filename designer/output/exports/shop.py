"""What every shop format says: the layers in build order, the predicted life with its load case, and the caveats."""

from base64 import b64encode
from collections.abc import Iterator
from dataclasses import dataclass

from designer.core.design import Design
from designer.core.result import Entry, Result
from designer.core.shop import treatment_label
from designer.evaluation.notices.caveats import caveats
from designer.evaluation.notices.gathering import notices_for_export
from designer.evaluation.tolerance import tolerance_method
from designer.life import describe
from designer.life.description import Fact, Section
from designer.output.colours import material_colours
from designer.output.decision import rule
from designer.output.exports.section import section_svg
from designer.output.facts import RANKS_ONLY, load_case, machining, predictions, standing, title_of
from designer.output.names import caption, is_recommended, page_words
from designer.output.pages import render
from designer.output.steps import BUILD_ORDER, Step, build_steps
from designer.storage.document import design_documents
from materials.notice import joined, say

_NOTHING_TO_BUILD = "This is the bare part: it has no layers to build."


@dataclass(frozen=True)
class WorkOrder:
    """One design as the shop needs it. If the shape is known, `sizes` are those before coating and after each step."""

    title: str
    name: str
    substrate: str
    heat_treatment: str
    steps: tuple[Step, ...]
    machining: str | None
    size_name: str | None
    sizes: tuple[Fact, ...]
    mass: float
    predictions: tuple[Fact, ...]
    load_case: tuple[Fact, ...]
    notes: tuple[str, ...]
    warnings: tuple[str, ...]

    @property
    def height(self) -> float:
        return self.steps[-1].height if self.steps else 0.0

    @property
    def build_order(self) -> str:
        return BUILD_ORDER if self.steps else _NOTHING_TO_BUILD


def work_order(result: Result, entry: Entry) -> WorkOrder:
    problem, (document,) = result.problem, design_documents([entry])
    notices = sorted(notices_for_export(result, entry), key=lambda notice: notice.severity != "serious")
    words, section = page_words(result, in_steps=entry), describe(problem).section
    return WorkOrder(
        title=title_of(problem),
        name=caption(result, entry),
        substrate=problem.substrate.name,
        heat_treatment=treatment_label(problem.shop.heat_treatment),
        steps=tuple(build_steps(entry)),
        machining=machining(entry.design),
        size_name=section.size_name if section else None,
        sizes=tuple(_sizes(section, entry.design)) if section else (),
        mass=entry.design.mass,
        predictions=tuple(predictions(entry, document)),
        load_case=tuple(load_case(problem, [entry.design])),
        notes=tuple(map(words, _notes(result, entry))),
        warnings=tuple(map(words, notices)),
    )


def _sizes(section: Section, design: Design) -> Iterator[Fact]:
    yield section.before_coating(design)
    for number, layer in enumerate(reversed(design.layers), 1):
        yield Fact(f"{section.size_name} after step {number}", section.size_mm(layer.top), "mm", given=True)


def _notes(result: Result, entry: Entry) -> Iterator[str]:
    description = describe(entry.design.problem)
    yield f"{description.life_means} {RANKS_ONLY}"
    yield from description.shop_notes(entry.design)
    if entry.proof:
        yield standing(entry.proof)
    if entry.verification:
        others = "from the usual mesh" if entry.verification.same_model else "the coating model's"
        yield f"{entry.verification.verdict} The other figures here are {others}."
    if entry.tolerance:
        if number := entry.tolerance.critical_layer:
            names = entry.design.stack.sequence
            yield f"The thickness that matters most to the life is step {len(names) + 1 - number}, {names[number - 1]}."
        yield tolerance_method(entry.design)
    if (chosen := result.recommendation) and is_recommended(result, entry):
        yield f"It has {rule(result, chosen)}, among the stacks found."
    if doubts := caveats(result, entry):
        yield say("{doubts}", doubts=joined(" ", doubts))
    for name, model in entry.models.items():
        yield f"Model {name}: {model.summary}"


def shop_page(result: Result, entry: Entry) -> str:
    """The shop sheet: one printable page."""
    return render(
        "sheet.html",
        order=work_order(result, entry),
        colours=material_colours(entry.design.stack.sequence),
        section=b64encode(section_svg(result, entry, titled=False).encode()).decode(),
    )
