"""The United States in 2010, and by socioeconomic status in 2015, after the appendix of Hamad et al. 2020."""

import csv
import itertools
import subprocess

import figures
import numpy as np
import projection_evidence as evidence
import recent_evidence
from figures import Array, repeat_oldest
from table import COLUMNS, SEXES, Table

PAPER, STATISTICS = figures.read("hamad-2020"), figures.read("us-projection-statistics")
LEVELS, COMBINATIONS = figures.read("us-risk-levels"), figures.read("us-risk-combinations")
AGES = ("35-44", "45-54", "55-64", "65-74", "75-84", "85-94")
STRATA = ("low", "higher")
CIGARETTES = repeat_oldest(LEVELS["all smoking mean"][-2:])
CENSUS = "Census Bureau"


def by_status(figure: str) -> Array:
    """A figure of eTable 2, by sex, age and stratum."""
    return PAPER[figure].reshape(2, 2, -1).transpose(0, 2, 1)


def surveyed(table: Table, source: dict[str, Array], figure: str) -> Array:
    """By level and sex, by age, and by stratum if the table has any."""
    if table.strata:
        return np.stack([source[f"{stratum} {figure}"][:, :3] for stratum in STRATA], axis=-1)
    return repeat_oldest(source[f"all {figure}"])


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
        for sex, by_age in zip(SEXES, share, strict=True) if AGES[-1] in table.ages else ():
            table.add(f"cvd_prevalence {state}", by_age[-1], ("calibrated", "A starting value"), sex=sex, age=AGES[-1])


def add_levels(table: Table, survey: str, groups: dict[str, dict[str, str]]) -> None:
    for factor, kind in itertools.product(("smoking", "sbp", "hdl", "ldl", "bmi"), ("share", "mean")):
        for level, values in enumerate(np.split(surveyed(table, LEVELS, f"{factor} {kind}"), 3), 1):
            table.grid(f"level_{kind} {factor}", values, ("derived", survey), other=level)
    names = ["".join(digits) for digits in itertools.product(*["123"] * 5, "12")]
    for sex, (group, scope) in itertools.product(SEXES, groups.items()):
        for name, share in zip(names, COMBINATIONS[f"{sex} {group}"].ravel() / 1e6, strict=True):
            if share > 0:
                table.add("joint_share", share, ("derived", "NHANES 2007-2016"), other=name, sex=sex, **scope)
    table.add("joint_smoothing", 0.3, ("assumed", "The survey leaves many combinations empty"))
    standard = figures.read("us-1980-2000-statistics")["standard population"][0, 1:]
    table.standard_population(standard, f"US 2000 standard population, {CENSUS}")


def add_age_shares(table: Table, shares: Array, source: str) -> None:
    """`shares` has the ten single ages of a band on its last axis."""
    for (band, ages), offset in itertools.product(enumerate(table.ages), range(10)):
        values = np.full(shares.shape[:-1], np.nan)
        values[:, band] = shares[:, band, ..., offset].round(5)
        table.grid("age_share", values, ("derived", source), other=int(ages[:2]) + offset)


def add_entrants(table: Table, year: int, people: Array, credit: tuple[str, str]) -> None:
    table.grid("entrants", people.round()[:, None], credit, other=year)


def add_life_expectancy(table: Table, year: int) -> None:
    """At the age when people leave the table's oldest band."""
    runs, age = figures.by_label("us-projection-statistics", f"risk of death {year}"), int(table.ages[-1][-2:]) + 1
    for sex in SEXES:
        risks = np.concatenate([runs[f"{sex} {first}"] for first in range(age, 100, 5)])
        # Past 99 the risk stays as it is then.
        alive = np.cumprod(1 - np.concatenate([risks, np.full(30, risks[-1])]))
        table.add("life_expectancy", round(0.5 + alive.sum(), 2), ("derived", f"NCHS life table of {year}"), sex=sex)


def uncalibrated_nation() -> Table:
    table = Table(AGES)
    table.years(2010, 2010, "Hamad 2020")
    in_2010, in_2015 = STATISTICS["from 85"].T
    oldest = STATISTICS["ages 2015"].reshape(2, 6, 10)[:, 5:] * (in_2010 / in_2015)[:, None, None]
    people = np.concatenate([STATISTICS["ages 2010"].reshape(2, 5, 10), oldest], axis=1)
    totals = people.sum(axis=2).round()
    table.grid("population", totals, ("derived", f"{CENSUS} 2010, split above 85 as in 2015"), period="start")
    table.grid("population", totals[:, :5], ("published", f"{CENSUS} 2010"), period="start")
    add_age_shares(table, people / people.sum(axis=2, keepdims=True), f"{CENSUS} 2010")
    for year, entrants in enumerate(STATISTICS["next entrants"].T, 2011):
        add_entrants(table, year, entrants, ("derived", f"{CENSUS} 2010, aged on"))
    for year, entrants in enumerate(STATISTICS["entrants"], 2015):
        add_entrants(table, year, entrants, ("published", f"{CENSUS} projections"))
    add_life_expectancy(table, 2010)
    add_prior_disease(table)
    add_levels(table, "NHANES 2007-2010", {ages: {"age": ages} for ages in ("35-54", "55-94")})
    table.grid("risk_prevalence diabetes", surveyed(table, LEVELS, "diabetes"), ("derived", "NHANES 2007-2010"))
    evidence.add(table, CIGARETTES)
    evidence.add_smoking_targets(table)
    for outcome in ("mi", "stroke", "chd_deaths", "stroke_deaths", "all_deaths"):
        table.grid(f"target_{outcome}", PAPER[f"target {outcome}"], ("published", "Hamad 2020 eTable 1"))
    add_recurrent_shares(table)
    return table


def add_recurrent_shares(table: Table) -> None:
    for age, attacks, strokes in zip(AGES, np.linspace(0.15, 0.5, 6), np.linspace(0.1, 0.5, 6), strict=True):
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
            table.add(keys, float(row["value"]), credit, sex=row["sex"], age=row["age"], se=row["se"] or np.nan)
    return table


def nation(command: str) -> Table:
    table = uncalibrated_nation()
    # The appendix's betas end at 64, and no source that goes on from there joins them without a step.
    recent_evidence.add_pressure_on_coronary(table)
    return add_solved_rates(table, solve(table, command)).name_evidence()


def by_socioeconomic_status(command: str) -> Table:
    table, printed = Table(AGES[:3], STRATA), evidence.ETABLE_2
    table.years(2015, 2024, "Hamad 2020")
    for rank, stratum in enumerate(reversed(STRATA), 1):
        table.add("stratum_rank", rank, ("published", "Hamad 2020"), stratum=stratum)
    people, aged_35 = by_status("population"), by_status("aged 35")[:, 0]
    table.grid("population", people, printed, period="start")
    ages = STATISTICS["ages 2015"].reshape(2, 6, 1, 10)[:, :3] * np.ones((2, 1))
    shares = ages / ages.sum(axis=3, keepdims=True)
    first = aged_35 / people[:, 0]
    shares[:, 0] *= ((1 - first) / (1 - shares[:, 0, :, 0]))[..., None]
    shares[:, 0, :, 0] = first
    add_age_shares(table, shares, f"{CENSUS} 2015, with age 35 as in Hamad 2020 eTable 2")
    for year, entrants in enumerate(STATISTICS["entrants"][1:] / STATISTICS["entrants"][0], 2016):
        credit = ("derived", f"Hamad 2020 eTable 2, grown as {CENSUS} projections")
        add_entrants(table, year, aged_35 * entrants[:, None], credit)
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
