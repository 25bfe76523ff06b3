#!/bin/sh
# Installs one group of tools if it is missing: install.sh rust|web|node|browser|python [CACHE]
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

case "$1" in
rust)
    has rustup || { echo "Please install Rust with rustup, and run this again." >&2; exit 1; }
    # Both commands follow rust-toolchain.toml.
    cargo --version >/dev/null 2>&1 || rustup toolchain install
    rustup target list --installed | grep -qx wasm32-unknown-unknown || rustup target add wasm32-unknown-unknown
    ;;
web)
    has python3 || from_system python3
    # The command must be the same version as the crate.
    bindgen=$(sed -n 's/^wasm-bindgen = "=\(.*\)"$/\1/p' Cargo.toml)
    trunk=0.21.14
    [ "$(trunk --version 2>/dev/null)" = "trunk $trunk" ] ||
        cargo install "trunk@$trunk" --locked --root "$2"
    [ "$(wasm-bindgen --version 2>/dev/null)" = "wasm-bindgen $bindgen" ] ||
        cargo install "wasm-bindgen-cli@$bindgen" --bin wasm-bindgen --root "$2"
    ;;
node)
    has npm || from_system nodejs npm
    ;;
browser)
    [ -n "${CHROMIUM:-}" ] || has chromium || has chromium-browser || has google-chrome || from_system chromium
    ;;
python)
    if ! cmp -s requirements.txt "$2/venv/requirements.txt"; then
        python3 -m venv "$2/venv" || { from_system python3-venv && python3 -m venv "$2/venv"; }
        "$2/venv/bin/pip" install -q -r requirements.txt
        cp requirements.txt "$2/venv/"
    fi
    ;;
esac
