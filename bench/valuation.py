"""The QALYs, life-years and costs of a year's outcome, and of all that is to come after the last year."""

import numpy as np
from bridge import DEATHS, DIABETIC, PEOPLE, WIDTH
from cells import Cells
from grids import COMBINATIONS, DIABETES, SIZE, SMOKING, Moves
from preset import Array
from regime import Regime

# In the order of an outcome's counts.
EVENTS = ("mi", "stroke", "procedure", "chd_death")
# What the gain in each amount is called. A policy's own cost is added to that of cardiovascular care.
MEASURES = ("qalys_gained", "net_cost", "life_years_gained", "other_care_cost", "social_care_cost", "lost_work_cost")
QALYS, LIFE_YEARS = 0, 2
DOUBLING_TIME, LONGEST_LIFE = 8, 120


def anticipated(worth: Array, by: Moves, band: int) -> Array:
    """What each combination is worth before some moves, given what it is worth after them."""
    left, right = (matrix[:, :, :, band, None].swapaxes(-1, -2) for matrix in by)
    return np.asarray((left @ worth.reshape(*worth.shape[:-1], 27, -1) @ right).reshape(worth.shape))


def life_expectancy(cells: Cells, baseline: Regime) -> Array:
    """At 95. Where none is given, the oldest band's hazard goes on doubling."""
    if (given := cells.rate("life_expectancy")[..., -1]).all():
        return given
    healthy = (1 - cells.prevalence.sum(-1)) * baseline.outcomes(cells.joint[..., None, :])[..., 0, DEATHS]
    risk = (healthy + (cells.prevalence * baseline.prior[..., DEATHS]).sum(-1))[..., -1, None]
    hazards = -np.log(1 - np.minimum(risk, 0.99)) * np.exp2((np.arange(95, LONGEST_LIFE) - 89.5) / DOUBLING_TIME)
    alive = np.exp(-np.cumsum(hazards, -1))
    return np.asarray(0.5 + alive.sum(-1) - alive[..., -1] / 2)


class Valuation:
    def __init__(self, cells: Cells, baseline: Regime, rate_of_discount: float) -> None:
        self.cells, rate = cells, cells.rate
        self.discount = np.where(np.arange(6) == LIFE_YEARS, 1, 1 / (1 + rate_of_discount))
        qalys, care, years, other, social, work = prices = np.zeros((6, *rate("population").shape, WIDTH))
        qalys[..., :6], care[..., :6] = cells.by_state("state_utility_loss"), cells.by_state("state_cost")
        social[..., :6], work[..., :6] = cells.by_state("social_care_cost"), cells.by_state("lost_work_cost")
        for index, event in enumerate(EVENTS, 6):
            qalys[..., index], care[..., index] = rate("event_qaly_loss", event), rate("event_cost", event)
            work[..., index] = rate("event_lost_work_cost", event)
        qalys[..., DIABETIC], care[..., DIABETIC] = rate("diabetes_utility_loss"), rate("diabetes_cost")
        years[..., PEOPLE], other[..., PEOPLE] = 1, rate("other_care_cost")
        self.prices = np.ascontiguousarray(np.moveaxis(prices, 0, -1).clip(0))
        self.prices[..., QALYS] *= -1
        self.prices[..., PEOPLE, QALYS] = rate("utility")

        # Each year after the oldest age is lived as one in the oldest band, without its events.
        quiet = np.zeros_like(qalys)
        quiet[..., :6], quiet[..., PEOPLE], quiet[..., DIABETIC] = cells.prevalence, 1, cells.shares[..., DIABETES, 1]
        left, shrinking = life_expectancy(cells, baseline)[..., None], self.discount < 1
        annuity = np.where(shrinking, (1 - self.discount**left) / np.where(shrinking, 1 - self.discount, 1), left)
        self.at_exit = (quiet[..., None, :] @ self.prices)[..., -1, 0, :] * annuity

    def of_year(self, outcomes: Array, prior: Array) -> Array:
        """For several outcomes in each cell, given those who began the year in each state."""
        lived = outcomes.copy()
        lived[..., :6] = (outcomes[..., :6] + prior) / 2
        lived[..., PEOPLE] -= outcomes[..., DEATHS] / 2
        lived[..., DIABETIC] *= lived[..., PEOPLE] / outcomes[..., PEOPLE]
        return np.asarray(lived @ self.prices)


def first_years(regime: Regime) -> Array:
    """The outcome of one person in each combination."""
    hard = regime.hard_shares[..., COMBINATIONS[:, SMOKING], 0]
    chd, strokes, both, spared = regime.summed[:4]
    kinds = [(chd - both) * (1 - hard), (chd - both) * hard, both * (1 - hard), both * hard, strokes - both]
    firsts = np.stack(kinds, -1) @ regime.first
    firsts[..., DEATHS] += 1 - (chd + strokes - both) - spared
    firsts[..., PEOPLE] = 1
    firsts[..., DIABETIC] = COMBINATIONS[:, DIABETES]
    return np.asarray(firsts)


class Outlook:
    """All that is to come at the end of a year in each band, under some regimes: by state and by combination."""

    def __init__(self, valuation: Valuation, regimes: list[Regime], moves: list[Moves], passing: Array | None) -> None:
        """Each year the share `passing` go from the last regime but one to the last."""
        (staying, ageing), discount, at_exit = moves, valuation.discount, np.array([valuation.at_exit] * len(regimes))
        firsts = np.array([first_years(regime) for regime in regimes])
        spared, of_prior = np.array([own.spared for own in regimes]), np.array([own.prior for own in regimes])
        healthy_now = valuation.of_year(firsts, np.zeros(6)).swapaxes(-1, -2)
        prior_now = valuation.of_year(of_prior, np.eye(6))
        prior, healthy = np.repeat(at_exit[..., None, :], 6, -2), np.repeat(at_exit[..., None], SIZE, -1)
        self.prior, self.healthy = np.zeros_like(prior_now), np.zeros_like(healthy_now)
        bands, age_shares = prior_now.shape[4], valuation.cells.layout.age_shares
        for band, age in (divmod(year, 10) for year in reversed(range(10 * bands))):
            if age == 9 and band + 1 < bands:
                healthy = anticipated(healthy, ageing, band)
            if passing is not None:
                for worth in (healthy, prior):
                    worth[-2] += passing[..., band, None, None] * (worth[-1] - worth[-2])
            healthy, share = anticipated(healthy, staying, band), age_shares[..., band, age, None, None]
            self.prior[..., band, :, :] += share * prior
            self.healthy[..., band, :, :] += share * healthy
            fall_ill = (firsts[..., band, :, :6] @ prior).swapaxes(-1, -2)
            later = fall_ill + spared[..., band, None, :] * healthy
            healthy = healthy_now[..., band, :, :] + discount[:, None] * later
            prior = prior_now[..., band, :, :] + discount * (of_prior[..., band, :, :6] @ prior)

    def to_come(self, healthy: Array, prior: Array) -> Array:
        """For those without disease and those with it, under each regime."""
        return np.array([(self.healthy @ healthy[..., None])[..., 0], (prior[..., None, :] @ self.prior)[..., 0, :]])
