"""England's risk factors. Arrays are by sex and age.

Table K prints each change for all ages together, and the examples print a few cells. Drugs give the first age
pattern: they lowered a level where their use rose. The rest of a change starts even. It then follows Table D,
which records how large the changes at each age were together, though not which factor changed.
"""

from collections.abc import Callable

import figures
import numpy as np
from figures import Array, solve, times_odds
from table import PERIODS, Table

PAPER, SURVEY = figures.read("bajekal-2012"), figures.read("england-statistics")
BINARY = ("smoking", "inactivity", "diabetes")
# Assumed standard deviations between people.
DEVIATIONS = {"sbp": 22, "cholesterol": 1.1, "bmi": 4.6, "fruit_veg": 2.5}
FACTORS = (*BINARY, *DEVIATIONS)
# National levels in 2000 and 2007, from examples 2 and 3, the uncertainty examples and Table O.
PRINTED = {
    "smoking": {"male 45-54": (0.2832, 0.2508), "male 75-84": (0.089, 0.108)},
    "diabetes": {"male 65-74": (0.07, 0.157)},
    "sbp": {"male 75-84": (141.9, 135.8), "female 55-64": (133.8, 133.8 - 4.28)},
}
# The survey's oldest band is taken to be three quarters under 85. Pooled years hold twelve times one year's sample.
SAMPLES = [(SURVEY[f"sample {year}"] * [1, 1, 1, 1, 1, 0.75, 0.25]).round() for year in (2000, 2007)]
POOLED_SAMPLE = 6 * (SAMPLES[0] + SAMPLES[1])


def table_k(factor: str, year: int) -> Array:
    """By sex: England, and then each quintile."""
    return PAPER[f"{factor} {year}"] / (100 if factor in BINARY else 1)


def drug_effects() -> dict[str, float]:
    """How far each drug lowers a user's level, from what surveys attribute to it."""
    observed, without, users = SURVEY["cholesterol and statins"][0]
    pressure = np.array([2, 5]) @ (SURVEY["pressure and drugs"] @ [1, -1])
    new_users = np.diff(PAPER["uptake hypertension antihypertensive"].mean(axis=1))[0] / 100
    return {"cholesterol": (observed - without) / users, "sbp": pressure / new_users}


def scaled(factor: str, levels: Array, ratio: Array | float) -> Array:
    return times_odds(levels, ratio) if factor in BINARY else levels * ratio


def to_means(candidates: Callable[[float], Array], printed: Array, weights: Array, means: Array) -> Array:
    """For each sex, the candidate levels with Table K's mean, once the printed cells are put in."""

    def levels(amount: float) -> Array:
        return np.where(np.isnan(printed), candidates(amount), printed)

    def of_sex(sex: int) -> Array:
        amount = solve(lambda amount: float(levels(amount)[sex] @ weights[sex]), means[sex], -20, 20)
        return np.asarray(levels(amount)[sex])

    return np.array([of_sex(0), of_sex(1)])


def first_pattern(table: Table, factor: str, weights: Array, by_drugs: Array) -> tuple[Array, Array, Array]:
    """The start levels, the part of the change that is settled, and the rest."""
    start, end = (
        table.cells({"male 25-34": np.nan} | {cell: pair[year] for cell, pair in PRINTED.get(factor, {}).items()})
        for year in (0, 1)
    )
    is_printed = ~np.isnan(start)
    start = to_means(lambda x: scaled(factor, SURVEY[factor], np.exp(x)), start, weights, table_k(factor, 2000)[:, 0])
    end = to_means(
        lambda x: times_odds(start, np.exp(x)) if factor in BINARY else start + by_drugs + x,
        end,
        weights,
        table_k(factor, 2007)[:, 0],
    )
    settled = np.where(is_printed, end - start, by_drugs)
    return start, settled, end - start - settled


def adjustments(starts: Array, changes: Array) -> Array:
    """Section 1.3: the cumulative over the additive reduction."""
    reductions = []
    for factor, start, change in zip(FACTORS, starts, changes, strict=True):
        if factor in BINARY:
            excess = PAPER[f"risk {factor}"] - 1
            reductions.append(change * excess / (1 + start * excess))
        else:
            reductions.append(1 - np.exp(PAPER[f"beta {factor}"] * change))
    sizes = np.abs(reductions)
    return np.asarray((1 - np.prod(1 - sizes, axis=0)) / sizes.sum(axis=0))


def paced_changes(starts: Array, settled: Array, even: Array, weights: Array) -> Array:
    """Gives each sex and age one pace for all its changes, and keeps each factor's mean. The two are raked in turn."""
    means, rest = (even * weights).sum(axis=2, keepdims=True), even
    for _ in range(200):
        rest = rest * np.sqrt((1 - PAPER["adjustment"]) / (1 - adjustments(starts, settled + rest)))
        rest = rest * means / (rest * weights).sum(axis=2, keepdims=True)
    return settled + rest


def add_levels(table: Table, factor: str, period: str, levels: Array, n: Array, credit: tuple[str, str]) -> None:
    if factor in BINARY:
        table.grid(f"prevalence {factor}", levels.round(4), credit, period=period, n=n.round())
    else:
        errors = (DEVIATIONS[factor] / np.sqrt(n)).round(3)
        table.grid(f"mean {factor}", levels.round(3), credit, period=period, se=errors)


def add_gradient(table: Table, factor: str, national: Array) -> None:
    both = (table_k(factor, 2000) + table_k(factor, 2007)) / 2
    both = both / (1 - both) if factor in BINARY else both
    pooled = scaled(factor, national[..., None], (both[:, 1:] / both[:, :1])[:, None, :])
    add_levels(table, factor, "pooled_national", national, POOLED_SAMPLE, ("derived", "Mean of the two years"))
    samples = POOLED_SAMPLE[..., None] * np.ones(5) / 5
    add_levels(table, factor, "pooled", pooled, samples, ("derived", "The quintile gradient of Bajekal 2012 Table K"))


def add_printed_cells(table: Table, diabetes_at_65: float) -> None:
    def cell(keys: str, period: str, scope: str, value: float, basis: str = "published", **spread: float) -> None:
        table.grid(
            keys, table.cells({scope: value}), (basis, "Bajekal 2012 examples and Table O"), period=period, **spread
        )

    smoking, n = "prevalence smoking", POOLED_SAMPLE[0]
    for period, value, size in zip(PERIODS, PRINTED["smoking"]["male 45-54"], SAMPLES, strict=True):
        cell(smoking, period, "male 45-54", value, n=size[0, 2])
    cell(smoking, "pooled_national", "male 45-54", 0.2569, n=n[2])
    for quintile, value in zip(table.strata, (0.1398, 0.1949, 0.2668, 0.2882, 0.4652), strict=True):
        cell(smoking, "pooled", f"male 45-54 {quintile}", value, n=round(n[2] / 5))
    for period, value, people in (("start", 0.089, 247), ("end", 0.108, 242), ("pooled_national", 0.095, 2993)):
        cell(smoking, period, "male 75-84", value, n=people)
    cell(smoking, "pooled", "male 75-84 Q5", 0.16, n=439)
    for period, value, se in (("start", 141.9, 1.39), ("end", 135.8, 1.48), ("pooled_national", 141.0, 0.49)):
        cell("mean sbp", period, "male 75-84", value, se=se)
    cell("mean sbp", "pooled", "male 75-84 Q5", 143.1, se=1.51)
    # Example 2 is for Q1, which therefore takes the nation's level.
    for period, value, size in zip(PERIODS, PRINTED["sbp"]["female 55-64"], SAMPLES, strict=True):
        cell("mean sbp", period, "female 55-64", value, se=round(22 / np.sqrt(size[1, 3]), 3))
    cell("mean sbp", "pooled", "female 55-64 Q1", 131.66, "derived", se=round(22 / np.sqrt(POOLED_SAMPLE[1, 3] / 5), 3))
    for period, value, size in zip(PERIODS, PRINTED["diabetes"]["male 65-74"], SAMPLES, strict=True):
        cell("prevalence diabetes", period, "male 65-74", value, n=size[0, 4])
    # Example 3 gives Q5 1.38 times the national attributable fraction, at a relative risk of 1.86.
    fraction = 1.38 * diabetes_at_65 * 0.86 / (1 + diabetes_at_65 * 0.86)
    pooled = round(fraction / (1 - fraction) / 0.86, 4)
    cell("prevalence diabetes", "pooled", "male 65-74 Q5", pooled, "derived", n=round(n[4] / 5))


def add_effects(table: Table, factor: str) -> None:
    if factor in BINARY:
        low, high = PAPER[f"risk low {factor}"], PAPER[f"risk high {factor}"]
        credit = ("published", "Bajekal 2012 Table J")
        table.grid(f"relative_risk {factor}", PAPER[f"risk {factor}"], credit, low=low, high=high)
    else:
        credit = ("published", "Bajekal 2012 Table M")
        table.grid(f"beta {factor}", PAPER[f"beta {factor}"], credit, se=PAPER[f"se {factor}"])


def add(table: Table, people: Array, new_users: dict[str, Array]) -> None:
    weights, effects = people / people.sum(axis=1, keepdims=True), drug_effects()
    by_drugs = [new_users.get(factor, np.zeros(people.shape)) * effects.get(factor, 0) for factor in FACTORS]
    parts = [first_pattern(table, factor, weights, drugs) for factor, drugs in zip(FACTORS, by_drugs, strict=True)]
    starts, settled, even = (np.array(part) for part in zip(*parts, strict=True))
    ends = starts + paced_changes(starts, settled, even, weights)
    for factor, start, end in zip(FACTORS, starts, ends, strict=True):
        credit = ("assumed", "Bajekal 2012 Table K, by age as the Health Survey for England")
        add_levels(table, factor, "start", start, SAMPLES[0], credit)
        credit = ("assumed", "Bajekal 2012 Table K, with a change by age that follows its drugs and Table D")
        add_levels(table, factor, "end", end, SAMPLES[1], credit)
        add_gradient(table, factor, (start + end) / 2)
        add_effects(table, factor)
    add_printed_cells(table, sum(PRINTED["diabetes"]["male 65-74"]) / 2)
    for factor, group in (("sbp", "hypertension"), ("cholesterol", "hyperlipidaemia")):
        table.add(f"medication_overlap {factor}", 1, ("published", "Bajekal 2012 section 1.4.3"), other=group)
