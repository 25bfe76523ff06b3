"""England's patients. Table H prints each quintile's total, so the ages and sexes come from elsewhere."""

import numpy as np
from figures import ADULT_AGES, AGE, QUINTILES, SEX, SEXES, STRATUM, Array, Source, bands, share_out
from table import Table

PAPER, STATISTICS = Source("bajekal-2012"), Source("england-statistics")
NHANES = Source("us-1980-2000-statistics")
# The part of each age band that lies in each of the hospital statistics' bands.
HOSPITAL_BANDS = {"15-59": [1, 1, 1, 0.5, 0, 0, 0], "60-74": [0, 0, 0, 0.5, 1, 0, 0], "75+": [0, 0, 0, 0, 0, 1, 1]}
# Figure N.1: survivors of a bypass, and of an angioplasty, after overlaps.
REVASCULARISED = {"post_cabg": 40_903, "post_pci": 71_027}
OVERLAPS: dict[str, dict[str, dict[str, float]]] = {
    "overlap_own": {
        "post_mi": {"heart_failure_community": 0.3},
        "post_cabg": {"post_mi": 2 / 3},
        "post_pci": {"post_mi": 0.5, "post_cabg": 0.25, "repeat_procedure": 0.25},
        "heart_failure_hospital": {"not_coronary": 0.5},
        "heart_failure_community": {"not_coronary": 0.5},
    },
    "overlap_other": {
        "heart_failure_community": {"heart_failure_hospital": 1},
        "angina": {"unstable_angina": 1, "heart_failure_community": 0.5, "post_cabg": 1 / 3, "post_pci": 1 / 3},
    },
}
# The examples print 1,410 and 1,440 heart attacks, of which 40% are STEMI.
PRINTED: dict[str, dict[str, float]] = {
    "stemi": {"male 55-64 Q1": 564, "male 75-84 Q1": 576},
    "nsteacs cpr": {"male 55-64 Q1": 846, "male 75-84 Q1": 864},
    "post_mi": {"male 55-64 Q1": 15_068, "male 75-84 Q5": 12_226},
}


def nhanes(figure: str) -> Array:
    return NHANES.read(figure, SEXES, bands(25, "75+", "75+"))


def raked(rates: Array, people: Array, condition: str) -> Array:
    """Rates by sex and age, adjusted until they give the hospital episodes of each sex and each age."""
    total, men = STATISTICS.read(f"episodes {condition}", "England", ("all", "male"))
    by_age = STATISTICS.read(f"episodes {condition}", "England", list(HOSPITAL_BANDS))
    parts = np.array(list(HOSPITAL_BANDS.values()))
    episodes = rates * people
    for _ in range(50):
        episodes = share_out(episodes, np.array([men, total - men]), (AGE,))
        episodes = episodes * (by_age / (parts @ episodes.sum(axis=SEX)) @ parts)
    return episodes / people


def patterns(people: Array) -> dict[str, tuple[Array, str]]:
    """Each group's rates by sex and age, and where they come from."""
    incidence, prevalence = (
        STATISTICS.read(f"coronary {kind}", SEXES, ADULT_AGES) for kind in ("incidence", "prevalence")
    )
    # Scotland's figures start at 45-64. A tenth and a quarter of that are assumed for the two youngest bands.
    scottish_ages = ("45-64", "45-64", "45-64", "45-64", "65-74", "75-84", "85+")
    failure = STATISTICS.read("heart failure prevalence", SEXES, scottish_ages) * [0.1, 0.25, 1, 1, 1, 1, 1]
    hospital = {
        "stemi": (incidence, "heart attack"),
        "nsteacs cpr": (incidence, "heart attack"),
        "unstable_angina": (incidence, "unstable angina"),
        "post_cabg": (prevalence, "bypass"),
        "post_cabg rehabilitation": (prevalence, "bypass"),
        "post_pci": (prevalence, "angioplasty"),
        "post_pci rehabilitation": (prevalence, "angioplasty"),
        "heart_failure_hospital": (failure, "heart failure"),
    }
    return {
        group: (raked(seed, people, name), "Hospital Episode Statistics") for group, (seed, name) in hospital.items()
    } | {
        "heart_failure_community": (failure, "Scottish general practices"),
        "post_mi": (nhanes("heart attack"), "NHANES 1999-2002"),
        "angina": (nhanes("coronary without heart attack"), "NHANES 1999-2002"),
    }


def quintile_totals(group: str) -> Array:
    if group in REVASCULARISED:
        return quintile_totals("revascularised") * REVASCULARISED[group] / sum(REVASCULARISED.values())
    if group == "unstable_angina":
        return quintile_totals("nsteacs") - quintile_totals("nsteacs cpr")
    return PAPER.read(f"patients {group}", "2007", QUINTILES)


def before_overlaps(group: str, net: dict[str, Array]) -> Array:
    deducted = sum(share * net[other] for other, share in OVERLAPS["overlap_other"].get(group, {}).items())
    kept = np.prod([1 - share for share in OVERLAPS["overlap_own"].get(group, {}).values()])
    return np.asarray((net[group] + deducted) / kept)


def add(table: Table, people: Array) -> dict[str, Array]:
    """Adds every group with coronary disease, and returns their patients after overlaps."""
    net, sources = {}, {"nsteacs": "Hospital Episode Statistics"}
    for group, (rates, source) in patterns(people.sum(axis=STRATUM)).items():
        printed = table.cells(PRINTED[group]) if group in PRINTED else None
        net[group] = share_out(rates[..., None] * people, quintile_totals(group), (SEX, AGE), printed)
        sources[group] = source
    net["nsteacs"] = net["nsteacs cpr"] + net["unstable_angina"]
    order = "stemi nsteacs post_mi post_cabg post_pci angina heart_failure_hospital heart_failure_community".split()
    for group in order + [group for group in net if group not in order]:
        basis = "derived" if sources[group].startswith("Hospital") else "assumed"
        source = f"Bajekal 2012 Table H, its examples and Figure N.1, by age and sex as {sources[group]}"
        table.grid(f"patients {group}", before_overlaps(group, net).round(2), (basis, source))
    for parameter, groups in OVERLAPS.items():
        for group, others in groups.items():
            for other, share in others.items():
                table.add(f"{parameter} {group}", share, ("published", "Bajekal 2012 Figure N.1"), other=other)
    return net
