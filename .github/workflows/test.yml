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
      - uses: actions/checkout@v4
      - run: git config --global --add safe.directory "*"
      # Installs Chromium and LibreOffice, then runs `python run.py test`, ruff and mypy.
      - run: bash .ci/run

  newest:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.13"
      - run: python tools/check_versions.py newest
