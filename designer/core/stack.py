"""A stack of layers, listed from the free surface down."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from itertools import zip_longest
from typing import NamedTuple, Self

from materials.errors import InputError
from materials.material import Material

BARE = "bare"


@dataclass(frozen=True)
class Layer:
    """A material and its thickness in m."""

    material: Material
    thickness: float

    def __post_init__(self) -> None:
        if not 0 < self.thickness < math.inf:
            raise InputError(f"the thickness of {self.material.name} must be positive")

    @property
    def thickness_mm(self) -> float:
        """The thickness in mm, without the noise that floating point adds to it."""
        return float(f"{self.thickness * 1e3:.13g}")

    def __str__(self) -> str:
        return f"{self.material.name}: {self.thickness_mm:.13g} mm"


@dataclass(frozen=True)
class Stack:
    """Layers, surface first; none for the bare part. `str` gives the text that `--stack` accepts."""

    layers: tuple[Layer, ...]

    @property
    def thickness(self) -> float:
        return math.fsum(layer.thickness for layer in self.layers)

    @property
    def sequence(self) -> tuple[str, ...]:
        """The names of the materials, surface first."""
        return tuple(layer.material.name for layer in self.layers)

    def resized(self, thicknesses: Iterable[float]) -> Self:
        return type(self)(tuple(map(Layer, (layer.material for layer in self.layers), thicknesses)))

    def __str__(self) -> str:
        return ", ".join(map(str, self.layers)) or BARE


class PlacedLayer(NamedTuple):
    """A layer at the depth `top`, on the material named `below`, which is `None` for the substrate."""

    material: Material
    thickness: float
    top: float
    below: str | None


def placed_layers(*stacks: Stack) -> tuple[list[PlacedLayer], list[list[int]]]:
    """The layers of the stacks in order, with those that they share only once; and each stack as indices of these."""
    layers: list[PlacedLayer] = []
    known: dict[tuple[int, float, str | None], int] = {}
    rows = []
    for stack in stacks:
        row, top = [], 0.0
        for layer, lower in zip_longest(stack.layers, stack.layers[1:]):
            below = lower.material.name if lower else None
            row.append(known.setdefault((id(layer), top, below), len(layers)))  # a material is slow to hash
            if row[-1] == len(layers):
                layers.append(PlacedLayer(layer.material, layer.thickness, top, below))
            top += layer.thickness
        rows.append(row)
    return layers, rows
