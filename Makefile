PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin
COMPILED := $(addprefix linter/alnlint/scanning/,scanner.py *kernels.py *.pxd)
EXTENSION := editors/vscode

.PHONY: demo test test-installs test-readers dist extension lint-extension test-extension
.PHONY: test-chain-readers test-browser screenshot lint docs fuzz benchmark

$(VENV)/.installed: pyproject.toml setup.py $(COMPILED)
	$(PYTHON) -m venv $(VENV)
	$(BIN)/pip install --quiet --editable .
	touch $@

$(VENV)/.developing: $(VENV)/.installed
	$(BIN)/pip install --quiet --editable '.[dev]'
	touch $@

$(VENV)/.distributing: $(VENV)/.developing
	$(BIN)/pip install --quiet --editable '.[distribution]'
	touch $@

$(VENV)/.browsing: $(VENV)/.developing
	$(BIN)/pip install --quiet --editable '.[browser]'
	touch $@

demo: $(VENV)/.installed
	$(BIN)/alnlint check --isolated --fail-on warning examples/sound
	$(BIN)/alnlint check --isolated --fail-on never examples/faulty
	@$(BIN)/alnlint check --isolated --output-format concise $(sort $(wildcard examples/faulty/*)) \
		| diff examples/expected.txt - && echo "These are the expected diagnostics."
	$(BIN)/alnlint stats --isolated examples/releases/1
	$(BIN)/alnlint check --isolated --quiet examples/releases/1 --report stats=build/release-1.json
	$(BIN)/alnlint check --isolated examples/releases/2 --previous build/release-1.json; test $$? = 1
	@echo "Every file of release 2 is valid, and the counts of release 1 show what it has lost."
	@$(BIN)/alnlint check --isolated --fail-on never --report html=build/demo.html \
		examples/faulty examples/sound >/dev/null
	@echo "A report of the examples, with pictures, is in $(CURDIR)/build/demo.html"

# Hundreds of tests start alnlint, and without bytecode each would compile its source.
test: $(VENV)/.developing
	PYTHONDONTWRITEBYTECODE= $(BIN)/pytest -q --numprocesses logical --maxprocesses 8 --dist worksteal

test-installs: dist
	$(BIN)/pytest -q -m installs

# The HTML report in headless Chromium.
test-browser: $(VENV)/.browsing
	tests/browser/install-chromium.sh
	$(BIN)/pytest -q tests/browser

screenshot: $(VENV)/.browsing
	tests/browser/install-chromium.sh
	$(BIN)/python tests/browser/screenshot.py docs/report.png

# The reader profiles against the real readers. Those that are missing come from Debian or Ubuntu.
test-readers: $(VENV)/.developing
	tests/install-readers.sh maf
	$(BIN)/pytest -q tests/rules/maf/against_readers.py

# Apart from the others, since these need Java and R.
test-chain-readers: $(VENV)/.developing
	tests/install-readers.sh chain
	$(BIN)/pytest -q tests/rules/chain/against_chain_readers.py

lint: $(VENV)/.developing
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy --strict
	$(BIN)/lint-imports --no-cache --no-logo

# An sdist, and from it a manylinux wheel for this Python. auditwheel looks for patchelf on PATH.
dist: $(VENV)/.distributing
	rm -rf build/dist dist/*.whl dist/*.tar.gz
	ALNLINT_MUST_COMPILE=1 $(BIN)/python -m build --quiet --outdir build/dist
	PATH="$(abspath $(BIN)):$$PATH" auditwheel repair --wheel-dir dist build/dist/*.whl
	mv build/dist/*.tar.gz dist

# The VS Code extension. Only these targets need Node.
$(EXTENSION)/node_modules/.installed: $(EXTENSION)/package-lock.json
	cd $(EXTENSION) && npm ci --ignore-scripts --no-audit --no-fund --loglevel=error
	touch $@

build/code-server/.installed: $(EXTENSION)/test/install-code-server.sh
	$< $(@D)
	touch $@

extension: $(EXTENSION)/node_modules/.installed
	mkdir -p dist
	cd $(EXTENSION) && npm run --silent package

lint-extension: $(EXTENSION)/node_modules/.installed
	cd $(EXTENSION) && npm run --silent lint && npm test --silent

test-extension: extension build/code-server/.installed $(VENV)/.developing
	cd $(EXTENSION) && ALNLINT_VENV="$(abspath $(VENV))" npm run --silent test-editor

docs: $(VENV)/.installed
	$(BIN)/python docs/generate.py

# The property tests at length, against a separate build that checks every index.
# An inlined helper cannot raise, so a bad index there only warns.
fuzz:
	$(PYTHON) -m venv build/fuzz
	ALNLINT_CHECK_BOUNDS=1 build/fuzz/bin/pip install --quiet '.[dev]'
	build/fuzz/bin/pytest -q --hypothesis-profile long tests/properties tests/scanning tests/counts \
		-W error::pytest.PytestUnraisableExceptionWarning

benchmark:
	$(PYTHON) -m venv build/benchmark
	build/benchmark/bin/pip install --quiet '.[bench]'
	build/benchmark/bin/python benchmarks/run.py
