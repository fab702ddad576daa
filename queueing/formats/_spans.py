"""Breaks and opening hours as people type them. The readers raise ValueError with the cause."""

import re
from collections.abc import Sequence

from dss.documents import Json
from dss.errors import quoted
from dss.tables import read_clock
from dss.week import WEEKDAYS, days_text, read_days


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


def read_opening_hours(text: str) -> list[Json]:
    """From "Mon-Fri 08:00-12:00, 13:00-18:00; Sat 09:00-13:00". Hours without days are for every day."""
    hours = []
    for days, spans in re.findall(r"([^\d;]*)([^;]*?)\s*(?:;|$|,\s*(?=[^\d\s]))", " ".join(text.split())):
        if days.strip() or spans:
            if not spans:
                raise ValueError(f"{quoted(days.strip())} has no hours; write it like Mon-Fri 08:00-18:00")
            hours += [{"days": read_days(days.strip(" :")) or list(WEEKDAYS)} | span for span in read_spans(spans)]
    return hours


def opening_hours_text(hours: Sequence[Json]) -> str:
    return "; ".join(f"{days_text(span['days'])} {spans_text([span])}" for span in hours)
