"""Places on the machines that are being kept for operations whose turn has not yet come."""

from typing import NamedTuple

import numpy as np

from dss.kernels import inlined, kernel
from planning.engine._arrays import Centres, Flags, Orders
from planning.engine._board import first_above
from planning.engine._conversions import worked_by
from planning.engine._repair.links import room_for
from planning.engine._working_time import Integers


class Obstacles(NamedTuple):
    """Lane by lane in the order of time, which is working time."""

    first: Integers
    operation: Integers
    option: Integers
    start: Integers
    end: Integers


def obstacles(
    centres: Centres, wanted: Flags, lane: Integers, option: Integers, start: Integers, end: Integers
) -> Obstacles:
    chosen = np.flatnonzero(wanted)
    chosen = chosen[np.lexsort([end[chosen], start[chosen], lane[chosen]])]
    first = np.searchsorted(lane[chosen], np.arange(centres.first_lane[-1] + 1))
    return Obstacles(first, chosen, option[chosen], start[chosen], end[chosen])


def in_working_time(orders: Orders, centres: Centres, option: Integers, minutes: Integers) -> Integers:
    worked = np.maximum(minutes, 0)
    _convert(centres, centres.timeline[orders.centre[option]], worked)
    return worked


@inlined
def clear_of(
    orders: Orders, centres: Centres, kept: Obstacles, is_gone: Flags, option: int, lane: int, start: int, limit: int
) -> int:
    """The first working start from this one at which an option gets in no obstacle's way. It gives up past `limit`."""
    first, last = kept.first[lane], kept.first[lane + 1]
    slot = first_above(kept.end, first, last, start)
    if slot > first and not is_gone[kept.operation[slot - 1]]:
        start = max(start, kept.end[slot - 1] + room_for(orders, centres, kept.option[slot - 1], option))
    while slot < last and start <= limit:
        if not is_gone[kept.operation[slot]]:
            other = kept.option[slot]
            if start + orders.minutes[option] + room_for(orders, centres, option, other) <= kept.start[slot]:
                break
            start = max(start, kept.end[slot] + room_for(orders, centres, other, option))
        slot += 1
    return start


@kernel
def _convert(centres: Centres, timelines: Integers, minutes: Integers) -> None:
    for index in range(len(minutes)):
        minutes[index] = worked_by(centres, timelines[index], minutes[index])
