"""The report as one page that needs no network."""

import os
from collections.abc import Callable
from datetime import UTC, date, datetime
from importlib.metadata import version
from typing import TypeVar

from designer.core.design import Design
from designer.core.objectives import OBJECTIVES
from designer.core.result import Entry, Result
from designer.core.stack import Stack
from designer.evaluation.notices.caveats import caveats
from designer.evaluation.notices.gathering import entry_notices
from designer.evaluation.tolerance import tolerance_method
from designer.life import describe, evaluate_stack, life_model
from designer.output.charts import plotly_script
from designer.output.colours import SUBSTRATE_COLOUR, material_colours
from designer.output.currency import currency_of
from designer.output.facts import (
    gain_cells,
    life_sentences,
    load_case,
    machining,
    screened_by_reason,
    single_layer_sentence,
    standing,
    title_of,
)
from designer.output.names import design_name, merits, page_words
from designer.output.pages import render
from designer.output.report import basis, charts, cracks, curves, summary
from designer.output.report.limitations import limitations, notices_by_weight
from designer.output.report.recommendation import decision
from designer.output.report.service import service_charts
from designer.output.stress_life import stress_life_chart
from designer.storage.document import Json
from designer.storage.recipe import recipe_heading, saved_designs
from designer.storage.saved_inputs import always_held, inputs_document
from materials.notice import Notice

T = TypeVar("T")

_KINDS = {
    "design": "Coating design",
    "pareto": "Trade-off study",
    "compare": "Comparison of coatings",
    "evaluate": "Coating evaluation",
}


def report_page(result: Result, designs: list[Json]) -> tuple[str, list[str]]:
    """The page, and a warning for each plot left out of it. `designs` is what `saved_designs` gives."""
    problem, lead = result.problem, summary.lead_entry(result)
    entries, chosen, model = result.all_entries, result.recommendation, life_model(problem)
    documents = {document["id"]: document for document in (*saved_designs([lead]), *designs)}
    everything = [*(entry.design for entry in (lead, *result.shown, *entries)), *result.other_designs]
    used = {layer.material.name: layer.material for design in everything for layer in design.layers}
    colours, currency = material_colours(used), currency_of(used.values())
    omissions: list[str] = []

    def attempt(plot: str, make: Callable[[], T]) -> T | None:
        try:
            return make()
        except Exception as error:  # one plot must not cost the rest of the report
            omissions.append(f"The report lacks {plot} ({error}).")
            return None

    data: Json = _designs_data(result, [documents[entry.id] for entry in entries]) | {
        "charts": [],
        "serviceUnit": problem.service and problem.service.plural,
        "costUnit": currency.per("m²"),
        "colours": list(colours.items()),
        "survival": attempt("the survival curves", lambda: curves.survival_lives([x.design for x in entries])),
        "catalogue": attempt("the property chart", lambda: charts.property_chart(result, used)),
    }
    if model.counts_substrate:
        bare = chosen.bare if chosen and chosen.bare else evaluate_stack(problem, Stack(()))
        data["bare"] = attempt("the curves of the bare part", lambda: _bare_data(bare))
        data["charts"] += attempt("the charts of service", lambda: list(service_charts(lead.design, bare))) or []
        data["charts"] += attempt("the S-N diagram", lambda: [stress_life_chart(lead.design, bare)]) or []
    page = render(
        "report.html",
        result=result,
        kind=_KINDS.get(result.command, model.description.check_title),
        title=title_of(problem),
        date=_today(),
        currency=currency,
        cost_unit=currency.per("m²"),
        decision=chosen and decision(result, chosen),
        notices=notices_by_weight(result),
        words=page_words(result),
        description=model.description,
        name=design_name,
        merits=merits,
        gain_cells=gain_cells,
        contacts=attempt("the table of contacts", lambda: charts.contact_table(result, used)),
        summary=summary,
        limitations=list(limitations(result)),
        lead=lead,
        machining=machining(lead.design),
        documents=documents,
        colours=colours,
        substrate_colour=SUBSTRATE_COLOUR,
        load_case=list(load_case(problem, everything)),
        rules=list(basis.rule_facts(problem, currency)),
        assumptions=basis.assumptions(problem, currency),
        sources=basis.sources(result, list(({problem.substrate.name: problem.substrate} | used).values())),
        screened=screened_by_reason(result),
        omissions=omissions,
        data=data,
        plotly=plotly_script(),
        version=version("coatwright"),
    )
    return page, omissions


def _today() -> date:
    """Or the day of `SOURCE_DATE_EPOCH`, by which a build gives the same bytes each time."""
    try:
        return datetime.fromtimestamp(int(os.environ["SOURCE_DATE_EPOCH"]), UTC).date()
    except (KeyError, ValueError, OverflowError, OSError):
        return datetime.now().astimezone().date()


def _designs_data(result: Result, designs: list[Json]) -> Json:
    """Every design as its recipe holds it, but with each warning stored once, and what the scripts draw."""
    problem, entries, notices = result.problem, result.all_entries, dict[Notice, int]()
    pieces, layers = curves.layer_pieces([entry.design for entry in entries])
    words, description = page_words(result), describe(problem)
    numbers = [[notices.setdefault(notice, len(notices)) for notice in entry_notices(entry)] for entry in entries]
    return {
        "designs": [
            design | {"warnings": own} | ({"caveats": list(doubts)} if (doubts := caveats(result, entry)) else {})
            for entry, design, own in zip(entries, designs, numbers, strict=True)
        ],
        "notices": [{"text": x.text, "plain": words(x), "serious": x.severity == "serious"} for x in notices],
        "names": [design_name(entry) for entry in entries],
        "pieces": pieces,
        "layers": layers,
        "remarks": {index: found for index, entry in enumerate(entries) if (found := _remarks(result, entry))},
        "failed": curves.FAILED,
        "pins": [entry.id for entry in summary.first_pins(result)],
        "axes": [objective.key for objective in dict.fromkeys((*result.objectives, *OBJECTIVES.values()))],
        "heading": recipe_heading(result),
        "inputs": inputs_document(problem, entries, whole=False),
        "alwaysHeld": always_held(problem),
        "substrate": problem.substrate.name,
        "crack": problem.crack.initial_depth * 1e3,
        "buried": problem.crack.buried * 1e3,
        "section": description.section and cracks.section_data(description.section),
        "checkedBy": description.checked_by,
        "partRows": list(description.cells(result.designs[0])) or None,
    }


def _bare_data(bare: Design) -> Json:
    """The curves that are drawn beside those of every pinned design."""
    return {"pieces": curves.layer_pieces([bare])[0], "survival": curves.survival_lives([bare])[0]}


def _remarks(result: Result, entry: Entry) -> Json:
    """The sentences and curves that only some designs have."""
    found = cracks.crack_data(entry.design)
    if labels := merits(result, entry):
        found["merits"] = ", ".join(labels)
    if cells := describe(result.problem).cells(entry.design):
        found["life"], found["cells"] = " ".join(life_sentences(entry.design)), list(cells.values())
    if entry.proof:
        found["standing"] = standing(entry.proof)
        if single := entry.single_layer:
            found["standing"] += f" {single_layer_sentence(entry.proof.objective, entry.design, single)}."
    if entry.verification:
        found["verdict"] = entry.verification.verdict
        found["fe"] = curves.finite_element_curve(entry.design, entry.verification)
    if entry.tolerance:
        found["tolerance"] = f"{entry.tolerance.summary(entry.design.stack)} {tolerance_method(entry.design)}"
    return found
