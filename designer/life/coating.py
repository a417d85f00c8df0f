"""The coating model: every layer has the substrate's strain, K is from the tip's layer, and the life ends below it."""

from collections.abc import Sequence

import numpy as np

from designer.core.arrays import Floats
from designer.core.design import Design
from designer.core.problem import NEEDS_PART, Problem
from designer.core.stack import PlacedLayer, Stack, placed_layers
from designer.life.coating_description import CoatingDescription
from designer.life.designs import designs_of, layer_figures
from designer.life.model import LifeModel, ToleranceSearch
from designer.mechanics.body import Body
from designer.mechanics.columns import Columns
from designer.mechanics.crack_history import CrackHistory, CrackModel, grow_crack
from designer.mechanics.growth import CurveLaw
from designer.mechanics.intensity import TipLayerField
from designer.mechanics.layer_life import contacts_below, cross_layer, is_deeper
from designer.mechanics.sampled_field import CheckField
from designer.mechanics.stress import layer_stress
from materials.errors import InputError
from materials.material import Material

_EDGE_CRACK = 1.1215  # Y in a uniform half-plane
_DEPTH_BINS = 256
_REFINEMENTS = 12


class CoatingModel(LifeModel):
    additive = True
    counts_substrate = False
    independent_check = True
    keeps_shop_rules = False

    def __init__(self, problem: Problem) -> None:
        super().__init__(problem, CoatingDescription(problem))

    def evaluate(self, stacks: Sequence[Stack]) -> list[Design]:
        if not all(stack.layers for stack in stacks):
            raise InputError(f"the bare part {NEEDS_PART}")
        placed, rows = placed_layers(*stacks)
        model = model_of_layers(self.problem, placed)
        layers = layer_figures(self.problem, placed, model, grow_crack(model))
        return designs_of(self.problem, stacks, layers, rows)

    def checked(self, stack: Stack, halvings: int) -> tuple[CrackModel, CrackHistory]:
        model = coating_model(self.problem, stack)
        field = CheckField(Body.of(stack, self.problem.substrate), model.stress, model.initial_depth, halvings)
        known = ~np.isnan(model.stress.peak.cumsum())  # a crack's faces include every layer above its tip
        stress = model.stress._replace(peak=np.where(known, model.stress.peak, np.nan))
        model = model._replace(field=field, stress=stress)
        return model, grow_crack(model)

    @property
    def checks_same_crack(self) -> bool:
        return abs(self.problem.crack.geometry_factor / _EDGE_CRACK - 1) <= 0.01

    def tolerance_search(self, design: Design) -> ToleranceSearch:
        return _LatticeSearch(design)

    def least_peak_stresses(self, materials: Sequence[Material], *, on_surface: bool = False) -> Floats:
        return layer_stress(Columns.of(materials), self.problem.substrate, self.problem.load).peak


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
        law=CurveLaw(),
    )


class _LatticeSearch:
    """Dynamic programming over depth, on a lattice of thicknesses, in ever smaller boxes around the best."""

    method = "a search of all combinations of thicknesses within the tolerance, on a lattice that is then refined"
    points = 33
    least_share = 1e-6

    def __init__(self, design: Design) -> None:
        self._design = design

    def lives(self, trials: Floats) -> Floats:
        stacks = [self._design.stack.resized(row) for row in trials.tolist()]
        return np.array([trial.life for trial in CoatingModel(self._design.problem).evaluate(stacks)])

    def extreme(self, low: Floats, high: Floats, sign: int) -> Floats:
        best, value = self._best_on_lattice(low, high, sign)
        reach = (high - low) / 2
        for _ in range(_REFINEMENTS):
            reach = reach / 3
            found, better = self._best_on_lattice(np.maximum(low, best - reach), np.minimum(high, best + reach), sign)
            if better > value:
                best, value = found, better
        return best

    def _best_on_lattice(self, low: Floats, high: Floats, sign: int) -> tuple[Floats, float]:
        """From the surface down: what a layer adds depends on those above only through its depth."""
        problem, layers = self._design.problem, placed_layers(self._design.stack)[0]
        paths, depth, score = np.zeros((1, 0)), np.zeros(1), np.zeros(1)
        for index, (delay, _) in enumerate(contacts_below(problem, layers)):
            column = Columns.of([layers[index].material])
            choices = np.linspace(low[index], high[index], self.points)
            bottom = depth[:, None] + choices
            stress = layer_stress(column, problem.substrate, problem.load)
            gained = cross_layer(column, stress, problem.crack, depth[:, None], bottom).life
            gained += delay * is_deeper(bottom, problem.crack.initial_depth)
            total, bottom = (score[:, None] + sign * gained).ravel(), bottom.ravel()
            order = np.argsort(-total, kind="stable")
            bins = np.rint((bottom - bottom.min()) / (np.ptp(bottom) or 1) * _DEPTH_BINS)
            kept = order[np.unique(bins[order], return_index=True)[1]]
            paths = np.column_stack([paths[kept // self.points], choices[kept % self.points]])
            depth, score = bottom[kept], total[kept]
        return paths[score.argmax()], float(score.max())
