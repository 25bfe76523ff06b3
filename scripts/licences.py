"""The notices that ship with the site: the project's, its data's, and those of the crates that are built into it."""

import json
import re
import subprocess
from collections.abc import Iterator
from pathlib import Path
from typing import Any

ROOT = Path(__file__).parent.parent
NOTICE = re.compile(r"licen[cs]e|copying|copyright|notice|unlicense", re.IGNORECASE)
METADATA = (
    "cargo metadata --format-version 1 --locked --offline --features web --filter-platform wasm32-unknown-unknown"
)
Crate = dict[str, Any]


def crates() -> list[Crate]:
    """Macros and build scripts leave nothing of themselves in the site."""
    metadata = json.loads(subprocess.check_output(METADATA.split(), cwd=ROOT))
    packages = {package["id"]: package for package in metadata["packages"]}
    needs = {node["id"]: node["deps"] for node in metadata["resolve"]["nodes"]}
    found: dict[str, Crate] = {}
    waiting = [metadata["resolve"]["root"]]
    while waiting:
        for need in needs[waiting.pop()]:
            package = packages[need["pkg"]]
            is_macro = any("proc-macro" in target["kind"] for target in package["targets"])
            if any(kind["kind"] is None for kind in need["dep_kinds"]) and not is_macro and need["pkg"] not in found:
                found[need["pkg"]] = package
                waiting.append(need["pkg"])
    return sorted(found.values(), key=lambda crate: (crate["name"], crate["version"]))


def texts(crate: Crate) -> Iterator[str]:
    folder = Path(crate["manifest_path"]).parent
    for path in sorted([*folder.glob("*"), *folder.glob("[Ll][Ii][Cc]*/*"), *folder.glob("assets/**/*")]):
        if path.is_file() and NOTICE.search(path.relative_to(folder).as_posix()):
            yield path.read_text("utf-8", errors="replace").strip()


def notices() -> str:
    sections = [
        ("CHD Impact", (ROOT / "LICENSE").read_text("utf-8")),
        ("Its data", (ROOT / "NOTICE").read_text("utf-8")),
    ]
    lines = ["Rust's standard library: MIT OR Apache-2.0, by the Rust Project Developers"]
    # By its words, since the same text is wrapped in many ways.
    shared: dict[str, tuple[str, list[str]]] = {}
    for crate in crates():
        name, own = f"{crate['name']} {crate['version']}", list(texts(crate))
        authors = ", ".join(author.split(" <")[0] for author in crate["authors"] if not own)
        lines.append(f"{name}: {crate['license']}" + f", by {authors}" * bool(authors))
        for text in own:
            shared.setdefault(" ".join(text.split()), (text, []))[1].append(name)
    sections.append(("The crates that are built into it, whose texts follow", "\n".join(lines)))
    sections += [(", ".join(names), text) for text, names in shared.values()]
    return "\n".join(f"{'=' * 100}\n{heading}\n\n{text.strip()}\n" for heading, text in sections)
