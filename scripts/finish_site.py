"""Trunk's post-build hook: workers, notices, the security policy, the module, the offline cache, one file and a zip."""

import base64
import gzip
import hashlib
import html
import json
import os
import re
import shutil
import subprocess
import zipfile
from pathlib import Path

import licences

SITE = Path(os.environ["TRUNK_STAGING_DIR"])
SCRIPT = re.compile(r"<script[^>]*>(.*?)</script>", re.DOTALL)
# The single file has its whole engine at hand, and so no use for the first.
WORKERS = ("first", "worker", "files")
LOCKED = "default-src 'none'; base-uri 'none'; form-action 'none'"

# A failure is thrown again outside the promise, so that it reaches the page as an error event.
START_WORKER = """
wasm_bindgen({ module_or_path: %s }).then(() => wasm_bindgen.serve?.())
  .catch((error) => setTimeout(() => { throw error; }));
"""
# No Blob: in a page opened from disk, WebKit lets no worker read one.
UNPACK = """
const unpack = (text) => new Response(new Response(Uint8Array.from(atob(text), (c) => c.charCodeAt(0)))
  .body.pipeThrough(new DecompressionStream("gzip"))).arrayBuffer();
"""
# The page asks for each part by name: a worker's address, the welcome's bytes or a table's text, if it arrives whole.
FETCH_PARTS = """
const [workers, hashes, [welcome, integrity]] = [%s, %s, %s];
globalThis.loadPart = async (name) => {
  if (workers[name]) return workers[name];
  if (name === "welcome") return new Uint8Array(await (await fetch(welcome, { integrity })).arrayBuffer());
  const response = await fetch(hashes[name] ? `presets/${name}` : name, { integrity: hashes[name] });
  return response.ok ? response.text() : undefined;
};
"""
# Speaks for the page until its own code is running.
WATCH_LOADING = """
const tell = (words) => document.querySelector("#status .subtitle")?.replaceChildren(words);
const advice = "Check the connection, and that no sign-in page is in the way. Then reload the page.";
const slow = setTimeout(tell, 15000, `Loading is taking too long. ${advice}`);
for (const failure of ["error", "unhandledrejection"]) addEventListener(failure, () => {
  clearTimeout(slow);
  tell(`CHD Impact could not load. ${advice} It needs a browser from 2023 or later.`);
}, true);
"""
UNPACK_PARTS = """
const [workers, tables, addresses] = [%s, %s, {}];
globalThis.loadPart = async (name) => workers[name]
  ? (addresses[name] ??= URL.createObjectURL(new Blob([workers[name]], { type: "text/javascript" })))
  : document.getElementById(name)?.content.textContent
    ?? (tables[name] && new TextDecoder().decode(await unpack(tables[name])));
"""


def fingerprint(*contents: bytes) -> str:
    return hashlib.sha256(b"".join(contents)).hexdigest()[:16]


def integrity(content: bytes) -> str:
    return f"sha256-{base64.b64encode(hashlib.sha256(content).digest()).decode()}"


def allowed(inline: str) -> str:
    return f"'{integrity(inline.encode())}'"


def text(pattern: str) -> str:
    return "".join(path.read_text("utf-8") for path in sorted(SITE.glob(pattern)))


def tables() -> list[Path]:
    return sorted(SITE.glob("presets/*"))


def packed(path: Path) -> str:
    return base64.b64encode(gzip.compress(path.read_bytes(), mtime=0)).decode()


def embedded(pattern: str) -> str:
    (path,) = SITE.glob(pattern)
    return f'unpack("{packed(path)}")'


def single_file(page: str) -> str:
    workers = {name: text(f"{name}.js") + UNPACK + START_WORKER % embedded(f"{name}_bg.wasm") for name in WORKERS[1:]}
    parts = UNPACK_PARTS % (json.dumps(workers), json.dumps({path.name: packed(path) for path in tables()}))
    start = f"await __wbg_init({{ module_or_path: {embedded('app-*.wasm')} }});"
    script = text("app-*.js") + WATCH_LOADING + UNPACK + parts + start
    style = text("*.css")
    icon = base64.b64encode(text("icon.svg").encode()).decode()
    policy = (
        f"{LOCKED}; script-src {allowed(script)} 'wasm-unsafe-eval'; "
        f"style-src {allowed(style)}; worker-src blob:; img-src data:"
    )
    page = re.sub(r"<link[^>]*>", "", SCRIPT.sub("", page)).replace("{{policy}}", policy)
    head = f'<link rel="icon" href="data:image/svg+xml;base64,{icon}"><style>{style}</style></head>'
    notices = f'<template id="licences.txt">{html.escape(text("licences.txt"), quote=False)}</template>'
    return page.replace("</head>", head).replace("</body>", f'{notices}<script type="module">{script}</script></body>')


def name_worker(worker: str) -> str:
    """Names a worker by its content, so that a page can never meet another build's."""
    glue, module = SITE / f"{worker}.js", SITE / f"{worker}_bg.wasm"
    name = f"{worker}-{fingerprint(glue.read_bytes(), module.read_bytes())}"
    (SITE / f"{name}.js").write_text(text(glue.name) + START_WORKER % f'"{name}.wasm"', "utf-8")
    module.rename(SITE / f"{name}.wasm")
    glue.unlink()
    return f"{name}.js"


def add_module(glue: str) -> None:
    """Its engine is the worker for files. Node takes a script for a module only if a package.json says so."""
    (wasm,) = SITE.glob("files-*.wasm")
    hashes = {path.relative_to(SITE).as_posix(): integrity(path.read_bytes()) for path in [wasm, *tables()]}
    exports = f'export const [engine, wasm, hashes] = [wasm_bindgen, "{wasm.name}", {json.dumps(hashes)}];'
    (SITE / "chd-impact-engine.js").write_text(f"{glue}\n{exports}\n", "utf-8")
    for source, name in (("run.js", "chd-impact.js"), ("types.d.ts", "chd-impact.d.ts")):
        shutil.copy(licences.ROOT / "public/module" / source, SITE / name)
    package = {"name": "chd-impact", "private": True, "type": "module", "main": "chd-impact.js"}
    (SITE / "package.json").write_text(json.dumps(package), "utf-8")


def add_welcome() -> tuple[str, str]:
    """Asks the engine that has just been built for a first visit's screen. Returns its name and its hash."""
    command = ["node", str(licences.ROOT / "scripts/welcome.js"), str(SITE)]
    screen = subprocess.run(command, check=True, stdout=subprocess.PIPE).stdout
    name = f"first-{fingerprint(screen)}.bin"
    (SITE / name).write_bytes(screen)
    return name, integrity(screen)


def hosted(page: str) -> str:
    welcome = add_welcome()
    workers = {worker: name_worker(worker) for worker in WORKERS}
    hashes = {path.name: integrity(path.read_bytes()) for path in tables()}
    parts = WATCH_LOADING + FETCH_PARTS % (json.dumps(workers), json.dumps(hashes), json.dumps(welcome))
    page = page.replace("</head>", f"<script>{parts}</script></head>")
    scripts = " ".join(allowed(script) for script in SCRIPT.findall(page))
    own = "; ".join(f"{kind}-src 'self'" for kind in ("style", "img", "connect", "worker", "manifest"))
    policy = f"{LOCKED}; script-src 'self' {scripts} 'wasm-unsafe-eval'; {own}"
    return page.replace("{{policy}}", policy)


def trim(path: Path) -> None:
    """Comments and indentation would be part of every first visit."""
    source = re.sub(r"(?ms)^\s*/\*.*?\*/\n", "", path.read_text("utf-8"))
    path.write_text(re.sub(r"(?m)^\s+", "", source), "utf-8")


def main() -> None:
    for path in [*SITE.glob("app-*.js"), SITE / "first.js", *SITE.glob("*.css")]:
        trim(path)
    build = fingerprint(*(path.read_bytes() for path in sorted(SITE.glob("*.wasm"))))
    page = text("index.html").replace("{{build}}", build)
    (SITE / "licences.txt").write_text(licences.notices(), "utf-8")
    alone, glue = single_file(page), text("files.js")
    (SITE / "index.html").write_text(hosted(page), "utf-8")
    add_module(glue)

    files = sorted(path for path in SITE.rglob("*") if path.is_file())
    service_worker = SITE / "service-worker.js"
    # Some hosts redirect index.html to the folder, so it is cached under the folder's address.
    # Some also rewrite pages, scripts and styles, so only tables and modules must arrive as they were built.
    names = [
        (
            "./" + path.relative_to(SITE).as_posix().removesuffix("index.html"),
            integrity(path.read_bytes()) if path.suffix in (".csv", ".wasm", ".bin") else "",
        )
        for path in files
        if path != service_worker
    ]
    version = fingerprint(*(path.read_bytes() for path in files))
    source = text(service_worker.name).replace("FILES = []", f"FILES = {json.dumps(names)}")
    service_worker.write_text(source.replace('VERSION = ""', f'VERSION = "{version}"'), "utf-8")

    with zipfile.ZipFile(SITE / "chd-impact.zip", "w", zipfile.ZIP_DEFLATED) as archive:
        for path in files:
            archive.write(path, path.relative_to(SITE))
    (SITE / "chd-impact.html").write_text(alone, "utf-8")


if __name__ == "__main__":
    main()
