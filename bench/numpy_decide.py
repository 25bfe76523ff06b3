"""Six policies over ten years in NumPy, with the product's savings: shared grids, factorised moves, and rates
that are worked out again only while a policy phases in. Arrays run over draw, sex, one stratum and age band.
"""

import numpy as np
import numpy_project as base
from numpy_project import DEATHS, FACTORS, PEOPLE, STATES, coupling, moved, normalised
from preset import Array, Preset

PRESET = Preset("us-2019", 1)
# The fastest size tried.
BATCH = 25
YEARS = 10
DISCOUNT = 1 / 1.03
POLICIES = ("salt", "tobacco_tax", "smoke_free", "drink_tax", "statins", "bp_treatment")


def fixed(parameter: str, others: list[str]) -> Array:
    return np.reshape(PRESET.best[np.array([PRESET.slots(parameter, other=k) for k in others]).T], (2, 1, 6, -1))


SURVEY = normalised(fixed("joint_share", ["".join(map(str, levels + 1)) for levels in base.COMBINATIONS]))
AGE_SHARES = normalised(fixed("age_share", [str(age) for age in range(35, 95)]).reshape(2, 1, 6, 6, 10).sum(axis=3))
ENTRANTS = fixed("entrants", [str(year) for year in range(2020, 2030)])[:, :, 0]


class Model(base.Model):
    def __init__(self, values: Array) -> None:
        self.values, self.rates, at = values, {}, self.at
        self.population = at("population", period="start")
        self.prevalence = np.stack([at("cvd_prevalence", state) for state in STATES], -1)
        self.shares, self.means = self.profile()
        smoothing = at("joint_smoothing")[..., None]
        self.joint = base.fitted(smoothing * base.product(self.shares) + (1 - smoothing) * SURVEY, self.shares)
        self.betas = np.array([np.stack([at(f"{k}_beta", f) for f in FACTORS], -1) for k in ("chd", "stroke", "death")])
        self.bmi_betas = np.sum([self.betas[..., k] * at("bmi_effect", FACTORS[k]) for k in (1, 2, 3)], 0)
        self.reference = (self.shares * self.means).sum(-1)
        odds = self.odds(self.shares, self.means)
        wanted = np.array([at(rate) for rate in ("chd_incidence", "stroke_incidence", "other_death_rate")])
        self.intercepts, step = np.zeros_like(wanted), np.ones_like(wanted)
        while (step > 1e-6 * self.intercepts).any():
            spared = 1 / (1 + odds * self.intercepts[..., None])
            weighted = self.joint * odds * spared
            step = (wanted - self.intercepts * weighted.sum(-1)) / np.einsum("...i,...i", weighted, spared)
            self.intercepts += step
        self.set_rates(self.shares, self.means)
        self.courses = [(base.margins(self.joint * self.spared), self.shares)]
        self.courses.append((self.shares[:, :, :, :-1], self.shares[:, :, :, 1:]))
        self.steady = [base.moves(*course) for course in self.courses]
        self.staying, self.ageing = map(list, self.steady)
        trend = np.exp(np.gradient(np.log(self.prevalence.sum(-1)), 10, axis=-1)[..., None] * np.arange(10))
        self.by_age = (trend / (trend * AGE_SHARES).sum(-1, keepdims=True))[..., None] * self.prevalence[..., None, :]
        self.set_prices()

    def at(self, parameter: str, item: str = "", other: str = "", period: str = "") -> Array:
        return self.values[PRESET.slots(parameter, item, "", other, period)].T.reshape(-1, 2, 1, 6)

    def rate(self, parameter: str, item: str = "") -> Array:
        if (parameter, item) not in self.rates:
            self.rates[parameter, item] = self.at(parameter, item)
        return self.rates[parameter, item]

    def of(self, policy: str, parameter: str, item: str = "", default: int = 0) -> Array:
        return self.values[PRESET.slots(parameter, item, policy, default=default)].T.reshape(-1, 2, 1, 6)

    def odds(self, shares: Array, means: Array) -> Array:
        rate = self.rate
        terms = np.exp(self.betas[..., None] * (means - self.reference[..., None]))
        terms[..., 4, :] = np.exp(self.bmi_betas[..., None] * (means - self.means)[..., 4, :])
        hard = (1 + rate("arrests_per_mi")) / (1 + rate("arrests_per_mi") + rate("angina_per_mi"))
        passive, active = rate("passive_smoke_rr"), np.exp(self.betas[0, ..., 0] * means[..., 0, 2])
        terms[0, ..., 0, :] = np.stack([hard * 0 + 1, 1 + hard * (passive - 1), active], -1)
        active = np.minimum(1 + (active - 1) / (hard + (1 - hard) * rate("smoking_angina_share")), active / hard)
        smoke = coupling(self.shares[..., 0, :], shares[..., 0, :])
        terms[..., 0, :] = (smoke @ terms[..., 0, :, None])[..., 0]
        attacks = (smoke @ np.stack([hard * 0 + 1, passive, active], -1)[..., None])[..., 0]
        self.hard = hard[..., None] * attacks / terms[0, ..., 0, :]
        return base.product(terms)

    def set_rates(self, shares: Array, means: Array) -> None:
        spared = 1 / (1 + self.odds(shares, means) * self.intercepts[..., None])
        chd, self.spared = 1 - spared[0], spared.prod(0)
        both = chd * (1 - spared[1])
        events = [chd - both, both, 1 - spared[1] - both, spared[0] * spared[1] - self.spared, self.spared]
        change = (shares * means).sum(-1) - self.reference
        prior = np.exp((self.betas * change).sum(-1) + self.bmi_betas * change[..., 4])
        prior[0] *= self.rate("passive_smoke_rr") ** (shares - self.shares)[..., 0, 1]
        self.set_pathways(np.stack(events), prior, np.ones(1), self.rate("mi_fatality"))

    def set_onset(self, bmi_change: Array) -> None:
        """Body mass acts on the onset of diabetes. The policy moves all its levels alike."""
        hazard, changed = np.exp(self.rate("bmi_effect", "diabetes") * bmi_change), []
        for (left, _), course in zip(self.steady, self.courses, strict=True):
            ldl, bmi, diabetes = np.moveaxis(coupling(*course), -3, 0)[3:]
            diabetes[..., 0, 1] *= hazard[..., : left.shape[3]]
            diabetes[..., 0, 0] = 1 - diabetes[..., 0, 1]
            changed.append([left, base.kronecker(base.kronecker(ldl, bmi), diabetes[..., :2, :2])])
        self.staying, self.ageing = changed

    def adopt(self, policy: str, strength: Array, covered: Array) -> None:
        shares, means = self.shares.copy(), self.means.copy()
        smoke = shares[..., 0, :]
        if policy == "tobacco_tax":
            smoke[..., 2] *= 1 + covered * strength * self.of(policy, "relative_effect", "smoking")
            smoke[..., :2] = normalised(smoke[..., :2]) * (1 - smoke[..., 2:])
        elif policy == "smoke_free":
            change = np.maximum(strength * self.of(policy, "relative_effect", "passive_smoke"), -1)
            smoke[..., :2] += (covered * change * smoke[..., 1])[..., None] * [-1, 1]
        else:
            index = {"drink_tax": 4, "statins": 3}.get(policy, 1)
            reached, level = covered[..., None], shares[..., index, :]
            if policy == "bp_treatment":
                reached = np.clip((reached - np.cumsum(level[..., ::-1], -1)[..., ::-1] + level) / level, 0, 1)
            absolute, relative = (self.of(policy, k, FACTORS[index])[..., None] for k in ("effect", "relative_effect"))
            means[..., index, :] += reached * strength[..., None] * (absolute + relative * means[..., index, :])
        self.set_rates(shares, means)
        if policy == "drink_tax":
            self.set_onset((means - self.means)[..., 4, 0])

    def set_prices(self) -> None:
        """The QALYs and costs of each part of an outcome, and of all that is to come at the end of a year."""
        at, self.prices = self.at, np.zeros((*self.population.shape, 13, 2))
        for index, state in enumerate(STATES):
            self.prices[..., index, :] = np.stack([-at("state_utility_loss", state), at("state_cost", state)], -1) / 2
        counted = {"mi": base.ATTACKS, "stroke": base.STROKES, "procedure": base.PROCEDURES}
        for event, index in (counted | {"chd_death": base.CHD_DEATHS}).items():
            self.prices[..., index, :] = np.stack([-at("event_qaly_loss", event), at("event_cost", event)], -1)
        self.prices[..., PEOPLE, 0], self.prices[..., DEATHS, 0] = at("utility"), -at("utility") / 2
        yearly = self.prices[..., PEOPLE, :] + 2 * (self.prevalence[..., None] * self.prices[..., :6, :]).sum(-2)
        life = at("life_expectancy")[..., -1, None]
        self.at_exit = yearly[..., -1, :] * (1 - DISCOUNT**life) / (1 - DISCOUNT)
        outcomes = np.concatenate([self.prior, self.joint[..., None, :] @ self.events @ self.first], -2)
        now, onward = outcomes @ self.prices, outcomes[..., :7].copy()
        now[..., :6, :] += self.prices[..., :6, :]
        onward[..., 6] = 1 - outcomes[..., DEATHS] - outcomes[..., :6].sum(-1)
        later, self.outlook = np.repeat(self.at_exit[..., None, :], 7, -2), np.zeros_like(now)
        for band, age in (divmod(year, 10) for year in reversed(range(60))):
            self.outlook[:, :, :, band] += AGE_SHARES[..., band, age, None, None] * later
            later = now[:, :, :, band] + DISCOUNT * onward[:, :, :, band] @ later

    def totals(self, policy: str | None) -> Array:
        people = self.population[..., None] * AGE_SHARES
        grids, weights = np.stack([self.joint, self.joint * 0], -2), people * (1 - self.by_age.sum(-1))
        prior = np.concatenate([people[..., None] * self.by_age, self.by_age[..., :1, :] * 0], -2)
        entrant, total = self.by_age[:, :, :, 0, 0], np.zeros((*self.population.shape, 2))
        if policy:
            covered = np.prod([self.of(policy, k, default=1) for k in ("untreated_share", "reach", "adherence")], 0)
            dose, lag = self.of(policy, "dose"), int(self.of(policy, "lag").max())
            each = covered[..., None] * np.stack(
                [-self.of(policy, "treatment_utility_loss").clip(0), dose * self.of(policy, "person_cost").clip(0)], -1
            )
            running = self.of(policy, "yearly_cost").clip(0) * self.population / self.population[0].sum()
            self.staying, self.ageing = map(list, self.steady)
        for year in range(YEARS):
            if policy and year <= lag:
                self.adopt(policy, dose * (year + 1) / (lag + 1), covered)
            of_healthy, grids = self.live_a_year(grids, np.s_[:])
            outcomes = prior @ self.prior
            outcomes[..., :10, :] += weights[..., None] * of_healthy[..., :1, :]
            outcomes[..., 10, :] += of_healthy[..., 1, :]
            counts = outcomes.sum(-2)
            alive = np.concatenate([counts[..., :6], counts[..., PEOPLE, None] - counts[..., DEATHS, None]], -1)
            alive[..., 6] -= counts[..., :6].sum(-1)
            counts[..., :6] += prior.sum(-2)
            worth = (counts[..., None, :] @ self.prices)[..., 0, :]
            if policy:
                worth += each * (counts[..., PEOPLE] - counts[..., DEATHS] / 2)[..., None]
                worth[..., 1] += running
            prior, oldest, entrants = outcomes[..., :6], 9 - year, ENTRANTS[..., year, None]
            if year + 1 == YEARS:
                worth += DISCOUNT * (alive[..., None, :] @ self.outlook)[..., 0, :]
            else:
                leaving = grids[:, :, :, -1, 0].sum(-1) * weights[..., -1, oldest] + prior[..., -1, oldest, :].sum(-1)
                worth[..., -1, :] += DISCOUNT * leaving[..., None] * self.at_exit
            total += worth * DISCOUNT**year
            older = moved(grids[:, :, :, :-1, 0], *self.ageing)
            grids[:, :, :, 1:, 1] += older * weights[:, :, :, :-1, oldest, None]
            prior[:, :, :, 1:, 10] += prior[:, :, :, :-1, oldest]
            weights[..., oldest], prior[..., oldest, :] = 0, 0
            grids[:, :, :, 0, 1] += self.joint[:, :, :, 0] * entrants * (1 - entrant.sum(-1, keepdims=True))
            prior[:, :, :, 0, 10] += entrants * entrant
        return np.asarray(total.sum((1, 2, 3)))


def figures(values: Array, _rng: np.random.Generator | None) -> dict[str, Array]:
    model = Model(values)
    today, found = model.totals(None), {}
    for policy in POLICIES:
        found[f"qalys_gained,{policy},,,,"], found[f"net_cost,{policy},,,,"] = (model.totals(policy) - today).T
    return found
