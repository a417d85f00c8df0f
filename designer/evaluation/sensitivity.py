"""Whether a recommendation survives the inputs that are estimated, class values or missing.

Each is varied alone, and then two together. The ranges are judgements, which `docs/deciding.md` states.
"""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from designer.core.arrays import Floats
from designer.core.clock import Clock
from designer.core.design import Design
from designer.core.result import CLOSE_ENOUGH, Lead, Sensitivity, Swing
from designer.core.stack import Layer, Stack
from designer.core.unknowns import FACTORS, GROWTH_CURVE, doubt_factor, residual_stress_range
from designer.life import life_model
from designer.life.distribution import ranked_reliable_lives
from designer.mechanics.layer_life import DEFAULT_CRACK_STEP, LONGEST_LIFE
from materials.material import Material
from materials.properties import STRESS_RATIO_KEY
from materials.wording import rounded

_NAMES = {GROWTH_CURVE: "growth rate", "crack_step": "scatter"}
_GAMMA_MARGIN = 0.15
_MISSING = {
    "walker_gamma": ("effect of R", 0.3, 0.9),
    STRESS_RATIO_KEY: ("test stress ratio", 0.0, 0.3),
    "crack_step": ("scatter", DEFAULT_CRACK_STEP / 3, DEFAULT_CRACK_STEP * 3),
}

RESIDUAL_STRESS = "residual_stress"


class UncertainInput(NamedTuple):
    """`key` is a property of the material, its `curve_key`, or `RESIDUAL_STRESS`.

    `ends` are in SI, or for the curve are multiples of its rates. `range` says them in words.
    """

    material: Material
    key: str
    name: str
    basis: str
    ends: tuple[float, float]
    range: str


def uncertain_inputs(designs: Sequence[Design]) -> list[UncertainInput]:
    problem, model = designs[0].problem, life_model(designs[0].problem)
    layers = dict.fromkeys(layer.material for design in designs for layer in design.layers)
    used = model.properties
    found = [x for material in dict.fromkeys([*layers, problem.substrate]) for x in _of_material(material)]
    found = [x for x in found if x.key in used]
    return found + [_residual_stress(material) for material in model.without_residual_stress(x.stack for x in designs)]


def with_value(material: Material, key: str, value: float) -> Material:
    """The material with one uncertain input at one of its ends."""
    curve = material.growth_curve
    if curve and key == material.curve_key:
        return material.with_growth_curve(curve.scaled(value))
    if curve and key == STRESS_RATIO_KEY:
        return material.with_growth_curve(replace(curve, stress_ratio=value))
    new: dict[str, Any] = {key: value}
    return replace(material, **new)


def _of_material(material: Material) -> Iterator[UncertainInput]:
    def varied(key: str, words: str, basis: str, low: float, high: float, text: str) -> UncertainInput:
        return UncertainInput(material, key, f"{words} of {material.name}", basis, (low, high), text)

    for key, origin in material.provenance.items():
        value = getattr(material, key, None)
        if value is None or origin.basis not in ("estimate", "class"):
            continue
        if (kind := GROWTH_CURVE if key == material.curve_key else key) in FACTORS:
            value = 1.0 if kind == GROWTH_CURVE else value
            words, factor = _NAMES.get(kind, kind.replace("_", " ")), doubt_factor(material, kind)
            yield varied(key, words, origin.basis, value / factor, value * factor, f"÷{factor:g} to ×{factor:g}")
        elif key == "walker_gamma":
            low, high = max(value - _GAMMA_MARGIN, 0), min(value + _GAMMA_MARGIN, 1)
            yield varied(key, _MISSING[key][0], origin.basis, low, high, f"γ from {low:.2g} to {high:.2g}")
    for key, (words, low, high) in _MISSING.items():
        value = material.curve_ratio if key == STRESS_RATIO_KEY else getattr(material, key)
        if value is None and material.growth_curve:
            text = "crack step ÷3 to ×3" if key == "crack_step" else f"{low:g} to {high:g}"
            yield varied(key, words, "missing", low, high, text)


def _residual_stress(material: Material) -> UncertainInput:
    low, high = residual_stress_range(material)
    text = f"{rounded(low / 1e6, 2)} to +{rounded(high / 1e6, 2)} MPa"
    name = f"residual stress of {material.name}"
    return UncertainInput(material, RESIDUAL_STRESS, name, "missing", (low, high), text)


Change = tuple[UncertainInput, float]

_UNFELT = 1e-3  # in the logarithm of a life


def sensitivity(
    chosen: Design, bare: Design | None, simpler: Design | None, clock: Clock, *, reliable: bool
) -> Sensitivity:
    """All is in mean life, but for the lead over the simpler stack where the `reliable` life made the choice."""
    designs = [design for design in (chosen, bare, simpler) if design]
    trials = _Trials(designs, clock, reliable=reliable and simpler is not None)
    inputs = uncertain_inputs(designs)
    changes = [(each, end) for each in inputs for end in each.ends]
    lives = trials.lives([[], *([change] for change in changes)])
    nominal, alone = lives[0], lives[1:]

    def worst(measure: Callable[[Floats], Floats]) -> tuple[list[Change], Floats]:
        """The two changes, to different inputs, that lower a measure most, and the lives with both."""
        falls = measure(alone) - measure(nominal)
        pair: dict[str, Change] = {}
        for index in np.argsort(falls, kind="stable").tolist():
            if falls[index] < -_UNFELT and len(pair) < 2:
                pair.setdefault(changes[index][0].name, changes[index])
        return list(pair.values()), trials.lives([list(pair.values())])[0]

    def lead(ours: int, theirs: int) -> Lead:
        ahead = bool(nominal[ours] > nominal[theirs])

        def margin(figures: Floats) -> Floats:
            return (_log(figures[..., ours]) - _log(figures[..., theirs])) * (1 if ahead else -1)

        order = np.argsort(margin(alone), kind="stable")
        reversing = [changes[index] for index in order[margin(alone)[order] < 0]]
        if not reversing:
            pair, together = worst(margin)
            reversing = pair if margin(together) < 0 else []
        level = bool(margin(nominal) <= math.log1p(CLOSE_ENOUGH))
        return Lead(ahead and not level, tuple(dict.fromkeys(each.name for each, _ in reversing)), level)

    _, lowest = worst(lambda figures: _log(figures[..., 0]))
    _, highest = worst(lambda figures: -_log(figures[..., 0]))
    own = np.hstack([lives[:, 0], lowest[0], highest[0]])
    ends = np.column_stack([alone[:, 0].reshape(-1, 2), np.full(len(inputs), nominal[0])])
    widths = np.ptp(_log(ends), axis=1)
    swings = [_swing(inputs[i], ends[i]) for i in np.argsort(-widths, kind="stable").tolist() if widths[i] > _UNFELT]
    over_bare, over_simpler = lead(0, 1) if bare else None, lead(-2, -1) if simpler else None
    decisive = [each.reversed_by for each in (over_bare, over_simpler) if each]
    by_weight = [*(x[0] for x in decisive if x), *(name for x in decisive for name in x), *(x.name for x in swings)]
    own_names = {each.name for each in uncertain_inputs([chosen])}
    return Sensitivity(
        life_min=_cycles(own.min()),
        life_max=_cycles(own.max()),
        swings=tuple(swings),
        over_bare=over_bare,
        over_simpler=over_simpler,
        measure=tuple(dict.fromkeys(name for name in by_weight if name in own_names))[:2],
    )


def _log(ranked: Floats) -> Floats:
    return np.log1p(ranked)


def _cycles(ranked: float) -> float:
    return float(ranked) if ranked < LONGEST_LIFE else math.inf


def _swing(varied: UncertainInput, lives: Floats) -> Swing:
    least, most = _cycles(lives.min()), _cycles(lives.max())
    return Swing(varied.name, varied.material.name, varied.key, varied.basis, varied.range, least, most)


class _Trials:
    """Designs of one problem, evaluated again under changed inputs."""

    def __init__(self, designs: Sequence[Design], clock: Clock, *, reliable: bool) -> None:
        self._designs, self._clock, self._reliable = designs, clock, reliable

    def lives(self, trials: Sequence[Sequence[Change]]) -> Floats:
        """A row for each list of changes: each design's mean life, then the deciding life of the first and the last.

        They are as `Design.ranked` gives them.
        """
        rows = [[self._changed(number, changes) for number in range(len(self._designs))] for changes in trials]
        means = np.array([[design.ranked(design.life) for design in row] for row in rows])
        deciding = means[:, [0, -1]]
        if self._reliable:
            deciding = ranked_reliable_lives([design for row in rows for design in (row[0], row[-1])]).reshape(-1, 2)
        return np.hstack([means, deciding])

    def _changed(self, number: int, changes: Sequence[Change]) -> Design:
        design = self._designs[number]
        problem = design.problem
        materials = {material.name: material for material in (problem.substrate, *(x.material for x in design.layers))}
        if not (changes := [(each, value) for each, value in changes if each.material.name in materials]):
            return design
        self._clock.check()
        for each, value in changes:
            name = each.material.name
            if each.key == RESIDUAL_STRESS:
                problem = problem.with_residual_stress(each.material, value)
            else:
                materials[name] = with_value(materials[name], each.key, value)
        problem = replace(problem, substrate=materials[problem.substrate.name])
        stack = Stack(tuple(Layer(materials[layer.material.name], layer.thickness) for layer in design.layers))
        return life_model(problem).evaluate([stack])[0]
