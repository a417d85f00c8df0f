"""The objectives: their names, senses and units, for solvers and for output alike."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from typing import TYPE_CHECKING

from materials.errors import InputError, suggestion

if TYPE_CHECKING:
    from designer.core.design import Design


@dataclass(frozen=True)
class Objective:
    """`name` is what users type. A design's `figure`, in SI, times `scale` is in `unit`, as JSON `key` holds it."""

    name: str
    figure: str
    maximise: bool
    best: str
    key: str
    unit: str
    scale: float = 1.0

    def value(self, design: Design) -> float:
        """In SI; NaN where data are missing."""
        value = getattr(design, self.figure)
        return float("nan") if value is None else value

    def loss(self, design: Design) -> float:
        """The value, signed so that less is better. A crack that stops has no scatter, and ranks by its margin."""
        if design.arrested and self.of_life:
            return -design.ranked(design.life) if self.maximise else 0.0
        return -self.value(design) if self.maximise else self.value(design)

    @property
    def words(self) -> str:
        return self.name.replace("-", " ")

    @property
    def of_life(self) -> bool:
        return self.figure in ("life", "variance", "reliable_life")

    @property
    def is_a_life(self) -> bool:
        """The mean or the 1 % life, and not the scatter."""
        return self.of_life and self.maximise


LIFE = Objective("life", figure="life", maximise=True, best="longest life", key="life_cycles", unit="cycles")
VARIANCE = Objective(
    "variance", figure="variance", maximise=False, best="least variance", key="variance_cycles2", unit="cycles²"
)
RELIABLE_LIFE = Objective(
    "reliable-life",
    figure="reliable_life",
    maximise=True,
    best="longest 1 % life",
    key="life_1_percent_cycles",
    unit="cycles",
)
SPECIFIC_STRENGTH = Objective(
    "specific-strength",
    figure="specific_strength",
    maximise=True,
    best="highest specific strength",
    key="specific_strength_knm_per_kg",
    unit="kN·m/kg",
    scale=1e-3,
)
MASS = Objective("mass", figure="mass", maximise=False, best="least mass", key="mass_kg_per_m2", unit="kg/m²")
COST = Objective("cost", figure="cost", maximise=False, best="least cost", key="cost_per_m2", unit="per m²")

OBJECTIVES = {objective.name: objective for objective in (LIFE, VARIANCE, SPECIFIC_STRENGTH, MASS, COST, RELIABLE_LIFE)}
DEFAULT_OBJECTIVES = ("life", "variance", "specific-strength")


def objectives_named(names: str | Iterable[str]) -> tuple[Objective, ...]:
    """The distinct objectives in names, or comma-separated lists of names."""
    found = []
    for text in [names] if isinstance(names, str) else names:
        for name in text.split(","):
            key = name.strip().lower().replace("_", "-").replace(" ", "-")
            if key not in OBJECTIVES:
                hint = suggestion(key, OBJECTIVES)
                raise InputError(f"unknown objective {name!r}; choose from {', '.join(OBJECTIVES)}.{hint}")
            found.append(OBJECTIVES[key])
    if not found:
        raise InputError("name at least one objective")
    return tuple(dict.fromkeys(found))


def is_by_default(objectives: Iterable[Objective]) -> bool:
    return tuple(objectives) == objectives_named(DEFAULT_OBJECTIVES)
