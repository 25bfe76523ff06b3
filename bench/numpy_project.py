"""The socioeconomic comparison in NumPy, with the product's savings: shared grids and factorised moves.

Arrays run over draw, sex, stratum and age band, and then any levels or states. The strata are higher and
low, and once the risks are fitted, a third: low with the independent gap closed.
"""

import itertools
from collections.abc import Callable

import numpy as np
from preset import Array, Preset

PRESET = Preset("us-ses-2015")
# The fastest size tried.
BATCH = 5
YEARS = 10
FACTORS = ("smoking", "sbp", "hdl", "ldl", "bmi", "diabetes")
STATES = ("angina", "angina_revascularised", "mi", "mi_revascularised", "stroke", "chd_stroke")
ANGINA, ANGINA_PROCEDURE, MI, MI_PROCEDURE, STROKE, BOTH, HEALTHY = range(7)
# An outcome is the survivors in each state, and then these counts.
ATTACKS, CHD_DEATHS, DEATHS, FIRST_CHD, PEOPLE, STROKES, PROCEDURES = range(6, 13)
RUNS, INDEPENDENT = [0, 1, 1], [0, 1, 0]
COMBINATIONS = np.array(list(itertools.product(*[range(3)] * 5, range(2))))
MEMBERSHIP = (COMBINATIONS[:, :, None] == np.arange(3)).reshape(486, 18).astype(float)


def fixed(parameter: str, others: list[str]) -> Array:
    slots = np.array([PRESET.slots(parameter, other=other) for other in others])
    return np.reshape(PRESET.best[slots.T], (2, 2, 3, -1))


SURVEY = fixed("joint_share", ["".join(map(str, levels + 1)) for levels in COMBINATIONS])
AGE_SHARES = fixed("age_share", [str(age) for age in range(35, 65)]).reshape(2, 2, 3, 3, 10).sum(axis=3)
AGE_SHARES /= AGE_SHARES.sum(axis=-1, keepdims=True)
ENTRANTS = fixed("entrants", [str(year) for year in range(2016, 2026)])[:, RUNS, 0]


def normalised(shares: Array, axis: int = -1) -> Array:
    return np.asarray(shares / shares.sum(axis=axis, keepdims=True))


def margins(grid: Array) -> Array:
    return normalised((grid.reshape(-1, 486) @ MEMBERSHIP).reshape(*grid.shape[:-1], 6, 3))


def product(terms: Array) -> Array:
    first = terms[..., 0, :, None, None] * terms[..., 1, None, :, None] * terms[..., 2, None, None, :]
    second = terms[..., 3, :, None, None] * terms[..., 4, None, :, None] * terms[..., 5, None, None, :2]
    lead = terms.shape[:-2]
    return (first.reshape(*lead, 27, 1) * second.reshape(*lead, 1, 18)).reshape(*lead, 486)


def fitted(grid: Array, shares: Array) -> Array:
    while True:
        miss = 0.0
        for factor in range(6):
            members = MEMBERSHIP[:, 3 * factor : 3 * factor + (2 if factor == 5 else 3)]
            found, wanted = grid.reshape(-1, 486) @ members, shares[..., factor, : members.shape[1]]
            wanted = wanted.reshape(found.shape)
            miss = max(miss, np.abs(found - wanted).max())
            grid *= ((wanted / found) @ members.T).reshape(grid.shape)
        if miss < 1e-8:
            return grid


def coupling(old: Array, new: Array) -> Array:
    """The share of each old level that goes to each new one, when people keep their rank."""
    top, to = np.cumsum(old, -1)[..., :, None], np.cumsum(new, -1)[..., None, :]
    overlap = np.maximum(np.minimum(top, to) - np.maximum(top - old[..., :, None], to - new[..., None, :]), 0)
    return np.asarray(overlap / np.maximum(overlap.sum(-1, keepdims=True), 1e-300))


def kronecker(a: Array, b: Array) -> Array:
    size = a.shape[-1] * b.shape[-1]
    return (a[..., :, None, :, None] * b[..., None, :, None, :]).reshape(*a.shape[:-2], size, size)


def moves(old: Array, new: Array) -> tuple[Array, Array]:
    """Rank-keeping moves, as two matrices that act on a grid of 27 by 18."""
    a, b, c, d, e, f = np.moveaxis(coupling(old, new), -3, 0)
    return kronecker(kronecker(a, b), c).swapaxes(-1, -2).copy(), kronecker(kronecker(d, e), f[..., :2, :2])


def moved(grid: Array, left: Array, right: Array) -> Array:
    return (left @ grid.reshape(*grid.shape[:-1], 27, 18) @ right).reshape(grid.shape)


class Bridge:
    """Follows one person through the 30 days after an event."""

    def __init__(self, rate: Callable[..., Array], mi_fatality: Array, other_death: Array, adds_stroke: bool) -> None:
        self.rate, self.mi_fatality, self.other_death, self.adds_stroke = rate, mi_fatality, other_death, adds_stroke
        self.outcome = np.zeros((13, *mi_fatality.shape))
        self.outcome[PEOPLE] = 1

    def survive(self, people: Array, fatality: Array, is_coronary: bool = True) -> Array:
        self.outcome[CHD_DEATHS if is_coronary else DEATHS : DEATHS + 1] += people * fatality
        return people * (1 - fatality)

    def settle(self, state: int, people: Array, part_of_year: float) -> None:
        fatality = part_of_year * self.other_death * self.rate("state_death_rr", STATES[state])
        self.outcome[state] += self.survive(people, fatality, False)

    def stroke(self, history: int, people: Array) -> None:
        fatality = self.rate("stroke_fatality")
        again = self.rate("early_recurrence", "stroke") * fatality
        survivors = self.survive(people, fatality, False)
        self.outcome[STROKES] += people + survivors * self.rate("early_recurrence", "stroke")
        survivors = self.survive(survivors, again, False)
        self.settle(STROKE if history in (HEALTHY, STROKE) else BOTH, survivors, 0.5)

    def recover(self, state: int, people: Array, share: Array, stroke_risk: Array | float) -> None:
        self.outcome[PROCEDURES] += people * share
        treated = self.survive(people * share, self.rate("procedure_fatality"))
        for after, survivors in ((state + (state in (ANGINA, MI)), treated), (state, people * (1 - share))):
            strokes = survivors if self.adds_stroke else survivors * stroke_risk
            self.stroke(after, strokes)
            self.settle(after, survivors - strokes, 0.5)

    def angina(self, people: Array) -> None:
        self.outcome[FIRST_CHD] += people
        self.recover(ANGINA, people, self.rate("procedure_share", "angina"), 0)

    def attack(self, history: int, people: Array) -> None:
        self.outcome[FIRST_CHD] += people * (history in (HEALTHY, STROKE))
        attacks = people / (1 + self.rate("arrests_per_mi"))
        survivors = self.survive(attacks, self.mi_fatality)
        again = survivors * self.rate("early_recurrence", "mi")
        self.outcome[ATTACKS] += attacks + again
        survivors += self.survive(again, self.mi_fatality) - again
        survivors += self.survive(people - attacks, self.rate("arrest_fatality"))
        state = (MI, MI_PROCEDURE, MI, MI_PROCEDURE, BOTH, BOTH, MI)[history]
        self.recover(state, survivors, self.rate("procedure_share", "mi"), self.rate("stroke_after_mi"))

    def year_in(self, state: int, risks: Array, independent: Array) -> None:
        rate = self.rate
        attack = rate("recurrent_mi_rate") * rate("state_mi_rr", STATES[state]) * (1 + rate("arrests_per_mi"))
        attack = attack * risks[0] * (independent if state == STROKE else 1)
        stroke = rate("recurrent_stroke_rate") if state >= STROKE else rate("stroke_incidence") * rate("chd_stroke_rr")
        stroke, procedure = stroke * risks[1], rate("late_procedure_rate") * (state != STROKE)
        self.outcome[PROCEDURES] += procedure
        self.attack(state, attack)
        self.stroke(state, stroke)
        self.settle(state + (state in (ANGINA, MI)), self.survive(procedure, rate("procedure_fatality")), 1)
        self.settle(state, 1 - attack - stroke - procedure, 1)


class Model:
    def __init__(self, values: Array) -> None:
        self.values = values
        self.rates: dict[tuple[str, str], Array] = {}
        at = self.at
        self.population = at("population", period="start")
        self.prevalence = np.stack([at("cvd_prevalence", state) for state in STATES], -1)
        shares, means = self.profile()
        joint = at("joint_smoothing")[..., None] * product(shares)
        joint = fitted(joint + (1 - at("joint_smoothing"))[..., None] * normalised(SURVEY), shares)

        healthy = normalised(self.population * (1 - self.prevalence.sum(-1)), 2)
        diseased = normalised(self.population * self.prevalence.sum(-1), 2)
        overall = (shares * means).sum(-1)
        reference = (healthy[..., None] * overall).sum(2, keepdims=True)
        betas = np.array([np.stack([at(f"{k}_beta", f) for f in FACTORS], -1) for k in ("chd", "stroke", "death")])
        terms = np.exp(betas[..., None] * (means - reference[..., None]))
        hard = (1 + at("arrests_per_mi")) / (1 + at("arrests_per_mi") + at("angina_per_mi"))
        passive, active = at("passive_smoke_rr"), np.exp(betas[0, ..., 0] * means[..., 0, 2])
        terms[0, ..., 0, :] = np.stack([hard * 0 + 1, 1 + hard * (passive - 1), active], -1)
        active = np.minimum(1 + (active - 1) / (hard + (1 - hard) * at("smoking_angina_share")), active / hard)
        self.hard = (hard[..., None] * np.stack([hard * 0 + 1, passive, active], -1) / terms[0, ..., 0, :])[:, :, RUNS]

        odds = product(terms)
        wanted = np.array([at(rate) for rate in ("chd_incidence", "stroke_incidence", "other_death_rate")])
        intercepts, step = np.zeros_like(wanted), np.ones_like(wanted)
        while (step > 1e-6 * intercepts).any():
            spared = 1 / (1 + odds * intercepts[..., None])
            weighted = joint * odds * spared
            mean, slope = intercepts * weighted.sum(-1), np.einsum("...i,...i", weighted, spared)
            step = (wanted - (healthy * mean).sum(3, keepdims=True)) / (healthy * slope).sum(3, keepdims=True)
            intercepts += step
        spared = 1 / (1 + odds * intercepts[..., None])
        with_ses = healthy * at("ses_chd_rr") * (joint * (1 - spared[0])).sum(-1)
        independent = (at("ses_chd_rr") * wanted[0] / with_ses.sum(2, keepdims=True))[:, :, INDEPENDENT]
        spared, self.joint = spared[:, :, :, RUNS], joint[:, :, RUNS]
        chd = np.minimum((1 - spared[0]) * independent[..., None], 1)
        self.spared = (1 - chd) * spared[1] * spared[2]
        both = chd * (1 - spared[1])
        events = np.stack(
            [chd - both, both, 1 - spared[1] - both, (1 - chd) * spared[1] * (1 - spared[2]), self.spared]
        )

        prior = np.exp((betas * (overall - reference)).sum(-1))
        prior[0] *= passive ** shares[..., 0, 1]
        prior = (prior / (diseased * prior).sum(3, keepdims=True))[:, :, :, RUNS]
        fatality = self.rate("mi_fatality") * at("ses_mi_fatality_rr")[:, :, INDEPENDENT]
        self.set_pathways(events, prior, independent, fatality)
        self.staying = [m[:, :, RUNS] for m in moves(margins(joint * self.spared[:, :, :2]), shares)]
        self.ageing = [m[:, :, RUNS] for m in moves(shares[:, :, :, :2], shares[:, :, :, 1:])]

    def at(self, parameter: str, item: str = "", other: str = "", period: str = "") -> Array:
        return self.values[PRESET.slots(parameter, item, "", other, period)].T.reshape(-1, 2, 2, 3)

    def rate(self, parameter: str, item: str = "") -> Array:
        if (parameter, item) not in self.rates:
            self.rates[parameter, item] = self.at(parameter, item)[:, :, RUNS]
        return self.rates[parameter, item]

    def profile(self) -> tuple[Array, Array]:
        shares, means = np.zeros((2, *self.population.shape, 6, 3))
        for index, factor in enumerate(FACTORS[:5]):
            shares[..., index, :] = normalised(np.stack([self.at("level_share", factor, k) for k in "123"], -1))
            means[..., index, :] = np.stack([self.at("level_mean", factor, k) for k in "123"], -1)
            if index:
                means[..., index, :] += (self.at("risk_mean", factor) - (shares * means)[..., index, :].sum(-1))[
                    ..., None
                ]
        smokers, diabetes = (self.at("risk_prevalence", factor) for factor in ("smoking", "diabetes"))
        shares[..., 0, :2] = normalised(shares[..., 0, :2]) * (1 - smokers[..., None])
        shares[..., 0, 2], shares[..., 5, 0], shares[..., 5, 1], means[..., 5, 1] = smokers, 1 - diabetes, diabetes, 1
        return shares, means

    def set_pathways(self, events: Array, risks: Array, independent: Array, fatality: Array) -> None:
        other_death, one = self.rate("other_death_rate") * risks[2], np.ones_like(fatality)
        bridges = [Bridge(self.rate, fatality, other_death, index in (1, 3)) for index in range(13)]
        for index in (0, 1):
            bridges[index].angina(one)
            bridges[2 + index].attack(HEALTHY, one)
        bridges[4].stroke(HEALTHY, one)
        bridges[5].survive(one, one, False)
        for state in range(6):
            bridges[7 + state].year_in(state, risks, independent)
        outcomes = np.moveaxis(np.array([bridge.outcome for bridge in bridges]), (0, 1), (-2, -1))
        self.first, self.prior = outcomes[..., :7, :].copy(), outcomes[..., 7:, :].copy()
        hard = np.repeat(self.hard, 162, axis=-1)
        self.events = np.stack([*(events[:2] * (1 - hard)), *(events[:2] * hard), *events[2:]], -1)

    def live_a_year(self, grids: Array, bands: slice) -> tuple[Array, Array]:
        """The outcomes of some grids of people without disease, and the grids of those who stay so."""
        of = np.s_[:, :, :, bands]
        left, right = (matrix[of][..., None, :, :] for matrix in self.staying)
        return grids @ self.events[of] @ self.first[of], moved(grids * self.spared[of][..., None, :], left, right)

    def prevalence_by_age(self) -> Array:
        total = np.log(self.prevalence.sum(-1))
        trend = np.exp(np.gradient(total, 10, axis=-1)[..., None] * np.arange(10))
        trend /= (trend * AGE_SHARES).sum(-1, keepdims=True)
        return np.asarray(trend[..., None] * self.prevalence[..., None, :])[:, :, RUNS]

    def open_population(self) -> Array:
        """Each band has one grid for its founders, whose ages share it, and one for later arrivals."""
        prevalence, people = self.prevalence_by_age(), (self.population[..., None] * AGE_SHARES)[:, :, RUNS]
        grids = np.stack([self.joint, self.joint * 0], -2)
        weights = people * (1 - prevalence.sum(-1))
        prior = np.concatenate([people[..., None] * prevalence, prevalence[..., :1, :] * 0], -2)
        entrant, counts = prevalence[:, :, :, 0, 0], np.zeros((*people.shape[:-1], 13))
        for year in range(YEARS):
            of_healthy, grids = self.live_a_year(grids, np.s_[:])
            outcomes = prior @ self.prior
            outcomes[..., :10, :] += weights[..., None] * of_healthy[..., :1, :]
            outcomes[..., 10, :] += of_healthy[..., 1, :]
            counts += outcomes.sum(-2)
            prior, oldest, entrants = outcomes[..., :6], 9 - year, ENTRANTS[..., year, None]
            grids[:, :, :, 1:, 1] += moved(grids[:, :, :, :2, 0], *self.ageing) * weights[:, :, :, :2, oldest, None]
            prior[:, :, :, 1:, 10] += prior[:, :, :, :2, oldest]
            weights[..., oldest], prior[..., oldest, :] = 0, 0
            grids[:, :, :, 0, 1] += self.joint[:, :, :, 0] * entrants * (1 - entrant.sum(-1, keepdims=True))
            prior[:, :, :, 0, 10] += entrants * entrant
        return np.asarray(counts.sum(1))

    def cumulative_incidence(self) -> Array:
        people = (self.population[..., 0] * AGE_SHARES[..., 0, 0])[:, :, RUNS, None, None, None]
        prior = people * self.prevalence_by_age()[:, :, :, :1, :1]
        healthy = people - prior.sum(-1, keepdims=True)
        grids, at_risk = self.joint[:, :, :, :1, None] * healthy, healthy[..., 0] + prior[..., STROKE]
        events = np.zeros_like(at_risk)
        for year in range(30):
            band = np.s_[year // 10 : year // 10 + 1]
            outcomes, grids = self.live_a_year(grids, band)
            outcomes += prior @ self.prior[:, :, :, band]
            prior, events = outcomes[..., :6], events + outcomes[..., FIRST_CHD]
            if year in (9, 19):
                grids = moved(grids, *(matrix[:, :, :, band, None] for matrix in self.ageing))
        return np.asarray(events.sum(1) / at_risk.sum(1))[..., 0, 0]


def figures(values: Array, _rng: np.random.Generator | None) -> dict[str, Array]:
    model = Model(values)
    counts, standard = model.open_population(), normalised(model.at("standard_population")[0, 0, 0])
    rates = 1e4 * counts / (counts[..., PEOPLE, None] - counts[..., DEATHS, None] / 2)
    measures = {"mi_rate": rates[..., ATTACKS] @ standard, "chd_death_rate": rates[..., CHD_DEATHS] @ standard}
    found: dict[str, Array] = {}
    for measure, runs in (measures | {"cumulative_chd": model.cumulative_incidence()}).items():
        higher, low, closed = runs.T
        found |= {f"{measure},,,,,higher": higher, f"{measure},,,,,low": low, f"{measure},excess,,,,": low - higher}
        found |= {
            f"{measure},excess_traditional,,,,": closed - higher,
            f"{measure},excess_independent,,,,": low - closed,
        }
    return found
