"""The design problem: frozen values in SI. An error's place is the key of the spec that holds the value."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field, fields, replace
from functools import cached_property
from pathlib import Path

from designer.core.errors import require, require_positive
from designer.core.loading import EDGE_CRACK_FACTOR, ONLY_A_TUBE, RATIO_BELOW_ONE, Crack, Load, Part, Shape
from designer.core.service import Service
from designer.core.shop import Shop, in_buildable_order
from designer.core.stack import Stack
from materials.catalogue import Catalogue
from materials.errors import InputError
from materials.material import Material, name_key
from materials.processes import Process
from materials.synergy import Synergy
from materials.wording import cycles, millimetres

TOLERANCE = 1e-9
"""Values this close, relative to their size, are equal: on the grid, against a limit, and between designs."""


NEEDS_PART = 'needs a [part] table with the thickness of the wall, as in thickness = "20 mm"'
SHAPE_GIVES_Y = "cannot stand beside part.shape, which gives Y itself; leave it out"
MOST_LOADS = 1000
MOST_WALL_OVER_FLAW = 1e6
DEFAULT_FINAL_SHARE, MOST_FINAL_SHARE = 0.7, 0.95
"""The final depth of the crack over the thickness of the part."""
DEFAULT_FINAL_SHARE_OF_A_BAR, MOST_FINAL_SHARE_OF_A_BAR = 0.5, 0.6
_COMPRESSION_NEEDS_PART = f"A wholly compressive load {NEEDS_PART}"
_NEEDS_SHAPE = 'needs a shape under [part]: "plate", "bar" or "tube"'


@dataclass(frozen=True)
class Span:
    """A range of thickness (m), ends included."""

    min: float = 0.0
    max: float = math.inf

    def __and__(self, other: Span) -> Span:
        return Span(max(self.min, other.min), min(self.max, other.max))

    def holds(self, thickness: float) -> bool:
        return self.min * (1 - TOLERANCE) <= thickness <= self.max * (1 + TOLERANCE)

    def multiples(self, step: float, most: float = math.inf) -> range:
        """The positive whole numbers of steps, up to `most`, whose thickness is in the range."""
        first = max(1, math.ceil(self.min / step * (1 - TOLERANCE)))
        return range(first, math.floor(min(self.max / step * (1 + TOLERANCE), most)) + 1)


@dataclass(frozen=True)
class Rules:
    """What may be built: the `[stack]` table.

    `surface` and `materials` name those allowed in the first layer and in the others; `None` allows all. `tolerance`
    is the ± (m) within which the shop holds each layer; it does not change the search. `min_hardness` (HV) is
    that of the first layer.
    """

    thickness: Span
    step: float
    _: KW_ONLY
    layer_thickness: Span = Span()
    max_layers: int = 5
    surface: tuple[str, ...] | None = None
    materials: tuple[str, ...] | None = None
    min_hardness: float | None = None
    tolerance: float | None = None

    def __post_init__(self) -> None:
        require_positive(self.thickness.max, "stack.thickness")
        require_positive(self.step, "stack.step")
        require(self.thickness.max / self.step < 1e15, "stack.step", "is far too fine for the thickness")
        for name in ("thickness", "layer_thickness"):
            span = getattr(self, name)
            require(0 <= span.min < math.inf and span.max > 0, f"stack.{name}", "must be positive")
            require(span.min <= span.max * (1 + TOLERANCE), f"stack.{name}", "min is above max")
        require(self.tolerance is None or 0 <= self.tolerance < math.inf, "stack.tolerance", "must not be negative")
        require(self.min_hardness is None or 0 < self.min_hardness < math.inf, "stack.min_hardness", "must be positive")
        require(self.max_layers >= 1, "stack.max_layers", "must be at least 1")
        for name in ("surface", "materials"):
            names = getattr(self, name)
            require(names is None or len(names) > 0, f"stack.{name}", "is empty; leave it out to allow every material")

    @cached_property
    def steps(self) -> int:
        """The number of steps in the thickest stack."""
        return self.thickness.multiples(self.step).stop - 1


@dataclass(frozen=True, kw_only=True)
class Limits:
    """Limits on the whole stack, in cycles, kg/m², money/m², N/m, Pa·m^0.5, probability and count."""

    min_life: float | None = None
    max_mass: float | None = None
    max_cost: float | None = None
    min_force: float | None = None
    min_toughness: float | None = None
    max_delamination: float | None = None
    max_materials: int | None = None

    def __post_init__(self) -> None:
        given = self.given()
        for name, value in given.items():
            require(0 <= value < math.inf, f"limits.{name}", "must be finite and not negative")
        require(given.get("max_delamination", 0) <= 1, "limits.max_delamination", "is a probability, so at most 1")
        require(given.get("max_materials", 1) >= 1, "limits.max_materials", "must be at least 1")

    def given(self) -> dict[str, float]:
        return {f.name: value for f in fields(self) if (value := getattr(self, f.name)) is not None}


@dataclass(frozen=True)
class Problem:
    """Everything that decides which stacks may be built and how good each is.

    With a `part`, lives are those of the part model, and without one those of the coating model.
    `load_files` names the files that the loads were counted from, and `service` says what their cycles stand for.
    `models` holds the `[models.NAME]` tables as written, `notes` what reading the inputs found worth saying, and
    `inputs` the files that were read, which output must not replace.
    """

    catalogue: Catalogue
    synergy: Synergy
    substrate: Material
    load: Load
    crack: Crack
    rules: Rules
    limits: Limits = Limits()
    _: KW_ONLY
    part: Part | None = None
    other_loads: tuple[Load, ...] = ()
    load_files: tuple[str, ...] = ()
    service: Service | None = None
    detectable_depth: float | None = None
    shop: Shop = field(default_factory=Shop)
    title: str = ""
    models: Mapping[str, Mapping[str, object]] = field(default_factory=dict, hash=False)
    settings: tuple[tuple[str, str], ...] = ()  # the keys of the spec that were changed, and their values as typed
    notes: tuple[str, ...] = ()
    inputs: tuple[Path, ...] = field(default=(), compare=False)

    def __post_init__(self) -> None:
        require(
            self.load.cooling == 0 or self.substrate.expansion is not None,
            "substrate",
            f"{self.substrate.name} has no expansion, which the residual stress needs; "
            "give one, or leave out stress_free_temperature",
        )
        for key in ("surface", "materials"):
            for name in getattr(self.rules, key) or ():
                try:
                    self.catalogue[name]
                except InputError as error:
                    raise error.at(place=f"stack.{key}") from None
        self._check_shape(self.part.shape if self.part else None)
        if self.part:
            self._check_part(self.part)
            return
        for place, given in (
            ("load", self.other_loads),
            ("load.kind", self.load.kind != "tension"),
            ("crack.final_depth", self.crack.final_depth is not None),
            ("crack.buried_diameter", self.crack.buried),
            ("crack.bare_initial_depth", self.crack.bare_initial_depth),
            ("inspection.detectable_depth", self.detectable_depth is not None),
        ):
            require(not given, place, NEEDS_PART)
        require(self.load.stress_ratio < 1, "load.stress_ratio", f"{RATIO_BELOW_ONE}. {_COMPRESSION_NEEDS_PART}")

    def _check_shape(self, shape: Shape | None) -> None:
        require(bool(shape) or self.crack.initial_length is None, "crack.initial_length", _NEEDS_SHAPE)
        require(not shape or self.crack.geometry_factor == EDGE_CRACK_FACTOR, "crack.geometry_factor", SHAPE_GIVES_Y)
        for number, load in enumerate(self.loads, 1):
            place = f"load[{number}].kind" if self.other_loads else "load.kind"
            require(load.kind != "pressure" or shape == "tube", place, f"pressure {ONLY_A_TUBE}")

    def _check_part(self, part: Part) -> None:
        is_bar, crack, final = part.shape == "bar", self.crack, self.final_depth
        wall = f"{'part.diameter' if is_bar else 'part.thickness'}, {millimetres(part.thickness)}"
        require(self.rules.thickness.max < part.room, "stack.thickness", f"must be less than {part.room_name}")
        require(crack.initial_depth < part.thickness, "crack.initial_depth", f"must be less than {wall}")
        share = MOST_FINAL_SHARE_OF_A_BAR if is_bar else MOST_FINAL_SHARE
        in_range = 0 < final <= share * part.thickness * (1 + TOLERANCE)
        require(in_range, "crack.final_depth", f"must lie between 0 and {share:g} of {wall}")
        shallower = f"must be less than crack.final_depth, {millimetres(final)}"
        require(crack.initial_depth < final, "crack.initial_depth", shallower)
        require((crack.bare_initial_depth or 0) < final, "crack.bare_initial_depth", shallower)
        sizes = {"initial_depth": crack.initial_depth, "bare_initial_depth": crack.bare_initial_depth}
        for key, size in (sizes | {"buried_diameter": crack.buried}).items():
            resolved = (size or math.inf) * MOST_WALL_OVER_FLAW >= part.thickness * (1 - TOLERANCE)
            require(resolved, f"crack.{key}", f"must be at least 1/{MOST_WALL_OVER_FLAW:,.0f} of {wall}")
        if crack.buried:
            fits = self.rules.thickness.max + crack.buried < part.room
            require(fits, "crack.buried_diameter", f"does not fit under the thickest stack, within {part.room_name}")
        if part.shape == "bar" and crack.initial_length not in (None, "long"):
            round_it = f'must be less than the way round the bar, {millimetres(math.pi * part.thickness)}, or "long"'
            require(crack.half_length < math.pi * part.radius, "crack.initial_length", round_it)
        if self.detectable_depth is not None:
            require_positive(self.detectable_depth, "inspection.detectable_depth")
            require(self.detectable_depth < part.thickness, "inspection.detectable_depth", f"must be less than {wall}")
        require(len(self.loads) <= MOST_LOADS, "load", f"has {len(self.loads):,} loads; the most is {MOST_LOADS:,}")

    def check_room(self, coat: float) -> None:
        """For a given stack of this thickness, which need not keep the rules."""
        if not (part := self.part):
            return
        if coat * (1 + TOLERANCE) >= part.room:
            raise InputError(f"the stack is {millimetres(coat)} thick, and must be less than {part.room_name}")
        if (coat + self.crack.buried) * (1 + TOLERANCE) >= part.room:
            raise InputError(f"crack.buried_diameter does not fit under this stack, within {part.room_name}")

    @property
    def loads(self) -> tuple[Load, ...]:
        return (self.load, *self.other_loads)

    @property
    def greatest_load(self) -> Load:
        return max(self.loads, key=lambda load: load.stress_range)

    @cached_property
    def of_bare_part(self) -> Problem:
        """With the bare part's own flaw, if it has one."""
        depth = self.crack.bare_initial_depth
        return self if depth is None else replace(self, crack=self.crack.at_depth(depth))

    def life_text(self, life: float) -> str:
        """In cycles, and in service if the spec says what they stand for."""
        return cycles(life) + (f" ({self.service.text(life)})" if self.service and life < math.inf else "")

    def with_loads(self, loads: Sequence[Load]) -> Problem:
        """This problem under other loads, at the same temperatures."""
        first = replace(
            loads[0],
            stress_free_temperature=self.load.stress_free_temperature,
            service_temperature=self.load.service_temperature,
        )
        return replace(self, load=first, other_loads=tuple(loads[1:]))

    def with_residual_stress(self, material: Material, stress: float) -> Problem:
        assert self.part is not None
        stresses = {**self.part.residual_stress, material.name: stress}
        return replace(self, part=replace(self.part, residual_stress=stresses))

    @property
    def final_depth(self) -> float:
        """The depth at which the life of a part ends, unless it breaks sooner. Infinite without a part."""
        if self.crack.final_depth is not None:
            return self.crack.final_depth
        if not self.part:
            return math.inf
        return (DEFAULT_FINAL_SHARE_OF_A_BAR if self.part.shape == "bar" else DEFAULT_FINAL_SHARE) * self.part.thickness

    @property
    def least_flaw(self) -> float:
        """The depth of the smallest flaw that a part's mesh can resolve."""
        return self.part.thickness / MOST_WALL_OVER_FLAW if self.part else 0.0

    @property
    def counts_delays(self) -> bool:
        """A curved front crosses an interface bit by bit, so on a part with a shape no delay holds it up."""
        return not (self.part and self.part.shape)

    @property
    def saved(self) -> bool:
        """Whether this was read from a recipe or a saved result, not from a spec."""
        return bool(self.inputs) and self.inputs[0].suffix.lower() == ".json"

    @cached_property
    def _listed(self) -> frozenset[str]:
        return frozenset(map(name_key, (*(self.rules.materials or ()), *(self.rules.surface or ()))))

    def lists(self, material: Material) -> bool:
        """Whether `stack.materials` lets a stack use `material`. Those named for the surface need not be repeated."""
        return self.rules.materials is None or material.key in self._listed

    @cached_property
    def surfaces(self) -> list[Material]:
        """The materials that `stack.surface` and `stack.min_hardness` allow in the first layer."""
        named = self.catalogue if self.rules.surface is None else [self.catalogue[name] for name in self.rules.surface]
        return [material for material in named if (material.hardness or 0) >= (self.rules.min_hardness or 0)]

    def process_spans(self, material: Material) -> dict[Process, Span]:
        """The shop's processes that can lay a layer of the grid, the usual one first, with the thickness of one."""
        span, step = self.layer_span(material), self.rules.step
        spans = {x: span & Span(x.min_thickness, x.max_thickness) for x in self.shop.processes_for(material)}
        return {process: own for process, own in spans.items() if own.multiples(step, self.rules.steps)}

    def usual_process(self, material: Material) -> Process | None:
        """The shop's first that can lay a layer of the grid, or else its first."""
        return next(iter(self.process_spans(material) or self.shop.processes_for(material)), None)

    def processes_of(self, stack: Stack) -> list[Process | None]:
        """By layer: the first that lays its thickness and suits its neighbours. `None` where no process is stated."""
        options: list[list[Process | None]] = []
        for layer in stack.layers:
            known = self.shop.processes_for(layer.material)
            fitting = [x for x in known if Span(x.min_thickness, x.max_thickness).holds(layer.thickness)]
            options.append([*fitting] or [self.usual_process(layer.material)])
        return in_buildable_order(options) or [own[0] for own in options]

    def layer_span(self, material: Material) -> Span:
        """The thickness that a layer of `material` may have, by the rules and by its own limits."""
        return self.rules.layer_thickness & Span(material.min_thickness or 0.0, material.max_thickness or math.inf)
