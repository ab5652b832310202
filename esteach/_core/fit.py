"""A fit: one run of the recursion over a series, and all that can be read from it."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from itertools import chain, repeat
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from . import checks, dates
from .accuracy import heading, measures
from .intervals import interval
from .recursion import State, Weights, smooth
from .seasonal import remove
from .summary import Summarized

SCALES = ("original", "adjusted")
_TITLES = {
    "simple": "Simple smoothing",
    "trend": "Trend smoothing",
    "seasonal_smoothing": "Seasonal smoothing",
    "holt_winters": "Holt-Winters",
    "sobol_collins": "Sobol-Collins smoothing",
    "theta": "Theta method",
    "naive": "Naive forecast",
    "seasonal_naive": "Seasonal naive forecast",
    "drift": "Drift forecast",
}


@dataclass(frozen=True, repr=False, eq=False)
class Fit(Summarized):
    """What a smoothing method returns. Ask it for `table`, `forecast`, `accuracy` or `plot`."""

    method: str
    y: pd.Series
    weights: Mapping[str, float]
    warmup: int
    seasonal: str | None
    _start: State
    # The settings that the caller typed, which a workbook must not replace with formulas.
    _given: Mapping[str, Any] = field(default_factory=dict)
    # Opening periods that only supply start values, and so get no forecast.
    _skip: int = 0
    # Four rows (forecast, level, trend, updated index), with a column for each period.
    _path: np.ndarray = field(init=False)

    def __post_init__(self) -> None:
        weights = {name: checks.weight(name, value) for name, value in self.weights.items()}
        object.__setattr__(self, "weights", weights)
        level, trend, indices = self._start
        opening = [
            (math.nan, level, trend, indices[t % len(indices)]) for t in range(-self._skip, 0)
        ]
        steps = self._run(self.y.to_numpy()[self._skip :].tolist(), self._start, self._skip)
        object.__setattr__(
            self, "_path", np.hstack([np.transpose(opening), steps]) if opening else steps
        )

    @property
    def period(self) -> int | None:
        """The number of seasons in a cycle, or None without seasons."""
        return len(self._start.indices) if self.seasonal else None

    @property
    def initial_level(self) -> float:
        """The level before the first period that is forecast."""
        return self._start.level

    @property
    def initial_trend(self) -> float:
        """The trend before the first period that is forecast."""
        return self._start.trend

    @property
    def initial_indices(self) -> pd.Series | None:
        """The seasonal indices at the start, by season, or None without seasons."""
        return self._by_season(self._start.indices, self._skip)

    @property
    def indices(self) -> pd.Series | None:
        """The seasonal indices after the last value, by season, or None without seasons."""
        return self._by_season(self._end.indices, len(self.y))

    @property
    def table(self) -> pd.DataFrame:
        """The worksheet. A row's level and trend are those left after seeing its actual value."""
        actual, (forecast, level, trend, updated) = self.y.to_numpy(), self._path
        columns = {"actual": actual, "forecast": forecast, "error": actual - forecast}
        columns |= {"level": level, "trend": trend}
        if self.seasonal:
            columns["seasonal_index"] = self._index_used
            columns["adjusted"], columns["adjusted_forecast"] = self._scaled("adjusted")
            columns["adjusted_error"] = columns["adjusted"] - columns["adjusted_forecast"]
        if "season_weight" in self.weights:
            columns["updated_index"] = updated
        return pd.DataFrame(columns, index=self.y.index)

    def forecast(self, horizon: int, *, scale: str = "original") -> pd.Series:
        """Forecast the next `horizon` periods; on the "adjusted" scale, without their season."""
        horizon = checks.count("horizon", horizon)
        forecast, level, _, _ = self._ahead(horizon)
        values = forecast if checks.choice("scale", scale, SCALES) == "original" else level
        return pd.Series(values, dates.following(self.y.index, horizon), name="forecast")

    def interval(self, horizon: int, coverage: float = 0.95) -> pd.DataFrame:
        """Forecast with `lower` and `upper` limits, judged from all the one-step errors."""
        return interval(self, horizon, coverage)

    def accuracy(self, scale: str = "original") -> pd.DataFrame:
        """Measure the one-step errors in the warm-up sample and in the forecasting sample."""
        rows = {sample: self._measures(sample, scale) for sample in ("warmup", "forecasting")}
        return pd.DataFrame(rows.values(), index=list(rows))

    @property
    def control_limit(self) -> float:
        """Three times the warm-up RMSE, on the adjusted scale as in the sources.

        If the warm-up has no forecasts, the RMSE of all the errors stands in.
        """
        warmup = self._measures("warmup", "adjusted")
        return 3 * (warmup if warmup["n"] else self._measures("all", "adjusted"))["rmse"]

    @property
    def outliers(self) -> pd.Index:
        """The periods whose adjusted error lies outside the control limits."""
        actual, forecast = self._scaled("adjusted")
        rounding = 1e-12 * np.nanmax(np.abs(actual))
        return self.y.index[np.abs(actual - forecast) > self.control_limit + rounding]

    def with_weights(self, **weights: float) -> "Fit":
        """Run the same data from the same start with other weights."""
        for name in weights:
            checks.choice("The weight's name", name, self.weights)
        return replace(self, weights={**self.weights, **weights})

    def plot(self, horizon: int | None = None, *, scale: str = "original") -> Any:
        """Chart the actual values, the one-step forecasts, and `horizon` periods ahead."""
        from .._views.fit_charts import forecast

        return forecast(self, horizon, scale=scale)

    def to_excel(
        self, path: str | Path, *, horizon: int | None = None, overwrite: bool = False
    ) -> Path:
        """Write the worksheet as a workbook of live formulas."""
        from .._files.saving import save
        from .._files.workbook import workbook

        return save(path, workbook(self, horizon), ".xlsx", overwrite)

    @property
    def _multiplicative(self) -> bool:
        return self.seasonal == "multiplicative"

    @property
    def _end(self) -> State:
        return self._state_after(len(self.y))

    def _ahead(self, horizon: int) -> np.ndarray:
        return self._run([math.nan] * horizon, self._end, len(self.y))

    def _state_after(self, periods: int) -> State:
        cycle = len(self._start.indices)
        recent = self._path[3, max(self._skip, periods - cycle) : periods].tolist()
        level, trend = self._path[1:3, periods - 1].tolist()
        return State(level, trend, (*self._start.indices, *recent)[-cycle:])

    @property
    def _index_used(self) -> np.ndarray:
        """The index behind each forecast: the one left by the same season a cycle earlier."""
        opening, later = np.split(self._path[3], [self._skip])
        return np.concatenate([opening, self._start.indices, later])[: len(self.y)]

    def _scaled(self, scale: str) -> tuple[np.ndarray, np.ndarray]:
        both = np.array([self.y.to_numpy(), self._path[0]])
        if checks.choice("scale", scale, SCALES) == "adjusted" and self.seasonal:
            both = remove(both, self._index_used, self._multiplicative)
        return both[0], both[1]

    def _rows(self, sample: str) -> slice:
        samples = {
            "warmup": slice(self.warmup),
            "forecasting": slice(self.warmup, None),
            "all": slice(None),
        }
        return samples[checks.choice("sample", sample, samples)]

    def _measures(self, sample: str, scale: str = "original") -> dict[str, float]:
        actual, forecast = (column[self._rows(sample)] for column in self._scaled(scale))
        return measures(actual, actual - forecast)

    def _run(self, values: list[float], start: State, first: int) -> np.ndarray:
        """Run the recursion from period number `first`, and refuse a run that breaks down."""
        steps: Iterator[Any] = smooth(values, start, Weights(**self.weights), self._multiplicative)
        if self._multiplicative:
            steps = chain(_until_division_by_zero(steps), repeat((math.nan,) * 4))
        path = np.fromiter(chain.from_iterable(steps), float, 4 * len(values)).reshape(-1, 4).T
        broken = ~(np.abs(path) < 1e152).all(axis=0)
        cause = "grow without limit. Lower the trend modifier or the weights"
        if self._multiplicative and self.weights.get("season_weight"):
            fallen = (path[0] <= 0) & ~np.isnan(values)
            if fallen.any() or np.isnan(path).any():
                broken |= fallen
                cause = "fall to zero or below. Use additive seasons, or a lower trend modifier"
        if broken.any():
            label = dates.following(self.y.index, 1, after=0, skip=first + int(broken.argmax()))
            raise ValueError(f"At period {label[0]} the forecasts {cause}.")
        return path

    def _by_season(self, indices: tuple[float, ...], position: int) -> pd.Series | None:
        if not self.period:
            return None
        first = dates.seasons(self.y.index[:1], self.period)[0] - 1 + position
        labels = pd.RangeIndex(1, self.period + 1, name="season")
        return pd.Series(np.roll(indices, first), labels, name="index")

    @property
    def _title(self) -> str:
        says_kind = self.seasonal and self.method != "seasonal_naive"
        return _TITLES[self.method] + (f", {self.seasonal} seasons" if says_kind else "")

    @property
    def _settings(self) -> str:
        return ", ".join(f"{k.replace('_', ' ')} {round(v, 3):g}" for k, v in self.weights.items())

    def _summary(self) -> tuple[str, list[str], pd.DataFrame]:
        coming, periods = self.forecast(1), self.y.index
        lines = [
            self._settings.capitalize(),
            f"Data from {periods[0]} to {periods[-1]}, warm-up to {periods[self.warmup - 1]}",
            f"Forecast for {coming.index[0]}: {checks.readable(coming.iloc[0])}",
            f"Outliers: {checks.some(self.outliers) or 'none'}",
        ]
        accuracy = self.accuracy().set_axis(["warm-up sample", "forecasting sample"])
        table = accuracy[["mse", "rmse", "mad"]].map(checks.readable).rename(columns=heading)
        table.insert(0, "errors", accuracy["n"])
        return self._title, lines, table[accuracy["n"] > 0]


def _until_division_by_zero(steps: Iterator[tuple[float, ...]]) -> Iterator[tuple[float, ...]]:
    try:
        yield from steps
    except ZeroDivisionError:
        return
