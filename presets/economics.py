"""Quality of life and the costs of care in the United States, in the dollars of 2019, as health care pays them."""

import numpy as np
import wider_costs
from figures import SEXES, bands
from projection_evidence import REVASCULARISED_AFTER_MI
from table import Table

# The Bureau of Labor Statistics' price index for medical care. The sources' prices are brought to 2019 by it.
PRICES = {2012: 414.924, 2015: 446.752, 2017: 475.322, 2019: 498.413, 2025: 580.102}
# Two costs of 1995, which that index takes to these sums in 2025.
SUDDEN_DEATH_2025, STABLE_DISEASE_2025 = 1876, 2765
MEDICARE = "Medicare's inpatient payments of 2017, as averaged by the Tufts DOC-M model"
MEPS = "Ann Fam Med 2017;15:23 Table 1, from MEPS"
OLD = "Am J Cardiol 1998;81:1110, which is old"
DIABETES_COST_2015, DIABETES_LOSS = 3859, 0.047
MIDDLE_AGES = np.arange(40, 100, 10)


def in_2019(cost: float, year: int) -> float:
    return cost * PRICES[2019] / PRICES[year]


def add_cost(table: Table, keys: str, cost: float, credit: tuple[str, str], margin: float = 0.25) -> None:
    low, value, high = (float(f"{cost * scale:.4g}") for scale in (1 - margin, 1, 1 + margin))
    # The states' costs are a few figures used several times, so they err together.
    evidence = "state_cost" if keys.startswith("state_cost") else ""
    table.add(keys, value, (credit[0], f"{credit[1]}; limits assumed"), low=low, high=high, evidence=evidence)


def add_costs(table: Table) -> None:
    procedure = round(in_2019(0.711 * 18_477 + 0.289 * 44_538, 2017))
    credit = ("derived", f"{MEDICARE}; hospital payments only, with its assumed error")
    table.add("event_cost procedure", procedure, credit, se=round(procedure / 5))
    # That first year holds the procedures, which the model charges for by themselves.
    credit = ("derived", f"{MEPS}: the first year, less half a year of later care and the procedures that follow")
    add_cost(table, "event_cost mi", in_2019(37_095 - 2490 / 2, 2012) - REVASCULARISED_AFTER_MI * procedure, credit)
    credit = ("derived", f"{MEPS}: the first year, less half a year of later care")
    add_cost(table, "event_cost stroke", in_2019(18_192 - 5389 / 2, 2012), credit)
    weak = ("assumed", f"{OLD}, give or take a half")
    add_cost(table, "event_cost chd_death", in_2019(SUDDEN_DEATH_2025, 2025), weak, 0.5)
    for state in ("angina", "angina_revascularised"):
        add_cost(table, f"state_cost {state}", in_2019(STABLE_DISEASE_2025, 2025), weak, 0.5)
    for state, cost in (("mi", 2490), ("mi_revascularised", 2490), ("stroke", 5389)):
        add_cost(table, f"state_cost {state}", in_2019(cost, 2012), ("derived", MEPS))
    add_cost(table, "state_cost chd_stroke", in_2019(2490 + 5389, 2012), ("assumed", f"{MEPS}: the two added"))
    credit = ("derived", "MEPS 2014-2016, as analysed for DOC-M: what diabetes adds, apart from cardiovascular disease")
    table.add("diabetes_cost", round(in_2019(DIABETES_COST_2015, 2015)), credit, se=round(in_2019(345, 2015)))
    other = in_2019(1, 2015) * (2879 + 94.24 * (MIDDLE_AGES - 40) + np.array([[0], [1993]]))
    credit = ("derived", "MEPS 2014-2016 without any listed condition, as analysed for DOC-M; no nursing homes")
    table.grid("other_care_cost", other.round(), credit, se=np.full(other.shape, round(in_2019(104, 2015)), float))


def add_utilities(table: Table) -> None:
    norms = {"male": (0.89, 0.88, 0.86, 0.87, 0.85), "female": (0.89, 0.87, 0.84, 0.84, 0.82)}
    for sex in SEXES:
        for ages, norm in zip(bands(35, "75-94"), norms[sex], strict=True):
            table.add("utility", norm, ("published", "Fryback 2007, EQ-5D; its 75-89"), sex=sex, age=ages, se=0.01)
    credit = ("published", "Lubetkin 2005, EQ-5D with cardiovascular disease, as used by DOC-M")
    table.add("state_utility_loss", 0.064, credit, se=0.007, evidence="state_utility_loss")
    credit = ("assumed", "Twice that for one disease")
    table.add("state_utility_loss chd_stroke", 0.128, credit, se=0.014, evidence="state_utility_loss")
    table.add("diabetes_utility_loss", DIABETES_LOSS, ("published", "Lubetkin 2005, EQ-5D, as used by DOC-M"), se=0.007)
    credit = ("published", "Davies 2015, as used by DOC-M with its assumed error")
    table.add("event_qaly_loss mi", 0.055, credit, se=0.011)
    table.add("event_qaly_loss stroke", 0.3, credit, se=0.06)


def add_wider_costs(table: Table) -> None:
    weekly_pay = np.array([[1148, 1170, 1168, 1062, 1062, 0], [920, 902, 883, 826, 826, 0]])
    in_labour_force = np.array([0.847, 0.823, 0.659, 0.271, 0.086, 0])
    source = "the Bureau of Labor Statistics' median full-time pay in 2019 and labour force in 2024"
    wider_costs.add_lost_work(table, 52 * weekly_pay * in_labour_force, source)
    source = "None was found: the yearly cost of health care, times the IMPACTncd model's ratio of social care to it"
    coronary, stroke = in_2019(2490, 2012) * 1869 / 5444, in_2019(5389, 2012) * 8418 / 8673
    wider_costs.add_social_care(table, coronary, stroke, source)


def add(table: Table) -> None:
    add_costs(table)
    add_wider_costs(table)
    add_utilities(table)
