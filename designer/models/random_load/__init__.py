"""Fatigue under a narrow-band random load: Zhovdak and Tarasova 2009.

Departures from the paper:
- It closes the Fokker-Planck equation (3) with an assumed joint density, (12). No closure is used here.
- Its (43) and (46) cannot be right as printed, because the mixed moment must decay. They are not needed.
- Its moments (37) count every amplitude. Here those below the endurance limit do no damage, as its (35) says.
- The Rayleigh envelope, the two nonlinear laws, the stack and the part are additions.
"""

import math
from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from designer.core.design import Design
from designer.core.model_result import PROBABILITIES, ModelResult, no_life
from designer.life.coated_part import CoatedPart
from designer.models import flaws, loads
from designer.models.protocol import EVERY_PART, FailureModel, Parameter, Values, stopped_at
from designer.models.random_load import notices
from designer.models.random_load.coating import CoatingCourse
from designer.models.random_load.crack import CrackCourse, missing_property
from designer.models.random_load.cracks import Cracks
from designer.models.random_load.damage import Course, DamageLaw, damage_at
from designer.models.random_load.envelope import Beta, Envelope, Rayleigh, exceedance
from designer.models.random_load.laplace import Life, Stage, ladder, life_of, march, moments
from designer.models.random_load.loading import NEVER, PartLoading
from materials.errors import InputError
from materials.notice import Notice, minor, serious
from materials.units import Kind

_CURVE = (0.001, 0.01, 0.05, 0.1, 0.25, 0.5, 0.75, 0.9, 0.95, 0.99, 0.999)
_positive = partial(Parameter, within="(0, inf)")
_sn_curve = partial(_positive, required=True, applies="alone")
_law = partial(Parameter, default=0, applies="alone")
_SHAPES = "[0.05, 1e5]"

_PARAMETERS = (
    Parameter("envelope", ("beta", "rayleigh"), "law of the amplitude; beta if a or b is given, else rayleigh"),
    Parameter("a", Kind.NUMBER, "beta: first shape", within=_SHAPES),
    Parameter("b", Kind.NUMBER, "beta: second shape", within=_SHAPES),
    _positive("max_amplitude", Kind.STRESS, "beta: the greatest amplitude (half a range)"),
    _positive("rms_stress", Kind.STRESS, "rayleigh: standard deviation of the stress"),
    _positive("correlation_time", Kind.TIME, "how long the amplitude persists", required=True),
    _positive("frequency", Kind.FREQUENCY, "load cycles in unit time", required=True),
    _sn_curve("endurance_limit", Kind.STRESS, "amplitude below which there is no damage"),
    _sn_curve("exponent", Kind.NUMBER, "slope r of the S-N curve", within="(0, 50]"),
    _sn_curve("knee_cycles", Kind.NUMBER, "life at the endurance limit"),
    _law("initial_damage", Kind.NUMBER, "damage z at the start; failure is at 1", within="[0, 1)"),
    _law("nonlinearity", Kind.NUMBER, "k: damage grows faster by (1 − z)^−k", within="(-1, 20]"),
    _law("limit_decay", Kind.NUMBER, "share of the endurance limit that is lost by z = 1", within="[0, 1]"),
    _positive("times", Kind.TIME, "when to give the density of damage", shape="list"),
    loads.KIND,
)


def _envelope(values: Values, rms_amplitude: float | None = None) -> Envelope:
    """`rms_amplitude` sizes an envelope for which the parameters give no size."""
    beta_keys = ("a", "b", "max_amplitude")
    law = values["envelope"] or ("beta" if any(values[key] for key in beta_keys) else "rayleigh")
    *shapes, size = own = beta_keys if law == "beta" else ("rms_stress",)
    for key in (*beta_keys, "rms_stress"):
        if values[key] and key not in own:
            raise InputError(f"does not apply to a {law} envelope, which takes {', '.join(own)}", place=key)
    for key in shapes if rms_amplitude else own:
        if not values[key]:
            raise InputError(f"is needed for a {law} envelope", place=key)
    time = values["correlation_time"]
    unit = Beta(1.0, time, values["a"], values["b"]) if law == "beta" else Rayleigh(1.0, time)
    return replace(unit, scale=values[size] or (rms_amplitude or 0) / math.exp(unit.log_moment(2) / 2))


@np.errstate(over="raise", divide="raise", invalid="raise")
def _run_alone(values: Values) -> ModelResult:
    law = DamageLaw(_envelope(values), values)
    life = life_of(law.chain, law.stages())
    median = life.quantile(0.5)
    times = values["times"] or ([median / 2, median] if median else [])
    details = {"time_above_limit": exceedance(law.chain.envelope, values["endurance_limit"])}
    return _result(life, values, details | _damage(law, times, "damage", 1), [])


@np.errstate(over="raise", divide="raise", invalid="raise")
def _run_on_stack(values: Values, design: Design) -> ModelResult:
    load = loads.replaced_load(values, design)
    amplitude = load.stress_range / 2
    if design.problem.load_files:  # the greatest cycle of a record is rare
        ranges, cycles = np.transpose([(x.stress_range, x.cycles) for x in design.problem.loads if x.kind == load.kind])
        amplitude = math.sqrt(np.average(ranges**2, weights=cycles)) / 2
    envelope = _envelope(values, amplitude)
    details: dict[str, Any] = {
        "rms_amplitude_mpa": envelope.scale * math.exp(envelope.log_moment(2) / 2) / 1e6,
        "mean_stress_mpa": (load.max_stress - load.stress_range / 2) / 1e6,
    }
    sized = []
    if not (values["max_amplitude"] or values["rms_stress"]):
        text = "The root mean square amplitude is taken to be the spec's, {amplitude:MPa}."
        sized.append(minor("assumption", text, amplitude=amplitude))
    if not design.part:
        return _of_course(CoatingCourse(design, envelope, values["frequency"]), design, values, details, sized)

    cracks = Cracks(PartLoading(CoatedPart(design.problem, design.stack), load, envelope, values["frequency"]))
    if not (course := cracks.first_to_fail()):
        stopped = stopped_at(*cracks.arrest(), "the amplitudes")
        text = "The crack stops if no amplitude is above {most:MPa}, which is passed for under {share:g} of the time."
        arrest = serious("arrest", text, most=cracks.loading.greatest, share=NEVER)
        warnings = [*notices.lacking_data(cracks.layers_ahead()), *sized, arrest, *notices.assumptions(design, load)]
        return replace(stopped, unit="s", details={**stopped.details, **details}, warnings=warnings)
    if cracks.loading.coated.has_one_long_crack:
        return _of_course(course, design, values, details, sized)
    found = cracks.flaws()
    result = _of_course(course, design, values, details | flaws.details(design, found, "mean_time_s"), sized)
    return result.with_warnings(*flaws.notices(design, found, result.std), *cracks.path_notices(course, result.mean))


def _of_course(
    course: CrackCourse, design: Design, values: Values, details: dict[str, Any], sized: list[Notice]
) -> ModelResult:
    warnings = [*notices.lacking_data(course.ahead.values()), *sized]
    stages = course.stages()
    if not stages and not course.modelled and course.start == design.problem.crack.initial_depth:
        lacking = dict.fromkeys(f"{x.material.name} has no {missing_property(x)}" for x in course.ahead.values())
        cause = "; ".join(lacking) or "the initial crack reaches the substrate"
        raise InputError(f"no layer can be given a life: {cause}")
    if not stages:
        text = "The part breaks at once: every amplitude reaches the toughness or the strength."
        if not course.modelled:
            text = "The life ends at once: a buried flaw has no layer ahead of it that adds cycles."
        return no_life("s", details, *warnings, serious("no-life", text))
    life, layers = life_of(course.chain, stages), _layers(course, stages)
    details |= {"layers": layers, **_damage(course, values["times"] or [], "depth_mm", 1e3)}
    warnings += [*notices.peak_notices(design, course, layers, life.mean), *notices.assumptions(design, course.load)]
    return _result(life, values, details, warnings)


def _result(life: Life, values: Values, details: dict[str, Any], warnings: list[Notice]) -> ModelResult:
    frequency, correlation_time = values["frequency"], values["correlation_time"]
    if frequency * correlation_time < 5:
        text = "The amplitude changes within a few cycles, so the load is not narrow-band as the model assumes."
        warnings.append(minor("extrapolated", text))
    quantiles = {p: life.quantile(p) for p in PROBABILITIES}
    if None in quantiles.values():
        text = "Quantiles under {shortest:number} s are too short to resolve, and are left out."
        warnings.append(minor("unresolved", text, shortest=life.shortest))
    if (quantiles[0.01] or 0) * frequency < 100:
        text = "The 1 % life is under 100 cycles, too few for a model in which damage grows continuously."
        warnings.append(minor("extrapolated", text))
    times = sorted({t for t in (*map(life.quantile, _CURVE), *(values["times"] or ())) if t and t >= life.shortest})
    curve = zip(times, life.survival(times), life.density(times), strict=True)
    return ModelResult(
        mean=life.mean,
        std=life.std,
        unit="s",
        survival=life.survival,
        quantiles=quantiles,
        details={
            "mean_cycles": life.mean * frequency,
            "correlation_times": life.mean / correlation_time,
            "reliability": [{"time_s": t, "reliability": r, "failure_density_per_s": q} for t, r, q in curve],
            **details,
        },
        warnings=warnings,
    )


def _damage(course: Course, times: Sequence[float], name: str, scale: float) -> dict[str, Any]:
    rows = []
    for time in times:
        middles, density = damage_at(course, time)
        bins = zip(middles * scale, density / scale, strict=True)
        rows += [{"time_s": time, name: middle, "density": height} for middle, height in bins]
    return {"damage_density": rows} if rows else {}


def _layers(course: CrackCourse, stages: list[Stage]) -> list[dict[str, Any]]:
    """For each layer, the mean time in it and at the interface below, and the chance that it fractures."""
    s = ladder(course.chain, stages)
    ends = {}
    fractures = {2 * n: 1.0 for n in course.broken}
    for stage, (passed, broken) in zip(stages, march(course.chain, stages, s), strict=True):
        ends[stage.layer] = passed
        fractures[stage.layer] = max(fractures.get(stage.layer, 0.0), round(abs(broken[0]), 6))
    arrivals = [moments(s, passed)[0] for passed in ends.values()]
    spent = dict(zip(ends, np.maximum(np.diff(arrivals, prepend=0.0), 0), strict=True))
    return [
        {
            "material": layer.material.name,
            "mean_time_s": spent.get(2 * n, 0.0),
            "delay_s": layer.delay / course.frequency,
            "fracture_probability": fractures.get(2 * n),
        }
        for n, layer in enumerate(course.wall)
    ]


model = FailureModel(
    "Life under a narrow-band load whose amplitude wanders at random\n\n"
    "Alone: damage follows an S-N curve. On a stack: the crack follows Paris' law through each layer, the amplitude is "
    "that in the substrate, about the spec's mean stress, and a high amplitude can fracture a layer. If a stack's "
    "envelope is given no size, its root mean square is the spec's amplitude. On a part the crack follows Walker's "
    "law, with thresholds and residual stress, through the substrate too. Every flaw is followed, and a crack with "
    "a length keeps the shape that its mean growth gives it.",
    _PARAMETERS,
    alone=_run_alone,
    on_stack=_run_on_stack,
    holds_for=EVERY_PART,
)
