"""What a command found: the one value that the terminal, JSON, recipes and the report are all made from."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import KW_ONLY, dataclass, field, replace
from typing import Literal, NamedTuple

from designer.core.checks import Tolerance, Verification
from designer.core.design import Design
from designer.core.model_result import ModelResult
from designer.core.objectives import Objective
from designer.core.problem import Problem
from materials.notice import Notice


class Swing(NamedTuple):
    """One input, the range over which it was varied in words, and the least and greatest mean life that this gives."""

    name: str
    material: str
    property: str
    basis: str
    range: str
    life_min: float
    life_max: float


class Lead(NamedTuple):
    """Whether the recommended stack is `ahead` of another in life, and the inputs that would reverse that.

    Within `CLOSE_ENOUGH` it is `level`, and not ahead.
    """

    ahead: bool
    reversed_by: tuple[str, ...]
    level: bool = False


class Lever(NamedTuple):
    """An unknown of the cautious case: its name in words, and the key or command that takes it."""

    name: str
    material: str
    property: str
    given_by: str


class Gap(NamedTuple):
    """Between a recommendation's two gains over the bare part.

    Were the `levers` known to be as assumed, the cautious gain would be `gain_if_known`, which is `None` where the
    crack would stop. The stack that lasts longest on the data as they stand, if it is another, `leans_on` those.
    """

    levers: tuple[Lever, ...] = ()
    gain_if_known: float | None = None
    leans_on: tuple[Lever, ...] = ()


@dataclass(frozen=True)
class Sensitivity:
    """The range of the mean life, with each input varied alone and the two that matter most varied together.

    The ranges are judgements, not confidence intervals. `swings` has the widest first. `measure` names up to two.
    """

    life_min: float
    life_max: float
    swings: tuple[Swing, ...]
    over_bare: Lead | None
    over_simpler: Lead | None
    measure: tuple[str, ...]


Command = Literal["design", "pareto", "evaluate", "compare", "verify"]


@dataclass(frozen=True)
class Proof:
    """How a design was found. `gap` is the most, relative to its value, by which another stack could be better.

    `method` says in words what is known, where the search was not that of an exact solver alone.
    """

    objective: Objective
    solver: str
    status: Literal["optimal", "feasible"]
    gap: float | None
    method: str = ""


@dataclass(frozen=True)
class Entry:
    """A design in a result.

    `id` picks it from the saved result. `labels` say why it is worth a look ("longest life", "balanced"); of a front,
    only entries with a label are shown in the terminal. `single_layer` is the best one-layer stack for the same
    objective. `models` holds the failure models' results by name, `verification` the finite-element check, and
    `tolerance` the range of life that the shop's thickness tolerance allows. `caveats` say how far the
    recommendation of this stack can be trusted.
    """

    id: str
    design: Design
    labels: tuple[str, ...] = ()
    proof: Proof | None = None
    single_layer: Design | None = None
    models: Mapping[str, ModelResult] = field(default_factory=dict)
    verification: Verification | None = None
    tolerance: Tolerance | None = None
    caveats: tuple[str, ...] = ()


RECOMMENDED = "recommended"
"""The id of the stack that `design` recommends. One that is on a front keeps its own."""

CLOSE_ENOUGH = 0.05


@dataclass(frozen=True)
class Recommendation:
    """The stack with the fewest layers within `CLOSE_ENOUGH` of the best in `objective`, and what it is set against.

    `simpler` is the best stack with fewer layers. `sensitivity` and `gap` are `None` if time ran out first.
    If it was chosen in the `cautious` case, `by_layer_count` holds the best of each number of layers there, and
    `method` says how they were found.
    """

    entry: Entry
    objective: Objective
    bare: Design | None = None
    simpler: Design | None = None
    sensitivity: Sensitivity | None = None
    _: KW_ONLY
    cautious: bool = False
    by_layer_count: tuple[Design, ...] = ()
    method: str = ""
    gap: Gap | None = None

    @property
    def beats_bare(self) -> bool:
        return beats_bare(self.entry.design)

    @property
    def by_cautious_life(self) -> bool:
        return self.cautious and self.objective.is_a_life


def beats_bare(design: Design) -> bool:
    """Whether it outlasts the bare part even in the cautious case."""
    return (design.cautious_over_bare or 0) > 1 + CLOSE_ENOUGH


@dataclass(frozen=True)
class Result:
    """Designs for one problem.

    `notices` concern the whole result; `entry_notices` gives those of each design. `screened` holds each material
    left out of the search, with the reason. `complete` says whether a front is proven whole, and
    `resolution` within what share a listed design is proven to match every stack, in each objective.
    `by_layer_count` holds the best stack of one layer, of two, and so on; `method` says how they or a front were found.
    """

    command: Command
    problem: Problem
    entries: tuple[Entry, ...]
    notices: tuple[Notice, ...] = ()
    objectives: tuple[Objective, ...] = ()
    screened: Mapping[str, str] = field(default_factory=dict)
    complete: bool | None = None
    method: str = ""
    by_layer_count: tuple[Design, ...] = ()
    recommendation: Recommendation | None = None
    resolution: float | None = field(default=None, kw_only=True)

    @property
    def designs(self) -> tuple[Design, ...]:
        return tuple(entry.design for entry in self.entries)

    @property
    def warnings(self) -> tuple[str, ...]:
        return tuple(map(str, self.notices))

    @property
    def searched(self) -> bool:
        """Whether a search found the stacks, rather than the user giving them."""
        return self.command in ("design", "pareto")

    @property
    def featured(self) -> tuple[Entry, ...]:
        """The entries to show first: all of them, or of a front those with a label."""
        labelled = tuple(entry for entry in self.entries if entry.labels)
        return labelled if labelled and self.command == "pareto" else self.entries

    @property
    def shown(self) -> tuple[Entry, ...]:
        """The recommended entry, if there is one, and then those that are featured."""
        return self._after_the_recommended(self.featured)

    @property
    def all_entries(self) -> tuple[Entry, ...]:
        """The entries, after a recommended one that is not among them."""
        is_among_them = self.recommendation is None or self.recommendation.entry.id != RECOMMENDED
        return self.entries if is_among_them else self._after_the_recommended(self.entries)

    @property
    def other_designs(self) -> tuple[Design, ...]:
        """Those without an entry: the best of each number of layers, in either case."""
        return (*self.by_layer_count, *(self.recommendation.by_layer_count if self.recommendation else ()))

    @property
    def longest_lived(self) -> Design:
        """On the data as they stand."""
        return max((*self.designs, *self.by_layer_count), key=lambda design: design.ranked(design.life))

    def _after_the_recommended(self, entries: tuple[Entry, ...]) -> tuple[Entry, ...]:
        if self.recommendation is None:
            return entries
        first = self.recommendation.entry
        return (first, *(entry for entry in entries if entry.id != first.id))

    def with_entries(self, changed: Iterable[Entry]) -> Result:
        """This result with each changed entry in the place of the one with its id."""
        by_id, chosen = {entry.id: entry for entry in changed}, self.recommendation
        return replace(
            self,
            entries=tuple(by_id.get(entry.id, entry) for entry in self.entries),
            recommendation=chosen and replace(chosen, entry=by_id.get(chosen.entry.id, chosen.entry)),
        )


BEST_CHECKED = "best of those checked (FE life)"
SHORTLISTED = "shortlisted"


def ranked_by_check(entries: Iterable[Entry]) -> list[tuple[Entry, Verification]]:
    """The checked entries, longest finite-element life first. Ties go to the life model, then to the earlier."""
    checked = [(entry, entry.verification) for entry in entries if entry.verification]
    return sorted(
        checked,
        key=lambda pair: (-without_noise(pair[0].design.ranked(pair[1].life)), -without_noise(pair[1].design_life)),
    )


def without_noise(life: float) -> float:
    """A life without the digits that are only rounding."""
    return float(f"{life:.9g}")
