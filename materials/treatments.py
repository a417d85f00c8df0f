"""The heat treatments that a part may get after its layers are laid, read from `materials/data/treatments.csv`."""

import re
import unicodedata
from dataclasses import dataclass, field

from materials.data_files import NamedCells, cited, data_table, spellings
from materials.properties import Provenance
from materials.typed_text import spelling_key
from materials.units import Kind, to_si

NO_TREATMENT = "none"
"""The layers stay as deposited."""


@dataclass(frozen=True)
class Treatment:
    """`temperature` is that of the hottest step, in K, and `provenance` is the temperature's."""

    key: str
    label: str
    temperature: float | None
    provenance: Provenance | None = field(default=None, kw_only=True, repr=False)


def _treatment(row: NamedCells) -> Treatment:
    if not row["hottest_degc"]:
        return Treatment(row["key"], row["label"], None)
    temperature = to_si(float(row["hottest_degc"]), "degC", Kind.TEMPERATURE)
    return Treatment(row["key"], row["label"], temperature, provenance=cited(row))


_ROWS = data_table("treatments.csv")
_KEYS = {spelling_key(name): key for name, key in spellings(_ROWS).items()}

TREATMENTS: dict[str, Treatment] = {row["key"]: _treatment(row) for row in _ROWS}


class OwnTreatment(str):
    """The key of a treatment that the user named. People read it as it was `typed`."""

    typed: str


def treatment_key(text: str) -> str:
    """The key of a built-in treatment, or else the user's own name in lower case with hyphens. Empty stays empty.

    >>> treatment_key("As deposited"), treatment_key("H 1025"), treatment_key("Our Age_2"), treatment_key("-80 C")
    ('none', 'h1025', 'our-age-2', '-80-c')
    """
    if isinstance(text, OwnTreatment) or (text := text.strip()) == "":
        return text
    if spelling_key(text) in _KEYS:
        return _KEYS[spelling_key(text)]
    signed = re.sub(r"(?:(?<=[\s(_-])|^)[-–−](?=\d)", "−", unicodedata.normalize("NFKC", text).casefold())
    own = OwnTreatment(re.sub(r"[\s_–—-]+", "-", signed).strip("-").replace("−", "-"))
    own.typed = " ".join(text.split())
    return own


def as_typed(key: str) -> str:
    """What a file holds for a treatment, so that reading it gives the same key and the same words."""
    return key.typed if isinstance(key, OwnTreatment) else key
