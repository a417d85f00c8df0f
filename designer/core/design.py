"""A stack with its figures: what the crack does in each layer, and whether one can run along a layer or interface."""

import math
from collections.abc import Callable
from dataclasses import dataclass, field
from enum import IntEnum, auto
from functools import cached_property
from typing import Any, Literal, NamedTuple, Self

from designer.core.arrays import Floats
from designer.core.problem import Problem
from designer.core.stack import Stack
from materials.material import Material
from materials.wording import significant


@dataclass(frozen=True)
class Release:
    """A steady-state energy release rate and the toughness that resists it, in J/m²; `None` is unknown."""

    rate: float | None
    toughness: float | None

    @property
    def exceeded(self) -> bool | None:
        return None if self.rate is None or self.toughness is None else self.rate >= self.toughness

    def as_json(self) -> dict[str, Any]:
        return {
            "release_rate_j_per_m2": significant(self.rate),
            "toughness_j_per_m2": significant(self.toughness),
            "exceeded": self.exceeded,
        }


@dataclass(frozen=True)
class Interface:
    """`upper` on `lower` at `depth` (m), and what drives the layers above it to peel off."""

    upper: str
    lower: str
    depth: float
    release: Release


class Cracking(NamedTuple):
    """`channel` is for a crack that runs along the surface layer. The last interface is that with the substrate."""

    channel: Release = Release(None, None)
    interfaces: tuple[Interface, ...] = ()

    def as_json(self) -> dict[str, Any]:
        return {
            "interfaces": [
                {"upper": x.upper, "lower": x.lower, "depth_mm": significant(x.depth * 1e3, 12), **x.release.as_json()}
                for x in self.interfaces
            ],
            "channel_cracking": self.channel.as_json(),
        }


class Ending(IntEnum):
    """Why stable growth ends in a layer. From `BEHIND_FLAW` on, why the layer adds no cycles at all."""

    CROSSED = auto()
    FRACTURE = auto()
    FINAL_DEPTH = auto()
    ARREST = auto()
    BEHIND_FLAW = auto()
    ABOVE_FLAW = auto()
    NOT_REACHED = auto()
    NO_GROWTH_LAW = auto()
    NO_TOUGHNESS = auto()
    UNKNOWN_STRESS = auto()
    OVERLOAD = auto()
    FRACTURE_ON_ENTRY = auto()
    UNDER_ONE_CYCLE = auto()


class LayerHistory(NamedTuple):
    """The increments of crack depth (m) through a layer, ΔK (Pa·m^0.5) at the start of each, and its mean cycles."""

    start: Floats
    end: Floats
    delta_k: Floats
    cycles: Floats


class LayerFigures(NamedTuple):
    """One layer of an evaluated stack, in SI.

    The crack grows stably from depth `start` to `end`, taking `life` cycles in `stages` states of the Markov chain;
    all of `life`, `stages` and `variance` are 0 for a layer that adds no cycles. `delay` and `delamination` are those
    of the interface below the layer, where they count. NaN marks what a missing property leaves unknown. The
    `equivalent_k` are the ends of the range of ΔK at which the greatest load reads the growth curve.
    """

    material: Material
    thickness: float
    top: float
    stress_range: float
    applied_stress: float
    residual_stress: float
    peak_stress: float
    least_stress: float
    start: float
    end: float
    delta_k_start: float
    delta_k_end: float
    equivalent_k_least: float
    equivalent_k_most: float
    life: float
    stages: float
    variance: float
    mass: float
    delay: float
    delamination: float
    ending: Ending
    history: LayerHistory

    @property
    def bottom(self) -> float:
        return self.top + self.thickness


_BEYOND_ANY_LIFE = 1e101
_GREATEST_MARGIN = 1e3

Direction = Literal["transverse", "axial"]
EndReason = Literal["fracture", "final-depth", "arrest", "overload", "no-data"]


class Flaw(NamedTuple):
    """One that a crack can grow from: the `depth` (m) of its top, and its mean life.

    A `transverse` crack lies across the part's axis. An `axial` one lies along it, and is opened by pressure alone.
    """

    origin: Literal["surface", "buried"]
    depth: float
    direction: Direction
    life: float


class Fronts(NamedTuple):
    """The crack after each increment: the `cycles` so far, its `top` and its `depth`, and its `half_length` (m).

    With its top at 0 it is half an ellipse, and otherwise a circle. A long crack has an infinite half length.
    """

    cycles: Floats
    top: Floats
    depth: Floats
    half_length: Floats


class Reliance(NamedTuple):
    """A layer's cycles that rest on its curve outside the measured range, and on loads under its threshold."""

    outside_curve: float
    under_threshold: float


class Inspection(NamedTuple):
    """The cycles between inspections: 0 if no crack can be found in time, and infinite if one that can be found stops.

    They are counted from a crack of this `depth` (m), which comes from a flaw of this `origin`.
    """

    interval: float
    depth: float
    origin: Literal["surface", "buried"] = "surface"
    bare_interval: float | None = None


@dataclass(frozen=True, kw_only=True)
class PartFigures:
    """What the part model adds to a design, in SI.

    Growth ends at `end_depth`. A crack that stops would run on at `arrest_margin` times the load. The life would be
    just `limits.min_life` at `allowable_load` times the load, or from a flaw of the depth `allowable_flaw`.
    `flaws` has the surface flaw first. The other figures are those of the one with the shortest life.
    `cautious` is the same stack in the cautious case, where only its life over the bare part's means anything.
    """

    substrate: LayerFigures = field(repr=False, compare=False)
    end_depth: float
    end_reason: EndReason
    flaws: tuple[Flaw, ...]
    fronts: Fronts = field(repr=False, compare=False)
    reliance: tuple[Reliance, ...] = field(repr=False, compare=False)  # for each layer of the wall
    load_shares: Floats = field(repr=False, compare=False)  # of each load in the growth
    arrest_margin: float | None = None
    bare_life: float | None = None
    inspection: Inspection | None = None
    allowable_load: float | None = None
    allowable_flaw: float | None = None
    allowances_sought: bool = True  # unless time ran out
    cracking: Cracking = field(default_factory=Cracking, repr=False)
    cautious: "Design | None" = field(default=None, repr=False, compare=False)

    @property
    def flaw(self) -> Flaw:
        """The one that ends the life."""
        return min(self.flaws, key=lambda flaw: flaw.life)

    @property
    def end_length(self) -> float:
        """The crack's last length, tip to tip; infinite if it is long."""
        return 2 * float(self.fronts.half_length[-1])


@dataclass(frozen=True)
class Design:
    """A stack and its figures: cycles, cycles², N/m, kg/m², money/m² (`None` without prices), Pa·m^0.5, probability.

    Where the crack stops, the life and its variance are infinite. `part` is `None` under the coating model.
    """

    problem: Problem = field(repr=False, compare=False)
    stack: Stack
    layers: tuple[LayerFigures, ...] = field(repr=False, compare=False)
    life: float
    variance: float
    force: float
    mass: float
    cost: float | None
    toughness: float
    delamination: float
    find_reliable_life: Callable[[Self], float] = field(repr=False, compare=False)
    part: PartFigures | None = None

    @cached_property
    def reliable_life(self) -> float:
        """The cycles by which 1 % fail. It costs more than a coating's other figures, so it is found when asked."""
        return self.find_reliable_life(self)

    @property
    def substrate(self) -> LayerFigures | None:
        """`None` where the life ends at the substrate."""
        return self.part.substrate if self.part else None

    @property
    def end_depth(self) -> float:
        """The depth past which the crack is not followed."""
        return self.part.end_depth if self.part else self.layers[-1].bottom

    @property
    def arrest_margin(self) -> float:
        """For a crack that stops, the multiple of the load at which it would run on."""
        return (self.part and self.part.arrest_margin) or _GREATEST_MARGIN

    @property
    def wall(self) -> tuple[LayerFigures, ...]:
        """All that the life comes from: the layers and, in a part, the substrate."""
        return (*self.layers, self.part.substrate) if self.part else self.layers

    @property
    def arrested(self) -> bool:
        return self.life == math.inf

    def ranked(self, life: float) -> float:
        """A life of this design as a number to rank by. A crack that stops beats any life; then its margin counts."""
        return _BEYOND_ANY_LIFE * self.arrest_margin if life == math.inf else life

    @property
    def life_over_bare(self) -> float | None:
        """`None` without a part, where the bare part has no life, and where both cracks stop."""
        if self.part is None or not self.part.bare_life or self.part.bare_life == self.life == math.inf:
            return None
        return self.life / self.part.bare_life

    @property
    def cautious(self) -> "Design | None":
        """This stack in the cautious case of a part."""
        return self.part.cautious if self.part else None

    @property
    def cautious_over_bare(self) -> float | None:
        """`life_over_bare` with every unknown set against the coat. It is a judgement, and no lower bound.

        It is never the greater of the two, as it could be where an assumed flaw robs the bare part of its peening.
        """
        cautious, nominal = self.cautious.life_over_bare if self.cautious else None, self.life_over_bare
        return cautious if cautious is None or nominal is None else min(cautious, nominal)

    @property
    def life_std(self) -> float:
        return math.sqrt(self.variance)

    @property
    def specific_strength(self) -> float:
        """In N·m/kg; NaN for the bare part."""
        return self.force / self.mass if self.mass else math.nan
