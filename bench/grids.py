"""Grids of the combinations of six risk factors, and moves between their levels.

As in the product, people are followed without their level of body mass, since nothing that is timed tells those apart.
With MASSES=3 in the environment, all 486 combinations are followed.
"""

import itertools
import os

import numpy as np
from preset import Array

FACTORS = ("smoking", "sbp", "hdl", "ldl", "bmi", "diabetes")
SMOKING, SBP, HDL, LDL, BMI, DIABETES = range(6)
MASSES = int(os.environ.get("MASSES", 1))
SURVEYED = np.array(list(itertools.product(*[range(3)] * 5, range(2))))
COMBINATIONS = SURVEYED[SURVEYED[:, BMI] < MASSES]
SIZE = len(COMBINATIONS)
SURVEY_MEMBERSHIP, MEMBERSHIP = (
    (levels[:, :, None] == np.arange(3)).reshape(-1, 18).astype(float) for levels in (SURVEYED, COMBINATIONS)
)
Moves = tuple[Array, Array]


def normalised(shares: Array, axis: int = -1) -> Array:
    return np.asarray(shares / shares.sum(axis=axis, keepdims=True))


def margins(grid: Array) -> Array:
    return normalised((grid.reshape(-1, SIZE) @ MEMBERSHIP).reshape(*grid.shape[:-1], 6, 3))


def product(terms: Array, masses: int = MASSES) -> Array:
    first = terms[..., 0, :, None, None] * terms[..., 1, None, :, None] * terms[..., 2, None, None, :]
    second = terms[..., 3, :, None, None] * terms[..., 4, None, :masses, None] * terms[..., 5, None, None, :2]
    lead = terms.shape[:-2]
    return (first.reshape(*lead, 27, 1) * second.reshape(*lead, 1, -1)).reshape(*lead, -1)


def fitted(grid: Array, shares: Array) -> Array:
    while True:
        miss = 0.0
        for factor in range(6):
            members = SURVEY_MEMBERSHIP[:, 3 * factor : 3 * factor + (2 if factor == 5 else 3)]
            found, wanted = grid.reshape(-1, 486) @ members, shares[..., factor, : members.shape[1]]
            wanted = wanted.reshape(found.shape)
            miss = max(miss, np.abs(found - wanted).max())
            grid *= ((wanted / found) @ members.T).reshape(grid.shape)
        if miss < 1e-8:
            return np.asarray(grid.reshape(*grid.shape[:-1], 81, MASSES, -1, 2).sum(-2).reshape(*grid.shape[:-1], SIZE))


def coupling(old: Array, new: Array) -> Array:
    """The share of each old level that goes to each new one, when people keep their rank."""
    top, to = np.cumsum(old, -1)[..., :, None], np.cumsum(new, -1)[..., None, :]
    overlap = np.maximum(np.minimum(top, to) - np.maximum(top - old[..., :, None], to - new[..., None, :]), 0)
    return np.asarray(overlap / np.maximum(overlap.sum(-1, keepdims=True), 1e-300))


def kronecker(a: Array, b: Array) -> Array:
    size = a.shape[-1] * b.shape[-1]
    return (a[..., :, None, :, None] * b[..., None, :, None, :]).reshape(*a.shape[:-2], size, size)


def moves(transfers: Array) -> Moves:
    """Each factor's transfers, as two matrices that act on a grid of 27 rows."""
    a, b, c, d, e, f = np.moveaxis(transfers, -3, 0)
    inner = kronecker(d, e) if MASSES > 1 else d
    return kronecker(kronecker(a, b), c).swapaxes(-1, -2).copy(), kronecker(inner, f[..., :2, :2])


def moved(grids: Array, by: Moves, bands: slice = np.s_[:]) -> Array:
    """Moves several grids in each of some age bands."""
    left, right = (matrix[:, :, :, bands, None] for matrix in by)
    return (left @ grids.reshape(*grids.shape[:-1], 27, -1) @ right).reshape(grids.shape)
