"""The source figures, and the few operations that every recipe applies to them."""

import csv
from collections.abc import Callable
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]
# The width of a 95% interval in standard errors.
WIDTH = 3.92
MG_PER_MMOL = 38.67


def read(name: str) -> dict[str, Array]:
    """Each figure of a file in sources/, with a row for each of its lines. Men come before women."""
    rows: dict[str, list[list[float]]] = {}
    with (Path(__file__).parent / "sources" / f"{name}.csv").open(encoding="utf-8") as file:
        for figure, _, *values in csv.reader(line for line in file if line.strip() and line[0] != "#"):
            if figure != "figure":
                rows.setdefault(figure, []).append([float(value) for value in values])
    return {figure: np.array(values) for figure, values in rows.items()}


def repeat_oldest(by_age: Array, times: int = 1) -> Array:
    """Lets a survey's open-ended band stand for further bands."""
    return np.concatenate([by_age, np.repeat(by_age[..., -1:], times, axis=-1)], axis=-1)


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
