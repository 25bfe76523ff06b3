"""The United States, 1980 to 2000, after the appendix of Ford et al. 2007. Arrays are by sex and age.

Ford prints one cell each of heart attacks, blood pressure and diabetes, and the public statistics differ from all
three. Each gap is taken to be one of method, so the other cells of that input are corrected as its printed one is.
"""

import care
import figures
import numpy as np
import united_states_care
from figures import MG_PER_MMOL, WIDTH, Array, repeat_oldest, share_out, times_odds
from table import PERIODS, Table

PAPER, STATISTICS = figures.read("ford-2007"), figures.read("us-1980-2000-statistics")
AGES = ("25-34", "35-44", "45-54", "55-64", "65-74", "75-84")
YEARS = (1980, 2000)
# Examples 2 and 3: a cell, and its levels in the two years.
PRINTED = {"sbp": ((1, 3), (136.0, 132.91)), "diabetes": ((0, 4), (0.145, 0.207))}
# The width of a 99% interval in standard errors.
WIDTH_99 = 5.152


def add_deaths(table: Table) -> None:
    start, end = (STATISTICS[f"population {year}"] for year in YEARS)
    expected = STATISTICS["deaths 1980"] / start * end
    printed = table.cells({"female 55-64": 26_352, "male 65-74": 123_055})
    expected = share_out(expected, expected.sum(axis=1), (1,), printed)
    for period, people in zip(PERIODS, (start, end), strict=True):
        table.grid("population", people, ("published", "US Census Bureau"), period=period)
    credit = ("derived", "CDC death rates, scaled to Ford 2007's age-adjusted rates")
    table.grid("deaths", (expected / end * start).round(1), credit, period="start")
    table.grid("deaths", STATISTICS["deaths 2000"], credit, period="end")
    credit = ("derived", "The rate that gives the expected deaths of Ford 2007 examples 2 and 3")
    table.grid("deaths", (printed / end * start).round(1), credit, period="start")


def surveyed(factor: str) -> list[Array]:
    """NHANES II stops at 74, so 75-84 takes the change at 65-74."""
    start, end = (STATISTICS[f"{factor} {year}"] for year in YEARS)
    return [np.column_stack([start, end[:, 5] + start[:, 4] - end[:, 4]]), end]


def add_surveyed(table: Table, factor: str) -> None:
    is_binary, scale = factor == "diabetes", 1 / MG_PER_MMOL if factor == "cholesterol" else 1
    keys, column = (f"prevalence {factor}", "n") if is_binary else (f"mean {factor}", "se")
    surveys = ("NHANES II", "NHANES 1999-2000")
    for index, (period, levels, survey) in enumerate(zip(PERIODS, surveyed(factor), surveys, strict=True)):
        spread = STATISTICS[f"{'sample' if is_binary else 'se'} {factor} {YEARS[index]}"]
        spread = (repeat_oldest(spread, 6 - spread.shape[1]) * scale).round(0 if is_binary else 4)
        credit, printed = ("derived", survey), np.full(levels.shape, np.nan)
        if factor in PRINTED:
            cell, values = PRINTED[factor]
            printed[cell], found = values[index], levels[cell]
            odds_ratio = values[index] / (1 - values[index]) / (found / (1 - found))
            levels = times_odds(levels, odds_ratio) if is_binary else levels + values[index] - found
            credit = ("assumed", f"{survey}, corrected as the cell that Ford 2007 prints")
        levels = (levels * scale).round(4)
        table.grid(keys, levels, credit, period=period, **{column: spread})
        if period == "start":
            oldest = np.where(np.arange(6) == 5, levels, np.nan)
            credit = ("assumed", "The same change as at 65-74; NHANES II stops at 74")
            table.grid(keys, oldest, credit, period=period, **{column: spread})
        table.grid(keys, printed, ("published", "Ford 2007 examples 2 and 3"), period=period, **{column: spread})


def add_behaviour(table: Table) -> None:
    in_1974, in_1994, in_2004 = (repeat_oldest(STATISTICS[f"smoking {year}"]) / 100 for year in (1974, 1994, 2004))
    credit = ("derived", "National Health Interview Survey, interpolated")
    table.grid("prevalence smoking", (0.7 * in_1974 + 0.3 * in_1994).round(4), credit, period="start")
    table.grid("prevalence smoking", (0.4 * in_1994 + 0.6 * in_2004).round(4), credit, period="end")
    in_1991, in_2004 = STATISTICS["inactivity trend"][0]
    start, end = (in_1991 + (in_2004 - in_1991) * (year - 1991) / 13 for year in YEARS)
    inactive, n = STATISTICS["inactivity 2000"], STATISTICS["sample inactivity"]
    credit = ("assumed", "The trend of 1991 to 2004, run back to 1980")
    table.grid("prevalence inactivity", (inactive * start / end).round(4), credit, period="start")
    table.grid("prevalence inactivity", inactive, ("derived", "BRFSS 2000"), period="end", n=n)


def add_effects(table: Table) -> None:
    for factor in ("sbp", "cholesterol"):
        low, high = PAPER[f"low {factor}"], PAPER[f"high {factor}"]
        table.grid(f"beta {factor}", PAPER[f"beta {factor}"], ("published", "Ford 2007 Table 6"), low=low, high=high)
    bajekal = figures.read("bajekal-2012")
    beta, margin = bajekal["beta bmi"][:, :6], bajekal["se bmi"][:, :6] * WIDTH / 2
    credit = ("published", "Ford 2007 Table 6, by ten-year band in Bajekal 2012 Table M")
    table.grid("beta bmi", beta, credit, low=(beta - margin).round(4), high=(beta + margin).round(4))
    scopes = (("male", "25-54"), ("male", "55-84"), ("female", "25-64"), ("female", "65-84"))
    for factor, figure in (("smoking", "smoking"), ("diabetes", "diabetes"), ("inactivity", "exercise")):
        for (sex, age), odds in zip(scopes, PAPER[f"odds {figure}"], strict=True):
            credit = ("published", "Ford 2007 Table 7; limits converted from 99%")
            if factor == "inactivity":
                odds, credit = (
                    1 / odds[[0, 2, 1]],
                    ("derived", "Ford 2007 Table 7, inverted; limits converted from 99%"),
                )
            value, low, high = (odds[0] * (odds / odds[0]) ** (WIDTH / WIDTH_99)).round(3)
            table.add(f"relative_risk {factor}", value, credit, sex=sex, age=age, low=low, high=high)
    table.add("medication_overlap sbp", 1, ("published", "Ford 2007 Table 9"), other="hypertension")
    credit = ("assumed", "As for blood pressure in Ford 2007 Table 9")
    table.add("medication_overlap cholesterol", 1, credit, other="hyperlipidaemia")


def build() -> Table:
    table = Table(AGES)
    table.years(*YEARS, "Ford 2007")
    table.standard_population(STATISTICS["standard population"][0], "US 2000 standard population, Census Bureau")
    add_deaths(table)
    united_states_care.add(table)
    care.add_shares(table)
    for factor in ("sbp", "cholesterol", "bmi", "diabetes"):
        add_surveyed(table, factor)
    add_behaviour(table)
    add_effects(table)
    return table
