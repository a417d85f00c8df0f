"""A low quantile of many chains at once, to a few per cent, for ranking. `waits` gives the exact one."""

from statistics import NormalDist
from typing import Any

import numpy as np

from designer.core.arrays import Floats
from designer.mechanics.chain import uneven_states

_NEWTON_STEPS = 4


def rough_quantiles(means: Floats, stages: Floats, probability: float) -> Floats:
    """For rows of layers, each with its mean life and stages. Barndorff-Nielsen's saddlepoint formula.

    Newton's method on the logarithm of the tilt, in units of 1 / life, starts from the normal distribution's.
    """
    life, wanted = means.sum(axis=1), -NormalDist().inv_cdf(probability)
    stages = np.maximum(stages, 1 + 1e-6)
    counts = np.ceil(stages)
    states = _by_state(uneven_states(means / np.maximum(life, 1)[:, None], stages, counts))
    counts = _by_state((counts - 1, np.ones_like(counts)))
    with np.errstate(all="ignore"):  # a row without life has no saddlepoint
        tilt = wanted / np.sqrt((counts * states**2).sum(axis=0))
        for _ in range(_NEWTON_STEPS):
            growth = states * tilt
            tilted = growth / (1 + growth)
            signed_root = np.sqrt(2 * (counts * (np.log1p(growth) - tilted)).sum(axis=0))
            score = np.sqrt((counts * tilted**2).sum(axis=0))
            excess = signed_root + np.log(score / signed_root) / signed_root - wanted
            tilt *= np.exp(-excess * signed_root / score**2)
        return np.nan_to_num((counts * states / (1 + states * tilt)).sum(axis=0)) * life


def rough_error(means: Floats, stages: Floats, quantiles: Floats) -> Floats:
    """The most cycles by which rough 1 % quantiles were seen to be off, with room to spare.

    The formula is worst where one state holds most of the variance, and it takes no account of whole cycles.
    """
    share_of_one_state = (means**2 / np.maximum(stages, 1)).sum(axis=1) / np.maximum(means.sum(axis=1), 1) ** 2
    return quantiles * (1e-4 + 0.05 * share_of_one_state) + (np.ceil(stages) * (means > 0)).sum(axis=1)


def _by_state(like_and_odd: tuple[Floats, Floats]) -> Any:
    """A row for each kind of state, in single precision, so that sums over them are quick."""
    return np.ascontiguousarray(np.hstack(like_and_odd).T, dtype=np.float32)
