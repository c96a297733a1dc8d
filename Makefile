PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin
COMPILED := $(addprefix linter/alnlint/scanning/,scanner.py kernels.py *.pxd)

.PHONY: demo test test-installs lint docs fuzz benchmark

$(VENV)/.installed: pyproject.toml setup.py $(COMPILED)
	$(PYTHON) -m venv $(VENV)
	$(BIN)/pip install --quiet --editable .
	touch $@

$(VENV)/.developing: $(VENV)/.installed
	$(BIN)/pip install --quiet --editable '.[dev]'
	touch $@

demo: $(VENV)/.installed
	$(BIN)/alnlint check --isolated --fail-on warning examples/sound
	$(BIN)/alnlint check --isolated --fail-on never examples/faulty
	@$(BIN)/alnlint check --isolated --output-format concise $(sort $(wildcard examples/faulty/*)) \
		| diff examples/expected.txt - && echo "These are the expected diagnostics."

test: $(VENV)/.developing
	$(BIN)/pytest -q

test-installs: $(VENV)/.developing
	$(BIN)/pytest -q -m installs

lint: $(VENV)/.developing
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy --strict
	$(BIN)/lint-imports --no-cache --no-logo

docs: $(VENV)/.installed
	$(BIN)/python docs/generate.py

# The property tests at length, against a separate build that checks every index.
fuzz:
	$(PYTHON) -m venv build/fuzz
	ALNLINT_CHECK_BOUNDS=1 build/fuzz/bin/pip install --quiet '.[dev]'
	build/fuzz/bin/pytest -q --hypothesis-profile long tests/properties tests/scanning

benchmark:
	$(PYTHON) -m venv build/benchmark
	build/benchmark/bin/pip install --quiet '.[bench]'
	build/benchmark/bin/python benchmarks/run.py
