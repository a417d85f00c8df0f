"""The part, its loads and its crack: frozen values in SI."""

import math
from collections.abc import Mapping
from dataclasses import KW_ONLY, dataclass, field, replace
from itertools import pairwise
from typing import Any, Literal

from designer.core.errors import require, require_positive
from materials.material import Material, name_key
from materials.wording import millimetres

EDGE_CRACK_FACTOR = 1.12

ONLY_A_TUBE = 'needs a tube: shape = "tube" under [part], with its diameter and thickness'
BAR_HAS_NO_WALL = "is not a key of a bar, which is solid; give its diameter"

RATIO_BELOW_ONE = "must be below 1 (R = least / greatest stress)"

Shape = Literal["plate", "bar", "tube"]
LoadKind = Literal["tension", "bending", "pressure"]


_NO_PEAK = 1e-9


def ratio_of(stress_range: float, peak: float) -> float:
    """R of a cycle. A peak of 0 has none, so it is lowered by a billionth of the range."""
    return 1 - stress_range / peak if abs(peak) > _NO_PEAK * stress_range else 1 + 1 / _NO_PEAK


@dataclass(frozen=True)
class Load:
    """The cyclic stress (Pa) at the surface of the bare part, and the temperatures (K) that set the residual stress.

    For a pressure inside a tube, `stress_range` is the range of that pressure. Of a part's several loads, each has
    `cycles` in a block, and the first holds the temperatures. A `stress_ratio` above 1 is a wholly compressive cycle.
    """

    stress_range: float
    stress_ratio: float = 0.0
    _: KW_ONLY
    kind: LoadKind = "tension"
    cycles: float = 1.0
    stress_free_temperature: float | None = None
    service_temperature: float | None = None

    def __post_init__(self) -> None:
        is_pressure = self.kind == "pressure"
        require_positive(self.stress_range, "load.pressure_range" if is_pressure else "load.stress_range")
        require_positive(self.cycles, "load.cycles")
        is_a_cycle = math.isfinite(self.stress_ratio) and self.stress_ratio != 1
        require(is_a_cycle, "load.stress_ratio", RATIO_BELOW_ONE + ", or above 1 for a wholly compressive cycle")
        for name in ("stress_free_temperature", "service_temperature"):
            value = getattr(self, name)
            require(value is None or 0 < value < math.inf, f"load.{name}", "must be above absolute zero")
        require(
            self.stress_free_temperature is None or self.service_temperature is not None,
            "load.service_temperature",
            "is needed beside stress_free_temperature, to give the residual stress",
        )

    @property
    def max_stress(self) -> float:
        """The top of the cycle, in the substrate."""
        return self.stress_range / (1 - self.stress_ratio)

    @property
    def min_stress(self) -> float:
        return self.max_stress * self.stress_ratio

    @property
    def is_compressive(self) -> bool:
        """Whether the cycle has no tension."""
        return self.stress_ratio > 1

    @property
    def cooling(self) -> float:
        """How far the part is below its stress-free temperature in service; 0 without temperatures."""
        if self.stress_free_temperature is None or self.service_temperature is None:
            return 0.0
        return self.stress_free_temperature - self.service_temperature


@dataclass(frozen=True)
class Crack:
    """The flaws (m) that a life starts from, Y in K = Y σ √(πa), and the depth at which a part's life ends.

    `initial_length` is that of the surface flaw, tip to tip, on a part with a shape. `bare_initial_depth` is the
    depth of the bare part's surface flaw, where that differs.
    """

    initial_depth: float
    geometry_factor: float = EDGE_CRACK_FACTOR
    final_depth: float | None = None
    initial_length: float | Literal["long"] | None = None
    buried_diameter: float | Literal["none"] | None = None
    bare_initial_depth: float | None = None

    def __post_init__(self) -> None:
        require_positive(self.initial_depth, "crack.initial_depth")
        if self.bare_initial_depth is not None:
            require_positive(self.bare_initial_depth, "crack.bare_initial_depth")
        require_positive(self.geometry_factor, "crack.geometry_factor")
        least = f"must be at least crack.initial_depth, {millimetres(self.initial_depth)}"
        require(2 * self.half_length >= self.initial_depth * (1 - 1e-9), "crack.initial_length", least)
        if isinstance(self.buried_diameter, int | float):
            require(0 < self.buried_diameter < math.inf, "crack.buried_diameter", 'must be positive, or "none"')

    @property
    def half_length(self) -> float:
        """By default the flaw is half a circle."""
        if self.initial_length is None:
            return self.initial_depth
        return math.inf if self.initial_length == "long" else self.initial_length / 2

    def at_depth(self, depth: float) -> "Crack":
        """With one surface flaw, of that depth and the same proportions."""
        length = self.initial_length
        if isinstance(length, int | float):
            length = length * depth / self.initial_depth
        return replace(self, initial_depth=depth, initial_length=length, bare_initial_depth=None)

    @property
    def buried(self) -> float:
        """The diameter of the buried flaws; 0 if there are none."""
        return self.buried_diameter if isinstance(self.buried_diameter, int | float) else 0.0


@dataclass(frozen=True)
class Part:
    """The finished part (m), and the residual stresses (Pa) that are known.

    `thickness` is the wall, or a bar's diameter. `diameter` is the outside of a bar or tube. Without a `shape`, the
    part is a plate with a crack of endless length.
    `residual_stress` is by the name of a layer's material. `substrate_residual_stress` holds pairs of a depth under the
    coating and the stress there; it is linear between them, and 0 beyond the last.
    """

    thickness: float
    residual_stress: Mapping[str, float] = field(default_factory=dict, hash=False)
    substrate_residual_stress: tuple[tuple[float, float], ...] = ()
    _: KW_ONLY
    shape: Shape | None = None
    diameter: float | None = None
    coated: Literal["outside", "inside"] = "outside"
    unstated_stress_is_tensile: bool = False  # in the cautious case

    def __post_init__(self) -> None:
        self._check_shape()
        place, depths = "part.substrate_residual_stress", [depth for depth, _ in self.substrate_residual_stress]
        require(len(depths) != 1, place, "needs at least two points, or none")
        for number, (above, below) in enumerate(pairwise(depths), 2):
            require(above < below, place, f"is out of order: point {number} is no deeper than point {number - 1}")
        require(all(0 <= x <= self.room for x in depths), place, f"has a depth outside 0 to {self.room_name}")

    def _check_shape(self) -> None:
        require_positive(self.thickness, "part.diameter" if self.shape == "bar" else "part.thickness")
        require(self.coated == "outside" or self.shape == "tube", "part.coated", ONLY_A_TUBE)
        if self.shape in (None, "plate"):
            require(self.diameter is None, "part.diameter", 'needs shape = "bar" or "tube"; a plate has a thickness')
            return
        require(self.diameter is not None, "part.diameter", f"is required for a {self.shape}")
        require_positive(self.radius, "part.diameter")
        if self.shape == "bar":
            require(self.thickness == self.diameter, "part.thickness", BAR_HAS_NO_WALL)
        else:
            solid = f'must be less than the radius, {millimetres(self.radius)}; a solid part has shape = "bar"'
            require(self.thickness < self.radius, "part.thickness", solid)

    @property
    def radius(self) -> float:
        """The outer one; infinite for a plate."""
        return math.inf if self.diameter is None else self.diameter / 2

    @property
    def bore_radius(self) -> float:
        """0 for a bar."""
        return max(self.radius - self.thickness, 0.0)

    @property
    def room(self) -> float:
        """The depth within which the coat and its flaws must lie."""
        return min(self.thickness, self.radius)

    @property
    def room_name(self) -> str:
        return f"{'half of part.diameter' if self.shape == 'bar' else 'part.thickness'}, {millimetres(self.room)}"

    def size_under(self, coat: float) -> float:
        """What the part is machined to before it is coated: the wall of a plate, or else a diameter."""
        return self.thickness - coat if self.diameter is None else 2 * self.radius_at(coat)

    def radius_at(self, depth: Any) -> Any:
        """Of a bar or tube, at a depth under the coated face. Past the axis of a bar it is negative."""
        return self.bore_radius + depth if self.coated == "inside" else self.radius - depth

    def stated_stress(self, material: Material) -> float | None:
        return next((value for name, value in self.residual_stress.items() if name_key(name) == material.key), None)
