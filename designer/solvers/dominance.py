"""Which points no other point beats, less being better."""

import numpy as np

from designer.core.arrays import Floats, Ints

ROUNDING = 1e-13
"""Totals this close, relatively, differ only by the order of their sums."""


def ranks(values: Floats, tolerance: float) -> Ints:
    """Dense ranks from 0, in which neighbours within `tolerance` of each other, relatively, are equal."""
    order = np.argsort(values)
    ordered = values[order]
    ranked = np.zeros(len(values), dtype=np.intp)
    ranked[order[1:]] = np.cumsum(np.diff(ordered) > tolerance * np.abs(ordered[1:]))
    return ranked


def non_dominated(points: Floats, tolerance: float, groups: Ints | None = None) -> Ints:
    """The indices, in order, of the rows that no row of the same group dominates, one for each set of equal rows.

    Up to two coordinates, this is a sort and a sweep: in order of group and of both coordinates, a point stays if its
    height is below all before it. Each group is shifted below the earlier ones, so that they do not affect it. With
    more coordinates moocore filters, the groups being shifted up in one and down in another so that none can dominate
    another.
    """
    count, size = points.shape
    groups = np.zeros(count, dtype=np.intp) if groups is None else groups.astype(np.intp)
    if count < 2:
        return np.arange(count)
    ranked = np.column_stack([ranks(column, tolerance) for column in points.T])
    if size <= 2:
        order = np.argsort((ranked[:, 0] * count + ranked[:, -1]) + ranks(groups.astype(float), 0) * count**2)
        heights = ranked[order, -1] - groups[order] * count
        is_new_low = heights[1:] < np.minimum.accumulate(heights)[:-1]
        return np.sort(order[np.append(True, is_new_low)])
    import moocore

    ranked[:, 0] += groups * count
    ranked[:, 1] -= groups * count
    return np.flatnonzero(moocore.is_nondominated(ranked.astype(float)))
