"""Service: the distance, time or count of events that a number of load cycles stands for."""

import math
import re
from contextlib import suppress
from dataclasses import dataclass

from designer.core.errors import require, require_positive
from materials.errors import InputError
from materials.typed_text import choose_reading, leading_number
from materials.unit_text import is_unit
from materials.units import Kind, from_si, to_si
from materials.wording import rounded

_LONGEST_UNIT = 40


@dataclass(frozen=True)
class Service:
    """So many `cycles` make an `amount` of service, in a `unit` such as km, h or flight."""

    amount: float
    unit: str
    cycles: float = 1.0

    def __post_init__(self) -> None:
        require_positive(self.amount, "load.represents")
        require_positive(self.cycles, "load.cycles")
        is_word = 0 < len(self.unit) <= _LONGEST_UNIT and self.unit.isprintable() and not re.search(r"\d", self.unit)
        require(is_word, "load.represents", 'must be a distance, a time or a count, such as "120 km" or "1 flight"')
        require(_singular(self.unit) != "cycl", "load.represents", 'cannot be in cycles; name it, as in "9 strokes"')

    @classmethod
    def parse(cls, text: str) -> "Service":
        if not (number := leading_number(text)):
            raise InputError(f'{text!r} does not start with a number; write it like "120 km" or "1 flight"')
        try:
            return cls(choose_reading(number[0], None if "," in text else ".", text), number[1])
        except InputError as error:
            raise InputError(error.cause) from None

    def of(self, cycles: float) -> float:
        """The service in which so many cycles are spent."""
        return cycles * self.amount / self.cycles

    def cycles_in(self, other: "Service") -> float:
        """The cycles in another amount of service of the same kind."""
        if _singular(other.unit) == _singular(self.unit):
            return other.amount * self.cycles / self.amount
        for kind in (Kind.LENGTH, Kind.TIME):
            with suppress(InputError):
                return from_si(to_si(other.amount, other.unit, kind), self.unit, kind) * self.cycles / self.amount
        raise InputError(f"is in {other.unit!r}, which cannot be converted to the {self.unit!r} of load.represents")

    @property
    def plural(self) -> str:
        """The unit after a number other than 1. Symbols such as km have no plural."""
        last = self.unit.split()[-1]
        is_noun = last.isascii() and last.isalpha() and len(last) > 2 and last.casefold() not in ("min", "sec")
        if self.amount != 1 or not is_noun or (is_unit(last) and last.endswith("s")) or " of " in self.unit:
            return self.unit
        if re.search("[^aeiou]y$", last):
            return self.unit[:-1] + "ies"
        return self.unit + ("es" if last.endswith(("ss", "ch", "sh", "x")) else "" if last.endswith("s") else "s")

    def text(self, cycles: float) -> str:
        return f"{rounded(self.of(cycles))} {self.plural}"

    def as_json(self, cycles: float | None) -> dict[str, float | str | None]:
        is_finite = cycles is not None and math.isfinite(cycles)
        return {"value": self.of(cycles or 0.0) if is_finite else None, "unit": self.unit}


def _singular(unit: str) -> str:
    """What a word shares with its plural."""
    return re.sub("(?:ies|y|es?|s)$", "", unit.casefold()).rstrip("s") if len(unit) > 2 else unit
