"""Packs the UN's World Population Prospects: world.py POPULATION.csv LIFE_TABLE.csv

Both files are long, with the columns iso3, country, sex, age, and year and population or period and
death_rate_per_100k. They are too large to keep here, so `make presets` does not run this.
"""

import csv
import sys
from pathlib import Path

import numpy as np

TARGET = Path(__file__).parent.parent / "public/presets/world.r1.csv"
AGES = [f"{age}-{age + 4}" for age in range(25, 85, 5)] + ["85+"]
YEARS = ("2019", "2023", "2025", "2030", "2035", "2040", "2045", "2050")
PERIODS = ("2000-2005", "2015-2020", "2025-2030")
CREDIT = """\
# United Nations, Department of Economic and Social Affairs, Population Division: World Population Prospects 2024.
# Licensed under CC BY 3.0 IGO, and rounded here. A line has a code, a name, the population in thousands in eight
# years, and deaths per 100,000 in three periods: each for men and then women, by five years of age from 25 to 85+.
"""


def read(path: str, time: str, column: str) -> dict[tuple[str, ...], float]:
    with Path(path).open(encoding="utf-8") as file:
        return {(r["iso3"], r["country"], r[time], r["sex"], r["age"]): float(r[column]) for r in csv.DictReader(file)}


def packed(numbers: list[float], digits: int) -> str:
    return " ".join(np.format_float_positional(number, digits, fractional=False, trim="-") for number in numbers)


def main(population: str, life_table: str) -> None:
    people, rates = read(population, "year", "population"), read(life_table, "period", "death_rate_per_100k")
    lines = []
    for country in sorted({key[:2] for key in people}):
        counts = [people[*country, year, sex, age] / 1000 for year in YEARS for sex in "MF" for age in AGES]
        deaths = [rates[*country, period, sex, age] for period in PERIODS for sex in "MF" for age in AGES]
        lines.append(";".join([*country, packed(counts, 4), packed(deaths, 3)]) + "\n")
    TARGET.write_text(CREDIT + "".join(lines), "utf-8")


if __name__ == "__main__":
    main(*sys.argv[1:])
