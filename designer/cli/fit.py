"""The `fit`, `calibrate` and `fit-flaw` commands."""

from pathlib import Path
from typing import Annotated

import typer

from designer.cli.options import JsonFlag, Settings, print_json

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
RunOuts = Annotated[
    list[str] | None,
    typer.Option(metavar="COLUMN=VALUE", help="Rows with this value ran out; the rest failed. May be repeated."),
]


def fit(
    file: Annotated[Path, typer.Argument(metavar="FILE", help="A table of lives or strengths: CSV, TSV, XLSX or ODS.")],
    column: Annotated[str | None, typer.Option(metavar="NAME", help="The column to fit, if there are several.")] = None,
    where: Where = None,
    role: Roles = None,
    run_out: RunOuts = None,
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
    keep_curve: Annotated[bool, typer.Option("--keep-curve", help="Keep rates as a table, not as one line.")] = False,
    threshold: Annotated[
        str | None, typer.Option(metavar="ΔK", help="With --keep-curve: one that the points do not reach.")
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

    With --keep-curve, either kind of data gives a smooth table of rates in place of paris_c and paris_m, which keeps
    a knee and a threshold.
    """
    from designer.fitting import calibrating
    from designer.output.terminal.fitting_view import calibrated_view
    from designer.output.terminal.printing import console, plain, warn

    calibrated = calibrating.calibrate(
        file,
        name=name,
        to=to,
        keep_curve=keep_curve,
        threshold=threshold,
        stress_ratio=stress_ratio,
        min_rate=min_rate,
        max_rate=max_rate,
        units=units,
        geometry=geometry,
        stress_range=stress_range,
        load_range=load_range,
        width=width,
        thickness=thickness,
        geometry_factor=geometry_factor,
        where=where or (),
        roles=role or (),
    )
    if as_json:
        print_json(calibrated.as_json())
    else:
        console().print(calibrated_view(calibrated))
        use = f'Wrote {to}. Use it in a spec with: catalogue = ["builtin", "{to.as_posix()}"]' if to else ""
        console().print(
            plain("\n" + (use or "Add --name MATERIAL --to FILE.csv to write a catalogue row.")), soft_wrap=True
        )
    warn(calibrated.warnings)


def fit_flaw(
    spec: Annotated[Path, typer.Argument(metavar="SPEC", help="The coupon: its material, shape and kind of load.")],
    coupons: Annotated[Path, typer.Argument(metavar="COUPONS", help="A table of stresses and cycles.")],
    stack: Annotated[
        str, typer.Option("--stack", metavar="STACK", help="The coupons' layers, surface first; by default none.")
    ] = "bare",
    settings: Settings = None,
    where: Where = None,
    role: Roles = None,
    run_out: RunOuts = None,
    confidence: Annotated[float, typer.Option(help="Of the two-sided bounds on the median.")] = 0.95,
    out: Annotated[Path | None, typer.Option(metavar="DIR", help="Write the fit and its S-N diagram here.")] = None,
    as_json: JsonFlag = False,
) -> None:
    """Find the initial flaw that explains S-N coupons.

    It is the depth from which the model gives the lives that were measured. COUPONS has a column such as
    'range [MPa]', 'amplitude [MPa]' or 'max stress [MPa]', one of 'cycles', and perhaps 'R'. Run-outs are marked as
    for 'fit'.
    """
    from designer.cli.progress import showing_progress
    from designer.fitting.equivalent_flaw import fit_flaw_to
    from designer.output.flaw_page import write_flaw_fit
    from designer.output.terminal.fitting_view import flaw_view
    from designer.output.terminal.printing import console, print_written, warn
    from designer.spec.reader import read_coupon_spec

    with showing_progress() as progress:
        progress(f"Reading {coupons.name}")
        problem = read_coupon_spec(spec, settings or ())
        found = fit_flaw_to(problem, coupons, stack, where or (), role or (), run_out or (), confidence, progress)
        paths = write_flaw_fit(found, out) if out else []
    if as_json:
        print_json(found.as_json())
    else:
        console().print(flaw_view(found))
    warn(found.warnings, wrap=True)
    if paths:
        print_written((path.name for path in paths), out)
