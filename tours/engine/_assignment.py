"""The assignment problem, by shortest augmenting paths. SciPy's solver does not give the duals that are needed here."""

import math
from typing import NamedTuple

import numpy as np

from dss.kernels import kernel
from tours.documents._tour import Flags, Floats, Integers


class Assignment(NamedTuple):
    successor: Integers
    predecessor: Integers
    leaving: Floats  # the duals: no arc costs less than those of its ends together
    entering: Floats
    # The last search. If it failed, it reached fewer heads than the tails that it started from.
    distance: Floats
    via: Integers
    is_reached: Flags

    @property
    def is_complete(self) -> bool:
        return bool((self.successor >= 0).all())


def assign(costs: Floats) -> Assignment:
    size = len(costs)
    successor, predecessor, via = np.full((3, size), -1)
    entering = np.nan_to_num(costs.min(axis=0), posinf=0)
    found = Assignment(successor, predecessor, np.zeros(size), entering, np.zeros(size), via, np.zeros(size, np.bool_))
    _augment(costs, found)
    return found


def patched_tour(costs: Floats, successor: Integers) -> Integers:
    """Karp's patching: the smallest cycle is joined to another where that costs least. Costs must be finite."""
    successor, cycle = successor.copy(), np.full(len(successor), -1)
    for first in range(len(successor)):
        node = first
        while cycle[node] < 0:
            cycle[node], node = first, successor[node]
    while (sizes := np.bincount(cycle)).max() < len(cycle):
        is_inside = cycle == np.where(sizes, sizes, len(cycle)).argmin()
        inside, outside = np.flatnonzero(is_inside)[:, None], np.flatnonzero(~is_inside)
        added = costs[inside, successor[outside]] + costs[outside, successor[inside]]
        row, column = divmod(
            int((added - costs[inside, successor[inside]] - costs[outside, successor[outside]]).argmin()), len(outside)
        )
        one, other = inside[row, 0], outside[column]
        successor[[one, other]], cycle[is_inside] = successor[[other, one]], cycle[other]
    order = [0]
    while len(order) < len(successor):
        order.append(int(successor[order[-1]]))
    return np.array(order)


@kernel
def _augment(costs: Floats, found: Assignment) -> None:
    size, distance, is_reached = len(costs), found.distance, found.is_reached
    for root in range(size):
        for head in range(size):
            distance[head], is_reached[head] = math.inf, False
        tail, so_far, nearest = root, 0.0, -1
        while tail >= 0:
            before, so_far, nearest = so_far - found.leaving[tail], math.inf, -1
            for head in range(size):
                if not is_reached[head]:
                    through = before + costs[tail, head] - found.entering[head]
                    if through < distance[head]:
                        distance[head], found.via[head] = through, tail
                    if distance[head] < so_far or (distance[head] == so_far and found.predecessor[head] < 0):
                        so_far, nearest = distance[head], head
            if so_far == math.inf:
                return
            is_reached[nearest], tail = True, found.predecessor[nearest]
        found.leaving[root] += so_far
        for head in range(size):
            if is_reached[head] and head != nearest:
                found.leaving[found.predecessor[head]] += so_far - distance[head]
                found.entering[head] -= so_far - distance[head]
        while nearest >= 0:
            tail = found.via[nearest]
            found.predecessor[nearest] = tail
            found.successor[tail], nearest = nearest, found.successor[tail]
