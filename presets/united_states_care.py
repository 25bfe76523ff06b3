"""US patients and treatments in 2000: Tables 3, 4, 5 and 9 of Ford et al. 2007, on public counts of patients."""

import numpy as np
from figures import ADULT_AGES, AGE, SEX, SEXES, Array, Source, bands, share_out
from table import Credit, Table

PAPER, STATISTICS = Source("ford-2007"), Source("us-1980-2000-statistics")
# NHANES's 75+ stands for 75-84.
AGES, SURVEYED_AGES = bands(25, "75-84"), bands(25, "75+")
PEOPLE = STATISTICS.read("population 2000", SEXES, AGES)
# Table 3: a relative risk reduction, its limits and its trial.
ASPIRIN = (0.15, 0.11, 0.19, "Antithrombotic Trialists' Collaboration 2002")
STATIN = (0.22, 0.1, 0.26, "Cholesterol Treatment Trialists 2005")
BYPASS = (0.39, 0.23, 0.52, "Yusuf 1994")
ACE_LONG_TERM = (0.2, 0.13, 0.26, "Flather 2000")
BETA_BLOCKER_IN_FAILURE = (0.35, 0.26, 0.43, "Shibata 2001")
THROMBOLYSIS = {
    "25-54": (0.308, 0.14, 0.45, "Estess 2002"),
    "55-64": (0.264, 0.17, 0.4, "Estess 2002"),
    "65-74": (0.248, 0.15, 0.37, "Estess 2002"),
    "75-84": (0.156, 0.04, 0.3, "Estess 2002"),
}
Effect = tuple[float, float, float, str]
# Each treatment's uptake in 2000, from Table 4, and its effect.
SECONDARY = {
    "aspirin": (0.39, ASPIRIN),
    "beta_blocker": (0.34, (0.23, 0.15, 0.31, "Freemantle 1999, long-term trials")),
    "ace_inhibitor": (0.26, ACE_LONG_TERM),
    "statin": (0.35, STATIN),
    "warfarin": (0.09, (0.22, 0.13, 0.31, "Anand and Yusuf 1999")),
    "rehabilitation": (0.27, (0.26, 0.1, 0.39, "Taylor 2004")),
}
TREATMENTS: dict[str, dict[str, tuple[float, Effect | None]]] = {
    "ami": {
        "thrombolysis": (0.208, None),
        "aspirin": (0.84, ASPIRIN),
        "primary_pci": (0.073, (0.32, 0.05, 0.5, "Cucherat 2003")),
        "cabg": (0.09, BYPASS),
        "beta_blocker": (0.19, (0.04, -0.08, 0.15, "Freemantle 1999, short-term trials")),
        "ace_inhibitor": (0.23, (0.07, 0.02, 0.11, "ACE Inhibitor Myocardial Infarction Collaborative Group 1998")),
        "cpr": (0.02, (0.33, 0.1, 0.36, "Nadkarni 2006")),
    },
    "cardiac_arrest": {"cpr": (0.45, (0.05, 0.04, 0.153, "Nichol 1999"))},
    "unstable_angina": {
        "aspirin_heparin": (0.6, (0.33, -0.02, 0.56, "Oler 1996")),
        "aspirin": (0.2, ASPIRIN),
        "glycoprotein_inhibitor": (0.25, (0.09, 0.02, 0.16, "Boersma 2002")),
        "cabg": (0.2, (0.43, 0.19, 0.6, "Yusuf 1994")),
        "pci": (0.3, (0.32, 0.05, 0.51, "RITA 3, 2005")),
    },
    "post_ami": {**SECONDARY},
    "post_cabg": {**SECONDARY},
    "post_pci": {**SECONDARY},
    "angina_cabg": {"cabg": (1, BYPASS)},
    "angina_cabg_late": {"cabg_late": (1, (0.32, 0.17, 0.44, "Yusuf 1994, at seven years"))},
    "angina_pci": {"pci": (1, (0.13, 0, 0.16, "BASKET 2005"))},
    "angina": {"aspirin": (0.51, ASPIRIN), "statin": (0.5, STATIN)},
    "heart_failure_hospital": {
        "ace_inhibitor": (0.43, ACE_LONG_TERM),
        "beta_blocker": (0.27, BETA_BLOCKER_IN_FAILURE),
        "spironolactone": (0.055, (0.3, 0.18, 0.41, "Pitt 1999")),
        "aspirin": (0.24, ASPIRIN),
        "statin": (0.225, STATIN),
    },
    "heart_failure_community": {
        "ace_inhibitor": (0.47, ACE_LONG_TERM),
        "beta_blocker": (0.3, BETA_BLOCKER_IN_FAILURE),
        "spironolactone": (0.07, (0.31, 0.18, 0.42, "Pitt 1999")),
        "aspirin": (0.29, ASPIRIN),
        "statin": (0.29, STATIN),
    },
    "hypertension": {"antihypertensive": (0.58, (0.13, 0.06, 0.19, "Law 2003"))},
    "hyperlipidaemia": {
        "statin": (0.16, (0.35, 0.11, 0.52, "Pignone 2000")),
        "gemfibrozil": (0.02, (0.07, -0.08, 0.19, "Studer 2005, fibrates")),
        "niacin": (0.02, (0.05, -0.1, 0.18, "Studer 2005, niacin")),
    },
}
HALF = "Half the 2000 level, for want of a 1980 figure"
NOT_YET = "Not yet in use for heart attacks"
# Table 2 takes every other uptake in 1980 as zero.
START_UPTAKES = {
    "ami thrombolysis": (0, NOT_YET),
    "ami aspirin": (0, NOT_YET),
    "ami cpr": (0.01, HALF),
    "cardiac_arrest cpr": (0.225, HALF),
    "hypertension antihypertensive": (0.29, HALF),
    "angina_cabg cabg": (round(114 / 355, 2), "Operations in 1979 over those in 1999"),
    "angina_cabg_late cabg_late": (0, "Few operations were done before 1975"),
}
COMPLIANCE = dict.fromkeys(("post_ami", "post_cabg", "post_pci", "angina", "heart_failure_community"), 0.7) | {
    "hypertension": 0.5,
    "hyperlipidaemia": 0.5,
}
TABLE_9: dict[str, dict[str, dict[str, float]]] = {
    "overlap_own": {
        "post_ami": {"heart_failure_community": 0.25},
        "post_cabg": {"post_ami": 2 / 3},
        "post_pci": {"post_ami": 0.5, "post_cabg": 0.25, "repeat_procedure": 0.25},
        "angina_pci": {"angina_cabg": 0.2},
        "heart_failure_community": {"not_coronary": 0.5},
    },
    "overlap_other": {
        "angina": {"unstable_angina": 1, "angina_cabg": 0.5, "post_ami": 0.5, "post_cabg": 0.5, "post_pci": 0.5},
        "heart_failure_community": {"heart_failure_hospital": 1},
        "hypertension": {"post_ami": 0.5, "angina": 0.5, "heart_failure_community": 0.5},
    },
}


def discharge_rates(condition: str, ages: tuple[str, ...]) -> Array:
    return STATISTICS.read(f"discharges {condition}", SEXES, ages) / STATISTICS.read("population 2010", SEXES, ages)


def discharges(condition: str) -> Array:
    """The rates of 2010 on the population of 2000."""
    return discharge_rates(condition, AGES) * PEOPLE


def summed(values: Array, wider: tuple[str, ...]) -> Array:
    """`wider` names a source's band for each of AGES. Gives, for each, the total of both sexes in that band."""
    return np.array([values[:, np.isin(wider, band)].sum() for band in wider])


def in_bands(pattern: Array, totals: Array, wider: tuple[str, ...]) -> Array:
    return pattern * totals / summed(pattern, wider)


def hospital_patients(table: Table) -> dict[str, tuple[Array, Credit]]:
    wider = ("25-44", "25-44", "45-54", "55-64", "65-74", "75+")
    totals = STATISTICS.read("heart attack rate", "both", wider) / 1e5 * summed(PEOPLE, wider)
    attacks = in_bands(discharges("heart attack"), totals, wider)
    wider = ("25-44", "25-44", "45-64", "45-64", "65-74", "75-84")
    failure = in_bands(discharges("heart failure"), STATISTICS.read("heart failure discharges", "both", wider), wider)
    deaths = STATISTICS.read("deaths 2000", SEXES, AGES)
    arrests = 204_530 * deaths / (deaths.sum() + STATISTICS.read("deaths beyond", SEXES, "85+").sum())
    corrected = "Wang 2012 rates, by sex as NHDS 2010, corrected as the cell in Ford 2007 example 1"
    return {
        "ami": (attacks * 102_280 / attacks[table.at("male 55-64")], ("assumed", corrected)),
        "cardiac_arrest": (arrests, ("derived", "Ford 2007 Table 4 note, by age and sex as coronary deaths")),
        "unstable_angina": (discharges("unstable angina"), ("assumed", "NHDS 2010 rates on the 2000 population")),
        "heart_failure_hospital": (failure, ("derived", "NHDS 2000, by sex as NHDS 2010")),
    }


def revascularised_patients(attacks: float, unstable: float) -> dict[str, tuple[Array, Credit]]:
    def spread(condition: str, total: float, reason: str) -> tuple[Array, Credit]:
        everyone = share_out(STATISTICS.read(f"discharges {condition}", SEXES, ADULT_AGES), np.array(total), (SEX, AGE))
        return everyone[:, np.isin(ADULT_AGES, AGES)], ("assumed", f"{reason}, by age and sex as NHDS 2010")

    in_1986, in_1999, bypasses = STATISTICS.read("bypass", "operations", (1986, 1999, 2000))
    angioplasties = STATISTICS.value("angioplasty", "procedures", "2000")
    planned_bypasses = 1 - (0.09 * attacks + 0.2 * unstable) / bypasses
    planned_angioplasties = angioplasties - 0.073 * attacks - 0.3 * unstable
    earlier = 5 * (in_1986 + in_1999) / 2 * planned_bypasses
    return {
        "post_cabg": spread("bypass", 5 * bypasses, "Five years of operations"),
        "post_pci": spread("angioplasty", 5 * angioplasties, "Five years of procedures"),
        "angina_cabg": spread("bypass", 5 * bypasses * planned_bypasses, "Five years of planned operations"),
        "angina_cabg_late": spread("bypass", earlier, "Five earlier years, at the mean volume of 1986 and 1999"),
        "angina_pci": spread("angioplasty", planned_angioplasties, "One year of planned procedures"),
    }


def surveyed(figure: str) -> Array:
    return STATISTICS.read(figure, SEXES, SURVEYED_AGES)


def community_patients() -> dict[str, tuple[Array, Credit]]:
    figures_of = {"post_ami": "heart attack", "heart_failure_community": "heart failure"}
    groups = ("post_ami", "heart_failure_community", "hypertension", "hyperlipidaemia")
    credit = ("derived", "NHANES 1999-2002 prevalence")
    angina = surveyed("coronary without heart attack") + surveyed("heart attack") / 2
    reason = "NHANES 1999-2002 prevalence without heart attack, plus half of those with one"
    patients = {group: (surveyed(figures_of.get(group, group)) * PEOPLE, credit) for group in groups}
    return patients | {"angina": (angina * PEOPLE, ("assumed", reason))}


def add_case_fatality(table: Table, group: str) -> None:
    column = "bypass" if "cabg" in group else "angioplasty" if group.endswith(("pci", "angina")) else group
    column = group if f"fatality {group}" in PAPER else column
    values, credit = PAPER.read(f"fatality {column}", SEXES, AGES), ("published", "Ford 2007 Table 5")
    if group == "post_ami":
        values, credit = values / 2, ("derived", "Ford 2007 Table 5, halved as its Table 9 says")
    elif group == "angina":
        credit = ("assumed", "As after angioplasty; Ford 2007 Table 5 has none for angina")
    table.grid(f"case_fatality {group}", values, credit, low=0.8 * values, high=1.2 * values)


def add_share(table: Table, keys: str, value: float, credit: Credit, period: str = "") -> None:
    """With the paper's limits of 20% either way, stopping at 99%."""
    low, high = (0.8 * value, min(1.2 * value, 0.99)) if 0 < value < 1 else (np.nan, np.nan)
    table.add(keys, value, credit, period=period, low=low, high=high)


def add_treatments(table: Table, group: str) -> None:
    add_share(table, f"compliance {group}", COMPLIANCE.get(group, 1), ("published", "Ford 2007 appendix text"))
    for treatment, (uptake, effect) in TREATMENTS[group].items():
        keys = f"{group} {treatment}"
        start, reason = START_UPTAKES.get(keys, (0, ""))
        credit = ("assumed", reason) if reason else ("published", "Ford 2007 Table 2")
        add_share(table, f"uptake {keys}", start, credit, "start")
        add_share(table, f"uptake {keys}", uptake, ("published", "Ford 2007 Table 4"), "end")
        for age, (rrr, low, high, trial) in ({"": effect} if effect else THROMBOLYSIS).items():
            table.add(f"rrr {keys}", rrr, ("published", f"{trial}, in Ford 2007 Table 3"), age=age, low=low, high=high)


def add(table: Table) -> None:
    patients = hospital_patients(table) | community_patients()
    patients |= revascularised_patients(patients["ami"][0].sum(), patients["unstable_angina"][0].sum())
    for group in TREATMENTS:
        table.grid(f"patients {group}", patients[group][0].round(), patients[group][1])
        if group != "cardiac_arrest":
            add_case_fatality(table, group)
        add_treatments(table, group)
    table.grid("patients ami", table.cells({"male 55-64": 102_280}), ("published", "Ford 2007 example 1"))
    for keys in ("ami cpr", "cardiac_arrest cpr"):
        table.add(f"case_fatality {keys}", 1, ("derived", "Survival is an absolute gain, in Ford 2007 Table 3"))
    table.add("joint_uptake ami primary_pci+thrombolysis", 0, ("assumed", "They are alternatives"))
    credit = ("derived", "Aspirin means aspirin alone in Ford 2007 Table 4")
    table.add("joint_uptake unstable_angina aspirin+aspirin_heparin", 0, credit)
    for parameter, groups in TABLE_9.items():
        for group, others in groups.items():
            for other, share in others.items():
                table.add(f"{parameter} {group}", share, ("published", "Ford 2007 Table 9"), other=other)
    credit = ("assumed", "As in the community, in Ford 2007 Table 9")
    table.add("overlap_own heart_failure_hospital", 0.5, credit, other="not_coronary")
