"""The finite-element check of a design. For a part, that is its own model on a finer mesh."""

import math
from dataclasses import replace

import numpy as np

from designer.core.arrays import Floats
from designer.core.design import Design
from designer.core.history import Ending
from designer.core.problem import TOLERANCE
from designer.core.verification import Verification
from designer.evaluation.coating_model import coating_model
from designer.evaluation.cracking import steady_state_cracking
from designer.evaluation.notices.check import check_notices, other_shape
from designer.evaluation.part_model import PartModel
from designer.mechanics.body import Body
from designer.mechanics.check_field import CheckField
from designer.mechanics.crack_history import CrackHistory, CrackModel, delta_k_at, grow_crack
from designer.mechanics.credit import is_deeper

PROFILE_POINTS = 40
"""Depths reported in each layer: this many evenly spaced, and for a coating as many crowded toward the interfaces."""

_LEAST_ERROR = 1e-3  # what halving cannot show: the rule for the wave numbers, and the correction at the tip


def verify_design(design: Design, halvings: int = 0) -> Verification:
    """The check of a design, on the usual mesh halved `halvings` times."""
    coarse, model = (_checking_model(design, times) for times in (halvings, halvings + 1))
    history = grow_crack(model)
    life, before = _life(design, history), _life(design, grow_crack(coarse))
    depth, delta_k_design, delta_k_fe, peak_k_fe = map(tuple, _profile(design, model).tolist())
    check = Verification(
        life=life,
        life_error=_relative_change(before, life),
        design_life=design.life,
        depth=depth,
        delta_k_design=delta_k_design,
        delta_k_fe=delta_k_fe,
        peak_k_fe=peak_k_fe,
        same_crack=not other_shape(design),
        same_model=design.part is not None,
        layer_lives=tuple(history.credit.life.tolist()),
        cracking=design.part.cracking if design.part else steady_state_cracking(design),
    )
    return replace(check, notices=tuple(check_notices(design, check, history)))


def _checking_model(design: Design, halvings: int) -> CrackModel:
    problem = design.problem
    if problem.part:
        return PartModel(problem, design.stack, halvings).under(problem.loads)
    model = coating_model(problem, design.stack)
    field = CheckField(Body.of(design.stack, problem.substrate), model.stress, model.initial_depth, halvings)
    known = ~np.isnan(model.stress.peak.cumsum())  # a crack's faces include every layer above its tip
    return model._replace(field=field, stress=model.stress._replace(peak=np.where(known, model.stress.peak, np.nan)))


def _life(design: Design, history: CrackHistory) -> float:
    if Ending.ARREST in history.endings:
        return math.inf
    return math.fsum([*history.credit.life, *(layer.delay for layer in design.layers)])


def _relative_change(before: float, after: float) -> float:
    """The last halving's change in life, which stands for the error that is left, but at least `_LEAST_ERROR`."""
    return 0.0 if before == after else max(1 - min(before, after) / max(before, after), _LEAST_ERROR)


def _profile(design: Design, model: CrackModel) -> Floats:
    """Rows of depth, the design's ΔK, and the check's ΔK and peak K, of the greatest load, from the flaw down."""
    parts = [np.empty((4, 0))]
    for number, layer in enumerate(design.wall):
        bottom = min(layer.bottom, model.final_depth)
        if not is_deeper(bottom, layer.start):
            continue
        if isinstance(model.field, CheckField):
            start = max(layer.start, model.field.low[number])
            end = max(model.field.high[number], (start + bottom) / 2)
            crowded = model.field.crowded(number, start, end, PROFILE_POINTS)
            depth = np.union1d(np.linspace(start, end, PROFILE_POINTS), crowded)
        else:
            depth = np.geomspace(layer.start, bottom * (1 - 1e-6), PROFILE_POINTS)
        depth = depth[np.diff(depth, prepend=0.0) > TOLERANCE * depth]
        intensity = model.field.at(np.full(len(depth), number), depth)
        peak = intensity.peak.max(axis=0) + 0 * model.stress.peak[number]  # NaN where the stress is unknown
        parts.append(np.array([depth, delta_k_at(layer.history, depth), intensity.range.max(axis=0), peak]))
    return np.hstack(parts)
