"""The rows of a table of demand, whether they are counts or single arrivals."""

import re
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from dss.documents import Json
from dss.errors import InputError, Problem
from dss.tables import (
    ReadOptions,
    Record,
    Sheet,
    SheetChoice,
    Table,
    cell_text,
    read_table,
)
from queueing.documents._queue import SECONDS_IN
from queueing.documents._timetable import DemandError, read_starts
from queueing.formats._layouts import DEMAND
from queueing.formats._log import USUAL_INTERVAL, Log, count_log

_TOTALS = re.compile(r"(grand |sub-?)?totals?:?|sum:?", re.IGNORECASE)
_FROM_A_LOG = ("wait", "outcome")


class Row(NamedTuple):
    table: Table
    record: Record

    def problem(self, message: str, key: str) -> Problem:
        key = "date" if key == "start" and key not in self.table.positions else key
        return self.table.problem(message, self.record.row, key)


def demand_table(sheet: Sheet, reading: ReadOptions, columns: dict[str, str]) -> Table:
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


def put_demand(document: Json, tables: Sequence[Table], rows: list[Row], interval: int | None) -> None:
    starts, are_counts = _starts(rows), ["calls" in table.positions for table in tables]
    seconds = np.array([row.record.values.get("handle_time") for row in rows], float)
    if (seconds > 0).any() and np.nanmax(seconds) < 0.05:
        cause = "has only times far below a second, as parts of a day would be; format it as a time"
        raise InputError([tables[0].problem(cause, key="handle_time")])
    if all(are_counts):
        document["demand"] = [_interval(start, row.record.values) for start, row in zip(starts, rows, strict=True)]
        document |= {"interval_minutes": interval} if interval else {}
        return
    minutes, cycle = _minutes(starts, rows)
    if any(are_counts) or _are_regular(minutes):
        table = tables[are_counts.index(False)]
        cause = 'needs a column of counts, headed like "Calls"; rename it, or say which it is'
        raise InputError([table.problem(cause, table.header_index + 1)])
    waits = np.array([row.record.values.get("wait") for row in rows], float)
    log = Log(minutes, cycle, seconds, waits, [row.record.values.get("outcome") or "" for row in rows])
    counted = count_log(log, interval or USUAL_INTERVAL)
    rows.clear()  # since the intervals are no longer its rows
    document |= {"demand": counted.demand, "interval_minutes": interval or USUAL_INTERVAL}
    if counted.observed:
        document["service_times"] = {"distribution": "observed", "observed": counted.observed}
    for note in counted.notes:
        tables[0].note(note)
    if counted.patience and "patience" not in document:
        document["patience"] = (
            float(f"{counted.patience / 60:.3g}") * 60 / SECONDS_IN.get(document.get("time_unit", ""), 3600)
        )
        tables[0].note(f"those who gave up suggest a mean patience of {counted.patience / 60:.3g} minutes")


def _starts(rows: Sequence[Row]) -> list[str]:
    """A date that is left blank is that of the row above, as under a merged cell."""
    starts, day = [], None
    for row in rows:
        values, has_both = row.record.values, {"start", "date"} <= row.table.positions.keys()
        day = values.get("date") or (day if has_both else None)
        start = values.get("start") if "start" in values else day
        if start is None or (len(start) == len("mon")):
            raise InputError([row.problem("has no time of day", "start")])
        if has_both and len(start) == len("08:00"):
            if day is None:
                raise InputError([row.problem("is empty", "date")])
            start = f"{day[:10]}T{start}" if day[0].isdigit() else f"{day[:3]} {start}"
        starts.append(f"{start}T00:00" if len(start) == len("2027-03-15") else start)
    return starts


def _interval(start: str, values: Json) -> Json:
    """An interval with no calls often has 0 for their mean time."""
    timed = {"handle_time": values["handle_time"]} if values.get("handle_time") else {}
    return {"start": start, "calls": values["calls"]} | timed


def _minutes(starts: Sequence[str], rows: Sequence[Row]) -> tuple[np.ndarray, int]:
    try:
        minutes, _, cycles = read_starts(starts)
    except DemandError as error:
        raise InputError([rows[int(error.path[1])].problem(str(error), "start")]) from None
    if (cycles != cycles[0]).any():
        raise InputError(
            [rows[int(np.argmax(cycles != cycles[0]))].problem("is not written like the first row's", "start")]
        )
    return minutes, int(cycles[0])


def _are_regular(minutes: np.ndarray) -> bool:
    """If so they start intervals, and are not arrivals."""
    _, counts = np.unique(np.diff(np.sort(minutes)), return_counts=True)
    return not (minutes % 5).any() or (
        len(set(minutes.tolist())) == len(minutes) and counts.max(initial=0) > 0.9 * counts.sum()
    )
