"""A table of rates as one cell of a catalogue: `R=0.1 5:2e-10 8:4e-9 30:3e-7 R=0.5 4:3e-10 20:2e-7`."""

import re

from materials.curves import RateTable
from materials.errors import InputError
from materials.unit_text import split_paris
from materials.units import Kind, to_si

RATE_TABLE = "rate_table"
HEADER = f"{RATE_TABLE} [{Kind.PARIS.customary}]"
_FORM = "write it like 'R=0.1 5:2e-10 8:4e-9 30:3e-7', with ΔK:rate for each point"


def table_text(table: RateTable) -> str:
    words = []
    for curve in table.curves:
        points = zip(curve.delta_k, curve.rates, strict=True)
        words += [f"R={curve.stress_ratio or 0:g}", *(f"{k / 1e6:.7g}:{rate:.7g}" for k, rate in points)]
    return " ".join(words)


def is_table_text(text: str) -> bool:
    return bool(re.match(r"\s*R\s*=", text, re.IGNORECASE))


def parse_table(text: str, unit: str) -> RateTable:
    if not (units := split_paris(unit)):
        raise InputError(f"needs the units of the rate and of ΔK, as in {HEADER!r}")
    if not is_table_text(text):
        raise InputError(f"does not start with a stress ratio; {_FORM}")
    rate_size, k_size = to_si(1.0, units[0], Kind.LENGTH), to_si(1.0, units[1], Kind.STRESS_INTENSITY)
    curves = []
    for part in re.split(r"R\s*=\s*", re.sub(r"\s*:\s*", ":", text), flags=re.IGNORECASE)[1:]:
        ratio, *points = re.split(r"[\s;]+|,\s+", part.strip(" ,;"))
        try:
            pairs = [(float(k) * k_size, float(rate) * rate_size) for k, rate in map(_pair, points)]
            stress_ratio = float(ratio.rstrip(":").replace(",", "."))
        except ValueError:
            raise InputError(f"the curve at R={ratio} cannot be read; {_FORM}") from None
        curves.append(RateTable(tuple(k for k, _ in pairs), tuple(x for _, x in pairs), stress_ratio=stress_ratio))
    return RateTable.of_measured(curves)


def _pair(point: str) -> list[str]:
    return point.replace(",", ".").split(":")
