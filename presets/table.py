"""A parameter table in the making."""

import csv
import io
import math
from dataclasses import dataclass, field

import numpy as np
from figures import Array

COLUMNS = "parameter,item,treatment,other,period,sex,age,stratum,value,low,high,se,n,basis,source".split(",")
NUMBERS = ("low", "high", "se", "n")
SEXES = ("male", "female")
PERIODS = ("start", "end")
# A row's basis, and its source or the reason for it.
Credit = tuple[str, str]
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
        row = [cells.get(name, "") for name in COLUMNS[:-2]] + list(credit)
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

    def cells(self, printed: dict[str, float]) -> Array:
        """NaN, but for some cells named like "male 55-64 Q1"."""
        labels = (SEXES, self.ages, self.strata)[: len(next(iter(printed)).split())]
        values = np.full([len(axis) for axis in labels], np.nan)
        for cell, value in printed.items():
            values[tuple(axis.index(label) for axis, label in zip(labels, cell.split(), strict=True))] = value
        return values

    def years(self, start: int, end: int, source: str) -> None:
        for period, year in zip(PERIODS, (start, end), strict=True):
            self.add("year", year, ("published", source), period=period)

    def standard_population(self, weights: Array, source: str) -> None:
        for age, weight in zip(self.ages, weights, strict=False):
            self.add("standard_population", weight, ("published", source), age=age)

    def csv(self) -> str:
        file = io.StringIO()
        csv.writer(file, lineterminator="\n").writerows([COLUMNS, *self.rows.values()])
        return file.getvalue()
