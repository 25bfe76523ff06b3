"""Fills docs/validation.md with the tables of `chd-impact validate`. With --check, fails if they are stale."""

import re
import subprocess
import sys
from pathlib import Path

MANUAL = Path(__file__).parent.parent / "docs/validation.md"
BLOCK = re.compile(r"<!-- (validation-[\w-]+) -->\n.*?<!-- end -->", re.DOTALL)


def main(command: str, *flags: str) -> None:
    printed = subprocess.run([command, "validate"], check=True, stdout=subprocess.PIPE, encoding="utf-8").stdout
    tables, manual = {block[1]: block[0] for block in BLOCK.finditer(printed)}, MANUAL.read_text("utf-8")
    if unmatched := tables.keys() ^ set(BLOCK.findall(manual)):
        raise SystemExit(f"{MANUAL.name} and the command differ in these tables: {sorted(unmatched)}")
    filled = BLOCK.sub(lambda block: tables[block[1]], manual)
    if "--check" not in flags:
        MANUAL.write_text(filled, "utf-8")
    elif filled != manual:
        raise SystemExit(f"{MANUAL.name} is stale. Run `make validation`, and reread the words round its tables.")


if __name__ == "__main__":
    main(*sys.argv[1:])
