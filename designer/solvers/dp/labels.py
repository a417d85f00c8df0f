"""The labelling algorithm for resource-constrained shortest paths, with dominance, bounds and an optional beam.

A label is a partial stack. Labels grow by moves: a layer and a contact in turn. One is dropped if the cost-to-go
tables show that it leads to no wanted stack, or if another at the same place dominates it.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from typing import Any, NamedTuple, Protocol

import numpy as np

from designer.core.arrays import Floats, Ints, concatenated_ranges
from designer.core.clock import Clock
from designer.graph.arcs import RESOURCES, PathBatch
from designer.graph.size import LABEL_MEMORY
from designer.solvers.bellman import CostToGo
from designer.solvers.completion import best_completions
from designer.solvers.dominance import ROUNDING, non_dominated
from designer.solvers.program import Program, material_sets

_NUMBERS_PER_SLICE = 3_000_000  # in the bounds of one slice of labels
_MOST_COMPLETIONS = 15_000  # of one batch of labels


class Target(Protocol):
    """What a search looks for. A label's bounds are the least that each table's form can be on its stacks."""

    @property
    def tables(self) -> Sequence[CostToGo]: ...

    @property
    def dominance_forms(self) -> Floats:
        """A form in each row. Of two labels at one place, one that is no higher in any of them dominates."""

    def prune(self, so_far: Floats, to_go: Floats, label: Ints, move: Ints) -> Ints:
        """The indices of the pairs that may lead to a wanted stack, by `so_far[:, label] + to_go[:, move]`."""

    def choose(self, bounds: Floats, count: int) -> Ints:
        """About `count` of the most promising labels, whose bounds are the columns."""

    def offer(self, paths: PathBatch, totals: Floats) -> None:
        """Take note of whole stacks."""


class _Labels(NamedTuple):
    """Partial stacks, a row each. `place` is where one stands, as `material * stride + depth`."""

    place: Ints
    totals: Floats
    materials: Ints
    widths: Ints

    def take(self, index: Ints | slice) -> _Labels:
        return _Labels(self.place[index], self.totals[index], self.materials[index], self.widths[index])


class _Moves(NamedTuple):
    """From the place at index `origin` to `place`: a layer of width `choice`, or a contact to material `choice`."""

    origin: Ints
    choice: Ints
    place: Ints
    totals: Floats


class LabelSearch:
    """One pass over the stacks of a program. Batches of labels go depth first, which bounds the memory.

    With a `beam` this is beam search: only about that many labels go on from each stage. With `contenders`, which
    picks whole stacks by their totals, labels are also completed at each stage, and those picked are offered.
    """

    def __init__(
        self,
        program: Program,
        target: Target,
        clock: Clock,
        beam: int | None = None,
        *,
        contenders: Callable[[Floats], Ints] | None = None,
    ) -> None:
        self.program, self.arcs, self.target, self.clock, self.beam = program, program.arcs, target, clock, beam
        self.contenders = contenders
        self.exhaustive = True
        self.forms = np.array([table.form for table in target.tables])
        self.stride = self.arcs.max_depth + 1
        self.batch = _batch_size(self.arcs.max_layers, len(target.dominance_forms))

    def run(self) -> bool:
        """True if the beam left no label behind, so that the pass missed nothing."""
        first: Any = np.flatnonzero(self.arcs.on_surface).astype(np.int32)[:, None]  # 32 bits halve a path's memory
        place, totals = first[:, 0] * np.intp(self.stride), np.zeros((len(first), RESOURCES))
        roots = _Labels(place, totals, materials=first, widths=first[:, :0])
        pending = [self._advance(roots)]
        while pending:
            labels = next(pending[-1], None)
            if labels is None:
                pending.pop()
            elif len(labels.place):
                pending.append(self._advance(labels))
        return self.exhaustive

    def _advance(self, labels: _Labels) -> Iterator[_Labels]:
        """Batches of the labels one move on. A layer and a contact take turns.

        The labels are extended a slice at a time. The new ones are filtered whenever they outgrow a batch, and handed
        on early if they are still many.
        """
        adds_layer = labels.materials.shape[1] > labels.widths.shape[1]
        layers_left = self.arcs.max_layers - labels.materials.shape[1]
        to_go = [table.iterate(layers_left, at_top=not adds_layer).ravel() for table in self.target.tables]
        max_moves = len(self.arcs.widths) if adds_layer else max(1, self.arcs.max_contacts)
        size = max(1, min(_NUMBERS_PER_SLICE // (max_moves * (len(to_go) + RESOURCES)), self.batch // max_moves))
        found: list[_Labels] = []
        for begin in range(0, len(labels.place), size):
            self.clock.check()
            found.append(self._extend(labels.take(slice(begin, begin + size)), to_go, adds_layer))
            done = begin + size >= len(labels.place)
            if done or sum(len(part.place) for part in found) > self.batch:
                merged = self._filter(_Labels(*map(np.concatenate, zip(*found, strict=True))), to_go, adds_layer)
                found = [merged]
                if done or (self.beam is None and len(merged.place) > self.batch / 2):
                    found = []
                    yield merged

    def _extend(self, labels: _Labels, to_go: list[Floats], adds_layer: bool) -> _Labels:
        """Every move that passes the bounds, from labels sorted by place.

        Moves are pruned twice. First each is tried once for its place, with the least of each form among the labels
        there: if it fails with that ideal label, it fails with all. Those that are left are tried with each label.
        """
        places, begins, counts = np.unique(labels.place, return_index=True, return_counts=True)
        moves = self._layers(places) if adds_layer else self._contacts(places)
        can_finish = np.isfinite(to_go[0][moves.place])
        moves = _Moves._make(field[can_finish] for field in moves)
        so_far, rest = self.forms @ labels.totals.T, self._bounds(moves.totals, moves.place, to_go)
        ideal = np.minimum.reduceat(so_far, begins, axis=1)
        move = self.target.prune(ideal, rest, moves.origin, np.arange(len(moves.origin)))
        index, label = concatenated_ranges(begins[moves.origin[move]], counts[moves.origin[move]])
        move = move[index]
        if len(places) < len(labels.place):
            kept = self.target.prune(so_far, rest, label, move)
            label, move = label[kept], move[kept]
        materials, widths, choice = labels.materials[label], labels.widths[label], moves.choice[move].astype(np.int32)
        if adds_layer:
            widths = np.column_stack([widths, choice])
        else:
            materials = np.column_stack([materials, choice])
        grown = _Labels(moves.place[move], labels.totals[label] + moves.totals[move], materials, widths)
        if self.program.max_materials is None or adds_layer:
            return grown
        return grown.take(np.flatnonzero((material_sets(materials) >= 0).sum(axis=1) <= self.program.max_materials))

    def _layers(self, places: Ints) -> _Moves:
        arcs = self.arcs
        material, top = np.divmod(places, self.stride)
        origin, index = np.nonzero(arcs.fits[material] & (top[:, None] + arcs.widths <= arcs.max_depth))
        width = arcs.widths[index]
        totals = arcs.layer_totals(material[origin], width, top[origin])
        return _Moves(origin=origin, choice=width, place=places[origin] + width, totals=totals)

    def _contacts(self, places: Ints) -> _Moves:
        arcs = self.arcs
        material, depth = np.divmod(places, self.stride)
        origin, contact = concatenated_ranges(arcs.contact_starts[material], np.diff(arcs.contact_starts)[material])
        lower, depth = arcs.lower[contact], depth[origin]
        totals = arcs.contact_totals[contact] * arcs.contact_counts[depth, None]
        return _Moves(origin=origin, choice=lower, place=lower * self.stride + depth, totals=totals)

    def _bounds(self, totals: Floats, place: Ints, to_go: list[Floats]) -> Floats:
        bounds = self.forms @ totals.T
        for row, values in zip(bounds, to_go, strict=True):
            row += values[place]
        return bounds

    def _filter(self, labels: _Labels, to_go: list[Floats], adds_layer: bool) -> _Labels:
        """Drop dominated labels, hand whole stacks to the target, apply the beam, and sort by place."""
        final = labels.widths.shape[1] == self.arcs.max_layers
        if not final:
            points = labels.totals @ self.target.dominance_forms.T
            labels = labels.take(non_dominated(points, ROUNDING, self._groups(labels)))
        if adds_layer:
            material, depth = np.divmod(labels.place, self.stride)
            whole = labels.take(np.flatnonzero(self.arcs.on_substrate[material] & (depth >= self.arcs.depths.start)))
            if len(whole.place):
                self.target.offer(PathBatch(whole.materials, whole.widths), whole.totals)
        if final:
            return labels.take(slice(0))
        beam = min(self.beam, self.batch // 2) if self.beam else len(labels.place)
        if len(labels.place) > beam:
            labels = labels.take(self.target.choose(self._bounds(labels.totals, labels.place, to_go), beam))
            self.exhaustive = False
        if self.contenders and not adds_layer and len(labels.place):
            self._offer_completions(labels, self.contenders)
        return labels.take(np.argsort(labels.place, kind="stable"))

    def _offer_completions(self, labels: _Labels, contenders: Callable[[Floats], Ints]) -> None:
        """Finish labels as each table would (a rollout). The target then prunes with good stacks from the start.

        Of too many pairs of a label and a table, an even sample is taken.
        """
        tables, count = self.target.tables, len(labels.place)
        pairs = count * len(tables)
        label, table = np.divmod(np.linspace(0, pairs - 1, min(pairs, _MOST_COMPLETIONS)).astype(np.intp), len(tables))
        starts, start = np.unique(labels.place[label] * len(tables) + table, return_inverse=True)
        place, table = np.divmod(starts, len(tables))
        layers = self.arcs.max_layers - labels.widths.shape[1]
        rest, rest_totals = best_completions(tables, table, *np.divmod(place, self.stride), layers)
        totals = labels.totals[label] + rest_totals[start]
        kept = contenders(totals)
        if len(kept):
            materials = np.hstack([labels.materials[label[kept], :-1], rest.materials[start[kept]]])
            widths = np.hstack([labels.widths[label[kept]], rest.widths[start[kept]]])
            self.target.offer(PathBatch(materials, widths), totals[kept])

    def _groups(self, labels: _Labels) -> Ints:
        """Labels compare at one place and, where their number is limited, if they have used the same materials."""
        groups = labels.place
        if self.program.max_materials is not None:
            for column in material_sets(labels.materials)[:, -self.program.max_materials :].T:
                groups = np.unique(groups * (len(self.arcs.materials) + 1) + column + 1, return_inverse=True)[1]
        return groups


def _batch_size(layers: int, forms: int) -> int:
    """Labels held at one stage: few enough for all stages to fit in memory, and for one filter to take about 0.2 s."""
    label_bytes = 8 * RESOURCES + 8 + 8 * layers  # totals, place and path
    by_memory = LABEL_MEMORY / (4 * layers * label_bytes)
    return int(max(1000, min(by_memory, 600_000 / max(1, forms - 1) ** 1.5)))
