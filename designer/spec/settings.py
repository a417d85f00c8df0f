"""`--set KEY=VALUE`: changes to the table of a spec, made before it is checked."""

import copy
import re
import tomllib
from collections.abc import Callable, Iterable, Mapping
from typing import Any

from materials.errors import InputError
from materials.material import name_key

Settings = Mapping[str, str]
"""From a dotted key to its value, as typed."""

_NAMED = re.compile(r"(part\.residual_stress)\.(.+)|materials?\.(.+)\.(\w+)")  # a material's name may hold a dot
_LOAD = re.compile(r"load(?:\[(\d+|\*)\]|\.(\d+))?\.(.+)")
LISTS = ("catalogue", "synergy", "stack.surface", "stack.materials", "process.available")
_SPANS = ("thickness", "layer_thickness")
_ABSENT_IF_EMPTY = ("part", "inspection", *_SPANS)


def parse_settings(texts: Iterable[str] | Mapping[str, object], option: str = "--set") -> dict[str, str]:
    if isinstance(texts, Mapping):
        return {str(key): str(value) for key, value in texts.items()}
    settings: dict[str, str] = {}
    for text in [texts] if isinstance(texts, str) else texts:
        key, equals, value = (part.strip() for part in text.partition("="))
        if not (key and equals):
            raise InputError(f'{text!r} is not KEY=VALUE, as in "load.stress_range=280 MPa"', place=option)
        if key in settings:
            raise InputError("is given twice", place=f"{option} {key}")
        settings[key] = value
    return settings


def with_settings(table: Mapping[str, Any], settings: Settings) -> dict[str, Any]:
    """A changed copy."""
    changed = copy.deepcopy(dict(table))
    apply_settings(changed, settings)
    return changed


def apply_settings(table: dict[str, Any], settings: Settings, new_span: Callable[[], Any] = dict) -> None:
    """An empty value removes its key. `new_span` makes a table for min and max."""
    for key, text in settings.items():
        try:
            for start, path in _paths(table, key):
                _set(start, path, _value(key, text) if text else None, new_span)
        except InputError as error:
            raise InputError(error.cause, place=key) from None


def _set(table: Any, path: list[str], value: object, new_span: Callable[[], Any]) -> None:
    if not isinstance(table, dict):
        raise InputError("names a key inside a value that is no table")
    name, rest = _as_written(table, path[0]), path[1:]
    if name not in table and value is None:
        raise InputError("has no value, and the spec has no such key to remove")
    if not rest:
        if value is None:
            del table[name]
        else:
            table[name] = value
        return
    if name in _SPANS and not isinstance(both := table.get(name), dict):
        span = new_span()
        span.update({} if both is None else {"min": str(both), "max": str(both)})
        table[name] = span
    elif name not in table:
        table[name] = {}
    _set(table[name], rest, value, new_span)
    if not table[name] and name in _ABSENT_IF_EMPTY:
        del table[name]


def _value(key: str, text: str) -> object:
    """As TOML reads it, or else as text without quotes."""
    try:
        parsed = tomllib.loads(f"value = {text}")
        is_a_name = key in ("title", "substrate", *LISTS) and not isinstance(parsed["value"], str | list)
        if len(parsed) == 1 and not is_a_name and "#" not in text:
            return parsed["value"]
    except (tomllib.TOMLDecodeError, RecursionError):
        pass
    return [name.strip() for name in text.split(",")] if key in LISTS else text


def _paths(table: dict[str, Any], key: str) -> list[tuple[Any, list[str]]]:
    """Each table that a key starts from, and the names that lead on from there."""
    if named := _NAMED.fullmatch(key):
        path = [*named[1].split("."), named[2]] if named[1] else ["material", named[3], named[4]]
        return [(table, [name.strip("\"'") for name in path])]
    if load := _LOAD.fullmatch(key):
        return [(each, load[3].split(".")) for each in _loads(table, load[1] or load[2])]
    if key.startswith(("material.", "materials.")):
        raise InputError("needs a material and a property, as in material.4140.toughness")
    return [(table, key.split("."))]


def _loads(table: dict[str, Any], number: str | None) -> list[Any]:
    loads = table.setdefault("load", {})
    loads = loads if isinstance(loads, list) else [loads]
    if number == "*" or (number is None and len(loads) == 1):
        return loads
    if number is None or not 1 <= int(number[:9]) <= len(loads):
        count = f"the spec has {len(loads)} load{'s' * (len(loads) > 1)}"
        raise InputError(f"{count}; name one as load[1], or all as load[*]")
    return [loads[int(number) - 1]]


def _as_written(table: dict[str, Any], name: str) -> str:
    """A material may be spelled in another case in the spec."""
    return next((key for key in table if name_key(key) == name_key(name)), name)


def setting_at(place: str | None, settings: Settings) -> str | None:
    """The key among the settings that an error at this place concerns."""

    def plain(key: str) -> str:
        key = re.sub(r"^load(\[.*?\]|\.\d+(?=\.))?", "load", key.replace('"', "").replace("'", ""))
        return re.sub(r"^materials\.", "material.", key).casefold() + "."

    ours = (
        key
        for key in settings
        if place and (plain(key).startswith(plain(place)) or plain(place).startswith(plain(key)))
    )
    return next(ours, None)
