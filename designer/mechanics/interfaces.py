"""What an interface does to a crack: a delay, and a chance that the stack parts there."""

from collections.abc import Sequence

import numpy as np

from designer.core.arrays import Floats, Mask, Numbers
from designer.core.problem import Problem
from designer.core.stack import PlacedLayer
from designer.mechanics.crack_history import CrackModel
from designer.mechanics.credit import is_deeper
from materials.synergy import Synergy


def delamination_hazard(probability: Numbers) -> Floats:
    """−ln(1 − p), which adds up over interfaces. Certain loss gets a finite hazard that still converts back to 1."""
    with np.errstate(divide="ignore"):
        return np.minimum(-np.log1p(np.negative(probability)), 50.0)


def delamination_probability(hazard: Numbers) -> Floats:
    """The inverse of `delamination_hazard`."""
    return 0.0 - np.expm1(np.negative(hazard))


def contacts_below(synergy: Synergy, layers: Sequence[PlacedLayer]) -> list[tuple[float, float]]:
    """The delay and the probability of delamination below each layer: none at the substrate, or at a barred contact."""
    contacts = [synergy.get(layer.material.name, layer.below) if layer.below else None for layer in layers]
    return [(c.delay, c.delamination) if c and c.compatible else (0.0, 0.0) for c in contacts]


def is_met(depth: Floats, initial_depth: float, final_depth: float) -> Mask:
    """Whether the crack meets an interface at `depth`, so that its delay and delamination count."""
    return is_deeper(depth, initial_depth) & is_deeper(final_depth, depth)


def interface_effects(problem: Problem, layers: Sequence[PlacedLayer], model: CrackModel) -> Floats:
    """Two rows, the delay and the probability of delamination below each layer of the model, where they count."""
    contacts = contacts_below(problem.synergy, layers)
    if problem.part:
        contacts.append((0.0, 0.0))
    return np.transpose(contacts) * is_met(model.bottom, model.initial_depth, model.final_depth)
