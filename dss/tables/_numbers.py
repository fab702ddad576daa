"""Numbers and durations as people type them. The readers raise ValueError with the cause."""

import math
import re
import unicodedata
from collections.abc import Iterable
from datetime import date, datetime, time, timedelta

from dss.errors import quoted
from dss.tables._options import DecimalMark
from dss.tables._sheet import LONGEST_VALUE, Cell, cell_text
from dss.tables._units import as_time, unit_named

_SPACED_THOUSANDS = re.compile(r"(?<=\d)[ \xa0\u202f\u2009'’](?=\d{3}(?!\d))")
_WRITTEN_WITH = {
    mark: re.compile(
        rf"[+-]?([1-9]\d{{0,2}}(\{thousands}\d{{2,3}})*\{thousands}\d{{3}}|\d*)(\{point}\d*)?([eE][+-]?\d+)?"
    )
    for mark, point, thousands in [("point", ".", ","), ("comma", ",", ".")]
}
_QUANTITY = r"\d[\d.,]*|[.,]\d+"
_AMOUNT_WITH_UNIT = re.compile(rf"\s*({_QUANTITY})\s*([^\W\d_]+)\.?,?")
_HOURS_AND_MINUTES = re.compile(r"(\d{1,5})(?::|\s*h\s*)([0-5]\d)(?::([0-5]\d))?\s*(?:h|hrs?)?")
_EXCEL_DAY_ZERO = datetime(1899, 12, 31)


class AmbiguousNumberError(ValueError):
    """The number reads two ways, as 1,250 does."""


class UnitNeededError(ValueError):
    """It could be read if its column's unit were given, or were another."""


def _readings(text: str) -> dict[str, float]:
    """The number's value under each decimal mark that it can have been written with."""
    text = text if text.isascii() else re.sub("[！-ｚ]", lambda wide: unicodedata.normalize("NFKC", wide[0]), text)
    text = _SPACED_THOUSANDS.sub("", text).replace("−", "-")
    readings = {}
    if len(text) <= LONGEST_VALUE and re.search(r"^[^eE]*\d", text):
        if _WRITTEN_WITH["point"].fullmatch(text):
            readings["point"] = float(text.replace(",", ""))
        if _WRITTEN_WITH["comma"].fullmatch(text):
            readings["comma"] = float(text.replace(".", "").replace(",", "."))
    return readings


def decimal_mark_of(cells: Iterable[Cell]) -> DecimalMark | None:
    """The mark that these cells prove, if they prove one alone."""
    proven: set[str] = set()
    for text in {cell for cell in cells if isinstance(cell, str) and ("," in cell or "." in cell)}:
        for amount in re.findall(_QUANTITY, text):
            if len(readings := _readings(amount)) == 1:
                proven.update(readings)
    return "point" if proven == {"point"} else "comma" if proven == {"comma"} else None


def read_number(cell: Cell, mark: DecimalMark | None = None, *, whole: bool = False) -> float:
    """A number that reads two ways follows `mark`; failing that, where it must be whole, it has thousands."""
    if isinstance(cell, int | float) and not isinstance(cell, bool) and abs(cell) < math.inf:
        return cell
    text = cell_text(cell)
    readings = _readings(text) if isinstance(cell, str) else {}
    if not readings or not all(map(math.isfinite, readings.values())):
        raise ValueError(f"{quoted(text)} is not a number")
    if len(set(readings.values())) > 1:
        if mark:
            return readings[mark]
        if not whole:
            low, high = sorted(readings.values(), key=abs)
            raise AmbiguousNumberError(f"{quoted(text)} may be {low:g} or {high:.0f}")
    return max(readings.values(), key=abs)


def number_text(number: float) -> str:
    """Text that reads back as the number. 1.125 gets a 0 after it, or it could be thousands."""
    return re.sub(r"(\.\d{3})$", r"\g<1>0", repr(number).removesuffix(".0"))


def read_whole_number(cell: Cell, mark: DecimalMark | None = None) -> int:
    number = read_number(cell, mark, whole=True)
    if abs(number - round(number)) > 1e-9:
        raise ValueError(f"{quoted(cell_text(cell))} is not a whole number")
    return round(number)


def read_duration(
    cell: Cell, mark: DecimalMark | None = None, *, unit: float | None = 1, elapsed: bool = False, is_sure: bool = False
) -> float:
    """Minutes. A bare number counts `unit` minutes; if that is None it is taken as minutes only when whole.

    Days are taken only for `elapsed` time, since a working day has no fixed length. Less than a minute is
    taken only if the unit `is_sure`.
    """
    minutes = _excel_minutes(cell)
    if minutes is None and isinstance(cell, str) and not cell.isdigit():
        minutes = _spelt_minutes(cell_text(cell), mark, elapsed)
    if minutes is None:
        minutes = _bare_minutes(cell, mark, unit, is_sure)
    if minutes < 0:
        raise ValueError(f"{quoted(cell_text(cell))} is negative; a time must be at least 0")
    if minutes > 1e12:
        raise ValueError(f"{quoted(cell_text(cell))} is too long a time")
    return round(minutes, 4)


def read_seconds(cell: Cell, mark: DecimalMark | None = None, unit: float | None = None) -> float:
    """A bare number counts `unit` minutes, or else seconds. 3:25 is minutes and seconds, unless the unit is hours."""
    if isinstance(cell, str) and (clock := re.fullmatch(r"(\d{1,5}):([0-5]\d(?:[.,]\d+)?)", cell_text(cell))):
        return (60 * int(clock[1]) + float(clock[2].replace(",", "."))) * (60 if unit == 60 else 1)
    try:
        return round(read_number(cell, mark) * (60 * unit if unit else 1), 6)
    except AmbiguousNumberError:
        raise
    except ValueError:
        if (minutes := _excel_minutes(cell)) is None and isinstance(cell, str):
            minutes = _spelt_minutes(cell_text(cell), mark, elapsed=True)
    if minutes is None:
        raise ValueError(f"{quoted(cell_text(cell))} is not a duration; write it like 205, 3:25 or 3.4 min")
    return round(60 * minutes, 6)


def _excel_minutes(cell: Cell) -> float | None:
    if isinstance(cell, time):
        cell = datetime.combine(_EXCEL_DAY_ZERO, cell)
    if isinstance(cell, date) and cell.year <= 1900:  # a day or more, in a cell formatted as a time
        cell = (cell if isinstance(cell, datetime) else datetime.combine(cell, time())) - _EXCEL_DAY_ZERO
    return round(cell.total_seconds()) / 60 if isinstance(cell, timedelta) else None


def _spelt_minutes(text: str, mark: DecimalMark | None, elapsed: bool) -> float | None:
    if len(text) > LONGEST_VALUE:
        return None
    sign = -1 if text.startswith(("-", "−")) else 1
    rest = _SPACED_THOUSANDS.sub("", text.lower()).lstrip("-−").removeprefix("pt")
    if clock := _HOURS_AND_MINUTES.fullmatch(rest):
        return sign * (60 * int(clock[1]) + int(clock[2]) + int(clock[3] or 0) / 60)
    parts = [(amount, as_time(unit_named(word))) for amount, word in _AMOUNT_WITH_UNIT.findall(rest)]
    sizes = [(amount, unit.size) for amount, unit in parts if unit and unit.shape == "time"]
    if not parts or _AMOUNT_WITH_UNIT.sub("", rest) or len(sizes) < len(parts):
        return None
    if not elapsed and any(size >= 1440 for _, size in sizes):
        raise ValueError(f"{quoted(text)} is in days, whose working time varies; give it in hours or minutes")
    return sign * sum(read_number(amount, mark, whole=size <= 1) * size for amount, size in sizes)


def _bare_minutes(cell: Cell, mark: DecimalMark | None, unit: float | None, is_sure: bool) -> float:
    try:
        number = read_number(cell, mark, whole=(unit or 1) <= 1)
    except AmbiguousNumberError:
        raise
    except ValueError:
        raise ValueError(f"{quoted(cell_text(cell))} is not a duration; write it like 90, 1:30 or 1.5 h") from None
    # 1.5 under "Duration" is more likely hours, and 0.0625 under "Minutes" a part of a day that lost its format.
    if (unit is None and number % 1) or (unit == 1 and 0 < number < 1 and not is_sure):
        raise UnitNeededError(
            f"{quoted(cell_text(cell))} does not look like minutes; give its unit, as in 1.5 h or 90 min"
        )
    return number * (unit or 1)
