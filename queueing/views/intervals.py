"""Staffing and rosters as their pages show them."""

from collections.abc import Sequence
from itertools import groupby

import numpy as np
from django.http import HttpRequest

from dss.documents import Json
from dss.web.listing import Heading, list_rows
from queueing.documents import Queue
from queueing.documents._parsing import timetable
from queueing.formats._figures import duration, number, percent, when
from queueing.formats._remarks import span_words
from queueing.formats._sheets import INTERVAL_COLUMNS

_LISTED = ("calls", "agents", "at_work", "added", "service_level", "occupancy", "backlog", "p_extra_on", "p_abandon")
_SHARES = ("service_level", "occupancy", "p_extra_on", "p_abandon")
_MOST_SHIFTS_LISTED = 500


def of_demand(queue: Queue) -> Json:
    if not queue.demand:
        return {}
    table = timetable(queue)
    span = span_words({"from": table.labels[0], "to": table.label(int(table.starts[-1]) + table.length)})
    return {
        "intervals": len(table.labels),
        "minutes": table.length,
        "span": span,
        "calls": number(np.nansum(table.calls)),
    }


def of_staffing(request: HttpRequest, result: Json) -> Json:
    found = result["intervals"]
    keys = [key for key in _LISTED if any(row.get(key) for row in found) or key in _LISTED[:2]]
    keys = [
        key for key in keys if key != "at_work" or any(row.get(key, row["agents"]) != row["agents"] for row in found)
    ]
    headings = [Heading("Start", "place"), *(Heading(INTERVAL_COLUMNS[key], key, numeric=True) for key in keys)]
    rows = [row | {"place": place, "when": when(row["start"])} for place, row in enumerate(found)]
    listing = list_rows(request, rows, headings, search=["when"], default="place")
    listing.page.object_list = [row | {"cells": [_cell(key, row.get(key)) for key in keys]} for row in listing.page]
    series = chart(result, ["calls", "agents", "added", "service_level", "uncorrected_service_level", "backlog"])
    added = sum(row.get("added", 0) for row in found) * result["interval_minutes"] / 60
    context = {"listing": listing, "added_hours": added, "is_followed": "backlog" in series}
    return _service(result) | context | {"charts": {"staffing": series}}


def of_roster(result: Json) -> Json:
    shifts = [
        shift | {"day": when(shift["start"])[:-6], "clock": f"{shift['start'][-5:]}–{shift['end'][-5:]}"}
        for shift in result["shifts"]
    ]
    return _service(result) | {
        "days": [(day, list(rows)) for day, rows in groupby(shifts[:_MOST_SHIFTS_LISTED], lambda shift: shift["day"])],
        "unlisted": len(shifts[_MOST_SHIFTS_LISTED:]),
        "shifts_worked": sum(shift["people"] for shift in shifts),
        "uncovered": [span | {"words": span_words(span)} for span in result["uncovered"][:_MOST_SHIFTS_LISTED]],
        "charts": {"cover": chart(result, ["agents", "cover"])},
    }


def chart(result: Json, keys: Sequence[str], **more: list[float | None]) -> Json:
    """By column, without those that are empty, and with no more digits than a chart can show."""
    rows = result["intervals"]
    columns = {key: [row.get(key) for row in rows] for key in keys} | more
    about = {key: result[key] for key in ("period", "interval_minutes", "service_target")}
    return (
        about
        | {"start": [row["start"] for row in rows]}
        | {
            key: [value and round(value, 4) for value in values]
            for key, values in columns.items()
            if any(value is not None for value in values)
        }
    )


def _service(result: Json) -> Json:
    reached = percent(result["service_level"]) if "service_level" in result else "–"
    return {"service": (f"Start within {duration(result['wait_target'])}", reached)}


def _cell(key: str, value: float | None) -> str:
    return "–" if value is None else percent(value) if key in _SHARES else number(value)
