"""The `weakest-link` model: Kvit and Moskviak, "Distributions of some fracture processes", /5/-/17/.

/16/ is taken as β = log2(−ln(1 − G(2α))), and /14/ as its counterpart at α/2. The two scale parameters of /17/ are
merged into one.
"""

import math
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

import numpy as np
import scipy  # it loads `special` on first use, so listing the models stays quick
from numpy.typing import ArrayLike

from designer.core.arrays import Floats
from designer.core.design import Design, LayerFigures
from designer.core.model_result import PROBABILITIES, ModelResult, exp_or_inf
from designer.models import inputs
from designer.models.protocol import EVERY_PART, FailureModel, Parameter, Values
from materials.errors import InputError
from materials.notice import minor, serious
from materials.units import Kind
from materials.wording import rounded

_LAWS: dict[str, tuple[float, float | None, float | None]] = {  # factor on the scale, shape, flaws; None is free
    "exponential": (1, 1, 1),
    "erlang": (1, 1, None),
    "gamma": (1, 1, None),
    "weibull": (1, None, 1),
    "generalised-gamma": (1, None, None),
    "chi-squared": (2, 1, None),
    "rayleigh": (math.sqrt(2), 2, 1),
    "maxwell": (math.sqrt(2), 2, 1.5),
}
_SHAPES = ("shape", "failed_at_half", "failed_at_double")
_WEIBULL = ("weibull_modulus", "weibull_scale", "weibull_volume")
_BRITTLE_TOUGHNESS = 15e6  # Pa·m^0.5; structural metals lie above it
_FAR = 1e3
_alone = partial(Parameter, within="(0, inf)", applies="alone")
_stack = partial(Parameter, within="(0, inf)", applies="stack")

_PARAMETERS = (
    _alone("law", tuple(_LAWS), "in generalised-gamma, shape and flaws default to 1", default="generalised-gamma"),
    _alone("scale", Kind.NUMBER, "α, in the unit below; σ for rayleigh and maxwell", default=1),
    _alone("unit", str, "what scale measures, such as MPa or cycles: a label only"),
    _alone("shape", Kind.NUMBER, "β, the Weibull exponent"),
    _alone("flaws", Kind.NUMBER, "N, the critical flaws that break the body: the gamma shape", within="[1e-6, 1e12]"),
    _alone("degrees", Kind.NUMBER, "degrees of freedom of chi-squared", within="[1e-6, 1e12]"),
    _alone("failed_at_half", Kind.NUMBER, "weibull: share failed at α/2, instead of shape", within="(0, 0.632]"),
    _alone("failed_at_double", Kind.NUMBER, "weibull: share failed at 2α, instead of shape", within="[0.633, 1)"),
    _alone("size", Kind.NUMBER, "the body's volume over the volume for which scale holds", default=1),
    _alone("at", Kind.NUMBER, "values at which to give the probability of fracture", within="[0, inf)", shape="list"),
    _stack("area", Kind.AREA, "the coated area under the peak stress", required=True),
    _stack("brittle", str, "the layers to check, by number or material; by default the brittle ones", shape="list"),
    _stack("flaws", Kind.NUMBER, "N, the critical flaws that break a layer", default=1, within="[1, 1000]"),
    _stack("weibull_modulus", Kind.NUMBER, "for layers whose material has none"),
    _stack("weibull_scale", Kind.STRESS, "for layers whose material has none"),
    _stack("weibull_volume", Kind.VOLUME, "for layers whose material has none"),
)


@dataclass(frozen=True)
class FlawLaw:
    """The generalised gamma law /17/ of fracture by flaws that form a Poisson process.

    The body breaks once it holds `flaws` critical flaws; at x it holds size · (x / scale)^shape on average.
    """

    scale: float
    shape: float = 1.0
    flaws: float = 1.0
    size: float = 1.0

    def _log_expected(self, x: ArrayLike) -> Floats:
        with np.errstate(divide="ignore", over="ignore"):
            return math.log(self.size) + self.shape * (np.log(np.maximum(x, 0)) - math.log(self.scale))

    def _expected(self, x: ArrayLike) -> Floats:
        return np.exp(np.minimum(self._log_expected(x), 700))

    def survival(self, x: ArrayLike) -> Floats:
        return np.asarray(scipy.special.gammaincc(self.flaws, self._expected(x)))

    def probability(self, x: ArrayLike) -> Floats:
        return np.asarray(scipy.special.gammainc(self.flaws, self._expected(x)))

    def log_hazard(self, x: float) -> float:
        """ln(−ln survival), which keeps its digits however near 0 or 1 the probability is."""
        probability, survival, log_expected = float(self.probability(x)), float(self.survival(x)), self._log_expected(x)
        if probability < 1e-300:
            return float(self.flaws * log_expected - math.lgamma(self.flaws + 1))
        if survival < 1e-300:
            return float(log_expected)
        return math.log(-math.log1p(-probability) if probability < 0.5 else -math.log(survival))

    @property
    def log_scale(self) -> float:
        """The logarithm of the scale at this size."""
        return math.log(self.scale) - math.log(self.size) / self.shape

    def log_moment(self, order: float) -> float:
        return order * self.log_scale + self._log_rise(self.flaws, order / self.shape)

    @staticmethod
    def _log_rise(start: float, step: float) -> float:
        """ln Γ(start + step) − ln Γ(start)."""
        ratio = float(scipy.special.poch(start, step))
        return math.log(ratio) if 0 < ratio < math.inf else math.lgamma(start + step) - math.lgamma(start)

    @property
    def log_variation(self) -> float:
        """The logarithm of std / mean."""
        step = 1 / self.shape
        middle = self.flaws + step
        if step < 1e-3 * middle:  # the second difference of ln Γ would cancel
            second, fourth = scipy.special.polygamma([1, 3], middle)
            spread = float(step**2 * second + step**4 * fourth / 12)
        else:
            spread = self._log_rise(middle, step) - self._log_rise(self.flaws, step)
        return (spread + math.log(-math.expm1(-spread))) / 2 if spread > 0 else -math.inf

    def log_quantile(self, probability: float) -> float:
        expected = float(scipy.special.gammaincinv(self.flaws, probability))
        rare = (math.log(probability) + math.lgamma(self.flaws + 1)) / self.flaws
        return self.log_scale + (math.log(expected) if expected > 1e-300 else rare) / self.shape


def _run_alone(values: Values) -> ModelResult:
    name = values["law"]
    factor, shape, flaws = _LAWS[name]
    counted = "degrees" if name == "chi-squared" else "flaws"
    used = [counted] * (flaws is None) + list(_SHAPES if name == "weibull" else ["shape"] * (shape is None))
    values.refuse([key for key in (*_SHAPES, "flaws", "degrees") if key not in used], f"by law={name}")
    if name == "generalised-gamma":
        shape, flaws = values["shape"] or 1.0, values["flaws"] or 1.0
    if flaws is None:
        values.require([counted], f"for law={name}")
        flaws = values[counted] / (2 if counted == "degrees" else 1)
        if name == "erlang" and not flaws.is_integer():
            raise InputError("must be a whole number for law=erlang; law=gamma takes any", place="flaws")
    if shape is None:  # β as given, or by /14/ or /16/
        source = values.one_of(*_SHAPES)
        shape = values[source] if source == "shape" else abs(math.log2(-math.log1p(-values[source])))
    law = FlawLaw(values["scale"] * factor, shape, flaws, values["size"])
    log_mean = law.log_moment(1)
    details: dict[str, Any] = {
        **{"law": name, "scale_at_size": exp_or_inf(law.log_scale), "shape": law.shape, "flaws": law.flaws},
        "std_over_mean": exp_or_inf(law.log_variation),
        "moments": [exp_or_inf(law.log_moment(order)) for order in (1, 2, 3, 4)],
    }
    if values["at"]:
        details["fracture"] = [{"at": x, "probability": law.probability(x)} for x in values["at"]]
    logs = (log_mean, log_mean + law.log_variation, *map(law.log_quantile, PROBABILITIES))
    mean, std, *quantiles = figures = [exp_or_inf(log) or None for log in logs]
    return ModelResult(
        mean=mean,
        std=std,
        log10_mean=log_mean / math.log(10),
        unit=values["unit"] or "",
        survival=law.survival,
        quantiles=dict(zip(PROBABILITIES, quantiles, strict=True)),
        details=details,
        warnings=[minor("unresolved", "Figures too small for a float are left out.")] if None in figures else [],
    )


def _probability(log_hazard: float) -> float:
    return -math.expm1(-exp_or_inf(log_hazard))


def _volume(design: Design, layer: LayerFigures, area: float) -> float:
    """Under that area of the finished surface. On a bar or tube the layer is a ring."""
    part, flat = design.problem.part, area * layer.thickness
    if not (part and part.diameter):
        return flat
    return flat * part.radius_at(layer.top + layer.thickness / 2) / part.radius_at(0.0)


def _run_on_stack(values: Values, design: Design) -> ModelResult:
    warnings = [*inputs.coating_only(design), *inputs.peak_direction(design)]
    part = design.problem.part
    if part and part.diameter and any(load.kind == "bending" for load in design.problem.loads):
        text = "All of the area is taken to meet the peak stress, as it does if the {shape} turns. If it does not, "
        text += "bending loads only one side so, and the probability for the whole surface is too high."
        warnings.append(minor("assumption", text, shape=part.shape))
    if values["brittle"]:
        chosen = sorted({inputs.find_layer(design, text, "brittle") for text in values["brittle"]})
    else:
        chosen = [index for index, layer in enumerate(design.layers) if layer.material.brittle]
    unchecked = [layer.material for index, layer in enumerate(design.layers) if index not in chosen]
    doubtful = [m.name for m in dict.fromkeys(unchecked) if (m.toughness or math.inf) < _BRITTLE_TOUGHNESS]
    if doubtful and not values["brittle"]:
        text = "{names:and} yields by the catalogue, and is not checked, but has the toughness of a brittle material. "
        warnings.append(serious("assumption", text + "To check it, name it in `brittle`.", names=doubtful))
    rows, log_hazards = [], []
    for index in chosen:
        layer = design.layers[index]
        stress, volume, name = inputs.peak_stress(layer), _volume(design, layer, values["area"]), layer.material.name
        row = {"layer": index + 1, "material": name, "stress_mpa": stress / 1e6, "volume_mm3": volume * 1e9}
        if stress <= 0:
            rows.append(row | {"median_strength_mpa": None, "probability": 0.0})
            continue
        filled = replace(layer.material, **{key: getattr(layer.material, key) or values[key] for key in _WEIBULL})
        modulus, scale, reference = inputs.properties(filled, *_WEIBULL, otherwise=", or give as parameters")
        if not 0 < (size := volume / reference) < math.inf:
            raise InputError("is out of all proportion to the Weibull volume", place="area")
        law = FlawLaw(scale, modulus, values["flaws"], size)
        log_hazards.append(law.log_hazard(stress))
        median = exp_or_inf(law.log_quantile(0.5)) / 1e6
        rows.append(row | {"median_strength_mpa": median, "probability": _probability(log_hazards[-1])})
        warnings += inputs.unmeasured(layer.material, *_WEIBULL)
        if not 1 / _FAR < size < _FAR:
            text = "The size effect in {material} is extrapolated to {size:number} times its Weibull volume."
            warnings.append(minor("extrapolated", text, material=name, size=size))
    total = float(np.logaddexp.reduce(log_hazards)) if log_hazards else -math.inf
    summary = f"fracture probability {rounded(_probability(total))}"
    if not log_hazards:
        summary += ": no layer was checked" if doubtful and not chosen else ": no brittle layer"
        summary += " is in tension" * bool(chosen)
    elif _probability(total) == 0:
        summary = "fracture probability under 1e-300"
    return ModelResult(
        unit="",
        details={"probability": _probability(total), "layers": rows},
        warnings=list(dict.fromkeys(warnings)),
        summary=summary,
        score=-total / math.log(10),
        score_label="least probability of fracture",
    )


model = FailureModel(
    "Brittle fracture from random flaws, with the size effect\n\n"
    "Alone: the law of a strength, a life or a volume. On a stack: the probability that each brittle layer, and any, "
    "fractures at its peak stress.",
    _PARAMETERS,
    alone=_run_alone,
    on_stack=_run_on_stack,
    holds_for=EVERY_PART,
)
