"""The cells of a CSV or TSV file."""

import csv
import io
import re
from collections import Counter
from contextlib import suppress
from itertools import islice

from materials.errors import InputError
from materials.readers.column import is_number
from materials.readers.layout import Sheet
from materials.readers.space_parted import with_matched_header
from materials.unit_text import is_unit

_ONE_COLUMN = "\x1f"


def split_text(text: str) -> Sheet:
    """The rows of `text`, parted by whichever of tabs, semicolons, commas, bars or spaces it uses."""
    text = re.sub(r"^```\w*$", "", text, flags=re.MULTILINE) if "```" in text else text
    if declared := re.match(r'"?sep=([,;|\t])"?[,;\t ]*(?=\n)', text, re.IGNORECASE):
        text, separator = text[declared.end() :], declared[1]
    else:
        separator = _separator(text[:300_000])
    if separator != " ":
        return Sheet(_rows(text, separator), separator)
    text = re.sub(r" +(?=\n|$)", "", text.replace("\t", "  "))
    return Sheet(with_matched_header(_rows(text, separator), text[:300_000].split("\n")), separator)


def _rows(text: str, separator: str, *, strict: bool = True) -> list[tuple[str, ...]]:
    rows: list[tuple[str, ...]] = []
    try:
        lines = (line[0] for line in re.finditer(r".*\n|.+", text))  # StringIO would take four bytes a character
        for row in csv.reader(lines, delimiter=separator, skipinitialspace=True, strict=strict):
            rows.append(tuple(map(str.strip, row)))
    except csv.Error as error:
        if strict and "expected after" in str(error):  # text after a closing quote, harmless unless it swallowed rows
            lenient = _rows(text, separator, strict=False)
            if not any("\n" in cell for row in lenient[len(rows) :] for cell in row):
                return lenient
        cause = "a quotation mark is not closed, or a cell is far too long"
        raise InputError(cause, place=f"row {len(rows) + 1}") from None
    return rows


def _separator(sample: str) -> str:
    lines = [line for line in sample.split("\n")[:300] if line.strip() and not re.match(r"#\D", line)]
    for separator in "\t;":
        if sum(bool(re.search(rf"\d{separator}-?\d", line)) for line in lines) > len(lines) / 2:
            return separator
    scores = {separator: _regularity(sample, separator) for separator in "\t;|,"}
    best = max(scores, key=scores.__getitem__)
    if best == "," and _has_decimal_commas(lines):
        return _ONE_COLUMN
    spaced = [line for line in lines if len(words := line.split()) > 1 and is_number(words[-1]) and not is_number(line)]
    if len(spaced) > len(lines) / 2 and scores[best] <= len(lines):
        return " "
    if 2 * sum(map(is_number, lines)) > len(lines) and scores[best] < len(lines):
        return _ONE_COLUMN  # the separators are those of a title
    return best if scores[best] else _ONE_COLUMN


def _regularity(sample: str, separator: str) -> int:
    """The rows that the separator parts, counting twice those of the commonest width."""
    widths: Counter[int] = Counter()
    with suppress(csv.Error):
        rows = islice(csv.reader(io.StringIO(sample), delimiter=separator, skipinitialspace=True), 300)
        widths.update(len(row) for row in rows if len(row) > 1)
    return widths.total() + max(widths.values(), default=0)


def _has_decimal_commas(lines: list[str]) -> bool:
    """Whether lines such as `2,25` are one column of numbers, and not two columns."""
    first = next((index for index, line in enumerate(lines) if is_number(line)), len(lines))
    body = lines[first:]
    if 0.8 * len(body) >= sum(map(is_number, body)) or not any("," in line for line in body):
        return False
    header = lines[first - 1] if first else ""
    if header and ("," not in header or re.fullmatch('"[^"]*"', header.strip())):
        return True
    if header and not is_unit(header.partition(", ")[2].strip()):
        return False
    if header and not all("," in line for line in body):
        return True
    example = next(line.strip() for line in body if "," in line)
    raise InputError(
        f"{example!r} may be one number or two; head one column like 'strength [MPa]', or two like 'cycles,failed'"
    )
