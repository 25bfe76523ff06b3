"""The QALYs and the cost of care of a year's outcome, and of all that is to come after the last year."""

import numpy as np
from bridge import DEATHS, DIABETIC, PEOPLE, WIDTH
from cells import Cells
from grids import COMBINATIONS, DIABETES, SMOKING, Moves
from preset import Array
from regime import Regime

DISCOUNT = 1 / 1.03
# In the order of an outcome's counts.
EVENTS = ("mi", "stroke", "procedure", "chd_death")


def anticipated(worth: Array, by: Moves, band: int) -> Array:
    """What each combination is worth before some moves, given what it is worth after them."""
    left, right = (matrix[:, :, :, band, None].swapaxes(-1, -2) for matrix in by)
    return np.asarray((left @ worth.reshape(*worth.shape[:-1], 27, 18) @ right).reshape(worth.shape))


class Valuation:
    def __init__(self, cells: Cells, baseline: Regime, moves: list[Moves]) -> None:
        rate = cells.rate
        losses, costs = np.zeros((2, *rate("population").shape, WIDTH))
        losses[..., :6], costs[..., :6] = cells.by_state("state_utility_loss"), cells.by_state("state_cost")
        for index, event in enumerate(EVENTS, 6):
            losses[..., index], costs[..., index] = rate("event_qaly_loss", event), rate("event_cost", event)
        losses[..., DIABETIC], costs[..., DIABETIC] = rate("diabetes_utility_loss"), rate("diabetes_cost")
        self.prices = np.stack([-losses.clip(0), costs.clip(0)], -1)
        self.prices[..., PEOPLE, 0] = rate("utility")

        # Each year after the oldest age is lived as one in the oldest band, without its events.
        quiet = np.zeros_like(losses)
        quiet[..., :6], quiet[..., PEOPLE], quiet[..., DIABETIC] = cells.prevalence, 1, cells.shares[..., DIABETES, 1]
        annuity = (1 - DISCOUNT ** rate("life_expectancy")[..., -1, None]) / (1 - DISCOUNT)
        self.at_exit = (quiet[..., None, :] @ self.prices)[..., -1, 0, :] * annuity

        self.work_back(cells, baseline, moves)

    def work_back(self, cells: Cells, baseline: Regime, moves: list[Moves]) -> None:
        """All that is to come at the end of a year in each band: by state, and by combination of risk factors."""
        staying, ageing = moves
        hard = baseline.hard_shares[..., COMBINATIONS[:, SMOKING], 0]
        chd, strokes, both, spared = baseline.summed[:4]
        kinds = [(chd - both) * (1 - hard), (chd - both) * hard, both * (1 - hard), both * hard, strokes - both]
        firsts = np.stack(kinds, -1) @ baseline.first
        firsts[..., DEATHS] += 1 - (chd + strokes - both) - spared
        firsts[..., PEOPLE] = 1
        firsts[..., DIABETIC] = COMBINATIONS[:, DIABETES]
        healthy_now = self.of_year(firsts, np.zeros(6)).swapaxes(-1, -2)
        prior_now = self.of_year(baseline.prior, np.eye(6))
        prior, healthy = np.repeat(self.at_exit[..., None, :], 6, -2), np.repeat(self.at_exit[..., None], 486, -1)
        self.prior, self.healthy = np.zeros_like(prior_now), np.zeros_like(healthy_now)
        bands = prior_now.shape[3]
        for band, age in (divmod(year, 10) for year in reversed(range(10 * bands))):
            if age == 9 and band + 1 < bands:
                healthy = anticipated(healthy, ageing, band)
            healthy, share = anticipated(healthy, staying, band), cells.layout.age_shares[..., band, age, None, None]
            self.prior[:, :, :, band] += share * prior
            self.healthy[:, :, :, band] += share * healthy
            fall_ill = (firsts[:, :, :, band, :, :6] @ prior).swapaxes(-1, -2)
            healthy = healthy_now[:, :, :, band] + DISCOUNT * (fall_ill + spared[:, :, :, band, None] * healthy)
            prior = prior_now[:, :, :, band] + DISCOUNT * baseline.prior[:, :, :, band, :, :6] @ prior

    def to_come(self, healthy: Array, prior: Array) -> Array:
        return np.asarray((self.healthy @ healthy[..., None])[..., 0] + (prior[..., None, :] @ self.prior)[..., 0, :])

    def of_year(self, outcomes: Array, prior: Array) -> Array:
        """For several outcomes in each cell, given those who began the year in each state."""
        lived = outcomes.copy()
        lived[..., :6] = (outcomes[..., :6] + prior) / 2
        lived[..., PEOPLE] -= outcomes[..., DEATHS] / 2
        lived[..., DIABETIC] *= lived[..., PEOPLE] / outcomes[..., PEOPLE]
        return np.asarray(lived @ self.prices)
