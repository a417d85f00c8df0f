"""A catalogue from a table, a FreeCAD card or a MatML file."""

import re
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import NamedTuple

from materials.builtin import builtin_catalogue
from materials.catalogue import Catalogue
from materials.entry import MaterialEntry
from materials.errors import InputError, located, suggestion
from materials.material import Material, name_key
from materials.notice import Notice, as_notice, minor, prefixed
from materials.plausibility import Finding, check_plausibility
from materials.properties import ADDED_LATER, PARIS_FIELDS, REQUIRED
from materials.readers.catalogue_table import table_entries
from materials.readers.roles import Mapped
from materials.readers.text import decode, read_bytes
from materials.wording import first_few

_WARNINGS_SHOWN = 5


class Survey(NamedTuple):
    """The materials that could be built, and everything found wrong with a file."""

    catalogue: Catalogue
    findings: tuple[Finding, ...]


def read_catalogue(path: str | Path, base: Catalogue | None = None) -> Catalogue:
    """The materials of a file, added to those of `base`; a namesake changes only the values that it gives."""
    survey = survey_catalogue(Path(path), base)
    if errors := [finding for finding in survey.findings if finding.severity == "error"]:
        more = f" ({len(errors) - 1:,} more; 'coatwright materials check' lists them)" if len(errors) > 1 else ""
        raise InputError(errors[0].cause + more, file=path, place=errors[0].place)
    warnings = [finding.notice for finding in survey.findings[:_WARNINGS_SHOWN]]
    if (more_warnings := len(survey.findings) - _WARNINGS_SHOWN) > 0:
        template = "{file}: {count:,} more; 'coatwright materials check' lists them"
        warnings.append(minor("implausible-value", template, file=Path(path).name, count=more_warnings))
    return Catalogue(survey.catalogue, notes=(*survey.catalogue.notes, *warnings))


def survey_catalogue(path: Path, base: Catalogue | None = None) -> Survey:
    """As `read_catalogue`, but it goes on past a faulty material."""
    base = Catalogue(()) if base is None else base
    entries, notes = read_entries([path])
    materials: list[Material] = []
    findings: list[Finding] = []
    for given in entries:
        if given.name not in base and (later := _only_later_columns(given)) and len(entries) > 1:
            template = "{place} was left out: {material} has only {keys:commas}"
            note = minor("skipped-row", template, place=given.place, material=given.name, keys=later)
            notes.append(prefixed(note, path.name, subject=given.name))
            continue
        entry = given.over(base[given.name]) if given.name in base else given
        if given.name in base:
            notes += [prefixed(note, path.name) for note in _notes_on_dropped(base[given.name], given, entry)]
        try:
            materials.append(entry.material())
        except InputError as error:
            hint = _why_incomplete(entry, base) if len(findings) < 20 else ""
            cause = as_notice(error.cause + hint, "invalid-value", "serious", entry.name)
            findings.append(Finding("error", entry.name, cause, file=path.name, place=error.place or ""))
        findings += check_plausibility(entry)
    return Survey(base | Catalogue(materials, notes=notes), tuple(findings))


def _notes_on_dropped(earlier: Material, given: MaterialEntry, entry: MaterialEntry) -> Iterator[Notice]:
    """On the values that a namesake makes stale. Those of a built-in material go unsaid, but for its threshold."""
    dropped = [key for key in MaterialEntry.of(earlier).values if key not in entry.values]
    dropped = [key for key in dropped if not (given.rate_table and key in PARIS_FIELDS)]
    if "threshold" in dropped:
        dropped.remove("threshold")
        template = (
            "the earlier threshold of {name}, {threshold:mega} MPa√m, is not used: growth was measured at "
            "{slowest:mega} MPa√m"
        )
        if given.rate_table:
            template = "the earlier threshold of {name}, {threshold:mega} MPa√m, is not used beside its table of rates"
        values = {"name": entry.name, "threshold": earlier.threshold, "slowest": given.slowest_growth}
        yield minor("dropped-value", template, subject=entry.name, **values)
    builtin = builtin_catalogue()
    usual = MaterialEntry.of(builtin[entry.name]).values if entry.name in builtin else {}
    if own := [key for key in dropped if getattr(earlier, key) != usual.get(key)]:
        template = "the earlier {keys:and} of {name} went with values that this file changes; repeat them to keep them"
        yield minor("dropped-value", template, subject=entry.name, name=entry.name, keys=own)


def _only_later_columns(entry: MaterialEntry) -> list[str]:
    """The columns that an entry fills, if the first release read none of them and so left its row out."""
    making = {"process": entry.processes, "heat_treatment": entry.heat_treatment}
    is_later = entry.values.keys() <= ADDED_LATER and not entry.rate_table
    return [*entry.values, *filter(making.get, making)] if is_later else []


def _why_incomplete(entry: MaterialEntry, base: Catalogue) -> str:
    """Sentences on the likely reasons that an entry lacks a required value, or nothing."""
    if not (missing := [key for key in REQUIRED if key not in entry.values]):
        return ""
    hint = suggestion(entry.name, (material.name for material in base))
    if entry.place and entry.extra and missing[0] not in entry.headers:
        unknown = first_few(list(map(repr, entry.extra)))
        hint += f" No column is called {missing[0]!r}; those not recognised are {unknown}."
    if entry.name in builtin_catalogue() and entry.file:
        hint += f' To change the built-in material, put catalogue = ["builtin", "{entry.file.name}"] in the spec.'
    return hint and f".{hint}"


def read_entries(paths: Iterable[Path], mapping: Mapped | None = None) -> tuple[list[MaterialEntry], list[Notice]]:
    """What the files say, complete or not, and notes on the reading. A name given twice is an error."""
    entries: dict[str, MaterialEntry] = {}
    notes: list[Notice] = []
    used: set[str] = set()
    for path in paths:
        with located(file=path):
            found, said = _entries(path, mapping or {}, used)
        notes += said
        for entry in found:
            if (first := entries.setdefault(name_key(entry.name), entry)) is not entry:
                where = first.place if first.file == path and first.place else f"{first.file}"
                cause = f"{entry.name!r} is listed twice, first in {where} (case and spacing do not count)"
                raise InputError(cause, file=path, place=entry.place)
    if unused := [key for key in mapping or {} if key not in used]:
        raise InputError(f"no table has a column {unused[0]!r}", place="--column")
    return list(entries.values()), notes


def _entries(path: Path, mapping: Mapped, used: set[str]) -> tuple[list[MaterialEntry], list[Notice]]:
    data = read_bytes(path)
    start = data[:2000].replace(b"\0", b"").lstrip(b"\xef\xbb\xbf\xff\xfe \t\r\n")
    is_card = path.suffix.lower() == ".fcmat" or re.search(rb"^(\[(General|FCMat)\]|General:)\s*$", start, re.MULTILINE)
    if not is_card and not re.match(rb"<[?!\w]", start):
        return table_entries(path, mapping, used)
    from materials.readers import freecad, matml

    text, notes = decode(data, path)
    cards = [freecad.freecad_card(text, path)] if is_card else matml.matml_cards(text, path)
    return list(cards), notes + [note for card in cards for note in card.finish()]
