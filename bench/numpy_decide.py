"""Six policies over ten years in NumPy, calibrated in each draw. As in the product, the risks are worked out
again only while a policy changes them, and the trends are laid over them each year.
"""

import numpy as np
from bridge import DEATHS, PEOPLE
from calibration import calibrate
from cells import YEARS, Cells, Layout
from grids import moves
from population import Population, steady_transfers
from preset import Array, Preset
from regime import Regime
from valuation import DISCOUNT, Valuation

from policy import Policy

PRESET = Preset("us-2019", 2)
LAYOUT = Layout(PRESET)
# The fastest size tried.
BATCH = 25
FADE_OF_ERROR = 0.05
POLICIES = ("salt", "tobacco_tax", "smoke_free", "drink_tax", "statins", "bp_treatment")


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


class Appraisal:
    def __init__(self, cells: Cells) -> None:
        self.cells, self.baseline = cells, calibrate(cells)
        self.transfers = steady_transfers(cells, self.baseline.spared)
        self.moves = [moves(transfers) for transfers in self.transfers]
        self.valuation, self.trends = Valuation(cells, self.baseline, self.moves), trends_by_year(cells)

    def totals(self, policy: Policy | None) -> Array:
        """Each draw's discounted QALYs and cost."""
        people, regime, (staying, ageing) = Population(self.cells), self.baseline, self.moves
        valuation, total = self.valuation, np.zeros((self.cells.values.shape[1], 2))
        for year, trends in enumerate(self.trends):
            if policy and policy.is_changing(year):
                regime = Regime(self.cells, policy.exposure(year))
                if "bmi" in policy.levers:
                    staying, ageing = (moves(policy.with_onset(transfers, year)) for transfers in self.transfers)
            prior = people.prior.sum(-2, keepdims=True)
            counts = people.live_a_year(regime.set_trends(trends))
            worth = valuation.of_year(counts[..., None, :], prior)[..., 0, :]
            if policy:
                worth += policy.burden(year, counts[..., PEOPLE] - counts[..., DEATHS] / 2)
            if year + 1 == YEARS:
                worth += DISCOUNT * valuation.to_come(people.healthy(), counts[..., :6])
            else:
                worth[..., -1, :] += DISCOUNT * people.grow_older(year, staying, ageing)[..., None] * valuation.at_exit
            total += worth.sum((1, 2, 3)) * DISCOUNT**year
        return total


def figures(values: Array, _rng: np.random.Generator | None) -> dict[str, Array]:
    model = Appraisal(Cells(LAYOUT, values))
    today, found = model.totals(None), {}
    for name in POLICIES:
        gains = model.totals(Policy(model.cells, name)) - today
        found[f"qalys_gained,{name},,,,"], found[f"net_cost,{name},,,,"] = gains.T
    return found
