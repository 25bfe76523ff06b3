"""Times the page beside NumPy on the same work, after checking that the two agree."""

import csv
import json
import os
import subprocess
import sys
import time
from collections.abc import Callable
from functools import partial
from typing import Any, Protocol

import edits
import heor_check
import numpy as np
import numpy_decide
import numpy_explain
import numpy_project
import scaling
from preset import ROOT, Array, Preset
from sampler import sampler_of

ROUNDS = int(os.environ.get("ROUNDS", 3))


class Baseline(Protocol):
    PRESET: Preset
    BATCH: int

    def figures(self, values: Array, _rng: np.random.Generator | None) -> dict[str, Array]: ...


# For each: the page's view, the baseline, the preset, the draws and the settings.
WORK: dict[str, tuple[str, Baseline, str, int, dict[str, str]]] = {
    "explain": ("explain", numpy_explain, "england-2000-2007@2", 10_000, {}),
    "project": ("project", numpy_project, "us-ses-2015@2", 2000, {"study": "comparison"}),
    "decide": ("decide", numpy_decide.UNITED_STATES, "us-2019@3", 500, {}),
    "england": ("decide", numpy_decide.ENGLAND, "england-2019@2", 200, {}),
}


def simulate(baseline: Baseline, draws: int) -> tuple[Array, Array]:
    """Every figure's draws, and its interval."""
    rng, sampler = np.random.default_rng(1), sampler_of(baseline.PRESET)
    batches = [baseline.figures(sampler.draw(rng, baseline.BATCH), rng) for _ in range(draws // baseline.BATCH)]
    figures = np.hstack([np.array(list(batch.values())) for batch in batches])
    return figures, np.percentile(figures, [2.5, 97.5], axis=1)


def timed(name: str) -> tuple[float, Array]:
    _, baseline, _, draws, _ = WORK[name]
    simulate(baseline, baseline.BATCH)
    started = time.perf_counter()
    figures, _ = simulate(baseline, draws)
    return time.perf_counter() - started, figures


def with_every_combination(name: str) -> float:
    """NumPy's seconds when it follows all 486 combinations of risk factors."""
    command = [sys.executable, "-c", f"import run; print(run.timed({name!r})[0])"]
    return float(subprocess.check_output(command, cwd=ROOT / "bench", env=os.environ | {"MASSES": "3"}))


def check(best: dict[str, Array], figures: Array, table: str) -> None:
    """Estimates must match to six figures. The random numbers differ, so limits must match to sampling error."""
    page = {",".join(row[:6]): row[6:9] for row in csv.reader(table.splitlines()) if not any(row[9:])}
    allowed = 5 * np.sqrt(2 * 0.025 * 0.975 / figures.shape[1])
    for (name, estimate), draws in zip(best.items(), figures, strict=True):
        value, low, high = map(float, page[name])
        is_placed = all(
            np.mean(draws < limit - 1e-9) - allowed <= rank <= np.mean(draws <= limit + 1e-9) + allowed
            for limit, rank in ((low, 0.025), (high, 0.975))
        )
        if not (is_placed and np.isclose(value, estimate[0], rtol=1e-6)):
            limits = np.percentile(draws, [2.5, 97.5])
            raise SystemExit(f"{name}: the page gives {page[name]}, and NumPy {estimate[0]} with {limits}")


def compare(name: str) -> None:
    """NumPy's sampler is exact, so only the page's exact one does the same work."""
    view, baseline, preset, draws, settings = WORK[name]
    best = baseline.figures(baseline.PRESET.best[:, None], None)
    runs: dict[tuple[str, int], list[dict[str, Any]]] = {("exact", 1): [], ("quick", 1): [], ("quick", 2): []}
    seconds, unpooled = [], []
    for _ in range(ROUNDS):
        taken, figures = timed(name)
        seconds.append(taken)
        unpooled += [with_every_combination(name)] if view != "explain" else []
        for (sampler, workers), done in runs.items():
            fields = json.dumps({"draws": draws, "view": view, "settings": settings | {"sampler": sampler}})
            command = ["node", str(ROOT / "bench/page.js"), preset, fields, str(workers)]
            done.append(json.loads(subprocess.run(command, check=True, stdout=subprocess.PIPE).stdout))
            check(best, figures, done[-1]["csv"])
    exact, one, two = (np.median([run["seconds"] for run in done]) for done in runs.values())
    numpy, usual = np.median(seconds), runs["quick", 2]
    print(f"{name}: {draws} draws take {numpy:.2f} s in NumPy, and {exact:.2f} s on one worker with a like sampler")
    print(f"{name}: with the quick sampler they take {one:.2f} s on one worker, and {two:.2f} s on two")
    print(f"{name}: {len(best)} figures agree")
    print(f"{name}: longest main-thread task {np.median([run['longest'] for run in usual]):.0f} ms")
    print(f"{name}: {max(run['memory'] for run in usual) / 1e6:.0f} MB for each worker")
    print(f"{name} ratio {numpy / two:.2f}")
    print(f"{name} core ratio {numpy / one:.2f}")
    print(f"{name} exact core ratio {numpy / exact:.2f}")
    if unpooled:
        print(f"{name} exact core ratio, against NumPy with all 486 combinations: {np.median(unpooled) / exact:.2f}")


def main() -> None:
    """Any names among the arguments choose the parts that are run."""
    parts: dict[str, Callable[[], None]] = {name: partial(compare, name) for name in WORK}
    parts |= {"heor": heor_check.main, "edits": edits.main, "scaling": scaling.main, "memory": edits.memory}
    for name in sys.argv[1:] or parts:
        parts[name]()


if __name__ == "__main__":
    main()
