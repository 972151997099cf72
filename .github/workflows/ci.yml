name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  check:
    runs-on: ubuntu-latest
    timeout-minutes: 30
    steps:
      - uses: actions/checkout@v7
        with:
          persist-credentials: false
      - uses: actions/setup-python@v7
        with:
          python-version: "3.11"
      - run: .ci/run

  platform:
    strategy:
      fail-fast: false
      matrix:
        os: [windows-latest, macos-latest, ubuntu-latest]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 30
    steps:
      - uses: actions/checkout@v7
        with:
          persist-credentials: false
      - uses: actions/setup-python@v7
        with:
          python-version: "3.x"
      - run: python -m pip install ".[test]"
        env:
          LZSPEC_NATIVE: "1"
      - run: python -m pytest -q -rs tests/runner/test_platform.py tests/runner/test_windows.py
      - if: runner.os == 'macOS'
        run: python -m pytest -q -rs tests/runner/test_processes.py tests/runner/test_interrupts.py tests/reference/test_lzspec_files.py
      - name: The native engine conforms, through the action
        uses: ./
        with:
          impl: native
          level: canonical
