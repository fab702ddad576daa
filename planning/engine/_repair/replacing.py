"""Places every operation again, in the order in which they become ready.

One that can run where it did stays there. Any other takes a gap that disturbs nobody if that is soon enough, or else
pushes in, and whatever it has pushed is in the same case when its own turn comes.
"""

from typing import NamedTuple

import numpy as np

from dss.kernels import inlined, internal, kernel
from planning.engine._arrays import Centres, Flags, Orders
from planning.engine._board import Board, empty_board, insert
from planning.engine._conversions import end_of, first_chance, start_at, worked_by
from planning.engine._placing import gap_in_lane, ready_at
from planning.engine._repair.links import Arcs
from planning.engine._repair.obstacles import Obstacles, clear_of
from planning.engine._working_time import FOREVER, Integers


class Aims(NamedTuple):
    """What each operation is to try for. Times are elapsed minutes."""

    home_option: Integers  # -1 if it has no place to keep
    home_lane: Integers
    home_start: Integers
    home_end: Integers
    not_before: Integers
    soon_enough: Integers  # an end that is worth no pushing
    pushes: Flags
    may_switch: Flags  # to another machine
    bides: Flags  # its time, since a gap may open once others have been placed
    wave: Integers  # an earlier wave is placed first, whenever it is ready


class Kept(NamedTuple):
    homes: Obstacles  # which may be pushed
    pins: Obstacles
    new_pins: Obstacles  # those that are not at home, and so may be in the way of others that are


class _Turns(NamedTuple):
    """A binary heap of the operations that wait for no other."""

    heap: Integers
    ready: Integers
    turn: Integers  # when it is ready, or later if it bides its time
    awaited: Integers
    is_placed: Flags


def place_again(orders: Orders, centres: Centres, arcs: Arcs, aims: Aims, kept: Kept) -> Board:
    """The arcs must hold no cycle. Only a pin can then be missed."""
    board, count = empty_board(orders, centres), len(arcs.behind)
    heap, ready, turn = np.zeros((3, count), np.int64)
    turns = _Turns(heap, ready, turn, arcs.awaited.copy(), np.zeros(count, np.bool_))
    _place_in_turn(orders, centres, board, arcs, aims, kept, turns)
    return board


@kernel
def _place_in_turn(
    orders: Orders, centres: Centres, board: Board, arcs: Arcs, aims: Aims, kept: Kept, turns: _Turns
) -> None:
    size = 0
    for operation in range(len(turns.heap)):
        if turns.awaited[operation] == 0:
            size = _offer(orders, board, arcs, aims, turns, operation, size)
    while size:
        operation = turns.heap[0]
        size = _drop_first(aims, turns, size)
        turns.is_placed[operation] = True
        ready = turns.ready[operation]
        option, lane, place, start = _choose(orders, centres, board, aims, kept, turns.is_placed, operation, ready)
        if aims.bides[operation] and size:
            earliest = first_chance(orders, centres, option, ready)
            if start > gap_in_lane(orders, centres, board, option, lane, earliest)[1]:
                turns.turn[operation] = turns.turn[turns.heap[0]] + 1
                size = _push(aims, turns, operation, size)
                continue
        insert(orders, centres, board, operation, option, lane, place, start)
        for arc in range(arcs.first_follower[operation], arcs.first_follower[operation + 1]):
            follower = arcs.follower[arc]
            turns.awaited[follower] -= 1
            if turns.awaited[follower] == 0:
                size = _offer(orders, board, arcs, aims, turns, follower, size)


@inlined
def _choose(
    orders: Orders, centres: Centres, board: Board, aims: Aims, kept: Kept, is_placed: Flags, operation: int, ready: int
) -> tuple[int, int, int, int]:
    """An option, a lane, a place in its queue and a working start."""
    option, lane = aims.home_option[operation], aims.home_lane[operation]
    if option >= 0 and ready == aims.home_start[operation]:
        timeline = centres.timeline[orders.centre[option]]
        place, start = gap_in_lane(orders, centres, board, option, lane, first_chance(orders, centres, option, ready))
        if (
            start_at(centres, timeline, start) == ready
            and end_of(centres, timeline, start, orders.minutes[option]) <= aims.home_end[operation]
            and clear_of(orders, centres, kept.new_pins, is_placed, option, lane, start, start) == start
        ):
            return option, lane, place, start
    return _best_place(orders, centres, board, aims, kept, is_placed, operation, ready)


@internal
def _best_place(
    orders: Orders, centres: Centres, board: Board, aims: Aims, kept: Kept, is_placed: Flags, operation: int, ready: int
) -> tuple[int, int, int, int]:
    """A free gap that is soon enough, on its own machine before another; failing that, the soonest end."""
    best, best_rank = (0, 0, 0, 0), (FOREVER, FOREVER, 0)
    soon_enough, pushes = aims.soon_enough[operation], aims.pushes[operation]
    for option in range(orders.first_option[operation], orders.first_option[operation + 1]):
        centre = orders.centre[option]
        timeline, earliest = centres.timeline[centre], first_chance(orders, centres, option, ready)
        limit = worked_by(centres, timeline, max(0, min(soon_enough, 2**40))) if pushes else FOREVER
        for lane in range(centres.first_lane[centre], centres.first_lane[centre + 1]):
            is_away = int(lane != aims.home_lane[operation])
            if is_away and not aims.may_switch[operation]:
                continue
            for pushing in range(1 + pushes):
                until = -1 if pushing else limit
                place, start = _fit(orders, centres, board, kept, is_placed, option, lane, earliest, until)
                end = end_of(centres, timeline, start, orders.minutes[option])
                if not pushing and end <= soon_enough:
                    rank = (is_away, end, 0)
                elif pushing or not pushes:
                    rank = (2, end, is_away)
                else:
                    continue
                if rank < best_rank:
                    best, best_rank = (option, lane, place, start), rank
    return best


@inlined
def _fit(
    orders: Orders,
    centres: Centres,
    board: Board,
    kept: Kept,
    is_placed: Flags,
    option: int,
    lane: int,
    start: int,
    until: int,
) -> tuple[int, int]:
    """The first gap that is clear of the pins, and of others' homes too as far as the working time `until`."""
    while True:
        place, start = gap_in_lane(orders, centres, board, option, lane, start)
        clear = clear_of(orders, centres, kept.pins, is_placed, option, lane, start, FOREVER)
        if clear <= until:
            clear = clear_of(orders, centres, kept.homes, is_placed, option, lane, clear, until)
        if clear == start:
            return place, start
        start = clear


@inlined
def _goes_before(aims: Aims, turns: _Turns, one: int, other: int) -> bool:
    first = aims.wave[one], turns.turn[one], aims.home_end[one], one
    return bool(first < (aims.wave[other], turns.turn[other], aims.home_end[other], other))


@inlined
def _offer(orders: Orders, board: Board, arcs: Arcs, aims: Aims, turns: _Turns, operation: int, size: int) -> int:
    ready, behind = ready_at(orders, board, operation, aims.not_before[operation]), arcs.behind[operation]
    turns.ready[operation] = turns.turn[operation] = max(ready, board.end[behind] if behind >= 0 else 0)
    return _push(aims, turns, operation, size)


@internal
def _push(aims: Aims, turns: _Turns, operation: int, size: int) -> int:
    index = size
    while index and _goes_before(aims, turns, operation, turns.heap[(index - 1) // 2]):
        turns.heap[index], index = turns.heap[(index - 1) // 2], (index - 1) // 2
    turns.heap[index] = operation
    return size + 1


@inlined
def _drop_first(aims: Aims, turns: _Turns, size: int) -> int:
    size -= 1
    last, index = turns.heap[size], 0
    while 2 * index + 1 < size:
        child = 2 * index + 1
        if child + 1 < size and _goes_before(aims, turns, turns.heap[child + 1], turns.heap[child]):
            child += 1
        if not _goes_before(aims, turns, turns.heap[child], last):
            break
        turns.heap[index], index = turns.heap[child], child
    turns.heap[index] = last
    return size
