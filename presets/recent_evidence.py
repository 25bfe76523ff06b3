"""What risk factors do in the recent projection, in place of the appendix's betas. Arrays are by sex and age."""

import numpy as np
import projection_evidence as appendix
from figures import MG_PER_MMOL, PROJECTED_AGES, SEXES, WIDTH, Array
from projection_evidence import LIMIT, add_beta, both, in_bands
from table import Table

# Singh 2013, by band from 35-44: for 10 mmHg, and for 1 mmol/L of total cholesterol, which it gives up to 84.
PRESSURE_ON_CORONARY = np.log([1.68, 1.56, 1.45, 1.33, 1.26, 1.14])
PRESSURE_ON_STROKE = np.log([2.05, 1.83, 1.63, 1.44, 1.28, 1.10])
CHOLESTEROL_ON_CORONARY = np.log([2.20, 1.82, 1.44, 1.27, 1.18])
# The bands on either side of 65, which is taken for the trials' mean age.
AT_TRIALS = np.isin(PROJECTED_AGES, ("55-64", "65-74"))
THUN = "Thun 2013, current against never smokers from age 55"


def add_slope(table: Table, keys: str, slope: Array, trial: tuple[float, float, float], unit: float, name: str) -> None:
    """One source's slope with age, at the level of a trial's relative risk and its limits for `unit` less."""
    (risk, low, high), shape = trial, both(*slope) / slope[AT_TRIALS].mean() / unit
    source = f"{name}, taken to be at age 65, with the slope by age of Singh 2013"
    add_beta(table, keys, -np.log(risk) * shape, np.log(high / low) / WIDTH * shape, "derived", source)


def add_pressure_on_coronary(table: Table) -> None:
    add_slope(table, "chd_beta sbp", PRESSURE_ON_CORONARY, (0.83, 0.78, 0.88), 10, "Ettehad 2016")


def add_betas(table: Table) -> None:
    add_pressure_on_coronary(table)
    add_slope(table, "stroke_beta sbp", PRESSURE_ON_STROKE, (0.73, 0.68, 0.77), 10, "Ettehad 2016")
    before, last = CHOLESTEROL_ON_CORONARY[-2:]
    slope = np.append(CHOLESTEROL_ON_CORONARY, last * last / before)
    trialists = "Cholesterol Treatment Trialists, as cited in 2021 (citation unchecked)"
    add_slope(table, "chd_beta ldl", slope, (0.76, 0.73, 0.79), MG_PER_MMOL, trialists)
    risks, highs = both(2.51, 2.51, 2.01, 1.78, 1.78), both(2.8, 2.8, 2.26, 2.05, 2.05)
    betas, errors = in_bands(np.log(risks)), in_bands(np.log(highs / risks) / LIMIT)
    add_beta(table, "chd_beta diabetes", betas, errors, "derived", "Emerging Risk Factors Collaboration 2010")
    betas = both(*(-0.042 * (0.03 / 0.042) ** (np.arange(len(PROJECTED_AGES)) / 2)))
    source = "Hamad 2020 eTable 2, carried on past 64. No trial bears it out, so give or take a half"
    add_beta(table, "chd_beta hdl", betas, betas / 2 / LIMIT, "assumed", source)


def add_smoking(table: Table, cigarettes: Array) -> None:
    for sex, coronary, stroke in zip(SEXES, (2.5, 2.86), (1.92, 2.1), strict=True):
        table.add("smoker_chd_death_rr", coronary, ("published", THUN), sex=sex, age="55-94")
        table.add("smoker_stroke_death_rr", stroke, ("published", THUN), sex=sex, age="55-94")
    source = f"{THUN}: deaths from any cause, taken for other causes at all ages and spread over their cigarettes"
    errors = np.log(1.25) / LIMIT / cigarettes
    add_beta(table, "death_beta smoking", np.log([[2.8], [2.76]]) / cigarettes, errors, "assumed", source)
    credit = ("published", "Lee 2012; limits assumed, to span its own and the faster fall in Kontis 2014")
    table.add("quitting_half_life", 4.4, credit, low=1.9, high=5.95)
    credit = ("assumed", "Lung cancer's in Fry 2013, taken for all other deaths; from lung disease's to the oldest's")
    table.add("quitting_other_half_life", 9.93, credit, low=5, high=13)


def add_passive_smoke(table: Table, smokers: Array) -> None:
    under_40, to_59, from_60 = 0.256, 0.191, 0.176
    exposed = both((under_40 + to_59) / 2, to_59, (to_59 + from_60) / 2, from_60, from_60, from_60)
    credit = ("derived", "NHANES 2017-2020, with non-smokers exposed as in 2015-2018 in NCHS Data Brief 396")
    for level, share in enumerate([(1 - smokers) * (1 - exposed), (1 - smokers) * exposed, smokers], 1):
        table.grid("level_share smoking", share.round(4), credit, other=level)
    credit = ("published", "Lee, Thornton, Forey and Hamling, review to 2016: prospective studies")
    table.add("passive_smoke_stroke_rr", 1.15, credit, low=1.06, high=1.24)


def add(table: Table, cigarettes: Array, smokers: Array) -> None:
    """`cigarettes` is a smoker's daily mean, and `smokers` their share of people."""
    appendix.add(table, cigarettes)
    add_betas(table)
    add_smoking(table, cigarettes)
    add_passive_smoke(table, smokers)
