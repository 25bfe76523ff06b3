"""What services cost in the United States, in the dollars of 2019, and whom they are for."""

from collections.abc import Callable

from economics import MEPS, in_2019
from figures import Array
from policies import GENERIC_STATIN, PRESSURE_DRUGS_PRICE, SALT_FOR_INDUSTRY, STATIN_PRICE, TRIALS
from services import Place
from us_recent import DATA

SURVEY = "NHANES 2017-2020"
# England spent £153 million on 816,400 attempts in 2011/12.
POUNDS_AN_ATTEMPT, DOLLARS_A_POUND = 153e6 / 816_400, 1.6


def untreated_patients(drug: str) -> float:
    return 1 - sum(DATA.value(f"{group} {drug}", "both", "2019") for group in ("post_mi", "angina")) / 2


def place(adults: float, surveyed: Callable[[str], Array]) -> Place:
    patients = ("assumed", f"{SURVEY}: the mean after a heart attack and with angina, taken for stroke too")
    attempt = "England's £187 for each client in 2011/12, with drugs, at an assumed $1.60 to the pound"
    fat = "None was found for a rich country: a quarter of a gram of salt's, as NCD Countdown has it for China"
    substitute = "The trials were where most salt is added at home. Here most is in bought food"
    return Place(
        invitation=(5, ("assumed", "None was found: a letter and a call")),
        pressure_check=(in_2019(29.23, 2012), ("derived", f"{MEPS}: a blood pressure screen")),
        cholesterol_test=(in_2019(55.56, 2012), ("derived", f"{MEPS}: a cholesterol screen")),
        quit_attempt=(in_2019(POUNDS_AN_ATTEMPT * DOLLARS_A_POUND, 2012), ("assumed", attempt)),
        statin_year=STATIN_PRICE,
        pressure_drugs_year=PRESSURE_DRUGS_PRICE,
        drug_alone_year=(
            GENERIC_STATIN,
            ("assumed", f"{TRIALS}: a generic statin and its dispensing, for either drug"),
        ),
        salt_substitute_year=(20, ("assumed", "No price was found for it")),
        trans_fat_year=(0.0087 / 0.0351 * SALT_FOR_INDUSTRY / adults, ("assumed", fat)),
        hypertension=(surveyed("hypertension 2019"), ("derived", SURVEY)),
        on_pressure_drugs=surveyed("pressure drugs 2019"),
        on_statins=(surveyed("statin without coronary 2019"), ("derived", f"{SURVEY}, without coronary disease")),
        patients_without_statins=(untreated_patients("statin"), patients),
        patients_without_pressure_drugs=(untreated_patients("ace_inhibitor"), patients),
        eat_the_substitute=(0.25, ("assumed", substitute)),
    )
