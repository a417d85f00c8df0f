"""The stiffness with which a layered body resists the opening of a crack, in plane strain.

The material varies only with the depth x, so a Fourier transform along the surface leaves, for each wave number k, a
problem in x alone. With ux = U cos ky, uy = V sin ky, the opening w, and e = kV − w:

    energy = (1/π) ∫ dk  min over U, V of  ½ ∫ [(λ + 2μ)(U′² + e²) + 2λ U′ e + μ (V′ − kU)²] dx

U, V and w are quadratic in each cell. Arrays run over cells, then over wave numbers, then hold small matrices.
"""

import math

import numpy as np

from designer.core.arrays import Floats
from designer.mechanics.body import Body

_WAVES_PER_DECADE = 3

# Integrals over a unit cell of the shape functions N of its top, bottom and middle, and of their slopes N′.
_N_N = np.array([[4, -1, 2], [-1, 4, 2], [2, 2, 16]]) / 30
_SLOPE_N = np.array([[-3, 1, -4], [-1, 3, 4], [4, -4, 0]]) / 6
_SLOPE_SLOPE = np.array([[7, 1, -8], [1, 7, -8], [-8, -8, 16]]) / 3

# The unknowns of a cell: U and V at its top and bottom, w at its three nodes, and U and V at its middle.
_TOP, _BOTTOM, _ENDS, _OPENING, _KEPT, _MIDDLE = (slice(*x) for x in ((0, 2), (2, 4), (0, 4), (4, 7), (0, 7), (7, 9)))
_U, _V, _W = np.array([0, 2, 7]), np.array([1, 3, 8]), np.array([4, 6, 5])


def opening_stiffness(body: Body, nodes: Floats, cracked: int) -> Floats:
    """The matrix for w at the top and the middle of each of the first `cracked` cells, in order of depth."""
    k, weights = _wave_numbers(body, nodes)
    cells = _cell_matrices(body, nodes, k)
    above, below = _stiffness_of_the_rest(cells, _stiffness_under_the_mesh(body, k))
    cells, above, below = cells[:cracked], above[:cracked], below[1 : cracked + 1]
    coupling = cells[..., _ENDS, _OPENING]

    # How the ends of a cell move when it alone opens, and when only its top is moved.
    held = cells[..., _ENDS, _ENDS].copy()
    held[..., _TOP, _TOP] += above
    held[..., _BOTTOM, _BOTTOM] += below
    moved = -np.linalg.solve(held, coupling)
    handed_down = -_inverse(held[..., _BOTTOM, _BOTTOM]) @ held[..., _BOTTOM, _TOP]

    own = np.tensordot(cells[..., _OPENING, _OPENING] + coupling.mT @ moved, weights, axes=(1, 0))
    felt = (coupling[..., _TOP, :] + handed_down.mT @ coupling[..., _BOTTOM, :]) * weights[:, None, None]
    lower = np.zeros((2 * cracked + 1, 2 * cracked + 1))
    movement = np.zeros((len(k), 2, 2 * cracked + 1))  # of this cell's top, for a unit of each w in the cells above
    for cell in range(cracked):
        here, so_far = slice(2 * cell, 2 * cell + 3), slice(2 * cell + 1)
        lower[here, so_far] += felt[cell].reshape(-1, 3).T @ movement[..., so_far].reshape(2 * len(k), -1)
        lower[here, here] += own[cell] / 2
        movement[..., so_far] = handed_down[cell] @ movement[..., so_far]
        movement[..., here] += moved[cell, :, _BOTTOM]
    return (lower + lower.T)[:-1, :-1] / np.pi


def stored_energies(body: Body, nodes: Floats, openings: Floats) -> Floats:
    """The energy in each cell (a row) for each column of `openings`, which hold w as `opening_stiffness` orders it.

    U and V at the nodes follow from one banded system, in which the wave numbers stand one after another.
    """
    from scipy.linalg import solveh_banded

    k, weights = _wave_numbers(body, nodes)
    cells = _cell_matrices(body, nodes, k).swapaxes(0, 1)
    padded = np.pad(openings, ((0, 2 * len(nodes) - 1 - len(openings)), (0, 0)))
    unknowns = np.empty((len(k), len(nodes) - 1, 7, openings.shape[1]))
    unknowns[:, :, _OPENING] = np.stack([padded[:-1:2], padded[1::2], padded[2::2]], axis=1)
    pushes = cells[..., _ENDS, _OPENING] @ unknowns[:, :, _OPENING]
    forces, diagonals = np.zeros((len(k), 2 * len(nodes), openings.shape[1])), np.zeros((4, len(k), 2 * len(nodes)))
    for column in range(4):
        in_each_cell = slice(column, column + 2 * len(nodes) - 2, 2)
        forces[:, in_each_cell] -= pushes[:, :, column]
        for row in range(column, 4):
            diagonals[row - column, :, in_each_cell] += cells[..., row, column]
    under = _stiffness_under_the_mesh(body, k)
    diagonals[0, :, -2:] += under.diagonal(axis1=1, axis2=2)
    diagonals[1, :, -2] += under[:, 1, 0]
    moved = solveh_banded(diagonals.reshape(4, -1), forces.reshape(-1, openings.shape[1]), lower=True)
    moved = moved.reshape(len(k), len(nodes), 2, -1)
    unknowns[:, :, _TOP], unknowns[:, :, _BOTTOM] = moved[:, :-1], moved[:, 1:]
    return np.tensordot(weights, (unknowns * (cells @ unknowns)).sum(axis=2), axes=1) / (2 * np.pi)


def _wave_numbers(body: Body, nodes: Floats) -> tuple[Floats, Floats]:
    """The trapezoid rule in log k. Below the first the integrand is constant, and above the last it falls as 1/k²."""
    longest = 0.3 if math.isfinite(body.thickness) else 0.01 * body.modulus[-1] / body.modulus.max()
    step = math.log(10) / _WAVES_PER_DECADE
    k = np.exp(np.arange(math.log(longest / nodes[-1]), math.log(30 / np.diff(nodes).min()), step))
    weights = k * step
    weights[[0, -1]] /= 1 - math.exp(-step)
    return k, weights


def _cell_matrices(body: Body, nodes: Floats, k: Floats) -> Floats:
    """The energy of each cell, with U and V at its middle condensed out."""
    layer = np.searchsorted(body.bottoms, (nodes[:-1] + nodes[1:]) / 2)[:, None, None]
    length, poisson = np.diff(nodes)[:, None, None], body.poisson[layer]
    shear = _shear_modulus(body)[layer]
    lame = 2 * shear * np.minimum(poisson, 0.499) / (1 - 2 * np.minimum(poisson, 0.499))
    axial = lame + 2 * shear
    terms = np.zeros((len(length), 3, 9, 9))  # in 1, k and k²
    for power, rows, columns, block in (
        (0, _U, _U, axial * _SLOPE_SLOPE / length),
        (0, _V, _V, shear * _SLOPE_SLOPE / length),
        (0, _W, _W, axial * _N_N * length),
        (0, _U, _W, -lame * _SLOPE_N),
        (1, _U, _V, lame * _SLOPE_N - shear * _SLOPE_N.T),
        (1, _V, _W, -axial * _N_N * length),
        (2, _U, _U, shear * _N_N * length),
        (2, _V, _V, axial * _N_N * length),
    ):
        terms[:, power, rows[:, None], columns] = block
        terms[:, power, columns[:, None], rows] = block.mT
    whole = (np.vander(k, 3, increasing=True) @ terms.reshape(-1, 3, 81)).reshape(len(length), len(k), 9, 9)
    middle = whole[..., _MIDDLE, _KEPT]
    return whole[..., _KEPT, _KEPT] - whole[..., _KEPT, _MIDDLE] @ (_inverse(whole[..., _MIDDLE, _MIDDLE]) @ middle)


def _stiffness_under_the_mesh(body: Body, k: Floats) -> Floats:
    """Nothing for a strip, and the exact stiffness of the substrate for a half-plane."""
    poisson = body.poisson[-1]
    shape = np.array([[2 - 2 * poisson, 1 - 2 * poisson], [1 - 2 * poisson, 2 - 2 * poisson]]) / (3 - 4 * poisson)
    return 2 * _shear_modulus(body)[-1] * k[:, None, None] * shape * math.isinf(body.thickness)


def _stiffness_of_the_rest(cells: Floats, under_the_mesh: Floats) -> tuple[Floats, Floats]:
    """At each node, the stiffness of all above it and of all below it. One Riccati sweep runs from each face."""
    tops, bottoms = cells[..., _TOP, _TOP], cells[..., _BOTTOM, _BOTTOM]
    behind = np.stack([tops, bottoms[::-1]], axis=1)
    ahead = np.stack([bottoms, tops[::-1]], axis=1)
    across = np.stack([cells[..., _TOP, _BOTTOM], cells[::-1, :, _BOTTOM, _TOP]], axis=1)
    swept = np.zeros((len(cells) + 1, *behind.shape[1:]))
    swept[0, 1] = under_the_mesh
    for cell in range(len(cells)):
        swept[cell + 1] = ahead[cell] - across[cell].mT @ _inverse(behind[cell] + swept[cell]) @ across[cell]
    return swept[:, 0], swept[::-1, 1]


def _shear_modulus(body: Body) -> Floats:
    return body.modulus / (2 * (1 + body.poisson))


_COFACTOR_SIGNS = np.array([[1.0, -1.0], [-1.0, 1.0]])


def _inverse(matrices: Floats) -> Floats:
    """Of 2 × 2 matrices, several times faster than the library's general one."""
    determinant = matrices[..., 0, 0] * matrices[..., 1, 1] - matrices[..., 0, 1] * matrices[..., 1, 0]
    return matrices[..., ::-1, ::-1].mT * _COFACTOR_SIGNS / determinant[..., None, None]
