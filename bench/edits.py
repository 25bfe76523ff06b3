"""How soon the page answers an edit, and how much memory a long run takes there."""

import json
import subprocess
import tempfile
from collections.abc import Iterator
from pathlib import Path

from preset import ROOT
from scaling import CELLS, COMMAND, model


def country() -> Iterator[str]:
    yield "parameter,period,sex,age,value\nyear,end,,,2019\n"
    for index, (sex, age) in enumerate(CELLS):
        yield f"population,end,{sex},{age},{2_800_000 - 400_000 * (index % 7)}\n"
        yield f"deaths,end,{sex},{age},{40 * 2.6 ** (index % 7):.0f}\n"


def edit(arguments: list[str], table: str, fields: dict[str, object], field: str, text: str) -> dict[str, float]:
    """The seconds that an edit on the page takes to reach its estimate, and its longest main-thread task."""
    made = subprocess.run(
        [COMMAND, "link", "--file", *arguments], input=table, text=True, capture_output=True, check=True
    )
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "scenario.json"
        path.write_text(json.dumps(json.loads(made.stdout) | fields))
        command = ["node", str(ROOT / "bench/edit.js"), str(path), field, text]
        return dict(json.loads(subprocess.run(command, check=True, stdout=subprocess.PIPE).stdout))


def main() -> None:
    timing = edit(["-"], "".join(model(7000)), {"draws": 200}, "Seed", "5")
    print(f"an edit of 7000 cells: {timing['seconds']:.2f} s, longest main-thread task {timing['longest']:.0f} ms")
    timing = edit(["--preset", "us-2019"], "", {"draws": 0, "view": "decide"}, "Years", "30")
    print(f"nine policies and their best mix over 30 years: {timing['seconds']:.2f} s")
    own = ["-", "--evidence", "us-2000-2019", "--country", "POL"]
    timing = edit(own, "".join(country()), {"draws": 0, "view": "project"}, "Years", "20")
    print(f"calibrating a country, and projecting it for 20 years: {timing['seconds']:.2f} s")
    subprocess.run(["node", str(ROOT / "bench/england.js")], check=True)


def memory() -> None:
    subprocess.run(["node", str(ROOT / "bench/memory.js")], check=True)
