"""Validates a queue document as a whole."""

from collections.abc import Iterator
from itertools import pairwise

from dss.documents import parse, problem_at
from dss.errors import InputError, Location, quoted
from queueing.documents._queue import Costs, Queue
from queueing.documents._staffing import ShiftPattern
from queueing.documents._timetable import DemandError, Timetable, timetable_of

Faults = Iterator[tuple[Location, str]]

RATES_AND_TEAM = ("arrival_rate", "service_rate", "servers")


def parse_queue(data: object) -> Queue:
    """Raises InputError, with the place and cause of each fault."""
    queue = parse(Queue, data)
    if problems := [problem_at(data, path, message) for path, message in _faults(queue)]:
        raise InputError(problems)
    return queue


def timetable(queue: Queue) -> Timetable:
    if not queue.demand:
        raise InputError.at("demand", "there is none to staff; import a table of intervals or a log of arrivals")
    queue._timetable = queue._timetable or timetable_of(queue.demand, queue.interval_minutes)
    return queue._timetable


def costs_of(queue: Queue) -> Costs:
    if queue.costs is None:
        raise InputError.at("costs", 'are needed for a design; give at least the cost of a "server"')
    return queue.costs


def _faults(queue: Queue) -> Faults:
    for key in RATES_AND_TEAM:
        if getattr(queue, key) is None and not queue.demand:
            yield (key,), "is required"
    if queue.extra_servers:
        for key in ("alarm_line", "action_line", *(["servers"] if queue.demand else [])):
            if getattr(queue, key) is None:
                yield (key,), "is required where there are extra servers"
    if queue.alarm_line is not None and queue.action_line is not None and queue.alarm_line >= queue.action_line:
        yield ("alarm_line",), f"must be below the action line, {queue.action_line:,}, not {queue.alarm_line:,}"
    if queue.design.max_servers is not None and queue.design.max_servers < queue.design.min_servers:
        yield ("design", "max_servers"), f"must be at least the fewest allowed, {queue.design.min_servers:,}"
    if queue.service_times.distribution == "observed" and not queue.service_times.observed:
        yield ("service_times", "observed"), "needs at least one time"
    if queue.quality.enquiry_rate and queue.quality.enquiry_time is None:
        yield ("quality", "enquiry_time"), "is required where there are enquiries"
    names = [pattern.name for pattern in queue.shifts]
    unpriced = [pattern.cost is None and pattern.hourly_cost is None for pattern in queue.shifts]
    if any(unpriced) and not all(unpriced) and queue.costs is None:
        yield ("shifts", unpriced.index(True), "cost"), "is needed, since other shifts have a cost"
    for index, pattern in enumerate(queue.shifts):
        if names.index(pattern.name) < index:
            yield ("shifts", index, "name"), f"another shift is called {quoted(pattern.name)}"
        yield from ((("shifts", index, key), message) for key, message in _shift_faults(pattern))
    try:
        if queue.demand:
            timetable(queue)
    except DemandError as error:
        yield error.path, str(error)


def _shift_faults(pattern: ShiftPattern) -> Iterator[tuple[str, str]]:
    spans = pattern._break_spans()
    if any(begin == 0 or end >= pattern._minutes for begin, end in spans):
        yield "breaks", f"must lie inside the shift, after {pattern.from_} and before {pattern.to}"
    elif any(earlier[1] > later[0] for earlier, later in pairwise(spans)):
        yield "breaks", "must not overlap"
    if pattern.cost is not None and pattern.hourly_cost is not None:
        yield "hourly_cost", "cannot be given beside a cost for the whole shift"
    if pattern.max_people is not None and pattern.max_people < pattern.min_people:
        yield "max_people", f"must be at least the fewest, {pattern.min_people:,}"
