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
    firsts = schedule.orders.first_operation[:-1]
    return OrderTimes(
        start=np.minimum.reduceat(schedule.board.start, firsts),
        end=np.maximum.reduceat(schedule.board.end, firsts),
        waiting=np.add.reduceat(schedule.waiting, firsts),
    )


def measure_plan(shop: Shop, schedule: Schedule, times: OrderTimes, loads: list[CentreLoad]) -> Measures:
    dated = schedule.orders.due != NO_DUE_DATE
    lateness = (times.end - schedule.orders.due)[dated]
    tardiness = np.maximum(lateness, 0)
    weights = np.array([order.price_of_an_hour_late for order in shop.orders], dtype=float)[dated]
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
        makespan=times.end.max() / 60,
    )


def rank_centres(shop: Shop, schedule: Schedule) -> list[CentreLoad]:
    """Bottlenecks first, then by mean wait, then by utilisation."""

    def hours_per_centre(minutes: Integers) -> list[float]:
        return list((np.bincount(schedule.centre, minutes, len(shop.centres)) / 60).tolist())

    counts = np.bincount(schedule.centre, minlength=len(shop.centres)).tolist()
    run = hours_per_centre(schedule.orders.minutes[schedule.board.option])
    changeover, waiting = hours_per_centre(schedule.changeover), hours_per_centre(schedule.waiting)
    window = [schedule.orders.release.min(), schedule.board.end.max()]
    loads = []
    for index, centre in enumerate(shop.centres):
        first, last = timeline_at(schedule.centres, schedule.centres.timeline[index]).worked_by(window).tolist()
        open_hours = centre.machines * (last - first) / 60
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
