"""One year's transitions in every cell, with the risk factors as they are or as a policy leaves them."""

from dataclasses import dataclass

import numpy as np
from bridge import DEATHS, DIABETIC, PEOPLE, PRIOR, pathways
from cells import CHD, OTHER_DEATH, STROKE, Cells
from grids import COMBINATIONS, DIABETES, SMOKING, coupling, product
from preset import Array


@dataclass
class Exposure:
    # For each risk, the levels of smoking, in which those who have lately quit partly count as smokers.
    smoke: Array
    diabetes: Array
    # What multiplies each risk at each level of each factor.
    ratios: Array


def fatality_change(cells: Cells, smoke: Array) -> Array:
    """Lets deaths follow smokers' relative risk of death, while events follow their relative risk of an event."""
    death_rr = np.array([cells.rate(f"smoker_{cause}_death_rr") for cause in ("chd", "stroke")])

    def deaths_for_event(shares: Array) -> Array:
        events = shares * cells.hard_rr[:OTHER_DEATH]
        return np.asarray((events[..., :2].sum(-1) + shares[..., 2] * death_rr) / events.sum(-1))

    change = deaths_for_event(smoke[:OTHER_DEATH]) / deaths_for_event(cells.shares[..., SMOKING, :])
    return np.where(death_rr > 0, change, 1)


class Regime:
    def __init__(self, cells: Cells, exposure: Exposure | None = None) -> None:
        """Works out the risks before any trend. `set_trends` must follow."""
        self.cells, terms, hard = cells, cells.terms.copy(), cells.hard_rr[CHD]
        smoke, diabetes = cells.shares[..., SMOKING, :], cells.shares[..., DIABETES, :]
        diabetic, self.deadliness = np.array([0.0, 1.0]), np.ones_like(cells.betas[:OTHER_DEATH, ..., 0])
        if exposure:
            terms *= exposure.ratios
            to_smoke, to_diabetes = coupling(smoke, exposure.smoke), coupling(diabetes, exposure.diabetes)
            for factor, transfers in ((SMOKING, to_smoke), (DIABETES, to_diabetes)):
                terms[..., factor, :] = np.einsum("...ij,...j", transfers, terms[..., factor, :])
            hard, diabetic = np.einsum("...ij,...j", to_smoke[CHD], hard), to_diabetes[..., :2, 1]
            smoke, diabetes, self.deadliness = exposure.smoke, exposure.diabetes, fatality_change(cells, exposure.smoke)
        self.hard_shares = (cells.hard_share[..., None] * hard / terms[CHD, ..., SMOKING, :])[..., None]
        self.prior_risks = cells.prior_scales * cells.mean_risks(terms, smoke)
        # Diabetes brings on events, so it is commoner with prior disease by its relative risk.
        weighted = diabetes[..., 1] * np.exp(cells.betas[CHD, ..., DIABETES])
        self.prior_diabetic = weighted / (diabetes[..., 0] + weighted)

        terms[..., SMOKING, :] *= cells.intercepts[..., None]
        odds = product(terms)
        self.risks = np.divide(odds, 1 + odds, out=odds)
        self.escape = 1 - self.risks[OTHER_DEATH]
        # What is summed over a grid: coronary events, strokes, both, those spared, everyone, and those with diabetes.
        self.summed = np.empty((6, *self.escape.shape))
        self.summed[4], self.summed[5] = 1, diabetic[..., COMBINATIONS[:, DIABETES]]
        self.spared = self.summed[3]

    def set_trends(self, trends: Array | None = None) -> "Regime":
        """`trends` multiply coronary events and strokes, and their fatality too."""
        trends = np.ones_like(self.deadliness) if trends is None else trends
        chd, stroke, both, spared = self.summed[:4]
        for found, risk, by in ((chd, CHD, trends[CHD] * self.cells.independent), (stroke, STROKE, trends[STROKE])):
            np.minimum(np.multiply(self.risks[risk], by[..., None], out=found), 1, out=found)
        np.multiply(chd, stroke, out=both)
        np.subtract(both, chd, out=spared)
        spared -= stroke
        spared += 1
        spared *= self.escape
        risks = np.concatenate([self.prior_risks[:OTHER_DEATH] * trends, self.prior_risks[OTHER_DEATH:]])
        outcomes = pathways(self.cells, risks, self.deadliness * trends)
        self.prior, self.first = outcomes[..., PRIOR, :], outcomes[..., PRIOR.stop :, :]
        self.prior[..., DIABETIC] = self.prior_diabetic[..., None]
        return self

    def outcomes(self, grids: Array, bands: slice = np.s_[:]) -> Array:
        """What a year does to several grids of people without disease in each of some bands."""
        summed, hard = self.summed[:, :, :, :, bands], self.hard_shares[:, :, :, bands]
        by_smoking = grids.reshape(*grids.shape[:-1], 3, 162).swapaxes(-2, -3)
        sums = np.moveaxis(by_smoking @ np.moveaxis(summed.reshape(*summed.shape[:-1], 3, 162), 0, -1), -1, 0)
        chd, strokes, both, spared, people, diabetic = sums.sum(-2)
        attacks, with_stroke = (sums[0:3:2] * hard).sum(-2)
        alone = attacks - with_stroke
        firsts = np.stack([chd - both - alone, alone, both - with_stroke, with_stroke, strokes - both], -1)
        outcomes = firsts @ self.first[:, :, :, bands]
        outcomes[..., DEATHS] += people - (chd + strokes - both) - spared
        outcomes[..., PEOPLE], outcomes[..., DIABETIC] = people, diabetic
        return np.asarray(outcomes)
