PYTHON ?= $(shell command -v python3.11 || command -v python3)
BIN := .venv/bin

# Many tests start the command, which would otherwise compile its modules each time.
unexport PYTHONDONTWRITEBYTECODE

.PHONY: demo test pytest lint bindings differential fuzz benchmark

# The example day holds a refused series, so the expected exit status is 1.
demo: .venv/runtime
	rm -rf build/demo
	$(BIN)/esmp confirm examples/day --final --out build/demo --report build/demo/report.html; test $$? -eq 1
	$(BIN)/python examples/own_replies.py build/demo/own
	@ls -1R build/demo

# .ci/run raises these, adds the slow tests, and measures coverage.
test: export ESMP_KILLS ?= 10
test: export ESMP_DAYS ?= 4
test: export ESMP_EXAMPLES ?= 20
test: .venv/development
	@$(MAKE) --no-print-directory --jobs=2 lint pytest

pytest: .venv/development
	$(BIN)/pytest -n auto --dist worksteal $(if $(ESMP_SLOW),,-m "not slow") $(if $(ESMP_COVERAGE),--cov)

lint: .venv/development
	$(BIN)/ruff check .
	$(BIN)/ruff format --check --exclude generated .
	$(BIN)/mypy
	$(BIN)/lint-imports

bindings: .venv/development
	$(BIN)/python -m codegen "$(or $(PACKAGE),$(error give PACKAGE=the official schema package))"

differential: .venv/development reference
	ESMP_MUTANTS=4652 $(BIN)/pytest -n auto tests/conformance/test_differential.py

fuzz: .venv/development
	$(BIN)/python -m tests.fuzz --cases 200000

benchmark: .venv/development reference
	$(BIN)/python -m benchmarks

.PHONY: reference
reference:
	@test -d "$(ESMP_REFERENCE)/esmp-xsd" || { echo "Set ESMP_REFERENCE: see docs/reference/architecture.md."; exit 2; }

$(BIN)/python:
	$(PYTHON) -m venv .venv

.venv/runtime: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --disable-pip-version-check --editable .
	touch $@

.venv/development: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --disable-pip-version-check --editable '.[dev]'
	touch $@
