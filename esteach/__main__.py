"""Lets `python -m esteach` stand in for the esteach command."""

from ._course.cli import main

if __name__ == "__main__":
    raise SystemExit(main())
