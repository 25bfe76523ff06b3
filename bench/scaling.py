"""Time and memory of the command line as models and downloads grow tenfold."""

import csv
import io
import itertools
import os
import subprocess
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path

from preset import ROOT, Preset

COMMAND = ROOT / os.environ.get("CARGO_TARGET_DIR", "target") / "release/chd-impact"
BUNDLED = (
    "salt tobacco_tax smoke_free drink_tax statins bp_treatment quit_service bp_case_finding statins_by_risk".split()
)
CELLS = list(itertools.product(("male", "female"), ("25-34", "35-44", "45-54", "55-64", "65-74", "75-84", "85+")))


def model(cells: int) -> Iterator[str]:
    yield "parameter,item,treatment,period,sex,age,stratum,value,se\n"
    yield "case_fatality,post_mi,,,,,,0.05,0.005\nrrr,post_mi,statin,,,,,0.24,0.2\nbeta,sbp,,,,,,0.03,0.003\n"
    rows = {"population,,,start": 5000, "population,,,end": 5500, "deaths,,,start": 50, "deaths,,,end": 30}
    rows |= {"patients,post_mi,,": 300, "mean,sbp,,start": 135, "mean,sbp,,end": 130}
    for area, (sex, age) in itertools.product(range(cells // len(CELLS)), CELLS):
        yield from (f"{keys},{sex},{age},area {area},{value + area % 7},\n" for keys, value in rows.items())
        yield f"uptake,post_mi,statin,end,{sex},{age},area {area},0.7,0.02\n"


def download(megabytes: int) -> Iterator[str]:
    yield "location,year,sex,age,cause,deaths,population\n"
    keys = ((place, year, cell) for place in itertools.count() for year in range(2000, 2020) for cell in CELLS)
    for place, year, (sex, age) in itertools.islice(keys, megabytes * 1_000_000 // 62):
        yield f"Place {place:05},{year},{sex},{age},Ischaemic heart disease,{100 + year % 50},125000\n"


def measure(label: str, lines: Iterator[str], arguments: list[str]) -> tuple[float, int]:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "table.csv"
        with path.open("w") as file:
            file.writelines(lines)
        started, peak = time.perf_counter(), 0
        process = subprocess.Popen([COMMAND, *arguments, path], stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
        # A child's resource usage starts from its parent's size, so the peak is read from the kernel as it runs.
        while process.poll() is None:
            status = Path(f"/proc/{process.pid}/status")
            fields = dict(line.split(":", 1) for line in status.read_text().splitlines()) if status.exists() else {}
            peak = int(fields.get("VmHWM", f"{peak} kB").split()[0])
            time.sleep(0.001)
        if process.returncode:
            raise SystemExit(f"{label}: the command failed")
        seconds, size = time.perf_counter() - started, path.stat().st_size / 1e6
        print(f"{label} ({size:.1f} MB): {seconds:.2f} s, {peak / 1000:.0f} MB of memory")
        return seconds, peak


def policies(count: int) -> list[str]:
    """Every third is a service. The budget covers about half of them."""
    rows = ["parameter,item,treatment,value"]
    for index in range(count):
        lever, change = (("sbp", -0.01), ("ldl", -0.02), ("smoking", -0.03), ("bmi", -0.005))[index % 4]
        rows += [
            f"relative_effect,{lever},p{index},{change * (1 + index % 5 / 4)}",
            f"person_cost,,p{index},{1 + index % 7}",
        ]
        rows += [f"yearly_reach,,p{index},0.3"] * (index % 3 == 0)
    return rows


def england(copies: int, options: int) -> Iterator[str]:
    """With each fifth so many times over, and some policies in place of its own."""
    rows, text = [row for row in Preset("england-2019", 2).rows if not row["treatment"]], io.StringIO()
    writer = csv.DictWriter(text, list(rows[0]))
    writer.writeheader()
    for row, copy in itertools.product(rows, range(copies)):
        if row["parameter"] != "opportunity_cost_share" and (row["stratum"] or not copy):
            rank = int(row["stratum"][1:] or 0) + 5 * copy
            own = {"stratum": f"S{rank}"} if row["stratum"] else {}
            writer.writerow(row | own | ({"value": rank} if row["parameter"] == "stratum_rank" else {}))
    writer.writerows(csv.DictReader(policies(options)))
    yield text.getvalue()


def tenfold() -> None:
    """Decide, with each of its four sizes ten times as large in turn."""
    usual, first = {"strata": 5, "options": 4, "years": 6, "draws": 200}, None
    for grown in (None, *usual):
        size = usual | ({grown: 10 * usual[grown]} if grown else {})
        arguments = ["decide", "--workers=1", f"--draws={size['draws']}", f"--set=years={size['years']}"]
        found = measure(f"decide, {size}", england(size["strata"] // 5, size["options"]), arguments)
        first = first or found
        if grown:
            print(f"ten times the {grown}: {found[0] / first[0]:.1f} times as long, {found[1] / first[1]:.1f} as large")


def search(years: int) -> None:
    """The time to appraise some policies and find their best mix, against that for six."""
    seconds = {}
    for count in (6, 12, 40):
        settings = [f"--set=years={years}", f"--set=yearly_budget={count * 3e8}", "--set=objective=qalys"]
        table, times = "\n".join(policies(count) + [f"dose,,{name},0" for name in BUNDLED]), []
        for _ in range(5):
            started = time.perf_counter()
            arguments = [str(COMMAND), "decide", "--preset", "us-2019", "--format", "csv", "-", *settings]
            subprocess.run(arguments, input=table, text=True, capture_output=True, check=True)
            times.append(time.perf_counter() - started)
        seconds[count] = min(times)
        ratio = seconds[count] / seconds[6]
        print(f"the best mix of {count} over {years} years: {seconds[count]:.2f} s, ratio {ratio:.1f}")


def main() -> None:
    tenfold()
    for years in (10, 60):
        search(years)
    for cells in (700, 7000):
        measure(f"{cells} cells, 1000 draws", model(cells), ["explain", "--draws", "1000", "--workers", "2"])
    for megabytes in (4, 40):
        measure("download", download(megabytes), ["import", "--where", "location=Place 00007"])
