"""What a shop can do, and what follows from that for each material."""

from collections.abc import Sequence
from dataclasses import dataclass

from materials.errors import InputError
from materials.material import Material
from materials.processes import PROCESSES, UNKNOWN_PROCESS, WROUGHT, Process
from materials.treatments import NO_TREATMENT, TREATMENTS, as_typed, treatment_key
from materials.wording import listing


@dataclass(frozen=True)
class Shop:
    """The `[process]` table: the keys of the processes that are `available` (`None` is all), and the one treatment."""

    available: tuple[str, ...] | None = None
    heat_treatment: str = NO_TREATMENT

    def __post_init__(self) -> None:
        if self.available is not None and not self.available:
            raise InputError("is empty; leave it out to allow every process", place="process.available")
        object.__setattr__(self, "heat_treatment", treatment_key(self.heat_treatment))

    @property
    def treatment_temperature(self) -> float | None:
        """That of the hottest step (K), where it is known."""
        return TREATMENTS[self.heat_treatment].temperature if self.heat_treatment in TREATMENTS else None

    def processes_for(self, material: Material) -> list[Process]:
        """Those of the shop that lay the material, the usual one first."""
        available = PROCESSES if self.available is None else self.available
        return [PROCESSES[key] for key in material.processes if key in available]

    def leaves_unchanged(self, material: Material) -> bool:
        """Whether the heat treatment is known to be too cool to change the material."""
        hottest, allowed = self.treatment_temperature, material.max_treatment_temperature
        return self.heat_treatment == NO_TREATMENT or (
            hottest is not None and allowed is not None and hottest <= allowed
        )

    def why_not(self, material: Material) -> str | None:
        """Why no layer of the material, made in this shop, would have the values of the catalogue."""
        if material.processes == (WROUGHT,):
            return "its values are those of wrought stock, which no process lays"
        if material.processes and not self.processes_for(material):
            return f"needs {listing([PROCESSES[key].label for key in material.processes], 'or')}, which the shop lacks"
        if self.available and not material.processes and (unknown := material.extra.get(UNKNOWN_PROCESS)):
            return f"needs {unknown!r}, which is not among the shop's processes"
        needed = material.heat_treatment
        if needed in ("", self.heat_treatment) or (needed == NO_TREATMENT and self.leaves_unchanged(material)):
            return None
        gets = "none" if self.heat_treatment == NO_TREATMENT else treatment_label(self.heat_treatment)
        holds = "as deposited" if needed == NO_TREATMENT else f"after {treatment_label(needed)}"
        return f"its values hold {holds}, but the part's heat treatment is {gets}"


def treatment_label(key: str) -> str:
    return TREATMENTS[key].label if key in TREATMENTS else as_typed(key)


def fuses_onto_unfused(upper: Process | None, lower: Process | None) -> bool:
    """Melting a sprayed or plated layer destroys it."""
    return upper is not None and lower is not None and upper.melts_beneath and not lower.melts_beneath


def in_buildable_order(options: Sequence[Sequence[Process | None]]) -> list[Process | None] | None:
    """One of each layer's options, surface first, such that none is fused onto an unfused one; `None` if there is none.

    Each takes the first that it can.
    """
    possible: list[list[Process | None]] = []
    below: list[Process | None] = [None]
    for own in reversed(options):
        below = [process for process in own if any(not fuses_onto_unfused(process, lower) for lower in below)]
        possible.insert(0, below)
    if not below:
        return None
    chosen: list[Process | None] = [None]
    for own in possible:
        chosen.append(next(process for process in own if not fuses_onto_unfused(chosen[-1], process)))
    return chosen[1:]
