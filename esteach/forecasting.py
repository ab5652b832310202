"""`es.forecast`: look a series over, learn its season, and forecast it with limits."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property, partial
from html import escape
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from esteach import checks, dates, kit
from esteach.automatic import Auto, auto
from esteach.blending import Blend, blend
from esteach.fit import Fit
from esteach.intervals import checked_coverage
from esteach.notices import (
    History,
    about_the_method,
    beyond_the_data,
    bounds_reached,
    is_slow_mover,
    look_over,
)
from esteach.ranking import METHODS, Comparison, rank, usual_horizon
from esteach.saving import save
from esteach.season_learning import is_a_week
from esteach.series import Values, as_series, gaps_already_reported, mend

if TYPE_CHECKING:
    from esteach.charts import Chart

_FEWEST_TO_RANK = 8
_ORIGINS = 8  # each method is tested from this many past dates
DEFAULT = "forecast"  # its name in a ranking


def forecast(
    y: Values | pd.DataFrame,
    horizon: int | None = None,
    *,
    period: int | None = None,
    coverage: float = 0.95,
    as_is: bool = False,
) -> Forecast:
    """Look a series over, and forecast it with limits. Start here for data of your own.

    Anything odd is named, and a value like no other is left out. It learns any season, forecasts
    with `auto` from the values and from their logarithms, and follows growth that is beyond doubt.
    Its numbers may improve between releases. Those of `auto` never change.

    Parameters
    ----------
    y : list, Series or DataFrame
        The values, oldest first. A table needs one column of values, and may have one of dates.
    horizon : int, optional
        How many periods to forecast. The default is one cycle of seasons, or 6.
    period : int, optional
        The seasons in a cycle, such as 12, if the dates do not tell. 1 means no season.
    coverage : float, default 0.95
        How often the limits should hold what happens.
    as_is : bool, default False
        True keeps in the values that would be left out. They are still named.

    Returns
    -------
    Forecast
        It shows itself as its notices, a chart and a table.

    Examples
    --------
    >>> import esteach as es
    >>> result = es.forecast(es.load("retail_sales"), 4)
    >>> result.table["forecast"].round().to_list()
    [50.0, 61.0, 60.0, 87.0]
    >>> result.notices
    []
    """
    if isinstance(y, pd.DataFrame) and y.shape[1] > 1:
        y = kit.load("read_series")(y)
    series, mended = mend(y)
    if series.count() < 2:
        raise ValueError("One value cannot show how large errors can be. Give a longer series.")
    if horizon is None:
        horizon = usual_horizon(series, period)
    history = look_over(series, period, as_is=as_is)
    model = blend(history.y, history.cycle, has_stopped=history.has_stopped)
    table = model.interval(horizon, checked_coverage(coverage))
    notices = history.notices + about_the_method(history, model)
    notices += bounds_reached(y, table) + beyond_the_data(model, table)
    for note in mended:
        if not note.startswith("There is no value"):  # the look has told of those that matter
            history = history.noting(note, routine=True)
    return Forecast(table, notices, coverage, history, model)


def by_name(name: str, y: Values, *, period: int | None = None) -> Any:
    """Fit one of the methods that a ranking lists, with its weights tuned on all the data.

    "simple", "trend" and "theta" take out a season first, if the test in `auto` finds one.

    Parameters
    ----------
    name : str
        "naive", "seasonal_naive", "drift", "simple", "trend", "theta", "holt_winters" or "auto".
        Or "forecast", for `es.forecast`.
    y : list or Series
        The values, oldest first. Write None for one that is missing.
    period : int, optional
        The number of seasons in a cycle, such as 12 for months. Dates usually tell it.

    Returns
    -------
    Fit, Auto or Forecast
        Ask it for `.forecast(6)`, `.interval(6)` or `.plot()`.

    Examples
    --------
    >>> import esteach as es
    >>> es.by_name("drift", [1, 2, 3]).forecast(1).to_list()
    [4.0]
    """
    if not isinstance(name, str):
        raise ValueError('Name a method first, in quotes, as in by_name("simple", y).')
    if checks.choice("The method", name, [*METHODS, DEFAULT]) == DEFAULT:
        return forecast(y, period=period)
    series = as_series(y)
    with gaps_already_reported():
        return METHODS[name](series, period=period)


@dataclass(frozen=True, repr=False, eq=False)
class Forecast:
    """What `forecast` returns. As the last line of a cell, it shows itself.

    Attributes
    ----------
    table : DataFrame
        A row for each coming period, with the columns forecast, lower and upper.
    coverage : float
        How often the limits should hold what happens.
    notices : list of str
        What you should act on. Read these before the numbers.
    explanation : list of str
        How the forecast was made, and anything routine.
    ranking : Comparison or None
        This forecast and the course's methods, ranked by a backtest when you first ask for it.
    y : Series
        The values that were used. Any that was left out is a gap.

    Examples
    --------
    >>> import esteach as es
    >>> result = es.forecast([12, 14, 13, 15, 16, 15, 17, 18], 3)
    >>> list(result.table.columns)
    ['forecast', 'lower', 'upper']
    """

    table: pd.DataFrame
    notices: list[str]
    coverage: float
    _history: History
    _blend: Blend

    @property
    def y(self) -> pd.Series:
        """The values that were used. Any that was left out is a gap."""
        return self._history.y

    @property
    def seasonal(self) -> str | None:
        """The kind of season that was used, or None."""
        return self._blend.season.kind

    @property
    def fits(self) -> tuple[Fit, ...]:
        """The worksheets of `auto` on `y`, for comparison. Their season is `auto`'s frozen one."""
        return self._auto.fits

    @property
    def shares(self) -> tuple[float, ...]:
        """The share that `auto` gives to each of `fits`."""
        return self._auto.shares

    @cached_property
    def _auto(self) -> Auto:
        with gaps_already_reported():
            return auto(self.y, period=self._history.period)

    @property
    def explanation(self) -> list[str]:
        """How the forecast was made, in plain words."""
        if self._history.has_stopped:
            return ["Sales have stopped, so the forecast is 0."]
        about_season = _about_the_season(self._blend, self._history.cycle)
        return [about_season, *_about_the_steps(self._blend), *self._history.routine]

    @cached_property
    def ranking(self) -> Comparison | None:
        """This forecast and the course's methods, ranked by a backtest. Under 8 values, None."""
        history = self._history
        if history.y.count() < _FEWEST_TO_RANK:
            return None
        # It comes first, and so wins a tie.
        contenders: dict[str, Any] = {DEFAULT: partial(forecast, as_is=history.as_is), **METHODS}
        return rank(
            contenders,
            history.y,
            len(self.table),
            history.period,
            start=None,
            max_origins=_ORIGINS,
            measure=measure_for(history),
        )

    def forecast(self, horizon: int) -> pd.Series:
        """Forecast any number of periods, without limits.

        Parameters
        ----------
        horizon : int
            How many periods to forecast.

        Returns
        -------
        Series
            One forecast for each coming period.

        Examples
        --------
        >>> import esteach as es
        >>> es.forecast([7, 7, 7]).forecast(2).round(2).to_list()
        [7.0, 7.0]
        """
        return self._blend.forecast(horizon)

    def interval(self, horizon: int, coverage: float = 0.95) -> pd.DataFrame:
        """Make a table like `table`, for another horizon or another coverage.

        Parameters
        ----------
        horizon : int
            How many periods to forecast.
        coverage : float, default 0.95
            How often the limits should hold what happens.

        Returns
        -------
        DataFrame
            The columns forecast, lower and upper.

        Examples
        --------
        >>> import esteach as es
        >>> result = es.forecast(es.load("victoria"))
        >>> result.interval(1, 0.8).round().iloc[0].to_list()
        [31.0, 25.0, 38.0]
        """
        return self._blend.interval(horizon, checked_coverage(coverage))

    def plot(self, horizon: int | None = None) -> Chart:
        """Chart the latest values, and the forecasts inside their limits.

        Parameters
        ----------
        horizon : int, optional
            How many periods to show, if not those of `table`.

        Returns
        -------
        Chart
            It shows itself as the last line of a cell.

        Examples
        --------
        >>> import esteach as es
        >>> es.forecast(es.load("victoria")).plot()
        Chart: Forecast, with 95% limits
        """
        from esteach.charts.chart import Chart
        from esteach.charts.fit_charts import fan_panel

        table = self.table if horizon is None else self.interval(horizon, self.coverage)
        return Chart(fan_panel(self._title, self.y, table))

    def to_excel(
        self, path: str | Path, *, horizon: int | None = None, overwrite: bool = False
    ) -> Path:
        """Write a workbook that gives the same numbers by formulas, and says which are live.

        Parameters
        ----------
        path : str
            The file's name, ending in .xlsx.
        horizon : int, optional
            How many periods to forecast, if not those of `table`.
        overwrite : bool, default False
            True replaces a file that already has that name.

        Returns
        -------
        Path
            Where the workbook is.

        Examples
        --------
        >>> import tempfile
        >>> import esteach as es
        >>> with tempfile.TemporaryDirectory() as folder:
        ...     es.forecast(es.load("victoria")).to_excel(f"{folder}/plan.xlsx").name
        'plan.xlsx'
        """
        workbook = kit.load("workbook")
        return save(path, workbook(self, horizon), ".xlsx", overwrite)

    @property
    def _title(self) -> str:
        return f"Forecast, with {100 * self.coverage:g}% limits"

    def __repr__(self) -> str:
        return "\n".join([*self.notices, self._title, readable_table(self.table).to_string()])

    def _repr_html_(self) -> str:
        return _notices_as_html(self.notices) + readable_table(self.table).to_html(border=0)

    def _ipython_display_(self) -> None:
        from IPython.display import display

        if self.notices:
            html = _notices_as_html(self.notices)
            display({"text/html": html, "text/plain": "\n".join(self.notices)}, raw=True)
        display(self.plot(), readable_table(self.table))


def history_of(result: Forecast) -> History:
    """Return what was looked over, for the command and the workbench."""
    return result._history


def blend_of(result: Forecast) -> Blend:
    """Return the working behind a forecast, for its workbook."""
    return result._blend


def _about_the_season(model: Blend, cycle: int | None) -> str:
    season, unit = model.season, dates.unit(model.y.index)
    if cycle is None:
        return "No season was tried: the data are yearly, or no period was given."
    every = "week" if unit == "day" and is_a_week(model.y.index, cycle) else f"{cycle} {unit}s"
    line = f"No season was used: nothing repeats clearly every {every}."
    if season.trust:
        line = (
            f"A pattern repeats every {every}. Its {season.kind} indices follow the latest "
            f"cycles most. Set against the noise, they earn {season.trust:.0%} of full trust."
        )
        if len(model.y) < 2 * cycle:
            line += " Part of it has been seen only once."
    if season.multiplicative and 0 < np.count_nonzero(season.coming) < cycle == len(season.coming):
        closed = np.sum(season.coming == 0)
        line += f" It is closed for {closed} of {cycle} {unit}s, where the forecast is 0."
    return line


def _about_the_steps(model: Blend) -> list[str]:
    if model.in_percent:
        lines = ["The forecast averages auto on the values, and auto on their logarithms."]
    else:
        why = "the errors are too large" if model.y.min() > 0 else "some values are not above zero"
        lines = [f"The forecast starts from auto's. Percentages are not used, as {why}."]
    if round(model.lean, 2):
        lines.append(
            "These days tend to come back to their long average, so the forecast then moves "
            f"{model.lean:.0%} of the way to it."
        )
    growth = model.growth
    if growth.share:
        step = f"{np.expm1(growth.step):.1%}" if growth.of_logarithms else f"{growth.step:,.4g}"
        lines.append(
            f"The change of {step} a {dates.unit(model.y.index)} has been steady, so the forecast "
            f"moves {growth.share:.0%} of the way to that line."
        )
    spread = f"{model.spread:.1%}" if model.in_percent else checks.readable(model.spread)
    return [*lines, f"The limits follow the latest errors, whose spread is about {spread}."]


def measure_for(history: History) -> str:
    """Choose what to rank by. On a slow mover, the MAD would reward a forecast of 0."""
    return "rmse" if is_slow_mover(history) else "mad"


def readable_table(table: pd.DataFrame) -> pd.DataFrame:
    """Write forecasts and limits as text, all with the decimals that show about four digits."""
    size = table["forecast"].abs().max()
    if size == 0:  # it has no digits to count
        size = 1
    whole_digits = int(np.floor(np.log10(size))) + 1
    decimals = min(max(4 - whole_digits, 0), 12)
    return table.map(lambda value: f"{value:,.{decimals}f}").rename_axis(None)


def _notices_as_html(notices: list[str]) -> str:
    style = "border-left:4px solid #D55E00;padding-left:8px"
    paragraphs = "".join(f'<p style="{style}">{escape(line)}</p>' for line in notices)
    # The classes stop a pair of dollar signs in a label from being typeset as mathematics.
    return f'<div class="tex2jax_ignore mathjax_ignore">{paragraphs}</div>'
