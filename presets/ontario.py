"""Ontario, 2005, after Mitsakakis et al. 2013."""

import figures
import numpy as np
from table import NOT_FOR_EVERYONE, Table

PAPER = figures.read("mitsakakis-2013")
PRINTED = ("published", "Mitsakakis 2013")
SOLVED = ("derived", "Solved from Mitsakakis 2013 Table 1")
UNCONFIRMED = ("derived", f"{SOLVED[1]}; not confirmed elsewhere")
WITH_LIMITS = ("derived", f"{SOLVED[1]}; the trial's limits from Ford 2007 or Bajekal 2012")


def build() -> Table:
    table = Table()
    table.add("year", 2005, PRINTED, period="end")
    table.add("deaths", 10_060, SOLVED, period="end")
    for group in (name.split()[1] for name in PAPER if name.startswith("group")):
        deaths, compliance = PAPER[f"group {group}"][0]
        table.add(f"group_deaths {group}", deaths, SOLVED)
        table.add(f"compliance {group}", compliance, SOLVED if compliance == 0.7 else UNCONFIRMED)
        for keys in (name.removeprefix("treatment ") for name in PAPER if name.startswith(f"treatment {group} ")):
            uptake, rrr, low, high = PAPER[f"treatment {keys}"][0]
            table.add(f"uptake {keys}", uptake, SOLVED, period="end")
            table.add(f"rrr {keys}", rrr, UNCONFIRMED if np.isnan(low) else WITH_LIMITS, low=low, high=high)
            table.add(f"uptake {keys}", 0.9, PRINTED, period="target")
    table.add("indicated_share ami reperfusion", 0, NOT_FOR_EVERYONE)
    return table
