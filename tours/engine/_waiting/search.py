"""Drives the local search for the least waiting, starting afresh whenever it has stopped gaining."""

import time

import numpy as np

from dss.chance import new_chance
from tours.documents._tour import Integers
from tours.engine._race import Race
from tours.engine._waiting.moves import Route, improve

_PLACES_AT_A_TIME = 4_000  # kicks times nodes
_IDLE_KICKS_A_NODE = 6
_SLACK = 0.1  # over the number of nodes


class Search:
    def __init__(self, race: Race, seed: int, stream: int) -> None:
        self.race, self.seconds, self._idle = race, 0.0, 0
        self._random = np.random.default_rng([seed, stream])
        instance, size = race.instance, len(race.instance.costs)
        is_allowed = np.isfinite(instance.costs)
        costs = instance.costs - instance.costs.min()  # which takes the same off every tour
        penalty = size * size * float(costs.max(where=is_allowed, initial=0)) + 1
        closing = np.where(is_allowed[:, 0], np.nan_to_num(costs[:, 0], posinf=0) * instance.count_return, penalty)
        order, kept, best, spare = np.zeros((4, size), np.int64)
        self.route = Route(
            np.minimum(costs, penalty), closing, size + instance.count_return, order, kept, best, spare,
            np.zeros((size, 4)), np.zeros(size, np.bool_), np.full(2, np.inf), new_chance(seed, stream),
        )  # fmt: skip
        self._start_afresh(noise=0.3 * bool(stream))

    def run(self, seconds: float) -> None:
        began, size = time.perf_counter(), len(self.route.order)
        kicks = max(1, _PLACES_AT_A_TIME // size)
        while time.perf_counter() < began + seconds:
            self.race.check()
            self._idle = 0 if self._improve(kicks) else self._idle + kicks
            if self._idle > _IDLE_KICKS_A_NODE * size:
                self._start_afresh(noise=self._random.uniform(0, 1))
        self.seconds += time.perf_counter() - began

    def _start_afresh(self, noise: float) -> None:
        self.route.order[:], self.route.is_stirred[:], self.route.totals[:] = self._nearest_first(noise), True, np.inf
        self._idle = 0
        self._improve(1)

    def _nearest_first(self, noise: float) -> Integers:
        costs, order = self.route.costs, [0]
        left = np.arange(1, len(costs))
        while len(left):
            nearest = int((costs[order[-1], left] * self._random.lognormal(0, noise, len(left))).argmin())
            order.append(int(left[nearest]))
            left = np.delete(left, nearest)
        return np.array(order)

    def _improve(self, kicks: int) -> bool:
        before = self.route.totals[1]
        improve(self.route, kicks, _SLACK / len(self.route.order))
        if has_gained := bool(self.route.totals[1] < before):
            self.race.offer(self.route.best)
        return has_gained
