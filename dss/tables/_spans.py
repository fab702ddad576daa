"""Rows that each stand for a moment or a span of time, and spans inside one cell."""

import re
from collections.abc import Sequence
from datetime import date, timedelta
from itertools import pairwise

from dss.documents import Json
from dss.errors import InputError, quoted
from dss.tables._dates import read_clock
from dss.tables._origins import Row
from dss.tables._table import Table
from dss.week import WEEKDAYS, minutes_between

_SPAN = re.compile(r"(\d{1,2}:\d\d)\s*(?:[-–]|to)\s*(\d{1,2}:\d\d)")


def stamps_of(rows: Sequence[Row], *, are_intervals: bool) -> list[str]:
    """From the fields `date` and `start`.

    A date that is left blank is that of the row above, as under a merged cell, or the next once past midnight.
    """
    starts, day, before = list[str](), None, ""
    for row in rows:
        values = row.record.values
        has_both, is_carried = {"start", "date"} <= values.keys(), not values.get("date")
        day = values.get("date") or (day if has_both else None)
        start = values.get("start") if "start" in values else day
        if start and len(start) == len("mon") and are_intervals and not has_both:
            start += " 00:00"
        if start is None or len(start) == len("mon"):
            raise InputError([row.problem("has no time of day", "start")])
        if len(start) == len("08:00"):
            if before.startswith("12:") and start.startswith("01:") and are_intervals:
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


def length_of_spans(tables: Sequence[Table]) -> int | None:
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


def read_spans(text: str) -> list[Json]:
    """From "12:00-12:30, 15:00-15:15"."""
    spans = []
    for part in filter(None, map(str.strip, re.split("[,;]", "" if text.lower() in ("none", "-") else text))):
        if len(ends := re.split(r" ?(?:[-–—]|\bto\b) ?", " ".join(part.split()))) != 2:
            raise ValueError(f"{quoted(part)} is not a span of time; write it like 12:00-12:30")
        spans.append(span := {"from": read_clock(ends[0]), "to": read_clock(ends[1])})
        if "01:00" <= span["to"] <= span["from"] < "13:00" and re.fullmatch(r"[1-9]\d?(:\d\d)?", ends[1]):
            raise ValueError(
                f"{quoted(part)} would run overnight; write it like 9-17, or if it should, like 09:00-05:00"
            )
    return spans


def spans_text(spans: Sequence[Json]) -> str:
    return ", ".join(f"{span['from']}-{span['to']}" for span in spans)
