"""The stacks that are one small change away from others, and that the contact graph and the grid allow."""

from functools import lru_cache
from itertools import permutations

import numpy as np

from designer.core.arrays import Ints
from designer.graph.arcs import Arcs, PathBatch

_SHIFTS = (1, 2, 4, 9)  # steps
_NONE = -1  # as a material: the surface above a stack, the substrate below it, or no layer at all


class Neighbourhood:
    """Its tables by material have a last entry for `_NONE`."""

    def __init__(self, arcs: Arcs) -> None:
        self._arcs = arcs
        self._thinnest = np.append(arcs.widths[arcs.fits.argmax(axis=1)], 0)
        self._thickest = np.append(self._thinnest[:-1] + arcs.fits.sum(axis=1) - 1, 0)
        self._follows = np.zeros((len(arcs.materials) + 1,) * 2, dtype=bool)
        self._follows[arcs.upper, arcs.lower] = True
        self._follows[_NONE, :-1], self._follows[:-1, _NONE] = arcs.on_surface, arcs.on_substrate

    def of(self, paths: PathBatch) -> PathBatch:
        """Both are padded to the most layers allowed. A neighbour may come more than once."""
        paths = PathBatch(np.where(paths.widths > 0, paths.materials, _NONE), paths.widths)
        materials, widths = PathBatch.join(self._resized(paths), self._fitted(self._rebuilt(paths)))
        return PathBatch(np.maximum(materials, 0), widths)

    def _allowed(self, materials: Ints, widths: Ints) -> Ints:
        """The nearest widths that these materials may have."""
        return np.clip(widths, self._thinnest[materials], self._thickest[materials])

    def _lacking(self, widths: Ints) -> Ints:
        """The steps that stacks must gain to have an allowed thickness."""
        depth = widths.sum(axis=-1)
        return np.asarray(np.clip(depth, self._arcs.depths.start, self._arcs.max_depth) - depth)

    def _resized(self, paths: PathBatch) -> PathBatch:
        """Steps move from one layer to another, or between a layer and the substrate."""
        found = []
        for materials, widths in zip(*paths, strict=True):
            layers = np.count_nonzero(widths)
            materials, shifted = materials[:layers], widths[:layers] + _transfers(layers)
            shifted = shifted[
                (self._allowed(materials, shifted) == shifted).all(axis=1) & (self._lacking(shifted) == 0)
            ]
            found.append(PathBatch(np.broadcast_to(materials, shifted.shape), shifted).padded(self._arcs.max_layers))
        return PathBatch.join(*found)

    def _rebuilt(self, paths: PathBatch) -> PathBatch:
        """A gap of up to two layers, `count` of them from the `first`, is filled by up to two others."""
        most, layers = self._arcs.max_layers, np.count_nonzero(paths.widths, axis=1)
        gap_ends = np.add.outer(np.arange(most + 1), np.arange(3))
        path, first, count = np.nonzero(gap_ends <= layers[:, None, None])
        materials = np.pad(paths.materials, ((0, 0), (0, 2)), constant_values=_NONE)  # so index −1 is the surface
        widths = np.pad(paths.widths, ((0, 0), (0, 2)))
        room = most - layers[path] + count
        gap, bridges = self._bridges(materials[path, first - 1], materials[path, first + count], room)
        old = np.column_stack([widths[path, first] * (count > 0), widths[path, first + 1] * (count > 1)])
        bridge, new = self._shares(bridges, old[gap])

        # The new layers are put after the old ones. `source` then picks each layer of the neighbour from that row.
        path, first, count = (values[gap[bridge], None] for values in (path, first, count))
        added, place = np.count_nonzero(new.widths, axis=1)[:, None], np.arange(most)
        below = np.minimum(place - added + count, most)
        source = np.select([place < first, place < first + added], [place, most + 2 + place - first], below)
        rows = np.hstack([materials[path[:, 0]], new.materials]), np.hstack([widths[path[:, 0]], new.widths])
        return PathBatch(*(np.take_along_axis(row, source, axis=1) for row in rows))

    def _bridges(self, upper: Ints, lower: Ints, room: Ints) -> tuple[Ints, Ints]:
        """The runs of up to two materials, and at most `room`, from each `upper` to its `lower`; and each run's gap."""
        arcs, starts, lands = self._arcs, self._follows[upper, :-1], self._follows.T[lower, :-1]
        empty = np.flatnonzero(self._follows[upper, lower])
        single, material = np.nonzero(starts & lands & (room[:, None] > 0))
        double, contact = np.nonzero(starts[:, arcs.upper] & lands[:, arcs.lower] & (room[:, None] > 1))
        firsts = np.hstack([np.full_like(empty, _NONE), material, arcs.upper[contact]])
        seconds = np.hstack([np.full(len(empty) + len(single), _NONE), arcs.lower[contact]])
        return np.hstack([empty, single, double]), np.column_stack([firsts, seconds])

    def _shares(self, bridges: Ints, old: Ints) -> tuple[Ints, PathBatch]:
        """Ways for bridges to take the depth of the `old` widths, and the bridge of each.

        Either layer of a pair is as thin as it can be, or both keep the old widths.
        """
        is_pair = bridges[:, 1] != _NONE
        beside_the_thinnest = old.sum(axis=1, keepdims=True) - self._thinnest[bridges[:, ::-1]]
        wanted = np.array([beside_the_thinnest * [1, 0], beside_the_thinnest * [0, 1], old])
        way, bridge = np.nonzero([np.ones_like(is_pair), is_pair, is_pair & (old[:, 1] > 0)])
        return bridge, PathBatch(bridges[bridge], self._allowed(bridges[bridge], wanted[way, bridge]))

    def _fitted(self, paths: PathBatch) -> PathBatch:
        """Those whose lowest layers can be resized to give an allowed thickness, so resized."""
        widths, lacking = paths.widths.copy(), self._lacking(paths.widths)
        for layer in reversed(range(widths.shape[1])):
            widths[:, layer] = self._allowed(paths.materials[:, layer], widths[:, layer] + lacking)
            lacking -= widths[:, layer] - paths.widths[:, layer]
        return PathBatch(paths.materials, widths).take(lacking == 0)


@lru_cache(maxsize=8)
def _transfers(layers: int) -> Ints:
    """A row of changes of width for each giver, taker and shift. The substrate gives and takes too."""
    one_step = np.eye(layers + 1, layers, dtype=np.intp)
    return np.array([shift * (taker - giver) for giver, taker in permutations(one_step, 2) for shift in _SHIFTS])
