"""The ready-made policies. An effect is for one unit of dose. Costs are in the dollars of 2019."""

from collections.abc import Callable

import numpy as np
from economics import DIABETES_COST_2015, DIABETES_LOSS, MEPS, MIDDLE_AGES, in_2019
from figures import SEXES, Array, Source, bands
from table import Credit, Table

ILLUSTRATION = ("assumed", "A size to start from")
EVERYONE = ("assumed", "It applies to the whole population")
NO_CHOICE = ("assumed", "Its effect was measured in whole populations")
MODELLED_LAG = ("assumed", "As the IMPACTncd model of England has it")
TASK_FORCE = "Community Preventive Services Task Force 2012"
TRIALS = "A table of the CVD Policy Model's microsimulation, JACC 2021 (citation unchecked)"
BOUNDS = "limits assumed to be its bounds"
HIGHEST_FIRST = ("assumed", "Those with untreated hypertension have the highest levels")
# The consumer price index, from the middle of the last decade to 2019.
INFLATION = 255.657 / 237.017
# A tenth more than the share of the trials' control groups who got diabetes.
PILL = 0.002
STATIN_DIABETES = 0.1 * 2214 / 39_266
# Trying a drug, whether or not it is kept to, is taken to cost this share of a year on it.
TRIAL_OF_A_DRUG = 0.25
GENERIC_STATIN = 102.52 + 30
STATIN_YEAR = GENERIC_STATIN + in_2019(55.56, 2012) + STATIN_DIABETES * in_2019(DIABETES_COST_2015, 2015)
DIABETES = "the diabetes that it gives 0.56% of users, by the Cholesterol Treatment Trialists (Reith)"
STATIN_PRICE = (
    STATIN_YEAR,
    (
        "derived",
        f"{TRIALS}: a generic and its dispensing, taken as 2019's prices. One cholesterol test a year, by {MEPS}. "
        f"The care of {DIABETES}",
    ),
)
PRESSURE_DRUGS_PRICE = (in_2019(278.52, 2012), ("derived", f"{MEPS}: treatment and its management"))
SALT_FOR_INDUSTRY = 1.6e9 / 2.85
Price = tuple[float, Credit]


class Policy:
    """The rows of a policy, or of one of its parts."""

    def __init__(self, table: Table, name: str, part: str = "") -> None:
        self.table, self.name, self.part = table, name, part

    def add(self, keys: str, value: float, credit: Credit, **columns: float | str) -> None:
        self.table.add(keys, value, credit, treatment=self.name, other=self.part, **columns)

    def grid(self, keys: str, values: Array, credit: Credit, **columns: Array | float | str) -> None:
        self.table.grid(keys, values, credit, treatment=self.name, other=self.part, **columns)

    def start(self, dose: float, lag: float, reason: Credit) -> "Policy":
        self.add("dose", dose, ILLUSTRATION)
        self.add("lag", lag, reason)
        return self

    def cost(self, parameter: str, cost: float, credit: Credit, evidence: str = "", factor: float = 2) -> None:
        """No source gives a programme's cost an interval, so it is taken to be between half and double."""
        low, value, high = (float(f"{cost * scale:.3g}") for scale in (1 / factor, 1, factor))
        self.add(parameter, value, (credit[0], f"{credit[1]}; limits assumed"), low=low, high=high, evidence=evidence)

    def for_everyone(self) -> None:
        self.add("reach", 1, EVERYONE)
        self.add("adherence", 1, NO_CHOICE)

    def paid_by_industry(self) -> None:
        self.add("industry_share", 1, ("assumed", "Those who make the food pay to change it"))

    def gives(self, drug: str, price: Price, loss: float, reason: str) -> None:
        """Every policy that gives a drug has the same draw of its price, and of its burden."""
        self.add(f"gives {drug}", 1, ("derived", "What the policy is"))
        self.cost("person_cost", *price, evidence=f"{drug} price")
        credit = ("assumed", "Starting, and the drugs of those who give up, cost a quarter of a year on it")
        self.cost("starter_cost", TRIAL_OF_A_DRUG * price[0], credit, evidence=f"{drug} price")
        credit = ("assumed", f"{TRIALS}: its loss for a daily statin, {reason}; limits assumed")
        self.add("treatment_utility_loss", round(loss, 5), credit, low=0, high=0.004, evidence="a daily pill")

    def gives_statin(self, price: Price) -> None:
        credit = ("published", f"{TRIALS}: moderate intensity; {BOUNDS}")
        self.add("relative_effect ldl", -0.29, credit, low=-0.38, high=-0.14, evidence="statin effect")
        self.add("lag", 2, ("derived", "Law 2003: a third of the effect in year 1, two thirds in year 2"))
        # The trials' effect on events is net of the diabetes that statins cause, so only its burden is added.
        self.gives("statin", price, PILL + STATIN_DIABETES * DIABETES_LOSS, f"and that from {DIABETES}")

    def gives_pressure_drugs(self, price: Price) -> None:
        source = "Ann Fam Med 2017;15:23 Table 1, which cites trials"
        limits = "limits assumed: Canoy 2022's drug against placebo, and Law 2009's standard dose"
        credit = ("published", f"{source}; {limits}")
        self.add("effect sbp", -6.5, credit, low=-8.8, high=-5.1, evidence="antihypertensive effect")
        self.add("lag", 1, ("assumed", "Trials' effects appear within their first years"))
        self.gives("antihypertensive", price, PILL, "taken for any daily pill")

    def statin_adherence(self) -> None:
        credit = ("published", f"{TRIALS}: from the third year; {BOUNDS}")
        self.add("adherence", 0.5, credit, low=0.38, high=0.63, evidence="statin adherence")

    def pressure_adherence(self) -> None:
        source = "Naderi 2012's adherence to all preventive drugs without prior disease, give or take its classes"
        self.add("adherence", 0.5, ("assumed", source), low=0.42, high=0.61, evidence="antihypertensive adherence")

    def at_once(self, untreated: Array, credit: Credit) -> None:
        self.add("dose", 1, ILLUSTRATION)
        self.grid("untreated_share", untreated.round(3), credit)
        self.add("reach", 0.25, ("assumed", "A quarter of the untreated start"))


def salt(table: Table, adults: float) -> None:
    policy = Policy(table, "salt").start(1, 4, MODELLED_LAG)
    policy.for_everyone()
    raised = Source("us-risk-levels").read("all sbp share", "from 140", SEXES, bands(35, "75+", "75+"))
    effect = -(3.735 + 0.105 * (MIDDLE_AGES - 50) + 1.874 * raised) / 5.85
    credit = (
        "derived",
        "Mozaffarian 2014, by age and by the share above 140 mmHg, with its main term's relative error",
    )
    table.grid("effect sbp", effect.round(4), credit, treatment="salt", se=(-effect * 0.73 / 3.735).round(4))
    source = "Collins 2019: $16 billion over ten years for the FDA's targets, taken as 2.85 g less, and paid every year"
    policy.cost("person_cost", SALT_FOR_INDUSTRY / adults, ("assumed", source))
    policy.paid_by_industry()


def tobacco(table: Table) -> None:
    tax = Policy(table, "tobacco_tax").start(
        20, 1, ("assumed", "Those who quit do so within two years of a rise in price")
    )
    tax.for_everyone()
    source = "Am J Public Health 2008;98:304: elasticity of prevalence from age 40"
    limits = "limits assumed: up to the Task Force's 0.18 for all adults, and as far below"
    tax.add("relative_effect smoking", -0.00094, ("published", f"{source}; {limits}"), low=-0.0018, high=-0.00049)
    tax.cost("yearly_cost", 51e6 * INFLATION, ("assumed", "None was found: as for a drink tax. Revenue is a transfer"))

    law = Policy(table, "smoke_free").start(1, 1, MODELLED_LAG)
    law.add("reach", 0.4, ("assumed", "The share of people whom no comprehensive law covers yet"), low=0.3, high=0.5)
    law.add("adherence", 1, NO_CHOICE)
    credit = (
        "published",
        f"{TASK_FORCE}: the median for biomarkers; limits assumed, wider than its studies' quartiles",
    )
    law.add("relative_effect passive_smoke", -0.5, credit, low=-0.9, high=-0.05)
    law.cost("person_cost", 1, ("assumed", "None was found: a quarter of the Tobacco Atlas's most for four measures"))


def drink_tax(table: Table) -> None:
    policy = Policy(table, "drink_tax").start(1, 4, MODELLED_LAG)
    policy.for_everyone()
    policy.add("effect bmi", -0.08, ("published", "Long 2015"), low=-0.2, high=-0.03)
    policy.cost(
        "yearly_cost", 51e6 * INFLATION, ("assumed", "Long 2015's first year, every year. Revenue is a transfer")
    )


def drugs(table: Table, surveyed: Callable[[str], Array]) -> None:
    statins = Policy(table, "statins")
    is_offered = np.isin(table.ages, bands(45, "75-84"))
    credit = ("assumed", "Everyone aged 45 to 84 who takes none, by NHANES 2017-2020")
    statins.at_once((1 - surveyed("statin 2019")) * is_offered, credit)
    statins.statin_adherence()
    statins.gives_statin(STATIN_PRICE)

    pressure = Policy(table, "bp_treatment")
    credit = ("derived", "NHANES 2017-2020: hypertension, less those who take drugs for it")
    pressure.at_once(surveyed("hypertension 2019") - surveyed("pressure drugs 2019"), credit)
    pressure.pressure_adherence()
    pressure.gives_pressure_drugs(PRESSURE_DRUGS_PRICE)
    pressure.add("targeting", 1, HIGHEST_FIRST)


def add(table: Table, adults: float, surveyed: Callable[[str], Array]) -> None:
    salt(table, adults)
    tobacco(table)
    drink_tax(table)
    drugs(table, surveyed)
