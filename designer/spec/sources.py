"""The files that a spec names, and the catalogue and synergy table in them."""

import os
from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path, PureWindowsPath
from typing import Any, TypeVar

from materials.builtin import builtin_catalogue, builtin_synergy
from materials.catalogue import Catalogue
from materials.entry import MaterialEntry
from materials.errors import InputError, located, suggestion
from materials.families import FAMILIES, MOST_BY_FAMILY, family_contacts, family_key
from materials.notice import minor
from materials.plausibility import check_plausibility
from materials.readers.catalogue import Survey, read_catalogue, survey_catalogue
from materials.readers.synergy import read_synergy
from materials.synergy import Synergy
from materials.wording import first_few

_MOST_KEPT = 8

Source = Path | None
"""A file, or `None` for what is built in."""


T = TypeVar("T")


@dataclass
class Files:
    """Those that a spec in `folder` names. If they must lie `within` a folder, no other is looked at.

    What has been read is kept while its files do not change, so that many variants of a spec are quick to make.
    """

    folder: Path = Path()
    within: Path | None = None
    _kept: dict[Hashable, Any] = field(default_factory=dict, repr=False)

    def find(self, name: str) -> Path:
        name = name.strip()
        self.check_inside(name)
        return _find_file(name, self.folder)

    def check_inside(self, name: str) -> None:
        for text in {name, name.strip(), name.strip().replace("\\", "/")} if self.within else ():
            if text.startswith("~") or not is_inside(self.folder / text, self.within or self.folder):
                raise InputError(f"{name!r} lies outside the folder that is served; copy the file into it")

    def read(self, paths: Sequence[Source], how: Hashable, reader: Callable[[], T]) -> T:
        """What `reader` makes of these files. `how` tells it from other readings of them."""
        key = how, *((path, (found := path.stat()).st_mtime_ns, found.st_size) if path else None for path in paths)
        kept = self._kept.pop(key, None) or reader()
        self._kept = dict([*self._kept.items(), (key, kept)][-_MOST_KEPT:])
        return kept


def is_inside(path: Path, folder: Path) -> bool:
    """Once every link is followed."""
    try:
        return Path(os.path.realpath(path)).is_relative_to(os.path.realpath(folder))
    except ValueError:
        return False


def locate(names: Sequence[str] | None, files: Files, key: str) -> list[Source]:
    """The sources under `key` in a spec."""
    if names is not None and not names:
        raise InputError("is empty; leave it out to use what is built in", place=key)
    with located(place=key):
        sources = [None if _is_builtin(name) else files.find(name) for name in names or ("builtin",)]
    if None in sources[1:]:
        raise InputError('"builtin" must come first, because later entries override earlier ones', place=key)
    return sources


def _is_builtin(name: str) -> bool:
    return name.strip().casefold() in ("builtin", "built-in")


def _find_file(name: str, folder: Path) -> Path:
    if not name or min(name) < " ":
        raise InputError(f"{name!r} is not a file name; put a Windows path in single quotes")
    try:
        paths = [folder / Path(text).expanduser() for text in (name, name.replace("\\", "/"))]
        if found := next((path for path in paths if path.exists()), None):
            return found
        near = sorted(other.name for other in paths[1].parent.iterdir()) if paths[1].parent.is_dir() else []
    except (OSError, RuntimeError, UnicodeError) as error:
        raise InputError(f"{name} cannot be read: {getattr(error, 'strerror', error)}") from None
    if PureWindowsPath(name).drive and not Path(name).drive:
        raise InputError(f"{name} is a Windows path, which this system lacks; give a path relative to the spec")
    raise InputError(f"no such file: {paths[1]}.{suggestion(paths[1].name, [*near, 'builtin'])}")


def load_catalogue(sources: Sequence[Source]) -> Catalogue:
    catalogue = Catalogue(())
    for source in sources:
        catalogue = builtin_catalogue() if source is None else read_catalogue(source, catalogue)
    return catalogue


def load_synergy(sources: Sequence[Source], catalogue: Catalogue) -> Synergy:
    synergy = Synergy(())
    for source in sources:
        synergy = _builtin_for(catalogue) if source is None else read_synergy(source, catalogue, synergy)
    if None in sources:
        synergy = _with_families(synergy, catalogue)
    if list(sources) != [None]:
        return synergy
    touching = {name for contact in synergy if contact.compatible for name in (contact.upper, contact.lower)}
    if not (alone := [m.name for m in catalogue if m.name not in touching and m.name not in builtin_catalogue()]):
        return synergy
    template = (
        "The built-in synergy table has no contact for {materials}, so no other material may touch {them}. "
        'List contacts in a file, and name it in `the spec: synergy = ["builtin", "contacts.csv"]`'
    )
    note = minor("no-contacts", template, materials=first_few(alone), them="it" if len(alone) == 1 else "them")
    return synergy | Synergy((), notes=[note])


def _with_families(synergy: Synergy, catalogue: Catalogue) -> Synergy:
    """The user's materials that no contact names take the rules of their family."""
    named = {name for contact in synergy for name in (contact.upper, contact.lower)}
    new = [m for m in catalogue if m.family and m.name not in named and m.name not in builtin_catalogue()]
    if not new:
        return synergy
    known, notes = [m for m in new if family_key(m.family)], []
    if unknown := [f"{m.name} ({m.family!r})" for m in new if not family_key(m.family)]:
        template = "No contact rules are known for the family of {names}. The families with rules are {known:commas}."
        notes.append(minor("no-contacts", template, names=first_few(unknown), known=FAMILIES))
    if len(known) > MOST_BY_FAMILY:
        template = (
            "No material takes the contacts of its family: {count:,} would, and at most {most} may. "
            "Keep in the catalogue those that you may use."
        )
        notes.append(minor("no-contacts", template, count=len(known), most=MOST_BY_FAMILY))
        known = []
    builtin = [m for m in catalogue if m.name in builtin_catalogue()]
    return synergy | Synergy(family_contacts(known, builtin), directed=True, notes=notes)


def _builtin_for(catalogue: Catalogue) -> Synergy:
    """The built-in contacts between the materials of `catalogue`, under its spelling of their names."""
    if catalogue is builtin_catalogue():
        return builtin_synergy()
    contacts = (
        replace(contact, upper=catalogue[contact.upper].name, lower=catalogue[contact.lower].name)
        for contact in builtin_synergy()
        if contact.upper in catalogue and contact.lower in catalogue
    )
    return Synergy(contacts, directed=True)


def survey_sources(sources: Sequence[Source]) -> Survey:
    """As `load_catalogue`, but with everything that is found wrong, the built-in materials included."""
    catalogue, findings = Catalogue(()), []
    for source in sources:
        if source is None:
            catalogue = builtin_catalogue()
            for material in catalogue:
                findings += check_plausibility(MaterialEntry.of(material))
        else:
            catalogue, found = survey_catalogue(source, catalogue)
            findings += found
    return Survey(catalogue, tuple(findings))
