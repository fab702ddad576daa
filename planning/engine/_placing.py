"""Forward placing (Machado and Oliveira's AP): each operation goes into the idle gap where it finishes first."""

from dss.kernels import inlined, internal, kernel
from planning.engine._arrays import Centres, Orders
from planning.engine._board import Board, first_above, has_changeovers, insert, room_between
from planning.engine._conversions import end_of, first_chance
from planning.engine._working_time import FOREVER, Integers


@kernel
def place_orders(orders: Orders, centres: Centres, board: Board, sequence: Integers) -> None:
    for order in sequence:
        place_order(orders, centres, board, order, orders.release[order])


@internal
def place_order(orders: Orders, centres: Centres, board: Board, order: int, not_before: int) -> None:
    for operation in range(orders.first_operation[order], orders.first_operation[order + 1]):
        _place_operation(orders, centres, board, operation, ready_at(orders, board, operation, not_before))


@inlined
def ready_at(orders: Orders, board: Board, operation: int, not_before: int) -> int:
    """When the operations before this one have ended and their waits are over."""
    ready = not_before
    for link in range(orders.first_predecessor[operation], orders.first_predecessor[operation + 1]):
        earlier = orders.predecessor[link]
        ready = max(ready, board.end[earlier] + orders.wait_after[earlier])
    return ready


@inlined
def _place_operation(orders: Orders, centres: Centres, board: Board, operation: int, ready: int) -> None:
    """Of two centres that finish together, take the slower one, which leaves the faster free; then the first listed."""
    best_end, best_option, best_lane, best_place, best_start = FOREVER, 0, 0, 0, 0
    for option in range(orders.first_option[operation], orders.first_option[operation + 1]):
        centre = orders.centre[option]
        lane, place, start = _earliest_lane(
            orders, centres, board, option, first_chance(orders, centres, option, ready)
        )
        end = end_of(centres, centres.timeline[centre], start, orders.minutes[option])
        if end < best_end or (end == best_end and orders.minutes[option] > orders.minutes[best_option]):
            best_end, best_option, best_lane, best_place, best_start = end, option, lane, place, start
    insert(orders, centres, board, operation, best_option, best_lane, best_place, best_start)


@inlined
def _earliest_lane(orders: Orders, centres: Centres, board: Board, option: int, ready: int) -> tuple[int, int, int]:
    centre = orders.centre[option]
    best_lane, best_place, best_start = 0, 0, FOREVER
    for lane in range(centres.first_lane[centre], centres.first_lane[centre + 1]):
        place, start = gap_in_lane(orders, centres, board, option, lane, ready)
        if start < best_start:
            best_lane, best_place, best_start = lane, place, start
            if start == ready:
                break
    return best_lane, best_place, best_start


@inlined
def gap_in_lane(orders: Orders, centres: Centres, board: Board, option: int, lane: int, ready: int) -> tuple[int, int]:
    """The first place in a lane's queue that has room from this working time on, and the working start there."""
    first, last = board.first_slot[lane], board.first_slot[lane] + board.length[lane]
    slot = first_above(board.slot_end, first, last, ready)
    if has_changeovers(centres, orders.centre[option]):
        slot, start = _gap_with_changeovers(orders, centres, board, option, ready, first, slot, last)
    else:
        slot, start = _gap(board, orders.minutes[option], ready, slot, last)
    return slot - first, start


@inlined
def _gap(board: Board, minutes: int, ready: int, slot: int, last: int) -> tuple[int, int]:
    """The first slot from this one that has room before it, and the working start there."""
    start = ready
    while slot < last and start + minutes > board.slot_start[slot]:
        start = board.slot_end[slot]
        slot += 1
    return slot, start


@inlined
def _gap_with_changeovers(
    orders: Orders, centres: Centres, board: Board, option: int, ready: int, first: int, slot: int, last: int
) -> tuple[int, int]:
    """As `_gap`, leaving room for the changeover on either side. One may run before the job arrives."""
    while True:
        start = ready
        if slot > first:
            before = board.option[board.slot_operation[slot - 1]]
            start = max(ready, board.slot_end[slot - 1] + room_between(orders, centres, before, option))
        if slot == last:
            return slot, start
        spare = board.slot_start[slot] - start - orders.minutes[option]
        if spare >= 0 and spare >= room_between(orders, centres, option, board.option[board.slot_operation[slot]]):
            return slot, start
        slot += 1
