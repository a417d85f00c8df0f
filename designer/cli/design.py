"""The commands on a spec: `init`, the two that search, and the three on given stacks."""

from pathlib import Path
from typing import Annotated, Any

import typer

from designer.cli.options import (
    Assignments,
    JsonFlag,
    ModelNames,
    Nominal,
    Objectives,
    Out,
    Rank,
    Settings,
    Solver,
    SpecFile,
    Stacks,
    TimeLimit,
    ToleranceText,
    Verbose,
    Verify,
)
from designer.core.defaults import DESIGN_TIME_LIMIT, PARETO_TIME_LIMIT, SPEC_NAME
from designer.core.objectives import DEFAULT_OBJECTIVES, OBJECTIVES
from materials.errors import InputError

_NAMES = ", ".join(OBJECTIVES)


def init(folder: Annotated[Path, typer.Argument(metavar="[DIR]", help="Where to write spec.toml.")] = Path()) -> None:
    """Write a commented spec that runs as it stands."""
    from importlib.resources import files

    from designer.output.terminal.printing import console, plain
    from materials.files import write_whole

    path = folder / SPEC_NAME
    if path.exists():
        raise InputError("exists already, and is not replaced; name another folder", file=path)
    write_whole(path, files("designer.cli").joinpath(SPEC_NAME).read_bytes())
    quoted = f'"{path}"' if " " in str(path) else path
    console().print(
        plain(f"Wrote {path}. Edit it, or run it as it stands:\n  coatwright design {quoted}"), soft_wrap=True
    )


def design(
    spec: SpecFile = Path(SPEC_NAME),
    assignments: Assignments = None,
    objective: Objectives = None,
    solver: Solver = "auto",
    time_limit: TimeLimit = DESIGN_TIME_LIMIT,
    nominal: Nominal = False,
    model: ModelNames = None,
    verify: Verify = False,
    settings: Settings = None,
    out: Out = None,
    as_json: JsonFlag = False,
    verbose: Verbose = False,
) -> None:
    """Recommend one stack, and find the best for each objective."""
    search = {"objectives": objective or None, "solver": solver, "time_limit": time_limit, "nominal": nominal}
    _run(
        "design",
        spec,
        settings,
        as_json,
        verbose,
        **search,
        models=model,
        assignments=assignments,
        verify=verify,
        out=out,
    )


def pareto(
    spec: SpecFile = Path(SPEC_NAME),
    assignments: Assignments = None,
    objectives: Annotated[str, typer.Option(metavar="A,B[,C]", help=f"Two or three of {_NAMES}.")] = ",".join(
        DEFAULT_OBJECTIVES
    ),
    resolution: Annotated[
        str | None,
        typer.Option(metavar="SHARE", help='A small front that matches every stack within this share, such as "1 %".'),
    ] = None,
    time_limit: TimeLimit = PARETO_TIME_LIMIT,
    nominal: Nominal = False,
    model: ModelNames = None,
    rank: Rank = None,
    verify: Verify = False,
    settings: Settings = None,
    out: Out = None,
    as_json: JsonFlag = False,
    verbose: Verbose = False,
) -> None:
    """Find the trade-off between two or three objectives."""
    search = {"objectives": objectives, "resolution": resolution, "time_limit": time_limit, "nominal": nominal}
    models = {"models": model, "assignments": assignments, "rank": rank}
    _run("pareto", spec, settings, as_json, verbose, **search, **models, verify=verify, out=out)


def evaluate(
    spec: SpecFile,
    assignments: Assignments = None,
    stack: Stacks = None,
    model: ModelNames = None,
    tolerance: ToleranceText = None,
    verify: Verify = False,
    settings: Settings = None,
    out: Out = None,
    as_json: JsonFlag = False,
    verbose: Verbose = False,
) -> None:
    """Give the figures of a stack, by any failure model."""
    models = {"models": model, "assignments": assignments}
    _run(
        "evaluate",
        spec,
        settings,
        as_json,
        verbose,
        stacks=stack,
        **models,
        tolerance=tolerance,
        verify=verify,
        out=out,
    )


def compare(
    spec: SpecFile,
    assignments: Assignments = None,
    stack: Stacks = None,
    model: ModelNames = None,
    rank: Rank = None,
    tolerance: ToleranceText = None,
    verify: Verify = False,
    settings: Settings = None,
    out: Out = None,
    as_json: JsonFlag = False,
    verbose: Verbose = False,
) -> None:
    """Set stacks side by side, against the first."""
    models = {"models": model, "assignments": assignments, "rank": rank}
    _run(
        "compare", spec, settings, as_json, verbose, stacks=stack, **models, tolerance=tolerance, verify=verify, out=out
    )


def verify(
    spec: SpecFile = Path(SPEC_NAME),
    stack: Stacks = None,
    settings: Settings = None,
    out: Out = None,
    as_json: JsonFlag = False,
    verbose: Verbose = False,
) -> None:
    """Check stacks, or the best designs, by finite elements."""
    _run("verify", spec, settings, as_json, verbose, stacks=stack, out=out)


def _run(command: Any, spec: Path, settings: list[str] | None, as_json: bool, verbose: bool, **options: Any) -> None:
    from designer.cli.running import run_job
    from designer.job import Job

    given = {name: value for name, value in options.items() if value is not None}
    run_job(Job(command, spec, settings=settings or (), **given), as_json=as_json, verbose=verbose)
