"""What a file says of one material, which may be less than a `Material` needs."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any, Self

from materials.curves import RateTable
from materials.errors import InputError
from materials.material import Material
from materials.properties import HOT_EXPANSION_FIELDS, PARIS_FIELDS, PROPERTIES, REQUIRED, Provenance

NEEDS = {
    "any use": REQUIRED,
    "adding cycles": ("paris_c", "paris_m", "toughness"),
    "carrying load": ("strength",),
    "residual stress": ("expansion",),
    "cost": ("price",),
}
"""The properties that each use of a material needs."""

_OTHER_FIELDS = ("family", "description", "processes", "heat_treatment", "rate_table", "provenance", "extra")
"""What an entry and a `Material` both hold, besides the name and the values."""

# Values that were measured or fitted together with the key, and say nothing about a new one.
_GOES_WITH = {
    "paris_c": ("paris_dk_min", "paris_dk_max", "paris_r"),
    "paris_m": ("paris_c", "paris_dk_min", "paris_dk_max", "paris_r"),
    "expansion": HOT_EXPANSION_FIELDS,
    "weibull_scale": ("weibull_volume",),
    "basquin_coefficient": ("basquin_exponent",),
    "basquin_exponent": ("basquin_coefficient",),
}


@dataclass(frozen=True)
class MaterialEntry:
    """`values` are in the units of `Material`. `place` is the entry's row in `file`, and `headers` its columns."""

    name: str
    values: dict[str, float] = field(default_factory=dict)
    family: str = ""
    description: str = ""
    provenance: dict[str, Provenance] = field(default_factory=dict)
    extra: dict[str, str] = field(default_factory=dict)
    file: Path | None = None
    place: str = ""
    headers: Mapping[str, str] = field(default_factory=dict)
    processes: tuple[str, ...] = ()
    heat_treatment: str = ""
    rate_table: RateTable | None = None

    @classmethod
    def of(cls, material: Material) -> Self:
        values = {name: value for name in PROPERTIES if (value := getattr(material, name)) is not None}
        return cls(material.name, values, **{name: getattr(material, name) for name in _OTHER_FIELDS})

    @property
    def stress_ratio(self) -> float:
        """That of the growth curve, at which the fatigue limit holds too."""
        return (self.rate_table.stress_ratio if self.rate_table else self.values.get("paris_r")) or 0.0

    @property
    def slowest_growth(self) -> float:
        """The least ΔK at which this entry says that growth was measured; infinite if it does not say."""
        return self.rate_table.delta_k[0] if self.rate_table else self.values.get("paris_dk_min") or math.inf

    @property
    def lacks(self) -> dict[str, list[str]]:
        """The missing properties, by what they are needed for."""
        given = {*self.values, *PARIS_FIELDS} if self.rate_table else set(self.values)
        return {use: missing for use, names in NEEDS.items() if (missing := [n for n in names if n not in given])}

    def over(self, earlier: Material) -> Self:
        """This entry, completed by the values of `earlier` that it neither gives nor makes stale."""
        old = MaterialEntry.of(earlier)
        changed = {name for name, value in self.values.items() if value != old.values.get(name)}
        stale = changed | {other for name in changed for other in _GOES_WITH.get(name, ())}
        if self.rate_table:  # it shows its own threshold, or none
            stale |= {*PARIS_FIELDS, "threshold"}
        kept = {name: value for name, value in old.values.items() if name not in stale}
        table = self.rate_table or (None if changed & {"paris_c", "paris_m"} else old.rate_table)
        if replace(self, values=kept | self.values, rate_table=table).stress_ratio != old.stress_ratio:
            kept.pop("fatigue_limit", None)  # it held at the earlier stress ratio
        if kept.get("threshold", 0) > self.slowest_growth:
            del kept["threshold"]
        if old.heat_treatment and self.heat_treatment not in ("", old.heat_treatment):
            kept.pop("max_treatment_temperature", None)  # it guarded the earlier temper
        standing = {*kept, "rate_table"} if table and not self.rate_table else set(kept)
        return replace(
            self,
            name=earlier.name,
            values=kept | self.values,
            rate_table=table,
            family=self.family or old.family,
            description=self.description or old.description,
            processes=self.processes or old.processes,
            heat_treatment=self.heat_treatment or old.heat_treatment,
            provenance={name: p for name, p in old.provenance.items() if name in standing} | self.provenance,
            extra={**old.extra, **self.extra},
        )

    def where(self, key: str | None) -> str:
        """The place in the file of the property `key`."""
        column = f"column {self.headers[key]!r}" if key and key in self.headers else ""
        return ", ".join(filter(None, (self.place, column)))

    def material(self) -> Material:
        fields: dict[str, Any] = dict.fromkeys(REQUIRED) | self.values
        fields |= {name: getattr(self, name) for name in _OTHER_FIELDS}
        try:
            return Material(self.name, **fields)
        except InputError as error:
            raise InputError(error.cause, file=self.file, place=self.where(error.place)) from None
