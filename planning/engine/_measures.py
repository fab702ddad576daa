"""The measures of a schedule, as docs/methods.md defines them."""

from typing import NamedTuple

import numpy as np

from planning.documents import CentreLoad, Measures, Shop
from planning.engine._arrays import NO_DUE_DATE, timeline_at
from planning.engine._schedule import Schedule
from planning.engine._working_time import Integers

BOTTLENECK_WAIT_HOURS = 10  # Machado and Oliveira's mark
BOTTLENECK_UTILISATION = 0.85


class OrderTimes(NamedTuple):
    start: Integers
    end: Integers
    waiting: Integers


def order_times(schedule: Schedule) -> OrderTimes:
    firsts = schedule.work.book.orders.first_operation[:-1]
    return OrderTimes(
        start=np.minimum.reduceat(schedule.runs.start, firsts),
        end=np.maximum.reduceat(schedule.runs.end, firsts),
        waiting=np.add.reduceat(schedule.waiting, firsts),
    )


def measure_plan(shop: Shop, schedule: Schedule, times: OrderTimes, loads: list[CentreLoad]) -> Measures:
    book = schedule.work.book
    dated = book.orders.due != NO_DUE_DATE
    lateness = (times.end - book.orders.due)[dated]
    tardiness = np.maximum(lateness, 0)
    weights = book.weights[dated]
    late_orders, dated_orders = int(np.count_nonzero(tardiness)), max(1, len(lateness))
    return Measures(
        orders=len(shop.orders),
        late_orders=late_orders,
        late_share=late_orders / dated_orders,
        total_tardiness=tardiness.sum() / 60,
        weighted_tardiness=(weights * tardiness).sum() / 60,
        mean_tardiness=tardiness.sum() / 60 / dated_orders,
        max_tardiness=tardiness.max(initial=0) / 60,
        mean_lateness=lateness.sum() / 60 / dated_orders,
        lateness_variance=float(np.var(lateness / 60)) if len(lateness) else 0.0,
        mean_flow_time=(times.end - times.start).sum() / 60 / len(shop.orders),
        mean_waiting=times.waiting.sum() / 60 / len(shop.orders),
        utilisation=sum(load.utilisation for load in loads) / len(loads),
        changeover_hours=schedule.changeover.sum() / 60,
        makespan=times.end.max(initial=0) / 60,
    )


def rank_centres(shop: Shop, schedule: Schedule) -> list[CentreLoad]:
    """Bottlenecks first, then by mean wait, then by utilisation. Finished work is no load."""
    work, book, runs = schedule.work, schedule.work.book, schedule.runs
    centre_of = book.centre_of_lane[runs.lane]

    def hours_per_centre(minutes: Integers) -> list[float]:
        return list((np.bincount(centre_of, minutes, len(shop.centres)) / 60).tolist())

    counts = np.bincount(centre_of[~book.begun.is_done], minlength=len(shop.centres)).tolist()
    run, changeover, waiting = map(hours_per_centre, (schedule.minutes, schedule.changeover, schedule.waiting))
    is_busy = book.begun.minutes_left.any() or not len(work.order)
    window = [book.now if is_busy else work.orders.release.min(), runs.end.max(initial=book.now)]
    spans = [np.ptp(timeline_at(schedule.centres, line).worked_by(window)) for line in schedule.centres.timeline]
    open_minutes = np.bincount(book.centre_of_lane[work.first_lane[:-1]], np.diff(work.first_lane) * spans)
    loads = []
    for index, centre in enumerate(shop.centres):
        open_hours = open_minutes[index] / 60
        utilisation = (run[index] + changeover[index]) / open_hours if open_hours else 0.0
        mean_wait = waiting[index] / max(1, counts[index])
        loads.append(
            CentreLoad(
                name=centre.name,
                operations=counts[index],
                run_hours=run[index],
                changeover_hours=changeover[index],
                open_hours=open_hours,
                utilisation=utilisation,
                mean_wait=mean_wait,
                bottleneck=mean_wait > BOTTLENECK_WAIT_HOURS or utilisation > BOTTLENECK_UTILISATION,
            )
        )
    return sorted(loads, key=lambda load: (load.bottleneck, load.mean_wait, load.utilisation), reverse=True)
