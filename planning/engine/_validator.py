"""Checks a plan against its shop.

It reads plain JSON and shares no code with the planners, calendars included, so that a fault in them cannot hide
itself here. Times are POSIX seconds.
"""

from bisect import bisect_right
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from datetime import date, datetime, timedelta
from functools import cache
from itertools import pairwise
from typing import Any, NamedTuple
from zoneinfo import ZoneInfo

Fields = Mapping[str, Any]

_DAY_NAMES = ("mon", "tue", "wed", "thu", "fri", "sat", "sun")


class _Run(NamedTuple):
    start: float
    end: float
    order: str
    operation: str
    centre: str
    machine: int

    def __str__(self) -> str:
        return f'"{self.operation}" of order "{self.order}"'


def broken_rules(shop: Fields, placements: Sequence[Fields]) -> list[str]:
    return list(_Inspection(shop, placements).findings())


class _Inspection:
    def __init__(self, shop: Fields, placements: Sequence[Fields]) -> None:
        self.shop = shop
        self.zone = ZoneInfo(shop.get("time_zone", "UTC"))
        self.seconds = cache(self._seconds)
        self.runs = [
            _Run(
                self.seconds(p["start"]), self.seconds(p["end"]), p["order"], p["operation"], p["centre"], p["machine"]
            )
            for p in placements
        ]
        self.steps = {(order["name"], step["name"]): step for order in shop["orders"] for step in order["operations"]}

    def findings(self) -> Iterator[str]:
        if miscounts := list(self._miscounts()):
            yield from miscounts
            return
        yield from self._route_faults()
        by_centre = defaultdict(list)
        for run in self.runs:
            if run.centre in self.steps[run.order, run.operation]["minutes"]:
                by_centre[run.centre].append(run)
            else:
                yield f'{run} cannot run on "{run.centre}"'
        for centre in self.shop["centres"]:
            if runs := by_centre[centre["name"]]:
                yield from self._centre_faults(centre, runs)

    def _seconds(self, text: str) -> float:
        moment = datetime.fromisoformat(text)
        return moment.replace(tzinfo=moment.tzinfo or self.zone).timestamp()

    def _miscounts(self) -> Iterator[str]:
        counts = Counter((run.order, run.operation) for run in self.runs)
        for order, operation in counts.keys() - self.steps.keys():
            yield f'"{operation}" of order "{order}" is not in the shop'
        for order, operation in self.steps:
            if (count := counts[order, operation]) != 1:
                yield f'"{operation}" of order "{order}" is planned {count} times'

    def _route_faults(self) -> Iterator[str]:
        run_of = {(run.order, run.operation): run for run in self.runs}
        for order in self.shop["orders"]:
            released = max(self.seconds(self.shop["start"]), self.seconds(order.get("release", self.shop["start"])))
            listed_before: list[str] = []
            for step in order["operations"]:
                run = run_of[order["name"], step["name"]]
                if run.start < released:
                    yield f"{run} starts before the order is released"
                for name in step.get("after", listed_before):
                    wait = 60 * self.steps[run.order, name].get("wait_after", 0)
                    if run.start < run_of[run.order, name].end + wait:
                        yield f'{run} starts before "{name}" has ended and its wait is over'
                listed_before = [step["name"]]

    def _centre_faults(self, centre: Fields, runs: list[_Run]) -> Iterator[str]:
        meter = _Meter(self._switches(centre, min(run.start for run in runs), max(run.end for run in runs)))
        for run in runs:
            needed = self.steps[run.order, run.operation]["minutes"][run.centre]
            if not 1 <= run.machine <= centre.get("machines", 1):
                yield f'{run} is on machine {run.machine}, which "{run.centre}" does not have'
            if run.end < run.start or meter.minutes(run.start, run.end) != needed:
                yield f"{run} gets {meter.minutes(run.start, run.end):g} working minutes and needs {needed}"
            elif needed and not (meter.is_open(run.start) and meter.is_open(run.end - 1)):
                yield f'{run} starts or ends while "{run.centre}" is closed'
        changeovers = {(entry["from"], entry["to"]): entry["minutes"] for entry in centre.get("changeovers", [])}
        for first, second in pairwise(sorted(runs, key=lambda run: (run.machine, run))):
            if first.machine != second.machine:
                continue
            if second.start < first.end:
                yield f'{first} and {second} overlap on "{first.centre}"'
            elif changeovers:
                families = tuple(self.steps[run.order, run.operation].get("family") for run in (first, second))
                if meter.minutes(first.end, second.start) < changeovers.get(families, 0):
                    yield f"there is no room for the changeover between {first} and {second}"

    def _switches(self, centre: Fields, first: float, last: float) -> Iterator[tuple[float, int, int]]:
        """Each moment at which the number of shifts running, or of stops in force, goes up or down."""
        for stop in centre.get("downtime", []):
            yield from ((self.seconds(stop["from"]), 0, 1), (self.seconds(stop["to"]), 0, -1))
        if "calendar" not in centre:
            yield first, 1, 0
            return
        [calendar] = [entry for entry in self.shop["calendars"] if entry["name"] == centre["calendar"]]
        holidays = set(calendar.get("closed", []))
        first_day, last_day = (datetime.fromtimestamp(moment, self.zone).toordinal() for moment in (first, last))
        for day in map(date.fromordinal, range(first_day - 1, last_day + 1)):
            for shift in calendar["shifts"]:
                if _DAY_NAMES[day.weekday()] in shift["days"] and day.isoformat() not in holidays:
                    overnight = shift["to"] <= shift["from"] or shift["to"] == "24:00"
                    begin = self.seconds(f"{day}T{shift['from']}")
                    end = self.seconds(f"{day + timedelta(days=overnight)}T{shift['to'].replace('24:00', '00:00')}")
                    if begin < end:
                        yield from ((begin, 1, 0), (end, -1, 0))


class _Meter:
    """Counts the time during which a shift runs and no stop is in force."""

    def __init__(self, switches: Iterator[tuple[float, int, int]]) -> None:
        self.moments, self.running, self.readings = [0.0], [False], [0.0]
        shifts = stops = 0
        for moment, more_shifts, more_stops in sorted(switches):
            shifts, stops = shifts + more_shifts, stops + more_stops
            self.readings.append(self._reading(moment))
            self.moments.append(moment)
            self.running.append(shifts > 0 and stops == 0)

    def is_open(self, moment: float) -> bool:
        return self.running[bisect_right(self.moments, moment) - 1]

    def minutes(self, begin: float, end: float) -> float:
        return (self._reading(end) - self._reading(begin)) / 60

    def _reading(self, moment: float) -> float:
        latest = bisect_right(self.moments, moment) - 1
        return self.readings[latest] + (moment - self.moments[latest]) * self.running[latest]
