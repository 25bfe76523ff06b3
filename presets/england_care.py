"""England's treatments: Tables F, G, H and M of Bajekal et al. 2012, and the cells that its examples print."""

import england_patients
import numpy as np
from england_patients import NHANES, PAPER, STATISTICS, nhanes
from figures import ADULT_AGES, AGE, QUINTILES, SEX, SEXES, STRATUM, Array, share_out
from table import PERIODS, Table

YEARS = (2000, 2007)
# A relative risk reduction, the standard error of its logarithm, and its trial.
ASPIRIN = (0.15, 0.139, "Antithrombotic Trialists' Collaboration 2002")
BYPASS = (0.39, 0.293, "Yusuf 1994")
ACE_LONG_TERM = (0.2, 0.177, "Flather 2000")
BETA_BLOCKER_IN_FAILURE = (0.35, 0.128, "Shibata 2001")
IN_HOSPITAL = {
    "beta_blocker": (0.04, 0.691, "Freemantle 1999, short-term trials"),
    "ace_inhibitor": (0.07, 0.435, "ACE Inhibitor Myocardial Infarction Collaborative Group 1998"),
    "cabg": BYPASS,
    "cpr": (0.33, 0.103, "Tunstall-Pedoe 1992"),
}
SECONDARY = {
    "aspirin": ASPIRIN,
    "beta_blocker": (0.23, 0.185, "Freemantle 1999, long-term trials"),
    "ace_inhibitor": ACE_LONG_TERM,
    "statin": (0.24, 0.245, "Hulten 2006"),
    "warfarin": (0.22, 0.305, "Anand and Yusuf 1999"),
    "rehabilitation": (0.26, 0.347, "Taylor 2004"),
}
IN_FAILURE = {"ace_inhibitor": ACE_LONG_TERM, "beta_blocker": BETA_BLOCKER_IN_FAILURE, "aspirin": ASPIRIN}
EFFECTS = {
    "stemi": {
        "thrombolysis": (0.31, 0.298, "Estess 2002"),
        "aspirin": (0.23, 0.177, "ISIS-2 1988"),
        "clopidogrel": (0.03, 0.457, "Chen 2005 and Sabatine 2005"),
        "primary_pci": (0.3, 0.587, "Keeley 2003"),
    }
    | IN_HOSPITAL,
    "nsteacs": {
        "aspirin_heparin": (0.33, 0.47, "Oler 1996"),
        "aspirin": ASPIRIN,
        "glycoprotein_inhibitor": (0.09, 0.53, "Boersma 2002"),
        "clopidogrel": (0.07, 0.435, "Yusuf 2001"),
        "pci": (0.32, 0.592, "RITA 3, 2005"),
    }
    | IN_HOSPITAL,
    "post_mi": SECONDARY,
    "post_cabg": SECONDARY,
    "post_pci": SECONDARY,
    "angina": {
        "aspirin": ASPIRIN,
        "statin": (0.23, 0.244, "Wilt 2004"),
        "ace_inhibitor": (0.17, 0.177, "Al-Mallah 2006"),
        "cabg": BYPASS,
        "cabg_late": (0.32, 0.243, "Yusuf 1994, at seven years"),
    },
    "heart_failure_hospital": IN_FAILURE | {"spironolactone": (0.3, 0.128, "Pitt 1999")},
    "heart_failure_community": IN_FAILURE | {"spironolactone": (0.31, 0.216, "Pitt 1999")},
    "hypertension": {"antihypertensive": (0.13, 0.294, "Law 2003")},
    "hyperlipidaemia": {"statin": (0.35, 0.396, "Pignone 2000")},
}
HOSPITAL = ("stemi", "nsteacs", "heart_failure_hospital")
# The samples behind the aspirin example, as shares of its 12,226 patients. They are assumed for all community care.
SAMPLED, SAMPLED_ON_TREATMENT = 587 / 12_226, 440 / 12_226
# Group, treatment, period, cell and uptake, from examples 1, 4 and 5 and the aspirin example.
PRINTED_UPTAKES = [
    ("stemi aspirin", "end", "male 55-64 Q1", 0.99),
    ("stemi clopidogrel", "start", "male 75-84 Q1", 0.31),
    ("stemi clopidogrel", "end", "male 75-84 Q1", 0.89),
    ("post_mi aspirin", "start", "male 75-84 Q5", 0.59),
    ("post_mi aspirin", "end", "male 75-84 Q5", 0.75),
    ("post_mi aspirin", "end", "male 55-64 Q1", 0.69),
    ("post_mi beta_blocker", "end", "male 55-64 Q1", 0.59),
    ("post_mi ace_inhibitor", "end", "male 55-64 Q1", 0.68),
    ("post_mi statin", "end", "male 55-64 Q1", 0.83),
    ("post_mi warfarin", "end", "male 55-64 Q1", 0.03),
]


def in_table_h(group: str) -> str:
    return "revascularised" if group in england_patients.REVASCULARISED else group


def sample(group: str, patients: Array) -> Array:
    return np.maximum((patients * (1 if group in HOSPITAL else SAMPLED)).round(), 10)


def add_effects(table: Table, group: str, patients: float) -> None:
    for treatment, (rrr, se, trial) in EFFECTS[group].items():
        keys = f"{group} {treatment}"
        table.add(f"rrr {keys}", rrr, ("published", f"{trial}, in Bajekal 2012 Table M"), se=se)
        n = round(patients * SAMPLED_ON_TREATMENT)
        if group in HOSPITAL or treatment.startswith("cabg"):
            table.add(f"compliance {keys}", 1, ("published", "Bajekal 2012 section 1.2.3 and Table M"))
        elif group in ("hypertension", "hyperlipidaemia"):
            table.add(f"compliance {keys}", 0.5, ("published", "Bajekal 2012 section 1.2.3"), n=n)
        elif treatment in ("statin", "rehabilitation"):
            basis = "published" if group == "post_mi" else "assumed"
            source = "As after a heart attack, in Bajekal 2012 example 4"
            table.add(f"compliance {keys}", 0.5 if treatment == "statin" else 0.65, (basis, source), n=n)
        else:
            table.add(f"compliance {keys}", 0.7, ("published", "Bajekal 2012 section 1.2.3"), n=n)


def add_uptakes(table: Table, group: str, treatment: str, net: dict[str, Array]) -> None:
    keys, credit, scale = f"{group} {treatment}", ("published", "Bajekal 2012 Table H"), 1 / 100
    figure = keys if f"uptake {keys}" in PAPER else f"{in_table_h(group)} {treatment.removesuffix('_late')}"
    if treatment == "cabg_late":
        credit, scale = ("assumed", "A third of recent bypass uptake: two years of operations against six"), 1 / 300
    samples = sample(group, net.get(keys, net[group]).sum(axis=(SEX, AGE)))
    for period, percentages in zip(PERIODS, PAPER.read(f"uptake {figure}", YEARS, QUINTILES), strict=True):
        for quintile, percentage, n in zip(table.strata, percentages, samples, strict=True):
            table.add(f"uptake {keys}", percentage * scale, credit, period=period, stratum=quintile, n=n)


def add_case_fatality(table: Table, keys: str, column: str, samples: Array) -> None:
    fatality = PAPER.read(f"fatality {column}", SEXES, ADULT_AGES)
    table.grid(f"case_fatality {keys}", fatality, ("published", "Bajekal 2012 Table G"), n=samples)


def add_prevention(table: Table, keys: str, people: Array, users: Array, condition: str) -> Array:
    """Table H counts users without coronary disease among all adults. Returns the rise in each sex and age."""
    (group, drug), national = keys.split(), people.sum(axis=STRATUM)
    # The survey's 80+ stands for 85+.
    from_75, from_80 = (NHANES.read(f"oldest on {drug}", SEXES, [ages]) for ages in ("75+", "80+"))
    users = np.where(np.isin(ADULT_AGES, "85+"), users * from_80 / from_75, users)
    table.grid(f"patients {group}", people, ("derived", "Every adult, as in Bajekal 2012 Table H"), se=0)
    add_case_fatality(table, group, group, sample(group, national))
    add_effects(table, group, england_patients.quintile_totals("post_mi").sum())
    survey = STATISTICS.read("sample 2007", SEXES, ADULT_AGES)[..., None] * np.ones(len(QUINTILES)) / len(QUINTILES)
    credit, counts = ("assumed", "Bajekal 2012 Table H, by age and sex as NHANES 1999-2002"), {}
    for period, percentages in zip(PERIODS, PAPER.read(f"uptake {keys}", YEARS, QUINTILES), strict=True):
        counts[period] = share_out(
            users[..., None] * people, percentages / 100 * people.sum(axis=(SEX, AGE)), (SEX, AGE)
        )
        table.grid(f"uptake {keys}", (counts[period] / people).round(5), credit, period=period, n=survey.round())
    credit = ("assumed", "NHANES 1999-2002 prevalence, among people without coronary disease")
    table.grid(f"indicated_share {keys}", without_disease(condition).round(3), credit)
    return np.asarray((counts["end"] - counts["start"]).sum(axis=STRATUM) / national)


def without_disease(figure: str) -> Array:
    return nhanes(figure) * (1 - nhanes("heart attack") - nhanes("coronary without heart attack"))


def add(table: Table, people: Array) -> dict[str, Array]:
    """Returns, for blood pressure and cholesterol, the rise in the share of people on their drugs."""
    net = england_patients.add(table, people)
    for group in (group for group in EFFECTS if group in net):
        add_case_fatality(table, group, in_table_h(group), sample(group, net[group].sum(axis=STRATUM)))
        add_effects(table, group, net[group].sum())
        for treatment in EFFECTS[group]:
            add_uptakes(table, group, treatment, net)
    for keys, period, cell, uptake in PRINTED_UPTAKES:
        printed, group = table.cells({cell: uptake}), keys.split()[0]
        credit = ("published", "Bajekal 2012 worked examples")
        table.grid(f"uptake {keys}", printed, credit, period=period, n=sample(group, net[group]))
    for keys in ("angina cabg", "angina cabg_late"):
        add_case_fatality(table, keys, "revascularised", sample("post_cabg", net["post_cabg"].sum(axis=STRATUM)))
    for keys in ("stemi cpr", "nsteacs cpr"):
        table.add(f"case_fatality {keys}", 1, ("derived", "The reduction is absolute, in Bajekal 2012 Table M"))
    table.add("joint_uptake stemi primary_pci+thrombolysis", 0, ("assumed", "They are alternatives"))
    credit = ("derived", "Aspirin means aspirin alone in Bajekal 2012 Table H")
    table.add("joint_uptake nsteacs aspirin+aspirin_heparin", 0, credit)
    on_lipid_drugs = nhanes("on lipid drugs without coronary disease")
    return {
        "sbp": add_prevention(
            table, "hypertension antihypertensive", people, without_disease("on pressure drugs"), "hypertension"
        ),
        "cholesterol": add_prevention(table, "hyperlipidaemia statin", people, on_lipid_drugs, "hyperlipidaemia"),
    }
