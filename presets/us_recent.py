"""The United States from 2000 or 2011 to 2019. Arrays are by sex and age.

No paper has this model. It takes the groups and case fatality of Ford et al. 2007, the effects of risk factors of
Bajekal et al. 2012, which reach past 85, and public statistics for everything that changed.
"""

import care
import england_risk_factors
import numpy as np
import united_states_care as ford
from figures import ADULT_AGES, SEXES, Array, Source, bands, times_odds
from table import NOT_FOR_EVERYONE, PERIODS, Credit, Table

DATA = Source("us-recent")
END = 2019
SURVEYS = {2000: "NHANES 1999-2002", 2011: "NHANES 2009-2014", 2019: "NHANES 2017-2020"}
PEOPLE = DATA.read(f"population {END}", SEXES, ADULT_AGES)
REGISTRY = "NCDR Chest Pain-MI Registry, 2009 and 2018"
STEMI_SHARE = 0.393
# In mmHg. The source's blood pressures of 2019 have it added already.
NEW_DEVICE = 1.5
# A relative risk reduction, its limits and its trial.
NEWER = {
    "potent_statin": (0.12, 0, 0.23, "Cannon 2006, with the limits that its p value implies"),
    "arni": (0.2, 0.11, 0.29, "McMurray 2014"),
    "spironolactone": (0.24, 0.06, 0.39, "Zannad 2011"),
    "sglt2_inhibitor": (0.18, 0.09, 0.27, "Gager 2021"),
    "glp1_agonist": (0.12, 0.04, 0.19, "A meta-analysis in type 2 diabetes, PMID 32089007"),
}
IN_CORONARY_DISEASE = ("aspirin", "statin", "potent_statin", "sglt2_inhibitor", "glp1_agonist")
COMMUNITY = {
    "post_mi": ("post_mi", "post_ami", (*IN_CORONARY_DISEASE, "beta_blocker", "ace_inhibitor")),
    "angina": ("angina", "angioplasty", IN_CORONARY_DISEASE),
    "heart_failure_community": (
        "heart failure",
        "heart_failure_community",
        (*IN_CORONARY_DISEASE, "beta_blocker", "ace_inhibitor", "spironolactone", "arni"),
    ),
}
FOR_SOME = ("sglt2_inhibitor", "glp1_agonist", "arni")


def nhanes(figure: str) -> Array:
    return DATA.read(figure, SEXES, bands(25, "75+", "80+"))


def surveyed(year: int) -> Credit:
    return "derived", f"{SURVEYS[year]}; 75-84 is its 75+, and 85+ its 80+"


def add_effect(table: Table, keys: str, effect: ford.Effect | None) -> None:
    for ages, (rrr, low, high, trial) in ({"": effect} if effect else ford.THROMBOLYSIS).items():
        source = trial if effect in NEWER.values() else f"{trial}, in Ford 2007 Table 3"
        table.add(f"rrr {keys}", rrr, ("published", source), age=ages.replace("75-84", "75+"), low=low, high=high)


def add_group(table: Table, group: str, patients: Array, credit: Credit, fatality: str, compliance: float) -> None:
    # They are estimates from samples, so a count's own error would be far too small.
    low, high = ((patients * scale).round() for scale in (1 / 1.2, 1.2))
    credit = (credit[0], f"{credit[1]}; limits assumed")
    table.grid(f"patients {group}", patients.round(), credit, low=low, high=high, evidence=f"patients {group}")
    values = ford.PAPER.read(f"fatality {fatality}", SEXES, bands(25, "75-84", "75-84"))
    values = values / (2 if fatality == "post_ami" else 1)
    credit = ("assumed", "As in us-1980-2000, from Ford 2007 Table 5; 85+ as 75-84; limits assumed")
    table.grid(f"case_fatality {group}", values, credit, low=0.8 * values, high=1.2 * values)
    ford.add_share(table, f"compliance {group}", compliance, ("published", "Ford 2007 appendix text; limits assumed"))


def add_heart_attacks(table: Table, years: tuple[int, int]) -> None:
    pattern = ford.discharge_rates("heart attack", ADULT_AGES) * PEOPLE
    stays = pattern * 662_090 / pattern.sum()
    credit = ("derived", f"HCUP stays of 2017, by age and sex as NHDS 2010, and by kind as the {REGISTRY}")
    add_group(table, "stemi", stays * STEMI_SHARE, credit, "ami", 1)
    add_group(table, "nsteacs", stays * (1 - STEMI_SHARE), credit, "ami", 1)
    for period, year in zip(PERIODS, years, strict=True):
        primary, later = (float(np.interp(year, (2009, 2018), ends)) for ends in ((0.823, 0.96), (0.439, 0.545)))
        uptakes = {"stemi primary_pci": primary, "stemi thrombolysis": 1 - primary, "nsteacs pci": later}
        credit = ("assumed", f"{REGISTRY}, taken for every hospital; other STEMIs are taken to get thrombolysis")
        if year == 2000:
            uptakes = dict(zip(uptakes, (0.073 / STEMI_SHARE, 0.208 / STEMI_SHARE, 0.3), strict=True))
            credit = ("assumed", "Ford 2007 Table 4: reperfusion all in STEMI, and NSTEMI as unstable angina")
        for keys, uptake in uptakes.items():
            table.add(f"uptake {keys}", round(uptake, 3), credit, period=period)
    add_effect(table, "stemi primary_pci", ford.TREATMENTS["ami"]["primary_pci"][1])
    add_effect(table, "stemi thrombolysis", None)
    add_effect(table, "nsteacs pci", ford.TREATMENTS["unstable_angina"]["pci"][1])
    table.add("joint_uptake stemi primary_pci+thrombolysis", 0, ("assumed", "They are alternatives"))


def add_uptakes(table: Table, group: str, treatment: str, years: tuple[int, int]) -> None:
    for period, year in zip(PERIODS, years, strict=True):
        uptake, se = DATA.read(f"{group} {treatment}", "both", (year, f"se {year}"))
        credit = ("derived", f"{SURVEYS[year]}, all ages together")
        if treatment == "potent_statin":
            credit = ("assumed", f"{SURVEYS[year]} has no doses: atorvastatin or rosuvastatin stands for a high one")
        elif treatment == "aspirin" and year == 2000:
            credit = ("assumed", f"{SURVEYS[year]}, whose question differs from the later one")
        table.add(f"uptake {group} {treatment}", uptake, credit, period=period, se=se or np.nan)


def add_community(table: Table, years: tuple[int, int]) -> None:
    for group, (figure, fatality, treatments) in COMMUNITY.items():
        add_group(table, group, nhanes(f"{figure} {END}") * PEOPLE, surveyed(END), fatality, 0.7)
        older = ford.TREATMENTS["heart_failure_community" if "failure" in group else "post_ami"]
        for treatment in treatments:
            add_uptakes(table, group, treatment, years)
            if "failure" in group and "statin" in treatment:
                table.add(f"rrr {group} {treatment}", 0, ("published", "No effect, by Bajekal 2012 Table F"))
            else:
                add_effect(table, f"{group} {treatment}", NEWER.get(treatment) or older[treatment][1])


def add_prevention(table: Table, years: tuple[int, int]) -> None:
    without = (1 - nhanes(f"any coronary {END}")) * PEOPLE
    add_group(table, "hypertension", without * nhanes(f"hypertension {END}"), surveyed(END), "hypertension", 0.5)
    add_uptakes(table, "hypertension", "antihypertensive", years)
    add_effect(table, "hypertension antihypertensive", ford.TREATMENTS["hypertension"]["antihypertensive"][1])
    credit = ("derived", f"Everyone without coronary disease, by {SURVEYS[END]}")
    add_group(table, "hyperlipidaemia", without, credit, "hyperlipidaemia", 0.5)
    for period, year in zip(PERIODS, years, strict=True):
        uptake, se = (nhanes(f"{part}statin without coronary {year}") for part in ("", "se "))
        table.grid("uptake hyperlipidaemia statin", uptake, surveyed(year), period=period, se=se)
    trials = (
        "published",
        "Cholesterol Treatment Trialists 2010: coronary death for 1 mmol/L; limits from its 99% ones",
    )
    low, high = (round(1 - 0.8 * (risk / 0.8) ** (1.96 / 2.576), 3) for risk in (0.87, 0.74))
    table.add("rrr hyperlipidaemia statin", 0.2, trials, low=low, high=high)
    for factor, group in (("sbp", "hypertension"), ("cholesterol", "hyperlipidaemia")):
        table.add(f"medication_overlap {factor}", 1, ("published", "Bajekal 2012 section 1.4.3"), other=group)


def add_risk_factors(table: Table, years: tuple[int, int]) -> None:
    for factor in ("sbp", "cholesterol", "bmi", "diabetes", "smoking"):
        parameter = "prevalence" if factor in ("diabetes", "smoking") else "mean"
        for period, year in zip(PERIODS, years, strict=True):
            levels, se = nhanes(f"{factor} {year}"), nhanes(f"se {factor} {year}")
            as_measured = levels - NEW_DEVICE * (factor == "sbp" and year == END)
            table.grid(f"{parameter} {factor}", as_measured, surveyed(year), period=period, se=se)
        england_risk_factors.add_effects(table, factor)
    credit = ("assumed", "NHANES changed its device in 2017, and the new one reads about this much lower")
    table.add("change_correction sbp", NEW_DEVICE, credit, low=0, high=2 * NEW_DEVICE)
    # NHANES has changed its question twice, so the National Health Interview Survey's trend stands in.
    in_2000 = np.array([[0.331, 0.331, 0.41, 0.41, 0.525, 0.525, 0.525]] * 2)
    credit = ("assumed", "NHIS 2000 by age, on the straight line of 1998 to 2018 in Whitfield 2021")
    for period, year in zip(PERIODS, years, strict=True):
        then, first = (0.405 + (0.256 - 0.405) * (when - 1998) / 20 for when in (year, 2000))
        levels = (in_2000 * then / first).round(3)
        # Only the change matters, so its doubt is put on the end year.
        low, high = (times_odds(levels, ratio).round(3) for ratio in (1 / 1.25, 1.25))
        if year == END:
            table.grid(
                "prevalence inactivity", levels, credit, period=period, low=low, high=high, evidence="inactivity"
            )
        else:
            table.grid("prevalence inactivity", levels, credit, period=period)
    england_risk_factors.add_effects(table, "inactivity")


def build(start: int) -> Table:
    table, years = Table(ADULT_AGES), (start, END)
    table.years(*years, "CDC WONDER; 2019 is the last year before COVID-19")
    standard = ford.STATISTICS.read("standard population", "both", ADULT_AGES)
    table.standard_population(standard, "US 2000 standard population, Census Bureau")
    for period, year in zip(PERIODS, years, strict=True):
        people, deaths = (DATA.read(f"{figure} {year}", SEXES, ADULT_AGES) for figure in ("population", "deaths"))
        table.grid("population", people, ("published", "CDC WONDER"), period=period)
        table.grid("deaths", deaths, ("published", "CDC WONDER, ICD-10 I20-I25"), period=period)
    add_heart_attacks(table, years)
    add_community(table, years)
    add_prevention(table, years)
    care.add_shares(table)
    selective = [(group, name) for group, (*_, names) in COMMUNITY.items() for name in names if name in FOR_SOME]
    for group, treatment in (*selective, ("hyperlipidaemia", "statin")):
        table.add(f"indicated_share {group} {treatment}", 0, NOT_FOR_EVERYONE)
    add_risk_factors(table, years)
    return table.name_evidence()
