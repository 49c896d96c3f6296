PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin

.PHONY: demo test lint bench generated clean

demo: $(VENV)/.product
	$(BIN)/budgetc build examples -o build

test: $(VENV)/.dev
	$(BIN)/python -m compileall -q budgetc
	$(BIN)/pytest -q -n auto

lint: $(VENV)/.dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

# budgetc is installed as a user would have it, not as an editable checkout. Suncal's pins need a place of their own.
bench:
	test -d .venv-peers || $(PYTHON) -m venv .venv-peers
	test -d .venv-suncal || $(PYTHON) -m venv .venv-suncal
	rm -rf build/lib
	.venv-peers/bin/python -m pip install -q -c constraints.txt . GTC metrolopy
	.venv-suncal/bin/python -m pip install -q suncal==1.6.5
	SUNCAL="$(CURDIR)/.venv-suncal/bin/suncalf" .venv-peers/bin/python benchmarks/run.py $(ONLY)

generated: $(VENV)/.dev
	$(BIN)/python docs/generate.py

$(BIN)/python:
	$(PYTHON) -m venv $(VENV)

$(VENV)/.product: pyproject.toml constraints.txt | $(BIN)/python
	$(BIN)/python -m pip install -q -c constraints.txt -e ".[pdf]"
	touch $@

$(VENV)/.dev: pyproject.toml constraints.txt | $(BIN)/python
	$(BIN)/python -m pip install -q -c constraints.txt -e ".[dev]"
	touch $@ $(VENV)/.product

clean:
	rm -rf build dist *.egg-info .venv*
