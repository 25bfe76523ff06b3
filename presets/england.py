"""England, 2000 to 2007, after the appendix of Bajekal et al. 2012. Arrays are by sex, age and quintile."""

import care
import england_care
import england_risk_factors
import figures
import numpy as np
from figures import Array, share_out, solve
from table import Table

PAPER, STATISTICS = figures.read("bajekal-2012"), figures.read("england-statistics")
AGES = ("25-34", "35-44", "45-54", "55-64", "65-74", "75-84", "85+")
QUINTILES = ("Q1", "Q2", "Q3", "Q4", "Q5")
BY_AGE = (1,)
# Example 2, for women aged 55-64 in Q1.
EXAMPLE, START_PEOPLE, END_PEOPLE, START_DEATHS = "female 55-64 Q1", 573_291, 714_111, 227
TABLE_O = [f"male 45-54 {quintile}" for quintile in QUINTILES]


def ons(figure: str) -> Array:
    return STATISTICS[figure].reshape(2, 5, 7).transpose(0, 2, 1)


def end_population(table: Table) -> Array:
    printed = table.cells(
        {EXAMPLE: END_PEOPLE} | dict(zip(TABLE_O, (736_444, 700_676, 660_481, 611_424, 575_266), strict=True))
    )
    totals = share_out(PAPER["thousands 2007"], PAPER["patients adults"][0], (0,))
    people = share_out(ons("population 2007"), totals, BY_AGE, printed).round()
    table.grid("population", people, ("derived", "ONS 2007, scaled to Bajekal 2012 Tables E and H"), period="end")
    table.grid("population", printed, ("published", "Bajekal 2012 example 2 and Table O"), period="end")
    return people


def expected_deaths(table: Table) -> Array:
    fall = PAPER["fall"].reshape(2, 7, 5)
    printed = table.cells(
        {EXAMPLE: START_DEATHS / START_PEOPLE * END_PEOPLE, "male 65-74 Q5": 3583, "male 75-84 Q5": 4236}
        | dict(zip(TABLE_O, (400, 466, 540, 683, 946), strict=True))
    )
    printed = (printed - fall).round()
    shared = share_out(ons("deaths 2007"), PAPER["deaths 2007"], BY_AGE, printed)
    # Rounding the running total keeps whole deaths and the whole total.
    observed = np.diff(shared.cumsum(axis=1).round(), axis=1, prepend=0)
    table.grid("deaths", observed, ("derived", "ONS 2007, scaled to Bajekal 2012 Table E"), period="end")
    table.grid("deaths", printed, ("derived", "Bajekal 2012 expected deaths, less Table L.1"), period="end")
    return observed + fall


def add_start_year(table: Table, rates: Array) -> None:
    """The cells of 2002 take the age mix of 2000, tilted until Table E's deaths follow from the rates."""
    pattern = share_out(ons("population 2002"), STATISTICS["population 2000"], (2,))
    printed, people = table.cells({EXAMPLE: START_PEOPLE}), np.zeros(pattern.shape)
    for sex, quintile in np.ndindex(2, 5):
        group = (sex, slice(None), quintile)

        def tilted(tilt: float, group: tuple[int, slice, int] = group) -> Array:
            total = PAPER["thousands 2000"][group[0], group[2]] * 1000
            return share_out(pattern[group] * np.exp(tilt * np.arange(7)), total, (0,), printed[group])

        def deaths(tilt: float, group: tuple[int, slice, int] = group) -> float:
            return float(tilted(tilt, group) @ rates[group])

        people[group] = tilted(solve(deaths, float(PAPER["deaths 2000"][sex, quintile]), -0.1, 0.1)).round()
    source = "ONS 2002, moved to the age mix of 2000 and fitted to Bajekal 2012 Table E"
    table.grid("population", people, ("derived", source), period="start")
    source = "The rate that gives the fall in Bajekal 2012 Table L.1"
    table.grid("deaths", rates * people, ("derived", source), period="start")
    table.grid("population", printed, ("published", "Bajekal 2012 example 2"), period="start")
    table.grid("deaths", table.cells({EXAMPLE: START_DEATHS}), ("published", "Bajekal 2012 example 2"), period="start")


def build() -> Table:
    table = Table(AGES, QUINTILES)
    table.years(2000, 2007, "Bajekal 2012")
    weights = np.array([14, 14, 14, 11, 7, 3, 1]) * 1000.0
    table.standard_population(weights, "Bajekal 2012 Table J.2 (European Standard Population)")
    for rank, quintile in enumerate(QUINTILES, 1):
        table.add("stratum_rank", rank, ("published", "Bajekal 2012 section 1.4.7"), stratum=quintile)
    people = end_population(table)
    add_start_year(table, expected_deaths(table) / people)
    new_users = england_care.add(table, people)
    care.add_shares(table)
    england_risk_factors.add(table, people.sum(axis=2), new_users)
    return table
