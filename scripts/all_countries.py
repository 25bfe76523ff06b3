"""Runs every country that the UN has figures for: all_countries.py COMMAND DEATHS.csv POPULATION.csv

DEATHS.csv is back_test.py's, and POPULATION.csv is presets/world.py's. Each country has the death rates of 2017, or the
world's where it has none, on the UN's people of 2019. It is checked, and its adults of 2035 are set against the UN's.
"""

import csv
import subprocess
import sys
from collections import defaultdict
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

SEXES = {"M": "male", "F": "female"}
FURTHEST = 0.1
# By sex and age.
Counts = dict[tuple[str, str], float]


def read(path: str, column: str, year: str) -> dict[str, Counts]:
    """From 35, with everyone from 85 in one band. The world is under a blank code."""
    countries: dict[str, Counts] = defaultdict(lambda: defaultdict(float))
    with Path(path).open(encoding="utf-8") as file:
        for row in csv.DictReader(file):
            first = int(row["age"].split("-")[0].rstrip("+"))
            if row["year"] == year and first >= 35:
                for code in (row["iso3"], ""):
                    countries[code][SEXES[row["sex"]], "85+" if first >= 85 else row["age"]] += float(row[column])
    return countries


def run(command: str, code: str, people: Counts, rates: Counts, flags: str) -> list[dict[str, str]]:
    lines = ["parameter,period,sex,age,value", "year,end,,,2019"]
    for (sex, age), count in people.items():
        lines += [f"population,end,{sex},{age},{count:.0f}", f"deaths,end,{sex},{age},{count * rates[sex, age]:.2f}"]
    arguments = [command, *flags.split(), "--evidence", "us-2019", "--country", code, "-", "--format", "csv"]
    made = subprocess.run(arguments, input="\n".join(lines), text=True, capture_output=True, check=False)
    if made.returncode:
        raise ValueError(made.stderr.splitlines()[-1])
    return list(csv.DictReader(made.stdout.splitlines()))


def main(command: str, deaths_path: str, population_path: str) -> None:
    deaths, exposed = (read(deaths_path, column, "2017") for column in ("ihd_deaths", "population"))
    people, later = (read(population_path, "population", year) for year in ("2019", "2035"))

    def trial(code: str) -> tuple[float, list[str]]:
        """Its adults over the UN's, and what is amiss."""
        source = code if code in deaths else ""
        rates = {cell: count / exposed[source][cell] for cell, count in deaths[source].items()}
        try:
            checks = run(command, code, people[code], rates, "check")
            rows = run(command, code, people[code], rates, "project --by year --set years=17")
        except ValueError as refusal:
            return float("nan"), [f"is refused: {refusal}"]
        is_adults = {"measure": "population", "item": "", "year": "2035"}.items()
        ratio = next(float(row["value"]) for row in rows if is_adults <= row.items()) / sum(later[code].values())
        faults = [f"{row['Check']}: {row['Found']}" for row in checks if row["Result"] != "Passes"]
        return ratio, faults + [f"adults are {ratio:.2f} times the UN's"] * (abs(ratio - 1) > FURTHEST)

    codes = sorted(filter(None, people))
    with ThreadPoolExecutor(2) as pool:
        found = dict(zip(codes, pool.map(trial, codes), strict=True))
    for code, (_, faults) in found.items():
        print(*(f"{code} {fault}\n" for fault in faults), sep="", end="")
    ratios = sorted(ratio for ratio, _ in found.values() if ratio == ratio)
    print(f"{len(ratios)} of {len(codes)} run, and {sum(not faults for _, faults in found.values())} have no fault")
    print(f"Adults in 2035 over the UN's: {ratios[0]:.3f} to {ratios[-1]:.3f}, median {ratios[len(ratios) // 2]:.3f}")


if __name__ == "__main__":
    main(*sys.argv[1:])
