"""What each operation must follow: its route's predecessors, and its neighbour in a queue that is being kept."""

from typing import NamedTuple

import numpy as np

from dss.kernels import inlined, kernel
from planning.engine._arrays import Centres, Orders, owners
from planning.engine._board import has_changeovers, room_between
from planning.engine._conversions import start_at, worked_by
from planning.engine._work import Queues, Work
from planning.engine._working_time import FOREVER, Integers


class Arcs(NamedTuple):
    # per operation
    behind: Integers  # the operation before it in a kept queue, or -1
    awaited: Integers  # how many it follows
    first_follower: Integers
    # per arc
    follower: Integers


class Links:
    def __init__(self, work: Work, queues: Queues) -> None:
        self._orders = orders = work.orders
        count = len(work.operation)
        behind = np.full(count, -1, np.int64)
        for queue in queues.values():
            behind[queue[1:]] = queue[:-1]
        queued = np.flatnonzero(behind >= 0)
        earlier = np.concatenate([orders.predecessor, behind[queued]])
        later = np.concatenate([owners(orders.first_predecessor), queued])
        first_follower = np.concatenate([[0], np.cumsum(np.bincount(earlier, minlength=count))])
        follower = later[np.argsort(earlier, kind="stable")]
        self.arcs = Arcs(behind, np.bincount(later, minlength=count), first_follower, follower)
        order = np.zeros(count, np.int64)
        # Each operation behind all that it follows. Those in or behind a cycle are missing.
        self.order = order[: _sort(self.arcs, self.arcs.awaited.copy(), order)]
        self.can_hold = len(self.order) == count

    def cycle(self) -> list[int]:
        """A short one, each operation before the next and the last before the first. A stretch of queue is one step."""
        orders, behind = self._orders, self.arcs.behind
        is_stuck = np.ones(len(behind), np.bool_)
        is_stuck[self.order] = False
        walked: dict[int, None] = {}
        operation = int(np.argmax(is_stuck))
        while operation not in walked:
            walked[operation] = None
            route = orders.predecessor[orders.first_predecessor[operation] : orders.first_predecessor[operation + 1]]
            operation = int(next(other for other in [*route, behind[operation]] if other >= 0 and is_stuck[other]))
        ring = list(walked)[list(walked).index(operation) :][::-1]
        following = [*ring[1:], ring[0]]
        return [
            operation
            for index, operation in enumerate(ring)
            if not (behind[operation] == ring[index - 1] and behind[following[index]] == operation)
        ]

    def latest_ends(self, centres: Centres, option: Integers, end_by: Integers) -> Integers:
        """How late each operation may end if each is to end by its `end_by`, on machines that are otherwise idle."""
        latest = end_by.copy()
        _pass_back(self._orders, centres, self.arcs.behind, self.order, option, latest)
        return latest


@inlined
def room_for(orders: Orders, centres: Centres, earlier: int, later: int) -> int:
    """Working minutes to leave between two options that are neighbours on any machine."""
    return room_between(orders, centres, earlier, later) if has_changeovers(centres, orders.centre[later]) else 0


@kernel
def _sort(arcs: Arcs, awaited: Integers, order: Integers) -> int:
    """Kahn's algorithm. Returns how many operations it could sort."""
    count = done = 0
    for operation in range(len(awaited)):
        if awaited[operation] == 0:
            order[count] = operation
            count += 1
    while done < count:
        for arc in range(arcs.first_follower[order[done]], arcs.first_follower[order[done] + 1]):
            awaited[arcs.follower[arc]] -= 1
            if awaited[arcs.follower[arc]] == 0:
                order[count] = arcs.follower[arc]
                count += 1
        done += 1
    return count


@kernel
def _pass_back(
    orders: Orders, centres: Centres, behind: Integers, order: Integers, options: Integers, latest: Integers
) -> None:
    for turn in range(len(order) - 1, -1, -1):
        operation = order[turn]
        if latest[operation] == FOREVER:
            continue
        option = options[operation]
        timeline = centres.timeline[orders.centre[option]]
        working_start = worked_by(centres, timeline, max(0, latest[operation])) - orders.minutes[option]
        start = start_at(centres, timeline, max(0, working_start))
        for link in range(orders.first_predecessor[operation], orders.first_predecessor[operation + 1]):
            earlier = orders.predecessor[link]
            latest[earlier] = min(latest[earlier], start - orders.wait_after[earlier])
        earlier = behind[operation]
        if earlier >= 0:
            cleared = working_start - room_for(orders, centres, options[earlier], option)
            latest[earlier] = min(latest[earlier], start_at(centres, timeline, max(0, cleared)))
