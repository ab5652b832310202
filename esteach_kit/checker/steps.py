"""Run a solution one step at a time, as someone would who copies down each figure."""

import ast
import warnings
from collections.abc import Callable
from functools import lru_cache
from types import CodeType
from typing import Any

import pandas as pd

from esteach_kit.checker.figures import with_working_kept, work_out

Rounding = Callable[[float], float]


def run_steps(
    code: str, names_before: dict[str, Any], rounding: Rounding | None = None
) -> dict[str, Any]:
    """Run `code`, and return all that is then named. `rounding` is applied between its steps."""
    names = {**names_before, "work_out": work_out}
    with warnings.catch_warnings(action="ignore"):
        for step in _compiled_steps(code):
            if rounding:
                _round_figures(names, names_before, rounding)
            exec(step, names)
    return names


def _round_figures(names: dict[str, Any], names_before: dict[str, Any], rounding: Rounding) -> None:
    """Round every number, and every column that this solution has made. The data stay whole."""
    for name, value in names.items():
        if isinstance(value, float):
            names[name] = work_out(rounding, value)
        elif isinstance(value, pd.Series) and value is not names_before.get(name):
            names[name] = value.map(rounding, na_action="ignore")


@lru_cache(maxsize=1024)  # the same code is run on every student's series
def _compiled_steps(code: str) -> list[CodeType]:
    return [compile(with_working_kept(step), "<string>", "exec") for step in ast.parse(code).body]
