name: Test

on: [push, pull_request]

permissions:
  contents: read

jobs:
  readme:
    name: The README's commands on ${{ matrix.system }}
    runs-on: ${{ matrix.system }}
    timeout-minutes: 45
    env:
      PY_PYTHON: "3.12" # or `py` on Windows starts the newest Python that is installed
    strategy:
      fail-fast: false
      matrix:
        system: [ubuntu-latest, windows-latest, macos-latest]
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.12"
      - name: Install and build
        if: runner.os != 'Windows'
        run: |
          python3 -m venv .venv && .venv/bin/pip install ".[test]" && .venv/bin/python build_fmu.py flats-europe
      - name: Test
        if: runner.os != 'Windows'
        run: |
          .venv/bin/python -m pytest
      - name: Install and build on Windows
        if: runner.os == 'Windows'
        shell: cmd
        run: |
          py -m venv .venv && .venv\Scripts\pip install ".[test]" && .venv\Scripts\python build_fmu.py flats-europe
      - name: Test on Windows
        if: runner.os == 'Windows'
        shell: cmd
        run: |
          .venv\Scripts\python -m pytest

  wheel:
    name: The wheel, which is the same for all systems
    runs-on: ubuntu-latest
    timeout-minutes: 15
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.12"
      - run: pipx run build
      - uses: actions/upload-artifact@v4
        with:
          name: packages
          path: dist/
