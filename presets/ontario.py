"""Ontario, 2005, after Mitsakakis et al. 2013."""

import numpy as np
from figures import Source
from table import NOT_FOR_EVERYONE, Table

PAPER = Source("mitsakakis-2013")
PRINTED = ("published", "Mitsakakis 2013")
SOLVED = ("derived", "Solved from Mitsakakis 2013 Table 1")
UNCONFIRMED = ("derived", f"{SOLVED[1]}; not confirmed elsewhere")
WITH_LIMITS = ("derived", f"{SOLVED[1]}; the trial's limits from Ford 2007 or Bajekal 2012")
TREATMENTS = {
    "ami": ("beta_blocker", "ace_inhibitor", "reperfusion", "statin"),
    "post_ami": ("beta_blocker", "ace_inhibitor", "statin", "rehabilitation"),
    "acs": ("beta_blocker", "ace_inhibitor", "statin"),
    "angina_medical": ("aspirin", "ace_inhibitor", "statin"),
    "angina_pci": ("aspirin", "ace_inhibitor", "statin"),
    "angina_cabg": ("aspirin", "ace_inhibitor", "statin"),
    "heart_failure_hospital": ("ace_inhibitor", "beta_blocker"),
    "heart_failure_community": ("ace_inhibitor", "beta_blocker"),
    "hypertension": ("antihypertensive",),
    "hyperlipidaemia": ("statin",),
}


def build() -> Table:
    table = Table()
    table.add("year", 2005, PRINTED, period="end")
    table.add("deaths", 10_060, SOLVED, period="end")
    for group, treatments in TREATMENTS.items():
        deaths, compliance = PAPER.read(f"group {group}", "2005", ("deaths", "compliance"))
        table.add(f"group_deaths {group}", deaths, SOLVED)
        table.add(f"compliance {group}", compliance, SOLVED if compliance == 0.7 else UNCONFIRMED)
        for keys in (f"{group} {treatment}" for treatment in treatments):
            uptake, rrr, low, high = PAPER.read(
                f"treatment {keys}", "2005", ("uptake", "risk reduction", "low", "high")
            )
            table.add(f"uptake {keys}", uptake, SOLVED, period="end")
            table.add(f"rrr {keys}", rrr, UNCONFIRMED if np.isnan(low) else WITH_LIMITS, low=low, high=high)
            table.add(f"uptake {keys}", 0.9, PRINTED, period="target")
    table.add("indicated_share ami reperfusion", 0, NOT_FOR_EVERYONE)
    return table
