"""Saved files: a recipe holds one design and a result holds all, each with the inputs that evaluate them anywhere."""

import json
import re
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import Annotated, Any

from pydantic import BaseModel, Field, ValidationError

from designer.core.objectives import objectives_named
from designer.core.result import RECOMMENDED, Command, Entry, Result
from designer.evaluation.notices.caveats import caveats
from designer.evaluation.notices.results import changed_figures
from designer.life import evaluate_stacks
from designer.storage.document import FORMAT, Json, design_documents, search_keys
from designer.storage.saved_design import SavedDesign, SavedRecommendation, SavedStack
from designer.storage.saved_inputs import SavedInputs, inputs_document
from designer.storage.saved_notices import SavedNotice, restored_notices, saved_notices
from materials.errors import InputError
from materials.readers.text import read_text

_IDS_LISTED = 12


class _Screened(BaseModel):
    material: str
    reason: str


class _Saved(BaseModel):
    command: Command
    complete: bool | None = None
    resolution: Annotated[float, Field(ge=0, allow_inf_nan=False)] | None = None
    objectives: list[str] = []
    designs: Annotated[list[SavedDesign], Field(min_length=1)]
    screened: list[_Screened] = []
    warnings: tuple[str, ...] = ()
    notices: tuple[SavedNotice, ...] = ()
    method: str = ""
    best_by_layer_count: list[SavedStack] = []
    recommendation: SavedRecommendation | None = None
    inputs: SavedInputs


def saved_designs(entries: Sequence[Entry]) -> list[Json]:
    """The designs as `--json` gives them, with their thicknesses to the last binary digit."""
    documents = design_documents(entries)
    for entry, document in zip(entries, documents, strict=True):
        for design, part in ((entry.design, document), (entry.single_layer, document.get("single_layer", {}))):
            if design:
                part["thickness_m"] = [layer.thickness for layer in design.layers]
        if entry.verification:
            document |= saved_notices(entry.verification.notices, "_fe")
    return documents


def recipe_heading(result: Result) -> Json:
    """The keys of a recipe that are the same for every design of a result."""
    return {
        "format": FORMAT,
        "kind": "recipe",
        "command": result.command,
        **({} if result.complete is None else {"complete": result.complete}),
        "objectives": [objective.name for objective in result.objectives],
        **({"method": result.method} if result.method else {}),
        **saved_notices(result.notices),
    }


def recipe_text(result: Result, entry: Entry) -> str:
    """The recipe of one entry."""
    entry = replace(entry, caveats=caveats(result, entry))
    inputs = inputs_document(result.problem, [entry], whole=False)
    document = recipe_heading(result) | {"designs": saved_designs([entry]), "inputs": inputs}
    return json.dumps(document, indent=2, ensure_ascii=False, allow_nan=False) + "\n"


def result_text(result: Result, designs: list[Json] | None = None) -> str:
    """All entries, one to a line. `designs` saves working out `saved_designs` again."""
    document = recipe_heading(result) | {
        "kind": "result",
        **search_keys(result),
        "designs": saved_designs(result.entries) if designs is None else designs,
        "screened": [{"material": name, "reason": reason} for name, reason in result.screened.items()],
        "inputs": inputs_document(result.problem, result.all_entries, result.other_designs, whole=True),
    }
    return _by_lines(document) + "\n"


def read_saved(path: str | Path) -> Result:
    """A recipe or a result, evaluated again from its own inputs. It warns where the saved figures differ.

    >>> import designer
    >>> result = designer.evaluate(designer.read_spec("examples/shaft.toml"), "Inconel 718: 3 mm")
    >>> designer.export(result, "recipe.json")
    >>> print(designer.read_saved("recipe.json").designs[0].stack)
    Inconel 718: 3 mm
    """
    try:
        return _result(_Saved.model_validate(_document(read_text(path))), Path(path))
    except ValidationError as error:
        fault = error.errors()[-1]
        place = "".join(f"[{key}]" if isinstance(key, int) else f".{key}" for key in fault["loc"]).lstrip(".")
        cause = "is missing" if fault["type"] == "missing" else fault["msg"].removeprefix("Value error, ")
        raise InputError(cause, file=path, place=place) from None
    except InputError as error:
        raise error.at(file=path) from None


def names_saved_file(text: str) -> bool:
    """Whether a `--stack` is like `recipe.json` or `result.json#P3`, and not a list of layers."""
    return re.search(r"\.json(#[^#:]*)?$", text, re.IGNORECASE) is not None


def read_marked(text: str) -> Result:
    """A saved file, or only one design of it where its name is followed by `#` and an id."""
    if "#" not in text or Path(text).exists():
        return read_saved(text)
    path, _, id = text.rpartition("#")
    result = read_saved(path)
    entry = pick(result, id)
    return replace(
        result, entries=(replace(entry, caveats=caveats(result, entry)),), recommendation=None, by_layer_count=()
    )


def pick(result: Result, id: str | None = None) -> Entry:
    """The entry with that id, in any case; without an id, the only entry or the recommended one."""
    if id is None and len(result.entries) == 1:
        return result.entries[0]
    if result.recommendation and (id or RECOMMENDED).strip().casefold() == RECOMMENDED:
        return result.recommendation.entry
    for entry in result.entries:
        if id is not None and entry.id.casefold() == id.strip().casefold():
            return entry
    ids = [entry.id for entry in result.all_entries]
    listed = ", ".join(ids if len(ids) <= _IDS_LISTED else [*ids[: _IDS_LISTED - 2], "...", ids[-1]])
    cause = f"holds {len(ids)} designs" if id is None else f"holds no design {id!r}"
    raise InputError(f"{cause}; choose one by its id: {listed}", file=next(iter(result.problem.inputs), None))


def _document(text: str) -> Json:
    try:
        document = json.loads(text)
    except json.JSONDecodeError as error:
        raise InputError(f"not a recipe, since it is not JSON ({error.msg})", place=f"line {error.lineno}") from None
    except (RecursionError, ValueError):
        raise InputError("not a recipe, since it cannot be read as JSON") from None
    version = document.get("format") if isinstance(document, dict) else None
    if type(version) is not int or version < 1:
        raise InputError("not a recipe or a saved result; --out DIR writes those")
    if version > FORMAT:
        raise InputError(f"saved in format {version}, and this Coatwright reads up to {FORMAT}; upgrade it")
    if "inputs" not in document:
        raise InputError("holds no inputs, like the output of --json; use a recipe or result.json from --out DIR")
    return document


def _result(saved: _Saved, path: Path) -> Result:
    problem = saved.inputs.problem(path)
    stacks = []
    for index, one in enumerate(saved.designs):
        try:
            stacks += [part.stack(problem.catalogue) for part in (one, one.single_layer) if part]
        except InputError as error:
            raise error.at(place=f"designs[{index}]") from None
    try:
        by_layer_count = [one.stack(problem.catalogue) for one in saved.best_by_layer_count]
    except InputError as error:
        raise error.at(place="best_by_layer_count") from None
    designs = iter(evaluate_stacks(problem, stacks))
    entries = [one.entry(next(designs), next(designs) if one.single_layer else None) for one in saved.designs]
    if len({entry.id.casefold() for entry in entries}) < len(entries):
        raise InputError("two designs have the same id", place="designs")
    changed = {one.id: keys for one, x in zip(saved.designs, entries, strict=True) if (keys := one.differing(x.design))}
    result = Result(
        command=saved.command,
        problem=problem,
        entries=tuple(entries),
        notices=(changed_figures(changed),) if changed else restored_notices(saved.warnings, saved.notices),
        objectives=objectives_named(saved.objectives) if saved.objectives else (),
        screened={row.material: row.reason for row in saved.screened},
        complete=saved.complete and not changed,
        resolution=None if changed else saved.resolution,
        method="" if changed else saved.method,
        by_layer_count=() if changed else tuple(evaluate_stacks(problem, by_layer_count)),
    )
    try:
        recommendation = saved.recommendation.restored(result) if saved.recommendation and not changed else None
    except InputError as error:
        raise error.at(place="recommendation") from None
    return replace(result, recommendation=recommendation)


def _by_lines(value: Any, indent: str = "") -> str:
    """JSON with each key on a line, and each item of a list on a line: quick to write, and fit for a diff."""
    inner = indent + "  "
    if value and isinstance(value, dict):
        lines, ends = [f"{_compact(key)}: {_by_lines(item, inner)}" for key, item in value.items()], "{}"
    elif value and isinstance(value, list):
        lines, ends = [_compact(item) for item in value], "[]"
    else:
        return _compact(value)
    return f"{ends[0]}\n{inner}" + f",\n{inner}".join(lines) + f"\n{indent}{ends[1]}"


def _compact(value: Any) -> str:
    return json.dumps(value, ensure_ascii=False, allow_nan=False)
