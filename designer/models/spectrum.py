"""A block of load cycles for a failure model, from a file or from lists."""

from pathlib import Path

import numpy as np

from designer.loads.cycles import Cycles
from designer.loads.history import read_history
from designer.loads.scales import Scale
from designer.loads.spectrum import read_spectrum
from designer.models.protocol import Parameter, Values
from materials.errors import InputError, located
from materials.units import Kind

SOURCES = ("spectrum", "ranges", "amplitudes", "history")

PARAMETERS = (
    Parameter("spectrum", Path, "table with columns such as 'range [MPa]', 'mean [MPa]' and 'cycles', or a matrix"),
    Parameter("roles", str, "what the table's columns hold, as 'S=range [MPa], n=cycles'", shape="list"),
    Parameter("history", Path, "record of stress or strain, which is rainflow counted"),
    Parameter("column", str, "the channel of a history that has several"),
    Parameter("scale", str, "factor on the file; a stress, as '300 MPa', where it has plain numbers"),
    Parameter("ranges", Kind.STRESS, "stress ranges, as '400 MPa, 200 MPa'", within="[0, inf)", shape="list"),
    Parameter("amplitudes", Kind.STRESS, "stress amplitudes, instead of ranges", within="[0, inf)", shape="list"),
    Parameter("means", Kind.STRESS, "mean stress of each range or amplitude, or one for all", shape="list"),
    Parameter("counts", Kind.NUMBER, "cycles at each range or amplitude in one block", within="[0, inf)", shape="list"),
)


def given_cycles(values: Values, modulus: float | None = None) -> Cycles:
    """`modulus` turns strains into stresses."""
    source = values.one_of(*SOURCES)
    values.refuse(["roles"] * (source != "spectrum"), "without a spectrum file")
    values.refuse(["column"] * (source != "history"), "without a history")
    if source in ("ranges", "amplitudes"):
        cycles = _listed(values, source)
    else:
        values.refuse(["counts", "means"], f"beside a {source} file")
        with located(place="scale"):
            scale = Scale.of(values["scale"], modulus)
        if source == "history":
            cycles = read_history(values["history"], scale, values["column"])
        else:
            cycles = read_spectrum(values["spectrum"], scale, values["roles"] or ())
    if not (cycles.ranges * np.sign(cycles.counts)).any():
        raise InputError("holds no load cycles", place=source)
    return cycles.only(cycles.counts > 0)


def _listed(values: Values, source: str) -> Cycles:
    values.refuse(["scale"], "without a file")
    values.require(["counts"], f"beside {source}")
    ranges = np.array(values[source]) * (2 if source == "amplitudes" else 1)
    means = values["means"] and values["means"] * (len(ranges) if len(values["means"]) == 1 else 1)
    for name, given in (("counts", values["counts"]), ("means", means)):
        if given and len(given) != len(ranges):
            cause = f"has {len(given)} values for {len(ranges)} {source} (commas separate values, not thousands)"
            raise InputError(cause, place=name)
    return Cycles(ranges, np.array(values["counts"]), means=np.array(means) if means else None)
