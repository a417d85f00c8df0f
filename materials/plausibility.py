"""Values that no material has: mostly a number under the wrong unit.

An error is for the impossible and for a clear slip; whatever a real material could have is at most a warning. The
bounds are generous judgements, not data.
"""

import math
import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from typing import Literal

from materials.curves import GrowthCurve, ParisCurve
from materials.entry import MaterialEntry
from materials.notice import Notice, minor, prefixed, serious
from materials.properties import PROPERTIES

Severity = Literal["error", "warning"]
_Properties = Mapping[str, float]
_Fault = tuple[Severity, str, str]  # with the property at fault, and why

_INF = math.inf
_STIFF = 30e9  # Pa; above it are metals and ceramics, and below it nearly all polymers, foams and woods
_SOFT_FAMILY = re.compile("polymer|plastic|elastomer|rubber|foam|composite|porous|lattice", re.IGNORECASE)

# In SI: an error below the first or above the last, and a warning outside the middle two.
_BOUNDS = {
    "density": (0.1, 25, 23_000, 30_000),
    "modulus": (1e2, 1e4, 1.25e12, 2e12),
    "poisson": (-_INF, 0, _INF, _INF),
    "strength": (0, 0, 20e9, 150e9),
    "yield_strength": (0, 0, 20e9, 150e9),
    "elongation": (0, 0, 12, 50),
    "toughness": (1e2, 1e3, 500e6, 1000e6),
    "paris_m": (0, 1, 100, 300),
    "threshold": (0, 0, 30e6, 1000e6),
    "crack_step": (0, 1e-7, 5e-3, 1),
    "expansion": (-2e-3, -1e-4, 1e-3, 2e-3),
    "expansion_limit": (0, 250, 3800, _INF),
    "hot_expansion": (-_INF, -1e-4, 1e-3, _INF),
    "hardness": (0, 0, 12_000, 30_000),
    "max_temperature": (0, 250, 3800, 5000),
    "max_treatment_temperature": (0, 300, 3800, _INF),
    "min_thickness": (0, 0, 0.05, _INF),
    "max_thickness": (0, 1e-8, 1, _INF),
    "weibull_scale": (0, 0, 20e9, 150e9),
    "basquin_coefficient": (0, 0, 50e9, _INF),
    "basquin_exponent": (-_INF, -1, 0, 0),
}


@dataclass(frozen=True)
class Finding:
    """Something wrong or doubtful about a material, and where its file says so."""

    severity: Severity
    material: str
    cause: Notice
    file: str = ""
    place: str = ""

    @property
    def notice(self) -> Notice:
        """The cause, after the file and the place."""
        where = ": ".join(filter(None, (self.file, self.place)))
        return prefixed(self.cause, where) if where else self.cause


def check_plausibility(entry: MaterialEntry) -> list[Finding]:
    """At most one finding for each property. Once the modulus or density is wrong, nothing is judged against it."""
    values = {key: value for key, value in entry.values.items() if PROPERTIES[key].allows(value)}
    faults = [*_against_bounds(values), *_stiffness(values, entry.family)]
    if not any(severity == "error" and key in ("modulus", "density") for severity, key, _ in faults):
        faults += _against_stiffness(values)
        faults += _growth_rate(values, entry.rate_table)
    faults += _against_each_other(values)
    faults += _added_later(values, replace(entry, values=values).stress_ratio)
    file = entry.file.name if entry.file else ""
    findings: dict[str, Finding] = {}
    for severity, key, why in sorted(faults, key=lambda fault: fault[0]):
        if key in values:
            template = "the {label} of {material}, {shown}, {why}"
            about = {"label": PROPERTIES[key].label, "value": values[key], "shown": shown(key, values[key])}
        else:
            template, about = "the table of rates of {material} {why}", {}
        make = serious if severity == "error" else minor
        cause = make("implausible-value", template, subject=entry.name, material=entry.name, key=key, why=why, **about)
        findings.setdefault(key, Finding(severity, entry.name, cause, file=file, place=entry.where(key)))
    return list(findings.values())


def shown(key: str, value: float, digits: int = 4) -> str:
    """A property's value in its customary unit."""
    prop = PROPERTIES[key]
    number = f"{prop.customary(value):.{max(digits, 5 if key == 'density' else 0)}g}"
    return f"{number} {prop.unit.replace('1e-6', '× 1e-6').replace('1/kg', 'per kg')}".strip()


def _outside(key: str, value: float, bounds: tuple[float, float, float, float], context: str) -> Iterator[_Fault]:
    least, low, high, most = bounds
    if not low <= value <= high:
        way = "low" if value < low else "high"
        advice = "check it" if key in PROPERTIES and not PROPERTIES[key].unit else "check the unit"
        if least <= value <= most:
            yield "warning", key, f"is unusually {way}{context}; {advice}"
        else:
            yield "error", key, f"is far too {way}{context}; {advice}"


def _against_bounds(values: _Properties) -> Iterator[_Fault]:
    for key in filter(_BOUNDS.__contains__, values):
        yield from _outside(key, values[key], _BOUNDS[key], "")
    if 0 < abs(values.get("expansion", 0)) < 1e-9:
        yield "error", "expansion", "is far too small; check the unit"


def _stiffness(values: _Properties, family: str) -> Iterator[_Fault]:
    modulus, density = values.get("modulus"), values.get("density")
    if modulus is None or modulus > _BOUNDS["modulus"][-1]:
        return
    strength = values.get("strength") or values.get("yield_strength")
    if density and modulus / density > 1e9:  # diamond has 3.5e8
        yield "error", "density", f"is far too low for a modulus of {shown('modulus', modulus)}; check both units"
    elif modulus < 1e9 and strength and strength > max(100e6, 0.3 * modulus):
        yield "error", "modulus", f"is far too low for a strength of {shown('strength', strength)}; check both units"
    elif modulus < 0.7e9 and density and density > 2400 and not _SOFT_FAMILY.search(family):
        advice = "check the unit, or give the family 'polymer'"
        yield "error", "modulus", f"is far too low for a density of {shown('density', density)}; {advice}"
    elif density and modulus / density > 5e8:  # as with lb/in^3 under a header of g/cm^3
        yield "warning", "density", f"is unusually low for a modulus of {shown('modulus', modulus)}; check both units"


def _against_stiffness(values: _Properties) -> Iterator[_Fault]:
    if (modulus := values.get("modulus")) is None:
        return
    context, stiff = f" for a modulus of {shown('modulus', modulus)}", modulus >= _STIFF
    # Fibres of glass stretch further than anything denser. MPa under a header of ksi is seven times too much.
    strain = 0.3 if not stiff else 0.025 if values.get("density", 0) > 2600 else 0.07
    for key in ("strength", "yield_strength", "weibull_scale"):
        if key in values and modulus >= 1e9:
            yield from _outside(key, values[key] / modulus, (1.2e-5, 4e-5, strain, 0.5), context)
    if "toughness" in values and modulus >= 10e9:
        yield from _outside("toughness", values["toughness"], (0.02e6, 0.1e6, 5e-3 * modulus, _INF), context)
    if stiff:
        for key, bounds in (("expansion", (-_INF, -_INF, 1e-4, _INF)), ("elongation", (0, 0, 1.2, _INF))):
            if key in values:
                yield from _outside(key, values[key], bounds, context)


def _growth_rate(values: _Properties, curve: GrowthCurve | None) -> Iterator[_Fault]:
    """Metals' curves nearly collapse when ΔK is divided by E: at 1e-4 √m they grow by about 1e-8 to 1e-6 m a cycle."""
    key, modulus = "rate_table", values.get("modulus", 0)
    if "paris_c" in values and "paris_m" in values:
        key, curve = "paris_c", ParisCurve(values["paris_c"], values["paris_m"])
    usual = 1e-4 * modulus
    if not (curve and modulus) or curve.slope(usual) > 6:  # a ceramic's steep curve has no usual place
        return
    least, low, high, most = (1e-10, 2.5e-9, 4e-6, 3e-5) if modulus >= _STIFF else (0, 1e-14, 1e-4, _INF)
    below_fracture = min(usual, values.get("toughness", _INF) / 2)
    for delta_k, bounds in ((usual, (least, low, _INF, _INF)), (below_fracture, (0, 0, high, most))):
        rate = float(curve.rate(delta_k))
        context = f": it gives {rate:.2g} m/cycle at ΔK = {delta_k / 1e6:.3g} MPa·m^0.5"
        if modulus >= _STIFF:
            context += ", where metals this stiff give about 1e-7"
        yield from _outside(key, rate, bounds, context)


def _against_each_other(values: _Properties) -> Iterator[_Fault]:
    strength, yields = values.get("strength", _INF), values.get("yield_strength", 0)
    if yields > strength * (1 + 1e-6):
        # A polymer may draw, and break below its yield stress.
        severity: Severity = "warning" if values.get("modulus", _INF) < 10e9 else "error"
        why = f"is above its strength, {shown('strength', strength)}"
        why += "; leave it empty for a brittle material" if severity == "error" else ""
        yield severity, "yield_strength", why
    if yields and strength < _INF and strength > 1.15 * yields and 0 < values.get("elongation", 0) < 0.005:
        yield "warning", "elongation", "is very low for a material that hardens after yield; is it a fraction, not %?"
    if values.get("threshold", 0) > values.get("toughness", _INF):
        yield "warning", "threshold", f"is above its toughness, {shown('toughness', values['toughness'])}"
    if "paris_m" in values and "paris_c" not in values:
        yield "warning", "paris_m", "has no paris_c beside it, so the material adds no cycles"


def _added_later(values: _Properties, ratio: float) -> Iterator[_Fault]:
    """Warnings only: see `ADDED_LATER`."""
    if values.get("walker_gamma", 1) < 0.2:
        yield "warning", "walker_gamma", "is unusually low; some sources quote 1 − γ, and here 1 means no effect of R"
    if "hot_expansion" in values and "expansion_limit" not in values:
        yield "warning", "hot_expansion", "has no expansion_limit beside it, so it is not used"
    if 0 < abs(values.get("hot_expansion", 0)) < 1e-9:
        yield "warning", "hot_expansion", "is unusually small; check the unit"
    if (limit := values.get("fatigue_limit")) is None:
        return
    strength = values.get("strength")
    if strength and limit / (1 - ratio) > strength * (1 + 1e-6):
        why = f"peaks above its strength, {shown('strength', strength)}, at R = {ratio:g}"
        yield "warning", "fatigue_limit", f"{why}; give the range at paris_r, and check the unit"
    elif strength:
        context = f" for a strength of {shown('strength', strength)}"
        yield from _outside("fatigue_limit", limit / (1 - ratio) / strength, (0, 0.03, _INF, _INF), context)
    else:
        yield from _outside("fatigue_limit", limit, (0, 1e6, 5e9, _INF), "")
