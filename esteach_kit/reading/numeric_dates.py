"""Dates that are written as plain numbers, and so could as well be values."""

import re
from collections import Counter
from datetime import datetime, timedelta
from itertools import pairwise
from statistics import median

import numpy as np

from esteach_kit.reading.cell_kinds import Cell, Grid, Line, dates_of_kind
from esteach_kit.reading.date_labels import Dates, Parts, distinct
from esteach_kit.reading.heading_words import YEAR_AND_WEEK, is_date_heading, is_year_heading
from esteach_kit.reading.table import header_of, headings

_EXCELS_DAY_ZERO = datetime(1899, 12, 30)
_UNIX_DAY_ZERO = datetime(1970, 1, 1)
# The counts that stand for likely dates: from 1927 or 1973, to about 2100.
_EXCEL_DAYS = range(10_001, 80_000)
_UNIX_SECONDS = range(10**8 + 1, 4 * 10**9)
_UNIX_MILLISECONDS = range(10**11 + 1, 4 * 10**12)
_PACKED_WEEK = re.compile(r"(19|20)\d\d(0[1-9]|[1-4]\d|5[0-3])")
_ROUNDING = 0.15  # of a month, in a decimal year such as 2019.08


def of_column(grid: Grid, index: int, column: Line, is_named: bool) -> Dates:
    """Read 2024, 202403, 2024.25, 240331 or a count of days, if nearly all the numbers are such.

    `is_named` says that the caller chose this column as the dates.
    """
    numbers = {row: cell for row, cell in enumerate(column) if cell.is_number}
    kinds = Counter(cell.date_kind for cell in numbers.values())
    nearly_all = len(numbers) - 1 if len(numbers) > 6 else len(numbers)  # one may be a footnote's
    over = headings(header_of(grid, min(numbers, default=0)), index)
    if any(map(YEAR_AND_WEEK.fullmatch, over)) and (weeks := _packed_weeks(numbers)):
        return weeks
    if kinds["year"] + kinds["packed"] + kinds["fraction"] >= nearly_all:
        if kinds["packed"] > kinds["year"] and not kinds["fraction"]:
            packed = dates_of_kind(column, "packed")
            return {row: parts for row, parts in packed.items() if row in numbers}
        if kinds["packed"] or kinds["fraction"]:
            texts = {row: cell.text for row, cell in numbers.items() if cell.date_kind}
            return _decimal_years(texts)
    if kinds["year"] >= nearly_all or any(map(is_year_heading, over)):
        return dates_of_kind(column, "year")
    return _counted_dates(numbers, is_headed=is_named or any(map(is_date_heading, over)))


def _packed_weeks(numbers: dict[int, Cell]) -> Dates:
    """Read 202405 as week 5, if some follow one another. Weekly dates such as 200105 would not."""
    counts = {row: cell.whole or 0 for row, cell in numbers.items()}
    weeks = {row: {"year": count // 100, "week": count % 100} for row, count in counts.items()}
    all_fit = all(_PACKED_WEEK.fullmatch(cell.text) for cell in numbers.values())
    return weeks if all_fit and 1 in np.diff(sorted(counts.values())) else {}


def _counted_dates(numbers: dict[int, Cell], is_headed: bool) -> Dates:
    """Read 240331, Excel's days or Unix times. Without a heading such as Date, ask for more."""
    counts = {row: cell.whole for row, cell in numbers.items() if cell.whole}
    if len(counts) < max(len(numbers), 3):
        return {}
    days = {row: _from_yymmdd(count) for row, count in counts.items()}
    if all(days.values()) and any(len(cell.text) == 6 for cell in numbers.values()):
        months = {count // 100 for count in counts.values()}
        is_many_days = distinct(days) > 12 and len(months) > 1
        return days if is_headed or is_many_days else {}

    in_order = sorted(counts.values())
    is_monthly = all(28 <= later - earlier <= 31 for earlier, later in pairwise(in_order))
    if is_headed:
        scales = [_EXCEL_DAYS, _UNIX_SECONDS, _UNIX_MILLISECONDS]
    else:
        scales = [_EXCEL_DAYS] if is_monthly else []
    if any(in_order[0] in scale and in_order[-1] in scale for scale in scales):
        return {row: _from_count(count) for row, count in counts.items()}
    return {}


def _from_count(count: int) -> Parts:
    """Read Excel's count of days, or Unix's count of seconds or milliseconds."""
    if count in _EXCEL_DAYS:
        moment = _EXCELS_DAY_ZERO + timedelta(days=count)
    elif count in _UNIX_SECONDS:
        moment = _UNIX_DAY_ZERO + timedelta(seconds=count)
    else:
        moment = _UNIX_DAY_ZERO + timedelta(seconds=round(count / 1000))
    parts = {part: getattr(moment, part) for part in ("year", "month", "day", "hour", "minute")}
    return parts if count in _EXCEL_DAYS else parts | {"utc": "z"}


def _from_yymmdd(count: int) -> Parts:
    """Read 580329 as the 29th of March '58, or return nothing if it is no such date."""
    year, month_and_day = divmod(count, 10_000)
    month, day = divmod(month_and_day, 100)
    if year < 100 and month in range(1, 13) and day in range(1, 32):
        return {"year": year, "month": month, "day": day}
    return {}


def _decimal_years(texts: dict[int, str]) -> Dates:
    """Read 2019.25 as April. Where 2019.09 is followed by 2019.1, that is October."""
    if not all(re.fullmatch(r"\d{4}([.,]\d+)?", text) for text in texts.values()):
        return {}
    years = {row: float(text.replace(",", ".")) for row, text in texts.items()}
    hundredths = {row: round(year % 1 * 100, 2) for row, year in years.items()}
    different = set(hundredths.values())
    if len(different) > 2 and different <= set(range(1, 13)):
        return {row: {"year": int(years[row]), "month": int(hundredths[row])} for row in years}

    in_order = sorted(set(years.values()))
    months_apart = [12 * (later - earlier) for earlier, later in pairwise(in_order)]
    if len(months_apart) < 2 or round(median(months_apart)) not in (1, 2, 3, 4, 6):
        return {}
    if not all(map(_is_whole_months, months_apart)):
        return {}
    dates = {}
    for row, decimal_year in years.items():
        year, months_gone = divmod(int(decimal_year * 12 + 0.1), 12)  # 0.1 makes up for rounding
        dates[row] = {"year": year, "month": months_gone + 1}
    return dates


def _is_whole_months(months: float) -> bool:
    return round(months) >= 1 and abs(months - round(months)) <= _ROUNDING
