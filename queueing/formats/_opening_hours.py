"""Opening hours as people type them. The reader raises ValueError with the cause."""

import re
from collections.abc import Sequence

from dss.documents import Json
from dss.errors import quoted
from dss.tables import read_spans, spans_text
from dss.week import WEEKDAYS, days_text, read_days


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
