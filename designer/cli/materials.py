"""The `materials` commands."""

from __future__ import annotations

import sys
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from designer.cli.options import JsonFlag, Settings, print_json
from materials.errors import InputError

if TYPE_CHECKING:
    from materials.catalogue import Catalogue
    from materials.notice import Notice
    from materials.synergy import Synergy

app = typer.Typer(help="Browse, check and build catalogues.", no_args_is_help=True, rich_markup_mode=None)

File = Annotated[
    Path | None, typer.Argument(metavar="[FILE]", help="A catalogue or a spec; by default the built-in catalogue.")
]


def _is_spec(file: Path) -> bool:
    return file.suffix.lower() == ".toml"


def _refuse_settings(settings: list[str] | None) -> None:
    if settings:
        raise InputError("changes a spec, and FILE is none", place="--set")


def _load(file: Path | None, settings: list[str] | None) -> tuple[Catalogue, Synergy, tuple[Notice, ...]]:
    """The materials, their contacts, and notes on both."""
    from designer.spec.sources import load_catalogue, load_synergy

    if file and _is_spec(file):
        from designer.spec.reader import read_spec
        from materials.catalogue import input_notices

        problem = read_spec(file, settings or ())
        return problem.catalogue, problem.synergy, input_notices(problem.notes)
    _refuse_settings(settings)
    catalogue = load_catalogue([file])
    return catalogue, load_synergy([None], catalogue), catalogue.notes


@app.command("list")
def list_materials(file: File = None, settings: Settings = None, as_json: JsonFlag = False) -> None:
    """List the materials and their main properties."""
    from designer.output.terminal import materials_view as view

    catalogue, _, notes = _load(file, settings)
    if as_json:
        print_json(view.list_document(catalogue, notes))
    else:
        view.print_list(catalogue, notes)


@app.command()
def show(
    name: Annotated[str, typer.Argument(metavar="NAME", help="The material.")],
    file: File = None,
    settings: Settings = None,
    as_json: JsonFlag = False,
) -> None:
    """Show one material: each value with its source, and what it may touch."""
    from designer.output.terminal import materials_view as view

    catalogue, synergy, notes = _load(file, settings)
    if as_json:
        print_json(view.show_document(catalogue[name], synergy, notes))
    else:
        view.print_material(catalogue[name], synergy, notes)


@app.command()
def check(file: File = None, settings: Settings = None, as_json: JsonFlag = False) -> None:
    """Look for unit slips and impossible values. Exits 2 if any is an error."""
    from designer.output.terminal import materials_view as view
    from designer.spec.reader import catalogue_sources, read_spec
    from designer.spec.sources import survey_sources

    if not (file and _is_spec(file)):
        _refuse_settings(settings)
    survey = survey_sources(catalogue_sources(file, settings or ()) if file and _is_spec(file) else [file])
    failed = any(finding.severity == "error" for finding in survey.findings)
    notes = list(survey.catalogue.notes)
    if file and _is_spec(file) and not failed:
        notes += read_spec(file, settings or ()).synergy.notes
    if as_json:
        print_json(view.check_document(survey, notes))
    else:
        view.print_check(survey, notes)
    if failed:
        raise typer.Exit(2)


@app.command("import")
def import_materials(
    files: Annotated[
        list[Path], typer.Argument(metavar="FILE...", help="FreeCAD cards, MatML or Ansys XML, or tables.")
    ],
    to: Annotated[Path | None, typer.Option(metavar="FILE.csv", help="Write here, and not to standard output.")] = None,
    column: Annotated[
        list[str] | None,
        typer.Option(
            metavar="HEADER=MEANING",
            help='What a column holds: "Stiffness=modulus [GPa]", just a unit as in "Density=g/cm^3", or nothing to '
            "leave it unused. Repeat for each column.",
        ),
    ] = None,
    force: Annotated[bool, typer.Option("--force", help="Replace the file given to --to.")] = False,
    as_json: JsonFlag = False,
) -> None:
    """Build a catalogue from other programs' files, and say what each material still lacks."""
    from designer.output.terminal import materials_view as view
    from designer.output.terminal.printing import plain
    from materials.files import write_whole
    from materials.importing import import_files

    if to and to.suffix.lower() != ".csv":
        raise InputError("a catalogue is written as CSV; end its name with .csv", file=to)
    if to and not force and to.exists():
        raise InputError("exists already; choose another name, or add --force to replace it", file=to)
    for text in column or ():
        if "=" not in text:
            raise InputError(f'{text!r} is not like "Stiffness=modulus [GPa]"', place="--column")
    imported = import_files(files, dict(text.rsplit("=", 1) for text in column or ()))
    if to:
        write_whole(to, "\ufeff" + imported.csv, inputs=files)  # Excel needs the mark to read UTF-8
    if as_json:
        print_json(view.import_document(imported))
        return
    if not to:
        shown = plain(imported.csv.replace("\r\n", "\n")).plain if sys.stdout.isatty() else imported.csv.encode()
        typer.echo(shown, nl=False)
    view.print_import(imported, to)
