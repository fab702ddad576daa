"""When centres work. Times here are whole minutes from the shop's start.

A timeline maps that elapsed time to working time, the count of open minutes so far. In working time an operation is
one unbroken interval however often it pauses, so the planners do plain arithmetic and convert only between centres.
"""

from collections.abc import Iterable, Sequence
from datetime import date, datetime, time, timedelta
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from dss.week import MINUTES_A_DAY, WEEKDAYS, clock_minutes
from planning.documents import Calendar, Centre, Shop
from planning.documents._times import epoch_minute, moment_text, moment_words

Integers = NDArray[np.int64]
Span = tuple[int, int]

FOREVER = 2**60


class ShopClock:
    """Converts between a shop's dates and minutes from its start."""

    def __init__(self, shop: Shop) -> None:
        self.zone = shop.zone
        self.origin = epoch_minute(shop.start, self.zone)

    def minute(self, moment: datetime) -> int:
        return epoch_minute(moment, self.zone) - self.origin

    def moment(self, minute: int) -> datetime:
        return datetime.fromtimestamp((self.origin + minute) * 60, self.zone)

    def stamps(self, minutes: Integers) -> list[str]:
        """ISO 8601 with offset for each minute."""
        distinct, position = np.unique(minutes, return_inverse=True)
        texts = [self.stamp(minute) for minute in distinct.tolist()]
        return [texts[index] for index in position.tolist()]

    def stamp(self, minute: int) -> str:
        return moment_text(self.moment(int(minute)))

    def words(self, minute: int) -> str:
        """Like "Mon 15 Mar, 08:00"."""
        return moment_words(self.moment(int(minute)), self.moment(0).year)

    def minutes(self, stamps: Sequence[str]) -> Integers:
        known = {stamp: self.minute(datetime.fromisoformat(stamp)) for stamp in set(stamps)}
        return np.array([known[stamp] for stamp in stamps], dtype=np.int64)

    def days(self, first: int, last: int) -> list[date]:
        """The local dates from one minute to another."""
        first_day, last_day = self.moment(first).date(), self.moment(last).date()
        return [first_day + timedelta(days) for days in range((last_day - first_day).days + 1)]

    def wall_clock(self, day: date, minutes_past_midnight: int = 0) -> int:
        return self.minute(datetime.combine(day, time()) + timedelta(minutes=minutes_past_midnight))


class Timeline(NamedTuple):
    """Open spans in order. The last runs from the horizon for ever, so that no search falls off the end."""

    opens: Integers
    closes: Integers
    worked_before: Integers

    def worked_by(self, minutes: ArrayLike) -> Integers:
        span = np.maximum(np.searchsorted(self.opens, minutes, side="right") - 1, 0)
        into_span = np.clip(minutes, self.opens[span], self.closes[span]) - self.opens[span]
        return np.asarray(self.worked_before[span] + into_span, dtype=np.int64)

    def start_at(self, worked: ArrayLike) -> Integers:
        """The open minute that has this much working time behind it."""
        span = np.maximum(np.searchsorted(self.worked_before, worked, side="right") - 1, 0)
        return np.asarray(np.add(self.opens[span], worked) - self.worked_before[span], dtype=np.int64)

    def end_of(self, working_start: ArrayLike, minutes: ArrayLike) -> Integers:
        """At the close of a shift, not at the next opening."""
        lasts = np.minimum(minutes, 1)
        return np.asarray(self.start_at(np.add(working_start, minutes) - lasts) + lasts)


def machine_timelines(shop: Shop, first: int, horizon: int) -> tuple[list[Timeline], Integers]:
    """The distinct timelines between two minutes, and for each machine, centre by centre, the index of its own."""
    clock = ShopClock(shop)
    used = {centre.calendar for centre in shop.centres}
    shifts = {c.name: _shifts(c, clock, first, horizon) for c in shop.calendars if c.name in used}
    timelines: list[Timeline] = []
    known: dict[object, int] = {}

    def index_of(centre: Centre, machine: int | None) -> int:
        down = (stop for stop in centre.downtime if stop.machine in (None, machine))
        stops = _merged((clock.minute(stop.from_), clock.minute(stop.to)) for stop in down)
        extra = [(max(first, clock.minute(s.from_)), min(horizon, clock.minute(s.to))) for s in centre.overtime]
        key = centre.calendar, tuple(stops), tuple(extra)
        if key not in known:
            known[key] = len(timelines)
            spans = _merged([*shifts[centre.calendar], *extra]) if centre.calendar else [(first, horizon)]
            timelines.append(_timeline(_without(spans, stops), horizon))
        return known[key]

    indices: list[int] = []
    for centre in shop.centres:
        own = {stop.machine: index_of(centre, stop.machine) for stop in centre.downtime if stop.machine}
        shared = index_of(centre, None) if len(own) < centre.machines else -1
        indices += [own.get(machine, shared) for machine in range(1, centre.machines + 1)]
    return timelines, np.array(indices, dtype=np.int64)


def office_timeline(shop: Shop, first: int, horizon: int) -> Timeline:
    """The shop's first calendar, in which slack and earliness are counted; elapsed time if it has none."""
    spans = _shifts(shop.calendars[0], ShopClock(shop), first, horizon) if shop.calendars else [(first, horizon)]
    return _timeline(spans, horizon)


def any_open(timelines: Sequence[Timeline]) -> Timeline:
    spans = (span for line in timelines for span in zip(line.opens.tolist(), line.closes.tolist(), strict=True))
    return _timeline(list(spans), FOREVER)


def _shifts(calendar: Calendar, clock: ShopClock, first: int, horizon: int) -> list[Span]:
    by_weekday: list[list[Span]] = [[] for _ in WEEKDAYS]
    for shift in calendar.shifts:
        begin, end = clock_minutes(shift.from_), clock_minutes(shift.to)
        for weekday in shift.days:
            by_weekday[WEEKDAYS.index(weekday)].append((begin, end if end > begin else end + MINUTES_A_DAY))
    closed = set(calendar.closed)
    return _merged(
        (max(first, clock.wall_clock(day, begin)), min(horizon, clock.wall_clock(day, end)))
        for day in clock.days(first - 2 * MINUTES_A_DAY, horizon)  # yesterday's night shift may still be running
        if day not in closed
        for begin, end in by_weekday[day.weekday()]
    )


def _merged(spans: Iterable[Span]) -> list[Span]:
    merged: list[Span] = []
    for begin, end in sorted(span for span in spans if span[0] < span[1]):
        if merged and begin <= merged[-1][1]:
            merged[-1] = (merged[-1][0], max(merged[-1][1], end))
        else:
            merged.append((begin, end))
    return merged


def _without(spans: Sequence[Span], stops: Sequence[Span]) -> list[Span]:
    left: list[Span] = []
    next_stop = 0
    for begin, end in spans:
        while next_stop < len(stops) and stops[next_stop][0] < end:
            stop_begin, stop_end = stops[next_stop]
            if begin < stop_begin:
                left.append((begin, stop_begin))
            begin = max(begin, stop_end)
            if stop_end > end:
                break
            next_stop += 1
        if begin < end:
            left.append((begin, end))
    return left


def _timeline(spans: Sequence[Span], horizon: int) -> Timeline:
    opens, closes = np.array(_merged([*spans, (horizon, FOREVER)]), dtype=np.int64).T.copy()
    return Timeline(opens, closes, np.concatenate(([0], np.cumsum((closes - opens)[:-1]))))
