"""The workbook of `es.forecast`. It follows esteach/blending.py, step by step."""

from typing import Any

import numpy as np
import pandas as pd

from esteach.automatic import Auto
from esteach.blending import (
    CEILING,
    LARGEST_LOG,
    LONG_WEIGHT,
    MOST_FREEDOM,
    SPREAD_PER_MAD,
    Blend,
)
from esteach.fit import rerun
from esteach.forecasting import Forecast, blend_of
from esteach.intervals import t_multiplier
from esteach.seasons import restore
from esteach.start_values import known_rows
from esteach_kit.excel.auto_sheet import average_of, sheet_name, write_shares
from esteach_kit.excel.data_columns import write_data
from esteach_kit.excel.forecast_block import ANSWER_ROWS, open_the_answer
from esteach_kit.excel.line_charts import draw, points
from esteach_kit.excel.sheet import INDEX, POSITIVE, WEIGHT, WHOLE, Input, Rule, Sheet, between
from esteach_kit.excel.smoothing_sheet import NOT_NEGATIVE, write_smoothing
from esteach_kit.excel.xlsx import Book, Formula

_CEILING = f"{CEILING}*MAX(largest,{{plain}})"
_LIVE = [
    "The white cells are live. Type a new value under Actual on the first sheet, and the "
    "forecasts, the spread and the limits all follow.",
    "The yellow cells are not live. Python chose them from the data as they stood: the seasonal "
    "indices, the weights, any steady growth, and the widening of the limits with each step "
    "ahead. It also chose whether errors are percentages. To have all that chosen again, make a "
    "new workbook.",
]


def write_forecast(book: Book, result: Forecast, y: pd.Series) -> None:
    """Write the forecast, its notes, and the sheets behind it. `y` has its spare rows."""
    model = blend_of(result)
    sheet = Sheet(book, "Forecast", "Forecast", y)
    _write_notes(book, result)
    write_data(sheet, _headings(model), None, NOT_NEGATIVE if model.floor == 0 else Rule())
    sheet.row += ANSWER_ROWS
    write_shares(sheet, model.plain, model.floor)

    _write_adjusted(sheet, model)
    _write_autos(sheet, model)
    _write_base(sheet, model)
    _write_forecasts(sheet, model)
    _write_spread(sheet, model, result.coverage)
    _write_limits(sheet, model, result.coverage)
    _write_answer(sheet)


def _headings(model: Blend) -> dict[str, str]:
    """List the columns that this forecast needs: the answers first, and then the working."""
    headings = {"forecast": "Forecast", "lower": "Lower limit", "upper": "Upper limit"}
    headings |= {"index": "Seasonal index", "adjusted": "Adjusted", "plain": "From the values"}
    if model.in_percent:
        headings["logged"] = "From the logarithms"
    if model.lean:
        headings["average"] = "Long average"
    headings |= {"base": "Combined", "grown": "With steady growth"}
    headings["error"] = "Error, as a logarithm" if model.in_percent else "Error"
    return headings | {"margin": "Margin"}


def _write_notes(book: Book, result: Forecast) -> None:
    notes = book.writer.add_worksheet("Notes")
    notes.hide_gridlines(2)
    notes.set_column("A:A", 110)
    notes.fit_to_pages(1, 0)
    parts = {
        "What stood out in the data": result.notices or ["Nothing."],
        "How the forecast was made": result.explanation,
        "Which cells are live": _LIVE,
    }
    row = 0
    for heading, lines in parts.items():
        notes.write_string(row, 0, heading, book.style(bold=True, font_size=12))
        for number, line in enumerate(lines, row + 1):
            notes.write_string(number, 0, line, book.style(text_wrap=True, valign="top"))
        row += len(lines) + 2


def _with_its_season(model: Blend, adjusted: str) -> str:
    return f"({adjusted}){'*' if model.season.multiplicative else '+'}{{index}}"


def _future(sheet: Sheet) -> int:
    return len(sheet.y) - sheet.book.length


def _write_adjusted(sheet: Sheet, model: Blend) -> None:
    """Write each period's index, and take it out. A closed period is left empty."""
    season = model.season
    indices = np.append(season.past, np.resize(season.coming, _future(sheet)))
    sheet.fill("index", [Input(index, rule=None) for index in indices], **INDEX)
    sheet.require(sheet.range("index"), NOT_NEGATIVE if season.multiplicative else Rule())
    text = '=IF({actual}="","",{actual}-{index})'
    if season.multiplicative:
        text = '=IF(OR({actual}="",{index}=0),"",{actual}/{index})'
    sheet.fill_down("adjusted", text, np.append(model.adjusted, np.full(_future(sheet), np.nan)))
    largest = Formula("=MAX(adjusteds)", np.nanmax(model.adjusted))
    sheet.line("Largest adjusted value", largest, name="largest")


def _write_autos(sheet: Sheet, model: Blend) -> None:
    """Smooth the adjusted values and their logarithms on sheets of their own, and fetch both."""
    forecasts = []
    for text, value in _smooth(sheet, model.plain, "", '=IF(#="","",#)'):
        forecasts.append(Formula(f"=MAX(lowest,{text})", max(value, model.floor)))
    sheet.fill("plain", forecasts)
    if model.logs is None:
        return
    averages = _smooth(sheet, model.logs, "Log", '=IF(N(#)>0,LN(#),"")')
    forecasts = []
    for (text, value), ceiling in zip(averages, model.ceiling(sheet.column("plain")), strict=True):
        turned_back = min(np.exp(min(value, LARGEST_LOG)), ceiling)
        forecasts.append(Formula(f"=MIN(EXP(MIN({text},{LARGEST_LOG})),{_CEILING})", turned_back))
    sheet.fill("logged", forecasts)


def _smooth(sheet: Sheet, result: Auto, prefix: str, copy: str) -> list[Formula]:
    """Write a sheet for each of auto's fits, and return the average of each period's forecasts."""
    values = np.append(result.y, np.full(_future(sheet), np.nan))
    adjusted = sheet.column("adjusted")
    first = np.argmax(adjusted > 0) if prefix else known_rows(adjusted)[0]
    data = []
    for t, value in enumerate(values):
        cell = sheet.cell("adjusted", max(t, int(first)))  # opening gaps take the first value
        data.append(Formula(copy.replace("#", f"{sheet.name}!{cell}"), value))
    y = pd.Series(values, sheet.y.index, name="logarithms" if prefix else "adjusted values")
    parts = [
        write_smoothing(sheet.book, prefix + sheet_name(fit), rerun(fit, y=y), data, floored=False)
        for fit in result.fits
    ]
    return [average_of(parts, result, t) for t in range(len(y))]


def _write_base(sheet: Sheet, model: Blend) -> None:
    """Combine the forecasts of the adjusted values, and measure the errors."""
    text, base = "{plain}", sheet.column("plain")
    if model.in_percent:
        text, base = "({plain}+{logged})/2", (base + sheet.column("logged")) / 2
    if model.lean:
        sheet.heading("The long average")
        sheet.line("Its share", Input(model.lean, between(0, 1)), name="lean", **WEIGHT)
        sheet.line("Its start", Input(model.long_average[0]), name="average_start")
        averages = np.pad(model.long_average, (0, _future(sheet) - 1), mode="edge")
        moved = f"{{average-1}}+{LONG_WEIGHT}*({{adjusted-1}}-{{average-1}})"
        sheet.fill("average", [Formula("=average_start", averages[0])])
        sheet.fill_down("average", f'=IF({{adjusted-1}}="",{{average-1}},{moved})', averages, 1)
        text, base = f"(1-lean)*{text}+lean*{{average}}", base + model.lean * (averages - base)
    sheet.fill_down("base", f"={text}", base)

    error = '=IF({adjusted}="","",{adjusted}-{base})'
    if model.in_percent:
        error = '=IF(N({adjusted})>0,LN({adjusted}/{base}),"")'
    errors = np.append(model.past_errors(1)[0], np.full(_future(sheet), np.nan))
    sheet.fill_down("error", error, errors, **INDEX if model.in_percent else {})


def _write_forecasts(sheet: Sheet, model: Blend) -> None:
    """Move the future toward the steady line, and put the season back."""
    growth = model.growth
    sheet.heading("Steady growth")
    sheet.line("Its share", Input(growth.share, between(0, 1)), name="growth_share", **WEIGHT)
    label = "Change in the logarithm" if growth.of_logarithms else "Change in a period"
    sheet.line(label, Input(growth.step), name="growth_step", **INDEX)
    last = Formula("=SUMPRODUCT(MAX(ISNUMBER(errors)*periods))", model.latest + 1)
    sheet.line("No. of the last value", last, name="last_known", **WHOLE)

    start, change = "INDEX(adjusteds,last_known)", "growth_step*({period}-last_known)"
    line = f"{start}+{change}"
    if growth.of_logarithms:
        line = f"{start}*EXP(MIN({change},{LARGEST_LOG}))"
    if model.floor == 0:
        line = f"MEDIAN(0,{line},{_CEILING})"
    text = f"=IF({{period}}<next_period,{{base}},{{base}}+growth_share*({line}-{{base}}))"
    past = sheet.column("base")[: sheet.book.length]
    grown = np.append(past, model.ahead(_future(sheet)))
    sheet.fill_down("grown", text, grown)
    forecasts = restore(grown, sheet.column("index"), model.season.multiplicative)
    sheet.fill_down("forecast", f"={_with_its_season(model, '{grown}')}", forecasts, bold=True)


def _write_spread(sheet: Sheet, model: Blend, coverage: float) -> None:
    """Work out the size of the errors, and how many spreads the limits reach."""
    sheet.heading("The limits")
    sheet.line(
        "Coverage", Input(coverage, between(0.001, 0.9999)), name="coverage", num_format="0.0%"
    )
    weight = Input(model.error_weight, between(0, 0.99))
    sheet.line("Weight of the latest error", weight, name="error_weight", **WEIGHT)
    weights = "IF(ISNUMBER(errors),EXP(LN(1-error_weight)*(last_known-periods))"
    mad = f"SUM({weights}*ABS(errors)))/SUM({weights}))"
    if model.growth.share:
        sheet.line("Most MAD, on so steady a line", Input(model.most_mad), name="most_mad", **INDEX)
        mad = f"MIN({mad},most_mad)"
    sheet.line("Smoothed MAD", Formula(f"{{={mad}}}", model.mad), name="mean_size", **INDEX)

    sheet.line("Values used", Formula("=COUNT(adjusteds)", model.count), name="used", **WHOLE)
    sheet.line("Indices fitted", Input(model.indices_fitted), name="fitted", **WEIGHT)
    left = f"used-{model.numbers_fitted}"
    text = f"={SPREAD_PER_MAD}*mean_size*SQRT(used/MAX({left},1)*(used+fitted)/(used-fitted))"
    sheet.line("Spread of the errors", Formula(text, model.spread), name="spread", **INDEX)
    if model.in_percent:
        doubt = Input(model.doubt_in_the_season)
        sheet.line("Doubt in an index", doubt, name="doubt", **INDEX)
    freedom = Formula(f"=MEDIAN(1,INT({left}-fitted),{MOST_FREEDOM})", model.freedom)
    sheet.line("Degrees of freedom", freedom, name="freedom", **WHOLE)
    formula = Formula("=_xlfn.T.INV.2T(1-coverage,freedom)", t_multiplier(coverage, model.freedom))
    sheet.line("Multiplier", formula, name="multiplier", **INDEX)


def _write_limits(sheet: Sheet, model: Blend, coverage: float) -> None:
    """Give each future period its limits. Chart them, and list the widening under the chart."""
    future = _future(sheet)
    widening = model.widening(model.steps_ahead(future)[-1])
    limits = model.interval(future, coverage)

    def in_the_future(key: str, text: str, values: np.ndarray, **look: Any) -> None:
        blanks = np.full(sheet.book.length, np.nan)
        formula = f'=IF({{period}}<next_period,"",IFERROR({text},""))'
        sheet.fill_down(key, formula, np.concatenate([blanks, values]), **look)

    spread = "spread*INDEX(widenings,{period}-last_known)"
    lower, upper = "{grown}-{margin}", "{grown}+{margin}"
    if model.in_percent:
        spread = f"SQRT(SUMSQ({spread},IF({{index}}>0,doubt*LN({{index}}),0)))"
        factor = f"EXP(MIN({{margin}},{LARGEST_LOG}))"
        lower, upper = f"{{grown}}/{factor}", f"{{grown}}*{factor}"
    if model.floor == 0:
        lower, upper = f"MAX(0,{lower})", f"MIN({upper},{_CEILING})"
    margins = sheet.named["multiplier"] * model.spreads_ahead(future)
    in_the_future("margin", f"multiplier*{spread}", margins, **INDEX)
    in_the_future("lower", _with_its_season(model, lower), limits["lower"].to_numpy())
    in_the_future("upper", _with_its_season(model, upper), limits["upper"].to_numpy())

    columns = {"Actual": "actual", "Forecast": "forecast"}
    columns |= {"Upper limit": "upper", "Lower limit": "lower"}
    draw(sheet, "Actual and forecast", {name: points(sheet, key) for name, key in columns.items()})
    sheet.heading("Steps ahead", "Widening")
    first_row = sheet.row + 1
    for step, factor in enumerate(widening, 1):
        sheet.line(step, Input(factor, rule=None), **INDEX)
    cells = f"$B${first_row}:$B${sheet.row}"
    sheet.define("widenings", cells)
    sheet.require(cells, POSITIVE)


def _write_answer(sheet: Sheet) -> None:
    """Fill the rows kept at the top with the next period's forecast and limits."""
    t = sheet.book.length

    def coming(key: str) -> Formula:
        return Formula(f'=IF(problem="",INDEX({key}s,next_period),"")', sheet.values[key][t])

    open_the_answer(sheet, coming("forecast"))
    sheet.line("Its limits, from and to", coming("lower"), coming("upper"))
    sheet.line("Later periods are at the foot of the table.")
    sheet.line("The sheet Notes says what was left out, and which cells are live.")
