"""The TOML of a spec as people type it, and the line on which a key stands."""

import re
import tomllib
from collections import Counter
from typing import Any

from materials.errors import InputError

_LEXEME = re.compile(
    r"""(?P<kept>\#.*|'''[\s\S]*?'''|\"\"\"[\s\S]*?\"\"\"|'[^'\n]*')|"(?P<string>(?:[^"\\\n]|\\.)*)"|[^\S\n]|\u200b"""
)
_HINTS = {
    "[“”„‘’«»]": "use straight quotes",
    r"=\s*[-+]?[\d.,]+\s*[^\W\d_eE]|=\s*[-+]?[\d.,]+\s*[%°]": 'put a quantity in quotes, as in "0.3 mm"',
    r"=\s*[-+]?\d+,\d|=\s*[-+]?\.\d": "write a number like 0.5",
    r"=\s*(#.*)?$": "the value is missing",
    r'"[^"]*\\': "put a Windows path in single quotes",
    r"=\s*\[?\s*[^\W\d]": "put text in quotes",
}


def parse_toml(text: str) -> dict[str, Any]:
    try:
        return tomllib.loads(as_meant(text))
    except (ValueError, RecursionError) as error:
        cause, _, where = str(error).partition(" (at ")
        if not (found := re.match(r"line (\d+)", where)):
            raise InputError(f"is not valid TOML: {cause}") from None
        line = text.split("\n")[int(found[1]) - 1].strip()
        if re.search("overwrite|twice", cause):
            cause = "this key or table is given twice"
        else:
            cause = next((hint for pattern, hint in _HINTS.items() if re.search(pattern, line)), cause)
        raise InputError(f"{line[:80]!r} is not valid TOML: {cause}", place=found[0]) from None


def as_meant(text: str) -> str:
    """As strict TOML: without the fence of a pasted block, odd spaces, or escapes in file names."""
    return _LEXEME.sub(_as_meant, re.sub(r"\A\s*?```\w*(?=\n)|\n```\s*\Z", "", text))


def _as_meant(lexeme: re.Match[str]) -> str:
    """A no-break space is a space, and a file name has no escapes: `"data\\table.csv"` holds no tab."""
    string = lexeme["string"]
    if string is None:
        return lexeme["kept"] or " "
    is_file_name = re.search(r"\.[A-Za-z]\w{1,4}$", string) and '"' not in string
    if is_file_name and "\\" in re.sub(r"\\\\|\\u[\da-fA-F]{4}|\\U[\da-fA-F]{8}", "", string):
        return '"' + string.replace("\\", "\\\\") + '"'
    return lexeme[0]


def line_of(text: str, dotted: str) -> int | None:
    """The line of a key such as `stack.thickness.min` or `load[2].kind`, or else of the nearest key that holds it."""
    table, best, wanted = "", None, f"{dotted}."
    seen = Counter[str]()
    for number, line in enumerate(text.split("\n"), 1):
        if header := re.match(r"\s*\[(\[?)\s*([\w.-]+)\s*\]\]?\s*(#|$)", line):
            seen[header[2]] += 1
            table = f"{header[2]}[{seen[header[2]]}]." if header[1] and "[" in wanted else f"{header[2]}."
            if table == wanted:
                return number
            if header[1] and wanted.startswith(table):
                best = best or number
        elif (key := re.match(r"""\s*["']?([\w. -]+?)["']?\s*=""", line)) and wanted.startswith(
            (f"{table}{key[1]}.", f"{table}{key[1]}[")
        ):
            best = number
    return best
