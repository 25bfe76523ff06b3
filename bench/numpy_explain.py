"""Explain the past for England in NumPy, vectorised over cells and draws."""

from functools import cache

import numpy as np
from preset import Array, Preset

PRESET = Preset("england-2000-2007", 2)
# The fastest size tried.
BATCH = 500


def names(parameter: str, column: str, item: str = "") -> list[str]:
    rows = [row for row in PRESET.rows if row["parameter"] == parameter and item in ("", row["item"])]
    return list(dict.fromkeys(row[column] for row in rows))


GROUPS = {group: names("rrr", "treatment", group) for group in names("patients", "item")}
LEFT_OUT, DEDUCTED, MEDICATION = (
    {item: names(parameter, "other", item) for item in names(parameter, "item")}
    for parameter in ("overlap_own", "overlap_other", "medication_overlap")
)
CONTINUOUS, BINARY = names("beta", "item"), names("relative_risk", "item")
# Everyone, and then each sex, age and stratum by itself, as on the page.
PARTS = [",,"] + [
    ",".join(value if column == key else "" for column in range(3))
    for key in range(3)
    for value in sorted({cell[key] for cell in PRESET.cells})
]
SUMS = np.array(
    [
        [all(a in ("", b) for a, b in zip(part.split(","), cell, strict=True)) for cell in PRESET.cells]
        for part in PARTS
    ],
    dtype=float,
)


def cumulative(effects: list[Array]) -> Array:
    stacked = np.array(effects)
    return np.asarray((1 - np.prod(1 - stacked, axis=0)) / stacked.sum(axis=0))


def attributable(prevalence: Array, relative_risk: Array) -> Array:
    excess = prevalence * (relative_risk - 1)
    return excess / (1 + excess)


def figures(values: Array, rng: np.random.Generator | None) -> dict[str, Array]:
    def at(parameter: str, item: str = "", treatment: str = "", other: str = "", period: str = "") -> Array:
        return values[PRESET.slots(parameter, item, treatment, other, period, int(parameter == "compliance"))]

    @cache
    def net(group: str) -> Array:
        patients = at("patients", group)
        for reason in LEFT_OUT.get(group, []):
            patients *= 1 - at("overlap_own", group, other=reason)
        for other in DEDUCTED.get(group, []):
            patients -= at("overlap_other", group, other=other) * net(other)
        return np.maximum(patients, 0)

    expected = at("deaths", period="start") / at("population", period="start") * at("population", period="end")
    expected = rng.poisson(expected).astype(float) if rng else expected
    lines: dict[str, Array] = {}
    treated: dict[str, Array] = {}
    for group, treatments in GROUPS.items():
        fatality, pool, dpps = at("case_fatality", group), {}, {}
        pooled_deaths = net(group) * fatality
        for name in treatments:
            has_patients, has_fatality = (PRESET.slots(p, group, name)[0] >= 0 for p in ("patients", "case_fatality"))
            end, rrr = at("uptake", group, name, period="end"), at("rrr", group, name)
            if has_patients or has_fatality:
                patients = at("patients", group, name) if has_patients else net(group)
                deaths = patients * (at("case_fatality", group, name) if has_fatality else fatality)
            else:
                deaths, pool[name] = pooled_deaths, end * rrr
            dpps[name] = (
                deaths * (end - at("uptake", group, name, period="start")) * at("compliance", group, name) * rrr
            )
        if dpps:
            adjustment = np.nan_to_num(cumulative(list(pool.values())), nan=1) if len(pool) > 1 else 1
            dpps = {name: dpp * adjustment if name in pool else dpp for name, dpp in dpps.items()}
            lines |= {f"treatment_dpp,{group},{name}": dpp for name, dpp in dpps.items()}
            treated[group] = lines[f"treatment_dpp,{group},"] = np.sum(list(dpps.values()), axis=0)

    factors, reductions = {}, []
    for factor in CONTINUOUS + BINARY:
        level = "mean" if factor in CONTINUOUS else "prevalence"
        start, end, pooled, national = (
            at(level, factor, period=p) for p in ("start", "end", "pooled", "pooled_national")
        )
        if factor in CONTINUOUS:
            share = reduction = -np.expm1(at("beta", factor) * (end - start) * pooled / national)
        else:
            risk = at("relative_risk", factor)
            gradient = attributable(pooled, risk) / attributable(national, risk)
            share = gradient * (attributable(start, risk) - attributable(end, risk))
            reduction = gradient * (start - end) * (risk - 1) / (1 + start * (risk - 1))
        drugs = sum(at("medication_overlap", factor, other=g) * treated[g] for g in MEDICATION.get(factor, []))
        factors[f"risk_factor_dpp,{factor},"] = expected * share - drugs
        reductions.append(np.minimum(np.abs(reduction), 1))
    adjustment = cumulative(reductions)
    factors = {name: dpp * adjustment for name, dpp in factors.items()}
    by_treatment, by_factor = (np.sum(list(dpps.values()), axis=0) for dpps in (treated, factors))
    lines |= factors | {"treatment_dpp,,": by_treatment, "risk_factor_dpp,,": by_factor}
    lines |= {"explained,,": by_treatment + by_factor, "fall,,": expected - at("deaths", period="end")}
    # The page gives single treatments for everyone only.
    sums = {name: SUMS[: None if name.endswith(",") else 1] @ line for name, line in lines.items()}
    return {f"{name},{part}": row for name, rows in sums.items() for part, row in zip(PARTS, rows, strict=False)}
