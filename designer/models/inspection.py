"""The `inspection` model: "On the 'memory' of the Markov damage accumulation model", 2010, (7)-(11).

Its (11), P = 1 − (λt)^5 e^(−λt) / 120, is not a survival function: it bottoms out at 0.824533 at λt = 5 and climbs
again. So it is solved only up to there. The paper prints 0.0083 for 1/120. The reliabilities of the states are the
user's input, as the standard's table is not built in. The paper asks for a link to a design's life, but gives none.
"""

import math
import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial
from itertools import accumulate, pairwise
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from designer.core.arrays import Floats
from designer.core.design import Design, Flaw
from designer.core.model_result import PROBABILITIES, ModelResult, invert_survival, no_life
from designer.core.problem import TOLERANCE
from designer.life.part_notices import figures_of
from designer.mechanics.crack_history import cycles_to_reach
from designer.mechanics.layer_life import is_deeper
from designer.mechanics.waits import ExponentialWaits
from designer.models import flaws, inputs
from designer.models.protocol import EVERY_PART, FailureModel, Parameter, Values, arrest_result
from materials.errors import InputError
from materials.notice import Notice, minor, serious
from materials.units import Kind, from_si, to_si
from materials.wording import rounded

STATES = 5
"""The condition states, which are passed one way in continuous time."""
STAGES = STATES - 1
_positive = partial(Parameter, within="(0, inf)")
_standard = partial(Parameter, kind=Kind.NUMBER, within="(0, 1)", applies="alone")
_ONE_INSPECTION = minor(
    "assumption", "The rate comes from one inspection and is taken as exact, so the true scatter is wider."
)
_FOUR_STATES = minor("assumption", "The scatter is that of four condition states, not of the crack's own chain.")
_NEEDS_DATE = "an inspection needs its date: give cycles, or age and frequency"
_ENDS_UNSEEN = "The life is ended by {flaw}, which an inspection of the surface cannot see until it breaks through."
_OF_THE_INSPECTION = ("state", "state_depths_mm", "life_spent", "growth_over_design")
_UNLIKELY, _ALL_BUT_NONE = 0.05, 1e-5
_RELIABILITIES = ("reliability", "limit_reliability", "state_reliabilities")

_PARAMETERS = (
    Parameter("method", ("chain", "standard"), "Erlang stages, or the paper's (11)", default="chain", applies="alone"),
    _positive("age", Kind.TIME, "time in service; the answer is in its unit"),
    Parameter("state", int, "condition state seen, from 1 (new) to 5 (failed)", within="[1, 5]"),
    _positive("rates", Kind.FREQUENCY, "known rates, one or four, as '0.1 1/year'", shape="list", applies="alone"),
    _standard("reliability", help="standard: reliability of the state seen"),
    _standard("limit_reliability", help="standard: reliability at which life ends"),
    _standard("state_reliabilities", help="standard: reliabilities of later states, to time each", shape="list"),
    _positive("depth", Kind.LENGTH, "depth measured of the crack from the surface, instead of state", applies="stack"),
    _positive("cycles", Kind.NUMBER, "cycles in service, instead of age and frequency", applies="stack"),
    _positive("frequency", Kind.FREQUENCY, "load cycles in unit time, beside age", applies="stack"),
)


def standard_reliability(exposure: ArrayLike) -> Floats:
    """P of (11) at λt. It falls until λt = 5 and then climbs again, so it is no survival function."""
    exposure = np.asarray(exposure, dtype=float)
    return 1 - exposure**STATES * np.exp(-exposure) / math.factorial(STATES)


LEAST_RELIABILITY = float(standard_reliability(STATES))


def standard_exposure(reliability: float) -> float:
    """The λt up to 5 at which (11) gives `reliability`."""
    from scipy.special import lambertw

    argument = -((math.factorial(STATES) * (1 - reliability)) ** (1 / STATES)) / STATES
    return float(STATES) if argument <= -1 / math.e else float(-STATES * lambertw(argument).real)


def time_through(stays: Sequence[float]) -> ExponentialWaits:
    """The time to pass states with these mean stays: Erlang's law (10) where they are equal."""
    return ExponentialWaits([(1, stay) for stay in stays])


def state_probabilities(stays: Sequence[float], time: float) -> Floats:
    """The solution of Kolmogorov's equations (7): the probability of each state at `time`, from the first."""
    not_past = [float(time_through(stays[:count]).survival(time)) for count in range(1, len(stays) + 1)]
    return np.maximum(np.diff([0, *not_past, 1]), 0)


def _age(values: Values) -> tuple[float, str]:
    """The age in the unit that it was written in, and that unit. Without an age, rates per year answer in years."""
    per = re.fullmatch(r"1?\s*/\s*(\w+)", values.units.get("rates", ""))
    unit = values.units.get("age", per[1] if per else "s")
    return from_si(values["age"] or 0.0, unit, Kind.TIME), unit


def _standard_method(values: Values) -> ModelResult:
    values.refuse(("state", "rates"), "by method=standard")
    values.require(("age", "reliability", "limit_reliability"), "for method=standard")
    seen, limit, later = (values[name] for name in _RELIABILITIES)
    for name, levels in zip(_RELIABILITIES, ([seen], [limit], later or []), strict=True):
        if min(levels, default=1) < LEAST_RELIABILITY:
            least = f"{LEAST_RELIABILITY:.7f}"
            raise InputError(f"is below {least}, the least that (11) can give; use method=chain", place=name)
        if max(levels, default=0) > seen:
            raise InputError(f"is above the reliability seen, {seen}, so that state is already past", place=name)
    age, unit = _age(values)
    now, end = standard_exposure(seen), standard_exposure(limit)
    details: dict[str, Any] = {"rate": now / age, "lambda_t": now, "limit_lambda_t": end, "life": age * end / now}
    if later:
        ages = [age * standard_exposure(level) / now for level in later]
        details["states"] = [
            {"reliability": level, "age": at, "time_to_reach": at - age} for level, at in zip(later, ages, strict=True)
        ]
    left = age * (end / now - 1)
    return ModelResult(mean=left, unit=unit, details=details, summary=f"residual life {rounded(left)} {unit}")


def _residual(stays: Sequence[float], passed: float | None, age: float, unit: str, **details: Any) -> ModelResult:
    """The life left at an age, with these mean stays, after `passed` of the stages. `None` is no inspection."""
    details["rates"] = [1 / stay for stay in stays]
    if age:
        chances = state_probabilities(stays, age)
        details["state_probabilities"] = np.round(chances, 9)
        if passed is None:
            return _unseen(stays, chances, unit, details)
    marks = [passed or 0, *range(math.floor(passed or 0) + 1, STATES)]
    ahead = [(end - start) * stays[int(start)] for start, end in pairwise(marks)]
    life = time_through(ahead)
    reached = zip(range(STATES + 1 - len(ahead), STATES + 1), accumulate(ahead), strict=True)
    return ModelResult(
        mean=life.mean,
        std=life.std,
        unit=unit,
        survival=life.survival,
        quantiles=life.quantiles(PROBABILITIES),
        details=details | {"states": [{"state": state, "time_to_reach": time} for state, time in reached]},
    )


def _unseen(stays: Sequence[float], chances: Floats, unit: str, details: dict[str, Any]) -> ModelResult:
    """The life left to an element of which only the `chances` of its states are known, and that it has not failed."""
    lasting = float(chances[:-1].sum())
    if lasting < _ALL_BUT_NONE:
        raise InputError("at these rates the element has all but surely failed by that age; give the state seen")
    doubt = "At these rates only {percent:rough} % last to that age; inspect, and give the state seen."
    weights = chances[:-1] / lasting
    lives = [time_through(stays[first:]) for first in range(STAGES)]
    means, stds = np.array([life.mean for life in lives]), np.array([life.std for life in lives])
    mean = float(weights @ means)

    def survival(times: ArrayLike) -> Floats:
        return np.asarray(sum(weight * life.survival(times) for weight, life in zip(weights, lives, strict=True)))

    return ModelResult(
        mean=mean,
        std=math.hypot(*(np.sqrt(weights) * np.hypot(stds, means - mean))),
        unit=unit,
        survival=survival,
        quantiles=invert_survival(survival, 3 * mean),
        details=details,
        warnings=[serious("inspect-again", doubt, percent=100 * lasting)] if lasting < _UNLIKELY else [],
    )


def _run_alone(values: Values) -> ModelResult:
    if values["method"] == "standard":
        return _standard_method(values)
    values.refuse(_RELIABILITIES, "by method=chain; add method=standard")
    (age, unit), state, rates = _age(values), values["state"], values["rates"]
    if rates is None:
        values.require(("age", "state"), "to find the rate, or rates itself")
        if state == 1:
            raise InputError("an element still in state 1 shows no rate; give rates", place="state")
        stays = [age / (state - 1)] * STAGES
    elif len(rates) in (1, STAGES):
        stays = [1 / to_si(rate, unit, Kind.TIME) for rate in rates] * (STAGES // len(rates))
    else:
        raise InputError(f"takes one rate or {STAGES}, not {len(rates)}", place="rates")
    result = _residual(stays, state - 1 if state else None, age, unit)
    return result if rates else result.with_warnings(_ONE_INSPECTION)


def first_depth(design: Design) -> float:
    """That of the lowest point of the flaw which ends the life."""
    return design.wall[0].start


def last_depth(design: Design) -> float:
    """The depth of the crack when the life ends."""
    return design.part.end_depth if design.part else design.stack.thickness


def life_to_depth(design: Design, depth: ArrayLike) -> Floats:
    """The mean cycles in which the crack reaches `depth`. At an interface, its delay is still ahead."""
    depth = np.asarray(depth, dtype=float)
    spent = np.zeros_like(depth)
    for layer in design.wall:
        spent += cycles_to_reach(layer, depth) + layer.delay * is_deeper(depth, layer.bottom)
    return spent


def state_depths(design: Design) -> Floats:
    """The depths at which states 2 to 5 begin: where each quarter of the mean life is spent."""
    spent = design.life * np.arange(1, STAGES) / STAGES
    low = np.full(len(spent), first_depth(design))
    width, rows, shares = last_depth(design) - low[0], np.arange(len(spent)), np.linspace(0, 1, 257)
    for _ in range(4):
        grid = low[:, None] + width * shares
        low, width = grid[rows, (life_to_depth(design, grid[:, 1:-1]) < spent[:, None]).sum(axis=1)], width / 256
    return np.append(low + width, last_depth(design))


def _stages_passed(values: Values, design: Design) -> float:
    """How many of the four stages the inspection shows to be spent; a depth may show part of one."""
    if values.one_of("depth", "state") == "state":
        return values["state"] - 1
    if values["depth"] >= last_depth(design) * (1 - TOLERANCE):
        return STAGES
    passed = STAGES * float(life_to_depth(design, values["depth"])) / design.life
    return round(passed) if math.isclose(passed, round(passed), rel_tol=TOLERANCE) else passed


def _of_arrest(values: Values, design: Design, unit: str) -> ModelResult:
    """A life without an end has no quarters, so an inspection can only contradict it."""
    values.refuse(["state"], "where the crack stops, as its life has no states; give the depth measured")
    stop = last_depth(design)
    if (values["depth"] or 0) > stop * (1 + TOLERANCE):
        cause = f"is beyond the {rounded(stop * 1e3)} mm at which the crack should stop, so do not rely on that arrest"
        raise InputError(f"{cause}; evaluate with this depth as crack.initial_depth", place="depth")
    doubt = serious("inspect-again", "An inspection cannot show that a crack has stopped; repeat it.")
    return replace(arrest_result(design), unit=unit, warnings=[doubt] if values["depth"] else [])


def _in_service(values: Values, cycles: float) -> tuple[float, str, float]:
    """The age, its unit, and a life of so many `cycles` in that unit."""
    if not values.given("age", "frequency"):
        return values["cycles"] or 0.0, "cycles", cycles
    values.refuse(["cycles"], "beside age and frequency")
    values.require(("age", "frequency"), "to count the cycles in service; or give cycles alone")
    age, unit = _age(values)
    return age, unit, cycles if cycles == math.inf else from_si(cycles / values["frequency"], unit, Kind.TIME)


def _assumed_shape(design: Design, depth: float | None) -> Iterator[Notice]:
    """Only the depth is measured, so the length and the direction are those of the design's crack."""
    part = design.problem.part
    if not (part and part.shape and depth and depth < last_depth(design)):
        return
    figures = figures_of(design)
    first_at = min(int(np.searchsorted(figures.fronts.depth, depth)), len(figures.fronts.depth) - 1)
    if (length := 2 * float(figures.fronts.half_length[first_at])) < math.inf:
        text = "The crack measured is taken as that from {flaw}, which is about {length:mm} long at that depth. "
        text += "A longer one has less life left."
        yield minor("assumption", text, flaw=flaws.named(figures.flaw, design), length=length)


def _of_one_crack(values: Values, design: Design) -> ModelResult:
    """That of the flaw which ends the life of this design."""
    age, unit, life = _in_service(values, design.life)
    if design.arrested:
        return _of_arrest(values, design, unit)
    warnings = inputs.adding_no_cycles(enumerate(design.layers, 1), design)
    if not design.life:
        return no_life(unit, {"states": []}, *warnings)
    edges = [first_depth(design), *state_depths(design).tolist()]
    details: dict[str, Any] = {"design_life": life, "state_depths_mm": [depth * 1e3 for depth in edges]}
    warnings.append(_FOUR_STATES)
    stay = life / STAGES
    if not values.given("depth", "state"):
        return _residual([stay] * STAGES, None, age, unit, **details).with_warnings(*warnings)

    if not age:
        raise InputError(_NEEDS_DATE)
    passed = _stages_passed(values, design)
    slower = age / (passed * stay) if passed else 1.0
    if not passed:
        text = "No life is seen to be spent (the flaw is {flaw:size}): the design's rate stands."
        warnings.append(minor("assumption", text, flaw=edges[0]))
    elif slower > 1:
        text = "The part is {factor:number} times as old as the design needs for this crack. It may have started late, "
        warnings.append(minor("assumption", text + "so the design's rate stands.", factor=slower))
        slower = 1.0
    else:
        warnings.append(_ONE_INSPECTION)
    details |= {"state": math.floor(passed) + 1, "life_spent": passed / STAGES, "growth_over_design": 1 / slower}
    warnings += _assumed_shape(design, values["depth"])
    return _residual([stay * slower] * STAGES, passed, age, unit, **details).with_warnings(*warnings)


def _left_unseen(values: Values, design: Design, flaw: Flaw, growth: float) -> ModelResult:
    """The life left to a buried flaw, which grows `growth` times as fast as designed and has not yet ended the life."""
    age, unit, life = _in_service(values, flaw.life)
    if not age:
        raise InputError(_NEEDS_DATE)
    if not life or time_through([life / STAGES] * STAGES).survival(age) < _ALL_BUT_NONE:
        cause = f"{flaws.named(flaw, design)} should have ended the life long before that age"
        raise InputError(f"{cause}, and cannot be seen; look for it, and correct crack.buried_diameter")
    spent = min(age * growth, max(age, life))  # the part has lasted, so speed cannot have used up more than the life
    left = _residual([life / growth / STAGES] * STAGES, None, spent / growth, unit, design_life=life)
    return replace(left, warnings=[_FOUR_STATES])


def _inspected_beside(values: Values, design: Design, buried: Flaw) -> ModelResult:
    """The shorter of the lives left to the surface crack, which is seen, and to a `buried` flaw, which is not.

    Growth that is faster than designed is put down to the load, and speeds up both. Slower growth earns nothing.
    """
    seen = _of_one_crack(values, flaws.with_only(design, figures_of(design).flaws[0]))
    if buried.life == math.inf or seen.mean == 0:
        return seen
    unseen = _left_unseen(values, design, buried, max(seen.details.get("growth_over_design", 1.0), 1.0))
    details = {"surface_residual_life": seen.mean, "buried_residual_life": unseen.mean}
    about: dict[str, Any] = {"flaw": flaws.named(buried, design), "left": unseen.mean, "unit": unseen.unit}
    assert unseen.mean is not None
    if seen.mean is not None and seen.mean <= unseen.mean:
        is_close = seen.mean + flaws.DEVIATIONS * (seen.std or 0) > unseen.mean
        text = "The inspection cannot see {flaw}, which has {left:number} {unit} left"
        text += " and may fail first; the low lives are too long." if is_close else "."
        notice = serious("unseen-flaw", text, **about) if is_close else minor("assumption", text, **about)
        return replace(seen, details={**seen.details, **details}).with_warnings(notice)
    notice = serious("unseen-flaw", _ENDS_UNSEEN + " The life left is that flaw's, from the age alone.", **about)
    shown = {key: value for key, value in seen.details.items() if key in _OF_THE_INSPECTION}
    warnings = list(dict.fromkeys([notice, *seen.warnings, *unseen.warnings]))
    return replace(unseen, details={**unseen.details, **shown, **details}, warnings=warnings)


def _run_on_stack(values: Values, design: Design) -> ModelResult:
    if design.arrested or not (buried := flaws.buried(design)):
        return _of_one_crack(values, design)
    if values.given("depth", "state"):
        return _inspected_beside(values, design, flaws.shortest(buried))
    figures, result = figures_of(design), _of_one_crack(values, design)
    if figures.flaw.origin == "buried":
        text = _ENDS_UNSEEN + " The states are that flaw's, by the depth of its lowest point."
        result = result.with_warnings(serious("unseen-flaw", text, flaw=flaws.named(figures.flaw, design)))
    return result.with_warnings(*flaws.rival_notices(design, figures.flaws, design.life / math.sqrt(STAGES)))


model = FailureModel(
    "Residual life from an inspection, by five condition states\n\n"
    "The mean is the residual life, in the unit of age, and rates in the details are per that unit. "
    "On a stack each state takes a quarter of the design's life, and a crack depth at a known age can raise the rate. "
    "An inspection sees only the crack from the surface; if a buried flaw has less life left, the answer is that.",
    _PARAMETERS,
    alone=_run_alone,
    on_stack=_run_on_stack,
    holds_for=EVERY_PART,
)
