"""Quality of life and the costs of care in England, in the pounds of 2019, as the NHS pays them."""

import economics
import numpy as np
import wider_costs
from economics import add_cost
from england_counts import DATA, FIVE_YEARS, mean_by_decade
from figures import QUINTILES, SEXES, WIDTH, bands
from projection_evidence import REVASCULARISED_AFTER_MI
from table import Table

DANESE = "Danese 2016, BMJ Open 6:e011805"
# Health spending a head in 2019, by the World Bank: the United Kingdom's in pounds, over the United States' in dollars.
POUNDS_FOR_A_DOLLAR_OF_CARE = 4260.03 * 0.783445 / 10_550.2
CONVERTED = "No English figure was found: the United States', times the ratio of health spending a head"
DIABETES_LOSS = 0.0714


def in_2019(cost: float, year: int) -> float:
    """By the GDP deflator."""
    rises = 1 + DATA.read("inflation", "UK", range(min(year, 2019) + 1, max(year, 2019) + 1)) / 100
    return cost * float(rises.prod()) ** (1 if year < 2019 else -1)


DIABETES_COST = in_2019(444, 2017)


def add_costs(table: Table) -> None:
    procedure, first = in_2019(5635, 2014), f"{DANESE}: the first six months"
    add_cost(table, "event_cost procedure", procedure, ("derived", first))
    credit = ("derived", f"{first}, less the procedures that follow, which the model charges for by themselves")
    add_cost(table, "event_cost mi", in_2019(4275, 2014) - REVASCULARISED_AFTER_MI * procedure, credit)
    add_cost(table, "event_cost stroke", in_2019(3512, 2014), ("derived", f"{first} after an ischaemic stroke"))
    sudden, stable = (
        economics.in_2019(cost, 2025) * POUNDS_FOR_A_DOLLAR_OF_CARE
        for cost in (economics.SUDDEN_DEATH_2025, economics.STABLE_DISEASE_2025)
    )
    add_cost(table, "event_cost chd_death", sudden, ("assumed", CONVERTED), 0.5)
    for state in ("angina", "angina_revascularised"):
        add_cost(table, f"state_cost {state}", stable, ("assumed", CONVERTED), 0.5)
    # Other sources' yearly costs are from two fifths of these to several times them.
    later = f"{DANESE}: months 7 to 36, read as yearly and taken to last"
    for state, cost in (("mi", 922), ("mi_revascularised", 922), ("stroke", 973)):
        add_cost(table, f"state_cost {state}", in_2019(cost, 2014), ("derived", later), 0.5)
    add_cost(table, "state_cost chd_stroke", in_2019(922 + 973, 2014), ("assumed", f"{later}; the two added"), 0.5)
    credit = ("assumed", "An input of the PRIMEtime-CE model, second-hand, taken as 2017's prices")
    add_cost(table, "diabetes_cost", DIABETES_COST, credit, 0.5)
    other = in_2019(1, 2014) * DATA.read("care", SEXES, bands(35, "75-84", "85+"))
    source = "Asaria, in Unit Costs of Health and Social Care 2017: all NHS care, so it overstates; limits assumed"
    table.grid(
        "other_care_cost", other.round(), ("derived", source), low=(other / 1.5).round(), high=(other * 1.1).round()
    )


def add_utilities(table: Table) -> None:
    norms, widths = (mean_by_decade(DATA.read(figure, SEXES, FIVE_YEARS)) for figure in ("utility", "width of utility"))
    credit = ("derived", "McNamara et al., Value in Health: EQ-5D in England in 2017-2018")
    table.grid("utility", norms.round(3), credit, se=np.round(widths / WIDTH, 4))
    source = "Sullivan 2011, EQ-5D, as cited by the workHORSE model"
    table.add("state_utility_loss", 0.0679, ("published", f"{source}: coronary disease"))
    table.add("state_utility_loss stroke", 0.0578, ("published", source))
    table.add("state_utility_loss chd_stroke", 0.0679 + 0.0578, ("assumed", f"{source}: the two added"))
    table.add("diabetes_utility_loss", DIABETES_LOSS, ("published", source))
    credit = ("published", "Davies 2015, as used by DOC-M with its assumed error")
    table.add("event_qaly_loss mi", 0.055, credit, se=0.011)
    table.add("event_qaly_loss stroke", 0.3, credit, se=0.06)


def add_wider_costs(table: Table) -> None:
    in_work = np.array([[0.81, (0.81 + 0.67) / 2, 0.67, from_65, from_65, 0] for from_65 in (0.145, 0.088)])
    source = "the UK's median full-time pay in 2019, its employment in 2013, and from 65 its labour force in 2019"
    wider_costs.add_lost_work(table, 52 * 585 * in_work, source)
    source = "The IMPACTncd model of England, which names no source, taken as 2025's prices"
    wider_costs.add_social_care(table, in_2019(1869, 2025), in_2019(8418, 2025), source)


def add_equity(table: Table) -> None:
    source = "The University of York's health equity impact calculator, after Love-Koh"
    for parameter, credit in (
        ("healthy_life_expectancy", ("published", f"{source} 2015")),
        ("opportunity_cost_share", ("assumed", f"{source} 2020: its steepest gradient, taken to be the paper's")),
    ):
        for fifth in QUINTILES:
            table.add(parameter, DATA.value(parameter.replace("_", " "), "both", fifth), credit, stratum=fifth)


def add(table: Table) -> None:
    add_costs(table)
    add_utilities(table)
    add_wider_costs(table)
    add_equity(table)
