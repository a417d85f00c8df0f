"""Lines that only spaces part. A name may hold spaces too, so the header must be matched to the numbers below it."""

import re
from collections import Counter

from materials.errors import InputError
from materials.readers.column import is_number
from materials.readers.layout import REMARK_SIGNS, is_units_row
from materials.unit_text import is_unit

_TOP = 200
_LABEL = re.compile(r"(?:columns?|fields?|variables?|header)\s*[:=]\s*", re.IGNORECASE)
_BRACKETED_WORD = re.compile(r'"[^"]*"|(?:[^\s[(]|\[[^]]*\]|\((?:[^()]|\([^()]*\))*\))+')


def with_matched_header(rows: list[tuple[str, ...]], lines: list[str]) -> list[tuple[str, ...]]:
    """`rows`, the words of `lines`, with one cell for each column in the lines just above the numbers."""
    data = [index for index, row in enumerate(rows[:_TOP]) if row and is_number(row[-1]) and not _is_remark(row)]
    if not data:
        return rows
    width = Counter(len(rows[index]) for index in data).most_common(1)[0][0]
    alike = [index for index in data if len(rows[index]) == width]
    # A title such as `Logger 7` may be as wide as the data, but the header parts it from them.
    first = next((index for index in alike if is_number(rows[index][0]) or index + 1 in alike), alike[0])
    above = [index for index in range(first) if "".join(rows[index]).strip(f"-=_{REMARK_SIGNS}")]
    rows = list(rows)
    if above and len(rows[above[-1]]) == width - 1 and all(map(is_number, rows[above[-1]])):
        rows[above[-1]] = ("", *rows[above[-1]])  # the empty corner of a table with numbers along both edges
        return [() if index < above[-1] else row for index, row in enumerate(rows)]
    found = False
    for index in reversed(above):
        names = _names(lines[index], width, is_numbered=rows[first][0] in ("0", "1"))
        if names and (not found or is_units_row(rows[index + 1])):
            rows[index], found = names, True
        elif found or _is_remark(rows[index]):
            rows[index] = ()
        elif len(rows[index]) > width and not any(map(is_number, rows[index])):
            cause = f"has {len(rows[index])} words above {width} columns, so the names cannot be matched to them"
            raise InputError(f"{cause}; put quotes around a name that holds a space", place=f"row {index + 1}")
        else:
            break
    return rows


def _is_remark(row: tuple[str, ...]) -> bool:
    return bool(re.match(rf"[{REMARK_SIGNS}](?!\d)", row[0]))


def _names(line: str, width: int, *, is_numbered: bool) -> tuple[str, ...] | None:
    """The first way to part a line that gives `width` names. A `#` is a name only above numbered rows."""
    bare = line.strip().lstrip(f"{REMARK_SIGNS} \t")
    bare = bare[label.end() :] if (label := _LABEL.match(bare)) else bare
    for text in (bare, line.strip()) if is_numbered else (bare,):
        words = [word.strip('"') for word in _BRACKETED_WORD.findall(text)]
        ways = [_with_units_joined(words), re.split(r"\s{2,}|\t|\s*[,;|]\s+", text)]
        for names in [words, *ways] if is_units_row(words) else ways:
            if len(names) == width:
                return tuple(name.rstrip(",;") for name in names)
    return None


def _with_units_joined(words: list[str]) -> list[str]:
    """`range [MPa]` is one name, and so is `Delta K`."""
    names: list[str] = []
    for word in words:
        is_bracketed_unit = word[:1] == "[" or (word[:1] == "(" and is_unit(word[1:-1]))
        if names and (is_bracketed_unit or names[-1].casefold() in ("delta", "δ", "log", "log10", "ln")):
            names[-1] += f" {word}"
        else:
            names.append(word)
    return names
