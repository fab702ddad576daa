"""Load per centre and day."""

from collections import Counter, defaultdict

import numpy as np

from dss.week import MINUTES_A_DAY
from planning.documents import CentreDays, DailyLoad, Plan, PlannedOperation, Shop
from planning.engine._arrays import offsets
from planning.engine._working_time import Integers, ShopClock, machine_timelines


def daily_load(shop: Shop, plan: Plan) -> DailyLoad:
    """Busy and open hours of every centre on each local day of the plan. Changeovers count as busy."""
    clock = ShopClock(shop)
    last = round(plan.measures.makespan * 60)
    days = clock.days(0, max(0, last - 1))
    midnights = [*map(clock.wall_clock, days), clock.wall_clock(days[-1], MINUTES_A_DAY)]
    timelines, timeline_of = machine_timelines(shop, 0, midnights[-1])
    first_lane = offsets(centre.machines for centre in shop.centres)
    lanes_from = {centre.name: first - 1 for centre, first in zip(shop.centres, first_lane, strict=False)}
    work: defaultdict[tuple[str, int], list[PlannedOperation]] = defaultdict(list)
    for operation in plan.operations:
        work[operation.centre, timeline_of[lanes_from[operation.centre] + operation.machine]].append(operation)
    rows = []
    for centre, own_timelines in zip(shop.centres, np.split(timeline_of, first_lane[1:-1]), strict=True):
        busy, open_minutes = np.zeros(len(days)), np.zeros(len(days))
        for index, machines in Counter(own_timelines.tolist()).items():
            worked_by, own = timelines[index].worked_by, work[centre.name, index]
            bounds = worked_by(midnights)
            starts = worked_by(clock.minutes([operation.changeover_start or operation.start for operation in own]))
            ends = worked_by(clock.minutes([operation.end for operation in own]))
            busy += np.diff(_time_since(starts, bounds) - _time_since(ends, bounds))
            open_minutes += machines * np.diff(bounds)
        rows.append(
            CentreDays(name=centre.name, busy_hours=(busy / 60).tolist(), open_hours=(open_minutes / 60).tolist())
        )
    return DailyLoad(days=[day.isoformat() for day in days], centres=rows)


def _time_since(events: Integers, moments: Integers) -> Integers:
    """For each moment, the time since every earlier event, summed."""
    events = np.sort(events)
    earlier = np.searchsorted(events, moments)
    return np.asarray(earlier * moments - np.concatenate(([0], np.cumsum(events)))[earlier], dtype=np.int64)
