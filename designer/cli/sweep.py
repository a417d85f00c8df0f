"""The `sweep` command."""

from contextlib import nullcontext
from pathlib import Path
from typing import Annotated

import typer

from designer.cli.options import JsonFlag, Nominal, Objectives, Settings, Solver, Stacks, print_json
from designer.core.defaults import DESIGN_TIME_LIMIT, SPEC_NAME
from designer.core.objectives import DEFAULT_OBJECTIVES
from materials.errors import InputError

_MOST_ROWS = 40


def sweep(
    spec: Annotated[Path, typer.Argument(metavar="SPEC", help="A TOML spec.")] = Path(SPEC_NAME),
    vary: Annotated[
        list[str] | None,
        typer.Option(metavar="KEY=VALUES", help='"KEY=A,B,C" or "KEY=A..B". A second one makes a grid.'),
    ] = None,
    points: Annotated[
        list[int] | None, typer.Option(metavar="N", help="In a range; 5 by default. Repeat it for a second range.")
    ] = None,
    log: Annotated[bool, typer.Option("--log", help="Space the points of a range evenly in logarithms.")] = False,
    stack: Stacks = None,
    settings: Settings = None,
    objective: Objectives = None,
    solver: Solver = "auto",
    nominal: Nominal = False,
    time_limit: Annotated[float, typer.Option(metavar="S", help="Seconds for each design.")] = DESIGN_TIME_LIMIT,
    jobs: Annotated[
        int | None, typer.Option(metavar="N", help="Processes to run; by default one for each core.")
    ] = None,
    scheduler: Annotated[str | None, typer.Option(metavar="ADDRESS", help="Run on this Dask cluster.")] = None,
    out: Annotated[
        Path | None, typer.Option(metavar="DIR", help="Write a table and a page here, and keep finished points.")
    ] = None,
    as_json: JsonFlag = False,
) -> None:
    """Design, or evaluate stacks, over a range of one or two keys."""
    from designer.cli.progress import showing_progress
    from designer.output.terminal.printing import NO_CERTIFICATE, console, plain, print_written, table, warn
    from designer.sweeps import sweeping
    from designer.sweeps.files import NAMES, table_rows
    from designer.sweeps.workers import LostWorkerError, cores, dask_cluster

    if scheduler and jobs is not None:
        raise InputError("is for this machine, and --scheduler names a cluster; keep one", place="--jobs")
    if stack and (objective or nominal or solver != "auto"):
        raise InputError("evaluates stacks, so it takes no --objective, --nominal or --solver", place="--stack")
    try:
        with dask_cluster(scheduler) if scheduler else nullcontext() as executor, showing_progress() as progress:
            found = sweeping.sweep(
                spec,
                vary or (),
                points=points,
                log=log,
                stacks=stack or (),
                settings=settings or (),
                objectives=objective or DEFAULT_OBJECTIVES,
                solver=solver,
                nominal=nominal,
                time_limit=time_limit,
                jobs=cores() if jobs is None else jobs,
                executor=executor,
                out=out,
                progress=progress,
            )
    except LostWorkerError as error:
        advice = "Run the same command to go on from the finished points." if out else "With --out, points are kept."
        raise InputError(f"{error} {advice}") from None
    if as_json:
        print_json(found.as_json())
    else:
        headings, *rows = table_rows(found)
        console().print(table(headings, rows[:_MOST_ROWS], left=range(len(found.axes) + 1)))
        more = [f"and {len(rows) - _MOST_ROWS:,} more rows, which --out and --json give"] * (len(rows) > _MOST_ROWS)
        console().print(plain("\n".join([*more, "", *found.findings])))
        console().print(plain(f"\n{NO_CERTIFICATE}", "dim"))
    warn(found.warnings, wrap=True)
    if out:
        print_written(NAMES, out)
