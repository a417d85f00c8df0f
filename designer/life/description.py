"""What every medium may ask a life model to say: its load case, its own figures, its assumptions and its notices."""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any, ClassVar, NamedTuple

from designer.core.checks import Verification
from designer.core.design import Design, Flaw, Fronts
from designer.core.problem import Problem
from designer.mechanics.crack_history import CrackHistory
from materials.notice import Notice
from materials.wording import millimetres, rounded

INSPECTION_INTERVAL = "Inspection interval"


class Fact(NamedTuple):
    """A spreadsheet takes `value` as it is. People read a `given` one in full, and a computed one rounded."""

    label: str
    value: float | str | None
    unit: str = ""
    given: bool = False

    @property
    def text(self) -> str:
        if self.value is None or isinstance(self.value, str):
            return self.value or "unknown"
        return f"{f'{self.value:,.6g}' if self.given else rounded(self.value)} {self.unit}".strip()


class Tile(NamedTuple):
    """A key figure at the top of the report."""

    label: str
    value: str
    note: str


class Section(NamedTuple):
    """The finished part, cut across (m). A plate's radii are infinite, and a bar has a `bore_radius` of 0.

    `size_under` gives the size that a shop measures, called `size_name`, at a depth under the coated face.
    """

    words: str
    wall: float
    radius: float
    bore_radius: float
    coated_inside: bool
    size_name: str
    size_under: Callable[[float], float]

    @property
    def is_round(self) -> bool:
        return self.radius < math.inf

    def size_mm(self, depth: float) -> float:
        """Without the noise that floating point adds to it."""
        return round(self.size_under(depth) * 1e3, 9)

    def before_coating(self, design: Design) -> Fact:
        return Fact(f"{self.size_name} before coating", self.size_mm(design.stack.thickness), "mm", given=True)


def life_fact(label: str, life: float) -> Fact:
    return Fact(label, "the crack stops") if life == math.inf else Fact(label, life, "cycles")


def life_facts(label: str, life: float, problem: Problem) -> list[Fact]:
    """In cycles, and then in service if the spec says what they stand for."""
    if not (service := problem.service) or life == math.inf:
        return [life_fact(label, life)]
    return [life_fact(label, life), Fact(f"{label}, in service", service.of(life), service.plural)]


class Description(ABC):
    """Of one problem. A model that has nothing to add to a list leaves it empty."""

    checked_by: ClassVar[str]  # completes "The mean life ..."
    check_title: ClassVar[str]
    scope: ClassVar[tuple[Notice, ...]] = ()  # what is said once of every result
    model_line: ClassVar[tuple[str, ...]] = ()  # for a heading, where a user may not expect this model

    def __init__(self, problem: Problem) -> None:
        self.problem = problem

    @property
    @abstractmethod
    def captions(self) -> Mapping[str, str]:
        """For the report's charts, by their names in its templates."""

    @property
    @abstractmethod
    def life_means(self) -> str: ...

    @property
    @abstractmethod
    def assumptions(self) -> Sequence[str]: ...

    @property
    @abstractmethod
    def setting(self) -> list[str]:
        """The size and the load, in a few words each."""

    @property
    def flaws_text(self) -> str:
        """What the cracks start from, in a few words."""
        return f"initial crack {millimetres(self.problem.crack.initial_depth)}"

    @property
    def section(self) -> Section | None:
        """`None` where the model is not told the shape."""
        return None

    def flaws(self, design: Design) -> list[tuple[str, Flaw]]:
        """Each with its name, the surface flaw first."""
        return []

    def ending_flaw(self, design: Design) -> str | None:
        """The one that ends the life, for a table; `None` for every design of a problem that has only one crack."""
        return None

    def fronts(self, design: Design) -> Fronts | None:
        """Those of the crack that ends the life, from its flaw on; `None` where there is no `section` to show them."""
        return None

    @abstractmethod
    def loading(self, designs: Sequence[Design]) -> Iterable[Fact]:
        """The size and the loads, and the residual stress of each material that `designs` use."""

    def crack_facts(self) -> Iterable[Fact]:
        """What follows the depth of the initial crack."""
        yield Fact("Geometry factor Y", self.problem.crack.geometry_factor, given=True)

    @abstractmethod
    def caveat(self, *, checked: bool) -> str:
        """How far the model is to be trusted, with or without a finite-element check."""

    @abstractmethod
    def notices(self, design: Design) -> Iterable[Notice]:
        """What is doubtful in the substrate, in each layer, and in the life as a whole."""

    def assumed(self, designs: Sequence[Design]) -> Iterable[Notice]:
        """What the model takes for values that are not given: one notice of each kind."""
        return ()

    def search_notices(self) -> Iterable[Notice]:
        return ()

    def check_notices(self, design: Design, check: Verification, history: CrackHistory) -> Iterable[Notice]:
        """Where the check and the model part."""
        return ()

    def unchecked_notices(self, design: Design) -> Iterable[Notice]:
        return ()

    def sentences(self, design: Design) -> list[str]:
        """What follows a design's life."""
        return []

    def allowances(self, design: Design) -> list[str]:
        """What would make the design last just as long as it must."""
        return []

    def predictions(self, design: Design) -> Iterable[Fact]:
        return ()

    def tiles(self, design: Design) -> Iterable[Tile]:
        return ()

    def cells(self, design: Design) -> dict[str, str]:
        """For a table that compares designs, by heading. All designs of a problem have the same headings."""
        return {}

    def shop_notes(self, design: Design) -> Iterable[str]:
        return ()

    def json_keys(self, design: Design) -> dict[str, Any]:
        return {}

    def end_figures(self, design: Design) -> dict[str, Any]:
        """The JSON keys that tell apart designs whose cracks stop, and so have no life to differ in."""
        return {}
