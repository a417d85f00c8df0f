"""A finished sweep: its points, and what they show together."""

import math
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

from designer.core.stack import BARE
from designer.storage.document import FORMAT, Json
from designer.sweeps.axes import Axis
from materials.wording import listing, rounded

_MOST_LINES = 6
GAINS = {"life_over_bare": "on the data as they stand", "cautious_over_bare": "in the cautious case"}


def stack_text(design: Json) -> str:
    """As `--stack` takes it."""
    return ", ".join(f"{x['material']}: {x['thickness_mm']:.12g} mm" for x in design["layers"]) or BARE


def sequence_text(design: Json) -> str:
    return " / ".join(layer["material"] for layer in design["layers"]) or BARE


def shown_designs(point: Json) -> list[Json]:
    """The recommended design, or else each stack that was given."""
    if "recommendation" in point or point.get("objectives"):
        return [point["recommendation"]["design"]] if point.get("recommendation") else []
    return list(point["designs"])


def serious_notices(point: Json, design: Json) -> dict[tuple[str, str], str]:
    """By code and subject: those of one design and of its point as a whole, without the ids that a point puts first."""
    own = design.get("warnings", ())
    others = tuple(text for other in point["designs"] for text in other["warnings"] if text not in own)
    found = {}
    for text, notice in zip(point.get("warnings", ()), point.get("notices", ()), strict=True):
        if notice["severity"] == "serious" and not text.endswith(others):
            found[notice["code"], notice["subject"]] = next(filter(text.endswith, own), text)
    return found


def _point_notices(point: Json) -> dict[tuple[str, str], str]:
    """Those of all the designs shown. One that does not concern them all names a stack that has it."""
    designs = shown_designs(point) or [{}]
    each = [serious_notices(point, design) for design in designs]
    found: dict[tuple[str, str], str] = {}
    for design, own in zip(designs, each, strict=True):
        for kind, text in own.items():
            is_shared = all(other.get(kind) == text for other in each)
            found.setdefault(kind, text if is_shared else f'in "{stack_text(design)}", {text}')
    return found


def life_of(design: Json) -> float:
    return math.inf if design["life_cycles"] is None else float(design["life_cycles"])


def gain_of(design: Json, key: str) -> float | None:
    """Infinite where only this crack stops."""
    if design.get(key) is None and design.get("arrested") and not design.get("bare_arrested"):
        return math.inf
    return design.get(key)


class BreakEven(NamedTuple):
    """By that `gain`, the `stack` is level with the bare part at this `value` of the `key`, and the `others`."""

    stack: str
    key: str
    value: str
    gain: str
    better_above: bool
    others: dict[str, str]


class Stretch(NamedTuple):
    """The recommendation is this `stack` at each point from the `first` value to the `last`."""

    stack: str
    first: str
    last: str


class LeastLoss(NamedTuple):
    """The stack that falls least short of each point's best. Its `worst_loss` is a share, `at` some point."""

    stack: str
    worst_loss: float
    at: dict[str, str]
    measure: str
    among: int


@dataclass(frozen=True)
class Sweep:
    """Each of the `points` is what its single command prints as JSON, with the values that were varied under `set`."""

    title: str
    axes: tuple[Axis, ...]
    settings: dict[str, str]
    designed: bool
    points: tuple[Json, ...]
    break_even: tuple[BreakEven, ...] = ()
    stretches: tuple[Stretch, ...] = ()
    least_loss: LeastLoss | None = None
    least_cautious_loss: LeastLoss | None = None  # of given stacks, which `least_loss` compares by life

    @property
    def findings(self) -> list[str]:
        """What was learned, in a few sentences."""
        losses = [self.least_loss] if self.least_loss else []
        if losses and (cautious := self.least_cautious_loss) and cautious.stack != losses[0].stack:
            losses.append(cautious)
        return [*self._on_recommendations(), *self._on_break_even(), *map(_on_loss, losses), *self._on_failures()]

    @property
    def warnings(self) -> list[str]:
        """The commonest kinds of serious notice, each with its first example and the number of points that have it."""
        texts, counts = dict[tuple[str, str], str](), Counter[tuple[str, str]]()
        for point in self.points:
            own = _point_notices(point)
            for kind, text in own.items():
                texts.setdefault(kind, f"first at {' and '.join(point['set'].values())}: {text}")
            counts.update(own.keys())
        commonest = counts.most_common()
        lines = [
            f"At {count:,} of {len(self.points):,} points, {texts[kind]}" for kind, count in commonest[:_MOST_LINES]
        ]
        if rarer := commonest[_MOST_LINES:]:
            lines.append(f"{len(rarer)} more kinds are in the points' JSON.")
        return lines

    def as_json(self) -> Json:
        return {
            "format": FORMAT,
            "keys": [axis.key for axis in self.axes],
            **({"set": self.settings} if self.settings else {}),
            "points": list(self.points),
            "break_even": [found._asdict() for found in self.break_even],
            "same_recommendation": [stretch._asdict() for stretch in self.stretches],
            "least_loss": self.least_loss and self.least_loss._asdict(),
            "least_cautious_loss": self.least_cautious_loss and self.least_cautious_loss._asdict(),
            "findings": self.findings,
            "warnings": self.warnings,
        }

    def _on_recommendations(self) -> Iterator[str]:
        for x in self.stretches[:_MOST_LINES]:
            where = f"At {x.first}" if x.first == x.last else f"From {x.first} to {x.last}"
            yield f"{where}, the recommendation is {x.stack}."
        if self.stretches[_MOST_LINES:]:
            yield f"It changes {len(self.stretches) - _MOST_LINES} more times."
        if self.designed and len(self.axes) > 1:
            counts = Counter(sequence_text(design) for point in self.points for design in shown_designs(point))
            if counts:
                shares = [f"{name} at {count:,}" for name, count in counts.most_common()]
                yield f"The recommended sequence is {listing(shares, most=4)} of the {len(self.points):,} points."

    def _on_break_even(self) -> Iterator[str]:
        for x in self.break_even[:_MOST_LINES]:
            others, side = f", with {settings_text(x.others)}" * bool(x.others), "above" if x.better_above else "below"
            where = f"{x.key} = {x.value}{others}, {GAINS[x.gain]}"
            yield f"{x.stack} breaks even with the bare part at {where}. It wins {side} that."
        if self.break_even[_MOST_LINES:]:
            yield f"{len(self.break_even) - _MOST_LINES} more break-even values are in the JSON."
        coated = [design for point in self.points for design in shown_designs(point) if design["layers"]]
        for key, case in GAINS.items():
            gains = [gain for design in coated if (gain := gain_of(design, key)) is not None]
            if gains and (min(gains) > 1 or max(gains) < 1):
                which = "The recommended stack" if self.designed else "Each stack"
                verb = "outlasts" if min(gains) > 1 else "falls short of"
                yield f"{which} {verb} the bare part throughout, {case}: {_span(min(gains), max(gains))}."

    def _on_failures(self) -> Iterator[str]:
        if (
            self.points[1:]
            and self.points[0]["designs"]
            and all(x["designs"] == self.points[0]["designs"] for x in self.points)
        ):
            yield "No figure changes over the sweep, so these values play no part in the answer."
        if failed := [point for point in self.points if "error" in point]:
            count = f"{len(failed):,} of {len(self.points):,} points have no answer"
            yield f"{count}. At {settings_text(failed[0]['set'])}: {failed[0]['error']}"


def _on_loss(x: LeastLoss) -> str:
    if x.worst_loss >= 1:
        return "No one of these stacks serves over the whole sweep: each breaks a rule, or loses all, at some point."
    if x.worst_loss < 1e-9:
        return f"Of the {x.among} stacks compared, none beats {x.stack} at any point, by {x.measure}."
    loss = f"{rounded(100 * x.worst_loss, 2)} % of the best {x.measure}, at {settings_text(x.at)}"
    return f"Of the {x.among} stacks compared, {x.stack} loses least over the whole sweep: at worst {loss}."


def settings_text(settings: dict[str, str]) -> str:
    return " and ".join(f"{key} = {value}" for key, value in settings.items())


def _span(least: float, most: float) -> str:
    low, high = ("a crack that stops" if gain == math.inf else f"×{rounded(gain)}" for gain in (least, most))
    return low if low == high else f"{low} to {high}"
