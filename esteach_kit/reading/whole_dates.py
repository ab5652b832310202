"""Turn a column's date parts into real dates. Only the whole column can settle some of them."""

from collections.abc import Iterable, Mapping
from datetime import date, datetime, timedelta
from itertools import pairwise
from statistics import median
from typing import NamedTuple

from esteach_kit.reading.ambiguity import Ambiguous
from esteach_kit.reading.date_labels import YEARS, Parts, minutes_of, month_of

_YEARS_AHEAD = 5  # a two-digit year may lie this far in the future, as in a plan
# One order of day and month is taken if the other spaces the dates this many times as unevenly.
_FAR_MORE_UNEVEN = 4
_SATURDAY = 5  # Monday is 0


class _Week(NamedTuple):
    year: int
    number: int


def resolve(found: Mapping[str, Parts], dayfirst: bool | None) -> list[datetime]:
    """Settle centuries and the order of day and month. `found` is keyed by where each date is."""
    _refuse_days_with_no_year(found)
    full_years = centuries({parts["year"] for parts in found.values()})
    found = {place: parts | {"year": full_years[parts["year"]]} for place, parts in found.items()}
    if all("week" in parts for parts in found.values()):
        return _week_ends(found)

    readings = _readings(found, orders=(True, False) if dayfirst is None else (dayfirst,))
    has_dots = next(iter(found.values())).get("mark") == "."  # those are day first everywhere
    if len(readings) == 1 or readings[0] == readings[1] or has_dots:
        return readings[0]
    evener, other = sorted(readings, key=_unevenness)
    if _unevenness(other) > _FAR_MORE_UNEVEN * _unevenness(evener):
        return evener
    raise Ambiguous("The dates could be day first or month first.", dayfirst=(True, False))


def _refuse_days_with_no_year(found: Mapping[str, Parts]) -> None:
    """Jan-11, Jan-12, Jan-13 could be three days, or three Januaries."""
    dates = list(found.values())
    if len(dates) <= 2 or not all(map(_could_be_day_of_month, dates)):
        return
    in_one_month = sum(
        earlier["month"] == later["month"] and earlier["year"] != later["year"]
        for earlier, later in pairwise(dates)
    )
    if in_one_month * 2 > len(dates):
        raise ValueError(
            f"The dates from {next(iter(found)).lower()} on could be days with no year, or "
            "months with a short year. Write the years in full, as in 2024-01-31."
        )


def _could_be_day_of_month(parts: Parts) -> bool:
    return "month_name" in parts and "day" not in parts and parts["year"] <= 31


def centuries(years: set[int]) -> dict[int, int]:
    """Give each year in full. Two-digit ones are kept in one run, ending about now or before."""
    full_years = {year: year for year in years}
    short = {year for year in years if year < 100}
    if not short:
        return full_years

    def unused_years_after(year: int) -> int:
        return min((other - year - 1) % 100 for other in short)

    last = max(short, key=unused_years_after)
    limit = date.today().year + _YEARS_AHEAD
    last_in_full = limit - (limit - last) % 100
    return full_years | {year: last_in_full - (last - year) % 100 for year in short}


def _readings(found: Mapping[str, Parts], orders: tuple[bool, ...]) -> list[list[datetime]]:
    """Read the dates day first (True), month first (False) or both. Keep the readings that work."""
    readings = []
    furthest = 0
    for dayfirst in orders:
        moments = [_moment(parts, dayfirst) for parts in found.values()]
        if all(moments):
            readings.append(list(filter(None, moments)))
        else:
            furthest = max(furthest, moments.index(None))
    if not readings:  # the order that got further is the likelier one
        place = list(found)[furthest]
        raise ValueError(f"{place} holds a date that is not on the calendar. Correct it.")
    return readings


def _moment(parts: Parts, dayfirst: bool) -> datetime | None:
    """Return the moment at which this date begins, or None if there is no such date."""
    if "first" not in parts:
        day, month = parts.get("day", 1), month_of(parts)
    elif dayfirst:
        day, month = parts["first"], parts["second"]
    else:
        month, day = parts["first"], parts["second"]
    days_later = parts.get("day_of_year", 1) - 1
    try:
        midnight = datetime(parts["year"], month, day)
    except ValueError:
        return None
    return midnight + timedelta(days=days_later, minutes=minutes_of(parts))


def _unevenness(moments: list[datetime]) -> float:
    """Divide the longest step between the days by the usual one."""
    days = sorted({moment.date() for moment in moments})
    steps = [(later - earlier).days for earlier, later in pairwise(days)]
    return max(steps) / median(steps) if steps else 1.0


def are_excels_weeks(dates: Iterable[Parts], notes: list[str]) -> bool:
    """Tell whether the weeks start over on 1 January, and say so if they do or may."""
    weeks = {_Week(parts["year"], parts["week"]) for parts in dates if "week" in parts}
    if _start_over_at_new_year(weeks):
        notes.append(
            "The weeks are numbered as by Excel's WEEKNUM, and are taken to begin on Sunday. "
            "Week 53 and the next week 1 are parts of one week."
        )
        return True
    if not all(_is_iso(week) for week in weeks if week.year in YEARS):
        notes.append(
            "Week 53 is taken to be a whole week. If the numbers are from Excel's WEEKNUM, it is "
            "not: number them by ISOWEEKNUM, or give dates."
        )
    return False


def _start_over_at_new_year(weeks: Iterable[_Week]) -> bool:
    """A calendar of whole weeks has a 53rd every five or six years. Excel's has one every year."""
    long_years = {week.year for week in weeks if week.number == 53}
    return any(year + 1 in long_years for year in long_years)


def _last_day_in_excel(week: _Week) -> datetime:
    new_year = datetime(week.year, 1, 1)
    first_saturday = new_year + timedelta(days=(_SATURDAY - new_year.weekday()) % 7)
    return min(first_saturday + timedelta(weeks=week.number - 1), datetime(week.year, 12, 31))


def _week_ends(found: Mapping[str, Parts]) -> list[datetime]:
    """Date ISO's weeks or Excel's. Other calendars put week 53 elsewhere, and are counted on."""
    weeks = {place: _Week(parts["year"], parts["week"]) for place, parts in found.items()}
    in_order = sorted(set(weeks.values()))
    if _start_over_at_new_year(in_order) and all(week.number in range(1, 55) for week in in_order):
        return list(map(_last_day_in_excel, weeks.values()))
    ends = {week: _sunday_of(week) for week in in_order}
    not_iso = [place for place in weeks if not _is_iso(weeks[place])]
    if not_iso:
        if not all(_follows(earlier, later) for earlier, later in pairwise(in_order)):
            raise ValueError(f"{not_iso[0]} holds a week that is not on the calendar. Correct it.")
        first_end = ends[in_order[0]]
        ends = {week: first_end + timedelta(weeks=count) for count, week in enumerate(in_order)}
    return [ends[week] for week in weeks.values()]


def _sunday_of(week: _Week) -> datetime:
    return datetime.fromisocalendar(week.year, week=1, day=7) + timedelta(weeks=week.number - 1)


def _is_iso(week: _Week) -> bool:
    return _sunday_of(week).isocalendar().week == week.number


def _follows(earlier: _Week, later: _Week) -> bool:
    if later.year == earlier.year:
        return later.number == earlier.number + 1
    return earlier.number >= 52 and later == _Week(earlier.year + 1, 1)
