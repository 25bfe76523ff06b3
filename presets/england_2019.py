"""The projection for England from 2019, by fifths of deprivation."""

import england_counts as counts
import england_economics
import england_levels
import england_policies
import projection
import projection_evidence as evidence
from england_counts import ONS
from table import Table
from us_2019 import TREND_ERROR

STATES = ("angina", "angina_revascularised", "mi", "mi_revascularised", "stroke", "chd_stroke")


def add_trends(table: Table, start: int, end: int) -> None:
    coronary, stroke = (counts.yearly_change(figure, start, end) for figure in ("deaths", "stroke deaths"))
    source = f"England and Wales from {start} to {end}, by the {ONS}"
    table.add("observed_trend", coronary, ("derived", source))
    for parameter, change in (("chd_trend", coronary), ("stroke_trend", stroke)):
        table.add(parameter, change, ("assumed", f"The trend goes on that was seen in {source}"))
    table.add("trend_fade", 0.05, ("assumed", "As in the back-test over many countries that gives the trend's error"))
    table.add("chd_trend_error", 0, ("derived", "A back-test over many countries"), se=TREND_ERROR)
    table.add("stroke_trend_error", 0, ("assumed", "As for coronary deaths"), se=TREND_ERROR)


def calibrated(table: Table, command: str) -> Table:
    """From a table of people and targets. No survey gives prevalence by fifth, so all of it is solved to be steady."""
    england_levels.add(table)
    evidence.add_smoking_targets(table)
    start = Table(table.ages, rows=dict(table.rows))
    for state in STATES:
        start.add(f"cvd_prevalence {state}", 0.01, ("calibrated", "A starting value"))
    # The printed betas of smoking were only where calibration started.
    table.rows = {keys: row for keys, row in table.rows.items() if keys[:2] != ("chd_beta", "smoking")}
    return projection.add_solved_rates(table, projection.solve(start, command))


def build(command: str) -> Table:
    table = counts.new_table()
    table.years(2019, 2028, "The last year before COVID-19, and ten years in all")
    counts.add_people(table, 2019)
    counts.add_entrants(table)
    counts.add_targets_of_2019(table)
    calibrated(table, command)
    add_trends(table, 2011, 2019)
    england_economics.add(table)
    england_policies.add(table)
    return table.name_evidence()
