"""A smooth, rising curve through noisy points: straight pieces whose bends are penalised."""

import numpy as np
from scipy.interpolate import make_interp_spline
from scipy.optimize import isotonic_regression, lsq_linear

from designer.core.arrays import Floats

LEAST_SLOPE = 0.3
_MOST_KNOTS = 80
_MOST_BANDS, _USUAL_SLOPE = 14, 3
_CLOSEST = 0.004  # of knots, in x
_PENALTIES = np.geomspace(1e-9, 1e3, 49)
_STEEP = 1.3  # times the median slope
_STRAIGHT = 0.002  # in y: a knot this close to the line between its neighbours is left out


def smooth_curve(x: Floats, y: Floats) -> tuple[Floats, Floats, Floats]:
    """The knots, the rising curve at each, and the curve that fits as well where it may also fall.

    The penalty is that under which each point is best predicted from the others. So points without noise are kept.
    """
    order = np.lexsort([y, x])
    x, y = x[order], y[order]
    if len(x) <= 2 * _MOST_BANDS or (np.diff(y) >= 0).all():
        return _through(x, y)
    # Neighbouring points of one test share their errors, and so predict each other too well. Bands of them do not.
    along = x + isotonic_regression(y).x / _USUAL_SLOPE
    band = np.unique(((along - along[0]) / np.ptp(along) * (_MOST_BANDS - 1e-9)).astype(int), return_inverse=True)[1]
    means = [np.bincount(band, values) / np.bincount(band) for values in (x, y)]
    if len(np.unique(means[0])) < 3:
        return _through(x, y)
    knots, *curves = _through(*means)
    ends = np.unique([x[0], *knots[1:-1], x[-1]])
    rising, free = (make_interp_spline(knots, curve, k=1)(ends) for curve in curves)
    return ends, rising, free


def _through(x: Floats, y: Floats) -> tuple[Floats, Floats, Floats]:
    knots = _knots(x)
    widths = np.diff(knots)
    # The unknowns are the value at the first knot, and the slope of each piece.
    design = np.column_stack([np.ones_like(x), np.clip(x[:, None] - knots[:-1], 0, widths)])
    bends = np.diff(np.eye(len(knots))[1:], axis=0) / np.sqrt((widths[1:] + widths[:-1]) / 2)[:, None]
    rising, _ = _penalised(design, y, bends)
    # Toward the threshold a curve is steep, and a great change of its slope is only a slight bend.
    slopes = rising[1:]
    steepness = np.maximum((slopes[1:] + slopes[:-1]) / 2 / np.median(slopes) / _STEEP, 1)
    rising, free = _penalised(design, y, bends / steepness[:, None] ** 3)
    steps = np.append(1, widths)
    return knots, np.cumsum(rising * steps), np.cumsum(free * steps)


def _penalised(design: Floats, y: Floats, bends: Floats) -> tuple[Floats, Floats]:
    """The unknowns of the rising curve, and of the free one."""
    penalty = min(_PENALTIES, key=lambda weight: _left_out_error(design, y, np.sqrt(weight) * bends))
    matrix, wanted = np.vstack([design, np.sqrt(penalty) * bends]), np.append(y, np.zeros(len(bends)))
    least = np.append(-np.inf, np.full(design.shape[1] - 1, LEAST_SLOPE))
    free = np.linalg.lstsq(matrix, wanted, rcond=None)[0].astype(float)
    return lsq_linear(matrix, wanted, (least, np.inf), "bvls").x, free


def _knots(x: Floats) -> Floats:
    gap = max(_CLOSEST, np.ptp(x) / _MOST_KNOTS if len(np.unique(x)) > _MOST_KNOTS else 0)
    knots = [x.min()]
    for value in np.unique(x).tolist():
        if knots[-1] + gap <= value <= x.max() - gap:
            knots.append(value)
    return np.append(knots, x.max())


def _left_out_error(design: Floats, y: Floats, penalty: Floats) -> float:
    """The mean error in predicting each point from the others, the end points apart."""
    basis = np.linalg.qr(np.vstack([design, penalty]))[0][: len(y)]
    errors = (y - basis @ (basis.T @ y)) / np.maximum(1 - (basis**2).sum(axis=1), 1e-12)
    place = design[:, 1:].sum(axis=1)
    inside = (place > place.min()) & (place < place.max())
    return float(np.abs(errors[inside] if inside.any() else errors).mean())


def needed_knots(x: Floats, y: Floats) -> list[int]:
    """Those without which the curve would change."""
    kept = [0]
    for end in range(2, len(x)):
        between = slice(kept[-1], end + 1)
        line = np.interp(x[between], x[[kept[-1], end]], y[[kept[-1], end]])
        if np.abs(line - y[between]).max() > _STRAIGHT:
            kept.append(end - 1)
    return [*kept, len(x) - 1]
