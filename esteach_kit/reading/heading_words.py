"""What a heading or a label says of its cells, where the cells themselves cannot tell."""

import re
import unicodedata

# The heading of a column that holds one part of each date.
PART_HEADINGS = {
    "year": re.compile(r"(year|yr|yyyy|fy|jahr|ann[eé]e|año|anno|jaar|ano)s?$", re.I),
    "month": re.compile(r"(month|mon|mo|mn?th|mm?|monat|mois|mes|mese|maand)\b", re.I),
    "quarter": re.compile(r"(quarter|qtr|q|quartal|trimestre)\b", re.I),
    "week": re.compile(r"(week|wk|kw)\b", re.I),
    "day": re.compile(r"(day|dd?|dy|tag|jour|day of month)$", re.I),
    "day_of_year": re.compile(r"(doy|day.of.year|julian( day)?)$", re.I),
    "hour": re.compile(r"(hour|hr|hh)( of day| ending)?$", re.I),
}
SEASON = re.compile(r"(week|wk|month|quarter|qtr)([ _]?(no|num|number|name))?", re.I)
YEAR_AND_WEEK = re.compile(r"(year.?)?week", re.I)
# The heading of a column of dates, or of period numbers.
_DATE_HEADING = re.compile(
    r"date|(time.?)?period|time(stamp)?|unix|year|quarter|month|week|(nth )?day|datum|fecha", re.I
)
# Numbers that give a place on the map, or a way to reach someone, however they are written.
PLACE = re.compile(
    r"lat|latitude|lon|lng|longitude|coordinate"
    r"|(.*[\W_])?(zip|post(al)?.?code|plz|(tele)?phone.?(no|number)|tel\.?|fax)"
    r"|(customer|billing|shipping|contact)[ _]?((tele)?phone|mobile)",
    re.I,
)
# Numbers that name a thing.
CODE = re.compile(
    r"(?i:(.*[\W_])?(id|code|key|ref|sku|zip|postcode|fips|weekday|day.?of.?week))"
    r"|.*[a-z](ID|Id|Code|Key)|(?i:(transaction|receipt|invoice|order|ticket|customer|account|item"
    r"|product|store|shop|station|row|serial|phone)[ _]?(id|no|nr|num|number|#)\.?)"
)
# These may head a thing's number or its sales, so they are taken for codes only if dates repeat.
THING = re.compile(
    r"transaction|receipt|invoice|order|ticket|bill|store|shop|branch|dept|department|item|product"
    r"|(tele)?phone|mobile|station|site|(.*/)?(region|country|area)|customer|account|table|till|(.*[\W_])?(no|nr|#)\.?",
    re.I,
)
# Values that can be added up.
AMOUNT = re.compile(
    r"sales|sold|qty|quant|amount|value|units|total|price|revenue|paid|takings|count\b", re.I
)
MONEY = re.compile(r"(gross|net).sales|revenue|paid|takings|price", re.I)
QUANTITY = re.compile(r"qty|quantity|units", re.I)
# Values that cannot.
RATE_OR_BALANCE = re.compile(
    r"unit.?price|balance|\brate|index|%|percent|per.capita|ratio\b|\btemp|mean|av(era)?g", re.I
)
# Values that can be added up over stores, but not over time.
STOCK = re.compile(r"on.hand|inventory|^(in )?stock( level)?$|closing|head.?count|population", re.I)
# Values in percent. "Sales with 20% tax" are not.
PERCENT = re.compile(r"(?<!\d)(?<!\d )%|\bper.?cent(age)?\b|(\b|_)pct(\b|_)", re.I)
# A column that says what each row measures. Rows that differ in it cannot be combined.
UNIT = re.compile(
    r"(?!business)(.*[\W_])?(unit|uom|measure|metric|currency|indicator|variable|series|element|statistic"
    r"|parameter|subject|estimate|adjustment|adj)s?([\W_].*)?",
    re.I,
)
# The label of a row that is the total of the others.
EVERYTHING = re.compile(r"(grand )?total.*|.*\btotal\)?|all([ -]\w+s)?|world|both sexes", re.I)


def is_date_heading(text: str) -> bool:
    """Is this a heading such as Date, Month or Period?"""
    return bool(_DATE_HEADING.fullmatch(text))


def is_year_heading(text: str) -> bool:
    """Is this a heading such as Year or FY?"""
    return bool(PART_HEADINGS["year"].match(text))


def folded(text: object) -> str:
    """Return text in the form in which two names are compared."""
    pieces = unicodedata.normalize("NFKC", str(text)).casefold().split()
    return "".join(filter(str.isprintable, " ".join(pieces))).rstrip(".")


def counted(count: int, noun: str) -> str:
    """Write "no rows", "1 row" or "2 rows"."""
    return f"1 {noun}" if count == 1 else f"{count or 'no'} {noun}s"
