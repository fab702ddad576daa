"""Dates and clock times as people type them. The readers raise ValueError with the cause."""

import re
import unicodedata
from collections.abc import Iterable
from datetime import date, datetime, time, timedelta

from dss.errors import quoted
from dss.tables._options import DateOrder
from dss.tables._sheet import LONGEST_VALUE, Cell, cell_text
from dss.week import weekday_named

_MONTHS = (  # in English, Portuguese, Spanish, French and German
    "january janeiro enero janvier januar",
    "february fevereiro febrero fevrier februar",
    "march marco marzo mars marz mrz",
    "april abril avril",
    "may maio mayo mai",
    "june junho junio juin juni",
    "july julho julio juillet juli",
    "august agosto aout",
    "september setembro septiembre septembre",
    "october outubro octubre octobre oktober",
    "november novembro noviembre novembre",
    "december dezembro diciembre decembre dezember",
)
_WEEKDAY = re.compile(r"^(mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,?\s+")
_SIX_DIGITS = re.compile(r"(\d\d)(\d\d)(\d\d)(?=$|[ t]\d)")
_EIGHT_DIGITS = re.compile(r"(?P<year>(?:19|20|21)\d\d)(?P<month>\d\d)(?P<day>\d\d)(?=$|[ t]?\d)")
_CLOCK = r"(\d{1,2})(?:(?:[:.]|\s?h\s?)(\d\d)(?:[:.](\d\d)(?:\.\d+)?)?)?\s*(?:h|([ap])\.?m\.?)?"
_YEAR_LAST = re.compile(r"(\d{1,2})[-/.] ?(\d{1,2})[-/.] ?(\d{4}|\d\d)(?!\d)\.?")
_YEAR_FIRST = re.compile(r"(?P<year>\d{4})[-/.] ?(?P<month>\d{1,2})[-/.] ?(?P<day>\d{1,2})(?!\d)\.?")
_DAY, _MONTH_NAME = r"(?P<day>\d{1,2})(?:st|nd|rd|th)?", r"(?P<month>[a-z]{3,9})\.?"
_YEAR = r"(?P<year>\d{4}|\d\d)(?![\d:])"
_SPELT_OUT = [
    _YEAR_FIRST,
    _EIGHT_DIGITS,
    re.compile(rf"{_DAY}[-/. ]*{_MONTH_NAME}[-/, ]*{_YEAR}"),
    re.compile(rf"{_MONTH_NAME}[-/ ]*{_DAY}[-/, ]+{_YEAR}"),
]
_STAMP_WITHOUT_A_DATE = re.compile(
    rf"(?:(?P<day>mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,?\s*)?(?P<clock>{_CLOCK}|\d{{4}})?(?:\s*(?:[-–]|to)\s*{_CLOCK})?"
)
_EXCEL_DAY_ZERO = datetime(1899, 12, 30)
_EXCEL_DAYS = range(29_221, 109_575)  # the years 1980 to 2199


class AmbiguousDateError(ValueError):
    """The date reads both day-first and month-first."""


def date_orders_proven(cells: Iterable[Cell]) -> set[DateOrder]:
    """The orders that some cell can only have been written in."""
    proven: set[DateOrder] = set()
    for text in {cell for cell in cells if isinstance(cell, str)}:
        if match := _YEAR_LAST.match(_WEEKDAY.sub("", cell_text(text).lower())):
            first, second = int(match[1]), int(match[2])
            if (first > 12) != (second > 12):
                proven.add("day-first" if first > 12 else "month-first")
    return proven


def read_date(cell: Cell, order: DateOrder | None) -> date | datetime:
    """A datetime if the cell gives a time of day, or else a date."""
    if isinstance(cell, date):
        return cell
    text = cell_text(cell)
    if re.fullmatch(r"\d{5}([.,]\d+)?", text) and int(text[:5]) in _EXCEL_DAYS:  # a date that lost its format
        moment = _EXCEL_DAY_ZERO + timedelta(minutes=round(float(text.replace(",", ".")) * 1440))
        return moment if moment.time() != time() else moment.date()
    try:
        if len(text) > LONGEST_VALUE:
            raise ValueError(text)
        return _iso_date(text) or _typed_date(_WEEKDAY.sub("", _plain(text)), order)
    except AmbiguousDateError:
        raise
    except (ValueError, OverflowError):
        reading = f" when read {order}" if order and _YEAR_LAST.match(text) else ""
        raise ValueError(f"{quoted(text)} is not a date{reading}; write it like 2027-03-19 17:00") from None


def may_be_day_first(cells: Iterable[Cell]) -> bool:
    """True if every date of six digits, such as 270315, is also a date with its day first."""
    try:
        return all(read_date(cell, "day-first") for cell in set(cells) if _SIX_DIGITS.match(cell_text(cell)))
    except ValueError:
        return False


def _plain(text: str) -> str:
    letters = (letter for letter in unicodedata.normalize("NFD", text.lower()) if not unicodedata.combining(letter))
    return "".join(letters).replace(" de ", " ")


def _iso_date(text: str) -> date | datetime | None:
    try:
        if len(text) in (8, 10):
            return date.fromisoformat(text)
        return datetime.fromisoformat(re.sub(r" ?UTC$", "Z", text)) if ":" in text else None
    except ValueError:
        return None


def _typed_date(text: str, order: DateOrder | None) -> date | datetime:
    six_digits = _SIX_DIGITS.match(text)
    match = six_digits or _YEAR_LAST.match(text)
    if match and len(match[3]) == 2 and (order == "year-first" or (six_digits and not order)):
        year, month, day = map(int, match.groups())
    elif match:
        first, second, year = map(int, match.groups())
        order = None if order == "year-first" else order
        if order is None and first != second and max(first, second) <= 12 and min(first, second) > 0:
            raise AmbiguousDateError(f"{quoted(text)} reads both day-first and month-first")
        day, month = (second, first) if order == "month-first" or (order is None and second > 12) else (first, second)
    elif match := next(filter(None, (pattern.match(text) for pattern in _SPELT_OUT)), None):
        year, day = int(match["year"]), int(match["day"])
        named = [number for number, names in enumerate(_MONTHS, start=1) if f" {match['month']}" in f" {names}"]
        month = named[0] if len(named) == 1 else int(match["month"])
    else:
        raise ValueError(text)
    found = date(year + (0 if year > 99 else 1900 if year >= 80 else 2000), month, day)
    rest = re.sub(r"^(t|,?\s*(at\s+)?)", "", text[match.end() :])
    return datetime.combine(found, time()) + timedelta(minutes=_minutes_past_midnight(rest)) if rest else found


def read_clock(cell: Cell) -> str:
    """HH:MM, where 24:00 is the end of the day."""
    if isinstance(cell, date) and cell.year <= 1900:  # Excel keeps 24:00 as its first day
        cell = cell.time() if isinstance(cell, datetime) else "24:00"
    if isinstance(cell, float) and 0 < cell < 1:
        cell = timedelta(days=cell)
    if isinstance(cell, time):
        cell = timedelta(hours=cell.hour, minutes=cell.minute, seconds=cell.second)
    if re.fullmatch(r"\d[0-5]\d", cell_text(cell)):  # a spreadsheet drops the 0 of 0930
        cell = f"0{cell_text(cell)}"
    try:
        # 8.5 in a number cell may be 8:30 or 8:50.
        minutes = _minutes_past_midnight("" if isinstance(cell, float) and cell % 1 else cell_text(cell).lower())
    except ValueError:
        raise ValueError(f"{quoted(cell_text(cell))} is not a clock time; write it like 08:00") from None
    return f"{minutes // 60:02}:{minutes % 60:02}"


def read_stamp(cell: Cell, order: DateOrder | None) -> str:
    """Like 2027-03-19T08:00, 2027-03-19, mon 08:00, mon or 08:00: the minute in which it falls.

    Of a span such as 08:00-08:30 it is the start.
    """
    if isinstance(cell, float) and cell % 1 and (0 < cell < 1 or int(cell) in _EXCEL_DAYS):
        cell = _EXCEL_DAY_ZERO + timedelta(days=cell)
    if isinstance(cell, time | timedelta):
        cell = _EXCEL_DAY_ZERO + cell if isinstance(cell, timedelta) else datetime.combine(_EXCEL_DAY_ZERO, cell)
    if isinstance(cell, datetime):
        cell += timedelta(seconds=0.5)  # a spreadsheet's 08:30 may be a hair less
        return f"{cell:%H:%M}" if cell.year <= 1900 else cell.isoformat(timespec="minutes")
    if isinstance(cell, str) and not cell[:1].isdigit():
        cell = re.sub(r"^[^\W\d]+(-feira)?", lambda word: weekday_named(word[0]) or word[0], cell_text(cell))
    if re.fullmatch(r"\d[0-5]\d", cell_text(cell)):
        cell = f"0{cell_text(cell)}"
    text = re.sub(r"(\d:\d\d):\d\d([.,]\d+)?", r"\1", cell_text(cell))
    match = _STAMP_WITHOUT_A_DATE.fullmatch(" ".join(text.lower().split()))
    if match and (match["day"] or match["clock"]):
        return " ".join(filter(None, [match["day"], match["clock"] and read_clock(match["clock"])]))
    if (
        re.fullmatch(r"\d{5}[.,]\d+", text)
        and int(text[:5]) in _EXCEL_DAYS
        and (days := float(text.replace(",", "."))) % 1
    ):
        return read_stamp(days + 2 / 86_400, order)  # in text it has lost some digits
    found = read_date(text, order)
    return found.isoformat(timespec="minutes") if isinstance(found, datetime) else found.isoformat()


def _minutes_past_midnight(text: str) -> int:
    match = re.fullmatch(_CLOCK, text) or re.fullmatch(r"(\d\d)(\d\d)()()", text)
    if not match:
        raise ValueError(text)
    hours, minutes, seconds = (int(part or 0) for part in match.groups()[:3])
    if match[4] and hours <= 12:
        hours = hours % 12 + (12 if match[4] == "p" else 0)
    if max(minutes, seconds) > 59 or 60 * hours + minutes > 24 * 60:
        raise ValueError(text)
    return 60 * hours + minutes + (seconds >= 30)
