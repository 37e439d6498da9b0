# Every target sets up .venv from the lock file first. It needs only Python 3.11 or later.
PYTHON ?= python3
BIN := .venv/bin
INSTALL := $(BIN)/python -m pip install --quiet --constraint requirements.lock
PYTEST := OMP_NUM_THREADS=1 PYTHONDONTWRITEBYTECODE= $(BIN)/python -m pytest --numprocesses auto --maxprocesses 4 --dist worksteal

.PHONY: reproduce test test-quick validate validate-long test-lowest test-conda lint docs lab notebooks lock

reproduce: .venv/.runtime  ## Run the four notebooks; write figures/ and the scorecard
	$(BIN)/nearshore run --output figures

test: .venv/.development  ## The tests, nbval, and a rerun of each notebook with other parameters
	$(PYTEST) -m "not validation"

test-quick: .venv/.development  ## The same, without those that run a notebook or kill a process
	$(PYTEST) -m "not validation and not slow"

validate: .venv/.development  ## The slow tests: laboratory cases, the wheel, the browser
	$(PYTEST) -m "validation and not long"

validate-long: .venv/.development  ## The laboratory and field cases that are too slow for CI
	$(PYTEST) -m long

test-lowest: .venv/.development  ## The quick tests, with each dependency at its lower bound
	$(BIN)/uv venv --quiet --clear --python $(BIN)/python build/lowest
	$(BIN)/uv pip install --quiet --python build/lowest --resolution lowest-direct --editable .
	$(BIN)/uv pip freeze --quiet --python build/lowest --exclude-editable > build/lowest/pins.txt
	$(BIN)/uv pip install --quiet --python build/lowest --constraint build/lowest/pins.txt --editable '.[cluster,test]'
	$(PYTEST:$(BIN)/python=build/lowest/bin/python) -m "not validation and not slow"

test-conda:  ## Build environment.yml with micromamba, and run a notebook in it
	micromamba create --yes --quiet --prefix $(CURDIR)/build/conda --file environment.yml
	build/conda/bin/nearshore run 03 --output build/conda/figures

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

lock:  ## Write requirements.lock and environment.yml from pyproject.toml; needs uv
	$(PYTHON) .ci/environment.py > environment.yml
	uv pip compile pyproject.toml --all-extras --universal --python-version 3.11 \
		--no-header --no-annotate --quiet --output-file requirements.lock

$(BIN)/python:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "Python 3.11 or later is needed: make PYTHON=python3.11")'
	$(PYTHON) -m venv .venv

.venv/.runtime: pyproject.toml requirements.lock | $(BIN)/python
	$(INSTALL) --editable .
	@touch $@

.venv/.development: pyproject.toml requirements.lock | $(BIN)/python
	$(INSTALL) --editable '.[cluster,dev,docs,test]'
	@touch $@ .venv/.runtime
