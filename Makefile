# Every target sets up .venv from the lock file first. It needs only Python 3.11 or later.
PYTHON ?= python3
BIN := .venv/bin
INSTALL := $(BIN)/python -m pip install --quiet --constraint requirements.lock
PYTEST := OMP_NUM_THREADS=1 $(BIN)/python -m pytest --numprocesses auto --maxprocesses 4 --dist worksteal

.PHONY: reproduce test validate validate-long lint docs lab notebooks lock

reproduce: .venv/.runtime  ## Run the four notebooks; write figures/ and the scorecard
	$(BIN)/nearshore run --output figures

test: .venv/.development  ## The tests, nbval, and a rerun of each notebook with other parameters
	$(PYTEST) -m "not validation"

validate: .venv/.development  ## The slow tests: laboratory cases, the wheel, the browser
	$(PYTEST) -m "validation and not long"

validate-long: .venv/.development  ## The two GLOBEX tests, 70 simulated minutes each
	$(PYTEST) -m long

lint: .venv/.development  ## ruff, mypy and the import contracts
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports --no-cache

docs: .venv/.development  ## Build the site in build/site
	$(BIN)/sphinx-build --quiet --fail-on-warning --doctree-dir build/doctrees docs build/site

lab: .venv/.runtime  ## Open the notebooks in JupyterLab
	$(BIN)/jupyter lab notebooks

notebooks: .venv/.runtime  ## Execute the four notebooks in place, ready to commit
	$(BIN)/python -m nearshore.runner

lock:  ## Resolve pyproject.toml again; needs uv
	uv pip compile pyproject.toml --all-extras --universal --python-version 3.11 \
		--no-header --no-annotate --quiet --output-file requirements.lock

$(BIN)/python:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "Python 3.11 or later is needed: make PYTHON=python3.11")'
	$(PYTHON) -m venv .venv

.venv/.runtime: pyproject.toml requirements.lock | $(BIN)/python
	$(INSTALL) --editable .
	@touch $@

.venv/.development: pyproject.toml requirements.lock | $(BIN)/python
	$(INSTALL) --editable '.[cluster,dev,docs,rsk]'
	@touch $@ .venv/.runtime
