"""A parameter table in the making."""

import csv
import io
import math
from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np
from figures import SEXES, Array

COLUMNS = "parameter,item,treatment,other,period,sex,age,stratum,value,low,high,se,n,basis,source,evidence".split(",")
NUMBERS = ("low", "high", "se", "n")
PERIODS = ("start", "end")
# A row's basis, and its source or the reason for it.
Credit = tuple[str, str]
# The parameters whose uncertainty is that of outside evidence or of a judgement, and the columns that say about what.
SUBJECTS: dict[str, tuple[str, ...]] = {
    **dict.fromkeys("beta relative_risk chd_beta stroke_beta death_beta case_fatality".split(), ("item",)),
    **dict.fromkeys("compliance coronary_share other_care_cost utility".split(), ()),
    "rrr": ("treatment",),
    "effect": ("treatment", "item"),
}
NOT_FOR_EVERYONE = ("assumed", "Not for everyone, so a benchmark leaves it alone")


def text(number: float) -> str:
    """Whole numbers in full, and others to six figures."""
    if math.isnan(number):
        return ""
    return str(round(number)) if abs(number) >= 1e5 else np.format_float_positional(float(f"{number:.6g}"), trim="-")


@dataclass
class Table:
    ages: tuple[str, ...] = ()
    strata: tuple[str, ...] = ()
    # By their keys, so that a printed cell can replace a derived one.
    rows: dict[tuple[str, ...], list[str]] = field(default_factory=dict)

    def add(self, keys: str, value: float, credit: Credit, **columns: float | str) -> None:
        """`keys` is the parameter, and then any item and treatment, with spaces between."""
        cells = dict(zip(COLUMNS, keys.split(), strict=False))
        cells |= {name: text(float(cell)) if name in NUMBERS else str(cell) for name, cell in columns.items()}
        row = [cells.get(name, "") for name in COLUMNS[:-3]] + [*credit, cells.get("evidence", "")]
        row[COLUMNS.index("value")] = text(value)
        self.rows[tuple(row[: COLUMNS.index("value")])] = row

    def grid(self, keys: str, values: Array, credit: Credit, **columns: Array | float | str) -> None:
        """A row for each sex and age, and for each stratum if the values have a third axis. NaN gives no row."""
        for cell in np.ndindex(values.shape):
            scope = zip(("sex", "age", "stratum"), (SEXES, self.ages, self.strata), cell, strict=False)
            own: dict[str, float | str] = {
                name: float(column[cell]) if isinstance(column, np.ndarray) else column
                for name, column in columns.items()
            }
            if not np.isnan(values[cell]):
                self.add(
                    keys, float(values[cell]), credit, **{key: labels[index] for key, labels, index in scope}, **own
                )

    def at(self, cell: str) -> tuple[int, ...]:
        """Where a cell named like "male 55-64" or "male 55-64 Q1" is in an array."""
        return tuple(
            axis.index(label) for axis, label in zip((SEXES, self.ages, self.strata), cell.split(), strict=False)
        )

    def cells(self, printed: dict[str, float]) -> Array:
        """NaN, but for some named cells."""
        labels = (SEXES, self.ages, self.strata)[: len(next(iter(printed)).split())]
        values = np.full([len(axis) for axis in labels], np.nan)
        for cell, value in printed.items():
            values[self.at(cell)] = value
        return values

    def only(self, ages: Sequence[str], values: Array) -> Array:
        """An array by sex and age, with NaN outside some bands."""
        return np.where(np.isin(self.ages, ages), values, np.nan)

    def years(self, start: int, end: int, source: str) -> None:
        for period, year in zip(PERIODS, (start, end), strict=True):
            self.add("year", year, ("published", source), period=period)

    def standard_population(self, weights: Array, source: str) -> None:
        for age, weight in zip(self.ages, weights, strict=True):
            self.add("standard_population", weight, ("published", source), age=age)

    def name_evidence(self) -> "Table":
        """Gives one name to the rows that state one effect or judgement, so that no edit of a source can part them."""
        groups: dict[tuple[str, str], dict[str, list[list[str]]]] = {}
        for row in self.rows.values():
            cell = dict(zip(COLUMNS, row, strict=True))
            if cell["parameter"] in SUBJECTS and (cell["low"] or cell["se"]):
                subject = " ".join(cell[column] for column in SUBJECTS[cell["parameter"]])
                groups.setdefault((cell["parameter"], subject), {}).setdefault(cell["source"], []).append(row)
        for names, by_source in groups.items():
            for number, rows in enumerate(by_source.values(), 1):
                for row in rows * (len(rows) > 1):
                    row[-1] = " ".join([*names, str(number) * (len(by_source) > 1)]).strip().replace("  ", " ")
        return self

    def csv(self) -> str:
        file = io.StringIO()
        width = len(COLUMNS) - (not any(row[-1] for row in self.rows.values()))
        csv.writer(file, lineterminator="\n").writerows(row[:width] for row in [COLUMNS, *self.rows.values()])
        return file.getvalue()
