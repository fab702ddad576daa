"""What the values under a heading tell about it."""

import re
from collections.abc import Callable, Sequence
from datetime import date, time, timedelta

from dss.tables._columns import DATES, Kind
from dss.tables._dates import AmbiguousDateError, read_clock, read_date, read_stamp
from dss.tables._figures import is_a_figure
from dss.tables._levels import priority_scale, read_priority, read_yes
from dss.tables._numbers import AmbiguousNumberError, read_duration, read_number
from dss.tables._places import read_angle, read_position
from dss.tables._sheet import BrokenCell, Cell, cell_text, is_unknown

_CELLS_TRIED = 30
_READERS: dict[Kind, Callable[[Cell], object]] = {
    "yes": read_yes,
    "priority": lambda cell: read_priority(cell, priority_scale([cell])),
    "stamp": lambda cell: read_stamp(cell, None),
    "clock": read_clock,
    "latitude": lambda cell: read_angle(cell, "latitude"),
    "longitude": lambda cell: read_angle(cell, "longitude"),
    "position": read_position,
}


def suits(cell: Cell, kind: Kind) -> bool:
    if kind == "text" or isinstance(cell, BrokenCell):
        return True
    try:
        if kind in _READERS:
            _READERS[kind](cell)
        elif kind in DATES:
            read_date(cell, None)
        elif not is_a_figure(cell):
            read_duration(cell, elapsed=True)
    except (AmbiguousDateError, AmbiguousNumberError):
        return True
    except (ValueError, OverflowError):
        return False
    return True


def share_of(kind: Kind, cells: Sequence[Cell]) -> float:
    """Of some filled cells, those that can be read as this kind. 1 if there are none."""
    tried = [cell for cell in cells[:: 1 + len(cells) // _CELLS_TRIED] if not is_unknown(cell)]
    return sum(suits(cell, kind) for cell in tried) / len(tried) if tried else 1


def are_clock_times(cells: Sequence[Cell]) -> bool:
    """Plainly so: a bare 3 might be one, but is likelier a number of days."""
    return not cells or any(
        isinstance(cell, time | timedelta)
        or (isinstance(cell, date) and cell.year <= 1900)
        or (isinstance(cell, float) and 0 < cell < 1)
        or (re.search(r"\d ?[:hap]|^\d{3,4}$|\.[0-5]\d$", cell_text(cell).lower()) and suits(cell, "clock"))
        for cell in cells[:_CELLS_TRIED]
    )


def are_dates(cells: Sequence[Cell]) -> bool:
    """Plainly so: a bare 48100 might be one, but is likelier a number."""
    return bool(cells) and share_of("day", cells) > 0.5 and not any(map(is_a_number, cells[:_CELLS_TRIED]))


def are_figures(cells: Sequence[Cell]) -> bool:
    return bool(cells) and share_of("figure", cells) >= 0.5


def is_a_number(cell: Cell) -> bool:
    try:
        read_number(cell, "point")
    except ValueError:
        return False
    return True
