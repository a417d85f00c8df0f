"""Which unknowns make the gap between a design's gain over the bare part and its cautious gain."""

import math
from collections.abc import Collection, Iterator
from dataclasses import replace
from functools import cache
from itertools import combinations
from typing import Self

from designer.core.cautious import Unknown, cautious_case, cautious_stack
from designer.core.clock import Clock
from designer.core.design import Design
from designer.core.problem import Problem
from designer.core.result import CLOSE_ENOUGH, Gap, Lever
from designer.core.stack import Stack
from designer.core.unknowns import GROWTH_CURVE, doubt_factor
from designer.life.coated_part import CoatedPart
from materials.catalogue import Catalogue
from materials.wording import finite

_WORTH_NAMING = math.log1p(CLOSE_ENOUGH)
_MOST_OF_THE_GAP = 0.75  # that one unknown must close, to be named alone
_UNFELT = 0.01
_PAIRED = 4  # of the unknowns that matter most
_AS_IF_STOPPED = 1e15  # cycles


def gap_of(chosen: Design, longest_lived: Design | None, clock: Clock) -> Gap:
    """`longest_lived` is the best on the data as they stand, where that is another stack."""
    gains = _Gains(chosen, clock)
    levers = gains.closing()
    ours, bare = gains.lives(frozenset(levers))
    return Gap(
        levers=tuple(map(gains.lever, levers)),
        gain_if_known=finite(ours / bare) if levers and bare else None,
        leans_on=_Gains(longest_lived, clock).leaned_on(gains) if longest_lived else (),
    )


class _Gains:
    """Of one design in the cautious case, with some of its unknowns known to be as assumed. Gains are logarithms."""

    def __init__(self, design: Design, clock: Clock) -> None:
        self._design, self._clock = design, clock
        self._layers = {layer.material.name: layer for layer in design.layers}
        rules = replace(design.problem.rules, surface=None, materials=None)
        self._problem = replace(design.problem, catalogue=Catalogue([design.problem.substrate]), rules=rules)
        none_known = self._case([])
        self.lives = cache(self._lives)
        self._bare_life = cache(lambda known: CoatedPart(self._case(known)[0], Stack(())).life())
        self._unknowns = frozenset(x for x in self._candidates() if self._case([x]) != none_known)

    def _candidates(self) -> Iterator[Unknown]:
        substrate = self._problem.substrate.name
        yield from (Unknown("buried_flaw"), Unknown("growth_curve", substrate), Unknown("threshold", substrate))
        for name in self._layers:
            yield from (Unknown("growth_curve", name), Unknown("toughness", name), Unknown("residual_stress", name))

    def _case(self, known: Collection[Unknown]) -> tuple[Problem, Stack]:
        problem = self._problem
        for layer in (self._layers[name] for kind, name in known if kind == "residual_stress"):
            problem = problem.with_residual_stress(layer.material, layer.residual_stress)
        return cautious_case(problem, known), cautious_stack(self._design.stack, problem.substrate, known)

    def _lives(self, known: frozenset[Unknown]) -> tuple[float, float]:
        """The design's and the bare part's."""
        self._clock.check()
        substrate = self._problem.substrate.name
        of_the_bare_part = frozenset(x for x in known if x.material in ("", substrate) and x.kind != "residual_stress")
        return CoatedPart(*self._case(known)).life(), self._bare_life(of_the_bare_part)

    def _gain(self, known: Collection[Unknown]) -> float:
        ours, bare = (math.log1p(min(life, _AS_IF_STOPPED)) for life in self.lives(frozenset(known)))
        return ours - bare

    def _cost_alone(self, unknown: Unknown) -> float:
        return self._gain(self._unknowns) - self._gain(self._unknowns - {unknown})

    def _cost_of_the_like(self, unknown: Unknown) -> float:
        """Of that unknown, or else of the costliest of its kind among the layers."""
        like = {unknown} & self._unknowns or {
            x for x in self._unknowns if x.kind == unknown.kind and x.material in self._layers
        }
        return max(map(self._cost_alone, like), default=0.0)

    def closing(self) -> tuple[Unknown, ...]:
        """One, or the two that do most together. One that does nothing alone may only be hidden by another."""
        cautious = self._gain(())
        gap = self._gain(self._unknowns) - cautious
        if gap < _WORTH_NAMING:
            return ()
        ranked = sorted(sorted(self._unknowns), key=lambda x: -self._gain([x]))
        if self._gain(ranked[:1]) - cautious >= _MOST_OF_THE_GAP * gap or len(ranked) == 1:
            return (ranked[0],)
        likely = sorted(ranked, key=lambda x: -self._gain([x]) - self._cost_alone(x))[:_PAIRED]
        pair = max(combinations([x for x in ranked if x in likely], 2), key=self._gain)
        return pair if self._gain(pair) > self._gain(ranked[:1]) + _UNFELT else (ranked[0],)

    def leaned_on(self, other: Self) -> tuple[Lever, ...]:
        """Up to two, each of which alone would cost this design more than the `other`."""
        extra = {x: self._cost_alone(x) - other._cost_of_the_like(x) for x in sorted(self._unknowns)}
        costliest = [x for x in sorted(extra, key=lambda x: -extra[x]) if extra[x] > _UNFELT]
        return tuple(map(self.lever, costliest[:2]))

    def lever(self, unknown: Unknown) -> Lever:
        kind, name = unknown
        words, given_by = _LEVERS[kind]
        material = self._layers[name].material if name in self._layers else self._problem.substrate
        if kind == GROWTH_CURVE and doubt_factor(material, GROWTH_CURVE) == 1:
            words = "growth rate of {} at low ΔK"
        if kind == "threshold" and material.threshold:
            words, given_by = "fatigue limit of {}", "fatigue_limit in a catalogue"
        return Lever(words.format(name), name, kind, given_by)


_LEVERS = {
    "growth_curve": ("growth rate of {}", "coatwright calibrate"),
    "toughness": ("toughness of {}", "toughness in a catalogue"),
    "threshold": ("threshold of {}", "threshold in a catalogue"),
    "residual_stress": ("residual stress of {}", "[part.residual_stress]"),
    "buried_flaw": ("size of buried flaws", "crack.buried_diameter"),
}
