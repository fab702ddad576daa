"""Iterative placing (Machado and Oliveira's API): early orders move back to let late ones through."""

from collections.abc import Callable

import numpy as np

from dss.kernels import internal, kernel
from planning.engine._arrays import NO_DUE_DATE, OFFICE, Centres, Orders
from planning.engine._board import Board
from planning.engine._conversions import start_at, worked_by
from planning.engine._lifting import Lifted, lift, new_lifted, order_span, put_back, take_off, vacated_lanes_hold
from planning.engine._placing import place_order
from planning.engine._working_time import Integers

MOST_CYCLES = 4
WORKING_DAY = 8 * 60
_ORDERS_BETWEEN_REPORTS = 2_000


def iterate(
    orders: Orders, centres: Centres, board: Board, sequence: Integers, report: Callable[[float], object]
) -> None:
    """Improve a board that holds the forward plan of this sequence."""
    lifted = new_lifted(board)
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
def _delay_early_orders(orders: Orders, centres: Centres, board: Board, lifted: Lifted, turns: Integers) -> None:
    for order in turns:
        start, end = order_span(orders, board, order)
        due = orders.due[order]
        if due == NO_DUE_DATE or due <= end:
            continue
        shift = worked_by(centres, OFFICE, due) - worked_by(centres, OFFICE, end)
        while shift > 0:
            not_before = start_at(centres, OFFICE, worked_by(centres, OFFICE, start) + shift)
            new_end = _try_move(orders, centres, board, lifted, order, not_before, end + 1, due)
            if new_end <= due or shift <= WORKING_DAY:
                break
            shift //= 2


@kernel
def _hasten_late_orders(orders: Orders, centres: Centres, board: Board, lifted: Lifted, turns: Integers) -> None:
    for order in turns:
        _, end = order_span(orders, board, order)
        if end > orders.due[order]:
            release = orders.release[order]
            _try_move(orders, centres, board, lifted, order, release, release, end)


@internal
def _try_move(
    orders: Orders,
    centres: Centres,
    board: Board,
    lifted: Lifted,
    order: int,
    not_before: int,
    earliest_end: int,
    latest_end: int,
) -> int:
    """Place an order afresh and return its new end. The move stands only if that end is within the bounds."""
    lift(orders, centres, board, lifted, order)
    place_order(orders, centres, board, order, not_before)
    _, end = order_span(orders, board, order)
    if not (earliest_end <= end <= latest_end and vacated_lanes_hold(orders, centres, board, lifted, order)):
        take_off(orders, centres, board, order)
        put_back(orders, centres, board, lifted, order)
    return end
