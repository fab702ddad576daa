"""COMPACT: keep every machine's sequence and start each operation as early as it can (a semi-active plan)."""

import numpy as np

from dss.kernels import kernel
from planning.engine._arrays import Centres, Orders
from planning.engine._board import Board, filled_slots, has_changeovers, room_between, set_times
from planning.engine._conversions import first_chance
from planning.engine._placing import ready_at
from planning.engine._working_time import Integers


def compact(orders: Orders, centres: Centres, board: Board) -> None:
    slots = filled_slots(board)
    by_start = slots[np.argsort(board.start[board.slot_operation[slots]], kind="stable")]
    release = np.repeat(orders.release, np.diff(orders.first_operation))
    # One sweep does it, unless instant operations share a start and so were met out of turn.
    while _pull_earlier(orders, centres, board, by_start, release):
        pass


@kernel
def _pull_earlier(orders: Orders, centres: Centres, board: Board, slots: Integers, release: Integers) -> bool:
    moved = False
    for slot in slots:
        operation = board.slot_operation[slot]
        option = board.option[operation]
        centre = orders.centre[option]
        start = first_chance(orders, centres, option, ready_at(orders, board, operation, release[operation]))
        if slot > board.first_slot[board.lane[operation]]:
            free = board.slot_end[slot - 1]
            if has_changeovers(centres, centre):
                free += room_between(orders, centres, board.option[board.slot_operation[slot - 1]], option)
            start = max(start, free)
        if start < board.slot_start[slot]:
            set_times(orders, centres, board, slot, start)
            moved = True
    return moved
