"""The first sheet of `es.auto`'s workbook: it holds the data, and averages the other sheets."""

import numpy as np
import pandas as pd

from esteach.automatic import Auto, floor_for, name_of_method
from esteach.fit import Fit, rerun, run_of
from esteach_kit.excel.data_columns import copies, write_data
from esteach_kit.excel.forecast_block import ANSWER_ROWS, write_answer
from esteach_kit.excel.indices_sheet import write_indices_of
from esteach_kit.excel.sheet import POSITIVE, WEIGHT, Input, Rule, Sheet, between
from esteach_kit.excel.smoothing_sheet import write_floored, write_smoothing
from esteach_kit.excel.xlsx import Book, Formula


def write_auto(book: Book, result: Auto, y: pd.Series) -> None:
    """Write the average, a sheet for each fit, and the indices. `y` has its spare rows."""
    floor = floor_for(y)
    fits = [rerun(fit, y=y, floor=floor) for fit in result.fits]
    sheet = Sheet(book, "Forecast", name_of_method(result), y)
    headings = {"forecast": "Before the floor", "floored": "Forecast", "error": "Error"}
    write_data(sheet, headings, None, POSITIVE if run_of(fits[0]).multiplicative else Rule())
    sheet.row += ANSWER_ROWS
    write_shares(sheet, result, floor)

    parts = [write_smoothing(book, sheet_name(fit), fit, copies(sheet, y)) for fit in fits]
    averages = [average_of(parts, result, t) for t in range(len(y))]
    sheet.fill("forecast", [Formula(f"={each.text}", each.value) for each in averages])
    forecasts = np.array([average.value for average in averages])
    write_floored(sheet, forecasts, floor)
    errors = (y - np.maximum(forecasts, floor)).fillna(0).to_numpy()
    sheet.fill_down("error", '=IF({actual}="",0,{actual}-{floored})', errors)

    margin_text = "+".join(f"{_share_name(fit)}*{sheet_name(fit)}!margin" for fit in fits)
    margin = np.dot(result.shares, [part.named["margin"] for part in parts])
    write_answer(sheet, forecasts, Formula(margin_text, margin), floor)
    write_indices_of(fits[0], sheet)


def write_shares(sheet: Sheet, result: Auto, floor: float) -> None:
    """Write each fit's share of the average as an input, and the floor under the forecasts."""
    sheet.heading("Share of each sheet's forecast")
    for fit, share in zip(result.fits, result.shares, strict=True):
        sheet.line(sheet_name(fit), Input(share, between(0, 1)), name=_share_name(fit), **WEIGHT)
    total = "+".join(_share_name(fit) for fit in result.fits)
    sheet.check(f"ABS({total}-1)>1E-9", "The shares must add up to 1. For a third, type =1/3.")

    sheet.heading("Floor, if no value is negative")
    lowest = 0 if floor == 0 else "none"
    sheet.line(
        "Lowest forecast allowed", Formula('=IF(MIN(actuals)<0,"none",0)', lowest), name="lowest"
    )


def average_of(parts: list[Sheet], result: Auto, t: int) -> Formula:
    """Average period `t`'s forecasts on the fits' sheets. The text has no equals sign yet."""
    terms = [
        f"{_share_name(fit)}*{part.name}!{part.cell('forecast', t)}"
        for fit, part in zip(result.fits, parts, strict=True)
    ]
    values = [part.values["forecast"][t] for part in parts]
    return Formula("+".join(terms), np.dot(result.shares, values))


def sheet_name(fit: Fit) -> str:
    """Name a fit's sheet for its method."""
    return fit.method.capitalize()


def _share_name(fit: Fit) -> str:
    return f"{fit.method}_share"
