"""Columns of times and rates, whose unit stands in the cell, in its row, or in the heading."""

import math
import re
from collections.abc import Callable
from datetime import time, timedelta

from dss.errors import quoted
from dss.tables._columns import Column
from dss.tables._evidence import are_dates
from dss.tables._figures import read_quantity
from dss.tables._numbers import AmbiguousNumberError, UnitNeededError, read_duration, read_number, read_seconds
from dss.tables._options import DecimalMark
from dss.tables._sheet import Cell, cell_text
from dss.tables._table import Table
from dss.tables._units import HOURS, MINUTES, SECONDS, Unit, as_time, unit_named
from dss.tables._vocabulary import english_words

__all__ = ["PerPiece", "UnitNeededError", "duration_reader"]

_Reader = Callable[[Cell, Unit | None], float | None]

_A_DAY = 1440


class PerPiece(float):
    """Minutes for one piece."""


def duration_reader(
    table: Table, position: int, column: Column, cells: list[Cell], mark: DecimalMark | None
) -> _Reader:
    if column.kind == "amount":
        return _amount_reader(table, position, mark)
    if column.kind == "seconds":
        return _seconds_reader(table, position, cells, mark)
    heading, said = table.heading(position), set[str]()
    own = as_time(heading.unit) if heading.unit and heading.unit.shape != "lot" else None
    of_hours = "" if own else _sign_of_hours(table, position)

    def say(message: str, *, is_a_question: bool = False) -> None:
        if message not in said:
            said.add(message)
            if is_a_question:
                table.warn(message, None, position, "units")
            else:
                table.note(f"column {quoted(table.label(position))} {message}")

    def read(cell: Cell, unit: Unit | None) -> float | None:
        number, written = _with_its_unit(cell, mark)
        unit = written or unit or own
        if unit and unit.shape not in ("time", "rate", "pace"):
            raise UnitNeededError(f"{quoted(cell_text(cell))} is in {unit}, which is no time and no rate")
        if unit and unit.shape == "rate" and unit.per and unit.per.size >= _A_DAY:
            raise UnitNeededError(f"is in {unit}, whose working time varies; give it for an hour")
        if column.kind == "rate" or (unit and unit.shape != "time"):
            if unit and unit.shape == "pace" and not unit.of:
                say("has no unit of time, and is read as minutes for each piece", is_a_question=True)
            return _rate_or_pace(cell, number, unit, column, mark)
        is_bare = isinstance(cell, int | float) or not re.search("[:a-zA-Z]", cell_text(cell))
        if not unit and is_bare:
            say(f"has no unit, and is read as minutes{of_hours}", is_a_question=bool(of_hours))
        if unit and unit.size >= _A_DAY and column.kind != "wait":
            raise UnitNeededError("is in days, whose working time varies; give it in hours or minutes")
        if SECONDS in (heading.clock, unit) and not is_bare and heading.clock != HOURS:
            minutes = read_seconds(cell, mark) / 60
        else:
            is_sure = position in table.qualified or written is not None
            minutes = read_duration(cell, mark, unit=unit and unit.size, elapsed=column.kind == "wait", is_sure=is_sure)
        whole = math.ceil(minutes if unit == MINUTES else minutes - 0.25)  # 0.67 h is 40 minutes, not 41
        if abs(whole - minutes) > 0.25:
            say("has parts of a minute, which are rounded up")
        return whole

    return read


def _sign_of_hours(table: Table, position: int) -> str:
    titles = " ".join(cell_text(cell) for row in table.sheet.rows[: table.header_row - 1] for cell in row)
    if "hour" in english_words(titles):
        return ", though the lines above the table speak of hours"
    in_hours = [at for at in table.meanings if table.column_at(at) and table.heading(at).unit == HOURS]
    are_few = all(len(cell_text(cell)) == 1 for cell in table.sample(position))
    return f", though column {table.named(in_hours[:1])} is in hours" if in_hours and are_few else ""


def _with_its_unit(cell: Cell, mark: DecimalMark | None) -> tuple[float | None, Unit | None]:
    """Of a cell such as "2 min/pc" or "9,000 sph". A plain duration is left to `read_duration`."""
    try:
        number, text = read_quantity(cell, mark, whole=True)
    except ValueError:
        return None, None
    unit = as_time(unit_named(text)) if text else None
    return (number, unit) if unit and unit.shape in ("rate", "pace") else (None, None)


def _rate_or_pace(
    cell: Cell, number: float | None, unit: Unit | None, column: Column, mark: DecimalMark | None
) -> float | None:
    """Pieces an hour for a rate, and a PerPiece for work."""
    if column.kind not in ("rate", "work") or (unit and unit.shape == "time"):
        raise UnitNeededError(f"{quoted(cell_text(cell))} is in {unit}, which {column.title} cannot be")
    if unit and unit.shape == "pace" and (isinstance(cell, time | timedelta) or ":" in cell_text(cell)):
        pace = read_seconds(cell, mark, unit.of.size if unit.of else None) / 60 / (unit.per.size if unit.per else 1)
    else:
        is_whole = not unit or (unit.shape == "rate" and number is not None)
        amount, text = read_quantity(cell, mark, whole=is_whole and column.kind == "work")
        if text and number is None:
            if not (unit and unit.shape == "pace" and (of := as_time(unit_named(text))) and of.shape == "time"):
                raise ValueError(f"{quoted(cell_text(cell))} is not a rate; write it like 9000, 150/min or 2 min/piece")
            unit = unit._replace(of=of.of)
        if not unit or unit.shape == "rate":
            per_hour = amount * (float(f"{60 * unit.size:.15g}") if unit else 1)
            if column.kind == "rate":
                return per_hour
            if per_hour <= 0:
                raise ValueError(f"{quoted(cell_text(cell))} is no rate at which work would ever end")
        pace = 60 / per_hour if not unit or unit.shape == "rate" else amount * unit.size
    if pace < 0:
        raise ValueError(f"{quoted(cell_text(cell))} is negative; a time must be at least 0")
    return PerPiece(pace) if column.kind == "work" else 60 / pace if pace else None


def _amount_reader(table: Table, position: int, mark: DecimalMark | None) -> _Reader:
    """In the smallest unit that any of the table's amounts names, in its heading or else in its cells."""
    amounts = [at for at in table.meanings if (column := table.column_at(at)) and column.kind == "amount"]
    units = {at: as_time(table.heading(at).unit) for at in amounts}
    times = {at: Unit(unit.of) for at, unit in units.items() if unit and unit.of and unit.of.dimension == "time"}
    named = sorted(set(times.values()), key=lambda unit: unit.size)
    is_spelt = all(re.search(r"\d ?[a-z]", cell_text(cell)) for at in amounts for cell in table.sample(at))
    usual, own = named[0] if named else MINUTES if is_spelt else None, units[position]
    table.units[position] = str(usual or "")
    if len(named) > 1 and position not in times:
        table.refuse(f"has no unit, and the other times are in {named[0]} and {named[1]}", None, position, "units")
    elif times.get(position, usual) != usual:
        table.note(f"column {quoted(table.label(position))} is converted from {times[position]} to {usual}")

    def read(cell: Cell, unit: Unit | None) -> float:
        if are_dates([cell]):
            advice = "give the hours from the start of work, or import the jobs as a shop, which has a calendar"
            raise ValueError(f"{quoted(cell_text(cell))} is a date, but these times count from 0; {advice}")
        if isinstance(cell, time | timedelta) or re.search(r":|\d ?[a-z]", cell_text(cell).replace("e", "")):
            minutes = read_duration(cell, mark, elapsed=True)
            if not usual:
                raise UnitNeededError(f"{quoted(cell_text(cell))} is a time, but no heading gives the table's unit")
            return minutes / usual.size
        number, unit = read_number(cell, mark), unit or own
        if unit and unit.shape == "pace":
            return PerPiece(number * unit.size / (usual.size if usual and unit.of else 1))
        if unit and (unit.shape != "time" or not usual):
            raise UnitNeededError(f"{quoted(cell_text(cell))} is in {unit}, but no heading gives the table's unit")
        return number * unit.size / usual.size if unit and usual else number

    return read


def _seconds_reader(table: Table, position: int, cells: list[Cell], mark: DecimalMark | None) -> _Reader:
    heading = table.heading(position)
    own = HOURS if heading.clock == HOURS and not heading.unit else as_time(heading.unit)
    own = Unit(own.of) if own and own.of else None  # "for each call" goes without saying
    sample = next((cell_text(cell) for cell in cells if cell and isinstance(cell, str | float)), "")
    if not (own or heading.clock) and sample[-1:].isdigit() and sample.count(":") < 2:
        form = "minutes and seconds" if ":" in sample else "seconds"
        table.note(f"column {quoted(table.label(position))} has no unit, and is read as {form}")
    # A spreadsheet takes 3:25 for hours and minutes.
    clocks = [read_seconds(cell) for cell in cells if isinstance(cell, time | timedelta)]
    are_hours = own != HOURS and max(clocks, default=0) >= 3600 and not any(seconds % 60 for seconds in clocks)
    if are_hours and heading.clock != SECONDS:
        cause = "has times that are stored as hours and minutes; say whether its unit is mm:ss or hh:mm"
        table.refuse(cause, None, position, "units")

    def read(cell: Cell, unit: Unit | None) -> float:
        try:
            seconds = read_seconds(cell, mark, (unit := unit or own) and unit.size)
        except AmbiguousNumberError:
            if not heading.is_total:
                raise
            seconds = read_quantity(cell, mark, whole=True)[0] * 60 * (unit or SECONDS).size
        return seconds / 60 if are_hours and isinstance(cell, time | timedelta) else seconds

    return read
