"""Runs the scenario again, and checks that it gives results.csv: python3 check.py [COMMAND]"""

import csv
import math
import subprocess
import sys
from pathlib import Path

FOLDER = Path(__file__).parent
ARGUMENTS = "ARGUMENTS OF THE RUN"
KEYS = ("measure", "item", "treatment", "sex", "age", "stratum")
NUMBERS = ("value", "low", "high")
Results = dict[tuple[str, ...], list[str]]


def read(text: str) -> Results:
    rows = csv.DictReader(text.splitlines(keepends=True))
    return {tuple(row[key] for key in KEYS): [row[name] for name in NUMBERS] for row in rows}


def is_same(kept: str, found: str) -> bool:
    return math.isclose(float(kept), float(found), rel_tol=1e-9, abs_tol=1e-9) if kept and found else kept == found


def main(command: str = "chd-impact") -> None:
    command = str(Path(command).resolve()) if Path(command).is_file() else command
    run = subprocess.run([command, *ARGUMENTS.split()], cwd=FOLDER, stdout=subprocess.PIPE, check=True)
    kept, found = read((FOLDER / "results.csv").read_text("utf-8")), read(run.stdout.decode())
    wrong = [keys for keys in kept if keys not in found or not all(map(is_same, kept[keys], found[keys]))]
    for keys in wrong:
        print(*filter(None, keys), "was", kept[keys], "and is now", found.get(keys))
    if wrong or not kept:
        sys.exit(f"{len(wrong)} of {len(kept)} results differ.")
    print(f"All {len(kept)} results are the same.")


if __name__ == "__main__":
    main(*sys.argv[1:])
