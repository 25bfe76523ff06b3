"""An open population, year by year, with the product's savings: shared grids and factorised moves."""

import numpy as np
from cells import Cells
from grids import Moves, coupling, margins, moved, moves
from preset import Array
from regime import Regime

# From 85, moves are solved for people a third of the way through the band.
BAND_OF_85, YEARS_TO_SETTLE = 5, 3


def steady_transfers(cells: Cells, spared: Array) -> tuple[Array, Array]:
    """The transfers that restore each band's levels after a year's events, and that lead to the next band's."""
    people, oldest = cells.joint * spared, np.s_[:, :, :, BAND_OF_85:]
    staying = coupling(margins(people), cells.shares)
    people = people[oldest]
    for _ in range(YEARS_TO_SETTLE if people.size else 0):
        people = moved(people[..., None, :], moves(staying[oldest]))[..., 0, :] * spared[oldest]
        staying[oldest] = coupling(margins(people), cells.shares[oldest])
    return staying, coupling(cells.shares[:, :, :, :-1], cells.shares[:, :, :, 1:])


class Population:
    """Each band has one grid for its founders, whose ages share it, and one for later arrivals."""

    def __init__(self, cells: Cells) -> None:
        people, prevalence = cells.by_age()
        self.cells, self.entrant = cells, prevalence[:, :, :, 0, 0]
        self.grids = np.stack([cells.joint, np.zeros_like(cells.joint)], -2)
        self.weights = people * (1 - prevalence.sum(-1))
        self.prior = np.concatenate([people[..., None] * prevalence, np.zeros_like(prevalence[..., :1, :])], -2)

    def live_a_year(self, regime: Regime) -> Array:
        """Each band's outcome."""
        of_healthy = regime.outcomes(self.grids)
        self.grids *= regime.spared[..., None, :]
        counts = (self.prior.sum(-2, keepdims=True) @ regime.prior)[..., 0, :] + of_healthy[..., 1, :]
        counts += self.weights.sum(-1, keepdims=True) * of_healthy[..., 0, :]
        self.prior = self.prior @ regime.prior[..., :6]
        self.prior[..., :10, :] += self.weights[..., None] * of_healthy[..., :1, :6]
        self.prior[..., 10, :] += of_healthy[..., 1, :6]
        return np.asarray(counts)

    def healthy(self) -> Array:
        """Each band's people without disease."""
        return np.asarray(self.weights.sum(-1, keepdims=True) * self.grids[..., 0, :] + self.grids[..., 1, :])

    def grow_older(self, year: int, staying: Moves, ageing: Moves) -> Array:
        """Moves people between levels and bands, and returns those who leave the oldest."""
        cells, weights, prior, oldest = self.cells, self.weights, self.prior, 9 - year
        self.grids = grids = moved(self.grids, staying)
        leaving = grids[:, :, :, -1, 0].sum(-1) * weights[..., -1, oldest] + prior[..., -1, oldest, :].sum(-1)
        grids[:, :, :, 1:, 1:] += moved(grids[:, :, :, :-1, :1], ageing) * weights[:, :, :, :-1, oldest, None, None]
        prior[:, :, :, 1:, 10] += prior[:, :, :, :-1, oldest]
        weights[..., oldest], prior[..., oldest, :] = 0, 0
        entrants = cells.layout.entrants[:, cells.strata, year, None]
        grids[:, :, :, 0, 1] += cells.joint[:, :, :, 0] * (entrants * (1 - self.entrant.sum(-1, keepdims=True)))
        prior[:, :, :, 0, 10] += entrants * self.entrant
        return np.asarray(leaving)
