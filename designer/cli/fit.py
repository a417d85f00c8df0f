"""The `fit` and `calibrate` commands."""

import math
from pathlib import Path
from typing import Annotated

import typer

from designer.cli.options import JsonFlag, print_json
from materials.errors import InputError, located

Where = Annotated[
    list[str] | None,
    typer.Option("--where", metavar="COLUMN=VALUE", help="Use only the rows that hold this value. May be repeated."),
]
Roles = Annotated[
    list[str] | None,
    typer.Option(
        "--role",
        metavar="HEADER=ROLE",
        help="Read a column as if it had another header, such as 'count' or 'crack 2a [mm]', or with nothing after "
        "the = leave it out. May be repeated.",
    ),
]


def fit(
    file: Annotated[Path, typer.Argument(metavar="FILE", help="A table of lives or strengths: CSV, TSV, XLSX or ODS.")],
    column: Annotated[str | None, typer.Option(metavar="NAME", help="The column to fit, if there are several.")] = None,
    where: Where = None,
    role: Roles = None,
    run_out: Annotated[
        list[str] | None,
        typer.Option(metavar="COLUMN=VALUE", help="Rows with this value ran out; the rest failed. May be repeated."),
    ] = None,
    confidence: Annotated[float, typer.Option(help="Of the two-sided bounds on quantiles.")] = 0.95,
    plot: Annotated[Path | None, typer.Option(metavar="FILE", help="Draw a probability plot: PNG, SVG or PDF.")] = None,
    as_json: JsonFlag = False,
) -> None:
    """Fit distributions to measured lives or strengths.

    Exponential, Erlang, gamma, Weibull and generalised gamma, by maximum likelihood. Run-outs are marked by a column
    such as 'failed', 'censored' or 'status', or by a > before the value. A column 'count' gives the number of like
    specimens. For records of crack length against cycles, use 'coatwright calibrate'.
    """
    from designer.cli.progress import showing_progress
    from designer.fitting.fits import fit_sample
    from designer.fitting.sample import read_sample
    from designer.output.probability_plot import plot_format, write_plot
    from designer.output.terminal.fitting_view import fits_view
    from designer.output.terminal.printing import console, warn

    if plot:
        plot_format(plot)
    with showing_progress() as progress:
        progress(f"Reading {file.name}")
        sample = read_sample(file, column, where or (), role or (), run_out or ())
        fits = fit_sample(sample, confidence=confidence, progress=progress)
    if plot:
        write_plot(fits, plot, inputs=[file])
    if as_json:
        print_json(fits.as_json())
    else:
        console().print(fits_view(fits))
    warn(fits.warnings)


def calibrate(
    file: Annotated[Path, typer.Argument(metavar="FILE", help="Crack length against cycles, or da/dN against ΔK.")],
    geometry: Annotated[
        str | None,
        typer.Option(metavar="NAME", help="For crack lengths: centre-crack, compact-tension, edge-crack or constant."),
    ] = None,
    stress_ratio: Annotated[
        float | None, typer.Option(metavar="R", help="Least over greatest load. Rates may have a column 'R' instead.")
    ] = None,
    stress_range: Annotated[str | None, typer.Option(metavar="STRESS", help="On the gross section: '48 MPa'.")] = None,
    load_range: Annotated[str | None, typer.Option(metavar="FORCE", help="In place of a stress: '4.5 kN'.")] = None,
    width: Annotated[
        str | None, typer.Option(metavar="LENGTH", help="The whole width; W from the load line if compact.")
    ] = None,
    thickness: Annotated[str | None, typer.Option(metavar="LENGTH", help="Needed with a force.")] = None,
    geometry_factor: Annotated[float | None, typer.Option(metavar="Y", help="For the constant geometry.")] = None,
    min_rate: Annotated[
        str | None, typer.Option(metavar="RATE", help="The slowest rate to fit; '1e-9 m/cycle' by default.")
    ] = None,
    max_rate: Annotated[
        str | None, typer.Option(metavar="RATE", help="The fastest rate to fit; '1e-6 m/cycle' by default.")
    ] = None,
    units: Annotated[
        str | None, typer.Option(metavar="TEXT", help="Of rates whose headers have none: 'in/cycle @ ksi*in^0.5'.")
    ] = None,
    where: Where = None,
    role: Roles = None,
    name: Annotated[str | None, typer.Option(metavar="MATERIAL", help="The material that the row is for.")] = None,
    to: Annotated[Path | None, typer.Option(metavar="FILE", help="The CSV file for the catalogue row.")] = None,
    as_json: JsonFlag = False,
) -> None:
    """Turn crack-growth tests into catalogue constants.

    Crack length against cycles gives paris_c, paris_m and crack_step. FILE has the columns 'specimen', 'cycles' and
    'crack [mm]'; or one column of lengths and one of cycles for each specimen; or the reverse. The length of a centre
    crack is half the crack, unless its header says '2a' or 'whole'.

    Rates give paris_c and paris_m, and from several stress ratios walker_gamma. FILE has columns such as
    'Delta K [MPa*m^0.5]', 'da/dN [mm/cycle]' and 'R'. They need no geometry or load.
    """
    from designer.fitting import calibration, rate_calibration, rates, records
    from designer.fitting.catalogue_row import write_row
    from designer.fitting.geometry import CRACK_LIMITS, read_setup
    from designer.fitting.rate_columns import mentions_rates
    from designer.output.terminal.fitting_view import calibration_view, rates_view
    from designer.output.terminal.printing import console, plain, warn
    from materials.notice import minor, notice_keys
    from materials.readers.column_use import with_roles
    from materials.readers.table import read_table

    if stress_ratio is not None and not -math.inf < stress_ratio < 1:
        raise InputError("must be below 1", place="--stress-ratio")
    if to and not (name and name.strip()):
        raise InputError("is needed with --to, to say which material the row is for", place="--name")
    table, conditions = with_roles(read_table(file), role or ()), where or []
    found: calibration.Calibration | rate_calibration.RateCalibration
    # A test machine's file may hold both kinds of data. A geometry then asks for the records.
    if mentions_rates(table) and not (geometry and records.holds_records(table, conditions)):
        window = rates.read_window(min_rate, max_rate)
        points, notes = rates.read_rates(table, stress_ratio, units, conditions)
        with located(file=file):
            found, warnings = rate_calibration.calibrate_rates(points, window)
        view = rates_view(found)
        unused: dict[str, object] = {"--geometry": geometry, "--geometry-factor": geometry_factor, "--width": width}
        unused |= {"--thickness": thickness, "--stress-range": stress_range, "--load-range": load_range}
        kind = "a table of rates"
    elif geometry is None:
        cause = (
            f"for crack length against cycles, give --geometry ({', '.join(CRACK_LIMITS)}). For rates, name the "
            "columns as in 'Delta K [MPa*m^0.5]' and 'da/dN [mm/cycle]'."
        )
        raise InputError(cause, file=file)
    elif stress_ratio is None:
        raise InputError("is needed for records of crack length against cycles", place="--stress-ratio")
    else:
        specimen, stress = read_setup(geometry, width, thickness, geometry_factor, stress_range, load_range)
        readings, notes = records.read_records(table, specimen, stress, conditions)
        with located(file=file):
            found = calibration.calibrate(readings, specimen, stress_ratio)
        view, warnings = calibration_view(found), [*found.warnings, *calibration.misfit_warnings(found.comparisons)]
        unused = {"--min-rate": min_rate, "--max-rate": max_rate, "--units": units}
        kind = "records of crack length against cycles"

    warnings = notes + warnings
    if given := [option for option, value in unused.items() if value is not None]:
        warnings.append(minor("unused-option", "Not used for {kind}: {options:commas}.", kind=kind, options=given))
    if to and name:
        if found.row["paris_r"] is None:
            raise InputError("is needed with --to, since paris_c holds at one stress ratio", place="--stress-ratio")
        warnings += write_row(to, name.strip(), found.row)
    if as_json:
        print_json(found.as_json() | notice_keys(warnings))
    else:
        console().print(view)
        use = f'Wrote {to}. Use it in a spec with: catalogue = ["builtin", "{to.as_posix()}"]' if to else ""
        console().print(
            plain("\n" + (use or "Add --name MATERIAL --to FILE.csv to write a catalogue row.")), soft_wrap=True
        )
    warn(warnings)
