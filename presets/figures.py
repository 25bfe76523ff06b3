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


def lines(name: str) -> list[tuple[str, str, list[float]]]:
    """Each line of a file in sources/: its figure, its label and its values."""
    with (Path(__file__).parent / "sources" / f"{name}.csv").open(encoding="utf-8") as file:
        rows = csv.reader(line for line in file if line.strip() and line[0] != "#")
        return [(figure, label, list(map(float, values))) for figure, label, *values in rows if figure != "figure"]


def read(name: str) -> dict[str, Array]:
    """Each figure of a file, with a row for each of its lines. Men come before women."""
    rows: dict[str, list[list[float]]] = {}
    for figure, _, values in lines(name):
        rows.setdefault(figure, []).append(values)
    return {figure: np.array(values) for figure, values in rows.items()}


def by_label(name: str, wanted: str) -> dict[str, Array]:
    return {label: np.array(values) for figure, label, values in lines(name) if figure == wanted}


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
