"""What a number in a load file stands for: a stress, a strain, a pressure, or a multiple of a given stress."""

import re
from contextlib import suppress
from typing import NamedTuple

from materials.errors import InputError
from materials.readers.column import Column
from materials.readers.column_use import header_words
from materials.typed_text import leading_number, spelling_key
from materials.unit_text import spell_out
from materials.units import Kind, parse_quantity, to_si

GAUGE_UNITS = {"bar": ("MPa", 10), "barg": ("MPa", 10), "psig": ("psi", 1)}
"""The unit of stress that each is read in, and how many of it make one of that."""

_STRAIN_WORDS = {"strain", "strains", "eps", "epsilon", "ε", "dehnung", "деформация"}
_PRESSURE_WORDS = {"pressure", "druck", "давление"}
_STRAIN_UNITS = {
    **dict.fromkeys(("microstrain", "microstrains", "ustrain", "μstrain", "ue", "με", "μe", "uε", "μst", "ust"), 1e-6),
    **dict.fromkeys(("millistrain", "mstrain", "mε", "‰"), 1e-3),
}


def parse_pressure(text: str) -> float:
    """In a unit of stress, or in one that only a pressure gauge shows."""
    typed = re.fullmatch(r"(.*[\d\s])([a-z]+)\s*", text, re.IGNORECASE)
    if not typed or typed[2].casefold() not in GAUGE_UNITS:
        return parse_quantity(text, Kind.STRESS)
    unit, count = GAUGE_UNITS[typed[2].casefold()]
    return parse_quantity(typed[1] + unit, Kind.STRESS) / count


class Scale(NamedTuple):
    """The `factor` on a file's values, which is a stress (Pa) if `has_unit`; and the modulus (Pa) for a strain."""

    factor: float = 1.0
    has_unit: bool = False
    modulus: float | None = None

    @classmethod
    def of(cls, text: str | None, modulus: float | None) -> "Scale":
        if text is None:
            return cls(modulus=modulus)
        number = leading_number(text)
        has_unit = bool(number and number[1] not in ("", "%"))
        factor = parse_pressure(text) if has_unit else parse_quantity(text, Kind.FRACTION)
        if not factor:
            raise InputError("must not be 0")
        return cls(factor, has_unit, modulus)

    def size(self, column: Column) -> float:
        """The stress that a 1 in this column stands for."""
        unit, strain = unit_of(column), strain_size(column)
        stress = stress_size(unit)
        if self.has_unit:
            if stress or strain:
                raise column.error(f"has its own unit, {unit}, so scale must be a plain number and not a stress")
            return self.factor * (0.01 if unit == "%" else 1.0)
        if stress:
            return stress * self.factor
        if strain and self.modulus is None:
            raise column.error("holds strains, and no substrate gives a modulus; give stresses")
        if strain and self.modulus:
            return strain * self.modulus * self.factor
        cause = f"{unit!r} is not a unit of stress or strain" if unit else "has no unit, and a stress needs a unit"
        advice = "Put one in the header, as in 'stress [MPa]' or 'strain [µm/m]', or say what 1 stands for"
        raise column.error(f'{cause}. {advice}, as in scale = "300 MPa".')


def unit_of(column: Column) -> str:
    """The column's own, or else a unit of gauges that ends its header."""
    last = header_words(column.name)[-1:]
    return column.unit or next((word for word in last if word in GAUGE_UNITS or word in _STRAIN_UNITS), "")


def stress_size(unit: str) -> float | None:
    with suppress(InputError):
        return parse_pressure(f"1 {unit}")
    return None


def strain_size(column: Column) -> float | None:
    """A percentage may as well be one of a load, so it is a strain only if the header says so."""
    unit = unit_of(column)
    if size := (_STRAIN_UNITS | {"strain": 1.0, "ε": 1.0}).get(spelling_key(unit) or unit):
        return size
    symbols = {symbol for symbol, _ in spell_out(unit) or ()}
    is_named = bool(_STRAIN_WORDS & set(header_words(column.name)))
    with suppress(InputError):
        if unit and (is_named or symbols - {"percent", "one", "10"}):
            return to_si(1.0, unit, Kind.FRACTION)
    return None


def holds_pressure(column: Column) -> bool:
    return unit_of(column).casefold() in GAUGE_UNITS or bool(_PRESSURE_WORDS & set(header_words(column.name)))
