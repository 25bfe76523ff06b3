"""Checks src/: layers import only from below, no two files import each other, and no two types share a name."""

import re
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path

SOURCE = Path(__file__).parent.parent / "src"
ORDER = (
    "unicode problem assets params places policy import uncertainty models scenario study report engine cli worker web"
)
LAYERS = ORDER.split()
# The layers that each of these must not see, although they lie below it.
HIDDEN = {
    "report": {"models"},
    "engine": {"models"},
    "cli": {"models", "study"},
    "web": {"models", "study", "scenario"},
}
USE = re.compile(r"^\s*(pub(?:\(\w+\))? )?use ([^;]+);", re.MULTILINE)
TYPE = re.compile(r"^(?:pub(?:\(\w+\))? )?(?:struct|enum|type|trait) (\w+)", re.MULTILINE)
Module = tuple[str, ...]


def module_of(path: Path) -> Module:
    return tuple(part for part in path.relative_to(SOURCE).with_suffix("").parts if part not in ("mod", "lib"))


def code(path: Path) -> str:
    return re.sub(r"//.*", "", re.split(r"#\[cfg\(test\)\]\nmod tests \{", path.read_text("utf-8"))[0])


FILES = {module_of(path): code(path) for path in SOURCE.rglob("*.rs") if not {"tests", "bin"} & set(module_of(path))}


def paths(tree: str) -> Iterator[list[str]]:
    """Each path of a use tree."""
    tree = re.sub(r"\s+as \w+|\s", "", tree)
    while innermost := re.search(r"([\w:]*)\{([^{}]*)\}", tree):
        flat = ",".join(innermost[1] + name for name in innermost[2].split(",") if name)
        tree = tree[: innermost.start()] + flat + tree[innermost.end() :]
    return (path.removesuffix("::self").split("::") for path in tree.split(","))


def resolve(module: Module, path: list[str], follows_exports: bool) -> Module | None:
    """The file that a path leads to, or None for another crate's."""
    if path[0] not in ("crate", "super", "self") and (*module, path[0]) not in FILES:
        return None
    for name in path:
        if name in ("crate", "super", "self"):
            module = {"crate": (), "super": module[:-1], "self": module}[name]
        elif (*module, name) in FILES:
            module = (*module, name)
        else:
            exports = (path for is_public, tree in USE.findall(FILES[module]) if is_public for path in paths(tree))
            export = next((path for path in exports if path[-1] == name), None)
            return resolve(module, export, True) if export and follows_exports else module
    return module


def imports(module: Module, follows_exports: bool) -> set[Module]:
    used = [path for is_public, tree in USE.findall(FILES[module]) if not is_public for path in paths(tree)]
    inline = [path.split("::") for path in re.findall(r"(?<![\w:])\w+(?:::\w+)+", USE.sub("", FILES[module]))]
    found = (resolve(module, path, follows_exports) for path in used + inline)
    return {other for other in found if other is not None and other != module}


def faults() -> Iterator[str]:
    graph = {module: imports(module, True) for module in FILES}
    for module, others in graph.items():
        name = "/".join(module)
        yield from (f"{name} and {'/'.join(o)} import each other" for o in others if module < o and module in graph[o])
        for layer in {other[0] for other in imports(module, False) if module and other}:
            if LAYERS.index(layer) > LAYERS.index(module[0]) or layer in HIDDEN.get(module[0], ()):
                yield f"{name} must not import {layer}"
    homes = defaultdict(list)
    for module, text in FILES.items():
        for name in TYPE.findall(text):
            homes[name].append("/".join(module))
    yield from (f"{name} names a type in {' and '.join(files)}" for name, files in homes.items() if len(files) > 1)


if __name__ == "__main__":
    raise SystemExit("\n".join(sorted(faults())) or None)
