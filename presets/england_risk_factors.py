"""England's risk factors. Arrays are by sex and age.

Table K prints each change for all ages together, and the examples print a few cells. Drugs give the first age
pattern: they lowered a level where their use rose. The rest of a change starts even. It then follows Table D,
which records how large the changes at each age were together, though not which factor changed.
"""

from collections.abc import Callable, Sequence
from functools import cache

import numpy as np
from figures import ADULT_AGES, AGE, QUINTILES, SEXES, Array, Source, solve, times_odds
from table import PERIODS, Table

PAPER, SURVEY = Source("bajekal-2012"), Source("england-statistics")
YEARS = {"start": 2000, "end": 2007}
BINARY = ("smoking", "inactivity", "diabetes")
# Assumed standard deviations between people.
DEVIATIONS = {"sbp": 22, "cholesterol": 1.1, "bmi": 4.6, "fruit_veg": 2.5}
FACTORS = (*BINARY, *DEVIATIONS)
# Axes of the arrays that stack every factor: by factor, sex and age.
FACTOR, FACTOR_AGE = 0, 1 + AGE
# National levels in 2000 and 2007, from examples 2 and 3, the uncertainty examples and Table O.
PRINTED = {
    "smoking": {"male 45-54": (0.2832, 0.2508), "male 75-84": (0.089, 0.108)},
    "diabetes": {"male 65-74": (0.07, 0.157)},
    "sbp": {"male 75-84": (141.9, 135.8), "female 55-64": (133.8, 133.8 - 4.28)},
}
# The survey's oldest band is taken to be three quarters under 85. Pooled years hold twelve times one year's sample.
SAMPLES = {
    period: (SURVEY.read(f"sample {year}", SEXES, ADULT_AGES) * [1, 1, 1, 1, 1, 0.75, 0.25]).round()
    for period, year in YEARS.items()
}
POOLED_SAMPLE = 6 * (SAMPLES["start"] + SAMPLES["end"])


@cache
def paper(figure: str) -> Array:
    return PAPER.read(figure, SEXES, ADULT_AGES)


def table_k(factor: str, period: str, areas: str | Sequence[str] = "England") -> Array:
    return PAPER.read(f"{factor} {YEARS[period]}", SEXES, areas) / (100 if factor in BINARY else 1)


def drug_effects() -> dict[str, float]:
    """How far each drug lowers a user's level, from what surveys attribute to it."""
    columns = ("observed", "without statins", "on statins")
    observed, without, users = SURVEY.read("cholesterol and statins", "England", columns)
    # Each span's yearly change counts for the years that it shares with the model.
    years = {"1995-2002": 2, "2003-2009": 5}
    treated, untreated = (
        SURVEY.read("pressure and drugs", list(years), case) for case in ("observed", "without drugs")
    )
    pressure = (treated - untreated) @ list(years.values())
    start, end = (
        PAPER.read("uptake hypertension antihypertensive", year, QUINTILES).mean() for year in ("2000", "2007")
    )
    return {"cholesterol": (observed - without) / users, "sbp": pressure / ((end - start) / 100)}


def scaled(factor: str, levels: Array, ratio: Array | float) -> Array:
    return times_odds(levels, ratio) if factor in BINARY else levels * ratio


def to_means(candidates: Callable[[float], Array], printed: Array, weights: Array, means: Array) -> Array:
    """For each sex, the candidate levels with Table K's mean, once the printed cells are put in."""

    def levels(amount: float) -> Array:
        return np.where(np.isnan(printed), candidates(amount), printed)

    def of_sex(sex: int) -> Array:
        amount = solve(lambda amount: float(levels(amount)[sex] @ weights[sex]), means[sex], -20, 20)
        return np.asarray(levels(amount)[sex])

    return np.array([of_sex(sex) for sex in range(len(SEXES))])


def first_pattern(table: Table, factor: str, weights: Array, by_drugs: Array) -> tuple[Array, Array, Array]:
    """The start levels, the part of the change that is settled, and the rest."""
    start, end = (
        table.cells({"male 25-34": np.nan} | {cell: pair[period] for cell, pair in PRINTED.get(factor, {}).items()})
        for period in range(len(PERIODS))
    )
    is_printed = ~np.isnan(start)
    surveyed = SURVEY.read(factor, SEXES, ADULT_AGES)
    start = to_means(lambda x: scaled(factor, surveyed, np.exp(x)), start, weights, table_k(factor, "start"))
    end = to_means(
        lambda x: times_odds(start, np.exp(x)) if factor in BINARY else start + by_drugs + x,
        end,
        weights,
        table_k(factor, "end"),
    )
    settled = np.where(is_printed, end - start, by_drugs)
    return start, settled, end - start - settled


def adjustments(starts: Array, changes: Array) -> Array:
    """Section 1.3: the cumulative over the additive reduction."""
    reductions = []
    for factor, start, change in zip(FACTORS, starts, changes, strict=True):
        if factor in BINARY:
            excess = paper(f"risk {factor}") - 1
            reductions.append(change * excess / (1 + start * excess))
        else:
            reductions.append(1 - np.exp(paper(f"beta {factor}") * change))
    sizes = np.abs(reductions)
    return np.asarray((1 - np.prod(1 - sizes, axis=FACTOR)) / sizes.sum(axis=FACTOR))


def paced_changes(starts: Array, settled: Array, even: Array, weights: Array) -> Array:
    """Gives each sex and age one pace for all its changes, and keeps each factor's mean. The two are raked in turn."""
    means, rest = (even * weights).sum(axis=FACTOR_AGE, keepdims=True), even
    for _ in range(200):
        rest = rest * np.sqrt((1 - paper("adjustment")) / (1 - adjustments(starts, settled + rest)))
        rest = rest * means / (rest * weights).sum(axis=FACTOR_AGE, keepdims=True)
    return settled + rest


def add_levels(table: Table, factor: str, period: str, levels: Array, n: Array, credit: tuple[str, str]) -> None:
    if factor in BINARY:
        table.grid(f"prevalence {factor}", levels.round(4), credit, period=period, n=n.round())
    else:
        errors = (DEVIATIONS[factor] / np.sqrt(n)).round(3)
        table.grid(f"mean {factor}", levels.round(3), credit, period=period, se=errors)


def add_gradient(table: Table, factor: str, national: Array) -> None:
    def level(areas: Sequence[str]) -> Array:
        both = (table_k(factor, "start", areas) + table_k(factor, "end", areas)) / 2
        return both / (1 - both) if factor in BINARY else both

    pooled = scaled(factor, national[..., None], np.expand_dims(level(QUINTILES) / level(["England"]), AGE))
    add_levels(table, factor, "pooled_national", national, POOLED_SAMPLE, ("derived", "Mean of the two years"))
    samples = POOLED_SAMPLE[..., None] * np.ones(len(QUINTILES)) / len(QUINTILES)
    add_levels(table, factor, "pooled", pooled, samples, ("derived", "The quintile gradient of Bajekal 2012 Table K"))


def add_printed_cells(table: Table, diabetes_at_65: float) -> None:
    def cell(keys: str, period: str, scope: str, value: float, basis: str = "published", **spread: float) -> None:
        table.grid(
            keys, table.cells({scope: value}), (basis, "Bajekal 2012 examples and Table O"), period=period, **spread
        )

    def n(period: str, scope: str) -> float:
        return float((POOLED_SAMPLE if period == "pooled" else SAMPLES[period])[table.at(scope)])

    smoking = "prevalence smoking"
    for period, value in zip(PERIODS, PRINTED["smoking"]["male 45-54"], strict=True):
        cell(smoking, period, "male 45-54", value, n=n(period, "male 45-54"))
    cell(smoking, "pooled_national", "male 45-54", 0.2569, n=n("pooled", "male 45-54"))
    for quintile, value in zip(table.strata, (0.1398, 0.1949, 0.2668, 0.2882, 0.4652), strict=True):
        cell(smoking, "pooled", f"male 45-54 {quintile}", value, n=round(n("pooled", "male 45-54") / 5))
    for period, value, people in (("start", 0.089, 247), ("end", 0.108, 242), ("pooled_national", 0.095, 2993)):
        cell(smoking, period, "male 75-84", value, n=people)
    cell(smoking, "pooled", "male 75-84 Q5", 0.16, n=439)
    for period, value, se in (("start", 141.9, 1.39), ("end", 135.8, 1.48), ("pooled_national", 141.0, 0.49)):
        cell("mean sbp", period, "male 75-84", value, se=se)
    cell("mean sbp", "pooled", "male 75-84 Q5", 143.1, se=1.51)
    # Example 2 is for Q1, which therefore takes the nation's level.
    for period, value in zip(PERIODS, PRINTED["sbp"]["female 55-64"], strict=True):
        cell("mean sbp", period, "female 55-64", value, se=round(22 / np.sqrt(n(period, "female 55-64")), 3))
    se = round(22 / np.sqrt(n("pooled", "female 55-64") / 5), 3)
    cell("mean sbp", "pooled", "female 55-64 Q1", 131.66, "derived", se=se)
    for period, value in zip(PERIODS, PRINTED["diabetes"]["male 65-74"], strict=True):
        cell("prevalence diabetes", period, "male 65-74", value, n=n(period, "male 65-74"))
    # Example 3 gives Q5 1.38 times the national attributable fraction, at a relative risk of 1.86.
    fraction = 1.38 * diabetes_at_65 * 0.86 / (1 + diabetes_at_65 * 0.86)
    pooled = round(fraction / (1 - fraction) / 0.86, 4)
    cell("prevalence diabetes", "pooled", "male 65-74 Q5", pooled, "derived", n=round(n("pooled", "male 65-74") / 5))


def add_effects(table: Table, factor: str) -> None:
    if factor in BINARY:
        low, high = paper(f"risk low {factor}"), paper(f"risk high {factor}")
        credit = ("published", "Bajekal 2012 Table J")
        table.grid(f"relative_risk {factor}", paper(f"risk {factor}"), credit, low=low, high=high)
    else:
        credit = ("published", "Bajekal 2012 Table M")
        table.grid(f"beta {factor}", paper(f"beta {factor}"), credit, se=paper(f"se {factor}"))


def add(table: Table, people: Array, new_users: dict[str, Array]) -> None:
    weights, effects = people / people.sum(axis=AGE, keepdims=True), drug_effects()
    by_drugs = [new_users.get(factor, np.zeros(people.shape)) * effects.get(factor, 0) for factor in FACTORS]
    parts = [first_pattern(table, factor, weights, drugs) for factor, drugs in zip(FACTORS, by_drugs, strict=True)]
    starts, settled, even = (np.array(part) for part in zip(*parts, strict=True))
    ends = starts + paced_changes(starts, settled, even, weights)
    for factor, start, end in zip(FACTORS, starts, ends, strict=True):
        credit = ("assumed", "Bajekal 2012 Table K, by age as the Health Survey for England")
        add_levels(table, factor, "start", start, SAMPLES["start"], credit)
        credit = ("assumed", "Bajekal 2012 Table K, with a change by age that follows its drugs and Table D")
        add_levels(table, factor, "end", end, SAMPLES["end"], credit)
        add_gradient(table, factor, (start + end) / 2)
        add_effects(table, factor)
    add_printed_cells(table, sum(PRINTED["diabetes"]["male 65-74"]) / 2)
    for factor, group in (("sbp", "hypertension"), ("cholesterol", "hyperlipidaemia")):
        table.add(f"medication_overlap {factor}", 1, ("published", "Bajekal 2012 section 1.4.3"), other=group)
