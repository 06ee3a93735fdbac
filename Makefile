PYTHON ?= python3
BIN := .venv/bin
# Building these three from source takes long and seldom works, so only a wheel will do.
INSTALL := $(BIN)/pip install --quiet --disable-pip-version-check --only-binary=llvmlite,numba,ortools
OR_EXPLAIN := || { echo "If pip found no matching distribution: there are wheels for Python 3.11 to 3.14 \
(3.13 on an Intel Mac), on the platforms in docs/install.md. Delete .venv and name such a Python, \
as in: make demo PYTHON=python3.13" >&2; exit 1; }

.PHONY: demo dev test lint smoke

demo: .venv/has-offduty
	$(BIN)/offduty demo

dev: .venv/has-dev

test: .venv/has-test
	$(BIN)/pytest --numprocesses=2 --dist=worksteal

# Each benchmark script at its smallest size, two at a time. It fails if any of them does.
smoke: .venv/has-test .venv/has-bench
	ls benchmarks/*.py | xargs -t -P 2 -I {} $(BIN)/python {} --smallest >/dev/null

lint: .venv/has-lint .venv/has-test
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

$(BIN)/pip:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "offduty needs Python 3.11 to 3.14. Name one, as in: make demo PYTHON=python3.13")'
	$(PYTHON) -m venv .venv

.venv/has-offduty: pyproject.toml | $(BIN)/pip
	@echo "Installing offduty into .venv"
	@$(INSTALL) --editable . $(OR_EXPLAIN)
	@touch $@

.venv/has-test .venv/has-lint .venv/has-bench: .venv/has-%: pyproject.toml | $(BIN)/pip
	@echo "Installing offduty[$*] into .venv"
	@$(INSTALL) --editable '.[$*]' $(OR_EXPLAIN)
	@touch $@ .venv/has-offduty

# All three in one install. Most modules are never imported, so Python compiles those that are.
.venv/has-dev: pyproject.toml | $(BIN)/pip
	@echo "Installing offduty[test,lint,bench] into .venv"
	@$(INSTALL) --no-compile --editable '.[test,lint,bench]' $(OR_EXPLAIN)
	@touch $@ .venv/has-test .venv/has-lint .venv/has-bench .venv/has-offduty
