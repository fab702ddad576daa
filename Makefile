PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin
INSTALL := $(BIN)/python -m pip install --quiet --disable-pip-version-check --constraint constraints.txt
# Checks import the settings, which must not make a home folder for them among the user's data.
CHECK := MAKEREADY_HOME=$(VENV)/home $(BIN)

.PHONY: run test test-postgresql kernels lint format benchmark

run: $(VENV)/installed
	$(BIN)/makeready serve $(ARGS)

# Three processes on two cores, since the tests of workers mostly wait.
test: $(VENV)/installed-test $(if $(ARGS),,kernels)
	$(BIN)/pytest $(or $(ARGS),-n 3)

test-postgresql: $(VENV)/installed-test $(if $(ARGS),,kernels)
	$(BIN)/python -m tests.services $(or $(ARGS),-n 2)

kernels: $(VENV)/installed-test
	$(BIN)/python -m tests.kernels

lint: $(VENV)/installed-lint
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/biome ci --error-on-warnings
	$(CHECK)/mypy
	$(BIN)/lint-imports --no-logo
	$(CHECK)/python manage.py makemigrations --check --dry-run

format: $(VENV)/installed-lint
	$(BIN)/ruff check --fix-only .
	$(BIN)/ruff format .
	$(BIN)/biome check --write

benchmark: $(VENV)/installed-benchmark
	$(BIN)/python -m benchmarks $(ARGS)

$(BIN)/python:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "Makeready needs Python 3.11 or later; name one with PYTHON=.")'
	$(PYTHON) -m venv $(VENV) || (rm -rf $(VENV); exit 1)

$(VENV)/installed: pyproject.toml constraints.txt | $(BIN)/python
	@echo "Installing Makeready in $(VENV); this takes a minute the first time."
	$(INSTALL) --editable .
	@touch $@

$(VENV)/installed-%: pyproject.toml constraints.txt | $(BIN)/python
	$(INSTALL) --editable '.[$*]'
	@touch $@ $(VENV)/installed
