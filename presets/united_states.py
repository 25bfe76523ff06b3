"""The United States, 1980 to 2000, after the appendix of Ford et al. 2007. Arrays are by sex and age.

Ford prints one cell each of heart attacks, blood pressure and diabetes, and the public statistics differ from all
three. Each gap is taken to be one of method, so the other cells of that input are corrected as its printed one is.
"""

import care
import numpy as np
import united_states_care
from figures import AGE, MG_PER_MMOL, SEXES, WIDTH, Array, Source, bands, share_out, times_odds
from table import PERIODS, Table
from united_states_care import AGES, PAPER, STATISTICS, surveyed

YEARS = (1980, 2000)
# Examples 2 and 3: a cell, and its levels in the two years.
PRINTED = {"sbp": ("female 55-64", (136.0, 132.91)), "diabetes": ("male 65-74", (0.145, 0.207))}
# The width of a 99% interval in standard errors.
WIDTH_99 = 5.152


def add_deaths(table: Table) -> None:
    start, end = (STATISTICS.read(f"population {year}", SEXES, AGES) for year in YEARS)
    expected = STATISTICS.read("deaths 1980", SEXES, AGES) / start * end
    printed = table.cells({"female 55-64": 26_352, "male 65-74": 123_055})
    expected = share_out(expected, expected.sum(axis=AGE), (AGE,), printed)
    for period, people in zip(PERIODS, (start, end), strict=True):
        table.grid("population", people, ("published", "US Census Bureau"), period=period)
    credit = ("derived", "CDC death rates, scaled to Ford 2007's age-adjusted rates")
    table.grid("deaths", (expected / end * start).round(1), credit, period="start")
    table.grid("deaths", STATISTICS.read("deaths 2000", SEXES, AGES), credit, period="end")
    credit = ("derived", "The rate that gives the expected deaths of Ford 2007 examples 2 and 3")
    table.grid("deaths", (printed / end * start).round(1), credit, period="start")


def nhanes(figure: str) -> list[Array]:
    """In each of the two years. NHANES II stops at 74, so its 65-74 stands for 75-84."""
    return [STATISTICS.read(f"{figure} 1980", SEXES, bands(25, "65-74")), surveyed(f"{figure} 2000")]


def surveyed_levels(factor: str) -> list[Array]:
    """75-84 takes the change at 65-74."""
    start, end = nhanes(factor)
    end_at_65 = STATISTICS.read(f"{factor} 2000", SEXES, ["65-74"])
    return [np.where(np.isin(AGES, "75-84"), end + start - end_at_65, start), end]


def add_surveyed(table: Table, factor: str) -> None:
    is_binary, scale = factor == "diabetes", 1 / MG_PER_MMOL if factor == "cholesterol" else 1
    keys, column = (f"prevalence {factor}", "n") if is_binary else (f"mean {factor}", "se")
    surveys = ("NHANES II", "NHANES 1999-2000")
    spreads = nhanes(f"{'sample' if is_binary else 'se'} {factor}")
    for index, (period, levels, survey) in enumerate(zip(PERIODS, surveyed_levels(factor), surveys, strict=True)):
        spread = (spreads[index] * scale).round(0 if is_binary else 4)
        credit, printed = ("derived", survey), np.full(levels.shape, np.nan)
        if factor in PRINTED:
            cell, values = PRINTED[factor]
            printed, found = table.cells({cell: values[index]}), levels[table.at(cell)]
            odds_ratio = values[index] / (1 - values[index]) / (found / (1 - found))
            levels = times_odds(levels, odds_ratio) if is_binary else levels + values[index] - found
            credit = ("assumed", f"{survey}, corrected as the cell that Ford 2007 prints")
        levels = (levels * scale).round(4)
        table.grid(keys, levels, credit, period=period, **{column: spread})
        if period == "start":
            oldest = table.only(["75-84"], levels)
            credit = ("assumed", "The same change as at 65-74; NHANES II stops at 74")
            table.grid(keys, oldest, credit, period=period, **{column: spread})
        table.grid(keys, printed, ("published", "Ford 2007 examples 2 and 3"), period=period, **{column: spread})


def add_behaviour(table: Table) -> None:
    ages = ("25-34", "35-44", "45-54", "55-64", "65+", "65+")
    in_1974, in_1994, in_2004 = (STATISTICS.read(f"smoking {year}", SEXES, ages) / 100 for year in (1974, 1994, 2004))
    credit = ("derived", "National Health Interview Survey, interpolated")
    table.grid("prevalence smoking", (0.7 * in_1974 + 0.3 * in_1994).round(4), credit, period="start")
    table.grid("prevalence smoking", (0.4 * in_1994 + 0.6 * in_2004).round(4), credit, period="end")
    in_1991, in_2004 = STATISTICS.read("inactivity trend", "both", (1991, 2004))
    start, end = (in_1991 + (in_2004 - in_1991) * (year - 1991) / 13 for year in YEARS)
    inactive, n = surveyed("inactivity 2000"), surveyed("sample inactivity")
    credit = ("assumed", "The trend of 1991 to 2004, run back to 1980")
    table.grid("prevalence inactivity", (inactive * start / end).round(4), credit, period="start")
    table.grid("prevalence inactivity", inactive, ("derived", "BRFSS 2000"), period="end", n=n)


def add_effects(table: Table) -> None:
    for factor in ("sbp", "cholesterol"):
        beta, low, high = (PAPER.read(f"{part} {factor}", SEXES, AGES) for part in ("beta", "low", "high"))
        table.grid(f"beta {factor}", beta, ("published", "Ford 2007 Table 6"), low=low, high=high)
    bajekal = Source("bajekal-2012")
    beta, margin = bajekal.read("beta bmi", SEXES, AGES), bajekal.read("se bmi", SEXES, AGES) * WIDTH / 2
    credit = ("published", "Ford 2007 Table 6, by ten-year band in Bajekal 2012 Table M")
    table.grid("beta bmi", beta, credit, low=(beta - margin).round(4), high=(beta + margin).round(4))
    scopes = (("male", "25-54"), ("male", "55-84"), ("female", "25-64"), ("female", "65-84"))
    for factor, figure in (("smoking", "smoking"), ("diabetes", "diabetes"), ("inactivity", "exercise")):
        for sex, age in scopes:
            value, low, high = PAPER.read(f"odds {figure}", sex, age, ("value", "low", "high"))
            credit = ("published", "Ford 2007 Table 7; limits converted from 99%")
            if factor == "inactivity":
                value, low, high = 1 / value, 1 / high, 1 / low
                credit = ("derived", "Ford 2007 Table 7, inverted; limits converted from 99%")
            value, low, high = (value * (np.array([value, low, high]) / value) ** (WIDTH / WIDTH_99)).round(3)
            table.add(f"relative_risk {factor}", value, credit, sex=sex, age=age, low=low, high=high)
    table.add("medication_overlap sbp", 1, ("published", "Ford 2007 Table 9"), other="hypertension")
    credit = ("assumed", "As for blood pressure in Ford 2007 Table 9")
    table.add("medication_overlap cholesterol", 1, credit, other="hyperlipidaemia")


def build() -> Table:
    table = Table(AGES)
    table.years(*YEARS, "Ford 2007")
    standard = STATISTICS.read("standard population", "both", AGES)
    table.standard_population(standard, "US 2000 standard population, Census Bureau")
    add_deaths(table)
    united_states_care.add(table)
    care.add_shares(table)
    for factor in ("sbp", "cholesterol", "bmi", "diabetes"):
        add_surveyed(table, factor)
    add_behaviour(table)
    add_effects(table)
    return table
