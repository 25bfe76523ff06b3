"""The source figures, and the few operations that every recipe applies to them."""

import csv
import itertools
from collections.abc import Callable, Sequence
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]
# The width of a 95% interval in standard errors.
WIDTH = 3.92
MG_PER_MMOL = 38.67
# The axes of an array of people or of their rates, as Table.grid takes them.
SEX, AGE, STRATUM = 0, 1, 2
SEXES = ("male", "female")
QUINTILES = ("Q1", "Q2", "Q3", "Q4", "Q5")


def bands(first: int, *oldest: str) -> tuple[str, ...]:
    """The ten-year bands from an age to 74, and then the older ones, which each source labels in its own way."""
    return (*(f"{age}-{age + 9}" for age in range(first, 75, 10)), *oldest)


ADULT_AGES, PROJECTED_AGES = bands(25, "75-84", "85+"), bands(35, "75-84", "85-94")


class Source:
    """A file in sources/. Its values are given only by label, so that no order of rows or columns can matter."""

    def __init__(self, name: str) -> None:
        self.path = Path(__file__).parent / "sources" / f"{name}.csv"
        self.cells: dict[str, dict[str, dict[str, float]]] = {}
        columns: list[str] = []
        with self.path.open(encoding="utf-8") as file:
            for figure, row, *values in csv.reader(line for line in file if line.strip() and line[0] != "#"):
                if figure == "figure":
                    columns = values
                    if repeated := [column for column in columns if columns.count(column) > 1]:
                        raise ValueError(f"{self.path.name}: a heading repeats the column {repeated[0]!r}")
                elif row in self.cells.setdefault(figure, {}):
                    raise ValueError(f"{self.path.name}: {figure!r} repeats the row {row!r}")
                elif len(values) != len(columns):
                    raise ValueError(f"{self.path.name}: {figure!r}, {row!r} needs a value for each of {columns}")
                else:
                    self.cells[figure][row] = dict(zip(columns, map(float, values), strict=True))

    def __contains__(self, figure: str) -> bool:
        return figure in self.cells

    def value(self, figure: str, row: str, column: str) -> float:
        try:
            return self.cells[figure][row][column]
        except KeyError as missing:
            raise LookupError(f"{self.path.name} has no label {missing}, for {figure!r}, {row!r}, {column!r}") from None

    def read(self, figure: str, *axes: str | Sequence[str | int]) -> Array:
        """An array with an axis for each sequence of labels. A lone label gives no axis.

        The last argument names columns, and the others spell a row: `read("fall", SEXES, ADULT_AGES, "Q1")` is by
        sex and age, from rows like "male 25-34". Ask for an open-ended band twice to let it stand for two bands.
        """
        labels = ([axis] if isinstance(axis, str) else map(str, axis) for axis in axes)
        values = [self.value(figure, " ".join(row), column) for *row, column in itertools.product(*labels)]
        return np.array(values).reshape([len(axis) for axis in axes if not isinstance(axis, str)])


def share_out(pattern: Array, totals: Array, axes: tuple[int, ...], printed: Array | None = None) -> Array:
    """Scales a pattern to its totals over some axes. Cells that are printed, and not NaN, keep their values."""
    printed = np.full(pattern.shape, np.nan) if printed is None else printed
    free = np.where(np.isnan(printed), pattern, 0.0)
    rest = np.expand_dims(totals - np.nansum(printed, axis=axes), axes)
    return np.where(np.isnan(printed), free * rest / free.sum(axis=axes, keepdims=True), printed)


def times_odds(share: Array, ratio: Array | float) -> Array:
    return share * ratio / (1 - share + share * ratio)


def solve(rising: Callable[[float], float], wanted: float, low: float, high: float) -> float:
    """Where a rising function reaches a value, by bisection."""
    for _ in range(100):
        middle = (low + high) / 2
        low, high = (middle, high) if rising(middle) < wanted else (low, middle)
    return low
