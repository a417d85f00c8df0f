"""What evaluation, search and storage may ask of a life model."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Sequence
from typing import ClassVar, Protocol

from designer.core.arrays import Floats
from designer.core.clock import UNLIMITED, Clock
from designer.core.design import Design
from designer.core.problem import TOLERANCE, Problem, Span
from designer.core.stack import Stack
from designer.life.description import Description
from designer.life.quick_model import QuickModel
from designer.mechanics.crack_history import CrackHistory, CrackModel
from materials.material import Material
from materials.processes import Process
from materials.properties import CURVE_KEYS, HOT_EXPANSION_FIELDS

_PROPERTIES = ("crack_step", "toughness", "modulus", "strength", "yield_strength", "elongation", "density", "price")


class ToleranceSearch(Protocol):
    """For one design. Arrays hold the thickness of each layer."""

    method: str  # completes "The range comes from ..."
    points: int  # the sizes that are tried for a layer when it alone varies
    least_share: float  # of a layer, which is left where its tolerance would remove it

    def extreme(self, low: Floats, high: Floats, sign: int) -> Floats:
        """The thicknesses with the greatest `sign` times life."""

    def lives(self, trials: Floats) -> Floats: ...


class LifeModel(ABC):
    """The model of one problem."""

    additive: ClassVar[bool]
    """Whether a layer's life depends only on its own depth. Then lives add up, and the solvers prove the best."""
    counts_substrate: ClassVar[bool]
    """Whether the crack is followed into the substrate. Then the bare part has a life, and a surface may crack."""
    independent_check: ClassVar[bool]
    """Whether the finite-element check is a second opinion, and not the same model on a finer mesh."""
    keeps_shop_rules: ClassVar[bool]
    """Whether a search is held to what the shop's processes can build."""
    extra_properties: ClassVar[tuple[str, ...]] = ()
    """Those of a material that this model reads, and others do not."""
    precision: ClassVar[float] = TOLERANCE
    """Within which its figures are the same on any machine."""

    def __init__(self, problem: Problem, description: Description) -> None:
        self.problem, self.description = problem, description

    @property
    def properties(self) -> tuple[str, ...]:
        """Those of a material that the figures rest on."""
        thermal = ("expansion", *HOT_EXPANSION_FIELDS, "poisson") if self.problem.load.cooling else ()
        return (*CURVE_KEYS, *_PROPERTIES, *thermal, *self.extra_properties)

    @abstractmethod
    def evaluate(self, stacks: Sequence[Stack]) -> list[Design]:
        """Designs with all that objectives and limits need."""

    def with_lives_only(self, stack: Stack) -> Design:
        """A design of which only the lives are to be used, so that a model may leave the rest out."""
        return self.evaluate([stack])[0]

    def completed(self, designs: Sequence[Design], clock: Clock = UNLIMITED) -> list[Design]:
        """With what people read too, which a search has no need of. Once time is up, the costliest is left out."""
        return list(designs)

    def bare(self, clock: Clock = UNLIMITED) -> Design | None:
        return self.completed(self.evaluate([Stack(())]), clock)[0] if self.counts_substrate else None

    @abstractmethod
    def checked(self, stack: Stack, halvings: int) -> tuple[CrackModel, CrackHistory]:
        """The crack of the finite-element check, on its mesh halved so many times."""

    @property
    def checks_same_crack(self) -> bool:
        """Whether the check models the crack of the spec."""
        return True

    @abstractmethod
    def tolerance_search(self, design: Design) -> ToleranceSearch: ...

    @abstractmethod
    def least_peak_stresses(self, materials: Sequence[Material], *, on_surface: bool = False) -> Floats:
        """The least that a layer of each can have in any stack; NaN where that is not known."""

    def quick_model(self, materials: Sequence[Material], clock: Clock) -> QuickModel | None:
        """What ranks stacks of these materials, where lives do not add up."""
        return None

    def without_residual_stress(self, stacks: Iterable[Stack]) -> list[Material]:
        """The materials whose residual stress would change the life, but is not known."""
        return []

    @property
    def low_life_is_rough(self) -> bool:
        """Whether the 1 % life is too rough to choose a stack by."""
        return False

    def search_processes(self, material: Material) -> dict[Process | None, Span]:
        """Those to whose rules a search holds a layer, each with the thickness that it can lay. `None` has no rules."""
        if self.keeps_shop_rules and self.problem.shop.processes_for(material):
            return dict(self.problem.process_spans(material).items())
        return {None: self.problem.layer_span(material)}

    def search_widths(self, material: Material) -> range:
        """In steps, from the thinnest layer that any process lays to the thickest."""
        rules = self.problem.rules
        widths = [span.multiples(rules.step, rules.steps) for span in self.search_processes(material).values()]
        return range(min((x.start for x in widths), default=1), max((x.stop for x in widths), default=1))
