"""A catalogue, one of its materials, and what checking or importing found, for the terminal and as JSON."""

from collections.abc import Iterable, Sequence
from dataclasses import asdict, replace
from pathlib import Path
from typing import Any

from designer.output.terminal.printing import console, plain, table, warn
from materials.catalogue import Catalogue
from materials.entry import MaterialEntry
from materials.importing import Imported
from materials.material import Material, is_estimated
from materials.notice import Notice, notice_keys
from materials.plausibility import Finding, shown
from materials.processes import PROCESSES, WROUGHT
from materials.properties import PARIS_FIELDS, PROPERTIES
from materials.readers.catalogue import Survey
from materials.synergy import Contact, Synergy
from materials.treatments import TREATMENTS, as_typed
from materials.wording import first_few, rounded

_LISTED = {
    "density": "Density\nkg/m³",
    "modulus": "E\nGPa",
    "strength": "Strength\nMPa",
    "toughness": "K_Ic\nMPa√m",
    "paris_m": "Paris\nm",
    "expansion": "CTE\n1e-6/K",
    "price": "Price\nper kg",
}


def _lacks_text(entry: MaterialEntry) -> str:
    return "; ".join(f"{', '.join(names)} (for {use})" for use, names in entry.lacks.items())


def _entry_json(entry: MaterialEntry) -> dict[str, Any]:
    """A material with each value in its customary unit."""
    values = {
        name: {"value": prop.customary(entry.values[name]), "unit": prop.unit}
        | (asdict(entry.provenance[name]) if name in entry.provenance else {})
        for name, prop in PROPERTIES.items()
        if name in entry.values
    }
    missing = [name for names in entry.lacks.values() for name in names]
    texts = {"name": entry.name, "family": entry.family, "description": entry.description}
    making = {"processes": list(entry.processes), "heat_treatment": entry.heat_treatment}
    curve = {"rate_table": asdict(entry.rate_table)} if entry.rate_table else {}
    return {**texts, **making, "values": values, **curve, "lacks": missing, "extra": dict(entry.extra)}


def list_document(catalogue: Catalogue, notes: Iterable[Notice]) -> dict[str, Any]:
    return {"format": 1, "materials": [_entry_json(MaterialEntry.of(m)) for m in catalogue], **notice_keys(notes)}


def show_document(material: Material, synergy: Synergy, notes: Iterable[Notice]) -> dict[str, Any]:
    contacts = [asdict(contact) for contact in synergy if material.name in (contact.upper, contact.lower)]
    return {"format": 1, **_entry_json(MaterialEntry.of(material)), "contacts": contacts, **notice_keys(notes)}


def print_list(catalogue: Catalogue, notes: Iterable[Notice]) -> None:
    def cell(material: Material, name: str) -> str:
        if material.rate_table and name in PARIS_FIELDS:
            return "table"
        value, mark = getattr(material, name), "~" if is_estimated(material, name) else ""
        return "–" if value is None else mark + rounded(PROPERTIES[name].customary(value))

    rows = [[m.name, m.family, *(cell(m, name) for name in _LISTED)] for m in catalogue]
    out = console()
    out.print(table(["Material", "Family", *_LISTED.values()], rows, left=(0, 1)))
    legend = " ~ marks a class value or an estimate." if any(c.startswith("~") for row in rows for c in row[2:]) else ""
    out.print(
        f"\n{_counted(len(catalogue), 'material')}.{legend} A layer without a growth curve or K_Ic adds no cycles."
        "\n'coatwright materials show NAME' gives every value, its source, and the contacts."
    )
    warn(notes)


def _counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def print_material(material: Material, synergy: Synergy, notes: Iterable[Notice]) -> None:
    entry, out = MaterialEntry.of(material), console()
    out.print(plain(material.name, "bold") + plain(f" ({material.family})" if material.family else ""))
    if material.description:
        out.print(plain(material.description))
    out.print(*map(plain, _making(material)), sep="\n")
    sources: dict[str, int] = {}

    def cite(source: str) -> str:
        return f"[{sources.setdefault(source, len(sources) + 1)}]" if source else ""

    values = {name: shown(name, value) for name, value in entry.values.items()}
    if material.rate_table:
        low, high = (rounded(delta_k / 1e6) for delta_k in material.rate_table.measured_range)
        values["rate_table"] = f"ΔK from {low} to {high} MPa*m^0.5"
    rows = []
    for name, value in values.items():
        origin = entry.provenance.get(name)
        about = "; ".join(filter(None, (origin.condition, origin.note))) if origin else ""
        basis = f"{origin.basis} {cite(origin.source)}".strip() if origin else "given"
        rows.append([name, value, basis, about])
    rows += [[header, text, "not used", ""] for header, text in entry.extra.items()]
    out.print("", table(["Property", "Value", "Basis", "Condition and notes"], rows, left=range(4)), "")
    if missing := _lacks_text(entry):
        out.print(f"Lacks {missing}.\n")
    groups: dict[tuple[str, ...], list[str]] = {}
    for other, relation, contact in _relations(material, synergy):
        basis = f"{contact.basis} {cite(contact.source)}".strip()
        groups.setdefault((relation, basis, _about(contact)), []).append(other)
    if groups:
        order = sorted(groups, key=lambda key: (key[0].startswith("not"), key[1].startswith("assumed"), key[0]))
        contacts = [[key[0], ", ".join(groups[key]), *key[1:]] for key in order]
        out.print(table(["Contact", "Materials", "Basis", "Reason"], contacts, left=range(4)))
    out.print("It may touch no material that is not listed." if groups else "It has no contact in the synergy table.")
    if sources:
        out.print("", *(plain(f"[{number}] {source}") for source, number in sources.items()), sep="\n")
    warn(notes)


def _making(material: Material) -> list[str]:
    """Lines on how a layer gets the material's values."""
    if material.processes == (WROUGHT,):
        return [f"Process: {WROUGHT}, so in a part it is a substrate only"]
    processes = "; ".join(PROCESSES[key].label for key in material.processes)
    treatment = as_typed(material.heat_treatment)
    if (known := TREATMENTS.get(treatment)) and known.temperature:
        treatment += f" ({known.label})"
    return [f"Process: {processes or 'not stated'}", f"Heat treatment once laid: {treatment or 'not stated'}"]


def _relations(material: Material, synergy: Synergy) -> Iterable[tuple[str, str, Contact]]:
    """Each other material, how this one may lie against it, and the contact that says so."""
    for contact in synergy:
        if material.name not in (contact.upper, contact.lower):
            continue
        is_upper = contact.upper == material.name
        reverse = replace(contact, upper=contact.lower, lower=contact.upper)
        mutual = synergy.get(reverse.upper, reverse.lower) == reverse
        if is_upper or not mutual:
            way = "on or under" if mutual else "on" if is_upper else "under"
            yield contact.lower if is_upper else contact.upper, way if contact.compatible else f"not {way}", contact


def _about(contact: Contact) -> str:
    figures = {
        "delay {:g} cycles": contact.delay,
        "delamination {:g}": contact.delamination,
        "{:g} J/m²": contact.toughness,
    }
    return "; ".join(filter(None, (contact.reason, *(form.format(value) for form, value in figures.items() if value))))


def check_document(survey: Survey, notes: Iterable[Notice]) -> dict[str, Any]:
    return {"format": 1, "findings": list(map(asdict, survey.findings)), **notice_keys(notes)}


def import_document(imported: Imported) -> dict[str, Any]:
    materials, findings = list(map(_entry_json, imported.entries)), list(map(asdict, imported.findings))
    return {"format": 1, "materials": materials, "findings": findings, **notice_keys(imported.notes)}


def print_check(survey: Survey, notes: Sequence[Notice]) -> None:
    warn(notes)
    _print_findings(survey.findings)
    errors = sum(finding.severity == "error" for finding in survey.findings)
    names = {material.name for material in survey.catalogue} | {finding.material for finding in survey.findings}
    warnings = len(survey.findings) - errors + len(notes)
    found = f"{_counted(errors, 'error')}, {_counted(warnings, 'warning')}"
    console().print(f"{_counted(len(names), 'material')}: {found}.")
    _print_lacks(map(MaterialEntry.of, survey.catalogue), stderr=False)


def print_import(imported: Imported, file: Path | None) -> None:
    """Without a `file`, standard output holds the catalogue, so all this goes to standard error."""
    warn(imported.notes)
    _print_findings(imported.findings, "to mend")
    count, where = _counted(len(imported.entries), "material"), f" to {file}" if file else ""
    console(stderr=not file).print(plain(f"Imported {count}{where}."), soft_wrap=True)
    _print_lacks(imported.entries, stderr=not file)


def _print_findings(findings: Iterable[Finding], error: str = "error") -> None:
    out = console(stderr=True)
    for finding in findings:
        label = plain(f"{error}: ", "bold red") if finding.severity == "error" else plain("warning: ", "yellow")
        out.print(label + plain(finding.notice), soft_wrap=True)


def _print_lacks(entries: Iterable[MaterialEntry], *, stderr: bool) -> None:
    groups: dict[str, list[str]] = {}
    for entry in entries:
        if missing := _lacks_text(entry):
            groups.setdefault(missing, []).append(entry.name)
    if groups:
        rows = [[first_few(names, 60), missing] for missing, names in groups.items()]
        console(stderr=stderr).print("", table(["Materials", "Still lack"], rows, left=(0, 1)))
