PYTHON ?= python3
BIN := .venv/bin

.PHONY: run test lint pin

run: .venv/.run
	$(BIN)/lagscope $(ARGS)

test: .venv/.dev
	tests/install-tools.sh
	$(BIN)/pytest -n 2 --dist loadfile $(ARGS)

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
