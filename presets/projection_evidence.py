"""What risk factors do in the projection, and what follows an event. Arrays are by sex and age, from 35-44."""

import numpy as np
from figures import AGE, MG_PER_MMOL, PROJECTED_AGES, SEXES, WIDTH, Array, Source
from table import Table

BAJEKAL = Source("bajekal-2012")
ETABLE_2 = ("published", "Hamad 2020 eTable 2")
# A 95% limit is this many standard errors from its estimate.
LIMIT = WIDTH / 2
# Beyond the appendix's betas, as Bajekal 2012 labels them.
OLDER_AGES = ("65-74", "75-84", "85+")
REVASCULARISED_AFTER_MI = 0.5


def both(*by_age: float) -> Array:
    return np.array([by_age, by_age])


def in_bands(by_decade: Array) -> Array:
    """From a figure for each of the forties to the eighties, to the bands that straddle them."""
    padded = np.concatenate([by_decade[..., :1], by_decade, by_decade[..., -1:]], axis=-1)
    return (padded[..., :-1] + padded[..., 1:]) / 2


def add_beta(table: Table, keys: str, betas: Array, errors: Array, basis: str, source: str) -> None:
    ages = len(table.ages)
    table.grid(keys, betas[:, :ages].round(5), (basis, source), se=np.abs(errors[:, :ages]).round(5))


def from_65(values: Array) -> Array:
    """NaN in the bands for which the appendix prints a beta."""
    younger = np.full((len(SEXES), len(PROJECTED_AGES) - len(OLDER_AGES)), np.nan)
    return np.concatenate([younger, values * np.ones((len(SEXES), len(OLDER_AGES)))], axis=AGE)


def bajekal(figure: str) -> Array:
    return from_65(BAJEKAL.read(figure, SEXES, OLDER_AGES))


def add_coronary_betas(table: Table) -> None:
    printed = {
        "sbp": (both(0.021, 0.017, 0.013), both(0.003, 0.002, 0.002)),
        "ldl": (both(0.013, 0.01, 0.008), both(0.001, 0.001, 0.001)),
        "hdl": (both(-0.042, -0.036, -0.03), both(0.004, 0.003, 0.002)),
        "diabetes": (both(0.606, 0.606, 0.606), both(0.075, 0.075, 0.075)),
    }
    for factor, (betas, errors) in printed.items():
        add_beta(table, f"chd_beta {factor}", betas, errors, *ETABLE_2)
    source = "Prospective Studies Collaboration 2002, in Bajekal 2012 Table M"
    add_beta(table, "chd_beta sbp", bajekal("beta sbp"), bajekal("se sbp"), "published", source)
    betas, errors = map(from_65, per_mg(0.76, 0.73, 0.79, len(OLDER_AGES)))
    source = "Cholesterol Treatment Trialists, as cited in 2021 (citation unchecked): 0.76 for each mmol/L"
    add_beta(table, "chd_beta ldl", betas, errors, "derived", source)
    risks, low, high = (bajekal(f"risk {part}diabetes") for part in ("", "low ", "high "))
    source = "Huxley 2006 and DECODE, in Bajekal 2012 Table J"
    add_beta(table, "chd_beta diabetes", np.log(risks), np.log(high / low) / WIDTH, "derived", source)
    betas = from_65(-0.03 * (0.03 / 0.042) ** (np.arange(1, 4) / 2))
    source = "No trial or meta-analysis was found: eTable 2's trend with age, give or take a half"
    add_beta(table, "chd_beta hdl", betas, betas / 2 / LIMIT, "assumed", source)


def per_mg(risk: float, low: float, high: float, band_count: int) -> tuple[Array, Array]:
    """From a trial's relative risk for 1 mmol/L less, to a beta for 1 mg/dL more, and its standard error."""
    every = np.ones((len(SEXES), band_count)) / MG_PER_MMOL
    return -np.log(risk) * every, np.log(high / low) / WIDTH * every


def add_other_betas(table: Table, cigarettes: Array) -> None:
    risks = np.array([[0.33, 0.34, 0.41, 0.48, 0.68], [0.41, 0.45, 0.47, 0.53, 0.65]])
    highs = np.array([[0.38, 0.37, 0.44, 0.51, 0.75], [0.49, 0.5, 0.51, 0.56, 0.71]])
    betas, errors = in_bands(-np.log(risks) / 20), in_bands(np.log(highs / risks) / LIMIT / 20)
    add_beta(table, "stroke_beta sbp", betas, errors, "derived", "Prospective Studies Collaboration 2002")
    risks, highs = both(3.74, 3.74, 2.06, 1.8, 1.8), both(4.58, 4.58, 2.58, 2.27, 2.27)
    betas, errors = in_bands(np.log(risks)), in_bands(np.log(highs / risks) / LIMIT)
    add_beta(table, "stroke_beta diabetes", betas, errors, "derived", "Emerging Risk Factors Collaboration 2010")
    source = "Cholesterol Treatment Trialists, as cited in 2021 (citation unchecked): 0.85 for each mmol/L"
    add_beta(table, "stroke_beta ldl", *per_mg(0.85, 0.8, 0.89, len(PROJECTED_AGES)), "derived", source)
    risks, lows, highs = (np.array([[men], [women]]) for men, women in ((1.44, 1.78), (1.23, 1.46), (1.68, 2.17)))
    source = "BMJ 2015;350:h1551, for smokers over 60, taken for all ages and spread over their cigarettes"
    errors = np.log(highs / lows) / WIDTH / cigarettes
    add_beta(table, "stroke_beta smoking", np.log(risks) / cigarettes, errors, "assumed", source)
    source = "Lancet 2017;389:1229: 1.99 for smokers, spread over their cigarettes; its outcome is unchecked"
    errors = np.log(2.14 / 1.99) / LIMIT / cigarettes
    add_beta(table, "death_beta smoking", np.log(1.99) / cigarettes, errors, "assumed", source)
    source = "Between cancer (1.25) and other causes (1.73), in Emerging Risk Factors Collaboration 2011"
    low, high = np.log([1.25, 1.73]).round(3)
    table.add("death_beta diabetes", (low + high) / 2, ("assumed", source), low=low, high=high)


def add_smoking_targets(table: Table) -> None:
    """The printed betas are only where calibration starts. It keeps their relative errors."""
    betas = np.array([[0.008, 0.017, 0.016, 0.016, 0.016, 0.016], [0.015, 0.02, 0.029, 0.029, 0.029, 0.029]])
    add_beta(table, "chd_beta smoking", betas, both(0.001, *[0.002] * 5), *ETABLE_2)
    excess = np.array([6.3, 4.7, 3.1, 2.5, 1.9]) - 1
    beyond = excess[-1] * (excess[-1] / excess[0]) ** (np.array([1, 2]) / 4)
    decades = 1 + np.concatenate([excess, beyond])
    for age, risk in zip(table.ages, np.sqrt(decades[:-1] * decades[1:]), strict=True):
        credit = ("derived", "Parish 1995, between its decades")
        if int(age[-2:]) > 79:
            credit = ("assumed", "Parish 1995 stops at 79: its excess risk is taken to go on shrinking with age")
        table.add("target_smoking_rr", round(risk, 2), credit, age=age)


def add_indirect_effects(table: Table) -> None:
    for factor, by_sex in {"sbp": (1.43, 1.24), "ldl": (2.75, 2.24), "hdl": (-1.55, -0.77)}.items():
        for sex, effect in zip(SEXES, by_sex, strict=True):
            table.add(f"bmi_effect {factor}", effect, ETABLE_2, sex=sex)
    for age, effect in zip(table.ages, (0.22, 0.17, 0.16, 0.16, 0.16, 0.16), strict=False):
        credit = ETABLE_2 if age < "65" else ("assumed", "As at 55-64 in Hamad 2020 eTable 2")
        table.add("bmi_effect diabetes", effect, credit, age=age)
    credit = ("published", "Hamad 2020 appendix text, with the upper limit of 1.38 in NEJM 1999;340:920")
    table.add("passive_smoke_rr", 1.26, credit, se=round(np.log(1.38 / 1.26) / LIMIT, 4))
    table.add("smoking_angina_share", 0.5, ("assumed", "The appendix says only that it is lower"), low=0.25, high=0.75)


def add_events(table: Table) -> None:
    second_hand, none = ("assumed", "J Int AIDS Soc 2020;23(S1):e25499, second-hand"), ("assumed", "No usable source")
    table.add("angina_per_mi", round(0.58 / 0.32, 2), second_hand, sex="male")
    table.add("angina_per_mi", 0.7 / 0.2, second_hand, sex="female")
    # AHRQ's fatality in hospital, raised as Krumholz's 12.4% in 30 days is to its 10% from age 65.
    in_hospital = (0.0168, 0.0337, 0.0337, (0.0583 + 0.0727) / 2, (0.0912 + 0.1157) / 2, 0.145)
    for age, fatality in zip(table.ages, in_hospital, strict=False):
        credit = ("derived", "AHRQ 2006 in-hospital fatality, raised to 30 days by Krumholz 2019")
        table.add("mi_fatality", round(fatality * 1.24, 4), credit, age=age)
    survivors = "Emerging Risk Factors Collaboration 2015"
    for keys, value, credit in (
        ("arrest_fatality", 0.95, second_hand),
        ("early_recurrence mi", 0.02, none),
        ("early_recurrence stroke", 0.03, none),
        ("stroke_after_mi", 0.01, none),
        ("procedure_share angina", 0.2, none),
        ("procedure_share mi", REVASCULARISED_AFTER_MI, none),
        ("procedure_fatality", 0.01, none),
        ("late_procedure_rate", 0.02, none),
        ("chd_stroke_rr", 2, none),
        ("state_mi_rr angina", 0.55, second_hand),
        ("state_mi_rr angina_revascularised", 0.55, second_hand),
        ("state_mi_rr mi", 1, ("derived", "The reference state")),
        ("state_mi_rr mi_revascularised", 1, ("assumed", "As without a procedure")),
        ("state_mi_rr stroke", 0.26, ("assumed", "Boulanger 2018, over the rate after a heart attack")),
        ("state_mi_rr chd_stroke", 1, ("assumed", "As after a heart attack")),
        ("state_death_rr", 1.5, ("assumed", f"Below the all-cause 2.0 of {survivors}")),
        ("state_death_rr chd_stroke", 2, ("assumed", f"Below the all-cause 3.7 of {survivors}")),
    ):
        table.add(keys, value, credit)


def add(table: Table, cigarettes: Array) -> None:
    """`cigarettes` is a smoker's daily mean in the nation."""
    add_coronary_betas(table)
    add_other_betas(table, cigarettes)
    add_indirect_effects(table)
    add_events(table)
