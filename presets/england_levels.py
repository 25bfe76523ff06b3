"""England's risk factors in 2019. Arrays are by sex and ten-year band from 35, and some then by fifth."""

import numpy as np
import projection
import recent_evidence
import us_2019
from england_counts import DATA, counted, in_decades, mean_by_decade, within
from figures import AGE, MG_PER_MMOL, PROJECTED_AGES, QUINTILES, SEXES, STRATUM, Array, Source, bands, solve
from projection import LEVEL_LABELS, LEVELS, SURVEYED_AGES
from table import COLUMNS, Table

OLDER = Source("england-statistics")
SURVEY = "Health Survey for England"
PEOPLE = in_decades(counted("population 2019"))
# The mean of men's and women's total cholesterol in 2006, by Mindell 2011.
CHOLESTEROL_IN_2006 = (5.26 + 5.37) / 2
# The survey of 2022 found diabetes in 7% of the least deprived fifth, and 17% of the most.
DIABETES_BY_FIFTH = np.geomspace(7, 17, len(QUINTILES))
# What was measured in Americans, and has no English counterpart here.
AMERICAN = ("level_share", "level_mean", "joint_share", "mi_fatality")


def surveyed(figure: str) -> Array:
    return DATA.read(figure, SEXES, SURVEYED_AGES)


def older(figure: str) -> Array:
    return OLDER.read(figure, SEXES, bands(35, "75-84", "85+"))


def over_fifths(values: Array) -> Array:
    mean: Array = (values * PEOPLE).sum(axis=STRATUM, keepdims=True) / PEOPLE.sum(axis=STRATUM, keepdims=True)
    return mean


def by_fifth(shares: Array, gradient: Array) -> Array:
    """Keeps England's share in each sex and band."""
    return shares[..., None] * gradient / over_fifths(gradient)


def smokers() -> Array:
    """Great Britain's three bands, each shaped by age as England was in 2006."""
    people, shares = counted("population 2019").sum(axis=STRATUM), np.repeat(older("smoking"), 2, axis=AGE)
    for band in ("35-49", "50-59", "60+"):
        weights = people * within(band).T
        scale = DATA.read("smoking 2019", SEXES, band) / 100 * weights.sum(axis=AGE) / (shares * weights).sum(axis=AGE)
        shares = np.where(weights > 0, shares * scale[:, None], shares)
    return mean_by_decade(shares)


def pressure() -> Array:
    return older("sbp") + OLDER.value("pressure and drugs", "2003-2009", "observed") * (2019 - 2006)


def ldl() -> Array:
    total = older("cholesterol") * OLDER.value("cholesterol and statins", "England", "observed") / CHOLESTEROL_IN_2006
    return total * us_2019.surveyed("ldl 2019") / us_2019.surveyed("cholesterol 2019") * MG_PER_MMOL


def tilted(shares: Array, levels: Array, mean: float) -> Array:
    """The nearest shares that have a given mean, so that each level stays within its bounds."""

    def at(slope: float) -> Array:
        weights: Array = shares * np.exp(slope * (levels - mean))
        return weights / float(weights.sum())

    return at(solve(lambda slope: float(at(slope) @ levels), mean, -1, 1))


def add_shares(table: Table, factor: str, means: Array) -> None:
    shares, levels = (
        np.stack([LEVELS.read(f"all {factor} {kind}", label, SEXES, SURVEYED_AGES) for label in LEVEL_LABELS[factor]])
        for kind in ("share", "mean")
    )
    for sex, age in np.ndindex(means.shape):
        shares[:, sex, age] = tilted(shares[:, sex, age], levels[:, sex, age], float(means[sex, age]))
    credit = ("assumed", "The shares of NHANES 2007-2010, tilted to England's mean")
    for level, share in enumerate(shares, 1):
        table.grid(f"level_share {factor}", share.round(4), credit, other=level)


def add_level(table: Table, keys: str, levels: Array, factor: float, basis: str, source: str) -> None:
    low, value, high = (np.round(levels * scale, 4) for scale in (1 / factor, 1, factor))
    table.grid(keys, value, (basis, f"{source}; limits assumed"), low=low, high=high, evidence=keys)


def add_shared_with_the_states(table: Table) -> None:
    shared = Table(PROJECTED_AGES)
    projection.add_levels(shared, "NHANES 2007-2010", {ages: {"age": ages} for ages in ("35-54", "55-94")})
    recent_evidence.add(shared, projection.CIGARETTES, smokers())
    basis, source = COLUMNS.index("basis"), COLUMNS.index("source")
    for keys, row in shared.rows.items():
        if keys[0] in AMERICAN:
            row[basis], row[source] = "assumed", f"Borrowed from the United States: {row[source]}"
        table.rows.setdefault(keys, row)


def add(table: Table) -> None:
    add_shared_with_the_states(table)
    gradient = DATA.read("smoking by fifth", "both", QUINTILES)
    source = "Great Britain in 2019, by the Office for National Statistics, with York's undated ratios between fifths"
    add_level(table, "risk_prevalence smoking", by_fifth(smokers(), gradient), 1.25, "derived", source)
    source = f"{SURVEY} 2019: diagnosed diabetes, with the ratio between fifths of 2022"
    add_level(table, "risk_prevalence diabetes", by_fifth(older("diabetes"), DIABETES_BY_FIFTH), 1.3, "derived", source)
    fifths, bmi = DATA.read("bmi by fifth", SEXES, QUINTILES)[:, None], surveyed("bmi 2019")
    source = f"{SURVEY} 2019: its means by age, and its differences between fifths"
    add_level(table, "risk_mean bmi", bmi[..., None] + fifths - over_fifths(fifths), 1.025, "derived", source)
    source = f"Old: {SURVEY} 2006, falling on as men's did in 2003-2009 by DeWilde 2012, and alike in all fifths"
    add_level(table, "risk_mean sbp", pressure(), 1.04, "assumed", source)
    source = f"Old: {SURVEY} 2006's total cholesterol at the level of 2011-2012, with LDL's share of it as in NHANES"
    add_level(table, "risk_mean ldl", ldl(), 1.15, "assumed", source)
    source = "Borrowed from the United States: NHANES 2017-2020"
    add_level(table, "risk_mean hdl", us_2019.surveyed("hdl 2019") * MG_PER_MMOL, 1.25, "assumed", source)
    for factor, means in (("sbp", pressure()), ("ldl", ldl()), ("bmi", bmi)):
        add_shares(table, factor, means)
