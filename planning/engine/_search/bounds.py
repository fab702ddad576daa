"""Lower bounds on a plan's cost, at which the search can stop."""

import numpy as np

from dss.kernels import kernel
from planning.engine._arrays import Centres, Orders, timeline_at
from planning.engine._conversions import end_of, first_chance
from planning.engine._working_time import FOREVER, Integers


def earliest_times(orders: Orders, centres: Centres) -> tuple[Integers, Integers]:
    """When each operation would be ready, and would end, if its order had the shop to itself."""
    ready, end = np.repeat(orders.release, np.diff(orders.first_operation)), np.zeros_like(orders.wait_after)
    _run_alone(orders, centres, ready, end)
    return ready, end


def least_makespan(orders: Orders, centres: Centres) -> int:
    """The longest order; or the work that only one centre can do, with the least time before and after it."""
    ready, end = earliest_times(orders, centres)
    shortest, tail = np.minimum.reduceat(orders.minutes, orders.first_option[:-1]), np.zeros_like(end)
    _find_tails(orders, shortest, tail)
    bound = max(end.max(), -(-shortest.sum() // centres.first_lane[-1]))
    only_centre = np.where(np.diff(orders.first_option) == 1, orders.centre[orders.first_option[:-1]], -1)
    for centre in np.unique(only_centre[only_centre >= 0]):
        own, timeline = only_centre == centre, timeline_at(centres, int(centres.timeline[centre]))
        share = -(-shortest[own].sum() // (centres.first_lane[centre + 1] - centres.first_lane[centre]))
        worked = timeline.worked_by(ready[own].min()) + share
        span = max(0, int(np.searchsorted(timeline.worked_before, worked)) - 1)
        bound = max(bound, timeline.opens[span] + worked - timeline.worked_before[span] + tail[own].min())
    return int(bound)


@kernel
def _run_alone(orders: Orders, centres: Centres, ready: Integers, end: Integers) -> None:
    for operation in range(len(end)):
        for link in range(orders.first_predecessor[operation], orders.first_predecessor[operation + 1]):
            earlier = orders.predecessor[link]
            ready[operation] = max(ready[operation], end[earlier] + orders.wait_after[earlier])
        end[operation] = FOREVER
        for option in range(orders.first_option[operation], orders.first_option[operation + 1]):
            timeline = centres.timeline[orders.centre[option]]
            start = first_chance(orders, centres, option, ready[operation])
            end[operation] = min(end[operation], end_of(centres, timeline, start, orders.minutes[option]))


@kernel
def _find_tails(orders: Orders, shortest: Integers, tail: Integers) -> None:
    for operation in range(len(tail) - 1, -1, -1):
        for link in range(orders.first_predecessor[operation], orders.first_predecessor[operation + 1]):
            earlier = orders.predecessor[link]
            tail[earlier] = max(tail[earlier], orders.wait_after[earlier] + shortest[operation] + tail[operation])
