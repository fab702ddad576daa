"""A log of single arrivals, counted into intervals."""

import re
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from dss.documents import Json
from dss.errors import InputError
from dss.week import MINUTES_A_DAY
from queueing.documents._limits import MAX_INTERVALS, MAX_OBSERVED_TIMES
from queueing.documents._timetable import Floats, Integers, label_of

USUAL_INTERVAL = 30

_NO_CUSTOMER = re.compile(r"phantom|test", re.IGNORECASE)
_GAVE_UP = re.compile(r"hang|hung|abandon|renege|gave up", re.IGNORECASE)
_TIMES_THE_MEDIAN = 100  # a longer time is a line that was left open
_ARRIVALS_MISSED = 20  # by chance, none would come once in 500 million times
_FEWEST_WHO_GAVE_UP = 30


class Log(NamedTuple):
    minutes: Integers  # of the arrivals, as in a timetable
    offsets: Integers
    cycle: int
    service: Floats  # seconds; NaN where not given
    wait: Floats
    outcomes: Sequence[str]


class Counted(NamedTuple):
    demand: list[Json]
    observed: list[float]
    patience: float | None  # seconds
    notes: list[str]


def count_log(log: Log, length: int) -> Counted:
    if MINUTES_A_DAY % length:
        raise InputError.at("interval", f"must divide a day, as 15, 30 and 60 minutes do; {length} does not")
    is_phantom, gave_up = (
        np.array([bool(word.match(text)) for text in log.outcomes]) for word in (_NO_CUSTOMER, _GAVE_UP)
    )
    if is_phantom.all():
        raise InputError.at("", "every row is a phantom or a test")
    is_repeated = _in_a_repeated_hour(log)
    is_real = ~is_phantom & ~is_repeated
    is_timed = is_real & ~gave_up & _plausible(log.service)
    days, day_of = np.unique(log.minutes // MINUTES_A_DAY, return_inverse=True)
    if (size := len(days) * (MINUTES_A_DAY // length)) > MAX_INTERVALS:
        raise InputError.at("interval", f"would make {size:,} intervals; the limit is {MAX_INTERVALS:,}")
    slots = day_of * (MINUTES_A_DAY // length) + log.minutes % MINUTES_A_DAY // length
    calls, timed = (np.bincount(slots[flags], minlength=size) for flags in (is_real, is_timed))
    work = np.bincount(slots[is_timed], log.service[is_timed], size)
    silent = _outages(calls.reshape(len(days), -1), days % 7).ravel()
    starts = (days[:, None] * MINUTES_A_DAY + np.arange(0, MINUTES_A_DAY, length)).ravel().tolist()
    demand = [
        {"start": label_of(starts[slot], log.cycle), "calls": None if silent[slot] else int(calls[slot])}
        | ({"handle_time": float(f"{work[slot] / timed[slot]:.5g}")} if timed[slot] else {})
        for slot in range(slots.min(), slots.max() + 1)
    ]
    untimed = np.count_nonzero(is_real & ~gave_up & ~is_timed) if is_timed.any() else 0
    remarks = {
        f"{is_real.sum():,} arrivals are counted into intervals of {length} minutes": True,
        "the log has no dates, so it is taken as one day": log.cycle == MINUTES_A_DAY,
        f"phantoms and tests are left out: {is_phantom.sum():,}": is_phantom.any(),
        f"arrivals in an hour that the clocks repeat are left out: {is_repeated.sum():,}": is_repeated.any(),
        f"service times that are missing, not above zero or far too long are left out: {untimed:,}": untimed,
        f"intervals in a silence too long for their usual traffic are taken as gaps: {silent.sum():,}": silent.any(),
    }
    notes = [remark for remark, applies in remarks.items() if applies]
    return Counted(demand, _sample(log.service[is_timed]), _patience(log.wait[is_real], gave_up[is_real]), notes)


def _in_a_repeated_hour(log: Log) -> np.ndarray:
    """They would double its demand."""
    order, found = np.argsort(log.minutes - log.offsets, kind="stable"), np.zeros(len(log.minutes), bool)
    for last in order[np.flatnonzero(np.diff(log.offsets[order]) < 0)]:
        found |= (log.minutes // 60 == log.minutes[last] // 60) & (log.offsets < log.offsets[last])
    return found


def _plausible(seconds: Floats) -> np.ndarray:
    given = seconds[seconds > 0]
    return (seconds > 0) & (seconds <= _TIMES_THE_MEDIAN * (np.median(given) if len(given) else 0))


def _outages(calls: Integers, weekdays: Integers) -> np.ndarray:
    """By day and interval: the runs of nothing in which that weekday usually has many arrivals."""
    silent = np.zeros(calls.shape, bool)
    for weekday in np.flatnonzero(np.bincount(weekdays) >= 3):
        usual = np.median(calls[weekdays == weekday], axis=0)
        for day in np.flatnonzero(weekdays == weekday):
            is_empty, run = calls[day] == 0, np.cumsum(calls[day] > 0)
            silent[day] = is_empty & (np.bincount(run, usual * is_empty)[run] >= _ARRIVALS_MISSED)
    return silent


def _sample(seconds: Floats) -> list[float]:
    """All of them, or as many evenly spaced quantiles as a document may hold."""
    places = (np.arange(count := min(len(seconds), MAX_OBSERVED_TIMES)) + 0.5) * len(seconds) / max(1, count)
    return list(np.sort(seconds)[places.astype(int)].tolist())


def _patience(waits: Floats, gave_up: np.ndarray) -> float | None:
    """All the waiting over the number who gave up: the likeliest mean, if patience is exponential."""
    queued = _plausible(waits)
    count = np.count_nonzero(queued & gave_up)
    return float(waits[queued].sum() / count) if count >= _FEWEST_WHO_GAVE_UP else None
