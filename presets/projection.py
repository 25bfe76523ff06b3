"""The United States in 2010, and by socioeconomic status in 2015, after the appendix of Hamad et al. 2020."""

import csv
import itertools
import subprocess

import numpy as np
import projection_evidence as evidence
import recent_evidence
from figures import AGE, PROJECTED_AGES, SEXES, STRATUM, Array, Source, bands
from table import COLUMNS, Table

PAPER, STATISTICS = Source("hamad-2020"), Source("us-projection-statistics")
LEVELS, COMBINATIONS = Source("us-risk-levels"), Source("us-risk-combinations")
STRATA, STRATIFIED_AGES = ("low", "higher"), ("35-44", "45-54", "55-64")
SURVEYED_AGES = bands(35, "75+", "75+")
# In the order of the model's levels 1 to 3.
LEVEL_LABELS = {
    "smoking": ("none", "passive", "active"),
    "sbp": ("under 130", "130-139", "from 140"),
    "hdl": ("under 40", "40-59", "from 60"),
    "ldl": ("under 100", "100-129", "from 130"),
    "bmi": ("under 25", "25-29.9", "from 30"),
}
# The last axis of an array that splits each band into its single ages.
SINGLE_AGE = -1
LAST_ENTRY = 2060
CIGARETTES = LEVELS.read("all smoking mean", "active", SEXES, SURVEYED_AGES)
CENSUS = "Census Bureau"


def by_status(figure: str) -> Array:
    """A figure of eTable 2, by sex, age and stratum."""
    return PAPER.read(figure, SEXES, STRATA, STRATIFIED_AGES).swapaxes(AGE, STRATUM)


def surveyed(table: Table, source: Source, figure: str, *level: str) -> Array:
    """By sex and age, and by stratum if the table has any."""
    if table.strata:
        return np.stack([source.read(f"{name} {figure}", *level, SEXES, table.ages) for name in STRATA], axis=STRATUM)
    return source.read(f"all {figure}", *level, SEXES, SURVEYED_AGES)


def first_age(band: str) -> int:
    return int(band.split("-")[0])


def single_ages(year: int, ages: tuple[str, ...]) -> Array:
    """People by sex, band and single age."""
    return STATISTICS.read(f"ages {year}", SEXES, [first_age(band) for band in ages], [f"+{n}" for n in range(10)])


def projected_entrants(year: int) -> Array:
    return STATISTICS.read("entrants", str(year), SEXES)


def target(outcome: str) -> Array:
    return PAPER.read(f"target {outcome}", SEXES, PROJECTED_AGES)


def add_prior_disease(table: Table) -> None:
    anyone, total, attack, angina, stroke = (
        surveyed(table, STATISTICS, figure) for figure in ("any", "told", "heart attack", "angina", "stroke")
    )
    # Half of the overlap between the three conditions is taken to have both coronary disease and stroke.
    both = np.minimum((attack + angina + stroke - anyone) / 2, stroke)
    attack = attack - both * attack / (attack + angina)
    angina = total - stroke - attack
    states = {"angina": 0.7 * angina, "angina_revascularised": 0.3 * angina, "mi": attack / 2}
    states |= {"mi_revascularised": attack / 2, "stroke": stroke - both, "chd_stroke": both}
    for state, share in states.items():
        credit = ("assumed", "NHANES 2007-2016, with an assumed split into states")
        table.grid(f"cvd_prevalence {state}", share.round(5), credit)
        # The survey's oldest band is 75 and over. Labelled so, calibration solves the prevalence from 85.
        for sex in SEXES if "85-94" in table.ages else ():
            oldest = share[table.at(f"{sex} 85-94")]
            table.add(f"cvd_prevalence {state}", oldest, ("calibrated", "A starting value"), sex=sex, age="85-94")


def add_levels(table: Table, survey: str, groups: dict[str, dict[str, str]]) -> None:
    for factor, kind in itertools.product(LEVEL_LABELS, ("share", "mean")):
        for level, label in enumerate(LEVEL_LABELS[factor], 1):
            values = surveyed(table, LEVELS, f"{factor} {kind}", label)
            table.grid(f"level_{kind} {factor}", values, ("derived", survey), other=level)
    # A digit for the level of each of those factors, and one for diabetes. Three name the row, and three the column.
    names = ["".join(digits) for digits in itertools.product(*["123"] * len(LEVEL_LABELS), "12")]
    for sex, (group, scope) in itertools.product(SEXES, groups.items()):
        for name in names:
            share = COMBINATIONS.value(f"{sex} {group}", row=name[:3], column=name[3:]) / 1e6
            if share > 0:
                table.add("joint_share", share, ("derived", "NHANES 2007-2016"), other=name, sex=sex, **scope)
    table.add("joint_smoothing", 0.3, ("assumed", "The survey leaves many combinations empty"))
    ages = [band.replace("85-94", "85+") for band in table.ages]
    standard = Source("us-1980-2000-statistics").read("standard population", "both", ages)
    table.standard_population(standard, f"US 2000 standard population, {CENSUS}")


def add_age_shares(table: Table, shares: Array, source: str) -> None:
    """`shares` has the ten single ages of a band on its last axis."""
    for (band, ages), offset in itertools.product(enumerate(table.ages), range(10)):
        values = np.full(shares.shape[:-1], np.nan)
        values[:, band] = shares[:, band, ..., offset].round(5)
        table.grid("age_share", values, ("derived", source), other=first_age(ages) + offset)


def add_entrants(table: Table, year: int, people: Array, credit: tuple[str, str]) -> None:
    table.grid("entrants", people.round()[:, None], credit, other=year)


def add_life_expectancy(table: Table, year: int) -> None:
    """At the age when people leave the table's oldest band."""
    runs, offsets = range(first_age(table.ages[-1]) + 10, 100, 5), [f"+{n}" for n in range(5)]
    for sex in SEXES:
        risks = STATISTICS.read(f"risk of death {year}", sex, runs, offsets).ravel()
        # Past 99 the risk stays as it is then.
        alive = np.cumprod(1 - np.concatenate([risks, np.full(30, risks[-1])]))
        table.add("life_expectancy", round(0.5 + alive.sum(), 2), ("derived", f"NCHS life table of {year}"), sex=sex)


def uncalibrated_nation() -> Table:
    table = Table(PROJECTED_AGES)
    table.years(2010, 2010, "Hamad 2020")
    under_85 = bands(35, "75-84")
    in_2010, in_2015 = (STATISTICS.read("from 85", SEXES, year) for year in ("2010", "2015"))
    oldest = single_ages(2015, ("85-94",)) * np.expand_dims(in_2010 / in_2015, (AGE, SINGLE_AGE))
    people = np.concatenate([single_ages(2010, under_85), oldest], axis=AGE)
    totals = people.sum(axis=SINGLE_AGE).round()
    table.grid("population", totals, ("derived", f"{CENSUS} 2010, split above 85 as in 2015"), period="start")
    table.grid("population", table.only(under_85, totals), ("published", f"{CENSUS} 2010"), period="start")
    add_age_shares(table, people / people.sum(axis=SINGLE_AGE, keepdims=True), f"{CENSUS} 2010")
    for year in range(2011, 2015):
        entrants = STATISTICS.read("next entrants", SEXES, str(year))
        add_entrants(table, year, entrants, ("derived", f"{CENSUS} 2010, aged on"))
    for year in range(2015, LAST_ENTRY + 1):
        add_entrants(table, year, projected_entrants(year), ("published", f"{CENSUS} projections"))
    add_life_expectancy(table, 2010)
    add_prior_disease(table)
    add_levels(table, "NHANES 2007-2010", {ages: {"age": ages} for ages in ("35-54", "55-94")})
    table.grid("risk_prevalence diabetes", surveyed(table, LEVELS, "diabetes"), ("derived", "NHANES 2007-2010"))
    evidence.add(table, CIGARETTES)
    evidence.add_smoking_targets(table)
    for outcome in ("mi", "stroke", "chd_deaths", "stroke_deaths", "all_deaths"):
        table.grid(f"target_{outcome}", target(outcome), ("published", "Hamad 2020 eTable 1"))
    add_recurrent_shares(table)
    return table


def add_recurrent_shares(table: Table) -> None:
    for age, attacks, strokes in zip(PROJECTED_AGES, np.linspace(0.15, 0.5, 6), np.linspace(0.1, 0.5, 6), strict=True):
        table.add("recurrent_share mi", attacks, ("assumed", "Rises with age about the national 27% to 38%"), age=age)
        table.add("recurrent_share stroke", strokes, ("derived", "Hamad 2020 appendix text, interpolated"), age=age)


def solve(known: Table, command: str) -> list[list[str]]:
    table = Table(known.ages, rows=dict(known.rows))
    free = "chd_incidence recurrent_mi_rate arrests_per_mi stroke_incidence recurrent_stroke_rate stroke_fatality"
    for parameter in [*free.split(), "other_death_rate"]:
        table.add(parameter, 0.01, ("assumed", "A starting value"))
    solved = subprocess.run(
        [command, "calibrate", "-"], input=table.csv(), stdout=subprocess.PIPE, text=True, check=True
    )
    return list(csv.reader(solved.stdout.splitlines()))[1:]


def add_solved_rates(table: Table, solved: list[list[str]], source: str = "") -> Table:
    for row in (dict(zip(COLUMNS, row, strict=True)) for row in solved):
        if row["age"] in table.ages:
            keys, credit = f"{row['parameter']} {row['item']}", (row["basis"], source or row["source"])
            scope = {key: row[key] for key in ("sex", "age", "stratum")}
            table.add(keys, float(row["value"]), credit, **scope, se=row["se"] or np.nan)
    return table


def nation(command: str) -> Table:
    table = uncalibrated_nation()
    # The appendix's betas end at 64, and no source that goes on from there joins them without a step.
    recent_evidence.add_pressure_on_coronary(table)
    return add_solved_rates(table, solve(table, command)).name_evidence()


def by_socioeconomic_status(command: str) -> Table:
    table, printed = Table(STRATIFIED_AGES, STRATA), evidence.ETABLE_2
    table.years(2015, 2024, "Hamad 2020")
    for rank, stratum in enumerate(reversed(STRATA), 1):
        table.add("stratum_rank", rank, ("published", "Hamad 2020"), stratum=stratum)
    people, aged_35 = by_status("population"), PAPER.read("aged 35", SEXES, STRATA, "35")
    table.grid("population", people, printed, period="start")
    ages = np.stack([single_ages(2015, table.ages)] * len(STRATA), axis=STRATUM)
    shares, youngest = ages / ages.sum(axis=SINGLE_AGE, keepdims=True), table.ages.index("35-44")
    at_35, first = np.s_[:, youngest, :, 0], aged_35 / people[:, youngest]
    shares[:, youngest] *= np.expand_dims((1 - first) / (1 - shares[at_35]), SINGLE_AGE)
    shares[at_35] = first
    add_age_shares(table, shares, f"{CENSUS} 2015, with age 35 as in Hamad 2020 eTable 2")
    for year in range(2016, LAST_ENTRY + 1):
        growth = projected_entrants(year) / projected_entrants(2015)
        credit = ("derived", f"Hamad 2020 eTable 2, grown as {CENSUS} projections")
        add_entrants(table, year, aged_35 * growth[:, None], credit)
    add_life_expectancy(table, 2015)
    add_prior_disease(table)
    add_levels(table, "NHANES 2011-2016", {stratum: {"stratum": stratum} for stratum in STRATA})
    for factor in ("smoking", "diabetes", "sbp", "ldl", "hdl", "bmi"):
        parameter = "risk_prevalence" if factor in ("smoking", "diabetes") else "risk_mean"
        table.grid(f"{parameter} {factor}", by_status(factor), printed, se=by_status(f"se {factor}"))
    table.add("ses_chd_rr", 1.58, printed, stratum="low", low=1.31, high=1.9)
    table.add("ses_chd_rr", 1, ("published", "Hamad 2020 eTable 2: the reference"), stratum="higher")
    table.add("ses_mi_fatality_rr", 1.31, printed, stratum="low", low=0.98, high=1.66)
    table.add("ses_mi_fatality_rr", 0.83, printed, stratum="higher", low=0.64, high=0.99)
    evidence.add(table, CIGARETTES)
    return add_solved_rates(table, solve(uncalibrated_nation(), command), "Solved in the national model, us-2010")
