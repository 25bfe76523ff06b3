"""Packs England's areas: england_areas.py AREAS.csv DEATHS.csv POPULATION.csv...

The files are the Office for National Statistics' figures in long form. Areas have the columns code and name; deaths
have area_code, deaths_male and deaths_female; populations have a code, sex, imd_quintile, age and population.
They are too large to keep here, so `make presets` does not run this.
"""

import csv
import itertools
import sys
from pathlib import Path

from england_counts import FIVE_YEARS
from figures import SEXES

ROOT = Path(__file__).parent.parent
NAMES = "# Local authorities of 2020, care boards of 2022. Office for National Statistics, Open Government Licence.\n"
FIGURES = """\
# Office for National Statistics, Open Government Licence. A line has an area's code; the deaths of its men and women
# in 2019, at all ages; any other area whose deaths those include; and its people in mid-2019: men and then women,
# each from the least deprived fifth to the most, and each of those by five years of age from 35 to 90+.
"""
ENGLAND = "E92000001"
# Buckinghamshire's deaths are under the code that it had as a county.
NEW_CODES = {"E10000002": "E06000060"}


def read(path: str) -> list[dict[str, str]]:
    with Path(path).open(encoding="utf-8") as file:
        return list(csv.DictReader(file))


def codes_of(deaths: dict[str, str]) -> list[str]:
    return [NEW_CODES.get(code, code) for code in deaths["area_code"].split(", ")]


def main(areas: str, deaths: str, *populations: str) -> None:
    names = {row["code"]: row["name"] for row in sorted(read(areas), key=lambda row: row["name"])}
    people = {tuple(row.values())[:4]: row["population"] for path in populations for row in read(path)}
    died = {}
    for row in read(deaths):
        codes = codes_of(row)
        for code in codes:
            died[code] = f"{row['deaths_male']} {row['deaths_female']};{''.join(set(codes) - {code})}"
    lines = [f"{ENGLAND};{died[ENGLAND]};\n"]
    for code in sorted(names):
        counts = (people.get((code, *cell), "0") for cell in itertools.product(SEXES, "12345", FIVE_YEARS))
        lines.append(f"{code};{died.get(code, ';')};{' '.join(counts)}\n")
    (ROOT / "public/presets/england-areas.r1.csv").write_text(FIGURES + "".join(lines), "utf-8")
    (ROOT / "src/places/areas.csv").write_text(NAMES + "".join(f"{a};{b}\n" for a, b in names.items()), "utf-8")


if __name__ == "__main__":
    main(*sys.argv[1:])
