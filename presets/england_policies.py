"""The bundled policies for England, in the pounds of 2019."""

import economics
import numpy as np
import policies
import services
import us_2019
import us_services
from england_economics import DIABETES_COST, DIABETES_LOSS, POUNDS_FOR_A_DOLLAR_OF_CARE, in_2019
from england_levels import PEOPLE, SURVEY, over_fifths, surveyed
from figures import PROJECTED_AGES, QUINTILES, Array, bands, times_odds
from policies import HIGHEST_FIRST, PILL, STATIN_DIABETES, Policy
from services import Place
from table import COLUMNS, Table

# The World Bank's purchasing power parity for 2019.
POUNDS_FOR_A_DOLLAR = 0.669665
AT_PARITY = "The United States', at purchasing power parity"
AMERICANS = float(us_2019.counted("population 2019").sum())
# Thirteen packs of 28 a year, at the £1.10 of the Oxford CVD model. Dispensing is assumed to cost as much again.
DISPENSED_STATIN = 2 * 13 * in_2019(1.10, 2020)
CHOLESTEROL_TEST = economics.in_2019(55.56, 2012) * POUNDS_FOR_A_DOLLAR_OF_CARE
# From age 70, in 2009 and 2021 (Muzambi 2024): the shares on a statin without and with disease.
PRIMARY_STATINS, SECONDARY_STATINS = (
    float(np.interp(2019, (2009, 2021), ends)) for ends in ((0.223, 0.356), (0.681, 0.737))
)
# The survey of 2021 found hypertension in 23% of the least deprived fifth, and 40% of the most.
ODDS_OF_HYPERTENSION = np.geomspace(23 / 77, 40 / 60, len(QUINTILES))
# Of those invited to a health check in Bristol in 2010-2014.
ATTENDANCE_BY_FIFTH = np.array([0.47, 0.47, 0.47, 0.39, 0.39])
ALREADY_IN_FORCE = {
    "smoke_free": "England has had a smoke-free law since 2007",
    "drink_tax": "England has had a levy on soft drinks since 2018",
    "trans_fat": "For a place where trans fat is still added to food. England's makers are taken to have stopped",
}


def hypertension() -> Array:
    ratios = ODDS_OF_HYPERTENSION / np.exp(over_fifths(np.log(ODDS_OF_HYPERTENSION)))
    return times_odds(surveyed("hypertension 2022")[..., None] / 100, ratios)


def on_statins(figure: str) -> Array:
    """The United States' pattern, scaled to England's share among people from 70 without disease."""
    old = us_2019.surveyed("statin without coronary 2019")[:, np.isin(PROJECTED_AGES, bands(65, "75-84", "85-94"))]
    return us_2019.surveyed(figure) * PRIMARY_STATINS / float(old.mean())


def place() -> Place:
    states = us_services.place(AMERICANS, us_2019.surveyed)
    tablets = "Generic tablets as priced by the Oxford CVD model, and as much again for dispensing"
    test = "the United States' cholesterol test, times the ratio of health spending a head"
    untreated = (surveyed("untreated hypertension 2022") / surveyed("hypertension 2022"))[..., None]
    fee = "The fee of the NHS's pharmacy service for finding high blood pressure, second-hand"
    attempt = "£153 million for 816,400 attempts in 2011/12, with drugs; second-hand, from NHS figures"
    invitation, substitute, fat = (
        (cost * POUNDS_FOR_A_DOLLAR, ("assumed", f"{AT_PARITY}. {source}"))
        for cost, (_, source) in (states.invitation, states.salt_substitute_year, states.trans_fat_year)
    )
    without_pressure_drugs, (_, american) = states.patients_without_pressure_drugs
    return Place(
        invitation=invitation,
        pressure_check=(in_2019(15, 2021), ("derived", fee)),
        cholesterol_test=(CHOLESTEROL_TEST, ("assumed", f"None was found: {test}")),
        quit_attempt=(in_2019(us_services.POUNDS_AN_ATTEMPT, 2012), ("derived", attempt)),
        statin_year=(
            DISPENSED_STATIN + CHOLESTEROL_TEST + STATIN_DIABETES * DIABETES_COST,
            ("assumed", f"{tablets}; {test}, once a year; and the care of {policies.DIABETES}"),
        ),
        pressure_drugs_year=(
            in_2019(124, 2025),
            ("assumed", "A year of hypertension in the IMPACTncd model, which names no source, taken as 2025's prices"),
        ),
        drug_alone_year=(DISPENSED_STATIN, ("assumed", f"{tablets}: a statin's, for either drug")),
        salt_substitute_year=substitute,
        trans_fat_year=fat,
        hypertension=(hypertension(), ("derived", f"{SURVEY} 2022, with the gap between fifths of 2021")),
        on_pressure_drugs=hypertension() * (1 - untreated),
        on_statins=(
            on_statins("statin without coronary 2019"),
            ("assumed", "Muzambi 2024's share from age 70, with the pattern by age of NHANES"),
        ),
        patients_without_statins=(1 - SECONDARY_STATINS, ("assumed", "Muzambi 2024's share from 70, for all ages")),
        patients_without_pressure_drugs=(
            without_pressure_drugs,
            ("assumed", f"Borrowed from the United States: {american}"),
        ),
        eat_the_substitute=states.eat_the_substitute,
    )


def add_laws(table: Table) -> None:
    """Their effects and costs are those of the United States, for each head."""
    laws = Table(PROJECTED_AGES)
    policies.salt(laws, AMERICANS)
    policies.tobacco(laws)
    policies.drink_tax(laws)
    table.rows |= laws.rows
    for cell in (dict(zip(COLUMNS, row, strict=True)) for row in laws.rows.values()):
        if cell["parameter"].endswith("_cost"):
            size = 1 if cell["parameter"] == "person_cost" else float(PEOPLE.sum()) / AMERICANS
            credit = ("assumed", f"{AT_PARITY}, for each head. {cell['source'].removesuffix('; limits assumed')}")
            cost = float(cell["value"]) * POUNDS_FOR_A_DOLLAR * size
            Policy(table, cell["treatment"]).cost(cell["parameter"], cost, credit)


def add_drugs(table: Table, england: Place) -> None:
    statins, is_offered = Policy(table, "statins"), np.isin(table.ages, bands(45, "75-84"))
    credit = ("assumed", f"Everyone aged 45 to 84 who takes none. {england.on_statins[1][1]}")
    statins.at_once((1 - on_statins("statin 2019")) * is_offered, credit)
    statins.statin_adherence()
    statins.gives_statin(england.statin_year)

    pressure = Policy(table, "bp_treatment")
    credit = ("derived", f"Untreated hypertension in the {england.hypertension[1][1]}")
    pressure.at_once(england.hypertension[0] - england.on_pressure_drugs, credit)
    pressure.pressure_adherence()
    pressure.gives_pressure_drugs(england.pressure_drugs_year)
    pressure.add("targeting", 1, HIGHEST_FIRST)


def grade_attendance(table: Table, england: Place) -> None:
    """Fewer come to a health check in the two most deprived fifths. No other service has such evidence."""
    ratios = ATTENDANCE_BY_FIFTH / np.average(ATTENDANCE_BY_FIFTH, weights=PEOPLE.sum(axis=(0, 1)))
    graded = "times the fifth's attendance against the mean, as in Bristol in 2010-2014"
    for keys, row in list(table.rows.items()):
        cell = dict(zip(COLUMNS, row, strict=True))
        if cell["treatment"] != "health_check" or cell["parameter"] not in ("take_up", "offer_cost"):
            continue
        del table.rows[keys]
        # Those who stay away cost only their invitation.
        fixed = england.invitation[0] / float(cell["value"]) if cell["parameter"] == "offer_cost" else 0
        for fifth, ratio in zip(QUINTILES, ratios, strict=True):
            value, low, high = (
                float(f"{float(cell[name]) * (fixed + (1 - fixed) * ratio):.3g}") for name in ("value", "low", "high")
            )
            credit, columns = (
                ("assumed", f"{cell['source']}; {graded}"),
                {"stratum": fifth, "evidence": cell["evidence"]},
            )
            Policy(table, "health_check", cell["other"]).add(
                cell["parameter"], value, credit, low=low, high=high, **columns
            )


def without_bother(table: Table) -> None:
    """The bother of a pill is an American model's. It would outweigh much of what the drugs gain at England's risks."""
    for keys, row in list(table.rows.items()):
        cell = dict(zip(COLUMNS, row, strict=True))
        if cell["parameter"] != "treatment_utility_loss":
            continue
        del table.rows[keys]
        if float(cell["value"]) > PILL:
            credit = ("assumed", f"That of {policies.DIABETES}, and none for the bother of a pill")
            loss = round(STATIN_DIABETES * DIABETES_LOSS, 5)
            Policy(table, cell["treatment"], cell["other"]).add(
                cell["parameter"], loss, credit, evidence="statins and diabetes"
            )


def add(table: Table) -> None:
    england = place()
    add_laws(table)
    add_drugs(table, england)
    services.add(table, england)
    grade_attendance(table, england)
    without_bother(table)
    for name, why_off in ALREADY_IN_FORCE.items():
        services.switch(table, name, why_off)
