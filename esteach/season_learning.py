"""How `es.forecast` learns a season.

1. Measure: divide each value by the centered moving average, as in lesson 04.
2. Let it drift: average each season's ratios, with more weight on the nearer cycles (lesson 10).
3. Trust it as far as the data do: keep only the share of the pattern that noise does not explain.

A season that is 0 cycle after cycle, such as a shop's Sunday, is closed. Its index is 0.
If any value is negative, differences take the place of ratios.
"""

from typing import NamedTuple

import numpy as np
import pandas as pd

from esteach import dates
from esteach.oddities import runs_of
from esteach.seasons import moving_average, remove, restore, season_means
from esteach.start_values import known_rows

SEASON_WEIGHT = 0.2
WEEKDAY_WEIGHT = 0.05  # a week comes round too often for its pattern to change as much each time
MANY_ZEROS = 0.4  # this share of zeros makes an item a slow mover
# A year is not a whole number of weeks or days. Counting in whole ones, Christmas would slip.
_IN_A_YEAR = {("week", 52): 365.2425 / 7, ("day", 365): 365.2425}
_CHANCE_SPREADS = 2.5  # how far the F ratio must pass what noise alone gives
_F_FOR_A_SLOW_MOVER = 4  # its few large sales pass the usual test too easily
_LONG_CYCLE = 48  # with this many seasons, neighbouring ones are alike
_NEIGHBOURS = 5
_FARTHEST_CYCLE = 105  # one further away would have next to no weight
_NO_ACCIDENT = 1e-4  # zeros that are less likely than this mean that a season is closed
_ROUNDING = 1e-18  # a variance this small, as a share of the values' square, is none


class Season(NamedTuple):
    """An index for every past period, and for one cycle to come."""

    past: np.ndarray
    coming: np.ndarray
    multiplicative: bool
    trust: float  # the share of the measured pattern that was kept: 0 if there is no season

    @property
    def kind(self) -> str | None:
        """Name the kind of season. Closed periods are one too."""
        if not self.trust and self.coming.min() == self.coming.max():
            return None
        return "multiplicative" if self.multiplicative else "additive"

    def take_out(self, values: np.ndarray) -> np.ndarray:
        """Adjust the past values. A closed period becomes a gap, so the level skips it."""
        if self.multiplicative:
            return values / np.where(self.past > 0, self.past, np.nan)
        return values - self.past

    def put_back(self, ahead: np.ndarray) -> np.ndarray:
        """Give the coming periods their season again."""
        return restore(ahead, np.resize(self.coming, len(ahead)), self.multiplicative)


def learn_season(y: pd.Series, cycle: int | None) -> Season:
    """Find the indices of a series that has `cycle` seasons. With no season, each is 1."""
    values, count = y.to_numpy(), len(y)
    if not cycle or count <= cycle:
        return Season(np.ones(count), np.ones(1), multiplicative=True, trust=0.0)

    closed = closed_periods(values, cycle)
    when_open = np.where(closed[:count], np.nan, values)
    multiplicative = bool(np.nanmin(values) >= 0)
    ratios = _ratios(when_open, cycle, multiplicative)
    table, weights = _by_season(ratios, y.index, cycle)
    averages = np.nansum(weights * table, axis=0)
    averages[weights.sum(axis=0) == 0] = np.nan

    test = _test(table[:, count:], weights[:, count:], averages[count:])
    needed = test.f_needed
    if np.mean(when_open[known_rows(when_open)] == 0) >= MANY_ZEROS:
        needed = max(needed, _F_FOR_A_SLOW_MOVER)
    size = 1 if multiplicative else np.nanmean(values**2)
    f_ratio = test.between / (test.noise + _ROUNDING * size)
    if f_ratio < needed:
        indices = np.where(closed, 0.0, 1.0)
        return Season(indices[:count], indices[count:], multiplicative=True, trust=0.0)

    if cycle >= _LONG_CYCLE:
        averages = _toward_their_neighbours(averages, cycle, test.noise)
    trust = 1 - 1 / f_ratio
    neutral = 1.0 if multiplicative else 0.0
    normalized = remove(averages, np.nanmean(averages[count:]), multiplicative)
    indices = neutral + trust * np.nan_to_num(normalized - neutral)
    indices[closed] = 0
    return Season(indices[:count], indices[count:], multiplicative, trust)


def is_a_week(periods: pd.Index, cycle: int | None) -> bool:
    """Tell whether a cycle is the days of a week. Some of them may be closed days, with no row."""
    return cycle == 7 or (dates.unit(periods) == "day" and cycle in range(2, 7))


def closed_periods(values: np.ndarray, cycle: int | None) -> np.ndarray:
    """Tell which periods are closed, in the past and in one cycle to come.

    A season is closed while it is 0 for more cycles running than chance would give.
    """
    closed = np.zeros(len(values) + (cycle or 0), dtype=bool)
    if not cycle or np.nanmin(values) != 0:
        return closed
    after_a_sale = values[cycle:][values[:-cycle] > 0]
    after_a_sale = after_a_sale[known_rows(after_a_sale)]
    if len(after_a_sale) == 0:
        return closed
    chance_of_a_zero = np.mean(after_a_sale == 0)

    known = known_rows(values)
    for season in range(cycle):
        rows = known[known % cycle == season]
        for run in runs_of(values[rows] == 0):
            length = run.stop - run.start
            if length > 1 and chance_of_a_zero**length < _NO_ACCIDENT:
                closed[rows[run]] = True
                if run.stop == len(rows):  # it has not opened again
                    closed[rows[-1] :: cycle] = True
    return closed


def _ratios(values: np.ndarray, cycle: int, multiplicative: bool) -> np.ndarray:
    """Compare each value with the centered moving average, which is continued to both ends."""
    baseline = moving_average(_bridged(values, cycle), cycle, centered=True)
    for one_way in (baseline, baseline[::-1]):
        _continue_to_the_end(one_way, cycle, multiplicative)
    if multiplicative:
        baseline[baseline <= 0] = np.nan
    return remove(values, baseline, multiplicative)


def _bridged(values: np.ndarray, cycle: int) -> np.ndarray:
    """Fill each gap from the values beside it, allowing for its season's simple average."""
    known, rows = known_rows(values), np.arange(len(values))
    averages = season_means(values, rows % cycle + 1, cycle)
    swings = np.nan_to_num(averages - np.nanmean(averages))[rows % cycle]
    between = np.interp(rows, known, (values - swings)[known]) + swings
    return np.where(np.isnan(values), between, values)


def _continue_to_the_end(baseline: np.ndarray, cycle: int, multiplicative: bool) -> None:
    """Fill the closing blanks along the slope of the last cycle."""
    known = known_rows(baseline)
    last = known[-1]
    span = min(cycle, last - known[0])
    slope = (baseline[last] - baseline[last - span]) / max(span, 1)
    line = baseline[last] + slope * np.arange(len(baseline) - last)
    if multiplicative:  # a baseline that dwindled to nothing would give huge ratios
        line = np.maximum(line, baseline[last] / 2)
    baseline[last:] = line


def _by_season(ratios: np.ndarray, periods: pd.Index, cycle: int) -> tuple[np.ndarray, np.ndarray]:
    """Under each period, past or coming, list its season's ratios, and the weight of each."""
    length = _IN_A_YEAR.get((dates.unit(periods), cycle), cycle)
    most = min(len(ratios) // cycle + 1, _FARTHEST_CYCLE)
    cycles_away = np.arange(-most, most + 1)[:, np.newaxis]
    rows = np.arange(len(ratios) + cycle) + np.round(cycles_away * length).astype(int)
    in_the_data = (rows >= 0) & (rows < len(ratios))
    table = np.where(in_the_data, ratios.take(rows, mode="clip"), np.nan)

    weight = WEEKDAY_WEIGHT if is_a_week(periods, cycle) else SEASON_WEIGHT
    weights = (1 - weight) ** np.abs(cycles_away) * ~np.isnan(table)
    totals = weights.sum(axis=0)
    return table, weights / np.where(totals > 0, totals, 1)


class _Test(NamedTuple):
    between: float  # the variance between the seasons' averages
    noise: float  # the part of that which luck alone would give
    f_needed: float  # the first, divided by the second, must reach this


def _test(table: np.ndarray, weights: np.ndarray, averages: np.ndarray) -> _Test:
    """Set the differences between seasons against those within one, from cycle to cycle."""
    measured = ~np.isnan(averages)
    seasons = np.count_nonzero(measured)
    freedom = np.count_nonzero(weights) - seasons
    if seasons < 2 or freedom < 3:  # too little has come round again to tell
        return _Test(between=0.0, noise=1.0, f_needed=np.inf)
    # An average of n equal weights has 1/n of the variance of one ratio. This is that 1/n.
    one_over_n = np.sum(weights**2, axis=0)[measured]
    within = np.nansum(weights * (table - averages) ** 2) / np.sum(1 - one_over_n)
    from_noise_alone = freedom / (freedom - 2)  # the F ratio's average: about 1
    chance_spread = np.sqrt(2 / (seasons - 1) + 2 / freedom)
    return _Test(
        between=float(np.var(averages[measured])),
        noise=float(within * one_over_n.mean()),
        f_needed=from_noise_alone * (1 + _CHANCE_SPREADS * chance_spread),
    )


def _toward_their_neighbours(averages: np.ndarray, cycle: int, noise: float) -> np.ndarray:
    """Iron out the wiggles from one week to the next, as far as noise explains them."""
    nearby = pd.Series(averages).rolling(_NEIGHBOURS, center=True, min_periods=1).mean().to_numpy()
    wiggles = averages - nearby
    from_noise = noise * (1 - 1 / _NEIGHBOURS)
    in_all = np.nanvar(wiggles[-cycle:])
    kept = 1 - from_noise / in_all if in_all > from_noise else 0
    return nearby + kept * np.nan_to_num(wiggles)
