PYTHON ?= python3
BIN := .venv/bin

.PHONY: run test test-team bench bench-all lint pin

run: .venv/.run
	$(BIN)/lagscope $(ARGS)

test: .venv/.dev
	tests/install-tools.sh
	$(BIN)/pytest -n 2 --dist loadfile $(ARGS)

test-team: .venv/.dev
	tests/install-tools.sh
	tests/install-team-tools.sh
	$(BIN)/pytest -m team tests/team $(ARGS)

bench: .venv/.run
	$(BIN)/python -m benchmarks.speed

bench-all: .venv/.dev
	tests/install-tools.sh
	tests/install-team-tools.sh
	$(BIN)/pip install --quiet --disable-pip-version-check -c requirements.txt -e '.[bench]'
	for name in speed growth search identification page load forecasting; do \
		$(BIN)/python -m benchmarks.$$name || exit; done

lint: .venv/.dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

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
