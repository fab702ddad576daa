"""Lifts a whole order off the board, and puts it back exactly as it was."""

from typing import NamedTuple

import numpy as np

from dss.kernels import inlined, internal
from planning.engine._arrays import Centres, Orders
from planning.engine._board import Board, changeover_between, has_changeovers, insert, remove, room_between
from planning.engine._working_time import FOREVER, Integers


class Lifted(NamedTuple):
    """Where each operation stood before its order was lifted out."""

    option: Integers
    lane: Integers
    place: Integers
    working_start: Integers


def new_lifted(board: Board) -> Lifted:
    return Lifted(*(np.zeros_like(board.option) for _ in Lifted._fields))


@internal
def lift(orders: Orders, centres: Centres, board: Board, lifted: Lifted, order: int) -> int:
    """Take an order off and note where it was. Returns the changeover minutes that this saves."""
    saved = 0
    for operation in range(orders.first_operation[order], orders.first_operation[order + 1]):
        lifted.option[operation], lifted.lane[operation] = board.option[operation], board.lane[operation]
        lifted.working_start[operation] = board.working_start[operation]
        lifted.place[operation] = remove(board, operation)
        saved += _changeover_saved(orders, centres, board, operation, lifted.place[operation])
    return saved


@internal
def take_off(orders: Orders, centres: Centres, board: Board, order: int) -> int:
    """As `lift`, without the note."""
    saved = 0
    for operation in range(orders.first_operation[order], orders.first_operation[order + 1]):
        saved += _changeover_saved(orders, centres, board, operation, remove(board, operation))
    return saved


@internal
def put_back(orders: Orders, centres: Centres, board: Board, lifted: Lifted, order: int) -> None:
    for operation in range(orders.first_operation[order + 1] - 1, orders.first_operation[order] - 1, -1):
        option, lane, place = lifted.option[operation], lifted.lane[operation], lifted.place[operation]
        insert(orders, centres, board, operation, option, lane, place, lifted.working_start[operation])


@internal
def vacated_lanes_hold(orders: Orders, centres: Centres, board: Board, lifted: Lifted, order: int) -> bool:
    """False if two new neighbours need a longer changeover than the gap that was left between them."""
    for operation in range(orders.first_operation[order], orders.first_operation[order + 1]):
        if has_changeovers(centres, orders.centre[lifted.option[operation]]):
            lane = lifted.lane[operation]
            for slot in range(board.first_slot[lane] + 1, board.first_slot[lane] + board.length[lane]):
                earlier, later = board.option[board.slot_operation[slot - 1]], board.option[board.slot_operation[slot]]
                if board.slot_start[slot] - board.slot_end[slot - 1] < room_between(orders, centres, earlier, later):
                    return False
    return True


@inlined
def order_span(orders: Orders, board: Board, order: int) -> tuple[int, int]:
    start, end = FOREVER, 0
    for operation in range(orders.first_operation[order], orders.first_operation[order + 1]):
        start, end = min(start, board.start[operation]), max(end, board.end[operation])
    return start, end


@inlined
def _changeover_saved(orders: Orders, centres: Centres, board: Board, operation: int, place: int) -> int:
    """By an operation's having just left this place in its queue."""
    option, lane = board.option[operation], board.lane[operation]
    slot, saved = board.first_slot[lane] + place, 0
    if place > 0:
        saved += changeover_between(orders, centres, board.option[board.slot_operation[slot - 1]], option)
    if place < board.length[lane]:
        later = board.option[board.slot_operation[slot]]
        saved += changeover_between(orders, centres, option, later)
        if place > 0:
            saved -= changeover_between(orders, centres, board.option[board.slot_operation[slot - 1]], later)
    return saved
