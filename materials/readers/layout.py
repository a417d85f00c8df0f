"""Where the header, the units and the data lie in a sheet, and the name and the unit in each header."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import islice

from materials.readers.column import FLAGS, SUMMARY, is_missing, is_number
from materials.typed_text import leading_number, spelling_key
from materials.unit_text import is_unit

_BRACKETED = re.compile(r"\[([^][]*)\]|\(((?:[^()]|\((?:[^()]|\([^()]*\))*\))*)\)")
_FULL_WIDTH = str.maketrans("（）［］，", "()[],")
_LETTERS = set("cfglt1-")  # at the end of a name, as in `Batch C`, these are no units

REMARK_SIGNS = "#%!*;/"
"""What programs put before a line of remarks, which is often the header."""

Row = Sequence[str]


@dataclass(frozen=True)
class Sheet:
    """Rows of stripped cells; row `n` of the file is `rows[n - 1]`. A workbook's sheet has a name and no separator."""

    rows: list[tuple[str, ...]]
    separator: str = ""
    name: str = ""


def split_header(header: str) -> tuple[str, str]:
    """The name and unit of `E [GPa]`, `E (GPa)`, `E, GPa`, `E / GPa`, `E in GPa`, `E GPa` or `e_gpa`."""
    header = " ".join(header.translate(_FULL_WIDTH).split())
    if len(header) > 200:
        return header, ""
    for group in reversed(list(_BRACKETED.finditer(header))):
        unit = re.sub("^in (?=[A-Za-z])", "", (group[1] or group[2] or "").strip())
        before, after = header[: group.start()], header[group.end() :]
        is_part = re.search(r"(?:[/√^*·]|sqrt)$", before) or re.match(r" ?[/^*·]", after)  # as in µm/(m K)
        if not is_part and (group[1] is not None or is_unit(unit)):
            return f"{before.rstrip(' ,_')} {after.strip()}".strip() or header, unit
    if header.startswith("% "):
        return header[2:], "%"
    for gap in re.finditer(r"(?:[,:] ?| / | in |[ _/])", header):
        name, unit = header[: gap.start()], header[gap.end() :].replace("_", " ")
        if gap[0] == "/" and is_unit(name):
            break
        if re.search(r"(?<![^\W_])(?:delta|del|δ|∆)$", name, re.IGNORECASE) and re.match(r"k\b", unit, re.IGNORECASE):
            continue  # the K of ΔK is no kelvin
        if name and is_unit(unit) and (unit.casefold() not in _LETTERS or gap[0][0] == ","):
            return name, unit
    if (last := re.fullmatch(r"(.+?) ?\(([^()]*[/^√·²³][^()]*)\)", header)) and not last[1].endswith("/"):
        return last[1], last[2]  # an unknown unit, which an error can then name
    return header, ""


def top_rows(sheet: Sheet, count: int = 200) -> list[tuple[int, Row]]:
    """The first rows that hold anything, with their indices."""
    return list(islice(((index, row) for index, row in enumerate(sheet.rows) if any(row)), count))


def guess_header(sheet: Sheet) -> int | None:
    """The index of the header: the last row of words above the numbers. `None` if the numbers have none."""
    rows = top_rows(sheet)
    bulk = [row for _, row in rows[len(rows) // 2 :]]
    width = max(map(len, bulk))
    filled = [[row[i] for row in bulk if i < len(row) and not is_missing(row[i])] for i in range(width)]
    numeric = [i for i, cells in enumerate(filled) if cells and 2 * sum(map(is_number, cells[:20])) >= len(cells[:20])]
    if not numeric:
        return max(rows, key=lambda item: sum(map(bool, item[1])))[0]
    used = sum(map(bool, filled))
    worded: list[int] = []
    for index, row in rows:
        cells = [row[i] for i in numeric if i < len(row) and row[i]]
        if any(map(is_number, cells)):
            if not (is_comment(row[0]) or _is_detail(row, used, numeric)):
                break
        elif any(map(_is_word, cells)):
            worded.append(index)
    if not (worded := [index for index in worded if not is_comment(sheet.rows[index][0])] or worded):
        return None
    if worded[-2:-1] == [last := worded[-1] - 1] and is_units_row(sheet.rows[last + 1]):
        return last
    return worded[-1]


def is_doubtful_header(header: Row, above: Row) -> bool:
    """Whether the row just above could as well be the header, and this one a first row of data with no numbers."""
    width = sum(map(bool, header))
    if sum(map(bool, above)) < width or is_comment(above[0]) or above[0].endswith((":", "=")):
        return False
    return width > 1 or any(character.isdigit() for character in "".join(header))


def _is_word(cell: str) -> bool:
    return not is_missing(cell) and not re.match(r"#[A-Z/0]+[!?]|(?:[<>~≈≥≤]|ca\.?|approx\.?|about) ?\d", cell)


def _is_detail(row: Row, width: int, numeric: list[int]) -> bool:
    """Whether a row with a number in it is a label and its value, such as `Specimens:, 68`, and not data."""
    return (
        sum(map(bool, row)) == 2
        and bool(row[0])
        and not leading_number(row[0])
        and (row[0].endswith((":", "=")) or 0 in numeric or width > 3)
    )


def unit_in(cell: str) -> str:
    """The unit in a cell of a row of units."""
    bare = cell[1:-1].strip() if re.fullmatch(r"\[.*\]|\([^()]*\)", cell) else cell
    return "" if is_missing(bare) or spelling_key(bare) in ("unit", "units") else bare


def is_units_row(row: Row) -> bool:
    cells = [cell for cell in row if unit_in(cell)]
    if any(is_number(cell) and not is_unit(cell) for cell in cells):
        return False
    units = sum(cell != "1" and (cell[0] == "[" or is_unit(unit_in(cell))) for cell in cells)
    return 2 * units > len(cells)


def is_comment(cell: str) -> bool:
    """Whether a row that starts with `cell` is a comment. `#12` is a specimen, and `#N/A` a value."""
    return cell.startswith("#") and not re.match(r"# ?\d|#[A-Z/0]+[!?]|#N/A$", cell)


def unit_rows(rows: Sequence[Row]) -> int:
    """How many of the rows below a header belong to it: one of units, perhaps after one of symbols."""
    if rows and is_units_row(rows[0]):
        return 1
    if len(rows) > 2 and not any(map(is_number, rows[0])) and is_units_row(rows[1]) and any(map(is_number, rows[2])):
        return 0 if any(cell.casefold() in FLAGS for cell in rows[1]) else 2
    return 0


def label_of(row: Row) -> str:
    return next(filter(None, row))


def is_summary(row: Row, above: Iterable[Row]) -> bool:
    """`Max` may also name a load level, so it is a summary only if it repeats numbers from the rows above."""
    if not (label := SUMMARY.fullmatch(label_of(row))) or not label["extreme"]:
        return bool(label)
    unseen = {index: _readings(cell) for index, cell in enumerate(row) if is_number(cell)}
    for other in above:
        unseen = {i: values for i, values in unseen.items() if i >= len(other) or not values & _readings(other[i])}
    return not unseen


def _readings(cell: str) -> set[float]:
    return set(number[0].values()) if (number := leading_number(cell)) else set()
