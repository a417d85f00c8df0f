"""The coating model: every layer has the substrate's strain, K is from the tip's layer, and the law is Paris'."""

from collections.abc import Sequence

import numpy as np

from designer.core.problem import Problem
from designer.core.stack import PlacedLayer, Stack, placed_layers
from designer.mechanics.columns import Columns
from designer.mechanics.crack_history import CrackModel
from designer.mechanics.growth import ParisLaw
from designer.mechanics.intensity import TipLayerField
from designer.mechanics.stress import layer_stress


def coating_model(problem: Problem, stack: Stack) -> CrackModel:
    return model_of_layers(problem, placed_layers(stack)[0])


def model_of_layers(problem: Problem, layers: Sequence[PlacedLayer]) -> CrackModel:
    """They may come from many stacks, since no layer's figures depend on the others."""
    material = Columns.of([layer.material for layer in layers])
    top, thickness = np.array([(layer.top, layer.thickness) for layer in layers]).reshape(-1, 2).T
    stress = layer_stress(material, problem.substrate, problem.load)
    return CrackModel(
        material=material,
        top=top,
        bottom=top + thickness,
        stress=stress,
        initial_depth=problem.crack.initial_depth,
        field=TipLayerField(problem.crack.geometry_factor, stress),
        law=ParisLaw(),
    )
