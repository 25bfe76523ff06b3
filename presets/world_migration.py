"""Writes revision 2 of the world's file: world_migration.py POPULATION.csv LIFE_TABLE.csv MIGRATION.csv

The first two are world.py's. The third has the columns iso3, period, age, sex and net_migrants.
"""

import sys

import numpy as np
from england_areas import ROOT, read
from figures import Array
from world import AGES, YEARS
from world import read as read_long

HEADING = """\
# Revision 2 adds net migration to world.r1.csv. Derived from the United Nations' World Population Prospects 2024, under
# CC BY 3.0 IGO. A line has a code, and yearly net migrants per 10,000 people from 2019, 2024, 2025 and every five years
# to 2045: each for men and then women, by ten years of age from 35 to 85+.
"""
BANDS = ["35-44", "45-54", "55-64", "65-74", "75-84", "85+"]
PERIODS = {"2024": (2024, 1)} | {f"{first}-{first + 4}": (first + 2, 5) for first in range(2025, 2050, 5)}
# At older ages, what deaths leave unexplained from 2019 to 2023 is the pandemic's deaths.
BANDS_THAT_MIGRATE = 3


def unexplained(before: Array, after: Array, death_rates: Array) -> list[float]:
    """The UN gives no migrants by age before 2024, so they are what its cohorts gained from 2019 to 2023 besides."""
    first, last, rates = (np.repeat(by_five_years[:-1], 5) for by_five_years in (before, after, death_rates))
    found = []
    for youngest in range(8, 8 + 10 * BANDS_THAT_MIGRATE, 10):
        survivors = sum(first[age] * np.exp(-rates[age : age + 4].sum()) for age in range(youngest, youngest + 10))
        found.append(float((last[youngest + 4 : youngest + 14].sum() / survivors) ** (1 / 4) - 1))
    return found + [0.0] * (len(BANDS) - BANDS_THAT_MIGRATE)


def main(population: str, life_table: str, migration: str) -> None:
    people, deaths = read_long(population, "year", "population"), read_long(life_table, "period", "death_rate_per_100k")
    migrants = {tuple(row.values())[:4]: row["net_migrants"] for row in read(migration)}
    lines = []
    for country in sorted({key[:2] for key in people}):
        counts = np.array([[[people[*country, year, sex, age] for age in AGES] for sex in "MF"] for year in YEARS])
        dying = np.array([[deaths[*country, "2015-2020", sex, age] / 1e5 for age in AGES] for sex in "MF"])
        rates = [rate for sex in (0, 1) for rate in unexplained(counts[0, sex], counts[1, sex], dying[sex])]
        for period, (middle, years) in PERIODS.items():
            for sex, letter in enumerate("MF"):
                for index, band in enumerate(BANDS):
                    in_band = counts[:, sex, 2 + 2 * index : 4 + 2 * index].sum(axis=1)
                    exposed = years * float(np.interp(middle, list(map(int, YEARS)), in_band))
                    rates.append(float(migrants[country[0], period, band, letter]) / max(exposed, 1))
        lines.append(f"{country[0]};{' '.join(str(round(1e4 * rate)) for rate in rates)}\n")
    (ROOT / "public/presets/world.r2.csv").write_text(HEADING + "".join(lines), "utf-8")


if __name__ == "__main__":
    main(*sys.argv[1:])
