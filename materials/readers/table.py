"""The one way in for a table: CSV, TSV, XLSX or ODS."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from itertools import islice
from pathlib import Path

from materials.errors import InputError, located, suggestion
from materials.notice import Notice, minor, prefixed
from materials.readers import layout
from materials.readers.column import SUMMARY, Column, decimal_marks, is_number, quoted_headers, unguarded, unit_of_cells
from materials.readers.delimited import split_text
from materials.readers.layout import Row, Sheet, label_of, split_header, top_rows
from materials.readers.text import decode, read_bytes
from materials.typed_text import spelling_key
from materials.wording import first_few


@dataclass(frozen=True)
class InputTable:
    """Columns of equal length. `notes` holds what reading found worth saying."""

    file: Path
    columns: tuple[Column, ...]
    notes: tuple[Notice, ...] = ()

    def find(self, *names: str) -> Column | None:
        """The column with one of these headers or names, whatever its case, spacing and punctuation."""
        for name in names:
            key = spelling_key(name)
            found = (
                [column for column in self.columns if column.header == name]
                or [column for column in self.columns if spelling_key(column.header) == key]
                or [column for column in self.columns if spelling_key(column.name) == key]
            )
            if len(found) > 1:
                raise InputError(f"{quoted_headers(found)} are all called {name!r}", file=self.file)
            if found:
                return found[0]
        return None

    def column(self, name: str) -> Column:
        """As `find`, but a column that is not there is an error."""
        if (found := self.find(name)) is None:
            headers = [column.header for column in self.columns]
            hint = suggestion(name, headers) or f" It has {quoted_headers(self.columns, 12)}."
            raise InputError(f"has no column {name!r}.{hint}", file=self.file)
        return found


def read_table(path: str | Path, *, is_header: Callable[[Row], bool] | None = None, ragged: bool = False) -> InputTable:
    """The table in a file.

    A caller that knows its columns passes `is_header`, which then picks the sheet and the row; one whose rows may stop
    short passes `ragged`.
    """
    path = Path(path)
    with located(file=path):
        sheets, decoding_notes = _sheets(path)
        table = _table(sheets, path, is_header, ragged)
    return replace(table, notes=(*decoding_notes, *table.notes))


def table_of_text(text: str, path: Path) -> InputTable:
    """The table in some of the text of that file."""
    with located(file=path):
        return _table([split_text(text)], path, None, False)


def _table(sheets: list[Sheet], path: Path, is_header: Callable[[Row], bool] | None, ragged: bool) -> InputTable:
    notes: list[Notice] = []
    sheet, top = _choose(sheets, is_header, notes)
    columns = _columns(sheet, top, ragged, path, notes)
    return InputTable(path, columns, tuple(prefixed(note, path.name) for note in notes))


def _sheets(path: Path) -> tuple[list[Sheet], list[Notice]]:
    data = read_bytes(path)
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError("is an old XLS workbook, or has a password; save it as XLSX, ODS or CSV without one")
    if data.startswith(b"PK\x03\x04"):  # a ZIP archive
        from materials.readers.workbook import read_sheets

        return read_sheets(data), []
    text, notes = decode(data, path)
    return [split_text(text)], notes


def _choose(
    sheets: list[Sheet], is_header: Callable[[Row], bool] | None, notes: list[Notice]
) -> tuple[Sheet, int | None]:
    """The sheet to read, and the index of its header."""
    if not (sheets := [sheet for sheet in sheets if top_rows(sheet, 1)]):
        raise InputError("is empty")
    found: list[tuple[Sheet, int | None]] = []
    for sheet in sheets if is_header else ():
        found += [(sheet, index) for index, row in top_rows(sheet, 60) if is_header and is_header(row)][:1]
    if not found:
        with_numbers = [s for s in sheets if sum(any(map(is_number, row)) for _, row in top_rows(s)) > 1]
        found = [(sheet, layout.guess_header(sheet)) for sheet in with_numbers or sheets]
    if len(found) > 1:
        others = first_few([repr(sheet.name) for sheet, _ in found[1:]])
        template = "read the sheet {sheet!r}, and not {others}"
        notes.append(minor("doubtful-layout", template, sheet=found[0][0].name, others=others))
    return found[0]


def _columns(sheet: Sheet, top: int | None, ragged: bool, path: Path, notes: list[Notice]) -> tuple[Column, ...]:
    headers: Row = () if top is None else sheet.rows[top]
    numbers = _data_rows(sheet, 0 if top is None else top + 1)
    units: Row = ()
    if headers and (count := layout.unit_rows([sheet.rows[number - 1] for number in numbers[:3]])):
        units = sheet.rows[numbers[count - 1] - 1]
        del numbers[:count]
    numbers = _without_summaries(sheet, numbers, notes)
    if not numbers:
        raise InputError("has a header but no rows of data" if headers else "has no rows of data")
    rows = [sheet.rows[number - 1] for number in numbers]
    if sheet.separator:
        headers, units = (_without_remark_sign(row, rows) for row in (headers, units))
        _check_widths(len(headers or rows[0]), rows, numbers, ragged, notes)
    if top and layout.is_doubtful_header(headers, sheet.rows[top - 1]):
        template = "row {row} ({cells}) was taken as the header, and not row {above}"
        notes.append(minor("doubtful-layout", template, row=top + 1, cells=first_few(headers, 3), above=top))
    width = max(len(headers), max(map(len, rows)))
    cells = [tuple(row[index] if index < len(row) else "" for row in rows) for index in range(width)]
    columns = []
    for index, (body, mark) in enumerate(zip(cells, decimal_marks(cells, sheet.separator), strict=True)):
        header = headers[index] if index < len(headers) else ""
        if header or any(body):
            header = unguarded(re.sub(r"^(?:#+|//|!) *(?=[^\W\d])", "", header)) or f"column {index + 1}"
            name, unit = split_header(header)
            if index < len(units) and (below := layout.unit_in(units[index])):
                if unit and header[-1] in ")]" and spelling_key(unit) != spelling_key(below):
                    raise InputError(f"has the unit {below!r} below it too; keep one", place=f"column {header!r}")
                name, unit = name if spelling_key(unit) == spelling_key(below) else header, below
            unit = unit or unit_of_cells(body)
            columns.append(Column(path, header, name, unit, cells=body, rows=numbers, mark=mark))
    return tuple(columns)


def _without_remark_sign(header: Row, rows: Sequence[Row]) -> Row:
    """A `#` in a cell of its own names no column, if the rows have none for it."""
    is_sign = bool(header and header[0] and not header[0].strip(layout.REMARK_SIGNS))
    is_spare = all(len(row) < len(header) for row in rows[:200]) and [row[0] for row in rows[:2]] != ["1", "2"]
    return header[1:] if is_sign and is_spare else header


def _data_rows(sheet: Sheet, start: int) -> list[int]:
    """The numbers of the rows from `start` on, without blank rows, rules and comments."""
    return [
        number
        for number, row in enumerate(sheet.rows[start:], start + 1)
        if any(row) and not layout.is_comment(row[0]) and not all(not cell.strip("-:=") for cell in row)
    ]


def _without_summaries(sheet: Sheet, numbers: list[int], notes: list[Notice]) -> list[int]:
    """Leaves out the totals at the foot. One among the data may be a name, so it stays, with a note."""
    for index in reversed(range(len(numbers))):
        row = sheet.rows[numbers[index] - 1]
        if layout.is_summary(row, (sheet.rows[number - 1] for number in islice(numbers, index))):
            template = "row {row}, {label!r}, is a summary and was left out"
            notes.append(minor("skipped-row", template, row=numbers.pop(index), label=label_of(row)))
        elif sum(map(bool, row)) > 1 or is_number(label_of(row)):  # a lone remark may follow the totals
            break
    labels = ((number, SUMMARY.fullmatch(label_of(sheet.rows[number - 1]))) for number in numbers)
    if inside := [f"{number} ({label[0]!r})" for number, label in labels if label and not label["extreme"]]:
        template = "row {rows} was read as data; delete it if it sums up other rows"
        notes.append(minor("doubtful-layout", template, rows=first_few(inside)))
    return numbers


def _check_widths(width: int, rows: Sequence[Row], numbers: list[int], ragged: bool, notes: list[Notice]) -> None:
    """A separator too many or too few moves every later cell of its row into another column."""
    uneven = [(number, row) for number, row in zip(numbers, rows, strict=True) if len(row) != width]
    for number, row in uneven:
        if any(row[width:]):
            cause = f"has {len(row)} cells where the table has {width}; put quotes around a cell that holds a comma"
            raise InputError(cause, place=f"row {number}")
    if uneven and not ragged and (len(uneven) < len(rows) or len({len(row) for row in rows}) > 1):
        template = "check the columns of row {rows}, with more or fewer cells than the header"
        notes.append(minor("doubtful-layout", template, rows=first_few([number for number, _ in uneven])))
