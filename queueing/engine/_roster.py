"""The cheapest shifts that cover a demand's need, or as much of it as they can."""

from collections import Counter, defaultdict
from collections.abc import Sequence

import numpy as np

from dss.documents import Json
from dss.errors import InputError
from dss.progress import Report
from dss.week import MINUTES_A_DAY, clock_text
from queueing.documents import Queue
from queueing.documents._timetable import Integers, Timetable
from queueing.engine._covering import Cover, HeadCount, cheapest_cover
from queueing.engine._shifts import USUAL_PATTERNS, Crew, DayShift, crews_of, possible_shifts
from queueing.engine._staffing import interval_rows, measures_with, need_of, summary, to_roster
from queueing.engine._workload import Workload


def roster(queue: Queue, workload: Workload, seconds: float, report: Report) -> Json:
    table, agents = workload.table, to_roster(workload, need_of(workload, lambda done, *_: report(0.4 * done)).at_work)
    shifts = possible_shifts(table, queue.shifts or USUAL_PATTERNS)
    costs = [_cost_of(shift, queue.costs.server * 3600 / queue._seconds if queue.costs else 1) for shift in shifts]
    crews, needs = crews_of(table, shifts), defaultdict[frozenset[Crew], Counter[int]](Counter)
    for crew, need in zip(crews, agents.tolist(), strict=True):
        if need and all(crew):  # or else no shift is there for some of it
            needs[crew][need] += 1
    limits = _head_counts(table, shifts, workload.settings.max_people)
    report(0.4)
    found = cheapest_cover(costs, needs, limits, seconds) if shifts else Cover([], True, 0)
    covers = {crew: min(sum(found.people[shift] for shift in one) for one in crew) for crew in set(crews)}
    cover = np.array([covers[crew] for crew in crews])
    at_work = np.floor(cover * (1 - workload.settings.shrinkage) + 1e-9).astype(np.int64)
    service = measures_with(workload, at_work, lambda done, *_: report(0.8 + 0.2 * done))["service_level"]
    worked = [row for row in zip(shifts, found.people, costs, strict=True) if row[1]]
    cost = sum(people * cost for _, people, cost in worked)
    return summary(workload, agents, service) | {
        "cost": float(cost),
        "lower_bound": float(cost if found.is_optimal else min(cost, found.lower_bound)),
        "optimal": found.is_optimal,
        "covered": bool((cover >= agents).all()),
        "rostered_hours": sum(people * shift.working_minutes for shift, people, _ in worked) / 60,
        "short_hours": float(np.maximum(agents - cover, 0).sum() * table.length / 60),
        "uncovered": _uncovered(table, agents - cover, [not all(crew) for crew in crews]),
        "shifts": [_described(table, *row) for row in sorted(worked, key=lambda row: row[0].start)],
        "intervals": interval_rows(workload, {"agents": agents, "cover": cover, "service_level": service}),
    }


def _cost_of(shift: DayShift, usual_hourly_cost: float) -> float:
    whole, hourly = shift.pattern.cost, shift.pattern.hourly_cost
    return (usual_hourly_cost if hourly is None else hourly) * shift.working_minutes / 60 if whole is None else whole


def _head_counts(table: Timetable, shifts: Sequence[DayShift], most_a_day: int | None) -> list[HeadCount]:
    by_day = defaultdict[int, defaultdict[str, list[int]]](lambda: defaultdict(list))
    for index, shift in enumerate(shifts):
        by_day[shift.day][shift.pattern.name].append(index)
    limits, days_of_demand = [], set((table.starts // MINUTES_A_DAY).tolist())
    for day, groups in by_day.items():
        patterns = [(group, shifts[group[0]].pattern) for group in groups.values()]
        is_worked = bool(table.cycle) or day in days_of_demand
        own = [HeadCount(group, is_worked * pattern.min_people, pattern.max_people) for group, pattern in patterns]
        limits += [limit for limit in own if limit.least or limit.most is not None]
        if most_a_day is not None:
            if (least := sum(limit.least for limit in own)) > most_a_day:
                raise InputError.at("max_people", f"is {most_a_day:,}, but a day's shifts ask for at least {least:,}")
            limits.append(HeadCount([shift for limit in own for shift in limit.shifts], 0, most_a_day))
    return limits


def _uncovered(table: Timetable, short: Integers, has_no_shift: list[bool]) -> list[Json]:
    """Neighbouring intervals that fall short for the same cause are named as one."""
    spans: list[Json] = []
    end = None
    for interval in np.flatnonzero(short > 0).tolist():
        cause = "no shift" if has_no_shift[interval] else "head-count"
        if table.elapsed[interval] != end or spans[-1]["cause"] != cause:
            spans.append({"from": table.labels[interval], "to": "", "short": 0, "cause": cause})
        end, most = table.elapsed[interval] + table.length, max(spans[-1]["short"], int(short[interval]))
        spans[-1] |= {"to": table.label(int(table.starts[interval]) + table.length), "short": most}
    return spans


def _described(table: Timetable, shift: DayShift, people: int, cost: float) -> Json:
    return {
        "name": shift.pattern.name,
        "start": table.label(shift.start),
        "end": table.label(shift.end),
        "breaks": [{"from": clock_text(begin), "to": clock_text(end)} for begin, end in shift.breaks],
        "people": people,
        "hours": people * shift.working_minutes / 60,
        "cost": people * cost,
    }
