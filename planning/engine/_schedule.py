"""Runs a heuristic and reads the finished board."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from dss.errors import InputError, quoted
from dss.kernels import kernel
from planning.documents import PlanOptions, Shop
from planning.documents._limits import MAX_PLAN_YEARS, MINUTES_A_YEAR
from planning.documents._plan import Method
from planning.engine._arrays import NO_DUE_DATE, Centres, Orders, centre_arrays, order_arrays
from planning.engine._board import Board, changeover_between, empty_board
from planning.engine._compact import compact
from planning.engine._conversions import start_at, worked_by
from planning.engine._iterative import iterate
from planning.engine._ordering import placing_sequence
from planning.engine._placing import place_orders, ready_at
from planning.engine._working_time import MINUTES_A_DAY, Integers

LONGEST_HORIZON = MAX_PLAN_YEARS * MINUTES_A_YEAR
_ORDERS_BETWEEN_REPORTS = 2_000


class Schedule(NamedTuple):
    """A finished board, and for each operation what follows from it."""

    orders: Orders
    centres: Centres
    board: Board
    centre: Integers
    changeover: Integers
    changeover_start: Integers
    waiting: Integers  # working minutes in the queue, from the order's first start on


class Placing(NamedTuple):
    centres: Centres
    horizon: int
    board: Board
    sequence: Integers


def heuristic_schedule(shop: Shop, options: PlanOptions, report: Callable[[float], object]) -> Schedule:
    orders = order_arrays(shop)
    centres, _, board, sequence = place_all(shop, orders, options.method, lambda done: report(0.3 * done))
    if options.method == "iterative":
        iterate(orders, centres, board, sequence, lambda done: report(0.3 + 0.7 * done))
    return finish(orders, centres, board, options.compact)


def finish(orders: Orders, centres: Centres, board: Board, compacted: bool) -> Schedule:
    if compacted:
        compact(orders, centres, board)
    details = (np.zeros_like(board.start) for _ in range(3))
    schedule = Schedule(orders, centres, board, orders.centre[board.option], *details)
    first_starts = np.minimum.reduceat(board.start, orders.first_operation[:-1])
    _read_details(schedule, np.repeat(first_starts, np.diff(orders.first_operation)))
    return schedule


def place_all(shop: Shop, orders: Orders, method: Method, report: Callable[[float], object]) -> Placing:
    """Place all orders, laying out the calendars further each time the plan outruns them.

    `iterate` and `compact` never make an order end after both its due date and its present end, so they need no more.
    """
    last_date = max(orders.release.max(), orders.due[orders.due != NO_DUE_DATE].max(initial=0))
    horizon = int(last_date) + 90 * MINUTES_A_DAY
    while True:
        centres = centre_arrays(shop, orders, horizon)
        board = empty_board(orders, centres)
        sequence = placing_sequence(orders, centres, method)
        for first in range(0, len(sequence), _ORDERS_BETWEEN_REPORTS):
            report(first / len(sequence))
            place_orders(orders, centres, board, sequence[first : first + _ORDERS_BETWEEN_REPORTS])
        if board.end.max() < horizon:
            return Placing(centres, horizon, board, sequence)
        if horizon == LONGEST_HORIZON:
            raise _never_finishes(shop, orders, board)
        horizon = min(4 * horizon, LONGEST_HORIZON)


def _never_finishes(shop: Shop, orders: Orders, board: Board) -> InputError:
    operation = int(np.argmax(board.end >= LONGEST_HORIZON))
    order = shop.orders[np.searchsorted(orders.first_operation, operation, side="right") - 1]
    step = order.operations[orders.listed_at[operation]]
    centre = shop.centres[orders.centre[board.option[operation]]]
    return InputError.at(
        f"order {quoted(order.name)}, operation {quoted(step.name)}",
        f"would not finish within {MAX_PLAN_YEARS} years of the start; "
        f"check its minutes, and the calendar and downtime of {quoted(centre.name)}",
    )


@kernel
def _read_details(schedule: Schedule, order_start: Integers) -> None:
    orders, centres, board = schedule.orders, schedule.centres, schedule.board
    for lane in range(len(board.length)):
        first = board.first_slot[lane]
        for slot in range(first, first + board.length[lane]):
            operation = board.slot_operation[slot]
            timeline = centres.timeline[schedule.centre[operation]]
            ready = ready_at(orders, board, operation, order_start[operation])
            schedule.waiting[operation] = board.slot_start[slot] - worked_by(centres, timeline, ready)
            if slot > first:
                before = board.option[board.slot_operation[slot - 1]]
                minutes = changeover_between(orders, centres, before, board.option[operation])
                schedule.changeover[operation] = minutes
                schedule.changeover_start[operation] = start_at(centres, timeline, board.slot_start[slot] - minutes)
