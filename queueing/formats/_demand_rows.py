"""The rows of a table of demand, whether they are counts or single arrivals."""

import re
from collections.abc import Sequence

import numpy as np

from dss.documents import Json
from dss.errors import InputError
from dss.tables import Row, Table, length_of_spans, stamps_of
from dss.week import MINUTES_A_DAY
from queueing.documents._queue import SECONDS_IN
from queueing.documents._timetable import DemandError, Floats, label_of, read_starts
from queueing.formats._demand_tables import has_counts
from queueing.formats._handle_times import handle_times
from queueing.formats._log import USUAL_INTERVAL, Log, count_log

_SECONDS = re.compile(r"\d:\d\d:(?!00|59)\d\d")


def put_demand(document: Json, rows: list[Row], interval: int | None) -> list[Row]:
    """Returns the row of each interval, or none for a log."""
    tables = list(dict.fromkeys(row.source for row in rows))
    are_counts = list(map(has_counts, tables))
    starts, seconds = stamps_of(rows, are_intervals=all(are_counts)), handle_times(rows)
    if all(are_counts):
        is_by_day = all(start.endswith("00:00") for start in starts) and not any(
            ":" in (row.get("start") or "") for row in rows
        )
        interval = (
            interval or length_of_spans(tables) or (MINUTES_A_DAY if is_by_day and len(set(starts)) == 1 else None)
        )
        if is_by_day:
            tables[0].warn(
                "has only a total for each day, which hides its busy hours; counts by the hour would show them"
            )
        if any("end" in own.heading(at).words for own in tables for at in own.with_meaning("start")):
            starts = _from_ends(starts, rows, interval)
        document |= {"interval_minutes": interval} if interval else {}
        return _put_counts(document, rows, starts, seconds, interval)
    minutes, offsets, cycle = _minutes(starts, rows)
    table = tables[are_counts.index(False)]
    stamps = (cell for at in table.with_meaning("start") for cell in table.sample(at))
    has_seconds = any(getattr(cell, "second", 0) or _SECONDS.search(str(cell)) for cell in stamps)
    is_a_log = has_seconds or "arriv" in " ".join(table.headings).lower() or not _are_regular(minutes)
    if any(are_counts) or not is_a_log:
        cause = 'needs a column of counts, headed like "Calls"; or if it is a log, head its times "Arrival"'
        raise InputError([table.problem(cause, table.header_row, option="columns", field="calls")])
    waits = np.array([row.get("wait") for row in rows], float)
    log = Log(minutes, offsets, cycle, seconds, waits, [row.get("outcome") or "" for row in rows])
    _put_log(document, table, log, interval or USUAL_INTERVAL)
    return []


def _put_counts(document: Json, rows: list[Row], starts: list[str], seconds: Floats, length: int | None) -> list[Row]:
    """Several queues in one interval are added up. An interval with no calls often has 0 for their mean time."""
    demand, origins, known = list[Json](), list[Row](), dict[str, tuple[Json, set[str]]]()
    for row, start, taken in zip(rows, starts, seconds.tolist(), strict=True):
        calls, queue = _calls(row, length), row.get("queue")
        interval, queues = known.get(start, ({}, {queue}))
        if queue in queues:
            demand.append(
                interval := {"start": start, "calls": calls}
                | ({"handle_time": taken} if taken > 0 or taken < 0 else {})
            )
            origins.append(row)
            known[start] = interval, {queue}
            continue
        queues.add(queue)
        if calls and taken > 0:
            before = (interval["calls"] or 0) * ("handle_time" in interval)
            interval["handle_time"] = (before * interval.get("handle_time", 0) + calls * taken) / (before + calls)
        if calls is not None:
            interval["calls"] = (interval["calls"] or 0) + calls
    document["demand"] = demand
    return origins


def _calls(row: Row, length: int | None) -> float | None:
    """Those who gave up were demand too."""
    table, calls = row.source, row.get("calls")
    if "calls" not in row.record.values:
        return None if row.get("answered") is None else float(row.get("answered") + (row.get("abandoned") or 0))
    unit = table.heading(table.positions["calls"]).unit if "calls" in table.positions else None
    if calls and unit and unit.shape == "rate":
        if length is None:
            cause = "is a rate, so the length of an interval must be given"
            raise InputError([table.problem(cause, table.header_row, "calls", "interval")])
        calls = round(calls * length * unit.size, 9)
    return None if calls is None else float(calls)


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


def _from_ends(ends: list[str], rows: list[Row], length: int | None) -> list[str]:
    minutes, _, cycle = _minutes(ends, rows)
    minutes[1:] += MINUTES_A_DAY * ((minutes[1:] % MINUTES_A_DAY == 0) & (np.diff(minutes) < 0))  # 00:00 for 24:00
    length = length or int(
        np.diff(np.unique(minutes)).min(initial=MINUTES_A_DAY if len({*ends}) > 1 else USUAL_INTERVAL)
    )
    rows[0].source.note(f"its times are the ends of intervals, so each starts {length} minutes earlier")
    return [label_of(minute - length, cycle) for minute in minutes.tolist()]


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
