"""Reads a finished board, and joins it with the work that has begun."""

from typing import NamedTuple

import numpy as np

from dss.kernels import kernel
from planning.engine._arrays import Centres, Orders, timeline_at
from planning.engine._board import Board, changeover_between
from planning.engine._book import Runs
from planning.engine._compact import compact
from planning.engine._conversions import start_at, worked_by
from planning.engine._placing import ready_at
from planning.engine._work import Work
from planning.engine._working_time import Integers


class Schedule(NamedTuple):
    """A finished board, and what follows from it for each operation of the book."""

    work: Work
    centres: Centres
    board: Board
    runs: Runs
    minutes: Integers  # still to be worked
    changeover: Integers
    changeover_start: Integers
    waiting: Integers  # working minutes in the queue, from the order's first start on


class _Details(NamedTuple):
    changeover: Integers
    changeover_start: Integers
    waiting: Integers


def finish(work: Work, centres: Centres, board: Board, compacted: bool = False) -> Schedule:
    orders, book = work.orders, work.book
    if compacted:
        compact(orders, centres, board)
    runs = work.runs_of(board)
    order_start = np.minimum.reduceat(runs.start, book.orders.first_operation[:-1])[book.order_of[work.operation]]
    details = _Details(*(np.zeros_like(board.start) for _ in _Details._fields))
    _read_details(orders, centres, board, np.maximum(order_start, work.ready_from), details)
    for lane, changeovers in book.begun.changeovers.items():
        if board.length[lane]:
            first = board.slot_operation[board.first_slot[lane]]
            timeline = timeline_at(centres, centres.timeline[orders.centre[board.option[first]]])
            details.changeover[first] = minutes = changeovers[orders.family[board.option[first]]]
            details.changeover_start[first] = timeline.start_at(max(0, board.working_start[first] - minutes))
    minutes = work.in_book(orders.minutes[board.option], book.begun.minutes_left)
    nothing = np.zeros_like(minutes)
    return Schedule(work, centres, board, runs, minutes, *(work.in_book(values, nothing) for values in details))


@kernel
def _read_details(orders: Orders, centres: Centres, board: Board, waits_from: Integers, details: _Details) -> None:
    for lane in range(len(board.length)):
        first = board.first_slot[lane]
        for slot in range(first, first + board.length[lane]):
            operation = board.slot_operation[slot]
            timeline = centres.timeline[orders.centre[board.option[operation]]]
            ready = ready_at(orders, board, operation, waits_from[operation])
            details.waiting[operation] = board.slot_start[slot] - worked_by(centres, timeline, ready)
            if slot > first:
                before = board.option[board.slot_operation[slot - 1]]
                minutes = changeover_between(orders, centres, before, board.option[operation])
                details.changeover[operation] = minutes
                details.changeover_start[operation] = start_at(centres, timeline, board.slot_start[slot] - minutes)
