"""Calendars and placing straight from their definitions, minute by minute, as an oracle for the kernels."""

from collections import defaultdict
from datetime import datetime, timedelta
from functools import cache
from itertools import count
from zoneinfo import ZoneInfo

from tests.planning.shops import EVERY_DAY


class PlainShop:
    def __init__(self, document):
        self.document = document
        self.zone = ZoneInfo(document.get("time_zone", "UTC"))
        self.centres = {centre["name"]: centre for centre in document["centres"]}
        self.calendars = {calendar["name"]: calendar for calendar in document.get("calendars", [])}
        self.minute, self.shifts_on, self.is_open = cache(self._minute), cache(self._shifts_on), cache(self._is_open)
        self.start = self.minute(document["start"])

    def _minute(self, text):
        moment = datetime.fromisoformat(text)
        return int((moment if moment.tzinfo else moment.replace(tzinfo=self.zone)).timestamp()) // 60

    def _shifts_on(self, calendar_name, day):
        calendar, spans = self.calendars[calendar_name], []
        for shift in calendar["shifts"]:
            if EVERY_DAY[day.weekday()] in shift["days"] and str(day) not in calendar.get("closed", []):
                to = "00:00" if shift["to"] == "24:00" else shift["to"]
                last_day = day + timedelta(days=1) if to <= shift["from"] else day
                spans.append(range(self.minute(f"{day}T{shift['from']}"), self.minute(f"{last_day}T{to}")))
        return spans

    def in_shift(self, calendar_name, minute):
        today = datetime.fromtimestamp(60 * minute, self.zone).date()
        return any(
            minute in span for day in (today, today - timedelta(1)) for span in self.shifts_on(calendar_name, day)
        )

    def _is_open(self, centre_name, minute, machine=None):
        def within(spans):
            return any(self.minute(span["from"]) <= minute < self.minute(span["to"]) for span in spans)

        centre = self.centres[centre_name]
        if within(stop for stop in centre.get("downtime", []) if stop.get("machine") in (None, machine)):
            return False
        return (
            "calendar" not in centre or within(centre.get("overtime", [])) or self.in_shift(centre["calendar"], minute)
        )

    def after_working(self, centre, minute, minutes):
        while minutes:
            minutes -= self.is_open(centre, minute)
            minute += 1
        return minute

    def next_open(self, centre, minute):
        return next(later for later in count(minute) if self.is_open(centre, later))

    def changeover(self, centre, before, after):
        pair = (before.get("family"), after.get("family"))
        return sum(c["minutes"] for c in self.centres[centre].get("changeovers", []) if (c["from"], c["to"]) == pair)

    def release(self, order):
        return max(self.start, self.minute(order.get("release", self.document["start"])))

    def ready(self, order, step, ends):
        steps = order["operations"]
        names = step.get("after", [earlier["name"] for earlier in steps[: steps.index(step)][-1:]])
        waits = [ends[earlier["name"]] + earlier.get("wait_after", 0) for earlier in steps if earlier["name"] in names]
        return max([self.release(order), *waits])

    def slack(self, order):
        if "due" not in order:
            return float("inf")
        release, due, ends = self.release(order), self.minute(order["due"]), {}
        for step in order["operations"]:
            ends[step["name"]] = self.ready(order, step, ends) + min(step["minutes"].values())
        office = next(iter(self.calendars), None)
        between = sum(not office or self.in_shift(office, m) for m in range(min(release, due), max(release, due)))
        return (between if due > release else -between) - (max(ends.values()) - release)

    def place(self, method):
        """(centre, machine, start, end) by operation name."""
        rule = {
            "manual": self.slack,
            "edd": lambda order: (self.minute(order["due"]) if "due" in order else float("inf"), self.slack(order)),
            "forward": lambda order: self.slack(order) / len(order["operations"]),
        }[method]
        queues, placed = defaultdict(list), {}
        for order in sorted(self.document["orders"], key=lambda order: (-order.get("priority", 1), rule(order))):
            for step in order["operations"]:
                ready = self.ready(order, step, {name: row[3] for name, row in placed.items()})
                offers = [
                    (centre, machine, *self.first_gap(centre, queues[centre, machine], step, ready))
                    for centre in self.centres
                    if centre in step["minutes"]
                    for machine in range(1, self.centres[centre].get("machines", 1) + 1)
                ]
                centre, machine, start, end = placed[step["name"]] = min(
                    offers, key=lambda offer: (offer[3], -step["minutes"][offer[0]])
                )
                queues[centre, machine] = sorted([*queues[centre, machine], (start, end, step)], key=lambda row: row[0])
        return placed

    def earliest_after(self, centre, before, step, ready):
        free = self.after_working(centre, before[1], self.changeover(centre, before[2], step)) if before else ready
        start = self.next_open(centre, max(ready, free))
        return start, self.after_working(centre, start, step["minutes"][centre])

    def first_gap(self, centre, queue, step, ready):
        for before, after in zip([None, *queue], [*queue, None], strict=True):
            start, end = self.earliest_after(centre, before, step, ready)
            if not after or self.after_working(centre, end, self.changeover(centre, step, after[2])) <= after[0]:
                return start, end
        raise AssertionError("the end of a queue always has room")

    def rows(self, plan):
        return {r.operation: (r.centre, r.machine, self.minute(r.start), self.minute(r.end)) for r in plan.operations}
