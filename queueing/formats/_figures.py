"""A result's measures under the names, and in the units, that people use."""

from datetime import datetime
from typing import Literal, NamedTuple

Kind = Literal["share", "number", "time", "rate"]


class Measure(NamedTuple):
    label: str
    kind: Kind


MEASURES = {
    "service_level": Measure("Start within the target", "share"),
    "p_wait": Measure("Have to wait", "share"),
    "mean_wait": Measure("Mean wait", "time"),
    "mean_in_queue": Measure("Waiting, on average", "number"),
    "mean_in_system": Measure("Present, on average", "number"),
    "mean_time_in_system": Measure("Mean stay", "time"),
    "occupancy": Measure("Staff busy", "share"),
    "p_empty": Measure("Nobody there", "share"),
    "p_abandon": Measure("Give up", "share"),
    "p_block": Measure("Find no room", "share"),
    "p_extra_on": Measure("Extra hands at work", "share"),
    "switch_rate": Measure("Call-ins", "rate"),
    "mean_peak_duration": Measure("Length of a peak", "time"),
    "p_return": Measure("A call-in clears before it worsens (D)", "share"),
    "mean_exit_time": Measure("Until it does either (M)", "time"),
    "mean_answer_time": Measure("Time to answer an enquiry", "time"),
    "error_share": Measure("Errors", "share"),
}
COSTS = {
    "servers": "Regular staff",
    "extra_servers": "Extra hands",
    "call_ins": "Call-ins",
    "waiting": "Waiting",
    "lost_customers": "Lost customers",
}


def shown(key: str, value: float | None, unit_seconds: int | None) -> str:
    """Without a known unit of time, times and rates are bare numbers."""
    if value is None:
        return "–"
    kind = MEASURES[key].kind
    if kind == "share":
        return percent(value)
    if kind == "number" or unit_seconds is None:
        return number(value)
    return duration(value * unit_seconds) if kind == "time" else f"{number(value * 3600 / unit_seconds)} an hour"


def percent(share: float) -> str:
    """It is 0 or 100 only if it all but is."""
    if 1e-9 < share < 0.0005:
        return "< 0.1%"
    return "> 99.9%" if 0.9995 <= share < 1 - 1e-9 else f"{share:.1%}"


def number(value: float) -> str:
    if 0 < abs(value) < 0.0005:
        return "< 0.001"
    return f"{value:,.0f}" if 100 <= abs(value) < 1e12 else f"{round(value, 3):.3g}"


def duration(seconds: float) -> str:
    for size, unit in ((86_400, "days"), (3600, "h"), (60, "min")):
        if seconds >= 2 * size:
            return f"{number(seconds / size)} {unit}"
    return f"{number(seconds)} s"


def when(label: str) -> str:
    """An interval's start as people say it."""
    if label[0].isalpha() or len(label) == len("08:00"):
        return label.capitalize()
    moment = datetime.fromisoformat(label)
    return f"{moment:%a} {moment.day} {moment:%b %Y %H:%M}"
