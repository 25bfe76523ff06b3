"""A batch of draws of the Markov model's inputs, with each cell's risks fitted to them.

Arrays run over draw, sex, stratum and age band, and then any levels or states. Those that differ by risk
(coronary disease, stroke and other deaths) have the risk in front.
"""

import numpy as np
from grids import BMI, DIABETES, FACTORS, HDL, LDL, SBP, SMOKING, SURVEYED, fitted, normalised, product
from preset import Array, Preset

STATES = ("angina", "angina_revascularised", "mi", "mi_revascularised", "stroke", "chd_stroke")
INCIDENCES = ("chd_incidence", "stroke_incidence", "other_death_rate")
CHD, STROKE, OTHER_DEATH = range(3)
YEARS = 10


class Layout:
    """What is the same in every draw. Bands are ten years wide, and start at 35."""

    def __init__(self, preset: Preset) -> None:
        self.preset, bands = preset, len({age for _, age, _ in preset.cells})
        self.shape = (2, len(preset.cells) // (2 * bands), bands)
        self.survey = normalised(self.fixed("joint_share", ["".join(map(str, levels + 1)) for levels in SURVEYED]))
        ages = self.fixed("age_share", [str(35 + age) for age in range(10 * bands)])
        self.age_shares = normalised(ages.reshape(*self.shape, bands, 10).sum(axis=3))
        self.shares_intercepts = not any(row["stratum"] for row in preset.rows if row["parameter"] == INCIDENCES[0])
        first = int(preset.best[preset.slots("year", period="start")[0]])
        self.entrants = self.fixed("entrants", [str(first + 1 + year) for year in range(YEARS)])[:, :, 0]

    def fixed(self, parameter: str, others: list[str]) -> Array:
        slots = np.array([self.preset.slots(parameter, other=other) for other in others])
        return np.reshape(self.preset.best[slots.T], (*self.shape, -1))


def with_smokers(shares: Array, smokers: Array) -> Array:
    """The levels of smoking, when the others keep their mix of passive exposure and none."""
    return np.concatenate([normalised(shares[..., :2]) * (1 - smokers[..., None]), smokers[..., None]], -1)


class Cells:
    def __init__(self, layout: Layout, values: Array) -> None:
        self.layout, self.values, rate = layout, values, self.rate
        self.rates: dict[tuple[str, str, str, str], Array] = {}
        self.strata = list(range(layout.shape[1]))
        prevalence = self.by_state("cvd_prevalence")
        self.prevalence = prevalence * np.minimum(0.99 / prevalence.sum(-1, keepdims=True), 1)
        self.shares, self.means = self.profile()
        smoothing = rate("joint_smoothing")[..., None]
        self.joint = fitted(smoothing * product(self.shares, 3) + (1 - smoothing) * layout.survey, self.shares)
        self.betas = np.array(
            [np.stack([rate(f"{k}_beta", f) for f in FACTORS], -1) for k in ("chd", "stroke", "death")]
        )
        self.betas[..., BMI] = sum(self.betas[..., k] * rate("bmi_effect", FACTORS[k]) for k in (SBP, HDL, LDL))
        # The intercepts take up the reference levels, which need only be the same for all strata.
        reference = (self.shares * self.means).sum(-1, keepdims=True).mean(2, keepdims=True)
        self.terms = np.exp(self.betas[..., None] * (self.means - reference))
        # Body mass acts through the other factors, so only a change in it counts.
        self.terms[..., BMI, :] = 1
        self.set_smoking()
        self.set_intercepts()
        self.fatality_rr = rate("ses_mi_fatality_rr", default=1)

    def rate(self, parameter: str, item: str = "", other: str = "", policy: str = "", default: int = 0) -> Array:
        key = (parameter, item, other, policy)
        if key not in self.rates:
            slots = self.layout.preset.slots(parameter, item, policy, other, "start", default)
            self.rates[key] = np.ascontiguousarray(self.values.T[:, slots.reshape(self.layout.shape)[:, self.strata]])
        return self.rates[key]

    def set_rate(self, parameter: str, rates: Array) -> None:
        self.rates[parameter, "", "", ""] = rates

    def by_state(self, parameter: str) -> Array:
        return np.stack([self.rate(parameter, state) for state in STATES], -1)

    def profile(self) -> tuple[Array, Array]:
        """The share of people at each level of each factor, and the mean there."""
        rate = self.rate
        shares, means = np.zeros((2, *rate("population").shape, 6, 3))
        for index, factor in enumerate(FACTORS[:DIABETES]):
            shares[..., index, :] = normalised(np.stack([rate("level_share", factor, k) for k in "123"], -1))
            means[..., index, :] = np.stack([rate("level_mean", factor, k) for k in "123"], -1)
            if index != SMOKING:
                shift = rate("risk_mean", factor) - (shares[..., index, :] * means[..., index, :]).sum(-1)
                means[..., index, :] += shift[..., None]
        shares[..., SMOKING, :] = with_smokers(shares[..., SMOKING, :], rate("risk_prevalence", "smoking"))
        diabetes = rate("risk_prevalence", "diabetes")
        shares[..., DIABETES, 0], shares[..., DIABETES, 1], means[..., DIABETES, 1] = 1 - diabetes, diabetes, 1
        return shares, means

    def set_smoking(self) -> None:
        """Smoke's relative risks of any event and of one that can kill, which differ by angina."""
        rate = self.rate
        self.hard_share = hard = (1 + rate("arrests_per_mi")) / (1 + rate("arrests_per_mi") + rate("angina_per_mi"))
        any_event = np.exp(self.betas[..., SMOKING, None] * self.means[..., SMOKING, :])
        any_event[STROKE, ..., 1] *= rate("passive_smoke_stroke_rr", default=1)
        self.hard_rr, active = any_event.copy(), any_event[CHD, ..., 2]
        self.hard_rr[CHD, ..., 1] *= rate("passive_smoke_rr")
        active_hard = 1 + (active - 1) / (hard + (1 - hard) * rate("smoking_angina_share"))
        self.hard_rr[CHD, ..., 2] = active_hard.clip(0, active / hard)
        any_event[CHD, ..., 1] *= 1 + hard * (rate("passive_smoke_rr") - 1)
        self.terms[..., SMOKING, :] = any_event
        # All strata's people with prior disease together keep the input rates.
        diseased = self.among_peers(rate("population") * self.prevalence.sum(-1))
        mean = self.mean_risks(self.terms, self.shares[..., SMOKING, :])
        self.prior_scales = 1 / self.over_peers(diseased * mean)

    def over_peers(self, amounts: Array) -> Array:
        """The sum over the strata that share their intercepts."""
        return np.asarray(amounts.sum(-2, keepdims=True)) if self.layout.shares_intercepts else amounts

    def among_peers(self, people: Array) -> Array:
        return people / self.over_peers(people)

    def mean_risks(self, terms: Array, smoke: Array) -> Array:
        """Of people with prior disease, who are a mixture of their group's levels and never get new angina."""
        others = np.einsum("...i,...i", self.shares[..., 1:, :], terms[..., 1:, :]).prod(-1)
        return np.asarray(others * (smoke * self.hard_rr).sum(-1))

    def set_intercepts(self) -> None:
        """Newton's method, so that the cells that share their intercepts together have their input rates."""
        healthy = self.among_peers(self.rate("population") * (1 - self.prevalence.sum(-1)))
        odds, wanted = product(self.terms), np.array([self.rate(name) for name in INCIDENCES])
        wanted = wanted[:, :, :, :1] if self.layout.shares_intercepts else wanted
        self.intercepts, step = np.zeros_like(wanted), np.ones_like(wanted)
        while (np.abs(step) > 1e-6 * self.intercepts).any():
            spared = 1 / (1 + odds * self.intercepts[..., None])
            weighted = self.joint * odds * spared
            mean, slope = self.intercepts * weighted.sum(-1), np.einsum("...i,...i", weighted, spared)
            step = (wanted - self.over_peers(healthy * mean)) / self.over_peers(healthy * slope)
            self.intercepts += step
        weighted_risks, ratio = healthy * (mean + slope * step)[CHD], self.rate("ses_chd_rr", default=1)
        self.independent = ratio * wanted[CHD] / self.over_peers(ratio * weighted_risks)

    def repeat(self, strata: list[int]) -> None:
        """Copies fitted strata, so that one pass can run several scenarios."""
        self.strata, self.rates = strata, {}
        self.prevalence, self.shares, self.means, self.joint, self.hard_share = (
            part[:, :, strata] for part in (self.prevalence, self.shares, self.means, self.joint, self.hard_share)
        )
        self.independent, self.fatality_rr = self.independent[:, :, strata], self.fatality_rr[:, :, strata]
        self.betas, self.terms, self.hard_rr = (
            part[:, :, :, strata] for part in (self.betas, self.terms, self.hard_rr)
        )

    def by_age(self) -> tuple[Array, Array]:
        """The people at each single age, and their prevalence, which follows the trend between the bands."""
        shares, total = self.layout.age_shares[:, self.strata], self.prevalence.sum(-1)
        slope = np.gradient(np.log(total), 10, axis=-1)
        slope[..., 0] = np.maximum(slope[..., 0], 0.05)  # Entrants are always less ill than their band.
        trend = np.exp(slope[..., None] * np.arange(10))
        trend = np.minimum(trend / (trend * shares).sum(-1, keepdims=True), 1 / total[..., None])
        return self.rate("population")[..., None] * shares, trend[..., None] * self.prevalence[..., None, :]
