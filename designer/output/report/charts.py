"""The catalogue in the report: the chart of its properties, and the table of what may lie on what."""

from collections.abc import Collection
from typing import NamedTuple

from designer.core.result import Result
from designer.graph.contacts import SUBSTRATE, SURFACE, contact_graph
from designer.output.charts import short
from designer.output.currency import Currency, currency_of
from designer.output.names import capitalised
from designer.storage.document import Json
from materials.material import Material
from materials.properties import PROPERTIES
from materials.units import Kind

MOST_CHARTED = 3000
_CHARTED = (
    *("density", "modulus", "strength", "yield_strength", "toughness"),
    *("elongation", "hardness", "expansion", "price"),
)
_TYPESET = {"kg/m^3": "kg/m³", "MPa*m^0.5": "MPa√m", "1e-6/K": "10⁻⁶/K", "mm^3": "mm³", "degC": "°C"}


def property_chart(result: Result, used: Collection[str]) -> Json:
    """The values of the materials that the spec allows, in customary units, for each property that one of them has."""
    problem = result.problem
    everything = [material for material in problem.catalogue if material.name in used or problem.lists(material)]
    everything.sort(key=lambda material: material.name not in used)
    materials = everything[:MOST_CHARTED]
    units = {name: shown_unit(name, currency_of(materials)) for name in _CHARTED}
    columns = {name: [shown_value(material, name) for material in materials] for name in _CHARTED}
    return {
        "names": [material.name for material in materials],
        "screened": [material.name in result.screened for material in materials],
        "properties": [
            {"key": name, "label": capitalised(PROPERTIES[name].label), "unit": units[name], "values": values}
            for name, values in columns.items()
            if any(value is not None for value in values)
        ],
        "omitted": len(everything) - len(materials),
    }


def shown_value(material: Material, name: str) -> float | None:
    value = getattr(material, name)
    return None if value is None else short(PROPERTIES[name].customary(value), 4)


def shown_unit(name: str, currency: Currency) -> str:
    if name == "price":
        return currency.per("kg")
    unit = PROPERTIES[name].unit
    return "m/cycle at MPa√m" if PROPERTIES[name].kind is Kind.PARIS else _TYPESET.get(unit, unit)


MOST_MATERIALS = 24
"""As many as fit across a page; those that designs use are always there."""

KNOWN, ASSUMED = "●", "○"


class ContactRow(NamedTuple):
    """One material as the upper layer. A contact that is not allowed has no mark."""

    name: str
    surface: bool
    on_layers: list[str]
    on_substrate: str


class ContactTable(NamedTuple):
    names: list[str]
    rows: list[ContactRow]
    omitted: int


def contact_table(result: Result, used: Collection[str]) -> ContactTable:
    """The materials in use, then those with most contacts of the others that the search could have used.

    Unlike a drawing of the whole graph, a table can be read however dense that is.
    """
    problem, graph = result.problem, contact_graph(result.problem)
    allowed = [material.name for material in problem.catalogue if problem.lists(material)]
    others = [name for name in allowed if name in graph and name not in used and name not in result.screened]
    others.sort(key=lambda name: -graph.degree(name))
    names = [*used, *sorted(others[: max(0, MOST_MATERIALS - len(used))])]

    def mark(upper: str, lower: str, node: object) -> str:
        if not graph.has_edge(upper, node):
            return ""
        contact = problem.synergy.get(upper, lower)
        return ASSUMED if contact and contact.basis == "assumed" else KNOWN

    rows = [
        ContactRow(
            name=upper,
            surface=graph.has_edge(SURFACE, upper),
            on_layers=[mark(upper, lower, lower) for lower in names],
            on_substrate=mark(upper, problem.substrate.name, SUBSTRATE),
        )
        for upper in names
    ]
    return ContactTable(names, rows, len(used) + len(others) - len(names))
