"""The `miner` model: Palmgren and Miner's linear sum of damage over a repeated block of cycles."""

import math
from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from designer.core.arrays import Floats
from designer.core.design import Design, LayerFigures
from designer.core.loading import Load
from designer.core.model_result import ModelResult
from designer.core.problem import MOST_LOADS
from designer.evaluation.notices.gathering import design_notices
from designer.life import evaluate_stack
from designer.life.coated_part import CoatedPart
from designer.life.cracking import steady_state_cracking
from designer.life.part import part_design
from designer.loads.cycles import Cycles
from designer.loads.merging import merged_loads
from designer.models import flaws, inputs, loads, mean_stress, spectrum
from designer.models.protocol import EVERY_PART, FailureModel, Parameter, Values, arrest_result
from materials.errors import InputError
from materials.notice import Notice, minor, prefixed, say
from materials.units import Kind

_FEW_BLOCKS = 10
_SLICES = 400
_LISTED_STEPS = 100
_curve = partial(Parameter, within="(0, inf)", applies="alone")

_PARAMETERS = (
    *spectrum.PARAMETERS,
    loads.KIND,
    *mean_stress.PARAMETERS,
    _curve("reference_amplitude", Kind.STRESS, "amplitude at one point of the S-N curve"),
    _curve("reference_range", Kind.STRESS, "range at that point, instead"),
    _curve("reference_cycles", Kind.NUMBER, "life at that point", required=True),
    _curve("slope", Kind.NUMBER, "k in N ∝ S^−k", required=True),
    _curve("endurance_limit", Kind.STRESS, "amplitude below which cycles do no damage"),
    Parameter(
        "curve", ("paris", "basquin"), "crack growth, or each layer's S-N curve", default="paris", applies="stack"
    ),
    Parameter("critical_damage", Kind.NUMBER, "damage at failure", default=1, within="(0, inf)"),
)


def _result(life: float, block: Cycles, values: Values, details: dict[str, Any], *notices: Notice) -> ModelResult:
    """`life` is the cycles of the spectrum that do a damage of 1."""
    cycles, warnings = float(block.counts.sum()), [*block.notices, *notices]
    mean = life * values["critical_damage"]
    figures = {"damage": cycles / life if life else math.inf, "block_cycles": cycles, "blocks": mean / cycles}
    if life == math.inf:
        summary = "no damage: every cycle is below the endurance limit"
        return ModelResult(details=figures | details, warnings=warnings, summary=summary, score=math.inf)
    if 0 < figures["blocks"] < _FEW_BLOCKS and len(block.counts) > 1:
        text = "The life is under {blocks} blocks, so the order of the loads matters; it is ignored."
        warnings.append(minor("extrapolated", text, blocks=_FEW_BLOCKS))
    return ModelResult(mean=mean, details=figures | details, warnings=warnings)


def _damage(block: Cycles, reference_range: float, reference_cycles: float, slope: float) -> Floats:
    """n / N of (1) at each level, where N falls as range^−slope."""
    with np.errstate(over="raise"):
        return block.counts / reference_cycles * (block.ranges / reference_range) ** slope


def _life(block: Cycles, damage: Floats) -> float:
    """(2): the cycles of the spectrum after which the damage is 1."""
    with np.errstate(over="raise", divide="raise"):
        return float(block.counts.sum() / damage.sum())


def _run_alone(values: Values) -> ModelResult:
    block = given = mean_stress.checked(spectrum.given_cycles(values), values)
    point = values.one_of("reference_amplitude", "reference_range")
    reference = values[point] * (2 if point == "reference_amplitude" else 1)
    limit = 2 * (values["endurance_limit"] or 0)
    if block.means is not None:
        correction = values["mean_correction"], values["strength"], values["gamma"]
        ratio = -1 if values["reference_ratio"] is None else values["reference_ratio"]
        on_curve = np.array([reference, limit])
        reference, limit = mean_stress.reversed_ranges(on_curve, on_curve * (1 / (1 - ratio) - 0.5), *correction)
        block = block._replace(ranges=mean_stress.reversed_ranges(block.ranges, block.means, *correction))
    harmful = (block.ranges >= limit * (1 - 1e-12)) & (block.ranges > 0)
    damage = _damage(block, reference, values["reference_cycles"], values["slope"]) * harmful
    levels = [
        {"range_mpa": level / 1e6, "cycles": count, "damage": done}
        for level, count, done in _listed_levels(given, damage)
    ]
    short = minor("extrapolated", "The curve is used below 1,000 cycles, where S-N curves seldom hold.")
    warnings = [short] if (damage > block.counts / 1e3).any() else []
    return _result(_life(block, damage) if harmful.any() else math.inf, block, values, {"levels": levels}, *warnings)


def _listed_levels(block: Cycles, damage: Floats) -> Iterator[tuple[float, ...]]:
    """Each range with its cycles and damage. Those of a long record are summed in equal steps of range."""
    if len(damage) <= MOST_LOADS:
        return zip(block.ranges, block.counts, damage, strict=True)
    step = block.ranges.max() / _LISTED_STEPS
    steps, level = np.unique(np.ceil(block.ranges / step), return_inverse=True)
    return zip(steps * step, np.bincount(level, block.counts), np.bincount(level, damage), strict=True)


def coating_layer_life(layer: LayerFigures, block: Cycles) -> float:
    """A layer's life under the largest range, lengthened by the ratio of its growth rate to the block's mean rate.

    That ratio is the same at every depth for a power law, and is otherwise found in thin slices. ΔK grows as √a.
    """
    curve = layer.material.growth_curve
    if curve is None or not layer.life:
        return 0.0
    if inputs.is_power_law(curve):
        return _life(block, _damage(block, block.ranges.max(), layer.life, float(curve.slope(layer.delta_k_start))))
    edges = layer.start * (layer.end / layer.start) ** np.linspace(0, 1, _SLICES + 1) ** 2  # thinnest where it is slow
    widths = np.diff(edges)
    delta_k = layer.delta_k_start * np.sqrt((edges[:-1] + widths / 2) / layer.start)
    shares, levels = block.counts / block.counts.sum(), block.ranges / block.ranges.max()
    mean_rates = np.array([shares @ curve.rate(k * levels) for k in delta_k])
    with np.errstate(over="raise", divide="raise"):
        return float(layer.life * (widths / mean_rates).sum() / (widths / curve.rate(delta_k)).sum())


def _by_growth(design: Design, block: Cycles, values: Values) -> ModelResult:
    """`design` is a coating under the largest range, or a part whose loads are the spectrum's."""
    if design.arrested:
        return arrest_result(design).with_warnings(*block.notices)
    warnings: list[Notice] = []
    details: dict[str, Any] = {}
    if any(layer.delay for layer in design.layers) and values.given(*spectrum.SOURCES):
        warnings.append(minor("assumption", "Delays at interfaces count as given, whatever the spectrum's loads."))
    if design.part:
        idle = float(block.counts.sum() / block.counts[block.ranges > 0].sum())  # cycles of no range count in a life
        lives = [layer.life * idle for layer in design.wall]
        details = flaws.details(design, design.part.flaws, "cycles", idle)
        if design.problem.other_loads:
            text = "The order of the loads, and retardation after an overload, are ignored."
            warnings.append(minor("assumption", text))
    else:
        curves = [layer.material.growth_curve for layer in design.layers if layer.material.growth_curve]
        if not curves:
            raise inputs.lack_of(design.layers[0].material, ("paris_c", "paris_m"))
        lives = [coating_layer_life(layer, block) for layer in design.layers]
        if block.ranges.min() < block.ranges.max():
            law = "Paris' law" if all(map(inputs.is_power_law, curves)) else "the layer's growth curve"
            text = "Every cycle grows the crack by {law}, with no threshold and no effect of overloads."
            warnings.append(minor("assumption", text, law=law))
    rows: list[dict[str, Any]] = [
        {"layer": number, "material": layer.material.name, "cycles": life, "delay": layer.delay}
        for number, (layer, life) in enumerate(zip(design.wall, lives, strict=True), 1)
    ]
    life = math.fsum(row["cycles"] + row["delay"] for row in rows)
    return _result(life, block, values, {"layers": rows, **details}, *warnings)


def _in_each_layer(design: Design, block: Cycles) -> list[Floats]:
    """For each direction of crack, the stress range in each layer (a row) at each level of the block (a column)."""
    problem = design.problem
    if not (problem.part and problem.part.shape):
        ratios = [abs(layer.stress_range) / problem.greatest_load.stress_range for layer in design.layers]
        return [np.outer(ratios, block.ranges)]
    coated, kinds = CoatedPart(problem, design.stack), {load.kind for load in problem.loads}
    of_level = [load.kind for load in problem.loads] if len(kinds) > 1 else [*kinds] * len(block.ranges)
    found = []
    for hoop in (False, True) if "pressure" in kinds else (False,):
        unit = {kind: coated.wall([Load(1.0, kind=kind)], hoop=hoop).stress.range for kind in kinds}
        found.append(np.abs(np.column_stack([unit[kind] for kind in of_level])) * block.ranges)
    return found


def _felt(block: Cycles, ranges: Floats, layer: LayerFigures, values: Values) -> Cycles:
    """The block with the `ranges` in a layer, made fully reversed if the means count."""
    if block.means is not None:
        means = block.means * ranges.max() / block.ranges.max()
        ranges = mean_stress.reversed_ranges(ranges, means, values["mean_correction"], layer.material.strength, None)
    return block._replace(ranges=ranges)


def _by_basquin(design: Design, block: Cycles, values: Values) -> ModelResult:
    """The life until any layer starts a crack, by amplitude = coefficient · (2N)^exponent."""
    names = ("basquin_coefficient", "basquin_exponent")
    rows: list[dict[str, Any]] = []
    text = (
        "This is the life until a layer starts a crack, with no correction for {what} stress. "
        "S-N constants hold only for the lives that they were fitted to."
    )
    what = "mean or residual" if block.means is None else "residual"
    warnings = [minor("assumption", text, what=what), *inputs.coating_only(design)]
    part, in_layers = design.problem.part, _in_each_layer(design, block)
    if part and not part.shape and len({load.kind for load in design.problem.loads}) > 1:
        text = "Tension and bending are not told apart: every range stresses a layer as the largest does."
        warnings.append(minor("assumption", text))
    for number, layer in enumerate(design.layers, 1):
        coefficient, exponent = inputs.properties(layer.material, *names, otherwise=", or use curve=paris")
        felt = (_felt(block, ranges[number - 1], layer, values) for ranges in in_layers)
        life = _life(block, max((_damage(x, 2 * coefficient, 0.5, -1 / exponent) for x in felt), key=np.sum))
        if inputs.peak_stress(layer) >= (layer.material.strength or math.inf):
            life = 0.0
        rows.append({"layer": number, "material": layer.material.name, "cycles": life})
        warnings += inputs.unmeasured(layer.material, *names)
    return _result(min(row["cycles"] for row in rows), block, values, {"layers": rows}, *warnings)


def _spec_block(design: Design) -> Cycles:
    given = design.problem.loads
    counts = [load.cycles for load in given] if design.part else [1.0]
    used = "loads are" if len(given) > 1 else "load is"
    notice = minor("assumption", "No spectrum is given: the spec's {loads} used.", loads=used)
    return Cycles(np.array([load.stress_range for load in given]), np.array(counts), (notice,))


def _part_under(design: Design, block: Cycles, like: Load) -> tuple[Design, Cycles]:
    """The part with the spectrum as its loads, each `like` one of the spec, and the spectrum with what that assumes."""
    levels, acting = block.levels(MOST_LOADS), block.only(block.ranges > 0)
    if acting.means is None:
        pairs = zip(levels.ranges.tolist(), levels.counts.tolist(), strict=True)
        found = [replace(like, stress_range=level, cycles=count) for level, count in pairs]
    else:
        found, _ = merged_loads(acting.ranges, acting.means + acting.ranges / 2, acting.counts, like.kind)
    problem = design.problem.with_loads(found)
    loaded = part_design(CoatedPart(problem, design.stack))
    assert loaded.part is not None
    loaded = replace(loaded, part=replace(loaded.part, cracking=steady_state_cracking(loaded)))
    whose = "greatest load" if design.problem.other_loads else "load"
    if like != design.problem.greatest_load:
        whose += " of that kind"
    text = "Every range is taken as {kind} at R = {ratio:g}, like the spec's {load}."
    notice = minor("assumption", text, kind=like.kind, ratio=like.stress_ratio, load=whose)
    own = (*levels.notices, notice) if block.means is None else ()
    notices = *block.notices, *own, *loads.notices(design, like, "ranges")
    return loaded, block._replace(notices=notices)


def _run_on_stack(values: Values, design: Design) -> ModelResult:
    has_spectrum = values.given(*spectrum.SOURCES, "counts")
    if not has_spectrum:
        values.refuse(["kind", "scale", "column", "means"], "without a spectrum")
    block = spectrum.given_cycles(values, design.problem.substrate.modulus) if has_spectrum else _spec_block(design)
    block = mean_stress.checked(block, values)
    if block.means is not None and values["curve"] == "paris":
        if not design.part:
            raise InputError("needs a [part], or curve=basquin: the coating model has no mean", place="mean_correction")
        if values["mean_correction"] != "walker":
            raise InputError("must be walker for crack growth; the others are for S-N curves", place="mean_correction")
    largest = float(block.ranges.max())
    if design.part and has_spectrum:
        loaded, block = _part_under(design, block, loads.replaced_load(values, design))
    elif design.part:
        loaded = design
    else:
        load = replace(loads.replaced_load(values, design), stress_range=largest)
        loaded = evaluate_stack(replace(design.problem, load=load), design.stack)
    result = (_by_growth if values["curve"] == "paris" else _by_basquin)(loaded, block, values)
    usual = design_notices(design)
    at_largest = usual if loaded is design else design_notices(loaded)
    changed = [x for x in at_largest if x not in usual and x.code != "default-crack-step"]
    where = "Under the spectrum" if design.part else "At the largest range, {largest:MPa}"
    warnings = [prefixed(notice, say(where, largest=largest)) for notice in changed]
    if values["curve"] == "paris":
        warnings += [x for x in at_largest if x in usual and x.code in inputs.ADDS_NO_CYCLES]
        warnings += flaws.notices(design, loaded.part.flaws) if loaded.part else ()
    return result.with_warnings(*warnings)


model = FailureModel(
    "Life under a block spectrum, by the linear sum of damage\n\n"
    "The mean is the life in cycles of the spectrum; the details give the damage of one block. There is no scatter. "
    "On a stack the stresses are those in the substrate, at the spec's stress ratio unless there is a mean_correction. "
    "On a part the spectrum replaces its loads, and the life runs on through the substrate. "
    "Where that load is a pressure, so are the ranges.",
    _PARAMETERS,
    alone=_run_alone,
    on_stack=_run_on_stack,
    holds_for=EVERY_PART,
)
