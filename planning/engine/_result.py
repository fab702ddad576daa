"""A schedule in the shop's own names and dates."""

from itertools import groupby

import numpy as np

from dss.documents import Json
from planning.documents import Imposed, Plan, PlanOptions, Shop
from planning.engine._arrays import NO_DUE_DATE
from planning.engine._board import filled_slots
from planning.engine._measures import OrderTimes, measure_plan, order_times, rank_centres
from planning.engine._schedule import Schedule

_MEASURE_OF = {"tardiness": "weighted_tardiness", "late-orders": "late_orders", "makespan": "makespan"}


def describe(schedule: Schedule, options: PlanOptions) -> Plan:
    shop = schedule.work.book.shop
    times, loads = order_times(schedule), rank_centres(shop, schedule)
    measures = measure_plan(shop, schedule, times, loads)
    objective = options.objective_for(shop)
    return Plan.model_validate(
        {
            "method": options.method,
            "compact": options.compact,
            "objective": objective,
            "cost": getattr(measures, _MEASURE_OF[objective]),
            "imposed": _imposed(schedule) or None,
            "notes": schedule.work.notes or None,
            "measures": measures,
            "centres": loads,
            "orders": _orders(shop, schedule, times),
            "operations": _operations(schedule),
        }
    )


def _imposed(schedule: Schedule) -> Imposed:
    """New work that has come to an imposed centre is from now on part of its sequence."""
    work, board, book = schedule.work, schedule.board, schedule.work.book
    queued = board.slot_operation[filled_slots(board)]
    queued = queued[np.isin(board.lane[queued], list(work.queues))].tolist()
    found = {
        lane: work.operation[list(queue)] for lane, queue in groupby(queued, lambda number: int(board.lane[number]))
    }
    fields = dict(work.imposed) | {"queues": [book.queue(lane, found.get(lane, ())) for lane in work.queues]}
    return Imposed(**{key: value for key, value in fields.items() if value})


def _orders(shop: Shop, schedule: Schedule, times: OrderTimes) -> list[Json]:
    clock, due_dates = schedule.work.book.clock, schedule.work.book.orders.due
    starts, ends = clock.stamps(times.start), clock.stamps(times.end)
    flow_time, waiting = ((times.end - times.start) / 60).tolist(), (times.waiting / 60).tolist()
    rows: list[Json] = [
        {"name": order.name, "start": starts[i], "end": ends[i], "flow_time": flow_time[i], "waiting": waiting[i]}
        for i, order in enumerate(shop.orders)
    ]
    dated = np.flatnonzero(due_dates != NO_DUE_DATE)
    due = due_dates[dated]
    for index, stamp, lateness in zip(dated, clock.stamps(due), ((times.end[dated] - due) / 60).tolist(), strict=True):
        rows[index] |= {"due": stamp, "lateness": lateness}
    return rows


def _operations(schedule: Schedule) -> list[Json]:
    """In the order of the document."""
    book, runs = schedule.work.book, schedule.runs
    clock, listed, shop = book.clock, book.listed, book.shop
    names = [book.keys[operation] for operation in listed.tolist()]
    centre_of = book.centre_of_lane[runs.lane[listed]]
    centres = [shop.centres[index].name for index in centre_of.tolist()]
    machines = (runs.lane[listed] - book.first_lane[centre_of] + 1).tolist()
    starts, ends = clock.stamps(runs.start[listed]), clock.stamps(runs.end[listed])
    rows: list[Json] = [
        {"order": order, "operation": step, "centre": centre, "machine": machine, "start": start, "end": end}
        for (order, step), centre, machine, start, end in zip(names, centres, machines, starts, ends, strict=True)
    ]
    changed = np.flatnonzero(schedule.changeover[listed])
    minutes, stamps = schedule.changeover[listed[changed]], clock.stamps(schedule.changeover_start[listed[changed]])
    for index, changeover, stamp in zip(changed, minutes.tolist(), stamps, strict=True):
        rows[index] |= {"changeover": changeover, "changeover_start": stamp}
    for operation, known in book.progress.items():
        rows[book.position[operation]]["state"] = known.state
    return rows
