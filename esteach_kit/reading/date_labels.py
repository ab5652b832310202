"""Recognize one date, as spreadsheets and statistics offices write it, and take it apart."""

import re
import unicodedata
from functools import lru_cache
from typing import Any, NamedTuple

# A date's parts, by name. Each is there only if the date gives it.
#   year, quarter, month, week, day, day_of_year, hour, minute: numbers. A year may have two digits
#   first, second: the 1 and the 2 of 1/2/2024, until it is known which is the day
#   mark, month_name, am_pm, utc: the "/", the "jan", the "pm" and the "z", as they were written
#   last_added: the last part that came from a column of its own
Parts = dict[str, Any]
Dates = dict[int, Parts]  # by row

YEARS = range(1700, 2201)  # whole numbers that could be years

# In English, German, French, Spanish, Italian, Dutch and Portuguese, without accents.
_MONTH_NAMES = {
    1: "january januar janvier enero gennaio januari janeiro",
    2: "february februar fevrier febrero febbraio februari fevereiro",
    3: "march marz mrz mars marzo maart mrt marco",
    4: "april avril abril aprile",
    5: "may mai mayo maggio mei maio",
    6: "june juni juin junio giugno junho",
    7: "july juli juillet julio luglio julho",
    8: "august aout agosto augustus",
    9: "september septembre septiembre settembre setembro",
    10: "october oktober octobre octubre ottobre outubro",
    11: "november novembre noviembre novembro",
    12: "december dezember decembre diciembre dicembre dezembro",
}
_ENGLISH_MONTHS = [names.split()[0] for names in _MONTH_NAMES.values()]

_GAP = r"[-/., :_]*"
_YEAR = r"(?P<year>1[7-9]\d\d|2[01]\d\d)"
_ANY_YEAR = r"'?(?P<year>\d\d|1[7-9]\d\d|2[01]\d\d)"
_FISCAL_YEAR = "(?:fy ?)?" + _ANY_YEAR
_QUARTER = r"(?:q|qtr\.?|quarter) ?0?(?P<quarter>[1-4])"
_NTH_QUARTER = r"(?P<quarter>[1-4])(?:st|nd|rd|th)? ?(?:q|qtr|quarter)"
_MONTH = r"(?P<month>0?[1-9]|1[0-2])"
_PADDED_MONTH = "(?P<month>0[1-9]|1[0-2])"
_MONTH_NAME = r"(?P<month_name>[a-z]{3,10})"
_WEEK = r"w(?:eek|k)? ?(?P<week>\d\d?)"
_DAY = r"(?P<day>[0-3]?\d)(?:st|nd|rd|th)?"
_SECONDS = r"(?::\d\d(?:\.\d+)?)?"
_ZONE = r" ?(?:(?P<utc>z|utc|gmt|\+00(?::?00)?)|[-+]\d\d(?::?\d\d)?)?"
_CLOCK = rf"(?P<hour>[01]?\d|2[0-4]):(?P<minute>\d\d){_SECONDS} ?(?P<am_pm>[ap]m)?{_ZONE}"
_ANY_TIME = rf"(?:[t ,]+{_CLOCK})?"
_PACKED_TIME = r"(?:(?P<hour>[0-2]\d)(?P<minute>[0-5]\d)?)?"

# Each kind of date, and the ways in which it is written. The first that fits is taken.
_FORMS = {
    "year": [
        rf"[xy]?{_YEAR}(?:\.0+)?",  # 2024, Y2024
        f"fy ?{_ANY_YEAR}",  # FY24
        f"{_YEAR}m?13",  # 2024M13: a thirteenth month is the year's average
    ],
    "quarter": [
        _FISCAL_YEAR + _GAP + _QUARTER,  # 2024 Q1
        _QUARTER + _GAP + _FISCAL_YEAR,  # Q1 FY24
        _NTH_QUARTER + _GAP + _FISCAL_YEAR,  # 1st quarter 2024
        _YEAR + "[- ]" + _NTH_QUARTER,  # 2024 1Q
        _YEAR + _GAP + "[tk](?P<quarter>[1-4])",  # 2024T1, 2024K1
    ],
    "month": [
        f"{_YEAR}(?:{_GAP}m|[-/_]){_MONTH}",  # 2024-03, 2024M03
        f"{_MONTH}[-/]{_YEAR}",  # 3/2024
        _MONTH_NAME + _GAP + _ANY_YEAR,  # Mar-24
        _ANY_YEAR + _GAP + _MONTH_NAME,  # 2024 March
    ],
    "week": [
        _YEAR + _GAP + _WEEK,  # 2024-W05
        _WEEK + "[-/, ]+" + _YEAR,  # Week 5, 2024
    ],
    "day": [
        f"{_YEAR}[-/.]{_MONTH}[-/.]{_DAY}{_ANY_TIME}",  # 2024-03-31 14:00
        # 31/03/2024, 3/31/24
        rf"(?P<first>\d\d?)(?P<mark>[-/.]) ?(?P<second>\d\d?)[-/.] ?{_ANY_YEAR}{_ANY_TIME}",
        _DAY + _GAP + _MONTH_NAME + _GAP + _ANY_YEAR + _ANY_TIME,  # 31 Mar 2024
        _MONTH_NAME + _GAP + _DAY + "[-/, ]+" + _ANY_YEAR + _ANY_TIME,  # March 31, 2024
        _YEAR + _GAP + _MONTH_NAME + _GAP + _DAY,  # 2024 Mar 31
    ],
    # These two kinds could as well be values, so the whole column decides.
    "packed": [
        rf"{_YEAR}{_PADDED_MONTH}(?:(?P<day>[0-3]\d){_PACKED_TIME})?",  # 202403, 2024033114
        rf"{_YEAR}\.{_PADDED_MONTH}",  # 2024.03
        rf"{_PADDED_MONTH}\.{_YEAR}",  # 03.2024
    ],
    "fraction": [rf"{_YEAR}[.,]\d+"],  # 2024.25
    # These two need a year, or a day, from another cell.
    "season": [rf"{_MONTH_NAME}\.?", _QUARTER, _NTH_QUARTER, f"m{_MONTH}"],  # Mar, Q1, 1Q, M03
    "clock": [_CLOCK],  # 14:00
}
_PATTERNS = [(kind, re.compile(form)) for kind, forms in _FORMS.items() for form in forms]

_TIME_OF_DAY = re.compile(f" ?{_CLOCK}")
_SPAN = re.compile(r" - | to |(?<=\d{4}-\d\d-\d\d)/")  # between two dates
_NO_PART_OF_THE_DATE = re.compile(
    r"^(mon|tue|wed|thu|fri|sat|sun)[a-z]*,? "  # a weekday
    r"| de(?= )"  # as in 5 de mayo
    r"| ?(\*+|[(\[]([a-z]|yr\d+)[)\]])$| [epr]$|-$"  # a footnote, or a flag for an estimate
    r"|^.* (?=\d{4}[mqk]\d\d?$)"  # the words before 2024M03 in a heading
)
_AS_HYPHENS = str.maketrans("–年月", "---")
_TWO_YEARS = re.compile(rf"(?:fy ?)?{_YEAR} ?[-–/] ?(?P<next>\d\d|\d{{4}})", re.I)
_PLAIN_NUMBER = re.compile(r"-.*|(\d{1,3}|\d{5})(\.\d{1,3})?|")  # spares most cells the patterns
_LONGEST_DATE = 100  # characters


class DateLabel(NamedTuple):
    """What a cell's text says as a date."""

    kind: str  # one of the kinds in _FORMS, or "" if it is no date
    parts: Parts


def recognize(text: str) -> DateLabel:
    """Tell what kind of date this text looks like, if any, and take it apart."""
    if len(text) > _LONGEST_DATE or _PLAIN_NUMBER.fullmatch(text):
        return DateLabel("", {})
    text = _without_accents(text.translate(_AS_HYPHENS))
    ends = _SPAN.split(text)
    if len(ends) == 2 and recognize(ends[0]).kind == "day":
        start, end = ends
        return recognize(start if ":" in text else end)  # an hour goes by its start, a week its end

    text = _NO_PART_OF_THE_DATE.sub("", text.lower())
    for kind, pattern in _PATTERNS:
        match = pattern.fullmatch(text)
        if not match:
            continue
        parts = _parts_of(match)
        if parts.get("month") != 0:  # which a word that names no month gives
            return DateLabel(kind, parts)
    return DateLabel("", {})


def _without_accents(text: str) -> str:
    return unicodedata.normalize("NFKD", text).encode("ascii", "ignore").decode()


def _parts_of(match: re.Match[str]) -> Parts:
    parts: Parts = {}
    for name, text in match.groupdict().items():
        if text:
            parts[name] = int(text) if text.isdigit() else text
    if "month_name" in parts:
        parts["month"] = _month_called(parts["month_name"])
    return parts


def _month_called(word: str) -> int:
    """Return the one month that has a name beginning with this word, or else 0."""
    months = [month for month, names in _MONTH_NAMES.items() if f" {word}" in f" {names}"]
    return months[0] if len(months) == 1 else 0


def month_of(parts: Parts) -> int:
    """Return the first month of a year, quarter or month."""
    return parts.get("month") or 3 * parts.get("quarter", 1) - 2


def minutes_of(parts: Parts) -> int:
    """Return the time of day, in minutes past midnight."""
    hour = parts.get("hour", 0)
    if "am_pm" in parts:
        hour = hour % 12 + (12 if parts["am_pm"] == "pm" else 0)
    return 60 * hour + parts.get("minute", 0)


def at_midnight(cell: str | float) -> tuple[str | float, int]:
    """Put a cell's time of day back to 0:00, if it ends in one, and give the minutes taken off."""
    if not isinstance(cell, str) or ":" not in cell:
        return cell, 0
    start = max(cell.index(":") - 2, 0)
    time, minutes = _time_at_midnight(cell[start:])
    return (cell[:start] + time).lstrip(), minutes


@lru_cache(maxsize=2**17)  # enough for every second of a day
def _time_at_midnight(text: str) -> tuple[str, int]:
    match = _TIME_OF_DAY.fullmatch(text.lower())
    if not match:
        return text, 0
    return " 0:00z" if match["utc"] else " 0:00", minutes_of(_parts_of(match))


def is_continental(parts: Parts) -> bool:
    """Is this date written as in a country that may use a decimal comma?"""
    name = parts.get("month_name", "")
    is_english = any(month.startswith(name) for month in _ENGLISH_MONTHS)
    return not is_english or parts.get("mark") == "."


def fiscal_year(text: str) -> int | None:
    """Return the year in which a label such as 2009-10 or 2019/2020 begins."""
    match = _TWO_YEARS.fullmatch(text)
    if match and (int(match["next"]) - int(match["year"])) % 100 == 1:
        return int(match["year"])
    return None


def distinct(dates: Dates) -> int:
    """Count the different dates."""
    return len({tuple(parts.items()) for parts in dates.values()})
