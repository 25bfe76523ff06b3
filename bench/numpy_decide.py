"""Policies over ten years in NumPy, calibrated in each draw. As in the product, the risks are worked out
again only while a policy changes them, and the trends are laid over them each year.
"""

import numpy as np
from bridge import DEATHS, PEOPLE
from calibration import calibrate
from cells import YEARS, Cells, Layout, with_smokers
from flow import HEALTHY, ILL, half_lives
from grids import DIABETES, MASSES, SMOKING, moves
from population import Population, steady_transfers
from preset import Array, Preset
from regime import Exposure, Regime
from valuation import MEASURES, Outlook, Valuation

from policy import Policy

FADE_OF_ERROR = 0.05


def trends_by_year(cells: Cells) -> list[Array]:
    """Half of a change in a death rate is in how often events happen, and half in how often they kill."""
    pace, error = (
        np.array([cells.rate(f"{cause}_{name}") for cause in ("chd", "stroke")]) for name in ("trend", "trend_error")
    )
    trends = [np.ones_like(pace)]
    for year in range(YEARS - 1):
        strength = (1 - cells.rate("trend_fade")) ** year
        trends.append(trends[-1] * np.sqrt((1 + pace * strength) * np.exp(error * (1 - FADE_OF_ERROR) ** year)))
    return trends


def without_smokers(cells: Cells, carried: Array) -> Regime:
    """If every smoker had quit, and they still carried some of each excess risk."""
    smoke = with_smokers(cells.shares[..., SMOKING, :], carried * cells.shares[..., SMOKING, 2])
    return Regime(cells, Exposure(smoke, cells.shares[..., DIABETES, :], np.ones_like(cells.terms))).set_trends()


class Appraisal:
    def __init__(self, cells: Cells, rate_of_discount: float, quitters_last: bool) -> None:
        self.cells, self.baseline, self.quitters_last = cells, calibrate(cells), quitters_last
        self.transfers = steady_transfers(cells, self.baseline.spared)
        self.moves = [moves(transfers) for transfers in self.transfers]
        self.valuation, self.trends = Valuation(cells, self.baseline, rate_of_discount), trends_by_year(cells)
        regimes, passing, lives = [self.baseline], None, half_lives(cells)
        if quitters_last:
            regimes += [without_smokers(cells, share * lives / lives.max(0)) for share in (1, 0)]
            passing = 1 - np.exp2(-1 / lives.max(0))
        self.outlook = Outlook(self.valuation, regimes, self.moves, passing)

    def to_come(self, policy: Policy | None, healthy: Array, prior: Array) -> Array:
        worth = self.outlook.to_come(healthy, prior)
        total = worth[:, 0].sum(0)
        if policy and self.quitters_last and "smoking" in policy.levers:
            for history, (usual, of_lately, of_long_ago) in zip((HEALTHY, ILL), worth, strict=True):
                quit, lingering = policy.quitters(YEARS - 1, history)
                shares = np.array([quit.clip(0), lingering.max(0)]) / self.cells.shares[..., SMOKING, 2]
                total += shares[0, ..., None] * (of_long_ago - usual) + shares[1, ..., None] * (of_lately - of_long_ago)
        return np.asarray(total)

    def totals(self, policy: Policy | None) -> Array:
        """Each draw's QALYs, life-years and costs."""
        people, regime, (staying, ageing) = Population(self.cells), self.baseline, self.moves
        valuation, total = self.valuation, np.zeros((self.cells.values.shape[1], len(MEASURES)))
        discount = valuation.discount
        for year, trends in enumerate(self.trends):
            if policy and policy.is_changing(year):
                regime = policy.regime(year)
                if "bmi" in policy.levers:
                    staying, ageing = (moves(policy.with_onset(transfers, year)) for transfers in self.transfers)
            prior = people.prior.sum(-2, keepdims=True)
            counts = people.live_a_year(regime.set_trends(trends))
            worth = valuation.of_year(counts[..., None, :], prior)[..., 0, :]
            if policy:
                ill, everyone = prior.sum((-1, -2)), counts[..., PEOPLE]
                lived_ill, lived = (ill + counts[..., :6].sum(-1)) / 2, everyone - counts[..., DEATHS] / 2
                present, years_lived = np.array([everyone - ill, ill]), np.array([lived - lived_ill, lived_ill])
                worth[..., :2] += policy.burden(year, present, years_lived)
            if year + 1 == YEARS:
                worth += discount * self.to_come(policy, people.healthy(), counts[..., :6])
            else:
                worth[..., -1, :] += discount * people.grow_older(year, staying, ageing)[..., None] * valuation.at_exit
            total += worth.sum((1, 2, 3)) * discount**year
        return total


class Decide:
    """A preset's policies that are on."""

    def __init__(self, preset: Preset, rate_of_discount: float, batch: int) -> None:
        self.PRESET, self.BATCH, self.layout, self.rate_of_discount = preset, batch, Layout(preset), rate_of_discount
        doses = {row["treatment"]: float(row["value"]) for row in preset.rows if row["parameter"] == "dose"}
        self.policies = [name for name, dose in doses.items() if dose > 0]

    def figures(self, values: Array, _rng: np.random.Generator | None) -> dict[str, Array]:
        model = Appraisal(Cells(self.layout, values), self.rate_of_discount, "quit_service" in self.policies)
        today, found = model.totals(None), dict[str, Array]()
        for name in self.policies:
            gains = model.totals(Policy(model.cells, name, model.baseline)) - today
            found |= {f"{measure},{name},,,,": gain for measure, gain in zip(MEASURES, gains.T, strict=True)}
        return found


# Each batch is the fastest size tried.
UNITED_STATES = Decide(Preset("us-2019", 3), 0.03, 25 if MASSES == 1 else 10)
ENGLAND = Decide(Preset("england-2019", 2), 0.035, 5)
