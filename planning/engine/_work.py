"""What is left to plan, in the kernels' terms.

Begun work is taken out, and leaves only times before which others cannot start. A machine that differs from its
fellows becomes a centre of its own, so that binding an operation to it is a matter of leaving it one option.
"""

from collections.abc import Sequence
from typing import TYPE_CHECKING

import numpy as np

from dss.errors import InputError, quoted
from dss.week import MINUTES_A_DAY
from planning.documents import Imposed
from planning.documents._limits import MAX_PLAN_YEARS
from planning.engine._arrays import NO_DUE_DATE, Centres, Orders, centre_arrays, owners
from planning.engine._begun import LONGEST_HORIZON, share_left
from planning.engine._book import Book, Runs
from planning.engine._working_time import Integers

if TYPE_CHECKING:
    from planning.engine._board import Board

__all__ = ["LONGEST_HORIZON", "Queues", "Work"]

Queues = dict[int, Integers]  # by lane


class Work:
    """`imposed` must name only operations that are left, on machines that can do them. `homes` is an earlier plan."""

    def __init__(
        self, book: Book, imposed: Imposed | None = None, homes: Runs | None = None, notes: Sequence[str] = ()
    ) -> None:
        self.book, self.imposed, self.notes = book, imposed or Imposed(), list(notes)
        self._is_left = book.begun.runs.lane < 0
        # The book's numbers for the operations and orders here, and the number here of each operation of the book.
        self.operation = np.flatnonzero(self._is_left)
        self.order, self.order_of = np.unique(book.order_of[self.operation], return_inverse=True)
        self.number = np.cumsum(self._is_left) - 1
        self.weights = book.weights[self.order]
        homes = homes or Runs.nowhere(len(book.keys))
        self.has_earlier = bool((homes.lane >= 0).any())
        self.homes = Runs(*(column[self.operation] for column in homes))
        self._read_imposed()
        self.orders = self._orders()

    def centres(self, horizon: int) -> Centres:
        return centre_arrays(self.book.shop, self.orders, self.first_lane, horizon)

    @property
    def first_horizon(self) -> int:
        due = self.orders.due[self.orders.due != NO_DUE_DATE]
        dates = (self.orders.release, due, self.orders.not_before, self.homes.end, self.book.begun.runs.end)
        return min(LONGEST_HORIZON, int(max(values.max(initial=0) for values in dates)) + 90 * MINUTES_A_DAY)

    def longer_horizon(self, horizon: int, board: "Board") -> int | None:
        """How far to lay the calendars out next, if the plan has outrun them."""
        book, runs = self.book, self.runs_of(board)
        if runs.end.max() < horizon:
            return None
        if horizon < LONGEST_HORIZON:
            return min(4 * horizon, LONGEST_HORIZON)
        operation = int(np.argmax(runs.end >= horizon))
        (order, step), (centre, _) = book.keys[operation], book.machine(runs.lane[operation])
        raise InputError.at(
            f"order {quoted(order)}, operation {quoted(step)}",
            f"would not finish within {MAX_PLAN_YEARS} years of the start; "
            f"check its minutes, and the calendar and downtime of {quoted(centre.name)}",
        )

    def options_on(self, lanes: Integers) -> Integers:
        """For each operation, its option on the lane given for it, or -1."""
        operation, centre = owners(self.orders.first_option), self.orders.centre
        fits = (self.first_lane[centre] <= lanes[operation]) & (lanes[operation] < self.first_lane[centre + 1])
        options = np.full_like(lanes, -1)
        options[operation[fits]] = np.flatnonzero(fits)
        return options

    def in_book(self, values: Integers, of_begun: Integers) -> Integers:
        joined = of_begun.copy()
        joined[self.operation] = values
        return joined

    def runs_of(self, board: "Board") -> Runs:
        """Of the whole book."""
        return Runs(*map(self.in_book, (board.lane, board.start, board.end), self.book.begun.runs))

    def _read_imposed(self) -> None:
        book, imposed = self.book, self.imposed
        self.queues: Queues = {lane: self.order[:0] for centre in imposed.centres for lane in book.lanes(centre)}
        self.bound_lane, self.pinned_at = (np.full(len(self.operation), -1, np.int64) for _ in range(2))
        self._is_pinned = np.zeros(len(self.operation), np.bool_)
        for queue in imposed.queues:
            lane = book.lane(queue.centre, queue.machine)
            self.queues[lane] = self.number[[book.number[name.key] for name in queue.operations]]
            self.bound_lane[self.queues[lane]] = lane
        for pin in [*imposed.pins, *imposed.frozen]:
            operation = self.number[book.number[pin.key]]
            self.bound_lane[operation] = book.lane(pin.centre, pin.machine)
            self.pinned_at[operation], self._is_pinned[operation] = book.clock.minute(pin.start), True
        stopped = [book.lane(c.name, stop.machine) for c in book.shop.centres for stop in c.downtime if stop.machine]
        busy = [lane for lane, free in book.begun.free_from.items() if free.max() > book.now]
        apart = np.array([*stopped, *busy, *np.unique(self.bound_lane[self.bound_lane >= 0])], dtype=np.int64)
        self.first_lane = np.unique(np.concatenate([book.first_lane, apart, apart + 1]))

    def _orders(self) -> Orders:
        book, whole, is_left = self.book, self.book.orders, self._is_left
        held = np.array([book.held_until(book.shop.orders[order]) for order in self.order.tolist()], dtype=np.int64)
        release = np.maximum(np.maximum(whole.release[self.order], held), book.now)
        follower, earlier = owners(whole.first_predecessor), whole.predecessor
        kept, behind_begun = is_left[follower] & is_left[earlier], is_left[follower] & ~is_left[earlier]
        self.ready_from = release[self.order_of]
        waits_over = (book.begun.runs.end + whole.wait_after)[earlier[behind_begun]]
        np.maximum.at(self.ready_from, self.number[follower[behind_begun]], waits_over)
        operation, option, centre = self._options()
        percent = np.zeros(len(book.keys), np.int64)
        percent[list(book.progress)] = [known.percent for known in book.progress.values()]
        return Orders(
            release=release,
            due=whole.due[self.order],
            priority=whole.priority[self.order],
            first_operation=_offsets_of(self.order_of, len(self.order)),
            listed_at=whole.listed_at[self.operation],
            wait_after=whole.wait_after[self.operation],
            first_predecessor=_offsets_of(self.number[follower[kept]], len(self.operation)),
            first_option=_offsets_of(operation, len(self.operation)),
            locked=self.bound_lane >= 0,
            pinned=self._is_pinned,
            predecessor=self.number[earlier[kept]],
            centre=centre,
            minutes=share_left(whole.minutes[option], percent[self.operation[operation]]),
            family=whole.family[option],
            not_before=self._not_before(operation, self.first_lane[centre], whole.family[option]),
        )

    def _options(self) -> tuple[Integers, Integers, Integers]:
        """For each option here: its operation, the book's option, and its centre here."""
        whole, first_part = self.book.orders, np.searchsorted(self.first_lane, self.book.first_lane)
        option = np.flatnonzero(self._is_left[owners(whole.first_option)])
        parts = np.diff(first_part)[whole.centre[option]]
        option, part = np.repeat(option, parts), np.arange(parts.sum()) - np.repeat(np.cumsum(parts) - parts, parts)
        operation, centre = self.number[owners(whole.first_option)[option]], first_part[whole.centre[option]] + part
        lane = self.first_lane[centre]
        is_imposed = np.isin(lane, list(self.queues))
        may_enter = np.bincount(operation[~is_imposed], minlength=len(self.operation)) == 0
        may_enter |= ((self.homes.lane < 0) & self.has_earlier) | np.isin(self.homes.lane, list(self.queues))
        bound = self.bound_lane[operation]
        allowed = np.where(bound >= 0, lane == bound, may_enter[operation] | ~is_imposed)
        return operation[allowed], option[allowed], centre[allowed]

    def _not_before(self, operation: Integers, lane: Integers, family: Integers) -> Integers:
        book, freeze = self.book, self.imposed.freeze
        thaws = book.clock.minute(freeze.until) if freeze else 0
        not_before = np.maximum(self.ready_from, np.where(self._is_pinned, self.pinned_at, thaws))[operation]
        for busy_lane, free_from in book.begun.free_from.items():
            if free_from.max() > book.now:
                own = lane == busy_lane
                not_before[own] = np.maximum(not_before[own], free_from[family[own]])
        return np.asarray(not_before)


def _offsets_of(owner: Integers, count: int) -> Integers:
    return np.searchsorted(owner, np.arange(count + 1))
