"""Iterative placing (Machado and Oliveira's API): early orders move back to let late ones through."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from dss.kernels import inlined, kernel
from planning.engine._arrays import NO_DUE_DATE, OFFICE, Centres, Orders
from planning.engine._board import Board, has_changeovers, insert, remove, room_between
from planning.engine._conversions import start_at, worked_by
from planning.engine._placing import place_order
from planning.engine._working_time import FOREVER, Integers

MOST_CYCLES = 4
WORKING_DAY = 8 * 60
_ORDERS_BETWEEN_REPORTS = 2_000


class _Lifted(NamedTuple):
    """Where each operation stood before its order was lifted out."""

    option: Integers
    lane: Integers
    place: Integers
    working_start: Integers


def iterate(
    orders: Orders, centres: Centres, board: Board, sequence: Integers, report: Callable[[float], None]
) -> None:
    """Improve a board that holds the forward plan of this sequence."""
    lifted = _Lifted(*(np.zeros_like(board.option) for _ in _Lifted._fields))
    passes = [(_delay_early_orders, sequence[::-1].copy()), (_hasten_late_orders, sequence)]
    for cycle in range(MOST_CYCLES):
        before = board.start.copy(), board.lane.copy()
        for run_pass, turns in passes:
            for first in range(0, len(turns), _ORDERS_BETWEEN_REPORTS):
                report(cycle / MOST_CYCLES)
                run_pass(orders, centres, board, lifted, turns[first : first + _ORDERS_BETWEEN_REPORTS])
        if np.array_equal(before, (board.start, board.lane)):
            return


@kernel
def _delay_early_orders(orders: Orders, centres: Centres, board: Board, lifted: _Lifted, turns: Integers) -> None:
    for order in turns:
        start, end = _span(orders, board, order)
        due = orders.due[order]
        if due == NO_DUE_DATE:
            continue
        shift = worked_by(centres, OFFICE, due) - worked_by(centres, OFFICE, end)
        while shift > 0:
            not_before = start_at(centres, OFFICE, worked_by(centres, OFFICE, start) + shift)
            new_end = _try_move(orders, centres, board, lifted, order, not_before, end + 1, due)
            if new_end <= due or shift <= WORKING_DAY:
                break
            shift //= 2


@kernel
def _hasten_late_orders(orders: Orders, centres: Centres, board: Board, lifted: _Lifted, turns: Integers) -> None:
    for order in turns:
        _, end = _span(orders, board, order)
        if end > orders.due[order]:
            release = orders.release[order]
            _try_move(orders, centres, board, lifted, order, release, release, end)


@kernel
def _try_move(
    orders: Orders,
    centres: Centres,
    board: Board,
    lifted: _Lifted,
    order: int,
    not_before: int,
    earliest_end: int,
    latest_end: int,
) -> int:
    """Place an order afresh and return its new end. The move stands only if that end is within the bounds."""
    first, last = orders.first_operation[order], orders.first_operation[order + 1]
    for operation in range(first, last):
        lifted.option[operation], lifted.lane[operation] = board.option[operation], board.lane[operation]
        lifted.working_start[operation] = board.working_start[operation]
        lifted.place[operation] = remove(board, operation)
    place_order(orders, centres, board, order, not_before)
    _, end = _span(orders, board, order)
    if earliest_end <= end <= latest_end and _vacated_lanes_hold(orders, centres, board, lifted, first, last):
        return end
    for operation in range(first, last):
        remove(board, operation)
    for operation in range(last - 1, first - 1, -1):
        option, lane, place = lifted.option[operation], lifted.lane[operation], lifted.place[operation]
        insert(orders, centres, board, operation, option, lane, place, lifted.working_start[operation])
    return end


@inlined
def _vacated_lanes_hold(orders: Orders, centres: Centres, board: Board, lifted: _Lifted, first: int, last: int) -> bool:
    """False if two new neighbours need a longer changeover than the gap that was left between them."""
    for operation in range(first, last):
        if has_changeovers(centres, orders.centre[lifted.option[operation]]):
            lane = lifted.lane[operation]
            for slot in range(board.first_slot[lane] + 1, board.first_slot[lane] + board.length[lane]):
                earlier, later = board.option[board.slot_operation[slot - 1]], board.option[board.slot_operation[slot]]
                if board.slot_start[slot] - board.slot_end[slot - 1] < room_between(orders, centres, earlier, later):
                    return False
    return True


@inlined
def _span(orders: Orders, board: Board, order: int) -> tuple[int, int]:
    start, end = FOREVER, 0
    for operation in range(orders.first_operation[order], orders.first_operation[order + 1]):
        start, end = min(start, board.start[operation]), max(end, board.end[operation])
    return start, end
