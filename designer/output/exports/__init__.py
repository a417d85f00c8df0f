"""One design in the format of a file's extension."""

from importlib import import_module
from pathlib import Path

from designer.core.result import Entry, Result
from designer.output.folder import saved_kind
from materials.errors import InputError
from materials.files import write_whole

# Module and function, so that only the library of the chosen format is imported.
_WRITERS = {
    ".json": ("designer.storage.recipe", "recipe_text"),
    ".csv": ("designer.output.exports.spreadsheets", "shop_csv"),
    ".xlsx": ("designer.output.exports.spreadsheets", "shop_workbook"),
    ".html": ("designer.output.exports.shop", "shop_page"),
    ".svg": ("designer.output.exports.section", "section_svg"),
    ".png": ("designer.output.exports.section", "section_png"),
    ".inp": ("designer.output.exports.abaqus", "composite_section"),
}


def export_entry(result: Result, entry: Entry, path: str | Path) -> None:
    """Write the file whole or not at all, and never over an input."""
    path = Path(path)
    suffix = path.suffix.lower()
    if suffix not in _WRITERS:
        hint = " For a PDF, print the .html shop sheet from a browser." if suffix == ".pdf" else ""
        raise InputError(f"the extension must be one of {', '.join(_WRITERS)}.{hint}", file=path)
    if saved_kind(path) == "result":
        raise InputError(
            "holds a whole saved result, and is not replaced by one design; choose another name", file=path
        )
    write_whole(path, exported(result, entry, suffix), inputs=result.problem.inputs)


def exported(result: Result, entry: Entry, suffix: str) -> str | bytes:
    module, function = _WRITERS[suffix]
    return getattr(import_module(module), function)(result, entry)
