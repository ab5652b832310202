"""Look a series over before forecasting it. Say what stands out, and what was done about it.

`look_over` takes the steps in order. Each gets a `History`, and returns it with any line added.
A notice is for something that the reader should act on. What is only routine is told apart.
The last functions need the forecast too, so they come after it has been made.
"""

from dataclasses import dataclass, field, replace

import numpy as np
import pandas as pd

from esteach import checks, dates, oddities
from esteach.automatic import find_season
from esteach.blending import CEILING, Blend
from esteach.season_learning import MANY_ZEROS, closed_periods, is_a_week, learn_season
from esteach.series import Values, as_numbers
from esteach.start_values import known_rows

_MOST_VALUES = 240  # older ones hardly move a forecast, and would make the ranking slow
_MOST_CYCLES = 5  # but a long cycle needs this many, however many values that is
_MOST_WEEKS = 104  # and days that follow the week need two years, to have seen each holiday
_MANY_GAPS = 0.1  # a smaller share is routine
_LONGEST_HOLIDAY = 14  # days
_LARGE_YEARLY_SWING = 1.4  # the busiest month, as a multiple of the quietest
_GREAT_PEAK = 2  # times the usual in the busiest season
_FEWEST_STEPS = 7  # with fewer, it is no surprise that none of them is a fall
_MANY_STEPS = 35
_LIKELY_CYCLES = (*range(3, 14), 24, 52)
_PLAIN_TRUST = 0.9


@dataclass(frozen=True)
class History:
    """`y` is what will be forecast. `was_cut` tells whether values were left out of it."""

    y: pd.Series
    period: int | None
    as_is: bool
    notices: list[str] = field(default_factory=list)
    routine: list[str] = field(default_factory=list)
    was_cut: bool = False
    has_stopped: bool = False
    has_a_longer_pattern: bool = False  # such as the year, in daily data

    @property
    def values(self) -> np.ndarray:
        """The numbers in `y`."""
        return self.y.to_numpy()

    @property
    def cycle(self) -> int | None:
        """The number of seasons in a cycle, from `period` or from the dates."""
        return dates.season_count_if_any(self.y.index, self.period)

    @property
    def closed(self) -> np.ndarray:
        """Which periods are 0 because their season is closed."""
        return closed_periods(self.values, self.cycle)[: len(self.y)]

    @property
    def recent_periods(self) -> int:
        """How far back a thing still bears on the forecast: two cycles, or a month of days."""
        cycles = 4 if is_a_week(self.y.index, self.cycle) else 2
        return cycles * (self.cycle or 2)

    def noting(self, line: str, *, routine: bool = False) -> "History":
        """Add a notice, or a line that needs no action."""
        if routine:
            return replace(self, routine=[*self.routine, line])
        return replace(self, notices=[*self.notices, line])

    def without(self, which: np.ndarray | slice) -> "History":
        """Leave some values out. They become gaps, and those at the start are dropped."""
        y = self.y.copy()
        y.iloc[which] = np.nan
        return replace(self, y=y.loc[y.first_valid_index() :], was_cut=True)


def look_over(y: pd.Series, period: int | None, *, as_is: bool) -> History:
    """Choose what `es.forecast` is given. Unless `as_is`, what is not ordinary is left out."""
    history = _begin(y, period, as_is)
    history = _keep_the_latest(history)
    history = _gaps(history)
    history = _closing_zeros(history)
    history = _zero_runs(history, history.closed)
    history = _slow_mover(history)
    if _has_a_usual_level(history):
        history = _old_scale(history)
        history = _odd_values(history)
    return history


def look_over_lightly(y: pd.Series, period: int | None, *, as_is: bool) -> History:
    """For a method that the user has named. Its numbers are released, so this look never changes.

    Runs of zeros and freak values are left out, whether or not they have happened before.
    """
    history = _begin(y, period, as_is)
    none_closed = np.zeros(len(history.y), dtype=bool)
    history = _zero_runs(history, none_closed)
    history = _slow_mover(history)
    if _has_a_usual_level(history):
        odd = oddities.freaks(history.values, history.cycle)
        history = _level_shift(_freaks(history, odd))
        history = _short_last_period(history, leave_out=False)
    return history


def _begin(y: pd.Series, period: int | None, as_is: bool) -> History:
    """Drop any blanks at the end, which are periods yet to come, and check the size of period."""
    history = History(y.loc[: y.last_valid_index()], period, as_is)
    blanks = y.index[len(history.y) :]
    if len(blanks):
        history = history.noting(
            f"The data end in blanks ({checks.some(blanks)}), so the forecast begins at the first."
        )
    advice = _advice_on_periods(history)
    if advice:
        history = replace(history.noting(advice), has_a_longer_pattern=True)
    return history


def _gaps(history: History) -> History:
    gaps = history.y.index[history.y.isna()]
    if len(gaps) == 0:
        return history
    return history.noting(
        f"There is no value for {checks.some(gaps)}. The forecast skips a gap. "
        "If nothing was sold then, type 0.",
        routine=len(gaps) < _MANY_GAPS * len(history.y) or history.has_a_longer_pattern,
    )


def _slow_mover(history: History) -> History:
    if not is_slow_mover(history):
        return history
    return history.noting(
        f"Many values are 0 ({sum(history.y == 0)} of {history.y.count()}). Read the forecast "
        "as an average rate, not as what any one period will bring, and the limits as rough. "
        "See lesson 17."
    )


def _has_a_usual_level(history: History) -> bool:
    """A slow mover has none, nor has a series that ends in zeros. So nothing in them is a freak."""
    has_stopped = len(history.y) > 3 and (history.values[-3:] == 0).all()
    return not (has_stopped or is_slow_mover(history))


def is_slow_mover(history: History) -> bool:
    """Are many values 0? Zeros that come round each off-season do not count."""
    known = history.values[known_rows(history.values)]
    if np.mean(known == 0) < MANY_ZEROS:
        return False
    return find_season(history.values, history.cycle).kind is None


def _advice_on_periods(history: History) -> str:
    """Say so if the series has a second, longer pattern. The method follows only one."""
    y = history.y
    if not isinstance(y.index, pd.PeriodIndex):
        return ""
    if _closes_at_night(y):
        return (
            "Some times of day never have a value, as when a business is closed. The forecast "
            "does not know that, and gives numbers for them too. To forecast whole days, read "
            'the file again with every="day".'
        )
    follows_the_year = (history.cycle or 1) > 31
    if dates.unit(y.index) == "day" and not follows_the_year and _has_a_yearly_pattern(y):
        return (
            "These days have a yearly pattern. A daily forecast follows only the week, so it will "
            "miss the coming rise or fall. To forecast whole months, read the file again with "
            'every="month".'
        )
    return ""


def _closes_at_night(y: pd.Series) -> bool:
    is_under_a_day = y.index.freq.rule_code in ("h", "min")
    if not is_under_a_day or len(set(y.index.asfreq("D"))) < 3:
        return False
    values_in_each_hour = y.groupby(y.index.hour).count()
    return bool((values_in_each_hour == 0).any())


def _has_a_yearly_pattern(days: pd.Series) -> bool:
    daily_mean_by_month = days.groupby(days.index.asfreq("M")).mean()
    season = learn_season(daily_mean_by_month, 12)
    if not season.multiplicative:
        return season.trust > 0
    return bool(season.coming.max() > _LARGE_YEARLY_SWING * season.coming.min())


def _keep_the_latest(history: History) -> History:
    y, cycle = history.y, history.cycle or 1
    most = max(_MOST_VALUES, _MOST_CYCLES * cycle)
    if history.as_is or len(y) <= most:
        return history
    if is_a_week(y.index, cycle) and learn_season(y.iloc[-most:], cycle).trust:
        most = max(most, _MOST_WEEKS * cycle)
    if len(y) <= most:
        return history
    latest = y.iloc[-most:]
    history = replace(history, y=latest.loc[latest.first_valid_index() :])
    return history.noting(f"Only the latest {most} values are used.", routine=True)


def _closing_zeros(history: History) -> History:
    """Zeros at the end mean that demand has stopped, unless they are no longer than a pause."""
    periods = history.y.index
    runs = oddities.zero_runs(history.values, history.cycle, history.closed)
    if not runs or runs[-1].stop < len(periods):
        return history
    run = runs[-1]
    length = run.stop - run.start
    pauses = [earlier.stop - earlier.start for earlier in runs[:-1] if earlier.start > 0]
    longest_pause = max(pauses, default=0)
    if is_a_week(periods, history.cycle):
        longest_pause = max(longest_pause, _LONGEST_HOLIDAY)
    if length > longest_pause:
        return replace(history, has_stopped=True)
    if history.as_is:
        return history
    line = (
        f"Every value is 0 since {periods[run.start]}. They were left out, as a pause in trading."
    )
    return history.noting(f"{line} If sales have ended for good, ignore the forecast.").without(run)


def _zero_runs(history: History, closed: np.ndarray) -> History:
    periods = history.y.index
    left_out = np.zeros(len(periods), dtype=bool)
    for run in oddities.zero_runs(history.values, history.cycle, closed):
        line = f"Every value is 0 from {periods[run.start]} to {periods[run.stop - 1]}"
        if run.stop == len(periods):
            line += (
                ", at the end. They were kept, as if demand had stopped. If they only mean "
                "'no figure yet', delete them."
            )
        elif history.as_is:
            line += ". They were kept. If nothing could be sold then, clear those cells."
        else:
            line += ", as before a launch." if run.start == 0 else ", as in a closure or stock-out."
            line += " They were left out."
            left_out[run] = True
        history = history.noting(line)
    return history.without(left_out) if left_out.any() else history


def _odd_values(history: History) -> History:
    """Leave out only what is like nothing else. Then look for a new level, and at the end."""
    values, cycle = _when_open(history), history.cycle
    odd = oddities.freaks(values, cycle)
    if cycle and len(values) < 2 * cycle and learn_season(history.y, cycle).trust:
        return _seen_once(history, odd)
    odd &= ~oddities.like_their_season(values, odd, cycle)
    stretches = oddities.odd_stretches(values, cycle)
    odd |= stretches
    if odd.any():
        recurring = oddities.recurring(values, odd, cycle)
        history = _recurring(history, recurring)
        history = _stretches(history, stretches & ~recurring)
        history = _freaks(history, odd & ~recurring & ~stretches)
    history = _level_shift(history)
    return history if odd[-1] else _short_last_period(history, leave_out=not history.as_is)


def _seen_once(history: History, odd: np.ndarray) -> History:
    """Under two cycles, nothing can tell a one-off from the season's peak. The reader may know."""
    none = np.zeros_like(odd)
    once = odd & ~oddities.like_their_season(history.values, none, history.cycle)
    if not once.any():
        return history
    return history.noting(
        f"The forecast takes {checks.some(history.y.index[once])} for part of the season, and "
        "expects the like again. That has been seen only once. If it was a one-off, clear the cell."
    )


def _when_open(history: History) -> np.ndarray:
    return np.where(history.closed, np.nan, history.values)


def _recurring(history: History, recurring: np.ndarray) -> History:
    """Name the peaks. Small ones of long ago are routine, and so are dips, such as holidays."""
    if not recurring.any():
        return history
    values = history.values
    usual = oddities.usual_values(_when_open(history), history.cycle).value
    peaks = recurring & (values > usual)
    # Twice as far back as what is recent, since Easter falls in March only now and then.
    not_long_ago = np.arange(len(values)) >= len(values) - 2 * history.recent_periods
    matters = peaks & (not_long_ago | (values > _GREAT_PEAK * np.nanmax(usual)))
    latest_first = history.y.index[peaks if peaks.any() else recurring][::-1]
    return history.noting(
        f"{'Peaks' if peaks.any() else 'Dips'} recur that the forecast cannot time "
        f"({checks.some(latest_first)}). They were kept. Check whether it shows the next one "
        "where you expect it.",
        routine=not matters.any(),
    )


def _stretches(history: History, odd: np.ndarray) -> History:
    periods = history.y.index
    for run in oddities.runs_of(odd):
        line = (
            f"From {periods[run.start]} to {periods[run.stop - 1]}, the values are far from those "
            "of other cycles, as in a lockdown."
        )
        if history.as_is:
            history = history.noting(f"{line} Kept. If that will not recur, clear those cells.")
        else:
            history = history.noting(f"{line} Left out, so as not to hide the season.")
    return history.without(odd) if odd.any() and not history.as_is else history


def _old_scale(history: History) -> History:
    if history.as_is or history.has_a_longer_pattern:
        return history
    start = oddities.start_of_a_new_scale(history.values, history.cycle)
    if start is None:
        return history
    level = _roughly(np.nanmedian(history.values[start:]))
    history = history.noting(
        f"Since {history.y.index[start]} the values have stayed near {level}, on quite another "
        "scale from before. The earlier ones were left out."
    )
    return history.without(slice(start))


def _one_offs(odd: np.ndarray, cycle: int | None) -> np.ndarray:
    """Tell which odd values are one-offs. Those that the series ends on may be its new level."""
    last_ordinary = np.flatnonzero(~odd)[-1]
    odd_at_the_end = len(odd) - 1 - last_ordinary
    one_offs = odd.copy()
    # One alone can be set aside, if earlier cycles show what that period is usually like.
    if odd_at_the_end > 1 or not cycle:
        one_offs[last_ordinary + 1 :] = False
    return one_offs


def _freaks(history: History, odd: np.ndarray) -> History:
    if not odd.any():
        return history
    one_offs = _one_offs(odd, history.cycle)
    if history.as_is or not _season_is_settled(history):
        one_offs = np.zeros_like(odd)
    usual = oddities.usual_values(np.where(odd, np.nan, history.values), history.cycle).value

    kept = odd & ~one_offs
    if kept.any():
        names = _name_freaks(history.y, kept, usual)
        advice = "Kept, as it may be real. If it was a one-off, clear the cell."
        history = history.noting(f"{names} {advice}")
    if one_offs.any():
        line = (
            f"{_name_freaks(history.y, one_offs, usual)} Left out, so as not to bend the forecast."
        )
        if one_offs[-1]:
            line += " If the latest is the start of a new level, it should stay."
        history = history.noting(line).without(one_offs)
    return history


def _season_is_settled(history: History) -> bool:
    """Until the season is known, or known to be absent, a freak could be its peak."""
    if history.cycle:
        return len(history.y) >= 2 * history.cycle
    return (history.period or dates.natural_period(history.y.index)) == 1


def _name_freaks(y: pd.Series, which: np.ndarray, usual: np.ndarray) -> str:
    latest_first = np.flatnonzero(which)[::-1]
    names = [_beside_the_usual(y, position, usual) for position in latest_first]
    opening = "Freak values" if len(names) > 1 else "A freak value"
    return f"{opening}: {checks.some(names)}."


def _beside_the_usual(y: pd.Series, position: int, usual: np.ndarray) -> str:
    expected = _roughly(usual[position])
    return f"{y.index[position]} ({y.iloc[position]:,.10g}, where about {expected} is usual)"


def _short_last_period(history: History, leave_out: bool) -> History:
    values, cycle = _when_open(history), history.cycle
    if not oddities.ends_short(values, cycle):
        return history
    last = np.arange(len(values)) == len(values) - 1
    if oddities.recurring(
        values,
        last,
        cycle,
    )[-1]:
        return history
    usual = oddities.usual_values(np.append(history.values[:-1], np.nan), history.cycle).value
    line = f"The last value is low: {_beside_the_usual(history.y, -1, usual)}."
    if not leave_out:
        return history.noting(f"{line} It was kept. If that period is unfinished, delete it.")
    line += " Left out, as that period may be unfinished. If it is whole, it should stay."
    return history.noting(line).without(slice(-1, None))


def _level_shift(history: History) -> History:
    if history.has_a_longer_pattern:  # its rise and fall would pass for one
        return history
    shift = oddities.level_shift(_when_open(history), history.cycle)
    if shift is None or shift.position < len(history.y) - history.recent_periods:
        return history
    direction = "up" if shift.size > 0 else "down"
    return history.noting(
        f"The level shifted {direction} by about {_roughly(abs(shift.size))} around "
        f"{history.y.index[shift.position]}. The earlier values were kept, so the jump may pass "
        "for a trend. If they no longer apply, delete them, or scale them to the new level."
    )


def _roughly(value: float) -> str:
    """Write a number to two significant digits, as 1,200 for 1,234."""
    rounded = float(f"{value:.2g}")
    return f"{rounded:,.10g}"


def about_the_method(history: History, model: Blend) -> list[str]:
    """Say so if a season could not be looked for, or if smoothing is the wrong tool."""
    values, cycle = history.values[known_rows(history.values)], history.cycle
    if _is_a_running_total(values):
        return [
            "The values never fall. If they are a running total, forecast the amounts that "
            "each period adds, and not the total."
        ]
    if model.season.trust or not _has_a_usual_level(history):
        return []
    if cycle and len(history.y) < 2 * cycle:
        return [
            f"The series is too short to rule out a season: that takes {2 * cycle} values, and it "
            f"has {len(history.y)}. If it has one, find more history, or allow for it by judgment."
        ]
    cycle_is_unknown = (history.period or dates.natural_period(history.y.index)) is None
    repeats = _plain_cycle(history.y) if cycle_is_unknown else None
    if repeats:
        return [
            f"The values seem to repeat every {repeats}, but no season was used. "
            f"If that is a real cycle, give period={repeats}."
        ]
    return []


def _is_a_running_total(values: np.ndarray) -> bool:
    """It never falls, by uneven steps. It starts at one step's size, or else it is very long."""
    steps = np.diff(values)
    if len(steps) < _FEWEST_STEPS or steps.min() < 0 or np.median(steps) == 0:
        return False
    is_uneven = np.mean(np.diff(steps) < -0.05 * steps.mean()) > 0.2
    starts_from_nothing = 0 <= values[0] < 2 * steps.max()
    return bool(is_uneven and (starts_from_nothing or len(steps) >= _MANY_STEPS))


def _plain_cycle(y: pd.Series) -> int | None:
    """Find a cycle that nobody could miss on a chart."""
    trusts = {}
    for cycle in _LIKELY_CYCLES:
        if len(y) >= max(3 * cycle, 12) or len(y) >= 2 * cycle >= 24:
            trusts[cycle] = round(learn_season(y, cycle).trust, 6)  # a tie goes to the shortest
    likeliest = max(trusts, key=lambda cycle: trusts[cycle], default=None)
    return likeliest if likeliest and trusts[likeliest] > _PLAIN_TRUST else None


def beyond_the_data(model: Blend, table: pd.DataFrame) -> list[str]:
    """Say so if the forecast goes far past anything so far, or if its upper limit would."""
    largest = model.y.max()
    if model.floor < 0 or largest == 0:
        return []
    far = table.index[table["forecast"] > 2 * largest]
    if len(far):
        return [
            f"By {far[0]} the forecast is over twice the largest value so far. That rests on the "
            "growth going on. If it may level off, look fewer periods ahead."
        ]
    ceiling = model.season.put_back(model.ceiling(model.plain_ahead(len(table))))
    capped = (table["upper"].to_numpy() == ceiling) & (ceiling > 0)
    if not capped.any():
        return []
    return [
        f"The data cannot tell how high {checks.some(table.index[capped])} could go. That upper "
        f"limit is held at {CEILING} times the largest level or forecast."
    ]


def bounds_reached(y: Values, table: pd.DataFrame) -> list[str]:
    """Say so if a forecast runs into 0, or a percentage past 100."""
    values = as_numbers(y)
    values = values[~np.isnan(values)]
    lines = []
    if values.min() > 0 and table["forecast"].min() == 0:
        lines.append("The forecast falls to 0, and is held there, as no value is negative.")
    read_in_percent = getattr(y, "attrs", {}).get("unit") == "%"  # read_series marks it so
    if read_in_percent and values.max() <= 100 < table["upper"].max():
        lines.append(
            "These are percentages, and the forecast or its limits pass 100. The method knows of "
            "no ceiling, so if 100 is the most there can be, read anything higher as 100."
        )
    return lines
