# Each target sets up .venv by itself, with the versions in constraints.txt.
PYTHON ?= python3
BIN := .venv/bin
INSTALL := $(BIN)/python -m pip install --quiet --disable-pip-version-check --constraint constraints.txt
PINS := pyproject.toml constraints.txt
export PATH := $(CURDIR)/$(BIN):$(PATH)

.PHONY: run test lint bench docs example-plan constraints

run: .venv/core
	$(BIN)/snakemake --cores all

test: .venv/test
	$(BIN)/pytest --numprocesses auto --dist worksteal $(ARGS)

lint: .venv/lint
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports --no-cache
	$(BIN)/snakefmt --check Snakefile workflow

bench: .venv/test
	$(BIN)/python benchmarks/run.py $(ARGS)

# The schemas, reference pages and job graph that follow from the code.
docs: .venv/core
	$(BIN)/python scripts/generate_reference.py

example-plan: .venv/test
	$(BIN)/waccflow plan datasets/six_countries solve --out datasets/six_countries/plan

# Pins the newest versions that pyproject.toml allows.
constraints:
	$(PYTHON) -m venv --clear .venv
	$(BIN)/python -m pip install --quiet --editable '.[solve,slurm,test,lint]'
	$(BIN)/python -m pip freeze --exclude-editable > constraints.txt

.venv/core: $(PINS)
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "Python 3.11 or later is needed: make PYTHON=python3.11")'
	test -x $(BIN)/python || $(PYTHON) -m venv .venv
	$(INSTALL) --editable .
	touch $@

.venv/test: .venv/core
	$(INSTALL) --editable '.[solve,test]'
	touch $@

.venv/lint: .venv/core
	$(INSTALL) --editable '.[lint]'
	touch $@
