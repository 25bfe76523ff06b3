"""The services that people commission, and a ban on trans fat, for any place's prices and people."""

from dataclasses import dataclass

import numpy as np
from economics import MIDDLE_AGES
from figures import Array
from policies import HIGHEST_FIRST, Policy, Price
from table import Credit, Table

MYTTON = "The inputs of Mytton 2018's model of England's health checks"
ATTENDANCE = 0.526
# Of a service's clients: 7.7% have stopped at a year and 3% would have without it, and then 35% relapse.
LASTING_QUITTERS = (0.077 - 0.03) * (1 - 0.35)
# Of those with hypertension, the share who are undiagnosed: for men and women at about 30, and at about 80.
UNDIAGNOSED = np.array([np.interp(MIDDLE_AGES, (30, 80), ends) for ends in ((0.55, 0.17), (0.44, 0.21))])
# England's pharmacies are paid £45 to confirm a reading, and £15 to take one.
CONFIRMATION = 45 / 15
Shares = tuple[Array, Credit]


@dataclass
class Place:
    """Prices are for one person. Shares are by sex and age, and perhaps by stratum."""

    invitation: Price
    pressure_check: Price
    cholesterol_test: Price
    quit_attempt: Price
    statin_year: Price
    pressure_drugs_year: Price
    # Of either drug, for a patient who is seen and tested anyway.
    drug_alone_year: Price
    salt_substitute_year: Price
    # For each adult.
    trans_fat_year: Price
    hypertension: Shares
    on_pressure_drugs: Array
    # Among people without disease.
    on_statins: Shares
    # Among people with disease, the shares who take no statin, and no ACE inhibitor or the like.
    patients_without_statins: tuple[float, Credit]
    patients_without_pressure_drugs: tuple[float, Credit]
    # Of those who start a salt substitute, the share who come to eat as much of it as the trials' people did.
    eat_the_substitute: tuple[float, Credit]

    def undiagnosed(self) -> Shares:
        hypertension, (_, source) = self.hypertension
        by_age = UNDIAGNOSED.reshape(UNDIAGNOSED.shape + (1,) * (hypertension.ndim - 2))
        credit = ("assumed", f"Hypertension ({source}), times England's undiagnosed share by age (ONS 2023)")
        return np.minimum(hypertension * by_age, hypertension - self.on_pressure_drugs), credit


class Service(Policy):
    def offer(self, yearly_reach: float, credit: Credit, ages: str = "", who: str = "") -> None:
        # A part that a user adds must not inherit this, or it could only be a service too.
        Policy(self.table, self.name, self.part or "1").add("yearly_reach", yearly_reach, credit)
        if ages:
            self.add("eligible", 0, ("assumed", "It is not for everyone"))
            self.add(f"eligible {who}", 1, ("assumed", "Whom it is for"), age=ages)

    def share(self, parameter: str, value: float, credit: Credit, evidence: str = "") -> None:
        """Its odds are taken to be between half and double."""
        low, middle, high = (float(f"{value * by / (1 - value + value * by):.3g}") for by in (0.5, 1, 2))
        self.add(parameter, middle, (credit[0], f"{credit[1]}; limits assumed"), low=low, high=high, evidence=evidence)

    def untreated(self, shares: Shares) -> None:
        self.grid("untreated_share", shares[0].round(3), shares[1])

    def drops_out(self) -> None:
        self.share("dropout", 0.05, ("published", f"{MYTTON}: stopping either drug each year"), "dropout")

    def helps_to_quit(self, place: Place) -> None:
        self.add("level_from smoking", 3, ("derived", "It is for smokers"))
        self.add("relative_effect smoking", -1, ("derived", "Only lasting quitters are counted as on it"), se=0)
        source = "Bauld 2016: 7.7% have stopped at a year, less 3% who would have, less 35% who then relapse"
        self.share("adherence", LASTING_QUITTERS, ("derived", source), "lasting quitters")
        self.cost("starter_cost", *place.quit_attempt, evidence="quit attempt")

    def treats_cholesterol(self, place: Place) -> None:
        self.gives_statin(place.statin_year)
        self.untreated((1 - place.on_statins[0], place.on_statins[1]))
        self.statin_adherence()
        self.drops_out()

    def treats_pressure(self, place: Place) -> None:
        self.gives_pressure_drugs(place.pressure_drugs_year)
        self.untreated(place.undiagnosed())
        self.add("targeting", 1, HIGHEST_FIRST)
        self.pressure_adherence()
        self.drops_out()


def switch(table: Table, name: str, why_off: str = "") -> None:
    """The page shows why one is off, on its card."""
    Policy(table, name).add("dose", 0 if why_off else 1, ("assumed", why_off or "Its usual size"))


def quit_service(table: Table, place: Place) -> None:
    switch(table, "quit_service")
    service = Service(table, "quit_service")
    service.helps_to_quit(place)
    service.offer(0.25, ("assumed", "A quarter of smokers are invited in a year"))
    source = "With a quarter invited, about one smoker in 27 comes in a year: England's service had 221,678 in 2019/20"
    service.share("take_up", 0.15, ("assumed", source))
    service.cost("offer_cost", *place.invitation, evidence="invitation")


def bp_case_finding(table: Table, place: Place) -> None:
    switch(table, "bp_case_finding")
    service = Service(table, "bp_case_finding")
    service.treats_pressure(place)
    service.offer(0.1, ("assumed", "A tenth of the undiagnosed are found in a year"), "35-84", "without_disease")
    service.share("take_up", 0.5, ("assumed", "None was found: half of those who are diagnosed start a drug"))
    undiagnosed, (price, (_, source)) = place.undiagnosed()[0], place.pressure_check
    checks = (1 - place.hypertension[0] + undiagnosed) / undiagnosed
    cost = price * (checks + 2 * CONFIRMATION)
    finding = "The checks that it takes to find one case, and two confirmations at three times a check's price"
    credit = ("assumed", f"{finding}. A check: {source}; limits assumed")
    service.grid(
        "offer_cost", cost.round(), credit, low=(cost / 2).round(), high=(cost * 2).round(), evidence="pressure check"
    )


def statins_by_risk(table: Table, place: Place) -> None:
    switch(table, "statins_by_risk")
    service = Service(table, "statins_by_risk")
    service.treats_cholesterol(place)
    service.add("risk_from", 0.1, ("published", "NICE 2014"))
    service.offer(0.2, ("assumed", "Each is reviewed about once in five years"), "35-84", "without_disease")
    source = "Forster 2015: about a fifth of those at a risk of 20% start within a year of a check"
    service.share("take_up", 0.195, ("assumed", source))
    service.cost("offer_cost", *place.cholesterol_test, evidence="cholesterol test")


def health_check(table: Table, place: Place) -> None:
    switch(table, "health_check", "A check every five years from 40 to 74, which starts a few people on each treatment")
    undiagnosed = float(place.undiagnosed()[0][:, :4].mean())
    # The share of attenders, among each part's people, who start it.
    starts = {
        "statin": 0.0205,
        "statin at high risk": 0.1423 - 0.0205,
        "blood pressure": 0.0154 / undiagnosed,
        "smoking": 0.036,
    }
    parts = {name: Service(table, "health_check", name) for name in starts}
    parts["statin"].treats_cholesterol(place)
    parts["statin at high risk"].treats_cholesterol(place)
    parts["statin at high risk"].add("risk_from", 0.2, ("published", MYTTON))
    parts["blood pressure"].treats_pressure(place)
    parts["smoking"].helps_to_quit(place)
    for name, part in parts.items():
        part.offer(0.197, ("published", MYTTON), "45-74", "without_disease")
        part.add("eligible without_disease", 0.5, ("derived", "Half of this band are 40 or over"), age="35-44")
        credit = ("derived", f"52.6% attend (Patel 2020), times the share of them who start it. {MYTTON}")
        part.share("take_up", ATTENDANCE * starts[name], credit, "health check")
    cost = place.invitation[0] + ATTENDANCE * (place.pressure_check[0] + place.cholesterol_test[0])
    credit = ("assumed", "The invitation, and a pressure check and a cholesterol test for the 52.6% who attend")
    parts["statin"].cost("offer_cost", cost, credit, evidence="cholesterol test")


def secondary_prevention(table: Table, place: Place) -> None:
    name = "secondary_prevention"
    switch(table, name, "A review of people with coronary disease or a past stroke, to start the drugs that they lack")
    statin, pressure = Service(table, name, "statin"), Service(table, name, "blood pressure")
    statin.gives_statin(place.drug_alone_year)
    pressure.gives_pressure_drugs(place.drug_alone_year)
    for part, untreated in (
        (statin, place.patients_without_statins),
        (pressure, place.patients_without_pressure_drugs),
    ):
        part.add("untreated_share", round(untreated[0], 3), untreated[1])
        part.offer(0.3, ("assumed", "Each is reviewed about once in three years"), "35-84", "with_disease")
        credit = ("assumed", "None was found: half start, since some cannot take it or have refused it before")
        part.share("take_up", 0.5, credit, "review of patients")
        credit = ("published", "Naderi 2012: preventive drugs after a heart attack")
        part.add("adherence", 0.66, credit, low=0.56, high=0.75, evidence="patients' adherence")
        part.drops_out()
    statin.cost("offer_cost", *place.cholesterol_test, evidence="cholesterol test")
    pressure.cost("offer_cost", *place.pressure_check, evidence="pressure check")


def salt_substitute(table: Table, place: Place) -> None:
    switch(table, "salt_substitute", "Free salt with potassium in it, for people from 60 who have high blood pressure")
    service = Service(table, "salt_substitute")
    service.add("effect sbp", -4.61, ("published", "Yin 2022, of 19 trials"), low=-6.07, high=-3.14)
    service.add("lag", 1, ("assumed", "As for drugs that lower blood pressure"))
    service.untreated(place.hypertension)
    service.offer(0.2, ("assumed", "Each is offered it about once in five years"), "65-94")
    service.add("eligible", 0.5, ("derived", "Half of this band are 60 or over, as in the SSaSS trial"), age="55-64")
    service.share("take_up", 0.3, ("assumed", "None was found. Some must avoid potassium"))
    service.share("adherence", *place.eat_the_substitute)
    service.share("dropout", 0.1, ("assumed", "None was found: twice that from drugs"))
    service.cost("offer_cost", *place.invitation, evidence="invitation")
    year, (_, source) = place.salt_substitute_year
    credit = ("assumed", f"A test of the kidneys, priced as one of cholesterol, and a first year's supply: {source}")
    service.cost("starter_cost", place.cholesterol_test[0] + year, credit)
    service.cost("person_cost", *place.salt_substitute_year, factor=3)


def trans_fat(table: Table, place: Place) -> None:
    switch(table, "trans_fat", "Only for a place without such a ban. The United States has had one since 2018")
    policy, source = Policy(table, "trans_fat"), "Brandt 2017: admissions after New York's ban in eateries"
    policy.add("relative_effect chd_risk", -0.078, ("published", source), low=-0.127, high=-0.028, evidence="trans fat")
    policy.add(
        "relative_effect stroke_risk", -0.036, ("published", source), low=-0.076, high=0.004, evidence="trans fat"
    )
    policy.add("lag", 2, ("derived", f"{source}, which fell from the third year"))
    policy.for_everyone()
    policy.cost("person_cost", *place.trans_fat_year, factor=4)
    policy.paid_by_industry()


def add(table: Table, place: Place) -> None:
    for policy in (
        quit_service,
        bp_case_finding,
        statins_by_risk,
        health_check,
        secondary_prevention,
        salt_substitute,
        trans_fat,
    ):
        policy(table, place)
