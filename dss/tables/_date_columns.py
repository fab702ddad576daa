"""Columns of dates, and the times of day that go with them."""

import re
from collections.abc import Callable
from datetime import date, datetime, time, timedelta

from dss.errors import quoted
from dss.tables import _dates as dates
from dss.tables._columns import Column
from dss.tables._options import DateOrder
from dss.tables._sheet import Cell, cell_text
from dss.tables._table import FAULTY, Table

_DAYS_FROM_1900_TO_1904 = 1462


def date_reader(table: Table, position: int, column: Column, cells: list[Cell]) -> Callable[[Cell], str]:
    if column.kind == "clock":
        return dates.read_clock
    order, offset = _order(table, position, cells), "+00:00" * table.heading(position).is_utc
    dates_only = column.kind == "deadline" and _all_padded_with_midnight(cells)
    if dates_only and f"{column.key}_time" not in table.positions:
        table.note(
            f"every time in column {quoted(table.label(position))} is 00:00, so each is read as the end of its day"
        )

    def read(cell: Cell) -> str:
        if table.sheet.counts_from_1904 and isinstance(cell, float) and 10_000 < cell < 100_000:
            cell += _DAYS_FROM_1900_TO_1904
        if column.kind == "stamp":
            return dates.read_stamp(cell, order)
        value: date = dates.read_date(cell, order)
        if column.kind == "day" or dates_only:
            value = date(value.year, value.month, value.day)
        if isinstance(value, datetime):
            # To the nearest minute, but 23:59:59 stays in its day.
            rounded = value + timedelta(seconds=30 * (value.time() < time(23, 59)))
            return rounded.isoformat(timespec="minutes") + ("" if value.tzinfo else offset)
        return value.isoformat() + {"moment": "T00:00", "deadline": "T23:59"}.get(column.kind, "")

    return read


def with_clock(table: Table, position: int, key: str) -> None:
    """Put the times of day at `position` into the dates of the column `key`."""
    if (at := table.positions.get(key)) is None:
        table.refuse("is a time of day, but no column gives its date", None, position, "columns")
        return
    days, offset = table.values[at], "+00:00" * any(table.heading(own).is_utc for own in (at, position))
    for index, clock in enumerate(table.values[position]):
        if clock is FAULTY or days[index] is FAULTY:
            days[index] = FAULTY
        elif clock and days[index]:
            days[index] = f"{days[index][:10]}T{'23:59' if clock == '24:00' else clock}{offset}"
        elif clock:
            table.warn("is a time of day without a date, and is not used", table.rows[index][0], position)


def _order(table: Table, position: int, cells: list[Cell]) -> DateOrder | None:
    """The user's; or the heading's; or what this column proves, or failing that the table's other dates."""
    if order := table.options.dates or table.heading(position).date_order:
        return order
    proven = dates.date_orders_proven(cells)
    if len(proven) > 1:
        cause = "has both day-first and month-first dates; say which is meant, and mend the others"
        table.refuse(cause, None, position, "dates")
    elif not proven and (example := next((t for t in map(cell_text, cells[:50]) if re.fullmatch(r"\d{6}", t)), None)):
        if dates.may_be_day_first(cells):
            table.warn(
                f"{quoted(example)} is read as year, month and day, but the day may be first", None, position, "dates"
            )
    elif not proven:
        others = (at for at in table.meanings if (own := table.column_at(at)) and own.kind in ("moment", "deadline"))
        proven = dates.date_orders_proven(cell for at in others for cell in table.cells(at))
    return proven.pop() if len(proven) == 1 else None


def _all_padded_with_midnight(cells: list[Cell]) -> bool:
    """Databases and data frames write a bare date with 00:00:00 after it."""
    filled = [cell for cell in cells if cell != ""]
    return bool(filled) and all(
        cell.time() == time() if isinstance(cell, datetime) else cell_text(cell).endswith(("00:00:00", "00:00:00.000"))
        for cell in filled
    )
