PYTHON ?= python3
PORT ?= 8000
BIN := .venv/bin

.PHONY: run test check lint fields bench chaos validation pins

run: .venv/.run
	@exec $(BIN)/foldipole serve --port $(PORT) --example --follow-parent

# The long acceptance tests go first, and mostly wait, so three processes suit two cores.
test: .venv/.dev
	$(BIN)/pytest -n 3 --dist loadfile --no-loadscope-reorder

check: lint
	$(BIN)/pytest -n 2 --dist loadfile -m "not slow" tests/unit

fields: .venv/.dev
	$(BIN)/python tools/write_fields.py

lint: .venv/.dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports --no-cache --no-logo

bench: .venv/.dev
	PYTHONPATH=tests $(BIN)/python -m benchmarks $(ONLY)

chaos: .venv/.dev
	$(BIN)/pytest -s tests/acceptance/chaos.py

validation: .venv/.dev
	$(BIN)/python validation/report.py

pins: .venv/.dev
	$(BIN)/uv pip compile $(PIN_FLAGS) pyproject.toml --extra dev -o requirements/dev.txt
	$(BIN)/uv pip compile $(PIN_FLAGS) pyproject.toml -c requirements/dev.txt -o requirements/run.txt

PIN_FLAGS := --quiet --universal --python-version 3.11 --no-header --no-annotate

$(BIN)/pip:
	@$(PYTHON) -c 'import sys; sys.version_info >= (3, 11) or sys.exit("Foldipole needs Python 3.11 or later: make PYTHON=python3.11")'
	$(PYTHON) -m venv .venv

.venv/.%: requirements/%.txt pyproject.toml | $(BIN)/pip
	$(BIN)/pip install --quiet --disable-pip-version-check -r $< -e .
	@# pip compiles what it installs, but not a checkout, and Python may be told to save no bytecode.
	$(BIN)/python -m compileall -q foldipole api worker formats models physics migrations
	@touch $@
