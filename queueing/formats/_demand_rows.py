"""The rows of a table of demand, whether they are counts or single arrivals."""

import re
from collections.abc import Sequence
from datetime import date, timedelta
from itertools import pairwise

import numpy as np

from dss.documents import Json
from dss.errors import InputError, quoted
from dss.tables import (
    Table,
)
from dss.week import WEEKDAYS, minutes_between
from queueing.documents._queue import SECONDS_IN
from queueing.documents._timetable import DemandError, read_starts
from queueing.formats._demand_tables import Row
from queueing.formats._figures import duration
from queueing.formats._log import USUAL_INTERVAL, Log, count_log

_SPAN = re.compile(r"(\d{1,2}:\d\d)\s*(?:[-–]|to)\s*(\d{1,2}:\d\d)")
_AN_HOUR = re.compile(r"(per|an|/)[ _]*(hour|hr?)\b", re.IGNORECASE)


def put_demand(document: Json, tables: Sequence[Table], rows: list[Row], interval: int | None) -> None:
    starts, are_counts = _starts(rows), ["calls" in table.positions for table in tables]
    seconds = np.array([row.record.values.get("handle_time") for row in rows], float)
    if (seconds > 0).any():
        timed = next(table for table in tables if "handle_time" in table.positions)
        if np.nanmax(seconds) < 0.05:
            cause = "has only times far below a second, as parts of a day would be; format it as a time"
            raise InputError([timed.problem(cause, key="handle_time")])
        heading, typical = timed.headings[timed.positions["handle_time"]], float(np.median(seconds[seconds > 0]))
        timed.note(f"by column {quoted(heading)}, one customer typically takes {duration(typical)}")
    if all(are_counts):
        interval = interval or _length_of_spans(tables)
        document["demand"] = [_interval(start, row, interval) for start, row in zip(starts, rows, strict=True)]
        document |= {"interval_minutes": interval} if interval else {}
        return
    minutes, offsets, cycle = _minutes(starts, rows)
    table = tables[are_counts.index(False)]
    if any(are_counts) or (_are_regular(minutes) and "arriv" not in " ".join(table.headings).lower()):
        cause = 'needs a column of counts, headed like "Calls"; or if it is a log, head its times "Arrival"'
        raise InputError([table.problem(cause, table.header_index + 1)])
    waits = np.array([row.record.values.get("wait") for row in rows], float)
    log = Log(minutes, offsets, cycle, seconds, waits, [row.record.values.get("outcome") or "" for row in rows])
    rows.clear()  # since the intervals are no longer its rows
    _put_log(document, table, log, interval or USUAL_INTERVAL)


def _put_log(document: Json, table: Table, log: Log, interval: int) -> None:
    counted = count_log(log, interval)
    document |= {"demand": counted.demand, "interval_minutes": interval}
    if counted.observed:
        document["service_times"] = {"distribution": "observed", "observed": counted.observed}
    for note in counted.notes:
        table.note(note)
    if counted.patience:
        minutes = float(f"{counted.patience / 60:.3g}")
        document["patience"] = 60 * minutes / SECONDS_IN.get(document.get("time_unit", ""), SECONDS_IN["hour"])
        table.note(f"from those who gave up, the mean patience is set to {minutes:g} minutes")


def _starts(rows: Sequence[Row]) -> list[str]:
    """A date that is left blank is that of the row above, as under a merged cell, or the next once past midnight."""
    starts, day, before = list[str](), None, ""
    for row in rows:
        values = row.record.values
        has_both, is_carried = {"start", "date"} <= values.keys(), not values.get("date")
        day = values.get("date") or (day if has_both else None)
        start = values.get("start") if "start" in values else day
        if start is None or len(start) == len("mon"):
            raise InputError([row.problem("has no time of day", "start")])
        if len(start) == len("08:00"):
            if before.startswith("12:") and start.startswith("01:") and "calls" in values:
                raise InputError([row.problem(f"{start} follows {before}; write afternoons as 13:00 or 1 pm", "start")])
            if has_both and day is None:
                raise InputError([row.problem("is empty", "date")])
            if day and is_carried and start < "06:00" and before >= "18:00":
                day = _next_day(day)
            before = start
            start = start if day is None else f"{day[:10]}T{start}" if day[0].isdigit() else f"{day[:3]} {start}"
        starts.append(f"{start}T00:00" if len(start) == len("2027-03-15") else start)
    return starts


def _next_day(day: str) -> str:
    if day[0].isdigit():
        return str(date.fromisoformat(day[:10]) + timedelta(days=1))
    return next(after for name, after in pairwise([*WEEKDAYS, "mon"]) if day.startswith(name))


def _length_of_spans(tables: Sequence[Table]) -> int | None:
    """Where the starts are written like 08:00-08:30, or 08:00-08:29."""
    length = None
    for table in (table for table in tables if "start" in table.positions):
        for (number, _), cell in zip(table.rows, table.cells(table.positions["start"]), strict=True):
            if isinstance(cell, str) and (match := _SPAN.fullmatch(cell.strip())):
                minutes = minutes_between(match[1].zfill(5), match[2].zfill(5))
                minutes += minutes % 5 == 4
                if minutes != (length := length or minutes):
                    cause = f"lasts {minutes} minutes, and the first {length}; all must be as long"
                    raise InputError([table.problem(cause, number, "start")])
    return length


def _interval(start: str, row: Row, length: int | None) -> Json:
    """An interval with no calls often has 0 for their mean time."""
    values, table = row.record.values, row.table
    calls = values["calls"]
    if calls and _AN_HOUR.search(table.headings[table.positions["calls"]]):
        if length is None:
            cause = "is a rate for an hour, so the length of an interval must be given (--interval)"
            raise InputError([table.problem(cause, table.header_index + 1, "calls")])
        calls *= length / 60
    return {"start": start, "calls": calls} | (
        {"handle_time": values["handle_time"]} if values.get("handle_time") else {}
    )


def _minutes(starts: Sequence[str], rows: Sequence[Row]) -> tuple[np.ndarray, np.ndarray, int]:
    try:
        minutes, offsets, cycles = read_starts(starts)
    except DemandError as error:
        raise InputError([rows[int(error.path[1])].problem(str(error), "start")]) from None
    if (cycles != cycles[0]).any():
        raise InputError(
            [rows[int(np.argmax(cycles != cycles[0]))].problem("is not written like the first row's", "start")]
        )
    return minutes, offsets, int(cycles[0])


def _are_regular(minutes: np.ndarray) -> bool:
    """If so they start intervals, and are not arrivals."""
    _, counts = np.unique(np.diff(np.sort(minutes)), return_counts=True)
    return not (minutes % 5).any() or (
        len(set(minutes.tolist())) == len(minutes) and counts.max(initial=0) > 0.9 * counts.sum()
    )
