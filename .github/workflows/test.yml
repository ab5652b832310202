# This workflow has not been run on GitHub yet. See docs/install.md.
name: Test

on:
  push:
  pull_request:
  schedule:
    - cron: "17 4 1 * *" # monthly, to notice when a new library release changes a number

permissions:
  contents: read

jobs:
  pinned:
    runs-on: ubuntu-latest
    container: python:3.12-bookworm
    steps:
      - uses: actions/checkout@v7
      - run: git config --global --add safe.directory "*"
      # Installs Chromium and LibreOffice, then runs `python run.py test`, ruff and mypy.
      - run: bash .ci/run

  laptop:
    strategy:
      fail-fast: false
      matrix:
        os: [windows-latest, macos-latest]
        # The oldest, which reads a .pth file in the local code page, and the newest.
        python: ["3.11", "3.15"]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 45
    steps:
      - uses: actions/checkout@v7
      - uses: actions/setup-python@v7
        with:
          python-version: ${{ matrix.python }}
      # From a folder with an accent and a space: a forecast, JupyterLab, a class, and every lesson.
      - run: python tools/check_laptop.py

  newest:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v7
      - uses: actions/setup-python@v7
        with:
          python-version: "3.13"
      - run: python tools/check_versions.py newest
