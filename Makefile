# Every target makes the environment in .venv if it is missing.
PYTHON ?= python3
IMPL ?= reference
BIN := .venv/bin
# A test that hangs fails by name, with its stack.
WATCHDOG := -o faulthandler_timeout=240 -o faulthandler_exit_on_timeout=true

.PHONY: conformance conformance-full fuzz-native test test-long lint docs site pyodide manual vectors mutation performance wine

conformance: .venv/installed-test
	$(BIN)/pytest -q conformance --impl="$(IMPL)"

# As a program, so that the native engine checks its streams and the two are held to each other. Over an hour of CPU.
conformance-full: .venv/installed-test
	$(BIN)/lzconform run --level canonical --depth full --timeout 3000 $(OPTIONS) \
		--impl "persistent:$(BIN)/python -m lzconform.adapters.reference_server"

test: .venv/installed-dev
	$(BIN)/pytest -q -rs -n auto --dist worksteal $(WATCHDOG) -m "not long" tests

test-long: .venv/installed-dev
	$(BIN)/pytest -q -rs -n auto --dist worksteal -m long tests

lint: .venv/installed-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/mypy --platform win32 --cache-dir .mypy_cache/win32 reference conformance
	$(BIN)/lint-imports --no-cache
	$(BIN)/shellcheck .ci/* tools/action/* tools/wine/run native/fuzz/run
	$(BIN)/actionlint -shellcheck $(BIN)/shellcheck

docs: .venv/installed-docs
	$(BIN)/mkdocs serve

site: .venv/installed-docs
	$(BIN)/mkdocs build --strict

pyodide: .venv/installed-docs
	$(BIN)/python tools/docsite/playground/runtime.py

# Rewrites the output that the pages show, from real runs.
manual: .venv/installed-test
	RENEW_MANUAL=1 $(BIN)/pytest -q tests/test_manual.py

vectors: .venv/installed-test
	$(BIN)/lzconform generate

mutation: .venv/installed-mutation
	PYTHONPATH=tools $(BIN)/python -m mutation $(OPTIONS)

fuzz-native:
	$(MAKE) -s -C native fuzz

performance: .venv/installed-test
	$(MAKE) -C native
	PYTHONPATH=tools $(BIN)/python -m performance $(OPTIONS)

wine: $(BIN)/python
	tools/wine/run $(OPTIONS)

$(BIN)/python:
	$(PYTHON) -c 'import sys; sys.exit("lzspec needs Python 3.11 or later: make PYTHON=python3.11" if sys.version_info < (3, 11) else 0)'
	$(PYTHON) -m venv .venv || { rm -rf .venv; exit 1; }

# Installing compiles the native engine, so a change to its sources installs again. The extra `dev` holds all others.
.PRECIOUS: .venv/installed-%
.venv/installed-%: pyproject.toml $(wildcard native/*.h native/src/* native/python/*.*) | $(BIN)/python
	$(BIN)/python -m pip install -q --disable-pip-version-check -e ".[$*]"
	touch $@ $(if $(filter dev,$*),$(addprefix .venv/installed-,test docs mutation))
