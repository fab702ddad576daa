"""Finds the tables of demand in a sheet."""

import re
from typing import NamedTuple

from dss.errors import Problem
from dss.tables import (
    ReadOptions,
    Record,
    Sheet,
    SheetChoice,
    Table,
    cell_text,
    read_table,
)
from queueing.formats._layouts import DEMAND

_TOTALS = re.compile(r"((grand |sub-?)?totals?|sum|average|mean):?", re.IGNORECASE)
_WEEKDAY = re.compile(r"(mon|tue|wed|thu|fri|sat|sun)(?:[a-z]{0,3}day|[rs]{0,2})\.?", re.IGNORECASE)
_FROM_A_LOG = ("wait", "outcome")


class Row(NamedTuple):
    table: Table
    record: Record

    def problem(self, message: str, key: str) -> Problem:
        key = "date" if key == "start" and key not in self.table.positions else key
        return self.table.problem(message, self.record.row, key)


def demand_tables(sheet: Sheet, reading: ReadOptions, columns: dict[str, str]) -> list[Table]:
    """A sheet with a column for each weekday is a table for each; and a sheet may be named after its weekday."""
    table = _table(sheet, reading, columns)
    days = {heading: day for heading in table.headings if (day := _weekday(heading))}
    if "calls" not in table.positions and len(days) > 1:
        tables = [_on(day, _table(sheet, reading, columns | {"calls": heading})) for heading, day in days.items()]
        for table in tables:
            table.notes = [note for note in table.notes if "not used" not in note]
        return tables
    return [_on(day, table) if (day := _weekday(sheet.name)) and "date" not in table.positions else table]


def _weekday(text: str) -> str | None:
    return match[1].lower() if (match := _WEEKDAY.fullmatch(text)) else None


def _on(day: str, table: Table) -> Table:
    for record in table.records:
        record.values["date"] = day
    return table


def _table(sheet: Sheet, reading: ReadOptions, columns: dict[str, str]) -> Table:
    chosen = SheetChoice(columns={heading: key for key, heading in columns.items()})
    table = read_table(sheet, DEMAND, reading.model_copy(update={"sheets": {sheet.name: chosen}}))
    totals = {number for number, row in table.rows if any(_TOTALS.fullmatch(cell_text(cell)) for cell in row[:2])}
    if totals:
        table.note(f"row {min(totals)} holds totals, and is left out{' with others like it' * (len(totals) > 1)}")
    unread = [table.label(table.positions[key]) for key in _FROM_A_LOG if {key, "calls"} <= table.positions.keys()]
    table.records = [record for record in table.records if record.row not in totals]
    table.problems = [fault for fault in table.problems if fault.row not in totals and fault.column not in unread]
    if len(unused := [note for note in table.notes if note.endswith("is not used")]) > 2:
        table.notes = [note for note in table.notes if note not in unused]
        table.note(f"these columns are not used: {', '.join(note.split(': column ')[-1][:-12] for note in unused)}")
    return table


def has_time(table: Table) -> bool:
    return not table.positions.keys().isdisjoint(["start", "date"])
