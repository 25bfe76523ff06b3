"""Makes the newest revision of each preset: build.py COMMAND [--check]. COMMAND is chd-impact, which calibrates."""

import sys
from collections.abc import Callable
from pathlib import Path

import england
import england_2019
import ontario
import projection
import united_states
import us_2019
import us_recent
from table import Table

FOLDER = Path(__file__).parent.parent / "public/presets"


def main(command: str, only_check: bool) -> None:
    recipes: dict[str, Callable[[], Table]] = {
        "england-2000-2007.r2": england.build,
        "england-2019.r2": lambda: england_2019.build(command),
        "us-1980-2000.r2": united_states.build,
        "ontario-2005.r1": ontario.build,
        "us-2000-2019.r2": lambda: us_recent.build(2000),
        "us-2011-2019.r2": lambda: us_recent.build(2011),
        "us-2019.r3": lambda: us_2019.build(command),
        "us-2010.r3": lambda: projection.nation(command),
        "us-ses-2015.r2": lambda: projection.by_socioeconomic_status(command),
    }
    for name, recipe in recipes.items():
        path, made = FOLDER / f"{name}.csv", recipe().csv().encode()
        if not only_check:
            path.write_bytes(made)
        elif path.read_bytes() != made:
            raise SystemExit(f"{path.name} is not what its recipe makes. A released revision needs a new number.")
        print(f"{path.name}: {'as its recipe makes it' if only_check else 'made'}")


if __name__ == "__main__":
    main(sys.argv[1], "--check" in sys.argv[2:])
