PYTHON ?= python3
BIN := .venv/bin
WORKERS ?= 2
PYTEST := $(BIN)/pytest -n $(WORKERS) --dist loadfile --no-loadscope-reorder
SCRIPTS := tests/scripts
NODE := PATH="$(CURDIR)/$(BIN):$$PATH"

.PHONY: run check test test-team test-lowest bench bench-all screenshots lint pin

run: .venv/.run
	$(BIN)/lagscope $(ARGS)

check: lint
	$(PYTEST) --ignore tests/browser --ignore tests/test_install.py $(ARGS)

test: .venv/.dev
	tests/install-tools.sh
	$(PYTEST) $(ARGS)

test-team: .venv/.dev
	tests/install-tools.sh
	tests/install-team-tools.sh
	$(BIN)/pytest -m team tests/team $(ARGS)

test-lowest: .venv/.dev
	tests/install-tools.sh
	$(BIN)/pytest -m lowest tests/browser/test_installations.py $(ARGS)

bench: .venv/.run .venv/.statsforecast
	$(BIN)/python -m benchmarks.speed

bench-all: .venv/.dev .venv/.statsforecast
	tests/install-tools.sh
	tests/install-team-tools.sh
	$(BIN)/pip install --quiet --disable-pip-version-check -c requirements.txt -e '.[bench]'
	for name in speed commands growth budget search identification advice inputs page load crowding \
		forecasting long_seasons disruptions recurring equal_accuracy waiting; do \
		$(BIN)/python -m benchmarks.$$name || exit; done

screenshots: .venv/.dev
	tests/install-tools.sh
	$(BIN)/python -m docs.screenshots

lint: .venv/.dev $(SCRIPTS)/node_modules
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports
	$(NODE) $(SCRIPTS)/node_modules/.bin/eslint --config $(SCRIPTS)/eslint.config.js assets
	$(NODE) $(SCRIPTS)/node_modules/.bin/tsc --checkJs --project $(SCRIPTS)

# Rewrites requirements.txt from the dependencies in pyproject.toml, for every platform.
pin: .venv/.dev
	$(BIN)/uv pip compile --quiet --universal --python-version 3.11 --no-annotate \
		--custom-compile-command "make pin" --output-file requirements.txt pyproject.toml $(ARGS)

.venv/.run: pyproject.toml requirements.txt
	test -x $(BIN)/python || $(PYTHON) -m venv .venv
	$(BIN)/pip install --quiet --disable-pip-version-check -c requirements.txt -e .
	touch $@

.venv/.dev: .venv/.run
	$(BIN)/pip install --quiet --disable-pip-version-check -c requirements.txt -e '.[dev,team]'
	touch $@

# The benchmarks' rival needs an older pandas than Lagscope does, so it has its own environment.
.venv/.statsforecast: | .venv/.run
	$(PYTHON) -m venv .venv/statsforecast
	.venv/statsforecast/bin/pip install --quiet --disable-pip-version-check statsforecast==2.1.1
	touch $@

$(SCRIPTS)/node_modules: $(SCRIPTS)/package-lock.json | .venv/.dev
	$(NODE) npm ci --silent --no-audit --no-fund --prefix $(SCRIPTS)
	touch $@
