"""One year's transitions in every cell, with the risk factors as they are or as a policy leaves them."""

from dataclasses import dataclass

import numpy as np
from bridge import DEATHS, DIABETIC, PATHS, PEOPLE, PRIOR, pathways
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


def exposed_terms(cells: Cells, exposure: Exposure | None) -> tuple[Array, Array, Array]:
    """For people at each level: their odds, their relative risk of an event that can kill, and their diabetes."""
    if not exposure:
        return cells.terms.copy(), cells.hard_rr[CHD], np.array([0.0, 1.0])
    terms = cells.terms * exposure.ratios
    to_smoke = coupling(cells.shares[..., SMOKING, :], exposure.smoke)
    to_diabetes = coupling(cells.shares[..., DIABETES, :], exposure.diabetes)
    for factor, transfers in ((SMOKING, to_smoke), (DIABETES, to_diabetes)):
        terms[..., factor, :] = np.einsum("...ij,...j", transfers, terms[..., factor, :])
    return terms, np.einsum("...ij,...j", to_smoke[CHD], cells.hard_rr[CHD]), to_diabetes[..., :2, 1]


class Regime:
    def __init__(self, cells: Cells, exposure: Exposure | None = None, of_ill: Exposure | None = None) -> None:
        """Works out the risks before any trend. `set_trends` must follow. The ill may have an exposure of their own."""
        self.cells, (terms, hard, diabetic) = cells, exposed_terms(cells, exposure)
        self.hard_shares = (cells.hard_share[..., None] * hard / terms[CHD, ..., SMOKING, :])[..., None]
        unchanged = np.ones_like(cells.betas[:OTHER_DEATH, ..., 0])
        self.deadliness = (fatality_change(cells, exposure.smoke) if exposure else unchanged)[:, None]
        if of_ill:
            is_prior = (PATHS < PRIOR.stop)[:, None, None, None, None]
            self.deadliness = np.where(is_prior, fatality_change(cells, of_ill.smoke)[:, None], self.deadliness)
        prior, smoke, diabetes = of_ill or exposure, cells.shares[..., SMOKING, :], cells.shares[..., DIABETES, :]
        smoke, diabetes = (prior.smoke, prior.diabetes) if prior else (smoke, diabetes)
        prior_terms = exposed_terms(cells, of_ill)[0] if of_ill else terms
        self.prior_risks = cells.prior_scales * cells.mean_risks(prior_terms, smoke)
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

    def only_for(self, share: Array, baseline: "Regime") -> "Regime":
        """The rest of each combination keep the baseline's risks."""
        self.risks = baseline.risks + share * (self.risks - baseline.risks)
        self.escape = 1 - self.risks[OTHER_DEATH]
        return self

    def set_trends(self, trends: Array | None = None) -> "Regime":
        """`trends` multiply coronary events and strokes, and their fatality too."""
        trends = np.ones_like(self.prior_risks[:OTHER_DEATH]) if trends is None else trends
        chd, stroke, both, spared = self.summed[:4]
        for found, risk, by in ((chd, CHD, trends[CHD] * self.cells.independent), (stroke, STROKE, trends[STROKE])):
            np.minimum(np.multiply(self.risks[risk], by[..., None], out=found), 1, out=found)
        np.multiply(chd, stroke, out=both)
        np.subtract(both, chd, out=spared)
        spared -= stroke
        spared += 1
        spared *= self.escape
        risks = np.concatenate([self.prior_risks[:OTHER_DEATH] * trends, self.prior_risks[OTHER_DEATH:]])
        outcomes = pathways(self.cells, risks, self.deadliness * trends[:, None])
        self.prior, self.first = outcomes[..., PRIOR, :], outcomes[..., PRIOR.stop :, :]
        self.prior[..., DIABETIC] = self.prior_diabetic[..., None]
        return self

    def outcomes(self, grids: Array, bands: slice = np.s_[:]) -> Array:
        """What a year does to several grids of people without disease in each of some bands."""
        summed, hard = self.summed[:, :, :, :, bands], self.hard_shares[:, :, :, bands]
        by_smoking = grids.reshape(*grids.shape[:-1], 3, -1).swapaxes(-2, -3)
        sums = np.moveaxis(by_smoking @ np.moveaxis(summed.reshape(*summed.shape[:-1], 3, -1), 0, -1), -1, 0)
        chd, strokes, both, spared, people, diabetic = sums.sum(-2)
        attacks, with_stroke = (sums[0:3:2] * hard).sum(-2)
        alone = attacks - with_stroke
        firsts = np.stack([chd - both - alone, alone, both - with_stroke, with_stroke, strokes - both], -1)
        outcomes = firsts @ self.first[:, :, :, bands]
        outcomes[..., DEATHS] += people - (chd + strokes - both) - spared
        outcomes[..., PEOPLE], outcomes[..., DIABETIC] = people, diabetic
        return np.asarray(outcomes)
