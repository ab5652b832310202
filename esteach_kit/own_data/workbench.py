"""Lesson 14's one panel, from a reader's file to a forecast and a workbook."""

from __future__ import annotations

import re
from collections.abc import Callable
from html import escape
from typing import Any

import ipywidgets as widgets
import pandas as pd

from esteach import dates
from esteach.charts.chart import as_widget
from esteach.charts.drawing import WIDEST
from esteach.charts.series_charts import series as series_chart
from esteach.charts.series_charts import year_over_year
from esteach.explore.controls import menu, switch
from esteach.explore.explorer import Explorer, alert
from esteach.explore.future_explorers import fan
from esteach.forecasting import DEFAULT, Forecast, forecast, history_of, readable_table
from esteach.notices import bounds_reached
from esteach.ranking import METHODS, usual_horizon
from esteach.series import Values, as_series, gaps_already_reported
from esteach_kit.excel import workbook
from esteach_kit.excel.downloads import link
from esteach_kit.own_data.source_form import SourceForm
from esteach_kit.own_data.weighing_up import (
    backtest_of,
    doubts_about_limits,
    fitted,
    verdict,
)

_FROM_THE_DATES = 0
_SEASONS = {"From the dates": _FROM_THE_DATES, "None": 1}
_SEASONS |= {f"{count} in a cycle": count for count in (*range(2, 14), 24, 48, 52)}
_IN_THE_MENU = "es.forecast"
_MOST_PERIODS_AHEAD = 120
_CYCLES_COMPARED = 6  # more lines than this make the year-over-year chart unreadable


class Workbench:
    """What `workbench` returns: a panel of five steps, from a file to a workbook.

    Attributes
    ----------
    series : Series or None
        What was read.
    fit : Forecast, Auto, Fit or None
        The chosen method, with the sliders' weights. It opens as `es.forecast`'s result.

    Examples
    --------
    >>> import esteach as es
    >>> len(es.explore.workbench([4, 6, 5, 7]).series)
    4
    """

    def __init__(self, sample: Values) -> None:
        self.series: pd.Series | None = None
        self._result: Forecast | None = None
        self._fit: Any = None
        self._explorer: Explorer | None = None
        self._busy = False

        self._form = SourceForm(self._take)
        self._seasons = menu("Seasons", _SEASONS, _FROM_THE_DATES)
        self._as_is = switch("Keep every value in")
        self._horizon = widgets.BoundedIntText(
            6,
            min=1,
            max=_MOST_PERIODS_AHEAD,
            description="Periods ahead",
            style={"description_width": "initial"},
        )
        self._method = menu("Method", [_IN_THE_MENU, *METHODS], _IN_THE_MENU)
        self._prepare = widgets.Button(description="Prepare downloads", layout={"width": "180px"})
        self._look, self._ranking, self._forecast, self._links = (widgets.VBox() for _ in range(4))
        self._steps = widgets.VBox(
            [
                *[_heading("2. Look for trend and season"), self._seasons, self._look, self._as_is],
                *[_heading("3. Rank the methods"), self._horizon, self._ranking],
                *[_heading("4. Adjust and forecast"), self._method, self._forecast],
                *[_heading("5. Take it with you"), self._prepare, self._links],
            ]
        )
        parts = [_heading("1. Give your data"), self._form.widget, self._steps]
        self.widget = widgets.VBox(parts, layout={"max_width": f"{WIDEST}px"})
        self.widget.add_class("esteach-workbench")

        for control in (self._seasons, self._as_is, self._horizon):
            control.observe(self._redo_every_step, "value")
        self._method.observe(self._redo_the_forecast, "value")
        self._prepare.on_click(lambda _: self._fill(self._links, self._downloads))
        self._form.message.value = "Showing a sample. Give a file of your own to replace it."
        series = as_series(sample)
        series.attrs = getattr(sample, "attrs", {})  # such as that it was read in percent
        self._take(series)

    @property
    def fit(self) -> Any:
        """The method as it now stands, or None if there is no forecast."""
        weights = dict(self._explorer.values) if self._explorer else {}
        weights.pop("percent", None)
        return self._fit.with_weights(**weights) if weights else self._fit

    def _take(self, series: pd.Series | None) -> None:
        """Start again with a new series, or with none while the source is unclear."""
        self.series = series
        self._fit = None
        self._explorer = None
        self._steps.layout.display = "none" if series is None else None
        if series is None:
            return
        self._busy = True  # so that putting the controls back redoes nothing
        self._seasons.value = _FROM_THE_DATES
        self._horizon.value = usual_horizon(series, None)
        self._as_is.value = False
        self._method.value = _IN_THE_MENU
        self._busy = False
        self._redo_every_step()

    def _redo_every_step(self, _: Any = None) -> None:
        if self._busy:
            return
        for box in (self._look, self._ranking, self._forecast):
            box.children = (widgets.HTML("Working..."),)
        self._fill(self._look, self._look_over)
        self._fill(self._ranking, self._rank)
        self._redo_the_forecast()

    def _redo_the_forecast(self, _: Any = None) -> None:
        if not self._busy:
            self._forget_downloads()
            self._fill(self._forecast, self._fan)

    def _forget_downloads(self, _: Any = None) -> None:
        self._links.children = ()

    def _fill(self, box: Any, make: Callable[[], list[Any]]) -> None:
        try:
            with gaps_already_reported():
                box.children = make()
        except ValueError as error:
            box.children = (widgets.HTML(alert(str(error))),)

    def _call_forecast(self, coverage: float = 0.95) -> Forecast:
        period, as_is = self._seasons.value or None, self._as_is.value
        return forecast(
            self.series, self._horizon.value, period=period, coverage=coverage, as_is=as_is
        )

    def _look_over(self) -> list[Any]:
        self._result = None  # and so it stays, if the next line refuses
        self._result = self._call_forecast()
        history = history_of(self._result)
        offer_as_is = history.was_cut or history.as_is
        self._as_is.layout.display = None if offer_as_is else "none"

        y: pd.Series = self.series
        period = dates.season_count_if_any(y.index, history.period)
        charts = [series_chart(y)]
        if period and len(y) > period:
            recent = y.iloc[-_CYCLES_COMPARED * period :]
            charts.append(year_over_year(recent.loc[recent.first_valid_index() :], period))
        notices = [_with_menus(line) for line in self._result.notices]
        return [
            *map(as_widget, charts),
            _lines([self._result.explanation[0], *notices]),
        ]

    def _looked_over(self) -> Forecast:
        if self._result is None:
            raise ValueError("This step waits on step 2. See the message there.")
        return self._result

    def _rank(self) -> list[Any]:
        result = self._looked_over()
        clear_winner, words = verdict(result)
        if result.ranking is None:
            return [_lines([words])]
        advice = "You can choose it in step 4." if clear_winner else "Stay with es.forecast."
        return [_table(result.ranking._repr_html_()), _lines([f"{words} {advice}"])]

    def _fan(self) -> list[Any]:
        self._fit = None
        self._explorer = None
        result, method, horizon = self._looked_over(), self._method.value, self._horizon.value
        history = history_of(result)
        if method == _IN_THE_MENU:
            fit = result
            test = backtest_of(result, DEFAULT)
            lines = result.explanation[1:]  # step 2 has told of the season
        else:
            fit = fitted(history, method)
            test = backtest_of(result, method)
            lines = getattr(fit, "explanation", [])
            lines += bounds_reached(self.series, fit.interval(horizon))

        self._explorer = fan(fit, horizon)
        self._fit = fit
        for control in self._explorer.controls.values():
            control.observe(self._forget_downloads, "value")
        return [_lines(lines + doubts_about_limits(fit, test)), self._explorer.widget]

    def _downloads(self) -> list[Any]:
        if self._explorer is None:
            raise ValueError("There is no forecast to download yet. See the message in step 4.")
        horizon = self._horizon.value
        coverage = self._explorer.values["percent"] / 100
        fit = self._call_forecast(coverage) if self._method.value == _IN_THE_MENU else self.fit
        limits = fit.interval(horizon, coverage)
        files = {"forecast.xlsx": workbook(fit, horizon), "forecast.csv": limits.to_csv().encode()}
        links = [widgets.HTML(link(name, content)) for name, content in files.items()]
        return [*links, _table(readable_table(limits).to_html(border=0))]

    def __repr__(self) -> str:
        return "Run this cell to open the workbench."

    def _repr_mimebundle_(self, **_: Any) -> tuple[dict[str, Any], dict[str, Any]]:
        data, metadata = (
            self._explorer._repr_mimebundle_() if self._explorer else ({}, {"esteach": {}})
        )
        return data | self.widget._repr_mimebundle_() | {"text/plain": repr(self)}, metadata


def workbench(sample: Values) -> Workbench:
    """Open a panel that takes your file or pasted cells, and gives `es.forecast`'s answer.

    Parameters
    ----------
    sample : list or Series
        The values to show until you give your own.

    Returns
    -------
    Workbench
        It shows itself as the last line of a cell.

    Examples
    --------
    >>> import esteach as es
    >>> es.explore.workbench([4, 6, 5, 7])
    Run this cell to open the workbench.
    """
    return Workbench(sample)


def _with_menus(notice: str) -> str:
    """A notice gives its advice in Python. Here there is a menu for it."""
    notice = re.sub(r"give period=(\d+)", r"set Seasons to \1 in a cycle", notice)
    return re.sub(r'read the file again with every="(\w+)"', r"total by \1, in step 1", notice)


def _heading(text: str) -> Any:
    return widgets.HTML(f'<h3 style="margin:14px 0 2px">{text}</h3>')


def _lines(lines: list[str]) -> Any:
    text = "".join(f'<p style="line-height:1.5;margin:4px 0">{escape(line)}</p>' for line in lines)
    return widgets.HTML(text)


def _table(html: str) -> Any:
    return widgets.HTML(
        f'<div class="jp-RenderedHTMLCommon jp-RenderedHTML" style="line-height:1.5">{html}</div>'
    )
