"""What the report draws of a part's cracks: its section, the front at several shares of life, and each flaw's life."""

import math

import numpy as np

from designer.core.design import Design, Fronts
from designer.life import describe
from designer.life.description import Section
from designer.output.charts import short
from designer.output.names import capitalised
from designer.storage.document import Json

SHARES = (0.0, 0.25, 0.5, 0.75, 0.9, 1.0)
"""Of the life, at which the front is drawn."""


def section_data(section: Section) -> Json:
    """In mm; a plate has no radius."""
    return {
        "words": capitalised(section.words),
        "wall": section.wall * 1e3,
        "radius": short(section.radius * 1e3, 9),
        "bore": short(section.bore_radius * 1e3, 9),
        "inside": section.coated_inside,
    }


def crack_data(design: Design) -> Json:
    """Empty where there is neither a shape to draw nor a second flaw. `None` is the life of a crack that stops."""
    description = describe(design.problem)
    section, fronts, flaws = description.section, description.fronts(design), description.flaws(design)
    if not section and not description.ending_flaw(design):
        return {}
    first = min((flaw for _, flaw in flaws), key=lambda flaw: flaw.life)
    found: Json = {
        "flaws": [
            {
                "name": capitalised(name.removeprefix("the ")),
                "buriedAt": short(flaw.depth * 1e3) if flaw.origin == "buried" else None,
                "life": short(flaw.life, 9),
                "ends": flaw is first and not design.arrested,
            }
            for name, flaw in flaws
        ]
    }
    if section and fronts:
        shares = SHARES if 0 < design.life < math.inf else (0.0, 1.0)
        found["machined"] = section.before_coating(design).value
        found["axial"] = first.direction == "axial"
        found["fronts"] = [_front(fronts, share) for share in shares]
    return found


def _front(fronts: Fronts, share: float) -> Json:
    """In mm. A long crack has no half length."""
    cycles, top, depth, half_length = front_at(fronts, share)
    sizes = {"top": top, "depth": depth, "halfLength": half_length}
    return {"share": share, "cycles": short(cycles, 9)} | {key: short(size * 1e3, 9) for key, size in sizes.items()}


def front_at(fronts: Fronts, share: float) -> list[float]:
    """The cycles, top, depth and half length after a share of all the cycles.

    A crack takes no time to break through or to become long, so within such an increment it has its later form.
    """
    table = np.column_stack(fronts)
    wanted = share * fronts.cycles[-1]
    if share == 1 or not wanted:
        return [float(value) for value in table[-1 if share == 1 else 0]]
    index = int(np.searchsorted(fronts.cycles, wanted))
    before, after = table[index - 1 : index + 1].tolist()
    weight = (wanted - before[0]) / (after[0] - before[0])
    _, top, depth, half_length = (one + weight * (other - one) for one, other in zip(before, after, strict=True))
    if (before[1] and not after[1]) or after[3] == math.inf or before[3] == math.inf:
        top, half_length = top if after[1] else 0.0, after[3]
    return [float(wanted), float(top), float(depth), float(half_length)]
