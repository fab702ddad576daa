"""Held and Karp's dynamic programme, one place at a time, without the states that the walks show to be too dear."""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from tours.documents._tour import Floats
from tours.engine._race import Race
from tours.engine._waiting.bounding import Walks

MOST_NODES = 64
_MOST_IN_A_LAYER = 4_000_000  # which is all that 22 nodes can have
_MOST_STATES = 25_000_000


class _Layer(NamedTuple):
    """Sorted by `visited`."""

    visited: NDArray[np.uint64]  # a bit for each node
    last: NDArray[np.int8]
    cost: Floats  # with the prizes of the nodes still to come
    parent: NDArray[np.int32]


def search_subsets(race: Race, walks: Walks) -> None:
    """Closes the race, unless there are too many states."""
    size = len(walks.prizes)
    layer = _Layer(np.zeros(1, np.uint64), np.zeros(1, np.int8), np.array([walks.prizes.sum()]), np.zeros(1, np.int32))
    trail: list[tuple[NDArray[np.int8], NDArray[np.int32]]] = []
    for place in range(1, size):
        pieces: list[_Layer] = []
        for node in range(1, size):
            race.check()
            pieces.append(_going_to(node, place, layer, race, walks))
            if sum(len(piece.cost) for piece in pieces) > _MOST_IN_A_LAYER:
                return
        order = np.argsort(np.concatenate([piece.visited for piece in pieces]), kind="stable")
        layer = _Layer(*(np.concatenate(column)[order] for column in zip(*pieces, strict=True)))
        trail.append((layer.last, layer.parent))
        bounds = layer.cost + walks.rest[place, layer.last, 0]
        race.prove(float(bounds.min(initial=math.inf)))
        if sum(len(last) for last, _ in trail) > _MOST_STATES:
            return
        race.check()
    state, backward = int(bounds.argmin()), []
    for last, parent in reversed(trail):
        backward.append(int(last[state]))
        state = int(parent[state])
    race.offer(np.array([0, *reversed(backward)]))
    race.prove(math.inf)


def _going_to(node: int, place: int, layer: _Layer, race: Race, walks: Walks) -> _Layer:
    instance, bit = race.instance, np.uint64(1 << node)
    cost = layer.cost + (instance.weights[place - 1] * instance.costs[:, node] - walks.prizes[node])[layer.last]
    (first, second), onward = walks.rest[place, node], np.uint64(1 << int(walks.onward[place, node, 0]))
    able = np.flatnonzero((cost <= race.cutoff - first) & (layer.visited & bit == 0))
    able = able[(layer.visited[able] & onward == 0) | (cost[able] <= race.cutoff - second)]
    visited, cost = layer.visited[able], cost[able]
    if len(able):  # of those that have visited the same nodes, the first of the cheapest
        group = np.cumsum(is_new := np.append(True, visited[1:] != visited[:-1])) - 1
        cheapest = np.flatnonzero(cost == np.minimum.reduceat(cost, np.flatnonzero(is_new))[group])
        kept = cheapest[np.append(True, np.diff(group[cheapest]) > 0)]
        able, visited, cost = able[kept], visited[kept], cost[kept]
    return _Layer(visited | bit, np.full(len(able), node, np.int8), cost, able.astype(np.int32))
