"""What the command and the workbench add to `es.forecast`: another method, and a verdict on it."""

from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from esteach import dates
from esteach.automatic import YEARLY_CAUTION, floor_for
from esteach.backtesting import Backtest
from esteach.fit import Fit, rerun
from esteach.forecasting import DEFAULT, Forecast, by_name, history_of, measure_for
from esteach.notices import History
from esteach.ranking import backtests_of
from esteach.series import gaps_already_reported

# A method is clearly better than es.forecast if it has a third less error overall, and less from
# three origins in four, with four origins at least.
_CLEAR_CUT_IN_ERROR = 1 / 3
_CLEAR_SHARE_OF_WINS = 0.75
_FEWEST_ORIGINS = 4
_POOR_COVERAGE = 0.75  # 95% limits that held less than this in a backtest are said to have failed
_ROUNDING = 1e-9  # as a share of the largest value


class Verdict(NamedTuple):
    """What a ranking shows. `clear_winner` is a method that beat es.forecast by more than luck."""

    clear_winner: str | None
    words: str


def verdict(result: Forecast) -> Verdict:
    """Say whether the backtest gives a reason to leave `es.forecast` for another method."""
    history, ranking = history_of(result), result.ranking
    if ranking is None:
        return Verdict(None, "There are too few values to test the methods on.")
    measure, tests, best = measure_for(history), backtests_of(ranking), ranking.best
    why = ""
    if measure == "rmse":
        why = " They are ranked by RMSE, as the MAD rewards a forecast of 0."
    if best == DEFAULT or DEFAULT not in tests:
        winner = "es.forecast" if best == DEFAULT else best
        return Verdict(None, f"{winner} did best in this test.{why}")

    our_error = ranking.table.loc[DEFAULT, measure]
    saving = our_error - ranking.table.loc[best, measure]
    wins = _error_by_origin(tests[best], measure) < _error_by_origin(tests[DEFAULT], measure)
    by_much = saving > max(_CLEAR_CUT_IN_ERROR * our_error, _ROUNDING * history.y.abs().max())
    often = len(wins) >= _FEWEST_ORIGINS and wins.mean() >= _CLEAR_SHARE_OF_WINS
    if not (by_much and often):
        return Verdict(None, f"{best} came first, but not by enough to rule out luck.{why}")
    return Verdict(
        best,
        f"{best} was clearly better than es.forecast here: {saving / our_error:.0%} less error, "
        f"and ahead from {wins.sum()} of {len(wins)} origins.{why} Even such a lead often "
        "fails to last, so switch if you can see why that method suits these data.",
    )


def fitted(history: History, method: str) -> Any:
    """Fit a method by name. If no value is negative, none of its forecasts or limits will be."""
    fit = by_name(method, history.y, period=history.period)
    return rerun(fit, floor=floor_for(fit.y)) if isinstance(fit, Fit) else fit


def backtest_of(result: Forecast, method: str) -> Backtest | None:
    """Return the test behind a method's row in the ranking, if it has one."""
    return backtests_of(result.ranking).get(method) if result.ranking else None


def doubts_about_limits(fit: Any, test: Backtest | None) -> list[str]:
    """List any reasons not to take a method's intervals at face value."""
    lines = []
    if isinstance(fit, Fit) and dates.unit(fit.y.index) == "year":  # auto says so itself
        lines.append(YEARLY_CAUTION)
    held = _share_held(test) if test else 1.0
    if held < _POOR_COVERAGE:
        lines.append(
            f"In the backtest, this method's 95% intervals held only {held:.0%} of what happened. "
            "Allow for more than they show."
        )
    return lines


def _error_by_origin(test: Backtest, measure: str) -> pd.Series:
    power = 2 if measure == "rmse" else 1
    sizes = test.table["error"].abs() ** power
    return sizes.groupby(test.table["origin"]).mean().dropna()


@gaps_already_reported()
def _share_held(test: Backtest) -> float:
    rounding = _ROUNDING * test.y.abs().max()
    inside: list[bool] = []
    for origin, rows in test.table.groupby("origin"):
        try:
            fit = test.fits[origin]
            blanks = test.y.index.get_loc(origin) - test.y.index.get_loc(fit.y.index[-1])
            limits = fit.interval(blanks + len(rows), 0.95).iloc[blanks:]
        except ValueError:  # too few errors, that early, to give an interval
            continue
        actual = rows["actual"].to_numpy()
        held = (limits["lower"] - rounding <= actual) & (actual <= limits["upper"] + rounding)
        inside.extend(held[~np.isnan(actual)])
    return float(np.mean(inside)) if inside else 1.0
