"""Kernels that convert between elapsed minutes and a timeline's working minutes."""

from dss.kernels import inlined
from planning.engine._arrays import Centres
from planning.engine._working_time import Integers


@inlined
def first_above(values: Integers, low: int, high: int, limit: int) -> int:
    """The first index in [low, high) of sorted values whose value exceeds the limit, or `high`."""
    while low < high:
        middle = (low + high) >> 1
        if values[middle] > limit:
            high = middle
        else:
            low = middle + 1
    return low


@inlined
def worked_by(centres: Centres, timeline: int, minute: int) -> int:
    """Working minutes before this elapsed minute."""
    span = first_above(centres.closes, centres.first_span[timeline], centres.first_span[timeline + 1] - 1, minute)
    return int(centres.worked_before[span] + max(0, minute - centres.opens[span]))


@inlined
def start_at(centres: Centres, timeline: int, worked: int) -> int:
    """The open minute that has this much working time behind it."""
    first, last = centres.first_span[timeline], centres.first_span[timeline + 1]
    span = first_above(centres.worked_before, first + 1, last, worked) - 1
    return int(centres.opens[span] + worked - centres.worked_before[span])


@inlined
def end_of(centres: Centres, timeline: int, working_start: int, minutes: int) -> int:
    """When work begun at this working time ends: at the close of a shift, not at the next opening."""
    if minutes == 0:
        return start_at(centres, timeline, working_start)
    return start_at(centres, timeline, working_start + minutes - 1) + 1
