"""A demand's intervals as arrays, in the order of time."""

import re
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from datetime import date, datetime

import numpy as np
from numpy.typing import NDArray

from dss.errors import Location, quoted
from dss.week import MINUTES_A_DAY, MINUTES_A_WEEK, WEEKDAYS, clock_text
from queueing.documents._staffing import Interval

Floats = NDArray[np.float64]
Integers = NDArray[np.int64]

_PLAIN = re.compile(r"20\d\d-\d\d-\d\d[T ]\d\d:\d\d", re.ASCII)
_RECURRING = re.compile(rf"(?:({'|'.join(WEEKDAYS)}) )?([01][0-9]|2[0-3]):([0-5][0-9])")
_FORMS = {0: "a date and time", MINUTES_A_WEEK: "a weekday and time", MINUTES_A_DAY: "a time of day alone"}


class DemandError(ValueError):
    def __init__(self, path: Location, message: str) -> None:
        super().__init__(message)
        self.path = path


@dataclass(frozen=True)
class Timetable:
    """Minutes count from a Monday's midnight. A gap in the data has NaN calls, or no interval at all."""

    labels: list[str]
    starts: Integers  # on the wall clock
    elapsed: Integers  # which differ from them where the clocks change
    calls: Floats
    handle_times: Floats  # NaN where none is given
    length: int
    cycle: int  # the minutes after which it repeats; 0 if it has dates

    @property
    def has_several_weeks(self) -> bool:
        return bool(self.elapsed[-1] - self.elapsed[0] >= MINUTES_A_WEEK)

    def label(self, minute: int) -> str:
        return label_of(minute, self.cycle)


def label_of(minute: int, cycle: int) -> str:
    day, clock = minute // MINUTES_A_DAY, clock_text(minute)
    if not cycle:
        return f"{date.fromordinal(day + 1)}T{clock}"
    return clock if cycle == MINUTES_A_DAY else f"{WEEKDAYS[day % 7]} {clock}"


def timetable_of(demand: Sequence[Interval], length: int | None) -> Timetable:
    """Raises DemandError."""
    starts, offsets, cycles = read_starts([interval.start for interval in demand])
    if odd := np.flatnonzero(cycles != cycles[0])[:1].tolist():
        cause = f"is {_FORMS[cycles[odd[0]]]}, but the first is {_FORMS[cycles[0]]}; write all alike"
        raise DemandError(("demand", odd[0], "start"), cause)
    order = np.argsort(starts - offsets, kind="stable")
    ordered, elapsed = [demand[at] for at in order.tolist()], (starts - offsets)[order]
    labels = [interval.start for interval in ordered]
    calls = np.array([interval.calls for interval in ordered], dtype=float)
    if np.isnan(calls).all():
        raise DemandError(("demand",), "no interval has a number of calls")
    handle_times = np.array([interval.handle_time for interval in ordered], dtype=float)
    length = _checked_length(np.diff(elapsed), length, order, labels)
    return Timetable(labels, starts[order], elapsed, calls, handle_times, length, int(cycles[0]))


def read_starts(texts: Sequence[str]) -> Integers:
    """Three rows: the minutes on the wall clock, the offsets from UTC, and the cycles. Raises DemandError."""
    if all(map(_PLAIN.fullmatch, texts)):  # which NumPy reads ten times as fast
        with suppress(ValueError):
            minutes = (np.array(texts, "datetime64[m]") - np.datetime64("0001-01-01T00:00")).astype(np.int64)
            return np.array([minutes, 0 * minutes, 0 * minutes])
    return np.array([_read_start(index, text) for index, text in enumerate(texts)]).T


def _read_start(index: int, text: str) -> tuple[int, int, int]:
    try:
        moment = datetime.fromisoformat(text)
    except ValueError:
        if match := _RECURRING.fullmatch(text):
            day = WEEKDAYS.index(match[1] or "mon")
            minute = day * MINUTES_A_DAY + 60 * int(match[2]) + int(match[3])
            return minute, 0, MINUTES_A_WEEK if match[1] else MINUTES_A_DAY
        cause = f"must be a time such as 2027-03-15T08:00, mon 08:00 or 08:00, not {quoted(text)}"
        raise DemandError(("demand", index, "start"), cause) from None
    if moment.second or not 1900 <= moment.year <= 2199:
        raise DemandError(("demand", index, "start"), f"must be a whole minute from 1900 to 2199, not {quoted(text)}")
    offset = moment.utcoffset()
    minute = (moment.toordinal() - 1) * MINUTES_A_DAY + 60 * moment.hour + moment.minute
    return minute, round(offset.total_seconds() / 60) if offset else 0, 0


def _checked_length(steps: Integers, length: int | None, order: Integers, labels: list[str]) -> int:
    """By default the commonest step. Any longer one is a gap, and must be a whole number of intervals."""
    if repeated := np.flatnonzero(steps == 0)[:1].tolist():
        cause = (
            f"{quoted(labels[repeated[0]])} is listed twice; merge the two or, if the clocks went back, give offsets"
        )
        raise DemandError(("demand", int(order[repeated[0] + 1]), "start"), cause)
    sizes, counts = np.unique(steps, return_counts=True)
    if length is None and len(steps) > 3 and sizes[counts.argmax()] < 5 and 2 * counts.max() <= len(steps):
        cause = "the starts are irregular; if each row is one arrival, take the column of counts out"
        raise DemandError(("demand",), cause)
    length = length or (int(sizes[counts.argmax()]) if len(sizes) else 0)
    if not 0 < length <= MINUTES_A_DAY:
        raise DemandError(
            ("interval_minutes",), "the length of an interval cannot be told from the starts; give it (--interval)"
        )
    if astray := np.flatnonzero(steps % length)[:1].tolist():
        [at] = astray
        cause = (
            f"{quoted(labels[at + 1])} is {steps[at]:,} minutes after the start before it, but intervals are"
            f" {length} minutes long; mend it, or give their length"
        )
        raise DemandError(("demand", int(order[at + 1]), "start"), cause)
    return length
