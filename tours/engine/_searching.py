"""One search for the best tour, and what several come to together."""

import math
from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import cache

import numpy as np

from dss.documents import Json
from tours.engine._instance import NOWHERE, Instance
from tours.engine._race import Finish, Race

Watch = Callable[[float, Json], bool | None]  # given the share of the time used and the outcome so far


def search(instance: Instance, seconds: float, seed: int, stream: int, watch: Watch) -> Json:
    """An outcome. Its `order` has the stops' places in the document; what is not known yet is None."""
    warm_up(instance.is_waiting)
    return _search(instance, seconds, seed, stream, watch)


def combined(outcomes: Sequence[Json]) -> Json:
    """The best tour, the best bound, and the course of both."""
    best = min(outcomes, key=lambda outcome: math.inf if outcome["cost"] is None else outcome["cost"])
    bound = max((outcome["lower_bound"] for outcome in outcomes if outcome["lower_bound"] is not None), default=None)
    is_closed = any(outcome["is_closed"] for outcome in outcomes)
    if bound is not None and best["cost"] is not None:
        is_closed, bound = is_closed or bound >= best["cost"], best["cost"] if is_closed else min(bound, best["cost"])
    curve: list[list[float]] = []
    for seconds, cost, low in sorted(point for outcome in outcomes for point in outcome["curve"]):
        cost, low = (min(cost, curve[-1][1]), max(low, curve[-1][2])) if curve else (cost, low)
        if not curve or curve[-1][1:] != [cost, min(low, cost)]:
            curve.append([seconds, cost, min(low, cost)])
    seconds = max(outcome["seconds"] for outcome in outcomes)
    return best | {"lower_bound": bound, "is_closed": is_closed, "curve": curve, "seconds": seconds}


def warm_up_all() -> None:
    warm_up(False)
    warm_up(True)


@cache
def warm_up(is_waiting: bool) -> None:
    """Compile the kernels, or load them, outside any time limit."""
    from tours.engine._separation import weak_sets

    costs = np.random.default_rng(0).random((12, 12)) + np.diag(np.full(12, np.inf))
    if is_waiting:
        _search(Instance(costs, np.arange(12), is_waiting), 1000, 0, 0, lambda *_: False)
    else:
        _search(Instance(costs + costs.T, np.arange(12)), 1000, 0, 0, lambda *_: False)
        weak_sets(2, np.array([0, 1]), np.array([1, 0]), np.ones(2), 0.1)


def _search(instance: Instance, seconds: float, seed: int, stream: int, watch: Watch) -> Json:
    race = Race(instance, seconds, lambda race: watch(race.elapsed / seconds, _outcome(race)))
    with suppress(Finish):
        if len(instance.costs) <= 2:
            race.offer(race.order)
            race.prove(math.inf)
        elif instance.is_waiting:
            from tours.engine._waiting.solving import least_waiting

            least_waiting(race, seed, stream)
        else:
            from tours.engine._length.solving import shortest_tour

            shortest_tour(race, seed, stream)
    return _outcome(race)


def _outcome(race: Race) -> Json:
    stops, has_tour = race.instance.stops[race.order], math.isfinite(race.cost)
    return {
        "order": stops[stops != NOWHERE].tolist() if has_tour else None,
        "cost": race.cost if has_tour else None,
        "lower_bound": race.lower_bound if math.isfinite(race.lower_bound) else None,
        "is_closed": bool(race.is_closed),
        "curve": [list(point) for point in race.curve],
        "seconds": round(race.elapsed, 4),
    }
