"""The instructor's kit. nbgrader does the marking; docs/teaching.md is the manual."""
