"""Checks the frontier, the chances and the value of information against heormodel, from the exported draws."""

import csv
import importlib
import itertools
import subprocess
import tempfile
from pathlib import Path
from typing import Any

import numpy as np
from scaling import COMMAND

# These have no type stubs.
pandas, cea, voi, models = map(
    importlib.import_module, ("pandas", "heormodel.cea", "heormodel.voi", "heormodel.models")
)
# By measure and option.
Figures = dict[tuple[str, str], float]


def decide(doses: dict[str, float], threshold: int) -> tuple[Figures, Any]:
    """The product's figures, and its draws as a data frame."""
    table = "parameter,treatment,value\n" + "".join(f"dose,{policy},{dose}\n" for policy, dose in doses.items())
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "draws.csv"
        arguments = f"decide - --preset us-2019 --draws 1000 --format csv --set threshold={threshold} --draws-out"
        made = subprocess.run(
            [COMMAND, *arguments.split(), path], input=table, text=True, capture_output=True, check=True
        )
        rows = csv.DictReader(made.stdout.splitlines())
        return {(row["measure"], row["item"]): float(row["value"] or "nan") for row in rows}, pandas.read_csv(path)


def outcomes_of(draws: Any) -> Any:  # noqa: ANN401
    return models.Outcomes.from_tidy(draws, intervention="strategy", iteration="draw", effect="effect")


def compare(ours: Figures, theirs: Figures) -> None:
    for key, value in theirs.items():
        if not np.isclose(ours[key], value, rtol=1e-9, equal_nan=True):
            raise SystemExit(f"{key}: the product gives {ours[key]}, and heormodel {value}")


def check_options() -> None:
    # With little salt no option wins outright, so there is something to check.
    threshold = 200_000
    ours, draws = decide({"salt": 0.2}, threshold)
    outcomes = outcomes_of(draws)
    theirs = {("chance_best", option): chance for option, chance in cea.ceac(outcomes, [threshold]).iloc[0].items()}
    theirs["evpi", ""] = voi.evpi(outcomes, threshold)
    for option, row in cea.icer_table(outcomes).iterrows():
        theirs["icer", option], theirs["on_frontier", option] = row["icer"], float(row["status"] == "ND")
        if option != "current_practice":
            theirs["mean_qalys_gained", option], theirs["mean_net_cost", option] = row["effect"], row["cost"]
            theirs["mean_net_benefit", option] = threshold * row["effect"] - row["cost"]
    compare(ours, theirs)
    print(
        f"heormodel agrees on {len(theirs)} figures: the frontier, the chances and an EVPI of {theirs['evpi', '']:.4g}"
    )


def check_sets() -> None:
    """Gives heormodel every set as an option. A set is the sum of its members if only one policy is recommended."""
    threshold, policies = 20_000, ("drink_tax", "statins", "bp_treatment")
    others = ("salt", "tobacco_tax", "smoke_free", "quit_service", "bp_case_finding", "statins_by_risk")
    ours, draws = decide(dict.fromkeys(others, 0), threshold)
    if sum(ours["in_best_mix", policy] for policy in policies) != 1:
        raise SystemExit("evpi_mix: the check needs a threshold at which one policy is recommended")
    sets = [("current_practice", *some) for size in range(4) for some in itertools.combinations(policies, size)]
    sums = (
        draws[draws["strategy"].isin(members)]
        .groupby("draw")[["cost", "effect"]]
        .sum()
        .assign(strategy="+".join(members))
        for members in sets
    )
    value = voi.evpi(outcomes_of(pandas.concat(sums).reset_index()), threshold)
    compare(ours, {("evpi_mix", ""): value})
    print(f"heormodel agrees on an EVPI of {value:.4g} for the choice among {len(sets)} sets")


def main() -> None:
    check_options()
    check_sets()
