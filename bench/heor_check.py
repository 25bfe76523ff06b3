"""Checks the frontier, the chances and the value of information against heormodel, from the exported draws."""

import csv
import importlib
import subprocess
import tempfile
from pathlib import Path

import numpy as np
from scaling import COMMAND

# Without salt no option wins outright, so there is something to check.
TABLE = "parameter,treatment,value\ndose,salt,0.2\n"
THRESHOLD = 200_000


def main() -> None:
    # These have no type stubs.
    pandas, cea, voi, models = map(
        importlib.import_module, ("pandas", "heormodel.cea", "heormodel.voi", "heormodel.models")
    )
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "draws.csv"
        arguments = f"decide - --preset us-2019 --draws 1000 --format csv --set threshold={THRESHOLD} --draws-out"
        made = subprocess.run(
            [COMMAND, *arguments.split(), path], input=TABLE, text=True, capture_output=True, check=True
        )
        outcomes = models.Outcomes.from_tidy(
            pandas.read_csv(path), intervention="strategy", iteration="draw", effect="effect"
        )
    ours = {
        (row["measure"], row["item"]): float(row["value"] or "nan") for row in csv.DictReader(made.stdout.splitlines())
    }
    chances = cea.ceac(outcomes, [THRESHOLD]).iloc[0]
    theirs = {("chance_best", option): chance for option, chance in chances.items()}
    theirs["evpi", ""] = voi.evpi(outcomes, THRESHOLD)
    # The product's frontier is that of the best estimates.
    best = {"cost": "net_cost", "effect": "qalys_gained"}
    table = {
        name: {option: ours.get((measure, option), 0.0) for option in chances.index} for name, measure in best.items()
    }
    theirs |= {("icer", option): ratio for option, ratio in cea.icer_table(pandas.DataFrame(table))["icer"].items()}
    for key, value in theirs.items():
        if not np.isclose(ours[key], value, rtol=1e-9, equal_nan=True):
            raise SystemExit(f"{key}: the product gives {ours[key]}, and heormodel {value}")
    print(
        f"heormodel agrees on {len(theirs)} figures: the frontier, the chances and an EVPI of {theirs['evpi', '']:.4g}"
    )
