"""What a run is after, and how any plan measures up to it."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from planning.documents._plan import Objective
from planning.engine._arrays import Centres
from planning.engine._board import Board, total_changeover
from planning.engine._repair.links import Links
from planning.engine._search.bounds import earliest_times, least_makespan
from planning.engine._work import Work
from planning.engine._working_time import Integers

_A_LATE_ORDER = 2.0  # in typical operations
_PULL_OF_LATENESS = 0.03  # beside a late order's price, so that the search knows which are nearly on time


class Homes(NamedTuple):
    """Where an earlier plan has each operation. The lane is -1 for an order that it does not hold as it now is."""

    option: Integers
    lane: Integers
    start: Integers
    end: Integers


class Score(NamedTuple):
    """Compared in this order."""

    cost: float
    changeover: int
    flow_time: int


@dataclass
class Goal:
    """Costs here are in minutes, and a late order is priced in minutes too."""

    work: Work
    centres: Centres
    horizon: int
    objective: Objective
    homes: Homes | None
    move_penalty: float  # in the objective's own unit

    def __post_init__(self) -> None:
        self.orders, self.order_weights = self.work.orders, self.work.weights

    @cached_property
    def turns(self) -> Integers:
        """Each operation's turn in an order that keeps to the routes and the imposed queues."""
        return np.argsort(Links(self.work, self.work.queues).order)

    @cached_property
    def settled_cost(self) -> float:
        """Of the orders that have nothing left to plan."""
        book = self.work.book
        tardiness = np.maximum(book.completions(book.begun.runs.end) - book.orders.due, 0)
        tardiness[self.work.order] = 0
        if self.objective == "tardiness":
            return float((book.weights * tardiness).sum())
        return float(self.a_late_order * np.count_nonzero(tardiness))

    @cached_property
    def typical_minutes(self) -> float:
        return max(1.0, float(np.minimum.reduceat(self.orders.minutes, self.orders.first_option[:-1]).mean()))

    @property
    def a_late_order(self) -> float:
        return _A_LATE_ORDER * self.typical_minutes if self.objective == "late-orders" else 0.0

    @property
    def unit(self) -> float:
        """The cost of one hour or one late order."""
        return self.a_late_order or 60.0

    @property
    def a_move(self) -> float:
        return self.move_penalty * self.unit if self.homes else 0.0

    @cached_property
    def weights(self) -> NDArray[np.float64]:
        """Of each minute that an order is late, as the search feels it."""
        if self.objective == "tardiness":
            return self.order_weights
        return np.full_like(self.order_weights, _PULL_OF_LATENESS if self.a_late_order else 1.0)

    @property
    def typical_change(self) -> float:
        """The scale of temperatures."""
        return self.typical_minutes * (float(self.order_weights.mean()) if self.objective == "tardiness" else 1.0)

    @cached_property
    def lower_bound(self) -> float:
        if self.objective == "makespan":
            return least_makespan(self.orders, self.centres)
        return self.cost_of(earliest_times(self.orders, self.centres)[1])

    def completions(self, ends: Integers) -> Integers:
        return np.maximum.reduceat(ends, self.orders.first_operation[:-1])

    def deadlines(self, board: Board) -> Integers:
        """How late each order may end without the plan costing more."""
        ends = self.completions(board.end)
        allowed = np.full_like(ends, ends.max()) if self.objective == "makespan" else self.orders.due
        return np.maximum(ends, np.where(allowed < self.horizon, allowed, 0))

    def moved(self, board: Board) -> int:
        homes = self.homes
        return (
            int(((homes.lane >= 0) & ((homes.lane != board.lane) | (homes.start != board.start))).sum()) if homes else 0
        )

    def score(self, board: Board) -> Score:
        flow_time = self.completions(board.end) - np.minimum.reduceat(board.start, self.orders.first_operation[:-1])
        cost = self.cost_of(board.end) + self.a_move * self.moved(board) if board.end.max() < self.horizon else np.inf
        return Score(round(cost, 6), total_changeover(self.orders, self.centres, board), int(flow_time.sum()))

    def cost_of(self, ends: Integers) -> float:
        tardiness = np.maximum(self.completions(ends) - self.orders.due, 0)
        if self.objective == "tardiness":
            return float((self.order_weights * tardiness).sum())
        return float(self.a_late_order * np.count_nonzero(tardiness) if self.a_late_order else ends.max())
