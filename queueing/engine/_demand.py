"""A demand made ready to staff: its weekly profile, its opening hours, and its gaps."""

import math
from dataclasses import replace
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from dss.documents import Json
from dss.errors import InputError
from dss.week import MINUTES_A_DAY, MINUTES_A_WEEK, WEEKDAYS, Shift, clock_minutes, minutes_between
from queueing.documents import Queue
from queueing.documents._limits import MAX_INTERVALS
from queueing.documents._timetable import Floats, Timetable

Flags = NDArray[np.bool_]

_SATURDAY = WEEKDAYS.index("sat")


class Stretch(NamedTuple):
    """Intervals worked without a break, from an empty queue. Its first few may be there only to warm it up."""

    intervals: list[int]
    warm_up: int = 0


def handle_times(queue: Queue, table: Timetable, given: float | None) -> Floats:
    """Seconds: as given, or else each interval's own, their mean, or the queue's."""
    known = ~np.isnan(table.handle_times)
    if given is None and known.any():
        weights = np.nan_to_num(table.calls[known]) + 1e-12
        return np.where(known, table.handle_times, np.average(table.handle_times[known], weights=weights))
    if given is None and queue.service_rate is None:
        raise InputError.at("handle_time", "is needed, since the demand does not say how long a customer takes")
    return np.full(len(table.calls), given or queue._seconds / (queue.service_rate or 1))


def weekly_profile(table: Timetable) -> Timetable:
    """The mean of each interval of the week, over the weeks in which it was counted."""
    if table.cycle:
        return table
    counted = ~np.isnan(table.calls)
    starts, slots = np.unique(table.starts[counted] % MINUTES_A_WEEK, return_inverse=True)
    if (np.diff(starts, append=starts[0] + MINUTES_A_WEEK) < table.length).any():
        raise InputError.at("period", "the intervals do not start at the same times each week; staff them by date")
    calls, weights = table.calls[counted], table.calls[counted] + 1e-12
    mean_calls = np.bincount(slots, calls) / np.bincount(slots)
    times = np.bincount(slots, weights * table.handle_times[counted]) / np.bincount(slots, weights)
    profile = Timetable([], starts, starts, mean_calls, times, table.length, MINUTES_A_WEEK)
    return replace(profile, labels=[profile.label(start) for start in starts.tolist()])


def spread_over_hours(table: Timetable, hours: list[Shift]) -> Timetable:
    """Each day's total, shared evenly among its opening hours. That of a day which never opens stays outside them."""
    step = math.gcd(60, *(clock_minutes(clock) for span in hours for clock in (span.from_, span.to)))
    offsets = np.arange(0, MINUTES_A_DAY, step)
    if len(offsets) * len(table.starts) > MAX_INTERVALS:
        raise InputError.at(
            "opening_hours", f"would cut the days into more than the limit of {MAX_INTERVALS:,} intervals"
        )
    starts, elapsed = ((days[:, None] + offsets).ravel() for days in (table.starts, table.elapsed))
    fine = Timetable([], starts, elapsed, np.zeros(0), table.handle_times.repeat(len(offsets)), step, table.cycle)
    shares = is_open(fine, hours).reshape(-1, len(offsets))
    shares |= ~shares.any(axis=1, keepdims=True)
    calls = table.calls[:, None] * shares / shares.sum(axis=1, keepdims=True)
    return replace(fine, labels=[fine.label(start) for start in starts.tolist()], calls=calls.ravel())


def is_open(table: Timetable, hours: list[Shift]) -> Flags:
    """For any part of each interval. A day that has no weekday takes the hours of every day."""
    cycle = table.cycle or MINUTES_A_WEEK
    open_minutes = np.full(cycle, not hours)
    for span in hours:
        minutes = clock_minutes(span.from_) + np.arange(minutes_between(span.from_, span.to))
        for day in span.days:
            open_minutes[(WEEKDAYS.index(day) * MINUTES_A_DAY + minutes) % cycle] = True
    so_far, starts = np.cumsum([0, *np.tile(open_minutes, 2).tolist()]), table.starts % cycle
    found: Flags = so_far[starts + table.length] > so_far[starts]
    return found


def gaps(table: Timetable) -> list[Json]:
    """Between the first count and the last. A night or a weekday that is never counted is closed, and no gap."""
    counted = np.flatnonzero(~np.isnan(table.calls))
    ever_counted, found = np.zeros(MINUTES_A_WEEK, bool), []
    ever_counted[table.starts % MINUTES_A_WEEK] = True
    for before in np.flatnonzero(np.diff(table.elapsed[counted]) > table.length).tolist():
        first, last = int(table.starts[counted[before]]) + table.length, int(table.starts[counted[before + 1]])
        whole_days = np.arange(-(-first // MINUTES_A_DAY), last // MINUTES_A_DAY)
        may_be_closed = table.cycle or table.has_several_weeks or (whole_days % 7 >= _SATURDAY).all()
        is_overnight = (first - 1) // MINUTES_A_DAY < last // MINUTES_A_DAY and may_be_closed
        if not is_overnight or ever_counted[np.arange(first, last) % MINUTES_A_WEEK].any():
            found.append({"from": table.label(first), "to": table.label(last)})
    return found


def stretches(table: Timetable, is_worked: Flags) -> list[Stretch]:
    """In a week or a day the last may run on into the first."""
    worked = np.flatnonzero(is_worked)
    if not len(worked):
        return []
    times = table.elapsed[worked]
    runs = [run.tolist() for run in np.split(worked, 1 + np.flatnonzero(np.diff(times) > table.length))]
    if table.cycle and times[-1] + table.length == times[0] + table.cycle:
        if len(runs) == 1:
            last_day = runs[0][-(MINUTES_A_DAY // table.length) :]
            return [Stretch(last_day + runs[0], len(last_day))]
        runs = [runs[-1] + runs[0], *runs[1:-1]]
    return [Stretch(run) for run in runs]
