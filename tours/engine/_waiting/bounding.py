"""Lagrange's bound on the waiting: the cheapest walk of the right length, with a prize for each visit to a node.

Walks may not turn straight back, so the bound is at least that of Picard and Queyranne's relaxation, in the limit.
"""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from dss.kernels import kernel
from tours.documents._tour import Floats, Integers
from tours.engine._instance import Instance
from tours.engine._race import Race

_MOST_ROUNDS, _PATIENCE = 3_000, 25
_LEAST_STEP = 2e-3


class Walks(NamedTuple):
    """From each node at each place to the end: the two cheapest that go on to different nodes, net of later prizes."""

    prizes: Floats
    rest: Floats  # [place, node, which]
    onward: Integers


def sorted_legs_bound(instance: Instance) -> float:
    """Each node's cheapest way in, the cheapest first."""
    cheapest, weights = instance.costs.min(axis=0), instance.weights
    return float(np.sort(cheapest[1:]) @ weights[:-1] + cheapest[0] * weights[-1])


def best_walks(race: Race, meanwhile: Callable[[], None]) -> Walks:
    """Raises the race's bound by deflected subgradients, and gives the walks for the best prizes."""
    costs, weights, size = race.instance.costs, race.instance.weights, len(race.instance.costs)
    walks = Walks(np.zeros(size), np.full((size, size, 2), np.inf), np.zeros((size, size, 2), np.int64))
    walks.rest[-1, 1:, 0] = np.where(
        np.isfinite(costs[1:, 0]), np.nan_to_num(costs[1:, 0], posinf=0) * weights[-1], np.inf
    )
    best, best_prizes, direction, step, idle = -math.inf, walks.prizes.copy(), np.zeros(size), 0.5, 0
    for _ in range(_MOST_ROUNDS):
        _fill(costs, weights, walks)
        race.prove(bound := float(walks.rest[0, 0, 0] + walks.prizes.sum()))
        race.check()
        missed = 1 - np.bincount(walk := _cheapest(walks), minlength=size)
        if not missed.any():
            race.offer(walk)
        if bound > best:
            best, best_prizes, idle, step = bound, walks.prizes.copy(), 0, min(2, 1.05 * step)
        elif (idle := idle + 1) % _PATIENCE == 0:
            step *= 0.6
        if step < _LEAST_STEP or not missed.any():
            break
        direction[:] = 0.15 * missed + 0.85 * direction if direction.any() else missed
        gap = min(race.cutoff, race.cost) - best if math.isfinite(race.cost) else abs(best) + 1
        walks.prizes[:] = best_prizes + step * abs(gap) * direction / max(1e-9, float(direction @ direction))
        meanwhile()
    walks.prizes[:] = best_prizes
    _fill(costs, weights, walks)
    return walks


def _cheapest(walks: Walks) -> Integers:
    walk = [0]
    for place in range(len(walks.prizes) - 1):
        first, second = walks.onward[place, walk[-1]].tolist()
        walk.append(second if place and first == walk[-2] else first)
    return np.array(walk)


@kernel
def _fill(costs: Floats, weights: Floats, walks: Walks) -> None:
    size = len(costs)
    for place in range(size - 2, -1, -1):
        later, onward = walks.rest[place + 1], walks.onward[place + 1]
        for node in range(1 if place else 0, size if place else 1):
            first, second, to_first, to_second = math.inf, math.inf, 0, 0
            for other in range(1, size):
                rest = later[other, 1] if onward[other, 0] == node and node else later[other, 0]
                total = weights[place] * costs[node, other] - walks.prizes[other] + rest
                if total < second:
                    second, to_second = total, other
                    if total < first:
                        first, to_first, second, to_second = total, other, first, to_first
            walks.rest[place, node, 0], walks.rest[place, node, 1] = first, second
            walks.onward[place, node, 0], walks.onward[place, node, 1] = to_first, to_second
