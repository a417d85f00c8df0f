"""Corrections for the mean stress: the fully reversed range that does the damage of a cycle with a mean."""

import numpy as np

from designer.core.arrays import Floats
from designer.loads.cycles import Cycles
from designer.mechanics.growth import DEFAULT_GAMMA
from designer.models.protocol import Parameter, Values
from materials.errors import InputError
from materials.notice import minor
from materials.units import Kind

BY_STRENGTH = ("goodman", "gerber")

PARAMETERS = (
    Parameter("mean_correction", ("none", *BY_STRENGTH, "swt", "walker"), "how the means count", default="none"),
    Parameter("strength", Kind.STRESS, "tensile strength, for goodman and gerber", within="(0, inf)", applies="alone"),
    Parameter("gamma", Kind.NUMBER, "Walker's exponent; 0.5 by default", within="[0, 1]", applies="alone"),
    Parameter("reference_ratio", Kind.NUMBER, "R of the S-N curve; −1 by default", within="(-inf, 1)", applies="alone"),
)


def checked(cycles: Cycles, values: Values) -> Cycles:
    """The cycles with their means if those are to count, and otherwise without them."""
    method = values["mean_correction"]
    values.refuse(["strength"] * (method not in BY_STRENGTH), f"by mean_correction={method}")
    values.refuse(["gamma"] * (method != "walker"), f"by mean_correction={method}")
    if method != "none":
        if cycles.means is None:
            raise InputError("needs mean stresses, and the loads give none", place="mean_correction")
        return cycles
    values.refuse(["reference_ratio"], "without a mean_correction")
    if cycles.means is None:
        return cycles
    notice = minor("input", "The spectrum's mean stresses are not used; mean_correction says how to use them.")
    return cycles._replace(means=None, notices=(*cycles.notices, notice))


def reversed_ranges(ranges: Floats, means: Floats, method: str, strength: float | None, gamma: float | None) -> Floats:
    """Goodman's and Gerber's lines give a compressive mean no credit. By the others, no tension is no damage."""
    if method in BY_STRENGTH:
        if strength is None:
            raise InputError(f"needs strength for mean_correction={method}")
        if means.max() >= strength:
            raise InputError(f"a mean stress of {means.max() / 1e6:.4g} MPa reaches the strength")
        return np.asarray(ranges / (1 - (np.maximum(means, 0) / strength) ** (1 if method == "goodman" else 2)))
    exponent = DEFAULT_GAMMA if method == "swt" or gamma is None else gamma
    peaks = np.maximum(means + ranges / 2, 0)
    return np.asarray((peaks > 0) * (2 * peaks) ** (1 - exponent) * ranges**exponent)
