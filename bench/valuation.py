"""The QALYs and the cost of care of a year's outcome, and of all that is to come after the last year."""

import numpy as np
from bridge import DEATHS, DIABETIC, PEOPLE, WIDTH
from cells import Cells
from grids import DIABETES
from preset import Array
from regime import Regime

DISCOUNT = 1 / 1.03
# In the order of an outcome's counts.
EVENTS = ("mi", "stroke", "procedure", "chd_death")


def alive(outcomes: Array) -> Array:
    """Those in each state at the end of a year, and then those without disease."""
    found = outcomes[..., :7].copy()
    found[..., 6] = outcomes[..., PEOPLE] - outcomes[..., DEATHS] - outcomes[..., :6].sum(-1)
    return found


class Valuation:
    def __init__(self, cells: Cells, baseline: Regime) -> None:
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

        outcomes = np.concatenate([baseline.prior, baseline.outcomes(cells.joint[..., None, :])], -2)
        now, onward = self.of_year(outcomes, np.eye(7, 6)), DISCOUNT * alive(outcomes)
        later, self.outlook = np.repeat(self.at_exit[..., None, :], 7, -2), np.zeros_like(now)
        for band, age in (divmod(year, 10) for year in reversed(range(10 * now.shape[3]))):
            self.outlook[:, :, :, band] += cells.layout.age_shares[..., band, age, None, None] * later
            later = now[:, :, :, band] + onward[:, :, :, band] @ later

    def of_year(self, outcomes: Array, prior: Array) -> Array:
        """For several outcomes in each cell, given those who began the year in each state."""
        lived = outcomes.copy()
        lived[..., :6] = (outcomes[..., :6] + prior) / 2
        lived[..., PEOPLE] -= outcomes[..., DEATHS] / 2
        lived[..., DIABETIC] *= lived[..., PEOPLE] / outcomes[..., PEOPLE]
        return np.asarray(lived @ self.prices)
