"""Times the page beside NumPy on the same work, after checking that the two agree."""

import csv
import json
import subprocess
import time
from types import ModuleType

import numpy as np
import numpy_explain
import numpy_project
import scaling
from preset import ROOT, Array

ROUNDS = 3


def simulate(baseline: ModuleType, draws: int) -> dict[str, Array]:
    rng = np.random.default_rng(1)
    batches = [baseline.figures(baseline.PRESET.draw(rng, baseline.BATCH), rng) for _ in range(draws // baseline.BATCH)]
    figures = np.hstack([np.array(list(batch.values())) for batch in batches])
    return dict(zip(batches[0], np.percentile(figures, [2.5, 97.5], axis=1).T, strict=True))


def check(best: dict[str, Array], limits: dict[str, Array], table: str, draws: int) -> None:
    """Estimates must match to six figures. The two use different random numbers, so limits match to sampling error."""
    page = {",".join(row[:6]): row[6:9] for row in csv.reader(table.splitlines()) if not any(row[9:])}
    for name, (low, high) in limits.items():
        value, *interval = map(float, page[name])
        allowed = 9 / draws**0.5 * (high - low) + 1e-9
        if not np.isclose(value, best[name][0], rtol=1e-6) or np.abs(np.array(interval) - [low, high]).max() > allowed:
            raise SystemExit(f"{name}: the page gives {page[name]}, and NumPy {best[name][0]}, {low}, {high}")


def compare(name: str, baseline: ModuleType, preset: str, draws: int, settings: dict[str, str]) -> None:
    best = baseline.figures(baseline.PRESET.best[:, None], None)
    command = ["node", str(ROOT / "bench/page.js"), preset, json.dumps({"draws": draws, "settings": settings})]
    runs, seconds = [], []
    for _ in range(ROUNDS):
        runs.append(json.loads(subprocess.run(command, check=True, stdout=subprocess.PIPE).stdout))
        started = time.perf_counter()
        limits = simulate(baseline, draws)
        seconds.append(time.perf_counter() - started)
        check(best, limits, runs[-1]["csv"], draws)
    page, numpy = np.median([run["seconds"] for run in runs]), np.median(seconds)
    print(f"{name}: {draws} draws take {page:.2f} s on two workers and {numpy:.2f} s in one NumPy process")
    print(f"{name}: {len(best)} figures agree")
    print(f"{name}: longest main-thread task {np.median([run['longest'] for run in runs]):.0f} ms")
    print(f"{name}: {max(run['memory'] for run in runs) / 1e6:.0f} MB for each worker")
    print(f"{name} ratio {numpy / page:.2f}")


if __name__ == "__main__":
    compare("explain", numpy_explain, "england-2000-2007", 10_000, {})
    compare("project", numpy_project, "us-ses-2015", 1000, {"study": "comparison"})
    scaling.main()
