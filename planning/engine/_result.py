"""A schedule in the shop's own names and dates."""

import numpy as np

from dss.documents import Json
from planning.documents import Plan, PlanOptions, SearchSummary, Shop
from planning.engine._arrays import NO_DUE_DATE
from planning.engine._measures import OrderTimes, measure_plan, order_times, rank_centres
from planning.engine._schedule import Schedule
from planning.engine._working_time import ShopClock

_MEASURE_OF = {"tardiness": "weighted_tardiness", "late-orders": "late_orders", "makespan": "makespan"}


def describe(shop: Shop, options: PlanOptions, schedule: Schedule, search: SearchSummary | None) -> Plan:
    times, loads = order_times(schedule), rank_centres(shop, schedule)
    measures = measure_plan(shop, schedule, times, loads)
    objective = options.objective_for(shop)
    return Plan.model_validate(
        {
            "method": options.method,
            "compact": options.compact,
            "objective": objective,
            "cost": getattr(measures, _MEASURE_OF[objective]),
            "search": search,
            "measures": measures,
            "centres": loads,
            "orders": _orders(shop, schedule, times),
            "operations": _operations(shop, schedule),
        }
    )


def _orders(shop: Shop, schedule: Schedule, times: OrderTimes) -> list[Json]:
    clock = ShopClock(shop)
    starts, ends = clock.stamps(times.start), clock.stamps(times.end)
    flow_time, waiting = ((times.end - times.start) / 60).tolist(), (times.waiting / 60).tolist()
    rows: list[Json] = [
        {"name": order.name, "start": starts[i], "end": ends[i], "flow_time": flow_time[i], "waiting": waiting[i]}
        for i, order in enumerate(shop.orders)
    ]
    dated = np.flatnonzero(schedule.orders.due != NO_DUE_DATE)
    due = schedule.orders.due[dated]
    for index, stamp, lateness in zip(dated, clock.stamps(due), ((times.end[dated] - due) / 60).tolist(), strict=True):
        rows[index] |= {"due": stamp, "lateness": lateness}
    return rows


def _operations(shop: Shop, schedule: Schedule) -> list[Json]:
    """In the order of the document."""
    clock, orders, board = ShopClock(shop), schedule.orders, schedule.board
    listed = np.argsort(np.repeat(orders.first_operation[:-1], np.diff(orders.first_operation)) + orders.listed_at)
    names = [(order.name, step.name) for order in shop.orders for step in order.operations]
    centres = [shop.centres[index].name for index in schedule.centre[listed].tolist()]
    machines = (board.lane - schedule.centres.first_lane[schedule.centre] + 1)[listed].tolist()
    starts, ends = clock.stamps(board.start[listed]), clock.stamps(board.end[listed])
    rows: list[Json] = [
        {"order": order, "operation": step, "centre": centre, "machine": machine, "start": start, "end": end}
        for (order, step), centre, machine, start, end in zip(names, centres, machines, starts, ends, strict=True)
    ]
    changed = np.flatnonzero(schedule.changeover[listed])
    minutes, stamps = schedule.changeover[listed[changed]], clock.stamps(schedule.changeover_start[listed[changed]])
    for index, changeover, stamp in zip(changed, minutes.tolist(), stamps, strict=True):
        rows[index] |= {"changeover": changeover, "changeover_start": stamp}
    return rows
