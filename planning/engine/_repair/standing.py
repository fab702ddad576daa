"""The plan that is being mended, and how any other measures up to it."""

from functools import cached_property
from typing import NamedTuple

import numpy as np

from planning.documents._plan import Objective
from planning.engine._arrays import NO_DUE_DATE, Centres, timeline_at
from planning.engine._board import Board
from planning.engine._book import Runs
from planning.engine._repair.links import Links
from planning.engine._repair.obstacles import in_working_time, obstacles
from planning.engine._repair.replacing import Kept
from planning.engine._work import Queues, Work
from planning.engine._working_time import FOREVER, Integers

# What moving an operation must save, in minutes of weighted tardiness: this for another machine or a shift of an hour,
# less for a smaller slide, and a little more for each minute.
_A_MOVE, _A_MINUTE_MOVED = 15, 0.02
_DISTANT = 2**40  # beyond any plan, and yet a time that can be reckoned with


class Attempt(NamedTuple):
    board: Board
    missed_pins: Integers
    shortfall: int  # minutes by which they are missed
    cost: float  # in minutes
    disturbance: float

    @property
    def score(self) -> tuple[int, int, float]:
        return len(self.missed_pins), self.shortfall, self.cost + self.disturbance


class Standing:
    """Each operation's home is its place in that plan. `home_starts` and `home_ends` are in working time."""

    def __init__(self, work: Work, centres: Centres, objective: Objective, homes: Runs | None = None) -> None:
        self.work, self.centres, self.objective, self.orders = work, centres, objective, work.orders
        self.homes = homes = homes or work.homes
        orders, is_pinned = work.orders, work.orders.pinned
        self.home_option = work.options_on(homes.lane)
        self.has_home = self.home_option >= 0
        self.option = np.where(self.has_home, self.home_option, orders.first_option[:-1])
        self.minutes, self.routes = orders.minutes[self.option], Links(work, {})
        self.earliest = np.minimum.reduceat(orders.not_before, orders.first_option[:-1])
        self.home_starts, self.home_ends, pin_starts = map(self.worked_by, (homes.start, homes.end, work.pinned_at))
        self.completions = self.completions_of(homes.end)
        is_new_pin = is_pinned & ~(self.has_home & (homes.start == work.pinned_at))
        pins = (work.bound_lane, self.option, pin_starts, pin_starts + self.minutes)
        self.kept = Kept(
            obstacles(centres, self.has_home & ~is_pinned, homes.lane, self.option, self.home_starts, self.home_ends),
            obstacles(centres, is_pinned, *pins),
            obstacles(centres, is_new_pin, *pins),
        )
        self.pin_ends = np.full_like(homes.end, FOREVER)
        for operation in np.flatnonzero(is_pinned):
            timeline = timeline_at(centres, centres.timeline[orders.centre[self.option[operation]]])
            self.pin_ends[operation] = timeline.end_of(pin_starts[operation], self.minutes[operation])

    def worked_by(self, minutes: Integers) -> Integers:
        return in_working_time(self.orders, self.centres, self.option, minutes)

    def completions_of(self, ends: Integers) -> Integers:
        return np.maximum.reduceat(ends, self.orders.first_operation[:-1])

    @cached_property
    def deadlines(self) -> Integers:
        """Per operation: how late its order may end and be no worse off."""
        due = np.where(self.orders.due == NO_DUE_DATE, _DISTANT * (self.turn_if_new > 0), self.orders.due)
        return np.asarray(np.maximum(due, self.completions)[self.work.order_of])

    @cached_property
    def turn_if_new(self) -> Integers:
        """Per order: 0 if any of it has been planned before, or else its turn by priority and due date, from 1."""
        orders = self.orders
        was_planned = np.logical_or.reduceat(self.homes.lane >= 0, orders.first_operation[:-1])
        return np.where(was_planned, 0, 1 + np.argsort(np.lexsort([orders.due, -orders.priority])))

    @cached_property
    def due_or_last(self) -> Integers:
        """Per order: past this it counts as late. With no due dates to go by, those that end last do."""
        if self.objective == "makespan":
            return np.full_like(self.completions, 9 * self.completions.max(initial=0) // 10)
        return self.orders.due

    @cached_property
    def home_queues(self) -> Queues:
        chosen = np.flatnonzero(self.has_home)
        chosen = chosen[np.lexsort([self.homes.end[chosen], self.homes.start[chosen], self.homes.lane[chosen]])]
        lanes, firsts = np.unique(self.homes.lane[chosen], return_index=True)
        return dict(zip(lanes.tolist(), np.split(chosen, firsts[1:]), strict=False))

    def judge(self, board: Board) -> Attempt:
        homes, orders, ends = self.homes, self.orders, self.completions_of(board.end)
        if self.objective == "makespan":
            cost = float(ends.max(initial=0))
        else:
            cost = float((self.work.weights * np.maximum(ends - orders.due, 0)).sum())
        shifts = np.abs(board.start - homes.start)
        prices = _A_MOVE * np.maximum(homes.lane != board.lane, np.minimum(shifts / 60, 1)) + _A_MINUTE_MOVED * shifts
        misses = np.where(orders.pinned, board.start - self.work.pinned_at, 0)
        return Attempt(board, np.flatnonzero(misses), int(misses.sum()), cost, float(prices[homes.lane >= 0].sum()))
