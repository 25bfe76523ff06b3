"""What a policy of one part does to the risk factors in each year, and what it costs."""

import numpy as np
from cells import CHD, INCIDENCES, STROKE, Cells, with_smokers
from flow import HEALTHY, ILL, follow, half_lives
from grids import BMI, DIABETES, FACTORS, SMOKING
from preset import Array
from regime import Exposure, Regime


def at_high_risk(cells: Cells, baseline: Regime, risk_from: Array) -> Array:
    """Whether each combination's ten-year risk is over a threshold. Half of those years are in the next band."""
    rate = cells.rate(INCIDENCES[CHD]) + cells.rate(INCIDENCES[STROKE])
    years = 5 + 5 * np.concatenate([rate[..., 1:], rate[..., -1:]], -1) / rate
    spared = (1 - baseline.risks[CHD] * cells.independent[..., None]) * (1 - baseline.risks[STROKE])
    return np.asarray(spared <= ((1 - risk_from) ** (1 / years))[..., None], float)


class Policy:
    def __init__(self, cells: Cells, name: str, baseline: Regime) -> None:
        self.cells, self.name, self.baseline = cells, name, baseline
        rows = [row for row in cells.layout.preset.rows if row["treatment"] == name]
        given = {row["parameter"] for row in rows}
        self.levers = {row["item"] for row in rows if row["parameter"].endswith("effect")}
        self.covered = np.prod([self.of(share, default=1) for share in ("untreated_share", "reach", "adherence")], 0)
        self.lag, self.is_service = self.of("lag"), "yearly_reach" in given
        self.chosen = at_high_risk(cells, baseline, self.of("risk_from")) if "risk_from" in given else None
        # The one service that chooses by a level is for smokers.
        chosen = np.array([cells.shares[..., SMOKING, 2] if "level_from" in given else np.ones_like(self.lag)] * 2)
        if self.chosen is not None:
            chosen[HEALTHY] = np.einsum("...i,...i", cells.joint, self.chosen)
        flow = follow(cells, self.of, chosen, self.is_service, "level_from" in given)
        self.flow = list(flow) if "starter_cost" in given else []

    def of(self, parameter: str, item: str = "", default: int = 0) -> Array:
        return self.cells.rate(parameter, item, "1", self.name, default)

    def is_changing(self, year: int) -> bool:
        """Quitters' risks go on falling after the policy has phased in."""
        return self.is_service or "smoking" in self.levers or year <= np.ceil(self.lag.max())

    def change(self, lever: str, levels: Array, year: int) -> Array:
        """Of some levels, in those who are covered."""
        strength = 1 if self.is_service else self.of("dose") * np.minimum((year + 1) / (self.lag + 1), 1)
        absolute, relative = ((strength * self.of(kind, lever))[..., None] for kind in ("effect", "relative_effect"))
        return np.asarray(np.maximum(absolute + relative * levels, -levels))

    def share_after(self, lever: str, share: Array, year: int, cover: Array) -> Array:
        return np.asarray(np.minimum(share + cover * self.change(lever, share[..., None], year)[..., 0], 1))

    def mixture(self, factor: int, beta: Array, year: int, cover: Array) -> Array:
        """The mean relative risk of the treated and the untreated at each level. Targeted cover goes to the highest."""
        shares, aimed = self.cells.shares[..., factor, :], (cover * self.of("targeting"))[..., None]
        even = cover[..., None] - aimed
        room = shares * (1 - even)
        covered = even + (aimed - np.cumsum(room[..., ::-1], -1)[..., ::-1] + room).clip(0, room) / shares
        change = self.change(FACTORS[factor], self.cells.means[..., factor, :], year)
        return np.asarray(1 + covered * np.expm1(beta[..., None] * change))

    def cover(self, year: int, history: int) -> Array:
        return np.asarray(self.flow[year].acting[history]) if self.is_service else np.asarray(self.covered)

    def quitters(self, year: int, history: int) -> tuple[Array, Array]:
        """The share who have quit, and for each risk the same weighted by the excess that they carry at mid-year."""
        smokers = self.cells.shares[..., SMOKING, 2]
        quit = smokers - self.share_after("smoking", smokers, year, self.cover(year, history))
        if self.is_service:
            return quit, quit * self.flow[year].risk_left[:, history]
        # They quit in equal steps.
        steps, by_now = np.arange(year + 1), np.minimum(year + 1, self.lag + 1)[..., None]
        left = np.exp2((steps - year - 0.5) / half_lives(self.cells)[..., None])
        return quit, np.maximum(quit, 0) * ((by_now - steps).clip(0, 1) / by_now * left).sum(-1)

    def exposure(self, year: int, history: int, cover: Array) -> Exposure:
        cells = self.cells
        smoke, diabetes = cells.shares[..., SMOKING, :].copy(), cells.shares[..., DIABETES, :].copy()
        ratios = np.ones_like(cells.terms)
        for factor in range(SMOKING + 1, DIABETES):
            if FACTORS[factor] in self.levers:
                ratios[..., factor, :] = self.mixture(factor, cells.betas[..., factor], year, cover)
        if "diabetes" in self.levers:
            diabetes[..., 1] = self.share_after("diabetes", diabetes[..., 1], year, cover)
            diabetes[..., 0] = 1 - diabetes[..., 1]
        if "passive_smoke" in self.levers:
            passive = self.share_after("passive_smoke", smoke[..., 1], year, cover)
            smoke[..., 1] = np.minimum(passive, 1 - smoke[..., 2])
            smoke[..., 0] = 1 - smoke[..., 1:].sum(-1)
        if "smoking" in self.levers:
            quit, lingering = self.quitters(year, history)
            smoke = with_smokers(smoke, smoke[..., 2] - quit + lingering)
        return Exposure(np.broadcast_to(smoke, cells.hard_rr.shape), diabetes, ratios)

    def regime(self, year: int) -> Regime:
        cover = self.cover(year, HEALTHY)
        of_ill = self.exposure(year, ILL, self.cover(year, ILL)) if self.is_service else None
        if self.chosen is None:
            return Regime(self.cells, self.exposure(year, HEALTHY, cover), of_ill)
        treated = Regime(self.cells, self.exposure(year, HEALTHY, np.ones_like(cover)), of_ill)
        return treated.only_for(self.chosen * cover[..., None], self.baseline)

    def with_onset(self, transfers: Array, year: int) -> Array:
        """Body mass acts on the onset of diabetes. The preset's policy moves all its levels alike."""
        hazard = self.mixture(BMI, self.cells.rate("bmi_effect", "diabetes"), year, self.covered)
        changed = transfers.copy()
        onset = transfers[..., DIABETES, 0, 1] * hazard[:, :, :, : transfers.shape[3], 0]
        changed[..., DIABETES, 0, 1] = np.minimum(onset, 1)
        changed[..., DIABETES, 0, 0] = 1 - changed[..., DIABETES, 0, 1]
        return changed

    def burden(self, year: int, present: Array, years_lived: Array) -> Array:
        """The policy's own QALYs and cost in a year. The people are those without disease, and with it."""
        population = self.cells.rate("population")
        on = ((self.flow[year].on if self.is_service else self.covered) * years_lived).sum(0)
        cost = (self.of("yearly_cost") + self.of("start_cost") * (year == 0)) * population / population[0].sum()
        cost += (1 if self.is_service else self.of("dose")) * self.of("person_cost") * on
        if self.flow:
            offered, started = self.flow[year].offered, self.flow[year].started
            cost += ((self.of("offer_cost") * offered + self.of("starter_cost") * started) * present).sum(0)
        return np.stack([-self.of("treatment_utility_loss") * on, cost], -1)
