"""Every shape of route as a closed tour from node 0."""

import math
from typing import NamedTuple

import numpy as np

from dss.errors import InputError
from tours.documents import Tour, TourOptions
from tours.documents._parsing import matrix_of, no_such_stop
from tours.documents._tour import Floats, Integers

NOWHERE = -1  # the node that stands for a free start


class Instance(NamedTuple):
    costs: Floats  # infinite where forbidden
    stops: Integers  # each node's place in the document
    is_waiting: bool = False
    count_return: bool = False

    @property
    def weights(self) -> Floats:
        """How often each leg counts: once, or for everybody who is still waiting."""
        size = len(self.costs)
        return np.arange(size - 1.0, -1, -1) + self.count_return if self.is_waiting else np.ones(size)

    def legs(self, order: Integers) -> Floats:
        return self.costs[order, np.roll(order, -1)] if len(order) > 1 else np.zeros(1)

    def cost_of(self, order: Integers) -> float:
        legs = self.legs(order)
        return math.fsum(legs * self.weights) if np.isfinite(legs).all() else math.inf


def instance_of(tour: Tour, options: TourOptions) -> Instance:
    """An open path returns to node 0 for nothing, from wherever it may end. Raises InputError."""
    depot, end = (_stop(tour, key, getattr(options, key)) for key in ("depot", "end"))
    _check(options, depot, end)
    first = [] if options.free_start else [depot or 0]
    stops = np.array([*first, *(stop for stop in range(len(tour.stops)) if stop not in first)])
    costs = matrix_of(tour)[np.ix_(stops, stops)]
    if options.free_start:
        stops, costs = np.insert(stops, 0, NOWHERE), np.pad(costs, (1, 0))
    if options._is_open:
        costs[:, 0] = 0 if end is None else np.where(stops == end, 0, np.inf)
        costs[0, 0] = np.inf
    return Instance(costs, stops, options.objective == "waiting", options.count_return)


def _stop(tour: Tour, key: str, name: str | None) -> int | None:
    if name is not None and name not in tour.stops:
        raise InputError.at(key, no_such_stop(name, tour.stops))
    return None if name is None else tour.stops.index(name)


def _check(options: TourOptions, depot: int | None, end: int | None) -> None:
    if options.free_start and depot is not None:
        raise InputError.at("depot", "cannot be chosen when the start is free")
    if not options.free_start and end == (depot or 0):
        raise InputError.at("end", "is the start too; for a round trip, leave it out")
    if options.count_return and options._is_open:
        raise InputError.at("count_return", "needs a round trip, since an open path does not return")
