"""Writes what carries England's costs to each country: world_prices.py WORLD_BANK.csv

The file has the World Development Indicators by iso3 and year. Currencies are CLDR's, through Babel.
"""

import math
import sys
from datetime import date

from babel.numbers import get_territory_currencies
from england_areas import ROOT, read

HEADING = """\
# From the World Bank's World Development Indicators (CC BY 4.0), and the currencies of Unicode's CLDR. A line has
# a code, a currency and a price year; then, in that currency, what a pound of 2019 and a US dollar of 2016 come to, and
# GDP per head; and GDP per head over the United Kingdom's.
"""
LATEST = 2024
# Where the official rate is further than this from the one that the Bank converts GDP at, nobody can buy at it.
FURTHEST_RATE = 0.1
Year = dict[str, str]


def inflation(years: dict[int, Year], first: int, last: int) -> float:
    growth = {year: 1 + float(row["gdp_deflator_growth_percent"] or 0) / 100 for year, row in years.items()}
    return math.prod(growth[year] for year in growth if year <= last) / math.prod(
        growth[year] for year in growth if year <= first
    )


def currency(letters: str, row: Year, euro: str) -> tuple[str, float]:
    """The code, and how many of it make a dollar. Without a rate that can be used, it is the dollar."""
    if not (row["lcu_per_usd"] and row["ppp_lcu_per_intl_dollar"] and row["price_level_ratio"]):
        return "USD", 1
    rate, used = float(row["lcu_per_usd"]), float(row["ppp_lcu_per_intl_dollar"]) / float(row["price_level_ratio"])
    if rate == 1 or abs(rate / used - 1) > FURTHEST_RATE:
        return "USD", 1
    if row["lcu_per_usd"] == euro:
        return "EUR", rate
    codes = get_territory_currencies(letters, date(int(row["year"]), 7, 1))
    return next((code for code in reversed(codes) if code.startswith(letters)), codes[0]), rate


def main(path: str) -> None:
    countries: dict[str, dict[int, Year]] = {}
    for row in read(path):
        countries.setdefault(row["iso3"], {})[int(row["year"])] = row
    territories = (ROOT / "src/places/territories.csv").read_text("utf-8").splitlines()
    letters = {line[:3]: line[4:6] for line in territories}
    lines = []
    for code, years in sorted(countries.items()):
        known = [year for year, row in years.items() if year <= LATEST and row["gdp_per_head_usd"]]
        if not known:
            continue
        year = max(known)
        britain, income = countries["GBR"][year], float(years[year]["gdp_per_head_usd"])
        name, rate = currency(letters[code], years[year], countries["DEU"][year]["lcu_per_usd"])
        pound = inflation(countries["GBR"], 2019, year) / float(britain["lcu_per_usd"])
        sums = [rate * pound, rate * inflation(countries["USA"], 2016, year), rate * income]
        numbers = " ".join(f"{number:.4g}" for number in [*sums, income / float(britain["gdp_per_head_usd"])])
        lines.append(f"{code};{name};{year};{numbers}\n")
    (ROOT / "src/places/prices.csv").write_text(HEADING + "".join(lines), "utf-8")


if __name__ == "__main__":
    main(*sys.argv[1:])
