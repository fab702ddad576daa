"""Reads a column's cells. What one cell leaves open, the rest of its column may settle."""

import math
import re
from collections.abc import Callable
from datetime import date, datetime, time, timedelta
from typing import Any

from dss.errors import quoted
from dss.tables import _dates as dates
from dss.tables import _numbers as numbers
from dss.tables._columns import Column, unit_in
from dss.tables._options import DateOrder, DecimalMark, ReadOptions
from dss.tables._sheet import BrokenCell, Cell, cell_text
from dss.tables._table import Table

_NO_VALUE = {"", "-", "–", "—", "n/a", "na", "none", "null"}
_NUMERIC_KINDS = ("whole", "number", "amount", "minutes", "wait", "seconds")


def read_column(table: Table, column: Column, options: ReadOptions) -> None:
    cells = table.cells(table.positions[column.key])
    read = _reader(table, column, cells, options)
    known: dict[Cell, Any] = {}  # most columns repeat a few values
    asked = False
    for record, cell in zip(table.records, cells, strict=True):
        try:
            if cell not in known or cell is True or cell is False:
                known[cell] = _read_cell(cell, column, read)
            record.values[column.key] = known[cell]
        except (dates.AmbiguousDateError, numbers.AmbiguousNumberError) as error:
            record.faulty += (column.key,)
            if not asked:
                option = "dates" if isinstance(error, dates.AmbiguousDateError) else "decimal"
                table.problems.append(table.problem(f"{error}; say which is meant", record.row, column.key, option))
                asked = True
        except ValueError as error:
            record.faulty += (column.key,)
            table.problems.append(table.problem(str(error), record.row, column.key))


def _read_cell(cell: Cell, column: Column, read: Callable[[Cell], Any]) -> Any:
    if isinstance(cell, BrokenCell):
        raise ValueError(f"holds {cell}; mend or recalculate the cell, and save again")
    text = cell_text(cell)
    if text and (column.kind == "text" or text.lower() not in _NO_VALUE):
        try:
            return read(cell)
        except OverflowError:
            raise ValueError(f"{quoted(text)} is too large") from None
    if column.required:
        raise ValueError("is empty, and is required")
    return None


def _reader(table: Table, column: Column, cells: list[Cell], options: ReadOptions) -> Callable[[Cell], Any]:
    if column.kind == "text":
        return cell_text
    if column.kind == "clock":
        return dates.read_clock
    if column.kind not in _NUMERIC_KINDS:
        return _date_reader(table, column, cells, options.dates)
    mark = options.decimal or numbers.decimal_mark_of(cells) or _decimal_mark_of_sheet(table)
    if column.kind == "whole":
        return lambda cell: numbers.read_whole_number(cell, mark)
    if column.kind == "number":
        return lambda cell: numbers.read_number(cell, mark)
    if column.kind == "amount":
        return _amount_reader(table, column, mark)
    if column.kind == "seconds":
        return _seconds_reader(table, column, cells, mark)
    return _duration_reader(table, column, mark)


def _amount_reader(table: Table, column: Column, mark: DecimalMark | None) -> Callable[[Cell], float]:
    columns = table.layout.columns if table.layout else ()
    units = {
        unit_in(table.headings[table.positions[c.key]])
        for c in columns
        if c.kind == "amount" and c.key in table.positions
    }
    unit = unit_in(table.headings[table.positions[column.key]])
    if len(units - {None}) > 1 and unit and unit != min(filter(None, units)):
        table.problems.append(
            table.problem("has another unit than the other times; use one", table.header_index + 1, column.key)
        )
    return lambda cell: numbers.read_number(cell, mark)


def _decimal_mark_of_sheet(table: Table) -> DecimalMark | None:
    columns = table.layout.columns if table.layout else ()
    positions = [table.positions[c.key] for c in columns if c.kind in _NUMERIC_KINDS and c.key in table.positions]
    return numbers.decimal_mark_of(cell for position in positions for cell in table.cells(position))


def _duration_reader(table: Table, column: Column, mark: DecimalMark | None) -> Callable[[Cell], int]:
    heading = table.headings[table.positions[column.key]]
    unit, elapsed = unit_in(heading), column.kind == "wait"
    if unit == numbers.MINUTES_IN["days"] and not elapsed:
        cause = "is in days, whose working time varies; give it in hours or minutes"
        table.problems.append(table.problem(cause, table.header_index + 1, column.key))
    rounded = False

    def read(cell: Cell) -> int:
        nonlocal rounded
        minutes = numbers.read_duration(cell, mark, unit=unit, elapsed=elapsed)
        whole = math.ceil(minutes - 0.25) if unit != 1 else math.ceil(minutes)  # 0.67 h is 40 minutes, not 41
        if abs(whole - minutes) > 0.25 and not rounded:
            table.note(f"parts of a minute in column {quoted(heading)} are rounded up")
            rounded = True
        return whole

    return read


def _seconds_reader(
    table: Table, column: Column, cells: list[Cell], mark: DecimalMark | None
) -> Callable[[Cell], float]:
    heading = table.headings[table.positions[column.key]]
    name, unit = heading.lower(), unit_in(heading)
    unit = 60.0 if "h:mm" in name else 1 / 60_000 if re.search(r"\b(ms|millis\w*)\b", name.replace("_", " ")) else unit
    sample = next((cell_text(cell) for cell in cells if cell and isinstance(cell, str | float)), "")
    if unit is None and sample[-1:].isdigit() and sample.count(":") < 2:
        form = "minutes and seconds" if ":" in sample else "seconds"
        table.note(f"column {quoted(heading)} is read as {form}; if it is not, put its unit in its heading")
    # A spreadsheet takes 3:25 for hours and minutes.
    clocks = [numbers.read_seconds(cell) for cell in cells if isinstance(cell, time | timedelta)]
    are_hours = unit != 60 and max(clocks, default=0) >= 3600 and not any(seconds % 60 for seconds in clocks)
    if are_hours and "m:ss" not in name:
        cause = "has times that are stored as hours and minutes; add (mm:ss) or (hh:mm) to its heading, as is meant"
        table.problems.append(table.problem(cause, table.header_index + 1, column.key))
    return lambda cell: (
        numbers.read_seconds(cell, mark, unit) / (60 if are_hours and isinstance(cell, time | timedelta) else 1)
    )


def _date_reader(table: Table, column: Column, cells: list[Cell], order: DateOrder | None) -> Callable[[Cell], str]:
    proven = dates.date_orders_proven(cells)
    if not order and len(proven) == 1:
        [order] = proven
    elif not order and proven:
        cause = "has both day-first and month-first dates; say which is meant, and mend the others"
        table.problems.append(table.problem(cause, key=column.key, option="dates"))
    if column.kind == "stamp":
        return lambda cell: dates.read_stamp(cell, order)
    dates_only = column.kind == "deadline" and _all_padded_with_midnight(cells)
    if dates_only:
        label = table.label(table.positions[column.key])
        table.note(f"every time in column {quoted(label)} is 00:00, so each is read as the end of its day")

    def read(cell: Cell) -> str:
        value: date = dates.read_date(cell, order)
        if column.kind == "day" or dates_only:
            value = date(value.year, value.month, value.day)
        if isinstance(value, datetime):
            # To the nearest minute, but 23:59:59 stays in its day.
            return (value + timedelta(seconds=30 * (value.time() < time(23, 59)))).isoformat(timespec="minutes")
        return value.isoformat() + {"moment": "T00:00", "deadline": "T23:59"}.get(column.kind, "")

    return read


def _all_padded_with_midnight(cells: list[Cell]) -> bool:
    """Databases and data frames write a bare date with 00:00:00 after it."""
    filled = [cell for cell in cells if cell != ""]
    return bool(filled) and all(
        cell.time() == time() if isinstance(cell, datetime) else cell_text(cell).endswith(("00:00:00", "00:00:00.000"))
        for cell in filled
    )
