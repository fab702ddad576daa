"""The best tour and the best bound of a run, as they close in on each other."""

import math
import time
from collections.abc import Callable

import numpy as np

from tours.documents._tour import Floats, Integers
from tours.engine._instance import Instance

RELATIVE_TOLERANCE = 1e-9  # of a proof, where costs have no common grain
_SECONDS_BETWEEN_REPORTS = 0.05
_MOST_DECIMALS = 6


class Finish(Exception):  # noqa: N818
    """The gap is closed, the time is up, or the run was told to stop."""


class Race:
    """`watch` is called now and then, and stops the run by returning True."""

    def __init__(self, instance: Instance, seconds: float, watch: Callable[["Race"], bool | None]) -> None:
        self.instance, self.seconds, self._watch = instance, seconds, watch
        self.began, self._last_report = time.perf_counter(), -math.inf
        self.order, self.cost, self.bound = np.arange(len(instance.costs)), math.inf, -math.inf
        self.curve: list[tuple[float, float, float]] = []  # seconds, cost and bound
        self._grain = _grain_of(instance.costs[np.isfinite(instance.costs)])
        # Until there is a tour, only what costs more than any tour could is cut off.
        dearest = np.abs(instance.costs).max(axis=1, where=np.isfinite(instance.costs), initial=0)
        self.cutoff = 2 * float(dearest.sum() * instance.weights[0]) + 1

    @property
    def elapsed(self) -> float:
        return time.perf_counter() - self.began

    def offer(self, order: Integers) -> None:
        """`cutoff` becomes the most that a better tour can cost."""
        if (cost := self.instance.cost_of(order)) < self.cost:
            self.order, self.cost = order.copy(), cost
            magnitude = float(np.abs(self.instance.legs(order)) @ self.instance.weights)
            has_grain = self._grain > 1e-12 * magnitude
            self.cutoff = cost - (
                self._grain - self._margin(magnitude) if has_grain else RELATIVE_TOLERANCE * magnitude
            )
            self._note()

    def prove(self, bound: float) -> None:
        """No tour that is better than the best costs less than this."""
        if self._grain and math.isfinite(bound):
            bound = max(bound, self._grain * math.ceil((bound - self._margin(abs(bound))) / self._grain))
        if bound > self.bound:
            self.bound = bound
            self._note()

    @property
    def is_closed(self) -> bool:
        return self.bound > self.cutoff or self.bound >= self.cost

    @property
    def lower_bound(self) -> float:
        return self.cost if self.is_closed else self.bound

    def check(self) -> None:
        """Raises Finish."""
        if self.is_closed or self.elapsed > self.seconds:
            raise Finish
        if self.elapsed > self._last_report + _SECONDS_BETWEEN_REPORTS:
            self._last_report = self.elapsed
            if self._watch(self):
                raise Finish

    def _margin(self, magnitude: float) -> float:
        return max(1e-6 * self._grain, 1e-13 * magnitude)

    def _note(self) -> None:
        if math.isfinite(self.cost) and math.isfinite(self.bound):
            if len(self.curve) > 1 and self.elapsed < 1.05 * self.curve[-2][0]:  # which bounds the points of a long run
                self.curve.pop()
            self.curve.append((round(self.elapsed, 4), self.cost, self.lower_bound))


def _grain_of(costs: Floats) -> float:
    """The greatest decimal of which every cost is exactly a multiple, or 0."""
    for scale in (10**decimals for decimals in range(_MOST_DECIMALS + 1)):
        if all((np.round(some * scale) / scale == some).all() for some in (costs[:100], costs)):
            is_exact = np.abs(costs).max(initial=0) * scale < 2**53
            return (int(np.gcd.reduce(np.round(costs * scale).astype(np.int64))) or 1) / scale if is_exact else 0.0
    return 0.0
