"""The best way to finish a stack by each of several tables: `CostToGo.best_path`, from many places at once."""

from collections.abc import Sequence

import numpy as np

from designer.core.arrays import Floats, Ints
from designer.graph.arcs import RESOURCES, Arcs, PathBatch, Resource
from designer.solvers.bellman import CostToGo


def best_completions(
    tables: Sequence[CostToGo], table: Ints, material: Ints, top: Ints, layers: int
) -> tuple[PathBatch, Floats]:
    """For each `table`, the rest of a stack from a layer of `material` at `top`, and the totals of that rest.

    It has at most `layers` layers, that one included. There must be a way to finish from each place.
    """
    arcs, forms = tables[0].arcs, np.array([each.form for each in tables])
    paths = PathBatch(*np.zeros((2, len(table), layers), dtype=np.intp))
    totals, going, depth = np.zeros((len(table), RESOURCES)), np.arange(len(table)), top
    for layer in range(layers):
        left = layers - 1 - layer
        from_bottom = np.array([each.iterate(left, at_top=False) for each in tables])
        width = _best_widths(arcs, forms, from_bottom, table, material, depth)
        paths.materials[going, layer], paths.widths[going, layer] = material, width
        totals[going] += arcs.layer_totals(material, width, depth)
        depth = depth + width
        goes_on = from_bottom[table, material, depth] < tables[0].from_bottom[0][material, depth]
        if not goes_on.any():
            break
        going, table, material, depth = going[goes_on], table[goes_on], material[goes_on], depth[goes_on]
        from_top = np.array([each.iterate(left, at_top=True) for each in tables])
        contact = _best_contacts(arcs, forms, from_top, table, material, depth)
        totals[going] += arcs.contact_totals[contact] * arcs.contact_counts[depth, None]
        material = arcs.lower[contact]
    return paths, totals


def _best_widths(arcs: Arcs, forms: Floats, from_bottom: Floats, table: Ints, material: Ints, top: Ints) -> Ints:
    padded = np.pad(from_bottom, ((0, 0), (0, 0), (0, arcs.widths[-1])), constant_values=np.inf)
    windows = np.lib.stride_tricks.sliding_window_view(padded, len(arcs.widths), axis=2)
    costs = windows[table, material, top + arcs.widths[0]]
    costs += np.outer((forms @ arcs.rates.T)[table, material], arcs.widths)
    costs += forms[table, Resource.LIFE, None] * arcs.life[material, :, top]
    costs += forms[table, Resource.VARIANCE, None] * arcs.variance[material, :, top]
    costs[~arcs.fits[material]] = np.inf
    return arcs.widths[costs.argmin(axis=1)]


def _best_contacts(arcs: Arcs, forms: Floats, from_top: Floats, table: Ints, material: Ints, depth: Ints) -> Ints:
    """A material with fewer contacts than the most repeats its last."""
    first, last = arcs.contact_starts[material, None], arcs.contact_starts[material + 1, None] - 1
    contacts = np.minimum(first + np.arange(arcs.max_contacts), last)
    barred = arcs.contact_totals[:, Resource.HAZARD] > arcs.max_hazard
    own_costs = np.where(barred, np.inf, forms @ arcs.contact_totals.T)
    costs = np.where(arcs.contact_counts[depth, None], own_costs[table[:, None], contacts], 0.0)
    costs += from_top[table[:, None], arcs.lower[contacts], depth[:, None]]
    return contacts[np.arange(len(contacts)), costs.argmin(axis=1)]
