"""A queue from files: its JSON, a table of counts, or a log of arrivals; and its shifts from a table."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

from dss.documents import Json
from dss.errors import InputError, Problem
from dss.tables import (
    File,
    Layout,
    Reading,
    ReadOptions,
    Row,
    Sheet,
    map_table,
    read_paths,
    read_spans,
    rows_of,
)
from dss.week import read_days
from queueing.documents import Queue, parse_queue
from queueing.formats._demand_rows import put_demand
from queueing.formats._demand_tables import demand_rows
from queueing.formats._layouts import DEMAND, SHIFTS


def read_queue(*paths: str | Path, options: ReadOptions | None = None, interval: int | None = None) -> Queue:
    """From JSON, or from tables of demand and shifts. `interval` is in minutes. Raises InputError."""
    return read_paths(lambda files, reading: import_queue(files, reading, interval), paths, options)


def import_queue(
    files: Sequence[File], reading: Reading, interval: int | None = None, into: Json | None = None
) -> Queue:
    """The files replace what they hold of the queue `into`. Raises InputError."""
    given, tables = reading.documents(files)
    document = (into or {}) | {key: value for _, own in given for key, value in own.items()}
    if given and len(files) == 1 and not into:
        return _parsed(document, {}, files[0].name)
    origins = _rows(tables, reading, may_be_shifts=bool(document))
    if origins["shifts"]:
        document["shifts"] = [_shift(row) for row in origins["shifts"]]
    if rows := origins["demand"]:
        document.pop("interval_minutes", None)
        document.setdefault("name", tables[0].title or "Demand")
        origins["demand"] = put_demand(document, rows, interval)
        if "arrival_rate" in document:
            reading.note(f"{files[0].name}: the queue keeps its own customers an hour for analysis and design")
    elif interval:
        document["interval_minutes"] = interval
    return _parsed(document, origins, files[0].name)


def _rows(files: Sequence[File], reading: Reading, may_be_shifts: bool) -> dict[str, list[Row]]:
    """A workbook may have sheets to skip, but each file must give something."""
    sheets, rows = reading.sheets(files), dict[str, list[Row]](demand=[], shifts=[])

    def layout_of(sheet: Sheet) -> Layout:
        shifts = map_table(sheet, SHIFTS, reading.options)
        is_plain = shifts.is_complete and not shifts.warnings and sheet.name != "Roster"  # which is a result
        return SHIFTS if is_plain and (may_be_shifts or len(sheets) > 1) else DEMAND

    for file in files:
        tables = [reading.table(sheet, [DEMAND, SHIFTS], layout_of) for sheet in sheets if sheet.file == file.name]
        if not tables:
            raise InputError.at(file.name, "is empty")
        read = {table: demand_rows(table, reading) if table.layout is DEMAND else [] for table in tables}
        full = [
            t
            for t in tables
            if t.layout is SHIFTS or (t.is_complete and t.positions.keys() - {"start", "date", "queue"})
        ]
        for table in (table for table in tables if table.layout):
            if table not in (full or tables[:1]) and not reading.is_chosen(table):
                reading.skip(table, "it has no counts")
            elif table.layout is SHIFTS:
                rows["shifts"] += rows_of(reading.read(table))
            else:
                rows["demand"] += read[table]
            if table.layout and not (table.rows or table.problems):
                table.refuse("has no rows under its headings")
    reading.check()
    return rows


def _shift(row: Row) -> Json:
    shift = row.filled(*row.record.values)
    readers: dict[str, Callable[[str], Any]] = {"days": read_days, "breaks": read_spans}
    for key in readers.keys() & shift.keys():
        try:
            shift[key] = readers[key](shift[key])
        except ValueError as error:
            raise InputError([row.problem(str(error), key)]) from None
    return shift


def _parsed(document: Json, origins: dict[str, list[Row]], file_name: str) -> Queue:
    def placed(problem: Problem) -> Problem:
        match problem.path:
            case (str(section), int(index), str(key), *_) if origins.get(section):
                return origins[section][index].problem(problem.message, key)
        return replace(problem, place=f"{file_name}, {problem.place}")

    try:
        return parse_queue(document)
    except InputError as error:
        raise InputError(map(placed, error.problems)) from None
