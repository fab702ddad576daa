"""Numbers that carry their unit in the cell: EUR 950, €9.50 each, 90 g/m2, 40%, 1:20."""

import math
import re
from collections import Counter
from collections.abc import Sequence
from contextlib import suppress
from datetime import time, timedelta
from typing import NamedTuple

from dss.errors import quoted
from dss.tables._headings import Heading
from dss.tables._numbers import AmbiguousNumberError, decimal_mark_of, read_number, read_seconds
from dss.tables._options import DecimalMark
from dss.tables._sheet import LONGEST_VALUE, Cell, cell_text, check_unbroken, is_empty, is_unknown
from dss.tables._units import HOURS, MINUTES, SECONDS, Unit, unit_named

_WITH_UNIT = re.compile(
    r"(?P<sign>[+\-−]?)(?P<before>[A-Z]{0,2}\$|[€£¥₹]|[A-Z]{3}(?![A-Za-z])|kr\.?|Fr\.?)? ?"
    r"(?P<number>[+\-−]?[\d.,](?:[\d.,]|[ '’](?=\d{3})|[eE][+-]?(?=\d))*+)(?:(?<=[.,])[-–])? ?"
    r"(?P<after>[^\d\s.,:+\-–−±()][^\d]{0,15}(?:[23]|(?<=[/ ])100+)?)?"
)
_CLOCK = re.compile(r"\d{1,5}:[0-5]\d(:[0-5]\d)?([.,]\d+)?|\d+ ?h ?[0-5]\d( ?min)?")
_MULTIPLES = {"k": 1e3, "K": 1e3}
_MULTIPLES_OF_MONEY = _MULTIPLES | {"m": 1e6, "M": 1e6, "bn": 1e9}
_ODD_LETTER = {"point": re.compile(r"[^0-9eE+\-. \t]"), "comma": re.compile(r"[^0-9eE+\-, \t]")}
_CELLS_SEARCHED = 20_000  # for the decimal mark


class Figures(NamedTuple):
    values: list[float | None]  # None where a cell is empty or at fault
    unit: str  # that its cells name
    faults: dict[int, ValueError]


def read_quantity(cell: Cell, mark: DecimalMark | None, *, whole: bool = False) -> tuple[float, str]:
    """The number, and whatever unit is written before or after it. Raises ValueError."""
    text = cell_text(cell) if isinstance(cell, str) else ""
    match = len(text) <= LONGEST_VALUE and _WITH_UNIT.fullmatch(text)
    if not match or not (match["before"] or match["after"]):
        return read_number(cell, mark, whole=whole), ""
    before, after = match["before"] or "", re.sub(r"\b(each|ea)\.?$", "", match["after"] or "").strip()
    factor = (_MULTIPLES_OF_MONEY if before else _MULTIPLES).get(after, 1)
    try:
        number = factor * read_number(match["sign"] + match["number"], mark, whole=whole and factor == 1)
    except AmbiguousNumberError:
        raise
    except ValueError:
        raise ValueError(f"{quoted(text)} is not a number") from None
    return number, f"{before} {after if factor == 1 else ''}".strip()


def is_a_figure(cell: Cell) -> bool:
    """A number, perhaps with a unit that is known, or a duration. "1 Long Road" is none."""
    if isinstance(cell, time | timedelta) or _CLOCK.fullmatch(cell_text(cell)):
        return True
    try:
        unit = read_quantity(cell, "point")[1]
    except ValueError:
        return False
    return not unit or bool(unit_named(unit.split()[0]) or unit_named(unit)) or (len(unit) < 6 and not unit.istitle())


def read_figures(
    cells: Sequence[Cell], mark: DecimalMark | None, heading: Heading, unit: str = "", likely: DecimalMark | None = None
) -> Figures:
    """A column in one unit: `unit`, or its heading's, or that of most of its cells. Others are converted or refused.

    Where neither `mark` nor the column tells the decimal mark it is the `likely` one, but €1.250 is no likely price.
    """
    mark = mark or decimal_mark_of(cells[:_CELLS_SEARCHED])
    if (plain := _plain_numbers(cells, mark or likely)) is not None:
        return Figures(plain, "", {})
    read: dict[Cell, tuple[float, str] | ValueError | None] = {}
    for cell in {*cells}:
        try:
            read[cell] = _read(cell, mark, likely, heading)
        except ValueError as error:
            read[cell] = error
    units = Counter(own[1] for cell in cells if isinstance(own := read[cell], tuple))
    usual = unit or _usual_unit(units, heading)
    values, faults = list[float | None](), dict[int, ValueError]()
    for index, cell in enumerate(cells):
        try:
            if isinstance(own := read[cell], ValueError):
                raise own
            if isinstance(cell, bool):
                raise ValueError(f"{quoted(cell)} is not a number")
            if own and usual == "%" and not own[1] and 0 < own[0] < 1:
                raise ValueError(
                    f"{quoted(cell_text(cell))} may be {own[0]:g}% or {100 * own[0]:g}%; write it with its sign"
                )
            values.append(own and own[0] * _factor(cell, own[1], usual))
        except ValueError as error:
            values.append(None)
            faults[index] = error
    return Figures(values, usual if units.keys() - {""} else "", faults)


def _read(
    cell: Cell, mark: DecimalMark | None, likely: DecimalMark | None, heading: Heading
) -> tuple[float, str] | None:
    check_unbroken(cell)
    if is_empty(cell) or is_unknown(cell):
        return None
    if isinstance(cell, time | timedelta) or _CLOCK.fullmatch(cell_text(cell)):
        before_the_colon = heading.clock or (SECONDS if heading.unit == SECONDS else HOURS)
        return read_seconds(cell, mark, before_the_colon.size) / 60, str(MINUTES)
    is_a_price = isinstance(cell, str) and re.search(r"[€$£¥]|[A-Z]{3}", cell) and "," not in cell
    return read_quantity(cell, mark or (None if is_a_price else likely))


def _usual_unit(units: Counter[str], heading: Heading) -> str:
    named = Counter({text: count for text, count in units.items() if text})
    if not named:
        return ""
    kinds = Counter(_meaning(text) for text in named.elements())
    [(commonest, count)] = kinds.most_common(1)
    if heading.unit and (isinstance(commonest, Unit) or heading.unit.shape in ("time", "money")):
        is_named = isinstance(commonest, Unit) and (commonest == heading.unit or commonest.shape != heading.unit.shape)
        if not is_named:
            return str(heading.unit)
    is_money = isinstance(commonest, Unit) and commonest.shape == "money"
    if count < units[""] and not is_money and commonest != heading.unit:
        return ""
    return max((text for text in named if _meaning(text) == commonest), key=len)  # "days", and not "day"


def _meaning(text: str) -> Unit | str:
    return unit_named(text) or text.casefold().removesuffix("s")


def _factor(cell: Cell, given: str, wanted: str) -> float:
    own, usual = _meaning(given), _meaning(wanted)
    if not given or own == usual:
        return 1
    if isinstance(own, Unit) and isinstance(usual, Unit) and own.shape == usual.shape and "money" not in own.shape:
        return own.size / usual.size
    if not wanted and isinstance(own, str):
        raise ValueError(f"{quoted(cell_text(cell))} is not a number")
    others = f"are in {wanted}" if wanted else "have no unit"
    raise ValueError(f"{quoted(cell_text(cell))} is in {given}, and the other cells of its column {others}")


def _plain_numbers(cells: Sequence[Cell], mark: DecimalMark | None) -> list[float | None] | None:
    """The quick way. None unless each cell is a number or empty, and can be read in one way only."""
    kinds = set(map(type, cells))
    if kinds == {float} and math.isfinite(sum(cells)):  # type: ignore[arg-type]
        return list(cells)  # type: ignore[arg-type]
    if kinds != {str}:
        return None
    text = "\t".join(cells)  # type: ignore[arg-type]
    if _ODD_LETTER[mark or "point"].search(text) or (mark is None and "." in text):
        return None
    with suppress(ValueError):
        numbers = [float(part) if part else None for part in text.replace(",", ".").split("\t")]
        if len(numbers) == len(cells) and math.isfinite(sum(filter(None, numbers))):
            return numbers
    return None
