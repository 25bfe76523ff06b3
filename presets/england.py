"""England, 2000 to 2007, after the appendix of Bajekal et al. 2012. Arrays are by sex, age and quintile."""

import itertools

import care
import england_care
import england_risk_factors
import numpy as np
from figures import ADULT_AGES, AGE, QUINTILES, SEX, SEXES, STRATUM, Array, Source, share_out, solve
from table import Table

PAPER, STATISTICS = Source("bajekal-2012"), Source("england-statistics")
# Example 2, for women aged 55-64 in Q1.
EXAMPLE, START_PEOPLE, END_PEOPLE, START_DEATHS = "female 55-64 Q1", 573_291, 714_111, 227
TABLE_O = [f"male 45-54 {quintile}" for quintile in QUINTILES]


def ons(figure: str) -> Array:
    return STATISTICS.read(figure, SEXES, QUINTILES, ADULT_AGES).swapaxes(AGE, STRATUM)


def end_population(table: Table) -> Array:
    printed = table.cells(
        {EXAMPLE: END_PEOPLE} | dict(zip(TABLE_O, (736_444, 700_676, 660_481, 611_424, 575_266), strict=True))
    )
    adults = PAPER.read("patients adults", "2007", QUINTILES)
    totals = share_out(PAPER.read("thousands 2007", SEXES, QUINTILES), adults, (SEX,))
    people = share_out(ons("population 2007"), totals, (AGE,), printed).round()
    table.grid("population", people, ("derived", "ONS 2007, scaled to Bajekal 2012 Tables E and H"), period="end")
    table.grid("population", printed, ("published", "Bajekal 2012 example 2 and Table O"), period="end")
    return people


def expected_deaths(table: Table) -> Array:
    fall = PAPER.read("fall", SEXES, ADULT_AGES, QUINTILES)
    printed = table.cells(
        {EXAMPLE: START_DEATHS / START_PEOPLE * END_PEOPLE, "male 65-74 Q5": 3583, "male 75-84 Q5": 4236}
        | dict(zip(TABLE_O, (400, 466, 540, 683, 946), strict=True))
    )
    printed = (printed - fall).round()
    shared = share_out(ons("deaths 2007"), PAPER.read("deaths 2007", SEXES, QUINTILES), (AGE,), printed)
    # Rounding the running total keeps whole deaths and the whole total.
    observed = np.diff(shared.cumsum(axis=AGE).round(), axis=AGE, prepend=0)
    table.grid("deaths", observed, ("derived", "ONS 2007, scaled to Bajekal 2012 Table E"), period="end")
    table.grid("deaths", printed, ("derived", "Bajekal 2012 expected deaths, less Table L.1"), period="end")
    return observed + fall


def tilted_to(deaths: float, rates: Array, pattern: Array, total: Array, printed: Array) -> Array:
    """The people of one sex and quintile, by age."""

    def tilted(tilt: float) -> Array:
        return share_out(pattern * np.exp(tilt * np.arange(len(ADULT_AGES))), total, (0,), printed)

    return tilted(solve(lambda tilt: float(tilted(tilt) @ rates), deaths, -0.1, 0.1))


def add_start_year(table: Table, rates: Array) -> None:
    """The cells of 2002 take the age mix of 2000, tilted until Table E's deaths follow from the rates."""
    pattern = share_out(ons("population 2002"), STATISTICS.read("population 2000", SEXES, ADULT_AGES), (STRATUM,))
    printed, people = table.cells({EXAMPLE: START_PEOPLE}), np.zeros(pattern.shape)
    for sex, quintile in itertools.product(SEXES, QUINTILES):
        group = (SEXES.index(sex), slice(None), QUINTILES.index(quintile))
        total, deaths = PAPER.read("thousands 2000", sex, quintile) * 1000, PAPER.value("deaths 2000", sex, quintile)
        people[group] = tilted_to(deaths, rates[group], pattern[group], total, printed[group]).round()
    source = "ONS 2002, moved to the age mix of 2000 and fitted to Bajekal 2012 Table E"
    table.grid("population", people, ("derived", source), period="start")
    source = "The rate that gives the fall in Bajekal 2012 Table L.1"
    table.grid("deaths", rates * people, ("derived", source), period="start")
    table.grid("population", printed, ("published", "Bajekal 2012 example 2"), period="start")
    table.grid("deaths", table.cells({EXAMPLE: START_DEATHS}), ("published", "Bajekal 2012 example 2"), period="start")


def build() -> Table:
    table = Table(ADULT_AGES, QUINTILES)
    table.years(2000, 2007, "Bajekal 2012")
    weights = np.array([14, 14, 14, 11, 7, 3, 1]) * 1000.0
    table.standard_population(weights, "Bajekal 2012 Table J.2 (European Standard Population)")
    for rank, quintile in enumerate(QUINTILES, 1):
        table.add("stratum_rank", rank, ("published", "Bajekal 2012 section 1.4.7"), stratum=quintile)
    people = end_population(table)
    add_start_year(table, expected_deaths(table) / people)
    new_users = england_care.add(table, people)
    care.add_shares(table)
    england_risk_factors.add(table, people.sum(axis=STRATUM), new_users)
    return table
