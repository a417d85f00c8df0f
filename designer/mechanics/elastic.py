"""The elastic solutions of a layered wall. They depend on no load, so the latest are kept for the next to ask."""

from collections.abc import Callable
from functools import lru_cache

import numpy as np

from designer.core.arrays import Floats, Ints
from designer.mechanics.body import Body
from designer.mechanics.intensity import Intensity
from designer.mechanics.sampled_field import SampledField
from designer.mechanics.weight_function import WeightFunction

_KEPT = 24


class Mesh:
    """A wall with its `nodes` of depth, for cracks down to `final`. In a layer, K varies only between the `held`."""

    def __init__(self, body: Body, nodes: Floats, final: float, *held: Floats) -> None:
        self.body, self.nodes, self.final, self.held = body, nodes, final, held
        self._key = len(nodes), np.hstack([*body, nodes, final, *held]).tobytes()

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Mesh) and self._key == other._key

    def __hash__(self) -> int:
        return hash(self._key)


@lru_cache(maxsize=_KEPT)
def weights_of(mesh: Mesh) -> WeightFunction:
    return WeightFunction(mesh.body, mesh.nodes, mesh.final)


@lru_cache(maxsize=_KEPT)
def moduli_effect(mesh: Mesh) -> Callable[[Ints, Floats], Floats]:
    """A long crack's K in the layered wall over that in a uniform one, both under a stress that goes as E."""
    body, nodes = mesh.body, mesh.nodes
    uniform = body._replace(modulus=0 * body.modulus + body.modulus[-1], poisson=0 * body.poisson + body.poisson[-1])
    if np.array_equal(np.hstack(body), np.hstack(uniform)):
        return lambda layer, depth: np.ones_like(depth)
    alone = Intensity(*np.ones((2, 1, 1)))
    stress = body.modulus[np.searchsorted(body.bottoms, (nodes[:-1] + nodes[1:]) / 2), None]
    layered, plain = (
        SampledField(weights, weights.intensity(nodes, stress), alone, *mesh.held)
        for weights in (WeightFunction(each, nodes, mesh.final) for each in (body, uniform))
    )
    return lambda layer, depth: layered.at(layer, depth).range[0] / plain.at(layer, depth).range[0]
