"""Work that is finished or running. No plan moves it, and the rest is planned behind it."""

from typing import TYPE_CHECKING, NamedTuple, Self

import numpy as np

from dss.week import MINUTES_A_DAY
from planning.documents._limits import MAX_PLAN_YEARS, MINUTES_A_YEAR
from planning.engine._arrays import Flags, changeover_matrix, families_of
from planning.engine._working_time import Integers, machine_timelines

if TYPE_CHECKING:
    from planning.engine._book import Book

LONGEST_HORIZON = MAX_PLAN_YEARS * MINUTES_A_YEAR


class Runs(NamedTuple):
    """Where and when each operation runs. The lane is -1 if that is not known."""

    lane: Integers
    start: Integers
    end: Integers

    @classmethod
    def nowhere(cls, count: int) -> Self:
        return cls(np.full(count, -1, np.int64), np.zeros(count, np.int64), np.zeros(count, np.int64))


class Begun(NamedTuple):
    # per operation of the book
    runs: Runs
    is_done: Flags
    minutes_left: Integers
    # per lane that has had such work, and family of its next operation
    changeovers: dict[int, Integers]
    free_from: dict[int, Integers]


def share_left(minutes: Integers | int, percent: Integers | int) -> Integers:
    return np.asarray(-(-minutes * (100 - percent) // 100))


def begun_work(book: "Book") -> Begun:
    horizon = book.now + 90 * MINUTES_A_DAY
    while True:
        begun = _lay_out(book, horizon)
        last = max((int(free.max()) for free in begun.free_from.values()), default=0)
        if last < horizon or horizon >= LONGEST_HORIZON:
            return begun
        horizon *= 4


def _lay_out(book: "Book", horizon: int) -> Begun:
    count, minute = len(book.keys), book.clock.minute
    runs, last_on = Runs.nowhere(count), {}
    begun = Begun(runs, np.zeros(count, np.bool_), np.zeros(count, np.int64), {}, {})
    fixed = {operation: known for operation, known in book.progress.items() if known.state != "paused"}
    if not fixed:
        return begun
    first = min(0, *(minute(known.started) for known in fixed.values()))
    timelines, timeline_of = machine_timelines(book.shop, first, horizon)
    for operation, known in fixed.items():
        lanes = book.lanes(known.centre)
        runs.lane[operation] = lane = lanes[min(known.machine, len(lanes)) - 1]  # the centre may have shrunk since
        runs.start[operation] = start = minute(known.resumed or known.started)
        if known.ended:
            runs.end[operation], begun.is_done[operation] = max(start, minute(known.ended)), True
            continue
        timeline = timelines[timeline_of[lane]]
        since, now = timeline.worked_by([max(start, minute(known.reported or known.started)), book.now])
        # Work that has overrun its estimate is taken to be about to end.
        left = max(1, share_left(book.step(operation).minutes[known.centre], known.percent) - (now - since))
        runs.end[operation], begun.minutes_left[operation] = timeline.end_of(now, left), left
    for operation in sorted(fixed, key=lambda number: (runs.end[number], runs.start[number], book.keys[number])):
        last_on[int(runs.lane[operation])] = operation
    for lane, operation in last_on.items():
        (centre, _), timeline, end = book.machine(lane), timelines[timeline_of[lane]], runs.end[operation]
        minutes = changeover_matrix(centre)[families_of(centre).get(book.step(operation).family, 0)]
        begun.changeovers[lane] = minutes
        begun.free_from[lane] = np.where(minutes, timeline.end_of(timeline.worked_by(end), minutes), end)
    return begun
