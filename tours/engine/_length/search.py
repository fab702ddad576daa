"""Drives the local search a few milliseconds at a time."""

import time

import numpy as np

from dss.chance import new_chance
from tours.documents._tour import Floats, Integers
from tours.engine._assignment import assign, patched_tour
from tours.engine._length.moves import Ring, improve
from tours.engine._length.reduction import Reduction
from tours.engine._race import Race

_NEIGHBOURS = 7
_KICKS_AT_A_TIME = 400
_SLACKS = (0.3, 1, 0, 3, 0.3, 1, 0, 8)  # of the best tour's mean arc, in turn


class Search:
    def __init__(self, reduction: Reduction, successor: Integers, race: Race, seed: int, stream: int) -> None:
        self.reduction, self.race, self.seconds, self._batches = reduction, race, 0.0, 0
        costs, size = reduction.costs, len(reduction.costs)
        self.penalty = size * float(costs.max(where=np.isfinite(costs), initial=0)) + 1
        order, place, kept, best, spare = np.zeros((5, size), np.int64)
        tours, stack = (order, place, kept, best, spare), (np.zeros(size + 1, np.int64), np.zeros(size, np.bool_))
        finite, near = np.minimum(costs, self.penalty), _least_in_each_row(costs, _NEIGHBOURS)
        self.ring = Ring(
            finite, near, reduction.is_symmetric, *tours, *stack, np.full(2, np.inf), new_chance(seed, stream)
        )
        self.start_from(patched_tour(finite, successor))

    @property
    def best(self) -> Integers:
        return self.ring.best

    def start_from(self, order: Integers) -> None:
        ring, size = self.ring, len(order)
        ring.order[:], ring.place[order], ring.lengths[0] = order, np.arange(size), np.inf
        ring.to_try[:], ring.is_stacked[:] = np.arange(size + 1), True
        self._improve(1, 0)

    def follow(self, tails: Integers, heads: Integers, values: Floats) -> None:
        """Start afresh from a tour that keeps close to a fractional solution."""
        costs = self.reduction.costs + self.ring.lengths[1] / len(self.best)
        costs[tails, heads] *= np.maximum(0, 1 - values)
        costs = np.minimum(costs, costs.T) if self.reduction.is_symmetric else costs
        self.start_from(patched_tour(self.ring.costs, assign(np.nan_to_num(costs, posinf=self.penalty)).successor))

    def look_among(self, promise: Floats) -> None:
        """Take as neighbours the arcs with the least of this, which a relaxation knows better than their costs."""
        self.ring.neighbours[:] = _least_in_each_row(promise, _NEIGHBOURS)

    def run(self, kicks: int) -> None:
        began = time.perf_counter()
        for done in range(0, kicks, _KICKS_AT_A_TIME):
            self.race.check()
            self._batches += 1
            slack = _SLACKS[self._batches * _KICKS_AT_A_TIME // (20 * len(self.best)) % len(_SLACKS)]
            self._improve(min(_KICKS_AT_A_TIME, kicks - done), slack * self.ring.lengths[1] / len(self.best))
        self.seconds += time.perf_counter() - began

    def _improve(self, kicks: int, slack: float) -> None:
        before = self.ring.lengths[1]
        improve(self.ring, kicks, float(slack))
        if self.ring.lengths[1] < before:
            self.race.offer(self.reduction.restored(self.best))


def _least_in_each_row(values: Floats, count: int) -> Integers:
    """Never the node itself. Ties go to those just after it, so that equal nodes do not all choose the same few."""
    size, least = len(values), []
    count = min(count, size - 1)
    for node in range(size):
        others = np.concatenate([values[node, node + 1 :], values[node, :node]])
        near = np.flatnonzero(others <= np.partition(others, count - 1)[count - 1])
        least.append((near[np.argsort(others[near], kind="stable")[:count]] + node + 1) % size)
    return np.array(least)
