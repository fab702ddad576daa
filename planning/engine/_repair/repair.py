"""Tries a few ways of mending a plan, and takes the one that costs and moves least."""

from functools import cached_property
from typing import NamedTuple

import numpy as np

from planning.documents._plan import Objective
from planning.engine._arrays import Centres, Flags, owners, timeline_at
from planning.engine._board import Board, changeovers_along
from planning.engine._book import Runs
from planning.engine._repair.links import Links
from planning.engine._repair.replacing import Aims, place_again
from planning.engine._repair.resequencing import slots_in_queue
from planning.engine._repair.standing import Attempt, Standing
from planning.engine._work import Queues, Work
from planning.engine._working_time import FOREVER, Integers

_PINNED_WAVE, _URGENT_WAVE, _MAIN_WAVE = range(3)


class Style(NamedTuple):
    keeps_queues: bool = False  # every machine's, so that work only slides
    yields: bool = False  # displaced work uses its order's slack, and other machines, before it pushes
    hastens: bool = False  # the orders that the wishes name move up into free gaps
    barges: bool = False  # and push, to be on time
    overtakes: bool = False  # even what became ready before them
    new_last: bool = False  # new orders get only the gaps that are left
    pins_first: int = 0  # 1: what pins wait for is placed first; 2: and as early as it can be


SLIDE, PUSH, YIELD = Style(keeps_queues=True, new_last=True), Style(), Style(yields=True)
HASTEN, BARGE = Style(yields=True, hastens=True, new_last=True), Style(yields=True, hastens=True, barges=True)
CLOSE_UP, OVERTAKE = SLIDE._replace(hastens=True, barges=True), BARGE._replace(overtakes=True)
_FOR_PINS = (Style(pins_first=1), Style(pins_first=2))


class Wishes(NamedTuple):
    """Orders and operations are numbered as in the book."""

    hasten: Flags | None = None  # per order: those that the change may let end sooner
    may_push: bool = False  # other orders aside, to do so
    dropped: int = -1  # an operation that is to start near `dropped_at`
    dropped_at: int = 0
    urgent_order: int = -1  # which goes before all others


def comply(work: Work, centres: Centres, board: Board, objective: Objective) -> Board | None:
    """A plan like this one that keeps what is imposed, if one is found."""
    best = Repair(Standing(work, centres, objective, Runs(board.lane, board.start, board.end)), work.queues).best()
    return None if len(best.missed_pins) else best.board


class Repair:
    """Mends the standing plan so that it has these queues. Unless `links.can_hold`, nothing can be attempted."""

    def __init__(self, standing: Standing, queues: Queues, wishes: Wishes | None = None) -> None:
        self.standing, self.queues, self.wishes = standing, queues, wishes or Wishes()
        self.work, self.centres, self.links = standing.work, standing.centres, Links(standing.work, queues)
        self.not_before = np.where(standing.has_home, standing.homes.start, 0)
        self.end_by = np.full_like(self.not_before, FOREVER)
        self.is_queued, self.advances = np.zeros_like(standing.has_home), np.zeros_like(standing.has_home)
        self.is_dropped = self.work.operation == self.wishes.dropped
        for lane, queue in queues.items():
            if len(queue):
                self._fit_queue(lane, queue)
        self.hasten = self._orders_to_hasten()

    def best(self) -> Attempt:
        return min(self.attempts(), key=lambda attempt: attempt.score)

    def attempts(self) -> list[Attempt]:
        standing, can_slide = self.standing, self.all_links.can_hold
        made = [self.attempt(style) for style in (SLIDE, PUSH, YIELD)[not can_slide :]]
        if self.hasten.any():
            made += [self.attempt(CLOSE_UP)] if can_slide and self.wishes.hasten is not None else []
            pushing = (BARGE,) if self.wishes.hasten is None else (BARGE, OVERTAKE) * self.wishes.may_push
            for style in (HASTEN, *pushing):
                # A second time, leaving alone the orders that gained nothing by moving.
                made.append(self.attempt(style))
                made.append(self.attempt(style, standing.completions_of(made[-1].board.end) < standing.completions))
        for style in _FOR_PINS:
            if all(len(attempt.missed_pins) for attempt in made):
                made.append(self.attempt(style))
        return made

    def attempt(self, style: Style, among: Flags | bool = True) -> Attempt:
        links = self.all_links if style.keeps_queues else self.links
        aims = self.aims(style, self.hasten & among)
        return self.standing.judge(place_again(self.work.orders, self.centres, links.arcs, aims, self.standing.kept))

    @cached_property
    def all_links(self) -> Links:
        return Links(self.work, self.standing.home_queues | self.queues)

    def aims(self, style: Style, hasten: Flags) -> Aims:
        standing, work, homes, has_home = self.standing, self.work, self.standing.homes, self.standing.has_home
        soon_enough = np.minimum(self._harmless_ends if style.yields else self._unfelt_ends, self._needed_ends)
        is_free_to_advance = (self._needed_ends < homes.end) & (self.end_by == FOREVER)
        pushes, wave = np.ones_like(has_home), np.full_like(soon_enough, _MAIN_WAVE)
        if style.hastens:
            is_hastened = hasten[work.order_of] & ~self.is_dropped
            is_free_to_advance |= is_hastened
            soon_enough[is_hastened] = np.minimum(self._punctual_ends, soon_enough)[is_hastened] if style.barges else -1
            pushes &= ~is_hastened | style.barges | (self._needed_ends < FOREVER)
            wave[is_hastened & style.overtakes] = _URGENT_WAVE
        if style.new_last:
            wave += standing.turn_if_new[work.order_of]
        if style.keeps_queues and style.hastens:
            is_free_to_advance |= self._holds_up(hasten) & ~self.is_dropped
        if style.pins_first:
            wave[self._ends_for_pins < FOREVER] = _PINNED_WAVE
            is_free_to_advance |= (wave == _PINNED_WAVE) & (style.pins_first > 1)
            soon_enough[wave == _PINNED_WAVE] = -1
        is_urgent = work.book.order_of[work.operation] == self.wishes.urgent_order
        wave[is_urgent] = _URGENT_WAVE
        takes_its_turn = self.is_queued | work.orders.pinned | (has_home & style.keeps_queues) | is_urgent
        soon_enough[takes_its_turn], pushes[takes_its_turn] = -1, True
        not_before = np.maximum(
            np.where(is_free_to_advance | work.orders.pinned, 0, self.not_before), standing.earliest
        )
        may_switch, bides = ~has_home | style.yields, np.zeros_like(has_home)
        return Aims(standing.home_option, *homes, not_before, soon_enough, pushes, may_switch, bides, wave)

    def _fit_queue(self, lane: int, queue: Integers) -> None:
        standing, work, old = self.standing, self.work, self.standing.home_queues.get(lane, queue[:0])
        self.is_queued[queue], is_dropped = True, self.is_dropped[queue]
        shared = min(len(old), len(queue))
        head = int(np.argmax(np.append((old[:shared] != queue[:shared]) | is_dropped[:shared], True)))
        if head == len(queue):
            return
        old_place = {operation: place for place, operation in enumerate(old.tolist())}
        self.advances[queue] = [place < old_place.get(operation, 0) for place, operation in enumerate(queue.tolist())]
        timeline = timeline_at(self.centres, self.centres.timeline[work.orders.centre[standing.option[queue[0]]]])
        starts = np.where(is_dropped, timeline.worked_by(self.wishes.dropped_at), standing.home_starts[queue])
        is_settled = standing.has_home[queue] & ~is_dropped
        rooms = changeovers_along(work.orders, self.centres, standing.option[queue])
        slots = slots_in_queue(starts, standing.home_ends[queue], standing.minutes[queue], rooms, is_settled, head)
        is_early = ~is_settled | (slots.not_before < starts)
        self.not_before[queue[is_early]] = timeline.start_at(slots.not_before[is_early])
        is_urged = is_early & (slots.end_by < FOREVER // 2)
        self.end_by[queue[is_urged]] = timeline.end_of(slots.end_by[is_urged] - 1, 1)

    def _orders_to_hasten(self) -> Flags:
        """The late ones among those wished for, those that move up a queue, and those behind a place now vacant."""
        standing, work, homes = self.standing, self.work, self.standing.homes
        gains = self.advances.copy()
        for operation in np.flatnonzero(~standing.has_home & (homes.lane >= 0)):
            gains |= (homes.lane == homes.lane[operation]) & (homes.start >= homes.start[operation])
        hasten = np.bincount(work.order_of[gains], minlength=len(work.order)) > 0
        if self.wishes.hasten is not None:
            hasten |= self.wishes.hasten[work.order]
        return hasten & (standing.completions > standing.due_or_last)

    def _holds_up(self, orders: Flags) -> Flags:
        """The operations that these orders wait for, through any route or queue."""
        ends = np.where(orders[self.work.order_of], 0, FOREVER)
        return self.all_links.latest_ends(self.centres, self.standing.option, ends) < FOREVER

    @cached_property
    def _ends_for_pins(self) -> Integers:
        return self.links.latest_ends(self.centres, self.standing.option, self.standing.pin_ends)

    @cached_property
    def _needed_ends(self) -> Integers:
        """For the pins to hold, and for no imposed machine to stand waiting."""
        return np.minimum(self._ends_for_pins, self._along_routes(self.end_by))

    @cached_property
    def _harmless_ends(self) -> Integers:
        return self._along_routes(self.standing.deadlines)

    @cached_property
    def _punctual_ends(self) -> Integers:
        return self._along_routes(np.minimum(self.work.orders.due[self.work.order_of], self.standing.deadlines))

    @cached_property
    def _unfelt_ends(self) -> Integers:
        """Up to which the next operation of the route need not move."""
        orders, ends = self.work.orders, self.standing.deadlines.copy()
        starts = self.not_before[owners(orders.first_predecessor)]
        np.minimum.at(ends, orders.predecessor, starts - orders.wait_after[orders.predecessor])
        return ends

    def _along_routes(self, end_by: Integers) -> Integers:
        return self.standing.routes.latest_ends(self.centres, self.standing.option, end_by)
