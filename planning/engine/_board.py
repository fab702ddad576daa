"""The planning board: each machine's queue, and where each operation stands."""

from typing import NamedTuple

import numpy as np

from dss.kernels import inlined
from planning.engine._arrays import Centres, Orders, offsets
from planning.engine._conversions import end_of, start_at
from planning.engine._working_time import Integers


class Board(NamedTuple):
    """A lane's queue fills `length` slots from `first_slot`, in order. Slots keep their centre's working time."""

    # per lane
    first_slot: Integers
    length: Integers
    # per slot
    slot_operation: Integers
    slot_start: Integers
    slot_end: Integers
    # per operation
    option: Integers
    lane: Integers
    working_start: Integers
    start: Integers
    end: Integers


def empty_board(orders: Orders, centres: Centres) -> Board:
    machines = np.diff(centres.first_lane)
    candidates = np.bincount(orders.centre, minlength=len(machines))
    # A centre's lanes share room for twice its work, so memory does not grow with machines × operations.
    first_slot = offsets(np.repeat(2 * candidates // machines + 2, machines).tolist())
    per_slot = (np.zeros(first_slot[-1], dtype=np.int64) for _ in range(3))
    per_operation = (np.zeros(len(orders.wait_after), dtype=np.int64) for _ in range(5))
    return Board(first_slot, np.zeros(len(first_slot) - 1, dtype=np.int64), *per_slot, *per_operation)


def copy_of(board: Board) -> Board:
    return Board(*(array.copy() for array in board))


def total_changeover(orders: Orders, centres: Centres, board: Board) -> int:
    queued = board.slot_operation[filled_slots(board)]
    lanes = board.lane[queued]
    return int(_changeovers(orders, centres, board.option[queued], np.flatnonzero(lanes[:-1] == lanes[1:])).sum())


def changeovers_along(orders: Orders, centres: Centres, options: Integers) -> Integers:
    """The minutes of changeover before each option of one queue."""
    return np.append(0, _changeovers(orders, centres, options, np.arange(len(options) - 1)))


def _changeovers(orders: Orders, centres: Centres, options: Integers, places: Integers) -> Integers:
    earlier, later = options[places], options[places + 1]
    centre = orders.centre[later]
    cells = orders.family[earlier] * centres.families[centre] + orders.family[later]
    return centres.changeover[centres.first_changeover[centre] + cells]


def filled_slots(board: Board) -> Integers:
    """The slots in use, lane by lane and in queue order."""
    unused_before = board.first_slot[:-1] - (np.cumsum(board.length) - board.length)
    return np.asarray(np.arange(board.length.sum()) + np.repeat(unused_before, board.length))


@inlined
def first_above(values: Integers, low: int, high: int, limit: int) -> int:
    """The first index in [low, high) of sorted values whose value exceeds the limit, or `high`."""
    while low < high:
        middle = (low + high) >> 1
        if values[middle] > limit:
            high = middle
        else:
            low = middle + 1
    return low


@inlined
def changeover_between(orders: Orders, centres: Centres, earlier: int, later: int) -> int:
    """Working minutes of changeover between two options that are neighbours on a machine."""
    centre = orders.centre[later]
    cell = orders.family[earlier] * centres.families[centre] + orders.family[later]
    return int(centres.changeover[centres.first_changeover[centre] + cell])


@inlined
def room_between(orders: Orders, centres: Centres, earlier: int, later: int) -> int:
    """Working minutes to leave between two options that are neighbours on a machine with changeovers."""
    room = changeover_between(orders, centres, earlier, later)
    # Two instant operations at one moment would have no order in the plan, and so no definite changeovers.
    return max(room, 1) if orders.minutes[earlier] == 0 and orders.minutes[later] == 0 else room


@inlined
def has_changeovers(centres: Centres, centre: int) -> bool:
    return bool(centres.families[centre] > 1)


@inlined
def set_times(orders: Orders, centres: Centres, board: Board, slot: int, working_start: int) -> None:
    """Start the slot's operation at this working time."""
    operation = board.slot_operation[slot]
    option = board.option[operation]
    timeline = centres.timeline[orders.centre[option]]
    board.slot_start[slot] = board.working_start[operation] = working_start
    board.slot_end[slot] = working_start + orders.minutes[option]
    board.start[operation] = start_at(centres, timeline, working_start)
    board.end[operation] = end_of(centres, timeline, working_start, orders.minutes[option])


@inlined
def insert(
    orders: Orders, centres: Centres, board: Board, operation: int, option: int, lane: int, place: int, start: int
) -> None:
    """Put an operation at a place in a lane's queue, from a working start."""
    if board.first_slot[lane] + board.length[lane] == board.first_slot[lane + 1]:
        centre = orders.centre[option]
        _share_free_slots(board, centres.first_lane[centre], centres.first_lane[centre + 1])
    slot = board.first_slot[lane] + place
    _move_slots(board, slot, slot + 1, board.length[lane] - place)
    board.length[lane] += 1
    board.slot_operation[slot], board.option[operation], board.lane[operation] = operation, option, lane
    set_times(orders, centres, board, slot, start)


@inlined
def remove(board: Board, operation: int) -> int:
    """Take an operation out of its queue, and return the place it had."""
    lane = board.lane[operation]
    first, last = board.first_slot[lane], board.first_slot[lane] + board.length[lane]
    slot = first_above(board.slot_start, first, last, board.working_start[operation] - 1)
    while board.slot_operation[slot] != operation:  # instant operations share their start
        slot += 1
    _move_slots(board, slot + 1, slot, last - slot - 1)
    board.length[lane] -= 1
    return int(slot - first)


@inlined
def _move_slots(board: Board, source: int, target: int, count: int) -> None:
    for step in range(count):
        offset = step if target < source else count - 1 - step
        board.slot_operation[target + offset] = board.slot_operation[source + offset]
        board.slot_start[target + offset] = board.slot_start[source + offset]
        board.slot_end[target + offset] = board.slot_end[source + offset]


@inlined
def _share_free_slots(board: Board, first_lane: int, last_lane: int) -> None:
    """Pack a centre's queues to the left, then spread them out with equal room to grow."""
    packed_end = board.first_slot[first_lane]
    for lane in range(first_lane, last_lane):
        _move_slots(board, board.first_slot[lane], packed_end, board.length[lane])
        board.first_slot[lane] = packed_end
        packed_end += board.length[lane]
    share = (board.first_slot[last_lane] - packed_end) // (last_lane - first_lane)
    for lane in range(last_lane - 1, first_lane, -1):
        target = board.first_slot[lane] + share * (lane - first_lane)
        _move_slots(board, board.first_slot[lane], target, board.length[lane])
        board.first_slot[lane] = target
