# Tools that the machine lacks are installed into this cache, outside the checkout.
TOOLS ?= $(or $(XDG_CACHE_HOME),$(HOME)/.cache)/chd-impact
PORT ?= 8080

export PATH := $(TOOLS)/bin:$(PATH)
PYTHON := $(TOOLS)/venv/bin/python
COMMAND := $(or $(CARGO_TARGET_DIR),target)/release/chd-impact
WEB := --target wasm32-unknown-unknown --features web

.PHONY: run dist small-modules fast-modules test lint bench presets validation command rust web-tools browser python-tools office

run: dist
	@echo "CHD Impact is at http://localhost:$(PORT)/"
	python3 -m http.server $(PORT) --bind 127.0.0.1 --directory dist

# Trunk would build the four modules in turn, on one core for most of the time.
dist: rust
	cargo fetch --locked
	$(MAKE) --jobs=3 web-tools small-modules fast-modules
	trunk build

small-modules:
	cargo build --locked --profile page $(WEB) --bin app --bin first

fast-modules:
	cargo build --locked --release --target wasm32-unknown-unknown --features worker --bin worker --bin files

test: dist command browser python-tools office
	$(PYTHON) presets/build.py $(COMMAND) --check
	$(PYTHON) scripts/fill_validation.py $(COMMAND) --check
	$(PYTHON) presets/england_back_test.py $(COMMAND) --check
	cargo test --locked
	node --test --test-concurrency=1 --test-reporter=spec tests/browser/*.test.js

lint: rust node_modules python-tools
	cargo fmt --check
	cargo clippy --locked --all-targets -- -D warnings
	cargo clippy --locked $(WEB) --lib --bin app --bin first --bin files --bin worker -- -D warnings
	$(PYTHON) scripts/check_structure.py
	npx eslint .
	npx tsc -p scripts/tsconfig.worker.json
	npx tsc -p bench
	npx tsc -p public/module
	$(PYTHON) -m ruff check .
	$(PYTHON) -m ruff format --check .
	$(PYTHON) -m mypy --strict scripts bench presets src/report/export/pack

bench: dist command browser python-tools
	$(PYTHON) -m pip install --quiet -r bench/requirements.txt
	$(PYTHON) bench/run.py $(PARTS)

presets: command python-tools
	$(PYTHON) presets/build.py $(COMMAND)

validation: command python-tools
	$(PYTHON) scripts/fill_validation.py $(COMMAND)
	$(PYTHON) presets/england_back_test.py $(COMMAND)

command: rust
	cargo build --locked --release --bin chd-impact

rust:
	@scripts/install.sh rust

web-tools: rust
	@scripts/install.sh web "$(TOOLS)"

browser: node_modules
	@scripts/install.sh node
	@scripts/install.sh browser

office:
	@scripts/install.sh office

python-tools:
	@scripts/install.sh python "$(TOOLS)"

node_modules: package-lock.json
	@scripts/install.sh node
	npm ci --no-audit --no-fund
	@touch $@
