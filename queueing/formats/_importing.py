"""A queue from files: its JSON, a table of counts, or a log of arrivals; and its shifts from a table."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from dss.documents import Json
from dss.errors import InputError, Problem
from dss.tables import (
    File,
    ReadOptions,
    Sheet,
    Table,
    cell_text,
    read_document,
    read_files,
    read_sheets,
    read_table,
)
from dss.week import read_days
from queueing.documents import Queue, parse_queue
from queueing.formats._demand_rows import put_demand
from queueing.formats._demand_tables import Row, demand_tables, has_time
from queueing.formats._layouts import DEMAND, SHIFTS
from queueing.formats._spans import read_spans


@dataclass
class DemandOptions:
    """What a table of demand may leave open."""

    reading: ReadOptions = field(default_factory=ReadOptions)
    interval: int | None = None
    columns: dict[str, str] = field(default_factory=dict)  # a heading for each field that has one of its own


def read_queue(*paths: str | Path, options: ReadOptions | None = None, interval: int | None = None) -> Queue:
    """From JSON, or from tables of demand and shifts. `interval` is in minutes. Raises InputError."""
    return import_queue(read_files(paths), DemandOptions(options or ReadOptions(), interval))[0]


def import_queue(files: Sequence[File], options: DemandOptions, into: Json | None = None) -> tuple[Queue, list[str]]:
    """The queue, and notes on what was assumed or left out. The files replace what they hold of the queue `into`."""
    document, tables = dict(into or {}), []
    for file in files:
        if (given := read_document(file, options.reading.encoding)) is None:
            tables.append(file)
        elif len(files) == 1 and not into:
            return _parsed(given, {}, file.name), []
        else:
            document |= given
    sheets = [sheet for sheet in read_sheets(tables, options.reading.encoding) if not sheet.hidden]
    of_shifts = [sheet for sheet in sheets if _holds_shifts(sheet) and (document or len(sheets) > 1)]
    shifts = [read_table(sheet, SHIFTS, options.reading) for sheet in of_shifts]
    others = [sheet for sheet in sheets if sheet not in of_shifts and any(map(any, sheet.rows))]
    demand = [table for sheet in others for table in demand_tables(sheet, options.reading, options.columns)]
    used = [table for table in demand if {"calls", "handle_time"} & table.positions.keys() and has_time(table)]
    for file in tables:  # a workbook may have sheets to skip, but each file must give something
        if not any(table.sheet.file == file.name for table in (*used, *shifts)):
            if not (own := [table for table in demand if table.sheet.file == file.name]):
                raise InputError.at(file.name, "is empty")
            used.append(own[0])
    notes = [f"{table.sheet.place}: skipped, since it has no counts" for table in demand if table not in used]
    origins = {"shifts": _rows_of(shifts), "demand": _rows_of(used)}
    if shifts:
        document["shifts"] = [_shift(row) for row in origins["shifts"]]
    if used:
        document.pop("interval_minutes", None)
        document.setdefault("name", Path(used[0].sheet.file).stem[:200].strip() or "Demand")
        put_demand(document, used, origins["demand"], options.interval)
    elif options.interval:
        document["interval_minutes"] = options.interval
    notes += dict.fromkeys(note for table in (*used, *shifts) for note in table.notes)
    if used and "arrival_rate" in document:
        notes.append(f"{files[0].name}: the queue keeps its own customers an hour for analysis and design")
    return _parsed(document, origins, files[0].name), notes


def _holds_shifts(sheet: Sheet) -> bool:
    is_a_result = sheet.name == "Roster"
    return not is_a_result and any(
        {"name", "from", "to"} <= SHIFTS.match(list(map(cell_text, row))).keys() for row in sheet.rows[:30]
    )


def _rows_of(tables: Sequence[Table]) -> list[Row]:
    problems = [problem for table in tables for problem in table.problems]
    for table in tables:
        if table.layout is DEMAND and not has_time(table):
            problems.append(table.problem('needs a column of times, headed like "Start"', table.header_index + 1))
        elif not table.records and not table.problems:
            problems.append(table.problem("has no rows under its headings"))
    if problems:
        raise InputError(problems)
    return [Row(table, record) for table in tables for record in table.records]


def _shift(row: Row) -> Json:
    shift = {key: value for key, value in row.record.values.items() if value is not None}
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
