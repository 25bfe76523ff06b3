"""Writes England in 2016, projected from 2011, in docs/validation.md: england_back_test.py COMMAND [--check]."""

import csv
import re
import subprocess
import sys
from pathlib import Path

import england_2019
import england_counts as counts
from england_counts import CAUSES, ONS, STANDARD, counted, in_decades
from figures import AGE, QUINTILES, SEX, Array

MANUAL = Path(__file__).parent.parent / "docs/validation.md"
START, END = "<!-- england-back-test -->\n", "<!-- end -->"
BLOCK = re.compile(f"{START}.*?{END}", re.DOTALL)
BASE, LATER, DRAWS = 2011, 2016, 400
# By measure, item, stratum and year: the value and its limits.
Results = dict[tuple[str, ...], list[float]]


def model(command: str) -> str:
    """The recipe of england-2019 on the people and deaths of 2011. The trend avoids the recodings of 2001 and 2011."""
    table = counts.new_table()
    table.years(BASE, LATER, "The years of the back-test")
    counts.add_people(table, BASE)
    deaths = {outcome: counted(f"{figure} {BASE}") for outcome, (figure, _) in CAUSES.items()}
    for outcome, count in deaths.items():
        table.grid(f"target_{outcome}", in_decades(count), ("published", ONS))
    counts.add_events(table, counted(f"population {BASE}"), deaths["chd_deaths"], deaths["stroke_deaths"])
    england_2019.add_trends(england_2019.calibrated(table, command), 2002, 2010)
    return table.name_evidence().csv()


def projected(command: str) -> Results:
    arguments = [command, "project", "-", "--by", "stratum,year", "--draws", str(DRAWS), "--format", "csv"]
    printed = subprocess.run(arguments, input=model(command), capture_output=True, text=True, check=True).stdout
    return {
        (row["measure"], row["item"], row["stratum"], row["year"]): [
            float(row[column] or "nan") for column in ("value", "low", "high")
        ]
        for row in csv.DictReader(printed.splitlines())
    }


def observed(figure: str, year: int, fifth: str) -> Array:
    """By age. A blank fifth is all of them."""
    total: Array = in_decades(counted(f"{figure} {year}")).sum(axis=SEX)
    return total[:, QUINTILES.index(fifth)] if fifth else total.sum(axis=AGE)


def beside(results: Results, outcome: str, fifth: str) -> list[str]:
    value, low, high = results[outcome, "", fifth, str(LATER)]
    happened = observed(CAUSES[outcome][0], LATER, fifth).sum()
    interval = f"{round(value, -1):,.0f} ({round(low, -2):,.0f} to {round(high, -2):,.0f})"
    return [interval, f"{happened:,.0f}", f"{value / happened - 1:+.1%}"]


def rate_changes(results: Results, fifth: str) -> list[str]:
    modelled = [results["chd_death_rate", "", fifth, str(year)][0] for year in (BASE, LATER)]
    real = [
        STANDARD @ (observed("deaths", year, fifth) / observed("population", year, fifth)) for year in (BASE, LATER)
    ]
    return [f"{last / first - 1:+.1%}" for first, last in (modelled, real)]


def markdown(headings: str, cells: dict[str, list[str]]) -> str:
    header = headings.split("; ")
    rows = ([fifth or "England", *(cell.replace("-", "−") for cell in row)] for fifth, row in cells.items())
    lines = [header, ["---", *["---:"] * (len(header) - 1)], *rows]
    return "".join(f"| {' | '.join(line)} |\n" for line in lines)


def tables(results: Results) -> str:
    fifths = (*QUINTILES, "")
    coronary = markdown(
        "2016; Coronary deaths, projected; Happened; Miss; Change in their standardised rate, projected; Happened",
        {fifth: beside(results, "chd_deaths", fifth) + rate_changes(results, fifth) for fifth in fifths},
    )
    others = markdown(
        "2016; Stroke deaths, projected; Happened; Miss; All deaths, projected; Happened; Miss",
        {fifth: beside(results, "stroke_deaths", fifth) + beside(results, "all_deaths", fifth) for fifth in fifths},
    )
    return f"{coronary}\n{others}"


def main(command: str, *flags: str) -> None:
    manual = MANUAL.read_text("utf-8")
    filled, found = BLOCK.subn(START + tables(projected(command)) + END, manual)
    if not found:
        raise SystemExit(f"{MANUAL.name} has no place for England's back-test.")
    if "--check" not in flags:
        MANUAL.write_text(filled, "utf-8")
    elif filled != manual:
        raise SystemExit(f"England's back-test in {MANUAL.name} is stale. Run `make validation`, and reread its words.")


if __name__ == "__main__":
    main(*sys.argv[1:])
