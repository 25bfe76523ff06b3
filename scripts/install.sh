#!/bin/sh
# Installs one group of tools if it is missing: install.sh rust|web|node|browser|office|python [CACHE]
set -eu
cd "$(dirname "$0")/.."

has() { command -v "$1" >/dev/null 2>&1; }

from_system() {
    if ! has apt-get; then
        echo "Please install $*, and run this again." >&2
        exit 1
    fi
    as_root=$([ "$(id -u)" = 0 ] || echo sudo)
    $as_root apt-get update -qq
    $as_root env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq "$@"
}

need_python() {
    has python3 || from_system python3
    python3 -c 'import sys; sys.exit(sys.version_info < (3, 11))' ||
        { echo "Please install Python 3.11 or later as python3: this is $(python3 --version)." >&2; exit 1; }
}

# conda-forge's Trunk installs in seconds, where compiling it takes minutes.
ready_built_trunk() {
    has micromamba && micromamba create -q -y -p "$2/trunk" --override-channels -c conda-forge "trunk=$1" &&
        mkdir -p "$2/bin" && ln -sf "$2/trunk/bin/trunk" "$2/bin/trunk" && "$2/bin/trunk" --version
}

case "$1" in
rust)
    has rustup || { echo "Please install Rust with rustup, and run this again." >&2; exit 1; }
    # Both commands follow rust-toolchain.toml.
    cargo --version >/dev/null 2>&1 || rustup toolchain install
    rustup target list --installed | grep -qx wasm32-unknown-unknown || rustup target add wasm32-unknown-unknown
    ;;
web)
    need_python
    has node || from_system nodejs
    # The command must be the same version as the crate.
    bindgen=$(sed -n 's/^wasm-bindgen = "=\(.*\)"$/\1/p' Cargo.toml)
    trunk=0.21.14
    [ "$(trunk --version 2>/dev/null)" = "trunk $trunk" ] ||
        ready_built_trunk "$trunk" "$2" ||
        cargo install "trunk@$trunk" --locked --force --root "$2"
    [ "$(wasm-bindgen --version 2>/dev/null)" = "wasm-bindgen $bindgen" ] ||
        # It runs for seconds, so optimising it fully would cost far more than it saved.
        CARGO_PROFILE_RELEASE_OPT_LEVEL=1 cargo install "wasm-bindgen-cli@$bindgen" --bin wasm-bindgen --root "$2"
    ;;
node)
    has npm || from_system nodejs npm
    node -e 'process.exit(+(parseInt(process.versions.node) < 20))' ||
        { echo "Please install Node.js 20 or later: this is $(node --version)." >&2; exit 1; }
    ;;
browser)
    [ -n "${CHROMIUM:-}" ] || has chromium || has chromium-browser || has google-chrome || from_system chromium
    [ -n "${FIREFOX:-}" ] || has firefox-esr || has firefox || from_system firefox-esr
    [ "$(uname)" != Linux ] || { has WebKitWebDriver && has xvfb-run; } || from_system webkit2gtk-driver xvfb xauth
    ;;
office)
    # The tests recalculate workbooks, turn briefs into pages, and run the pack's script for R.
    { has localc && has lowriter && has pdftotext && has Rscript; } || { [ "$(uname)" != Linux ] && has soffice; } ||
        from_system --no-install-recommends libreoffice-calc libreoffice-writer fonts-liberation poppler-utils r-base-core
    ;;
python)
    need_python
    if ! cmp -s requirements.txt "$2/venv/requirements.txt"; then
        python3 -m venv "$2/venv" || { from_system python3-venv && python3 -m venv "$2/venv"; }
        "$2/venv/bin/pip" install -q -r requirements.txt
        cp requirements.txt "$2/venv/"
    fi
    ;;
esac
