"""Tables of millions of rows. The top is read as any table is, and the rest in blocks, by NumPy where it can."""

import io
import re
import warnings
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from materials.errors import InputError
from materials.readers.column import Column
from materials.readers.delimited import split_text
from materials.readers.table import read_table, table_of_text
from materials.readers.text import decode, encoding_of
from materials.readers.time_stamps import holds_stamps, seconds_of

MOST_ROWS = 20_000_000
MOST_BYTES = 2_000_000_000

_TOP = 2**16  # characters
_BLOCK = 2**20
_MOST_SEARCHED = 200  # columns

Numbers = NDArray[np.float64]
Rows = NDArray[np.int32]


class LongTable:
    """`top` holds the first rows of a long text file, or all of a short one or a workbook."""

    def __init__(self, path: Path) -> None:
        self._path, self._head = path, ""
        try:
            if path.is_file() and path.stat().st_size > 4 * _TOP:
                self._read_head()
        except OSError as error:
            raise InputError(f"cannot be read: {error.strerror}", file=path) from None
        if not self._head:
            self.top = read_table(path)
            return
        notes = decode(self._head.encode(self._encoding, "replace"), path)[1]
        top = table_of_text(self._head, path)
        self.top = replace(top, notes=(*notes, *top.notes))

    def _read_head(self) -> None:
        with self._path.open("rb") as file:
            start = file.read(2 * _TOP)
            if start.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
                return
            self._check_size(file, b"\n" if b"\n" in start else b"\r")
        self._encoding = encoding_of(start)
        with self._opened() as text:
            self._head = (text.read(_TOP) + text.readline(_BLOCK)).lstrip("\ufeff")

    def _check_size(self, file: io.BufferedReader, line_end: bytes) -> None:
        if self._path.stat().st_size > MOST_BYTES:
            cause = f"is over the limit of {MOST_BYTES // 10**9} GB; keep only the channel that you need"
            raise InputError(cause, file=self._path)
        rows = 0
        while block := file.read(_BLOCK):
            rows += int(np.count_nonzero(np.frombuffer(block, np.uint8) == line_end[0]))
            if rows > MOST_ROWS:
                cause = f"has over {MOST_ROWS:,} rows, which is the limit; give a shorter record, or a counted spectrum"
                raise InputError(cause, file=self._path)

    def _opened(self) -> io.TextIOWrapper:
        return io.TextIOWrapper(self._path.open("rb"), encoding=self._encoding, errors="replace")

    def blocks(self, columns: Sequence[Column]) -> Iterator[tuple[Rows, Numbers]]:
        """The numbers of some rows, and a row of values for each of these columns of `top`.

        An empty cell is NaN, and a time stamp is in seconds.
        """
        first = _values(columns)
        yield np.array(columns[0].rows, dtype=np.int32), first
        if not self._head:
            return
        plain, row = _PlainRows.of(self._head, columns, first), self._head.count("\n")
        with self._opened() as text:
            _ = text.read(_TOP) + text.readline(_BLOCK)
            while block := text.read(_BLOCK) + text.readline(_BLOCK):
                values = plain.values(block) if plain else None
                if values is None:
                    yield self._with_care(block, row, columns)
                else:
                    yield np.arange(row + 1, row + 1 + values.shape[1], dtype=np.int32), values
                row += block.count("\n")

    def _with_care(self, block: str, rows_before: int, columns: Sequence[Column]) -> tuple[Rows, Numbers]:
        """Under the top of the file, a block is a table like any other, whose errors name their rows."""
        shift, known = rows_before - self._head.count("\n"), len(columns[0].rows)
        try:
            table = table_of_text(self._head + block, self._path)
            found = [table.column(column.header) for column in columns]
            return np.array(found[0].rows[known:], dtype=np.int32) + shift, _values(found)[:, known:]
        except InputError as error:
            place = re.sub(r"^row (\d+)", lambda row: f"row {int(row[1]) + shift}", error.place or "")
            raise InputError(error.cause, file=self._path, place=place) from None


def _values(columns: Sequence[Column]) -> Numbers:
    return np.array([list(map(seconds_of, c.cells)) if holds_stamps(c) else c.numbers() for c in columns], dtype=float)


class _PlainRows:
    """Reads lines that hold a plain number or a time stamp in each of some cells, and gives `None` for any others."""

    def __init__(self, separator: str, width: int, mark: str | None, cells: dict[int, Column]) -> None:
        self._separator, self._width, self._mark, self._cells = separator, width, mark, list(cells)
        self._converters: dict[int | str, Callable[[str], float]] = {
            cell: seconds_of for cell, column in cells.items() if holds_stamps(column)
        }

    @classmethod
    def of(cls, head: str, columns: Sequence[Column], known: Numbers) -> "_PlainRows | None":
        """The cells are those that give the `known` values of the last lines of the `head`."""
        sheet, count = split_text(head), min(known.shape[1], 50)
        lines, width = "".join(head.splitlines(keepends=True)[-count:]), len(sheet.rows[-1])
        places = []
        for column, values in zip(columns, known, strict=True):
            mark = columns[0].mark if holds_stamps(column) else column.mark
            readers = (cls(sheet.separator, width, mark, {cell: column}) for cell in range(min(width, _MOST_SEARCHED)))
            found = ((cell, reader.values(lines)) for cell, reader in enumerate(readers))
            places.append([cell for cell, got in found if got is not None and (got[0] == values[-count:]).all()])
            if len(places[-1]) != 1:
                return None
        return cls(sheet.separator, width, columns[0].mark, {at[0]: c for at, c in zip(places, columns, strict=True)})

    def values(self, block: str) -> Numbers | None:
        count = block.count("\n") + (not block.endswith("\n"))
        if self._mark == "," or (self._mark is None and "," in block):
            if self._separator == "," or self._mark is None:
                return None
            block = block.replace(",", ".")
        if self._separator != " " and block.count(self._separator) != count * (self._width - 1):
            return None
        delimiter = None if self._separator == " " else self._separator
        with suppress(ValueError), warnings.catch_warnings(action="ignore"):
            lines = block.split("\n")
            values = np.loadtxt(
                lines,
                delimiter=delimiter,
                usecols=self._cells,
                converters=self._converters or None,
                comments=None,
                quotechar='"',
                ndmin=2,
            )
            if len(values) == count and np.isfinite(values).all():
                return np.asarray(values.T)
        return None
