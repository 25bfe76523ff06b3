"""Draws of a preset's rows."""

from functools import cache

import numpy as np
from evidence import AMOUNTS, COUNTS, RATIOS, REALS, SHARES, variables, with_usual_spread
from numpy.typing import NDArray
from preset import Array, Preset

Mask = NDArray[np.bool_]


class Sampler:
    def __init__(self, preset: Preset) -> None:
        has_targets = any(row["parameter"].startswith("target_") for row in preset.rows)
        rows = [with_usual_spread(row, has_targets) for row in preset.rows]

        def column(name: str) -> Array:
            return np.array([float(row[name] or "nan") for row in rows])

        def among(parameters: frozenset[str] | set[str]) -> Mask:
            return np.array([row["parameter"] in parameters for row in rows])

        self.best, best = preset.best, column("value")
        low, high, se, n = map(column, ("low", "high", "se", "n"))
        is_share, is_ratio, is_rrr = among(SHARES) & (best > 0) & (best < 1), among(RATIOS), among({"rrr"})
        with np.errstate(all="ignore"):
            n = np.where(np.isnan(n), best * (1 - best) / se**2 - 1, n)
        is_beta, self.shapes = is_share & (n > 0), np.array([n * best, n * (1 - best)])
        # A Beta that shares its evidence keeps its limits, and follows that evidence's score.
        is_named = np.array([bool(row.get("evidence")) for row in rows])
        for index in np.flatnonzero(is_beta & is_named):
            draws = np.random.default_rng(0).beta(self.shapes[0, index], self.shapes[1, index], 100_000)
            low[index], high[index] = np.percentile(draws, [2.5, 97.5])
            se[index], is_beta[index] = np.nan, False
        is_limited = np.isnan(se) & (low < high) & ~is_beta & (is_share | among(RATIOS | REALS | AMOUNTS | COUNTS))
        self.poisson = np.flatnonzero(among(COUNTS) & ~is_limited & (se != 0))
        self.beta, self.limited = np.flatnonzero(is_beta), np.flatnonzero(is_limited)
        self.normal = np.flatnonzero(among(REALS | AMOUNTS) & (se > 0))
        self.lognormal = np.flatnonzero((is_ratio | is_rrr) & (se > 0))
        self.se, self.ceiling = se[:, None], np.where(is_rrr, 0.999, np.inf)[self.lognormal, None]

        # Rows with limits: a normal with two spreads, on the scale of the logarithm, the logit or the value.
        self.is_log, self.is_logit = is_ratio[is_limited], (is_share & (low > 0) & (high < 1))[is_limited]
        self.bounds = np.array([np.where(among(REALS), -np.inf, 0), np.where(is_share, 1, np.inf)])[:, is_limited, None]
        self.positions = np.array([low, best, high])[:, is_limited]
        self.positions[:, self.is_logit] /= 1 - self.positions[:, self.is_logit]
        self.positions[:, self.is_log | self.is_logit] = np.log(self.positions[:, self.is_log | self.is_logit])

        # Each piece of evidence has one normal score.
        scored = np.concatenate([self.normal, self.lognormal, self.limited])
        self.score = np.zeros(len(rows), np.intp)
        self.score[scored] = np.unique(np.array(variables(rows))[scored], return_inverse=True)[1]

    def draw(self, rng: np.random.Generator, count: int) -> Array:
        """Every row's value in each of `count` draws."""
        values = np.repeat(self.best[:, None], count, axis=1)
        values[self.poisson] = rng.poisson(self.best[self.poisson, None], (len(self.poisson), count))
        cases, others = self.shapes[:, self.beta, None]
        values[self.beta] = rng.beta(cases, others, (len(self.beta), count))
        scores = rng.standard_normal((int(self.score.max()) + 1, count))
        values[self.normal] += self.se[self.normal] * scores[self.score[self.normal]]
        s = self.se[self.lognormal]
        scaled = values[self.lognormal] * np.exp(s * scores[self.score[self.lognormal]] - s * s / 2)
        values[self.lognormal] = np.minimum(scaled, self.ceiling)
        z, (low, median, high) = scores[self.score[self.limited]], self.positions[..., None]
        drawn = median + z * np.where(z > 0, high - median, median - low) / 1.96
        drawn[self.is_log] = np.exp(drawn[self.is_log])
        drawn[self.is_logit] = 1 / (1 + np.exp(-drawn[self.is_logit]))
        values[self.limited] = drawn.clip(*self.bounds)
        return values


@cache
def sampler_of(preset: Preset) -> Sampler:
    return Sampler(preset)
