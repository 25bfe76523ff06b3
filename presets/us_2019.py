"""The projection for the United States from 2019. Arrays are by sex and age, from 35-44."""

import economics
import policies
import projection
import projection_evidence as evidence
import recent_evidence
import services
import us_services
from figures import MG_PER_MMOL, PROJECTED_AGES, SEXES, Array, bands
from projection import CENSUS, LAST_ENTRY, SINGLE_AGE
from table import Table
from us_recent import DATA, NEW_DEVICE

SURVEY = ("derived", "NHANES 2017-2020; 75-84 is its 75+, and 85-94 its 80+")
# The standard error of a fading yearly trend, from scripts/back_test.py.
TREND_ERROR = 0.032


def counted(figure: str) -> Array:
    return DATA.read(figure, SEXES, bands(35, "75-84", "85+"))


def surveyed(figure: str) -> Array:
    return DATA.read(figure, SEXES, bands(35, "75+", "80+"))


def add_people(table: Table) -> None:
    table.years(2019, 2028, "The last year before COVID-19, and ten years in all")
    table.grid("population", counted("population 2019"), ("published", "CDC WONDER; 85-94 is its 85+"), period="start")
    ages = projection.single_ages(2015, table.ages)
    projection.add_age_shares(table, ages / ages.sum(axis=SINGLE_AGE, keepdims=True), f"{CENSUS} 2015")
    for year in range(2020, LAST_ENTRY + 1):
        entrants = projection.projected_entrants(year)
        projection.add_entrants(table, year, entrants, ("published", f"{CENSUS} projections"))
    projection.add_life_expectancy(table, 2015)
    projection.add_prior_disease(table)


def add_levels(table: Table) -> None:
    projection.add_levels(table, "NHANES 2007-2010", {ages: {"age": ages} for ages in ("35-54", "55-94")})
    for factor in ("sbp", "ldl", "hdl", "bmi", "smoking", "diabetes"):
        parameter = "risk_prevalence" if factor in ("smoking", "diabetes") else "risk_mean"
        scale = MG_PER_MMOL if factor in ("ldl", "hdl") else 1
        levels, se = (surveyed(f"{part}{factor} 2019") * scale for part in ("", "se "))
        # As measured, like the levels of us-2011-2019 that another population's are set against.
        levels = levels - NEW_DEVICE * (factor == "sbp")
        table.grid(f"{parameter} {factor}", levels.round(4), SURVEY, se=se.round(4))


def add_targets(table: Table) -> None:
    for outcome, figure in (("chd_deaths", "deaths"), ("stroke_deaths", "stroke deaths"), ("all_deaths", "all deaths")):
        table.grid(f"target_{outcome}", counted(f"{figure} 2019"), ("published", "CDC WONDER"))
    growth = counted("population 2019") / counted("population 2010")
    credit = ("assumed", "The rates of 2010 in Hamad 2020 eTable 1; stays were stable from 2010 to 2018 in Salah 2022")
    table.grid("target_mi", (projection.target("mi") * growth).round(), credit)
    credit = ("assumed", "The rates of 2010 in Hamad 2020 eTable 1, for want of later ones")
    table.grid("target_stroke", (projection.target("stroke") * growth).round(), credit)
    projection.add_recurrent_shares(table)
    evidence.add_smoking_targets(table)


def yearly_change(deaths: str, start: int, end: int) -> float:
    """Of a death rate, standardised to the end year's population."""
    expected: Array = counted(f"{deaths} {start}") / counted(f"population {start}") * counted(f"population {end}")
    return round(float((counted(f"{deaths} {end}").sum() / expected.sum()) ** (1 / (end - start)) - 1), 4)


def add_trends(table: Table) -> None:
    coronary, stroke = (yearly_change(deaths, 2011, 2019) for deaths in ("deaths", "stroke deaths"))
    table.add("observed_trend", coronary, ("derived", "CDC WONDER, 2011 to 2019"))
    for parameter, change in (("chd_trend", coronary), ("stroke_trend", stroke)):
        table.add(parameter, change, ("assumed", "The trend of 2011 to 2019 in CDC WONDER goes on"))
    table.add("trend_fade", 0.05, ("assumed", "The yearly fall shrank by about this much from 2000-2011 to 2011-2019"))
    table.add("chd_trend_error", 0, ("derived", "A back-test over many countries"), se=TREND_ERROR)
    table.add("stroke_trend_error", 0, ("assumed", "As for coronary deaths"), se=TREND_ERROR)


def build(command: str) -> Table:
    table = Table(PROJECTED_AGES)
    add_people(table)
    add_levels(table)
    recent_evidence.add(table, projection.CIGARETTES, surveyed("smoking 2019"))
    add_targets(table)
    projection.add_solved_rates(table, projection.solve(table, command))
    add_trends(table)
    economics.add(table)
    policies.add(table, counted("population 2019").sum(), surveyed)
    services.add(table, us_services.place(counted("population 2019").sum(), surveyed))
    return table.name_evidence()
