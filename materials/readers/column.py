"""What the cells of a table hold, and a column of them read as text, numbers or flags."""

import math
import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import TypeVar

from materials.errors import InputError
from materials.typed_text import choose_reading, leading_number
from materials.unit_text import is_unit
from materials.units import Kind, convert, to_si
from materials.wording import first_few

MISSING = frozenset({"", "-", "--", "---", "–", "—", "−", "?", "n/a", "na", "n.a.", "n.a", "#n/a", "n.d.", "н/д"})
MISSING |= {"nan", "null", "none", "tbd", "unknown"}
SUMMARY = re.compile(
    r"(?:(?P<extreme>min(?:imum)?|max(?:imum)?|мин(?:имум)?|макс(?:имум)?)|(?:grand |sub-?)?totals?|sum|count|mean"
    r"|average|avg|median|s\.?d|std?\.? ?dev|std|standard deviation|variance|cov|итого|всего|среднее|summe|mittelwert)"
    r"(?: value| life| значение)?[:. ]*(?:[(\[].*)?",
    re.IGNORECASE,
)
"""The label of a row that sums up the rows above it."""

CROSSES = frozenset("xх×")
TICKS = CROSSES | frozenset("+✓✔✅")
FLAGS = dict.fromkeys(("1", "yes", "y", "true", "ok", "ja", "wahr", "да", "так", "истина", *TICKS), True)
FLAGS |= dict.fromkeys(("0", "no", "n", "false", "nein", "falsch", "нет", "ні", "ложь", *"✗✘❌"), False)

FORMULA = re.compile(r"'*\s*[-=+@#]|'*[\t\r]")
"""How text starts that a spreadsheet would run, or a reader skip. A CSV file guards it with an apostrophe."""

T = TypeVar("T")

_PLAIN = re.compile(r"-?\d{1,30}(?:\.\d+)?(?:[eE][-+]?\d\d?)?", re.ASCII)
_EITHER_MARK = re.compile(r"[1-9]\d{0,2}[.,]\d{3}(?!\d)")  # 1.250 may group thousands


class Exact(str):
    """A number from a workbook, as Python prints it: its decimal mark is not in doubt."""

    __slots__ = ()


def is_missing(cell: str) -> bool:
    return cell.casefold() in MISSING


def is_number(cell: str) -> bool:
    """Whether the cell holds a number, with or without a unit."""
    number = leading_number(cell)
    return number is not None and (not number[1] or is_unit(number[1]))


def needs_guard(text: str) -> bool:
    """Whether text would be taken for a formula, a comment, a missing value or the label of a summary row."""
    word = text.lstrip("'").casefold()
    return bool(FORMULA.match(text) or (word and word in MISSING) or SUMMARY.fullmatch(word))


def csv_text(value: str) -> str:
    """`value` as a CSV cell that a spreadsheet will not run as a formula. Coatwright's readers undo the guard."""
    return f"'{value}" if FORMULA.match(value) else value


def unguarded(cell: str) -> str:
    """The text of a cell without the apostrophe that guards it."""
    return cell[1:] if cell.startswith("'") and needs_guard(cell) else str(cell)


def _certain_marks(cells: Iterable[str]) -> set[str]:
    """The decimal marks that some of the cells can only be read with."""
    marks: set[str] = set()
    for cell in cells:
        if isinstance(cell, Exact) or (
            "," not in cell and ("." not in cell or ("." in marks and _PLAIN.fullmatch(cell)))
        ):
            continue
        if (number := leading_number(cell)) and len(number[0]) == 1 and is_number(cell):
            marks |= number[0].keys()
    return marks


def decimal_marks(columns: list[tuple[str, ...]], separator: str) -> list[str | None]:
    """The decimal mark of each column: by its own cells, else by the other columns', else by custom."""
    own = [_certain_marks(cells) for cells in columns]
    # Between semicolons, a point in the first column may be that of a label: specimen 1.2, or steel 1.4301.
    table = (own[0] - {"."} if separator == ";" else own[0]).union(*own[1:])
    marks: list[str | None] = []
    for cells, seen in zip(columns, own, strict=True):
        if seen := seen or table:
            marks.append(min(seen) if len(seen) == 1 else None)
        elif any(map(_EITHER_MARK.search, cells)):
            hundreds = separator != "," and any(re.fullmatch(r"\d{3}", cell) for cell in cells)  # 850 beside 1.020
            marks.append(None if separator == ";" or hundreds or any("," in cell for cell in cells) else ".")
        else:
            marks.append(".")
    return marks


def unit_of_cells(cells: Sequence[str]) -> str:
    """The unit of the first number, if every number has one."""
    first = ""
    for cell in cells:
        if not is_missing(cell):
            if not (number := leading_number(cell)) or not number[1] or not is_number(cell):
                return ""
            first = first or number[1]
    return first


@dataclass(frozen=True)
class Column:
    """`header` is as typed, `name` is the header without its `unit` ("" if none), `rows` are row numbers in the file.

    `mark` is the decimal mark that decides a cell such as `1,250`; without one, that cell is an error.
    `has_role` is true where the user has said what the column holds; `name` and `unit` are then the user's.
    """

    file: Path
    header: str
    name: str
    unit: str
    cells: tuple[str, ...] = field(repr=False)
    rows: Sequence[int] = field(repr=False)
    mark: str | None = "."
    has_role: bool = False

    def error(self, cause: str, index: int | None = None) -> InputError:
        """An error that names the file, this column and the row of cell `index`."""
        row = "" if index is None else f"row {self.rows[index]}, "
        return InputError(cause, file=self.file, place=f"{row}column {self.header!r}")

    @contextmanager
    def located(self, index: int | None = None) -> Iterator[None]:
        """An `InputError` that is raised inside becomes an `error` of this column."""
        try:
            yield
        except InputError as error:
            raise self.error(error.cause, index) from None

    @property
    def is_numeric(self) -> bool:
        """Whether at least half of the filled cells hold numbers, judged by up to a thousand or so."""
        filled = [cell for cell in self.cells if not is_missing(cell)]
        sample = filled[:: len(filled) // 1000 + 1]
        return bool(sample) and 2 * sum(map(is_number, sample)) >= len(sample)

    def only(self, indices: Sequence[int]) -> "Column":
        """With those cells alone. Its errors still name their rows in the file."""
        return replace(self, cells=tuple(self.cells[i] for i in indices), rows=[self.rows[i] for i in indices])

    def texts(self) -> list[str]:
        """The cells as text; a missing one is empty."""
        return ["" if is_missing(cell) else unguarded(cell) for cell in self.cells]

    def numbers(self) -> list[float | None]:
        """The cells as numbers in the column's `unit`; a missing one is `None`, and anything else is an error."""

        def number(cell: str) -> float:
            value, unit = self.parse(cell)
            if unit != self.unit and not self.unit:
                raise InputError(f"{cell!r} has a unit and other cells have none; put the unit in the header")
            return value if unit == self.unit else convert(value, unit, self.unit)

        return self.read(number)

    def quantities(self, kind: Kind) -> list[float | None]:
        """The cells in SI; a missing one is `None`."""
        return self.read(lambda cell: to_si(*self.parse(cell), kind))

    def flags(self) -> list[bool | None]:
        """The cells as 1/0, yes/no, true/false or x; a missing one is `None`."""

        def flag(cell: str) -> bool:
            if (value := FLAGS.get(cell.casefold())) is not None:
                return value
            if (number := leading_number(cell)) and not number[1] and min(number[0].values()) in (0, 1):
                return any(number[0].values())
            raise InputError(f"{cell!r} is not 1 or 0, yes or no, or x")

        flags = self.read(flag)
        check_crosses([self])
        return flags

    def read(self, reader: Callable[[str], T]) -> list[T | None]:
        """Each filled cell through `reader`, whose errors get their place."""
        values: list[T | None] = []
        try:
            for cell in self.cells:
                values.append(None if is_missing(cell) else reader(cell))
        except InputError as error:
            raise self.error(error.cause, len(values)) from None
        return values

    def parse(self, cell: str) -> tuple[float, str]:
        """The number in a cell, and its own unit or else the column's."""
        if (isinstance(cell, Exact) or (self.mark == "." and _PLAIN.fullmatch(cell))) and math.isfinite(float(cell)):
            return float(cell), self.unit
        currency = self.unit[:1] if self.unit.startswith(tuple("$€£¥₹₽₴")) else ""  # `$2.50` below `$/lb`
        number = leading_number(cell.removeprefix(currency).removesuffix(currency))
        if not number or (number[1] and (number[1] in ("-", "--", "1") or not is_unit(number[1]))):
            raise InputError(f"{cell!r} is not a number; correct it, or leave the cell empty if the value is optional")
        return choose_reading(number[0], self.mark, cell), number[1] or self.unit


def quoted_headers(columns: Iterable[Column], most: int = 6) -> str:
    return first_few([repr(column.header) for column in columns], most)


def check_crosses(columns: Sequence[Column]) -> None:
    """Alone, an x means yes. Beside another mark for yes, it may as well mean no, or fill an unused cell."""
    marks = {cell.casefold() for column in columns for cell in set(column.cells)}
    if marks & CROSSES and (others := [mark for mark in marks - CROSSES if FLAGS.get(mark)]):
        for column in columns:
            for index, cell in enumerate(column.cells):
                if cell.casefold() in CROSSES:
                    cause = f"{cell!r} beside {min(others)!r} may mean yes or no; write 1 or 0, or leave it empty"
                    raise column.error(cause, index)
