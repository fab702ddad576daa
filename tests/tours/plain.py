"""Tours by their definitions."""

import math
from functools import cache
from itertools import accumulate, pairwise

import numpy as np
from hypothesis import strategies as st

from tours.documents import TourOptions, parse_tour
from tours.engine import solve_tour


def document(costs):
    return {"stops": [f"s{stop}" for stop in range(len(costs))], "costs": costs}


def solved(costs, **options):
    return solve_tour(parse_tour(document(costs)), TourOptions(**{"workers": 1, "time_limit": 120} | options))


def is_open(options):
    return any(options.get(key) for key in ("open", "free_start", "end"))


def cost_of(costs, names, **options):
    route = [int(name[1:]) for name in names]
    assert sorted(route) == list(range(len(costs)))
    back = [] if is_open(options) or len(route) == 1 else [costs[route[-1]][route[0]]]
    legs = [costs[a][b] for a, b in pairwise(route)]
    assert None not in legs + back
    if options.get("objective") == "waiting":
        return sum(accumulate(legs + back * options.get("count_return", False)))
    return sum(legs + back)


def held_karp(costs, **options):
    """Infinite if there is no tour."""
    size, is_waiting, extra = len(costs), options.get("objective") == "waiting", options.get("count_return", False)

    def leg(a, b, times):
        return math.inf if costs[a][b] is None else costs[a][b] * (times if is_waiting else 1)

    def from_start(start):
        @cache
        def rest(last, left):
            if left:
                return min(leg(last, stop, len(left) + extra) + rest(stop, left - {stop}) for stop in left)
            if is_open(options):
                return 0 if options.get("end") in (None, f"s{last}") else math.inf
            return leg(last, start, extra) if size > 1 else 0

        return rest(start, frozenset(range(size)) - {start})

    return min(map(from_start, range(size) if options.get("free_start") else [int(options.get("depot", "s0")[1:])]))


def random_costs(seed, size, kind, forbidden=0.0):
    chance = np.random.default_rng(seed)
    points, family = chance.random((size, 2)), chance.integers(0, 1 + size // 3, size)
    between = chance.integers(0, 40, (size, size))
    costs = {
        "whole": between,
        "ties": chance.integers(0, 3, (size, size)),
        "symmetric": between + between.T,
        "plane": np.linalg.norm(points[:, None] - points, axis=2),
        "cents": between / 100 + 1e6,
        "tiny": chance.random((size, size)) * 1e-7,
        "negative": between - 25,
        "families": (between * (1 - np.eye(size, dtype=int)))[np.ix_(family, family)],
        "ladder": np.abs(family[:, None] - family) + 2 * (family[:, None] > family) + 1,
        "dear": np.where(chance.random((size, size)) < 0.4, 10**9, between),
    }[kind]
    is_forbidden = chance.random((size, size)) < forbidden
    return np.where(
        is_forbidden | is_forbidden.T if kind in ("symmetric", "plane") else is_forbidden, None, costs
    ).tolist()


KINDS = ["whole", "ties", "symmetric", "plane", "cents", "tiny", "negative", "families", "ladder", "dear"]


def matrices(least, most, kinds=KINDS, forbidden=(0, 0, 0.2, 0.5)):
    sizes = st.integers(least, most)
    return st.builds(random_costs, st.integers(0, 10**6), sizes, st.sampled_from(kinds), st.sampled_from(forbidden))
