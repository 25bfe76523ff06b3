"""A preset as arrays, for the NumPy baselines. It shares no code with the product."""

import csv
from functools import cache
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]
Row = dict[str, str]
ROOT = Path(__file__).parent.parent
KEYS = ("item", "treatment", "other", "period", "sex", "age", "stratum")


def covers(row: Row, wanted: Row) -> bool:
    def spans(band: str, age: str) -> bool:
        return int(band[:2]) <= int(age[:2]) <= (200 if band.endswith("+") else int(band[3:]))

    # A group's own patients and case fatality never stand for a treatment's.
    if row["parameter"] in ("patients", "case_fatality") and row["treatment"] != wanted["treatment"]:
        return False
    return all(not row[k] or row[k] == wanted[k] or (k == "age" and spans(row[k], wanted[k])) for k in KEYS)


class Preset:
    def __init__(self, name: str, revision: int) -> None:
        with (ROOT / "public/presets" / f"{name}.r{revision}.csv").open(encoding="utf-8") as file:
            self.rows = list(csv.DictReader(file))
        cells = {(r["sex"] == "female", r["stratum"], r["age"]) for r in self.rows if r["parameter"] == "population"}
        self.cells = [("female" if is_female else "male", age, stratum) for is_female, stratum, age in sorted(cells)]
        # The last two slots are the defaults, 0 and 1.
        self.best = np.array([float(row["value"]) for row in self.rows] + [0.0, 1.0])
        self.slots = cache(self._slots)

    def _slots(
        self, parameter: str, item: str = "", treatment: str = "", other: str = "", period: str = "", default: int = 0
    ) -> NDArray[np.intp]:
        """For each cell, the most specific row that covers it."""
        rows = [(i, row) for i, row in enumerate(self.rows) if row["parameter"] == parameter]
        rows = [(i, row) for i, row in rows if row["item"] in ("", item) and row["other"] in ("", other)]
        rows.sort(key=lambda pair: -sum(bool(pair[1][key]) for key in KEYS))
        wanted = [dict(zip(KEYS, (item, treatment, other, period, *cell), strict=True)) for cell in self.cells]
        return np.array([next((i for i, row in rows if covers(row, keys)), default - 2) for keys in wanted])
