name: Test and build

on:
  push:
    branches: [main]
    tags: ["v*"]
  pull_request:
  workflow_dispatch:

permissions:
  contents: read

# setup-python runs python.org's installer on Windows and macOS, and builds its source on Linux.
jobs:
  test:
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-22.04, windows-latest, macos-latest]
        python: ["3.11", "3.12", "3.13"]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 45
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: ${{ matrix.python }}
      - run: python installer/bootstrap.py test

  build:
    needs: test
    if: ${{ !cancelled() }} # a failure on one system still leaves the others' installers to look at
    strategy:
      fail-fast: false
      matrix:
        # The oldest Ubuntu, since the program needs the glibc that it was built on.
        os: [ubuntu-22.04, windows-latest, macos-latest]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 45
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.11"
      - if: runner.os == 'Windows'
        run: choco install nsis --yes --no-progress
      - name: Build, install, self-test and remove
        run: python installer/build.py --check
      - name: Install from a wheel and from git
        if: runner.os == 'Linux'
        run: xvfb-run -a python -m installer.checks.wheel
      - uses: actions/upload-artifact@v4
        with:
          name: WaveYield-${{ runner.os }}
          path: dist/*
          if-no-files-found: error
