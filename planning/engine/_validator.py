"""Checks a plan against its shop.

It reads plain JSON and shares no code with the planners, calendars included, so that a fault in them cannot hide
itself here. Times are POSIX seconds.
"""

import math
from bisect import bisect_right
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from datetime import date, datetime, timedelta
from functools import cache
from itertools import groupby, pairwise
from typing import Any, NamedTuple
from zoneinfo import ZoneInfo

Fields = Mapping[str, Any]

_DAY_NAMES = ("mon", "tue", "wed", "thu", "fri", "sat", "sun")
_REPORTED_TIMES = ("started", "reported", "paused", "resumed", "ended")
_SECONDS_A_DAY = 86_400


class _Run(NamedTuple):
    start: float
    end: float
    order: str
    operation: str
    centre: str
    machine: int

    def __str__(self) -> str:
        return f'"{self.operation}" of order "{self.order}"'


def broken_rules(shop: Fields, placements: Sequence[Fields], imposed: Fields) -> list[str]:
    return list(_Inspection(shop, placements).findings(imposed))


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
        self.run_of = {(run.order, run.operation): run for run in self.runs}
        self.progress = {(o["name"], p["operation"]): p for o in shop["orders"] for p in o.get("progress", [])}
        self.begun = {key: p for key, p in self.progress.items() if "ended" in p or "paused" not in p or "resumed" in p}
        reported = [known[key] for known in self.progress.values() for key in _REPORTED_TIMES if key in known]
        self.now = max(map(self.seconds, [shop["start"], *reported]))

    def findings(self, imposed: Fields) -> Iterator[str]:
        if miscounts := list(self._miscounts()):
            yield from miscounts
            return
        yield from self._route_faults()
        yield from self._imposed_faults(imposed)
        by_centre = defaultdict(list)
        for run in self.runs:
            if (
                run.centre in self.steps[run.order, run.operation]["minutes"]
                or (run.order, run.operation) in self.begun
            ):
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
        run_of = self.run_of
        for order in self.shop["orders"]:
            released = max(self.now, self.seconds(order.get("release", self.shop["start"])))
            held = self.now + _SECONDS_A_DAY if order.get("hold") else 0
            held = self.seconds(order["hold_until"]) if "hold_until" in order else held
            listed_before: list[str] = []
            for step in order["operations"]:
                run = run_of[order["name"], step["name"]]
                after, listed_before = step.get("after", listed_before), [step["name"]]
                if (run.order, run.operation) in self.begun:
                    continue
                if run.start < released:
                    yield f"{run} starts before the order is released"
                if run.start < held:
                    yield f"{run} starts while the order is on hold"
                for name in after:
                    wait = 60 * self.steps[run.order, name].get("wait_after", 0)
                    if run.start < run_of[run.order, name].end + wait:
                        yield f'{run} starts before "{name}" has ended and its wait is over'

    def _imposed_faults(self, imposed: Fields) -> Iterator[str]:
        freeze = imposed.get("freeze", {"operations": []})
        for pin in [*imposed.get("pins", []), *freeze["operations"]]:
            run, wanted = self.run_of.get((pin["order"], pin["operation"])), (pin["centre"], pin.get("machine", 1))
            if run and ((run.centre, run.machine) != wanted or run.start != self.seconds(pin["start"])):
                yield f"{run} is not where it was pinned or frozen"
        allowed = {(pin["order"], pin["operation"]) for pin in freeze["operations"]} | self.begun.keys()
        for run in self.runs if "until" in freeze else ():
            if run.start < self.seconds(freeze["until"]) and (run.order, run.operation) not in allowed:
                yield f"{run} has entered the frozen hours"
        for queue in imposed.get("queues", []):
            keys = ((name["order"], name["operation"]) for name in queue["operations"])
            runs = [self.run_of[key] for key in keys if key in self.run_of]
            for run in runs:
                if (run.centre, run.machine) != (queue["centre"], queue.get("machine", 1)):
                    yield f"{run} has left the machine that it was imposed on"
            for first, second in pairwise(runs):
                if second.start < first.end:
                    yield f"{second} does not follow {first}, as was imposed"

    def _centre_faults(self, centre: Fields, runs: list[_Run]) -> Iterator[str]:
        first, last = min(run.start for run in runs), max(self.now, *(run.end for run in runs))
        with_own_stops = {stop.get("machine") for stop in centre.get("downtime", [])}
        meter_of = cache(lambda machine: _Meter(self._switches(centre, machine, first, last)))
        for machine, queue in groupby(sorted(runs, key=lambda run: (run.machine, run)), lambda run: run.machine):
            yield from self._machine_faults(centre, meter_of(machine if machine in with_own_stops else None), [*queue])

    def _machine_faults(self, centre: Fields, meter: "_Meter", queue: list[_Run]) -> Iterator[str]:
        begun = [run for run in queue if (run.order, run.operation) in self.begun]
        planned = [run for run in queue if (run.order, run.operation) not in self.begun] if begun else queue
        for run in begun:
            yield from self._begun_faults(centre, meter, run)
        for run in planned:
            needed = self._minutes_left(run)
            if not 1 <= run.machine <= centre.get("machines", 1):
                yield f'{run} is on machine {run.machine}, which "{run.centre}" does not have'
            if run.end < run.start or meter.minutes(run.start, run.end) != needed:
                yield f"{run} gets {meter.minutes(run.start, run.end):g} working minutes and needs {needed}"
            elif needed and not (meter.is_open(run.start) and meter.is_open(run.end - 1)):
                yield f'{run} starts or ends while "{run.centre}" is closed'
        changeovers = {(entry["from"], entry["to"]): entry["minutes"] for entry in centre.get("changeovers", [])}
        last_begun = sorted(begun, key=lambda run: (run.end, run))[-1:]
        for first, second in pairwise([*last_begun, *planned]):
            if second.start < first.end:
                yield f'{first} and {second} overlap on "{first.centre}"'
            elif changeovers:
                families = tuple(self.steps[run.order, run.operation].get("family") for run in (first, second))
                if meter.minutes(first.end, second.start) < changeovers.get(families, 0):
                    yield f"there is no room for the changeover between {first} and {second}"

    def _minutes_left(self, run: _Run) -> int:
        minutes: int = self.steps[run.order, run.operation]["minutes"][run.centre]
        known = self.progress.get((run.order, run.operation))
        return math.ceil(minutes * (100 - known.get("percent", 0)) / 100) if known else minutes

    def _begun_faults(self, centre: Fields, meter: "_Meter", run: _Run) -> Iterator[str]:
        known = self.begun[run.order, run.operation]
        place = known["centre"], min(known.get("machine", 1), centre.get("machines", 1))
        if (run.centre, run.machine) != place or run.start != self.seconds(known.get("resumed", known["started"])):
            yield f"{run} has begun, and yet was moved"
        elif "ended" in known:
            if run.end != max(run.start, self.seconds(known["ended"])):
                yield f"{run} is done, and yet was moved"
        else:
            since = max(run.start, self.seconds(known.get("reported", known["started"])))
            if meter.minutes(since, run.end) != max(self._minutes_left(run), meter.minutes(since, self.now) + 1):
                yield f"{run} is running, and does not get the minutes that it has left"

    def _switches(
        self, centre: Fields, machine: int | None, first: float, last: float
    ) -> Iterator[tuple[float, int, int]]:
        """Each moment at which the number of shifts running, or of stops in force, goes up or down."""
        for stop in centre.get("downtime", []):
            if stop.get("machine", machine) == machine:
                yield from ((self.seconds(stop["from"]), 0, 1), (self.seconds(stop["to"]), 0, -1))
        for shift in centre.get("overtime", []):
            yield from ((self.seconds(shift["from"]), 1, 0), (self.seconds(shift["to"]), -1, 0))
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
