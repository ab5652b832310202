"""Check values computed in a lesson against the numbers that the sources printed."""

from ._course.published import Report, check, numbers, published

__all__ = ["Report", "check", "numbers", "published"]
