"""Bellman-Kalaba successive approximation over the number of layers, for one linear form and no limits.

Zhuravkov and Zamzhitskaya-Chigareva (13)-(17). Besides the best path, the tables bound every way to finish a stack.
"""

from dataclasses import dataclass

import numpy as np

from designer.core.arrays import Floats, Ints
from designer.core.clock import Clock
from designer.graph.arcs import ArcPath, Arcs


@dataclass(frozen=True)
class CostToGo:
    """Bellman's cost-to-go, or "table": the least `form` over the rest of a stack.

    Iterate k allows k more layers, and is indexed by material and depth. `from_top` holds where that material's layer
    is about to begin, and `from_bottom` where it has just ended. The last iterate also serves for any greater k.
    """

    arcs: Arcs
    form: Floats
    from_top: list[Floats]
    from_bottom: list[Floats]

    @property
    def least(self) -> float:
        """Over whole stacks; infinite if there is none."""
        return float(self.from_top[-1][self.arcs.on_surface, 0].min(initial=np.inf))

    def iterate(self, layers_left: int, *, at_top: bool) -> Floats:
        """From the top, or the bottom, of a layer."""
        iterates = self.from_top if at_top else self.from_bottom
        return iterates[min(layers_left, len(iterates) - 1)]

    def best_path(self) -> ArcPath:
        """Walk down from the surface by the best width and contact, until ending the stack is as good as going on."""
        arcs, form = self.arcs, self.form
        material = int(np.where(arcs.on_surface, self.from_top[-1][:, 0], np.inf).argmin())
        path, depth = [], 0
        for layers_left in reversed(range(arcs.max_layers)):
            to_go = self.iterate(layers_left, at_top=False)[material]
            widths = arcs.widths[arcs.fits[material] & (depth + arcs.widths <= arcs.max_depth)]
            layers = arcs.layer_totals(np.full_like(widths, material), widths, np.full_like(widths, depth))
            width = int(widths[(layers @ form + to_go[depth + widths]).argmin()])
            path.append((material, width))
            depth += width
            if to_go[depth] == self.from_bottom[0][material, depth]:
                break
            contacts = slice(arcs.contact_starts[material], arcs.contact_starts[material + 1])
            below = self.iterate(layers_left, at_top=True)[arcs.lower[contacts], depth]
            costs = arcs.contact_costs(form, contacts)[:, depth] + below
            material = int(arcs.lower[contacts][costs.argmin()])
        return tuple(path)

    def least_through_arcs(self, clock: Clock) -> Floats:
        """The least `form` of a whole stack that uses each arc, by material, width and top.

        A forward pass finds the least cost from the surface to each top, and to each bottom; the table adds the rest.
        """
        arcs = self.arcs
        layers = np.broadcast_to(arcs.layer_costs(self.form), arcs.life.shape)
        order = np.argsort(arcs.lower, kind="stable")
        contacts = arcs.contact_costs(self.form)[order]
        to_top = np.full_like(self.from_top[0], np.inf)
        to_top[arcs.on_surface, 0] = 0
        through = np.full(arcs.life.shape, np.inf)
        for left in reversed(range(arcs.max_layers)):
            rest = _at_bottoms(arcs, self.iterate(left, at_top=False))
            to_bottom = np.full_like(to_top, np.inf)
            for index, width in enumerate(arcs.widths):
                clock.check()
                reached = to_top[:, :-1] + layers[:, index]
                np.minimum(through[:, index], reached + rest[:, index], out=through[:, index])
                np.minimum(to_bottom[:, width:], reached[:, : arcs.max_depth + 1 - width], out=to_bottom[:, width:])
            to_top = _least_by(arcs.lower[order], contacts + to_bottom[arcs.upper[order]], len(to_top))
        return through


def cost_to_go(arcs: Arcs, form: Floats, clock: Clock) -> CostToGo:
    """Successive approximation: allow one more layer until two iterates agree, or up to the most layers allowed."""
    if known := arcs.memo.get(form.tobytes()):  # with fewer layers allowed, the first iterates are the same
        return CostToGo(arcs, form, *(iterates[: arcs.max_layers + 1] for iterates in known))
    layers, blocks = arcs.layer_costs(form), list(arcs.blocks())
    contacts = arcs.contact_tables(form, blocks)
    unreachable = np.full((len(arcs.materials), arcs.max_depth + 1), np.inf)
    ending = unreachable.copy()
    ending[arcs.on_substrate, arcs.depths.start :] = 0
    from_top, from_bottom = [unreachable], [ending]
    for _ in range(arcs.max_layers):
        clock.check()
        rest, tops = _at_bottoms(arcs, from_bottom[-1]), unreachable.copy()
        for block in blocks:
            (layers[block] + rest[block]).min(axis=1, out=tops[block, :-1])
        going_on = [(costs + tops.take(lower, axis=0)).min(axis=0) for lower, costs in contacts]
        from_top.append(tops)
        from_bottom.append(np.minimum(ending, np.concatenate(going_on)))
        if np.array_equal(from_bottom[-1], from_bottom[-2]):
            break
    if arcs.strain is None:  # many strains are held at once, and a table for each would take too much memory
        arcs.memo.clear()
        arcs.memo[form.tobytes()] = from_top, from_bottom
    return CostToGo(arcs, form, from_top, from_bottom)


def _at_bottoms(arcs: Arcs, values: Floats) -> Floats:
    """Values by material and depth, seen at the bottom of each arc; infinite below the deepest stack.

    The result is a strided view, not a copy: its `[material, i, top]` is `values[material, top + widths[i]]`.
    """
    padded = np.full((len(values), arcs.max_depth + arcs.widths[-1]), np.inf)
    padded[:, : arcs.max_depth + 1] = values
    row, item = padded.strides
    offset = item * int(arcs.widths[0])
    return np.ndarray(arcs.life.shape, float, buffer=padded, offset=offset, strides=(row, item, item))


def _least_by(material: Ints, values: Floats, count: int) -> Floats:
    """For each of `count` materials, the least of its rows of `values`, which are sorted by `material`."""
    least = np.full((count, values.shape[1]), np.inf)
    if len(material):
        begins = np.flatnonzero(np.append(True, material[1:] != material[:-1]))
        least[material[begins]] = np.minimum.reduceat(values, begins)
    return least
