"""Gives each care board its councils' deaths: england_boards.py DEATHS.csv COUNCILS.csv BOARDS.csv

The files are those of england_areas.py. They do not say which councils make up a board, but their populations do.
"""

import sys

import numpy as np
from england_areas import ROOT, codes_of, read
from figures import Array

HEADING = """\
# Each care board's deaths of men and of women in 2019: its councils', each by the share of it that lies in the board.
# Derived from the Office for National Statistics' figures, Open Government Licence.
"""
STEPS = 200_000


def people(path: str) -> dict[str, dict[tuple[str, ...], float]]:
    areas: dict[str, dict[tuple[str, ...], float]] = {}
    for code, *cell, count in (row.values() for row in read(path)):
        areas.setdefault(code, {})[tuple(cell)] = float(count)
    return areas


def as_shares(rows: Array) -> Array:
    """The nearest rows that are never below 0, and add up to 1."""
    ordered = -np.sort(-rows, axis=1)
    excess = ((ordered.cumsum(axis=1) - 1) / np.arange(1, rows.shape[1] + 1)).max(axis=1, keepdims=True)
    return np.asarray(np.maximum(rows - excess, 0))


def shares(councils: Array, boards: Array) -> Array:
    """Of each council in each board, by least squares over the cells, with Nesterov's projected gradient."""
    products, wanted = councils @ councils.T, councils @ boards.T
    step = 1 / products.sum(axis=1, keepdims=True)
    found = ahead = np.full(wanted.shape, 1 / len(boards))
    for count in range(STEPS):
        found, last = as_shares(ahead - step * (products @ ahead - wanted)), found
        ahead = found + count / (count + 3) * (found - last)
    return found


def main(deaths: str, *populations: str) -> None:
    councils, boards = map(people, populations)
    cells = sorted({cell for council in councils.values() for cell in council})
    small, large = (np.array([[own.get(c, 0) for c in cells] for own in kind.values()]) for kind in (councils, boards))
    scale = np.sqrt(small.sum(axis=0))
    within = shares(small / scale, large / scale)
    # Deaths that two councils share are counted under the first.
    died = {codes_of(row)[0]: [float(row["deaths_male"]), float(row["deaths_female"])] for row in read(deaths)}
    totals = within.T @ np.array([died.get(code, [0, 0]) for code in councils])
    lines = (f"{code};{men:.1f} {women:.1f}\n" for code, (men, women) in zip(boards, totals, strict=True))
    (ROOT / "src/places/boards.csv").write_text(HEADING + "".join(lines), "utf-8")


if __name__ == "__main__":
    main(*sys.argv[1:])
