"""A preset as arrays, for the NumPy baselines. It shares no code with the product."""

import csv
from functools import cache
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]
Row = dict[str, str]
ROOT = Path(__file__).parent.parent
KEYS = ("item", "treatment", "other", "period", "sex", "age", "stratum")
RATIOS = ("rrr", "relative_risk", "ses_chd_rr", "ses_mi_fatality_rr", "passive_smoke_rr")
NORMALS = ("mean", "beta", "risk_mean", "chd_beta", "stroke_beta", "death_beta")
AMOUNTS = ("effect", "event_cost", "other_care_cost", "event_qaly_loss")
SHARES = ("risk_prevalence", "utility", "state_utility_loss")
EFFECTS = ("rrr", "relative_risk", "beta", "chd_beta", "stroke_beta", "death_beta", "effect")


def covers(row: Row, wanted: Row) -> bool:
    def spans(band: str, age: str) -> bool:
        return int(band[:2]) <= int(age[:2]) <= (200 if band.endswith("+") else int(band[3:]))

    # A group's own patients and case fatality never stand for a treatment's.
    if row["parameter"] in ("patients", "case_fatality") and row["treatment"] != wanted["treatment"]:
        return False
    return all(not row[k] or row[k] == wanted[k] or (k == "age" and spans(row[k], wanted[k])) for k in KEYS)


def evidence(index: int, row: Row) -> str:
    if row["parameter"] not in EFFECTS:
        return str(index)
    return f"{row['parameter']} {row['treatment'] or row['item']} {row['source']}"


class Preset:
    def __init__(self, name: str, revision: int = 2) -> None:
        with (ROOT / "public/presets" / f"{name}.r{revision}.csv").open(encoding="utf-8") as file:
            self.rows = list(csv.DictReader(file))
        cells = {(r["sex"] == "female", r["stratum"], r["age"]) for r in self.rows if r["parameter"] == "population"}
        self.cells = [("female" if is_female else "male", age, stratum) for is_female, stratum, age in sorted(cells)]
        # The last two slots are the defaults, 0 and 1.
        self.best = np.array([float(row["value"]) for row in self.rows] + [0.0, 1.0])
        self.slots = cache(self._slots)

        def column(name: str) -> Array:
            return np.array([float(row[name] or "nan") for row in self.rows] + [np.nan] * 2)

        parameter, se = np.array([row["parameter"] for row in self.rows] + ["", ""]), column("se")
        self.sd = se
        with np.errstate(all="ignore"):
            self.n = np.where(np.isin(parameter, SHARES), self.best * (1 - self.best) / se**2 - 1, column("n"))
        self.poisson = (parameter == "patients") & (se != 0)
        self.beta = (self.n > 0) & (self.best > 0) & (self.best < 1)
        self.normal = np.isin(parameter, NORMALS + AMOUNTS) & (self.sd > 0)
        self.lognormal = np.isin(parameter, RATIOS) & (self.sd > 0)
        self.ceiling = np.where(parameter == "rrr", 0.999, np.inf)[self.lognormal, None]
        # Rows with limits: a normal with two spreads, on the scale of the logarithm, the logit or the value.
        self.limited = np.isnan(se) & ~np.isnan(column("low")) & (parameter != "coronary_share")
        self.is_log = np.isin(parameter, RATIOS)[self.limited]
        self.is_logit = np.isin(parameter, ("smoking_angina_share", "reach", "adherence"))[self.limited]
        self.positions = np.array([values[self.limited] for values in (column("low"), self.best, column("high"))])
        self.positions[:, self.is_logit] /= 1 - self.positions[:, self.is_logit]
        self.positions[:, self.is_log | self.is_logit] = np.log(self.positions[:, self.is_log | self.is_logit])
        # Each piece of evidence has one normal score.
        is_scored = self.normal | self.lognormal | self.limited
        names = [evidence(index, row) if is_scored[index] else "" for index, row in enumerate(self.rows)]
        self.evidence = np.unique([*names, "", ""], return_inverse=True)[1]

    def _slots(
        self, parameter: str, item: str = "", treatment: str = "", other: str = "", period: str = "", default: int = 0
    ) -> NDArray[np.intp]:
        """For each cell, the most specific row that covers it."""
        rows = [(i, row) for i, row in enumerate(self.rows) if row["parameter"] == parameter]
        rows = [(i, row) for i, row in rows if row["item"] in ("", item) and row["other"] in ("", other)]
        rows.sort(key=lambda pair: -sum(bool(pair[1][key]) for key in KEYS))
        wanted = [dict(zip(KEYS, (item, treatment, other, period, *cell), strict=True)) for cell in self.cells]
        return np.array([next((i for i, row in rows if covers(row, keys)), default - 2) for keys in wanted])

    def draw(self, rng: np.random.Generator, count: int) -> Array:
        """Every row's value in each of `count` draws."""

        def of(values: Array, kind: NDArray[np.bool_]) -> Array:
            return values[kind, None]

        def size(kind: NDArray[np.bool_]) -> tuple[int, int]:
            return int(kind.sum()), count

        values = np.repeat(self.best[:, None], count, axis=1)
        values[self.poisson] = rng.poisson(of(self.best, self.poisson), size(self.poisson))
        p, n = of(self.best, self.beta), of(self.n, self.beta)
        values[self.beta] = rng.beta(n * p, n * (1 - p), size(self.beta))
        scores = rng.standard_normal((int(self.evidence.max()) + 1, count))
        values[self.normal] += of(self.sd, self.normal) * scores[self.evidence[self.normal]]
        s = of(self.sd, self.lognormal)
        scaled = values[self.lognormal] * np.exp(s * scores[self.evidence[self.lognormal]] - s * s / 2)
        values[self.lognormal] = np.minimum(scaled, self.ceiling)
        z, (low, median, high) = scores[self.evidence[self.limited]], self.positions[..., None]
        drawn = median + z * np.where(z > 0, high - median, median - low) / 1.96
        drawn[self.is_log] = np.exp(drawn[self.is_log])
        drawn[self.is_logit] = 1 / (1 + np.exp(-drawn[self.is_logit]))
        values[self.limited] = drawn
        return values
