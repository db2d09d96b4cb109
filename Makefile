PYTHON ?= python3
BIN := .venv/bin
RUNTIME := .venv/runtime-installed
DEV := .venv/dev-installed

.PHONY: demo demo-neo4j neo4j-start neo4j-stop neo4j-env test test-fast lint mutants benchmark

demo: $(RUNTIME)
	@$(BIN)/haztrace demo

demo-neo4j: neo4j-start
	@settings=$$($(BIN)/python tools/neo4j_server.py env) && eval "$$settings" && \
		$(BIN)/haztrace demo --setup 'eval "$$(make -s neo4j-env)"'

neo4j-start neo4j-stop neo4j-env: $(DEV)
	@$(BIN)/python tools/neo4j_server.py $(@:neo4j-%=%)

test: $(DEV)
	$(BIN)/pytest -n auto --dist loadfile

test-fast: $(DEV)
	$(BIN)/pytest -n auto --dist worksteal -m "not (slow or browser or neo4j)"

lint: $(DEV)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

mutants: $(DEV)
	$(BIN)/python tools/mutants.py $(MUTATE)

BENCHMARKS ?= scale answers exchange tables hazards changes fault_trees service reports dashboards worksheet linking questions restoring durability fuzz
benchmark: $(DEV)
	@for name in $(BENCHMARKS); do echo "== $$name"; $(BIN)/python benchmarks/$$name.py || exit; done

$(BIN)/python:
	@$(PYTHON) -c 'import sys; sys.version_info >= (3, 11) or sys.exit("haztrace needs Python 3.11 or newer: make PYTHON=...")'
	$(PYTHON) -m venv .venv

$(RUNTIME): pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --disable-pip-version-check --editable .
	@touch $@

$(DEV): pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --disable-pip-version-check --editable '.[dev]'
	@touch $@ $(RUNTIME)
