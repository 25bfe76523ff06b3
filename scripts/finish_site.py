"""Trunk's post-build hook: the worker, the security policy, the offline cache, one file and a zip."""

import base64
import gzip
import hashlib
import json
import os
import re
import zipfile
from pathlib import Path

SITE = Path(os.environ["TRUNK_STAGING_DIR"])
SCRIPT = re.compile(r"<script[^>]*>(.*?)</script>", re.DOTALL)
LOCKED = "default-src 'none'; base-uri 'none'; form-action 'none'"

# A failure is thrown again outside the promise, so that it reaches the page as an error event.
START_WORKER = """
wasm_bindgen({ module_or_path: %s }).catch((error) => setTimeout(() => { throw error; }));
"""
UNPACK = """
const unpack = (text) => new Response(new Blob([Uint8Array.from(atob(text), (c) => c.charCodeAt(0))])
  .stream().pipeThrough(new DecompressionStream("gzip"))).arrayBuffer();
"""


def fingerprint(*contents: bytes) -> str:
    return hashlib.sha256(b"".join(contents)).hexdigest()[:16]


def allowed(inline: str) -> str:
    return f"'sha256-{base64.b64encode(hashlib.sha256(inline.encode()).digest()).decode()}'"


def text(pattern: str) -> str:
    return "".join(path.read_text("utf-8") for path in sorted(SITE.glob(pattern)))


def embedded(pattern: str) -> str:
    (path,) = SITE.glob(pattern)
    return f'unpack("{base64.b64encode(gzip.compress(path.read_bytes(), mtime=0)).decode()}")'


def single_file(page: str) -> str:
    worker = text("worker.js") + UNPACK + START_WORKER % embedded("worker_bg.wasm")
    script = f"""{text("app-*.js")}{UNPACK}
const workerSource = new Blob([{json.dumps(worker)}], {{ type: "text/javascript" }});
document.querySelector("meta[name=worker]").content = URL.createObjectURL(workerSource);
await __wbg_init({{ module_or_path: {embedded("app-*.wasm")} }});
"""
    style = text("*.css")
    icon = base64.b64encode(text("icon.svg").encode()).decode()
    policy = (
        f"{LOCKED}; script-src {allowed(script)} 'wasm-unsafe-eval'; "
        f"style-src {allowed(style)}; worker-src blob:; img-src data:"
    )
    page = re.sub(r"<link[^>]*>", "", SCRIPT.sub("", page)).replace("{{policy}}", policy).replace("{{worker}}", "")
    head = f'<link rel="icon" href="data:image/svg+xml;base64,{icon}"><style>{style}</style></head>'
    return page.replace("</head>", head).replace("</body>", f'<script type="module">{script}</script></body>')


def name_worker() -> str:
    """Names the worker by its content, so that a page can never meet another build's."""
    glue, module = SITE / "worker.js", SITE / "worker_bg.wasm"
    name = f"worker-{fingerprint(glue.read_bytes(), module.read_bytes())}"
    (SITE / f"{name}.js").write_text(text("worker.js") + START_WORKER % f'"{name}.wasm"', "utf-8")
    module.rename(SITE / f"{name}.wasm")
    glue.unlink()
    return f"{name}.js"


def hosted(page: str, worker: str) -> str:
    scripts = " ".join(allowed(script) for script in SCRIPT.findall(page))
    own = "; ".join(f"{kind}-src 'self'" for kind in ("style", "img", "connect", "worker", "manifest"))
    policy = f"{LOCKED}; script-src 'self' {scripts} 'wasm-unsafe-eval'; {own}"
    return page.replace("{{policy}}", policy).replace("{{worker}}", worker)


def main() -> None:
    page = text("index.html")
    alone = single_file(page)
    (SITE / "index.html").write_text(hosted(page, name_worker()), "utf-8")

    files = sorted(path for path in SITE.rglob("*") if path.is_file())
    service_worker = SITE / "service-worker.js"
    # Some hosts redirect index.html to the folder, so it is cached under the folder's address.
    names = ["./" + path.relative_to(SITE).as_posix().removesuffix("index.html") for path in files]
    names.remove("./service-worker.js")
    version = fingerprint(*(path.read_bytes() for path in files))
    source = text(service_worker.name).replace("FILES = []", f"FILES = {json.dumps(names)}")
    service_worker.write_text(source.replace('VERSION = ""', f'VERSION = "{version}"'), "utf-8")

    with zipfile.ZipFile(SITE / "chd-impact.zip", "w", zipfile.ZIP_DEFLATED) as archive:
        for path in files:
            archive.write(path, path.relative_to(SITE))
    (SITE / "chd-impact.html").write_text(alone, "utf-8")


if __name__ == "__main__":
    main()
