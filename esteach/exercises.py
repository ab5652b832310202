"""Self-checks for the exercise notebooks."""

from ._course.practice.work import Work, start

__all__ = ["Work", "start"]
