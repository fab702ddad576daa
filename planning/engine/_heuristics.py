"""Runs one of the paper's heuristics."""

from collections.abc import Callable
from typing import NamedTuple

from planning.documents import Plan, PlanOptions
from planning.documents._plan import Method
from planning.engine._arrays import Centres
from planning.engine._board import Board, empty_board
from planning.engine._iterative import iterate
from planning.engine._ordering import placing_sequence
from planning.engine._placing import place_orders
from planning.engine._repair.repair import comply
from planning.engine._result import describe
from planning.engine._schedule import finish
from planning.engine._work import LONGEST_HORIZON, Work
from planning.engine._working_time import Integers

_ORDERS_BETWEEN_REPORTS = 2_000


class Placing(NamedTuple):
    centres: Centres
    horizon: int
    board: Board
    sequence: Integers


def heuristic_plan(work: Work, repaired: Board | None, options: PlanOptions, report: Callable[[float], object]) -> Plan:
    """If anything is imposed, the heuristic's plan is made to comply; failing that, `repaired` stands."""
    centres, horizon, board, sequence = place_all(work, options.method, lambda done: report(0.3 * done))
    if options.method == "iterative":
        iterate(work.orders, centres, board, sequence, lambda done: report(0.3 + 0.7 * done))
    if repaired is not None:
        horizon = min(LONGEST_HORIZON, 2 * max(horizon, int(repaired.end.max(initial=0))))
        centres = work.centres(horizon)
        complying = comply(work, centres, board, options.objective_for(work.book.shop))
        board = complying if complying is not None and complying.end.max(initial=0) < horizon else repaired
    return describe(finish(work, centres, board, options.compact), options)


def place_all(work: Work, method: Method, report: Callable[[float], object]) -> Placing:
    """Place all orders, laying out the calendars further each time the plan outruns them.

    `iterate` and `compact` never make an order end after both its due date and its present end, so they need no more.
    """
    orders, horizon = work.orders, work.first_horizon
    while True:
        centres = work.centres(horizon)
        board = empty_board(orders, centres)
        sequence = placing_sequence(orders, centres, method)
        for first in range(0, len(sequence), _ORDERS_BETWEEN_REPORTS):
            report(first / len(sequence))
            place_orders(orders, centres, board, sequence[first : first + _ORDERS_BETWEEN_REPORTS])
        if not (longer := work.longer_horizon(horizon, board)):
            return Placing(centres, horizon, board, sequence)
        horizon = longer
