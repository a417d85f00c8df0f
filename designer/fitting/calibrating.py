"""`calibrate`: from a file of crack-growth tests to a catalogue row."""

from __future__ import annotations

import math
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple

from materials.errors import InputError, located
from materials.notice import Notice, minor, notice_keys
from materials.readers.column_use import with_roles
from materials.readers.table import read_table
from materials.units import Kind, parse_quantity

if TYPE_CHECKING:
    from designer.fitting.calibration import Calibration
    from designer.fitting.curve_calibration import CurveCalibration
    from designer.fitting.rate_calibration import RateCalibration

_EVERY_RATE = (0.0, math.inf)
_NAME_RATES = "name the columns as in 'Delta K [MPa*m^0.5]' and 'da/dN [mm/cycle]'"


class Calibrated(NamedTuple):
    """What was `found`, and the warnings to show with it."""

    found: Calibration | RateCalibration | CurveCalibration
    warnings: tuple[Notice, ...]

    def as_json(self) -> dict[str, Any]:
        return self.found.as_json() | notice_keys(self.warnings)


def calibrate(
    file: str | Path,
    *,
    name: str | None = None,
    to: str | Path | None = None,
    keep_curve: bool = False,
    threshold: str | None = None,
    stress_ratio: float | None = None,
    min_rate: str | None = None,
    max_rate: str | None = None,
    units: str | None = None,
    geometry: str | None = None,
    stress_range: str | None = None,
    load_range: str | None = None,
    width: str | None = None,
    thickness: str | None = None,
    geometry_factor: float | None = None,
    where: Sequence[str] = (),
    roles: Sequence[str] = (),
) -> Calibrated:
    """Paris constants, or with `keep_curve` a table of rates, from crack-growth tests. The arguments are the command's.

    With `name` and `to` it writes a catalogue row. The answer has `warnings` and `as_json()`.

    >>> import designer
    >>> found = designer.calibrate("examples/coupons/rates.csv", keep_curve=True, name="Inconel 625", to="row.csv")
    >>> [curve["stress_ratio"] for curve in found.as_json()["curves"]]
    [0.1, 0.5]
    """
    # These load SciPy, which is slow to import.
    from designer.fitting import calibration, rates, records
    from designer.fitting.catalogue_row import write_row
    from designer.fitting.curve_calibration import calibrate_curve, curve_of_records
    from designer.fitting.geometry import CRACK_LIMITS, read_setup
    from designer.fitting.rate_calibration import calibrate_rates
    from designer.fitting.rate_columns import mentions_rates

    if stress_ratio is not None and not -math.inf < stress_ratio < 1:
        raise InputError("must be below 1", place="--stress-ratio")
    if to and not (name and name.strip()):
        raise InputError("is needed with --to, to say which material the row is for", place="--name")
    if threshold and not keep_curve:
        raise InputError("is used only with --keep-curve; put it in the catalogue", place="--threshold")
    table = with_roles(read_table(file), roles)
    found: Calibration | RateCalibration | CurveCalibration
    with located(place="--threshold"):
        least = parse_quantity(threshold, Kind.STRESS_INTENSITY) if threshold else None
    # A test machine's file may hold both kinds of data. A geometry then asks for the records.
    if mentions_rates(table) and not (geometry and records.holds_records(table, where)):
        window = rates.read_window(min_rate, max_rate, _EVERY_RATE if keep_curve else rates.USUAL_RATES)
        points, notes = rates.read_rates(table, stress_ratio, units, where)
        with located(file=file):
            found, warnings = calibrate_curve(points, window, least) if keep_curve else calibrate_rates(points, window)
        unused: dict[str, object] = {"--geometry": geometry, "--geometry-factor": geometry_factor, "--width": width}
        unused |= {"--thickness": thickness, "--stress-range": stress_range, "--load-range": load_range}
        kind = "a table of rates"
    elif geometry is None:
        cause = f"for crack length against cycles, give --geometry ({', '.join(CRACK_LIMITS)})"
        raise InputError(f"{cause}. For rates, {_NAME_RATES}.", file=file)
    elif stress_ratio is None:
        raise InputError("is needed for records of crack length against cycles", place="--stress-ratio")
    else:
        specimen, stress = read_setup(geometry, width, thickness, geometry_factor, stress_range, load_range)
        readings, notes = records.read_records(table, specimen, stress, where)
        unused = {"--units": units}
        if keep_curve:
            window = rates.read_window(min_rate, max_rate, _EVERY_RATE)
            with located(file=file):
                growth = calibration.growth_of(readings, specimen)
                found, warnings = curve_of_records(growth, stress_ratio, window, least)
        else:
            with located(file=file):
                found = calibration.calibrate(readings, specimen, stress_ratio)
            warnings = [*found.warnings, *calibration.misfit_warnings(found.comparisons)]
            unused = {"--min-rate": min_rate, "--max-rate": max_rate, **unused}
        kind = "records of crack length against cycles"

    warnings = notes + warnings
    if given := [option for option, value in unused.items() if value is not None]:
        warnings.append(minor("unused-option", "Not used for {kind}: {options:commas}.", kind=kind, options=given))
    if to and name:
        if not keep_curve and found.row["paris_r"] is None:
            raise InputError("is needed with --to, since paris_c holds at one stress ratio", place="--stress-ratio")
        warnings += write_row(Path(to), name.strip(), found.row)
    return Calibrated(found, tuple(warnings))
