"""Kernels that convert between elapsed minutes and a timeline's working minutes."""

from dss.kernels import inlined
from planning.engine._arrays import ALWAYS_OPEN, Centres, Orders


@inlined
def worked_by(centres: Centres, timeline: int, minute: int) -> int:
    """Working minutes before this elapsed minute, which must not be negative."""
    if timeline == ALWAYS_OPEN:
        return minute
    span = centres.span_by_minute[timeline, _bucket(centres, minute)]
    while centres.closes[span] <= minute:
        span += 1
    return int(centres.worked_before[span] + max(0, minute - centres.opens[span]))


@inlined
def start_at(centres: Centres, timeline: int, worked: int) -> int:
    """The open minute that has this much working time behind it."""
    if timeline == ALWAYS_OPEN:
        return worked
    span = centres.span_by_worked[timeline, _bucket(centres, worked)]
    while centres.worked_before[span] + centres.closes[span] - centres.opens[span] <= worked:
        span += 1
    return int(centres.opens[span] + worked - centres.worked_before[span])


@inlined
def end_of(centres: Centres, timeline: int, working_start: int, minutes: int) -> int:
    """When work begun at this working time ends: at the close of a shift, not at the next opening."""
    lasts = int(minutes > 0)
    return start_at(centres, timeline, working_start + minutes - lasts) + lasts


@inlined
def first_chance(orders: Orders, centres: Centres, option: int, ready: int) -> int:
    """The working time from which an option could start, if its operation is ready at this elapsed minute."""
    return worked_by(centres, centres.timeline[orders.centre[option]], max(ready, orders.not_before[option]))


@inlined
def _bucket(centres: Centres, minutes: int) -> int:
    return int(min(minutes >> centres.bucket_bits, centres.span_by_minute.shape[1] - 1))
