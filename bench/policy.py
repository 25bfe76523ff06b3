"""What a policy does to the risk factors in each year, and what it costs."""

import numpy as np
from cells import Cells, with_smokers
from grids import BMI, DIABETES, FACTORS, SMOKING
from preset import Array
from regime import Exposure


class Policy:
    def __init__(self, cells: Cells, name: str) -> None:
        self.cells, self.name, rows = cells, name, cells.layout.preset.rows
        self.levers = {row["item"] for row in rows if row["treatment"] == name and row["parameter"].endswith("effect")}
        self.covered = np.prod([self.of(share, default=1) for share in ("untreated_share", "reach", "adherence")], 0)
        self.lag = self.of("lag")

    def of(self, parameter: str, item: str = "", default: int = 0) -> Array:
        return self.cells.rate(parameter, item, policy=self.name, default=default)

    def is_changing(self, year: int) -> bool:
        """Quitters' risks go on falling after the policy has phased in."""
        return "smoking" in self.levers or year <= np.ceil(self.lag.max())

    def change(self, lever: str, levels: Array, year: int) -> Array:
        """Of some levels, in those who are covered."""
        strength = self.of("dose") * np.minimum((year + 1) / (self.lag + 1), 1)
        absolute, relative = ((strength * self.of(kind, lever))[..., None] for kind in ("effect", "relative_effect"))
        return np.asarray(np.maximum(absolute + relative * levels, -levels))

    def share_after(self, lever: str, share: Array, year: int) -> Array:
        return np.asarray(np.minimum(share + self.covered * self.change(lever, share[..., None], year)[..., 0], 1))

    def mixture(self, factor: int, beta: Array, year: int) -> Array:
        """The mean relative risk of the treated and the untreated at each level. Targeted cover goes to the highest."""
        shares, aimed = self.cells.shares[..., factor, :], (self.covered * self.of("targeting"))[..., None]
        even = self.covered[..., None] - aimed
        room = shares * (1 - even)
        covered = even + (aimed - np.cumsum(room[..., ::-1], -1)[..., ::-1] + room).clip(0, room) / shares
        change = self.change(FACTORS[factor], self.cells.means[..., factor, :], year)
        return np.asarray(1 + covered * np.expm1(beta[..., None] * change))

    def lingering(self, year: int) -> Array:
        """For each risk, the share of their excess that quitters still carry at mid-year. They quit in equal steps."""
        half_lives = np.array([self.cells.rate(f"quitting_{kind}half_life") for kind in ("", "", "other_")])
        steps, by_now = np.arange(year + 1), np.minimum(year + 1, self.lag + 1)[..., None]
        left = np.exp2((steps - year - 0.5) / np.maximum(half_lives, 1e-9)[..., None])
        return np.asarray(((by_now - steps).clip(0, 1) / by_now * left).sum(-1))

    def exposure(self, year: int) -> Exposure:
        cells = self.cells
        smoke, diabetes = cells.shares[..., SMOKING, :].copy(), cells.shares[..., DIABETES, :].copy()
        ratios = np.ones_like(cells.terms)
        for factor in range(SMOKING + 1, DIABETES):
            if FACTORS[factor] in self.levers:
                ratios[..., factor, :] = self.mixture(factor, cells.betas[..., factor], year)
        if "diabetes" in self.levers:
            diabetes[..., 1] = self.share_after("diabetes", diabetes[..., 1], year)
            diabetes[..., 0] = 1 - diabetes[..., 1]
        if "passive_smoke" in self.levers:
            smoke[..., 1] = np.minimum(self.share_after("passive_smoke", smoke[..., 1], year), 1 - smoke[..., 2])
            smoke[..., 0] = 1 - smoke[..., 1:].sum(-1)
        if "smoking" in self.levers:
            smokers = self.share_after("smoking", smoke[..., 2], year)
            smoke = with_smokers(smoke, smokers + np.maximum(smoke[..., 2] - smokers, 0) * self.lingering(year))
        return Exposure(np.broadcast_to(smoke, cells.hard_rr.shape), diabetes, ratios)

    def with_onset(self, transfers: Array, year: int) -> Array:
        """Body mass acts on the onset of diabetes. The preset's policy moves all its levels alike."""
        hazard = self.mixture(BMI, self.cells.rate("bmi_effect", "diabetes"), year)[:, :, :, : transfers.shape[3], 0]
        changed = transfers.copy()
        changed[..., DIABETES, 0, 1] = np.minimum(transfers[..., DIABETES, 0, 1] * hazard, 1)
        changed[..., DIABETES, 0, 0] = 1 - changed[..., DIABETES, 0, 1]
        return changed

    def burden(self, year: int, person_years: Array) -> Array:
        """The policy's own QALYs and cost in a year."""
        population, people = self.cells.rate("population"), self.covered * person_years
        fixed = (self.of("yearly_cost") + self.of("start_cost") * (year == 0)) * population / population[0].sum()
        cost = fixed + self.of("dose") * self.of("person_cost") * people
        return np.stack([-self.of("treatment_utility_loss") * people, cost], -1)
