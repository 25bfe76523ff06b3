"""Projects every country from its own earlier trend, and sees how far off that is: back_test.py COMMAND DEATHS.csv

DEATHS.csv has the columns iso3, year, sex (M or F), age (such as 35-39), ihd_deaths and population, for 1990, 2000,
2010 and 2015. It is IHME's, whose terms keep it out of this project. Every second country sets the trend's spread,
and the others test the product's intervals.
"""

import csv
import math
import subprocess
import sys
from collections import defaultdict
from pathlib import Path

import numpy as np

# The trend's first year, the base year, and the year that is foretold.
TRIALS = ((2000, 2010, 2015), (1990, 2000, 2010), (1990, 2000, 2015))
FADE = 0.05
DRAWS = 400
# The US standard population of 2000. Rates from 85 are unreliable in this source, so they are left out.
WEIGHTS = {"35-44": 162_613, "45-54": 134_834, "55-64": 87_247, "65-74": 66_037, "75-84": 44_842}
SEXES = {"M": "male", "F": "female"}
# Deaths and people, by year, sex and band.
Country = dict[tuple[int, str, str], tuple[float, float]]


def read(path: str) -> dict[str, Country]:
    countries: dict[str, Country] = defaultdict(dict)
    with Path(path).open(encoding="utf-8") as file:
        for row in csv.DictReader(file):
            first = (int(row["age"][:2]) - 5) // 10 * 10 + 5
            country, key = countries[row["iso3"]], (int(row["year"]), SEXES[row["sex"]], f"{first}-{first + 9}")
            if key[2] in WEIGHTS:
                deaths, people = country.get(key, (0, 0))
                country[key] = (deaths + float(row["ihd_deaths"]), people + float(row["population"]))
    return dict(sorted(countries.items()))


def rate(country: Country, year: int) -> float:
    """Age-standardised, for both sexes together."""
    totals = {band: np.sum([country[year, sex, band] for sex in SEXES.values()], axis=0) for band in WEIGHTS}
    return float(sum(WEIGHTS[band] * deaths / people for band, (deaths, people) in totals.items()))


def yearly_errors(country: Country, first: int, base: int, last: int) -> tuple[float, float]:
    """How far off the yearly trend was: where the earlier one is followed, and where none is."""
    trend = (rate(country, base) / rate(country, first)) ** (1 / (base - first)) - 1
    strengths = (1 - FADE) ** np.arange(last - base)
    change = math.log(rate(country, last) / rate(country, base))
    return (change - np.log1p(trend * strengths).sum()) / strengths.sum(), change / strengths.sum()


def is_held(command: str, code: str, country: Country, years: tuple[int, int, int], has_trend: bool) -> bool:
    """Whether the product's 95% interval for the change in the rate holds what happened."""
    first, base, last = years
    periods = {"start": first, "end": base} if has_trend else {"end": base}
    lines = ["parameter,period,sex,age,value", *(f"year,{period},,,{year}" for period, year in periods.items())]
    for period, wanted in periods.items():
        for (year, sex, band), counts in country.items():
            for parameter, count in zip(("deaths", "population"), counts, strict=True):
                lines += [f"{parameter},{period},{sex},{band},{count:.1f}"] * (year == wanted)
    flags = f"--country {code} --by year --draws {DRAWS} --set years={last - base + 1} --format csv --decimal point"
    arguments = [command, "project", "--evidence", "us-2019", "-", *flags.split()]
    made = subprocess.run(arguments, input="\n".join(lines), text=True, capture_output=True, check=False)
    if made.returncode:
        print(f"{code} is refused, which counts as a miss: {made.stderr.splitlines()[0]}")
        return False
    rows = csv.DictReader(made.stdout.splitlines())
    rates = {row["year"]: row for row in rows if (row["measure"], row["item"]) == ("chd_death_rate", "")}
    low, high = (float(rates[str(last)][end]) / float(rates[str(base)]["value"]) for end in ("low", "high"))
    return low <= rate(country, last) / rate(country, base) <= high


def main(command: str, path: str) -> None:
    countries = list(read(path).items())
    setting, testing = countries[::2], countries[1::2]
    errors = np.array([yearly_errors(country, *years) for _, country in setting for years in TRIALS])
    own, none = np.quantile(np.abs(errors), 0.95, axis=0) / 1.96
    print(f"{len(setting)} countries give a standard error of {own:.3f} with their trend, and {none:.3f} without")
    for has_trend in (True, False):
        for years in TRIALS:
            held = sum(is_held(command, code, country, years, has_trend) for code, country in testing)
            kind = "its own trend" if has_trend else "one year of data"
            print(f"{years[2] - years[1]} years from {years[1]}, with {kind}: {held} of {len(testing)} others are held")


if __name__ == "__main__":
    main(*sys.argv[1:])
