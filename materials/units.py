"""Quantities with units, converted to SI once, at the edge."""

import math
import re
import unicodedata
from decimal import Decimal
from enum import Enum
from functools import lru_cache

from materials.errors import InputError
from materials.typed_text import choose_reading, leading_number, plain_signs
from materials.unit_text import DECIMAL, Powers, size_ratio, spell_out, split_paris


class Kind(Enum):
    """What a quantity measures: its name in messages, the unit it is held in, and a customary unit."""

    NUMBER = ("plain number", "", "")
    FRACTION = ("fraction", "", "%")
    LENGTH = ("length", "m", "mm")
    AREA = ("area", "m^2", "cm^2")
    VOLUME = ("volume", "m^3", "mm^3")
    TIME = ("time", "s", "s")
    FREQUENCY = ("frequency", "1/s", "Hz")
    TEMPERATURE = ("temperature", "K", "degC")
    STRESS = ("stress", "Pa", "MPa")
    STRESS_INTENSITY = ("stress intensity", "Pa*m^0.5", "MPa*m^0.5")
    DENSITY = ("density", "kg/m^3", "kg/m^3")
    EXPANSION = ("thermal expansion", "1/K", "1e-6/K")
    PRICE = ("price per mass", "1/kg", "1/kg")
    HARDNESS = ("Vickers hardness", "HV", "HV")
    MASS_PER_AREA = ("mass per area", "kg/m^2", "kg/m^2")
    FORCE_PER_WIDTH = ("force per width", "N/m", "N/mm")
    ENERGY_PER_AREA = ("energy per area", "J/m^2", "J/m^2")
    PARIS = ("Paris coefficient", "m/cycle @ MPa*m^0.5", "m/cycle @ MPa*m^0.5")

    def __init__(self, label: str, si: str, customary: str) -> None:
        self.label = label
        self.si = si
        self.customary = customary


_ONLY_IN = {
    "HV": {Kind.HARDNESS},
    **{symbol: {Kind.EXPANSION} for symbol in ("percent", "ppm")},
    **{symbol: {Kind.PRICE} for symbol in ("USD", "money")},
    **{symbol: {Kind.FREQUENCY, Kind.LENGTH} for symbol in ("cycle", "kcycle", "Mcycle")},  # as in mm/cycle
}
_INCH_FRACTION = re.compile(r"(?:(\d{1,4})[ -])?(\d{1,3}) ?/ ?([1-9]\d{0,2}) ?([^\d/]+)")
_ZEROS = {"K": Decimal(0), "degC": Decimal("273.15"), "degF": DECIMAL.divide(Decimal("2298.35"), 9)}


@lru_cache(maxsize=4096)
def _scale_and_offset(unit: str, kind: Kind) -> tuple[Decimal, Decimal]:
    if unit == kind.si:
        return Decimal(1), Decimal(0)
    if not unit:
        raise InputError(f"a {kind.label} needs a unit, such as {kind.customary}")
    scale, offset = None, Decimal(0)
    powers = spell_out(unit)
    if powers is not None and _may_measure(powers, kind):
        scale = size_ratio(powers, spell_out(kind.si) or ())
        if scale and kind is Kind.TEMPERATURE:
            scale, offset = (scale, _ZEROS[powers[0][0]]) if len(powers) == 1 else (None, offset)
    if scale is None:
        if kind is Kind.NUMBER:
            raise InputError(f"a plain number is needed here, without {unit!r}")
        raise InputError(f"{unit!r} is not a unit of {kind.label}; try {kind.customary}")
    return Decimal(f"{scale:.15g}"), offset


def _may_measure(unit: Powers, kind: Kind) -> bool:
    """Hardness, percentages, money and cycles have no dimension of their own, but each suits only some kinds."""
    symbols = {symbol for symbol, _ in unit}
    if kind in (Kind.NUMBER, Kind.FRACTION):
        return True
    return kind is not Kind.PARIS and all(kind in kinds for symbol, kinds in _ONLY_IN.items() if symbol in symbols)


def to_si(value: float, unit: str, kind: Kind) -> float:
    """`value`, given in `unit`, in the unit that `kind` is held in. Paris' C has `paris_to_si`.

    The arithmetic is decimal, so that 1.8 mm and 1800 µm are the same float.
    """
    scale, offset = _scale_and_offset(unit, kind)
    return float(DECIMAL.fma(Decimal(repr(float(value))), scale, offset))


def from_si(value: float, unit: str, kind: Kind) -> float:
    """The inverse of `to_si`."""
    scale, offset = _scale_and_offset(unit, kind)
    return float(DECIMAL.divide(DECIMAL.subtract(Decimal(repr(float(value))), offset), scale))


def convert(value: float, unit: str, into: str) -> float:
    """`value`, given in `unit`, in another unit of the same kind."""
    if spell_out(unit) == spell_out(into) is not None:
        return value
    for kind in Kind:
        try:
            return from_si(to_si(value, unit, kind), into, kind)
        except InputError:
            continue
    raise InputError(f"{unit!r} cannot be converted to {into!r}")


def paris_to_si(c: float, m: float, unit: str) -> float:
    """Paris' C, given in a unit such as `in/cycle @ ksi*in^0.5`, in m/cycle at ΔK in MPa·m^0.5."""
    if not (parts := split_paris(unit)):
        raise InputError(f"the unit of paris_c must name the rate and ΔK, as in {Kind.PARIS.customary}")
    rate, intensity = to_si(c, parts[0], Kind.LENGTH), to_si(1.0, parts[1], Kind.STRESS_INTENSITY) / 1e6
    try:
        return rate / intensity**m
    except ArithmeticError:
        raise InputError(f"paris_c cannot be converted with a Paris exponent of {m:g}") from None


def parse_quantity(text: str, kind: Kind) -> float:
    """Text such as `0.3 mm` or `0,3 mm` in SI. A bare number is an error wherever `kind` has a dimension."""
    if (inches := _fraction_of_an_inch(text)) is not None:
        return to_si(inches, "in", kind)
    if not (number := leading_number(text)):
        example = f"1 {kind.customary}".strip()
        raise InputError(f"{text!r} is not a {kind.label}; write it like {example!r}")
    readings, unit = number
    if re.match(r"(?:-?\d+)?/ ?\d+(?![\d^e.])", unit):
        raise InputError(f"{text!r} holds a fraction; write it as a decimal")
    value = to_si(choose_reading(readings, None if "," in text else ".", text), unit, kind)
    if not math.isfinite(value):
        raise InputError(f"{text!r} is too large")
    return value


def _fraction_of_an_inch(text: str) -> float | None:
    """The inches in `3/4 in`, `1 1/2"` or `1½ in`. In other units, `3/4` may as well mean three or four."""
    text = re.sub("[¼-¾⅐-⅞]", lambda sign: " " + unicodedata.normalize("NFKC", sign[0]), text)
    match = _INCH_FRACTION.fullmatch(plain_signs(text))
    if not match or spell_out(match[4]) != spell_out("in"):
        return None
    return int(match[1] or 0) + int(match[2]) / int(match[3])
