"""Kernels of an iterated local search for the least waiting.

A move rearranges up to three stretches between two places. Running sums along the route price each in constant time.
"""

from typing import NamedTuple

from dss.chance import Chance, below
from dss.kernels import inlined, internal, kernel
from tours.documents._tour import Flags, Floats, Integers

_NOISE = 1e-11
_LONGEST_CARRIED = 3


class Route(NamedTuple):
    costs: Floats  # finite, and not negative
    closing: Floats  # what ending at each node adds
    waiting_at_first: int  # the leg into place p counts this less p times
    order: Integers
    kept: Integers
    best: Integers
    spare: Integers
    # Up to each place: the legs, and the legs times their places; then both again, as if driven backward.
    sums: Floats
    is_stirred: Flags  # by node
    totals: Floats  # of the kept order, and of the best
    chance: Chance


class _Move(NamedTuple):
    """The places from `first` to `last` are cut after `one` and `two`, and the outer stretches change places."""

    first: int
    one: int
    two: int
    last: int
    turned: int  # 1 if the first stretch is also reversed, and 2 if the last is


@kernel
def improve(route: Route, kicks: int, slack: float) -> None:
    """Each round descends, keeps the result if it is within `slack` of the one before, and kicks it."""
    size = len(route.order)
    for _ in range(kicks):
        total, is_settled = _add_up(route), False
        while not is_settled:
            is_settled = True
            for place in range(1, size):
                if route.is_stirred[route.order[place]]:
                    route.is_stirred[route.order[place]] = False
                    if _make_best_move(route, place, _NOISE * (total + size * route.sums[size - 1, 2])):
                        total, is_settled = _add_up(route), False
        is_kept, is_best = total <= route.totals[0] * (1 + slack), total < route.totals[1]
        route.totals[0], route.totals[1] = total if is_kept else route.totals[0], min(total, route.totals[1])
        for place in range(size):
            route.kept[place] = route.order[place] = route.order[place] if is_kept else route.kept[place]
            if is_best:
                route.best[place] = route.order[place]
        if size > 3:
            longest = 1 + below(route.chance, min((size - 1) // 2, 12))
            one, two = 1 + below(route.chance, longest), 1 + below(route.chance, longest)
            between = below(route.chance, size - one - two)
            first = 1 + below(route.chance, size - one - two - between)
            ends = (first + one - 1, first + one + between - 1, first + one + between + two - 1)
            _make(route, _Move(first, ends[0], ends[1], ends[2], below(route.chance, 3)))


@internal
def _make_best_move(route: Route, place: int, least_gain: float) -> bool:
    size, gain, best = len(route.order), least_gain, _Move(place, place, place, place, place)
    for other in range(1, size):
        if other == place:
            continue
        low, high = min(place, other), max(place, other)
        for kind in range(2 * _LONGEST_CARRIED + 1):
            length, turned = (kind + 1) // 2, 1 - kind % 2
            if kind == 0:  # a swap
                first, one, two, last, turned = low, low, high - 1, high, 0
            elif kind == 2:  # a reversal, in place of turning a single node
                first, one, two, last = low, high - 1, high - 1, high
            elif other >= place + length:
                first, one, two, last = place, place + length - 1, place + length - 1, other
            elif other < place and place + length <= size:
                first, one, two, last, turned = other, place - 1, place - 1, place + length - 1, 2 * turned
            else:
                continue
            move = _Move(first, one, two, last, turned)
            its_gain = _gain(route, move)
            if its_gain > gain:
                gain, best = its_gain, move
    if gain > least_gain:
        _make(route, best)
    return gain > least_gain


@inlined
def _gain(route: Route, move: _Move) -> float:
    size, waiting, sums, order = len(route.order), route.waiting_at_first, route.sums, route.order
    end = min(move.last + 1, size - 1)
    before = waiting * (sums[end, 0] - sums[move.first - 1, 0]) - (sums[end, 1] - sums[move.first - 1, 1])
    after, node = _driven(route, order[move.first - 1], move.first, move.two + 1, move.last, move.turned == 2)
    place = move.first + move.last - move.two
    if move.two > move.one:
        more, node = _driven(route, node, place, move.one + 1, move.two, False)
        after, place = after + more, place + move.two - move.one
    more, node = _driven(route, node, place, move.first, move.one, move.turned == 1)
    if move.last == size - 1:
        return float(before - after - more + route.closing[order[end]] - route.closing[node])
    return float(before - after - more - (waiting - end) * route.costs[node, order[end]])


@inlined
def _driven(route: Route, node: int, place: int, first: int, last: int, is_turned: bool) -> tuple[float, int]:
    """The cost of going on from the node through a stretch that now begins at `place`, and the node that ends it."""
    waiting, sums = route.waiting_at_first - place, route.sums
    if is_turned:
        inside = (waiting - last - 1) * (sums[last, 2] - sums[first, 2]) + sums[last, 3] - sums[first, 3]
        return waiting * route.costs[node, route.order[last]] + inside, route.order[first]
    inside = (waiting + first) * (sums[last, 0] - sums[first, 0]) - sums[last, 1] + sums[first, 1]
    return waiting * route.costs[node, route.order[first]] + inside, route.order[last]


@internal
def _make(route: Route, move: _Move) -> None:
    for edge in (move.first - 1, move.one, move.two, move.last):
        route.is_stirred[route.order[edge]] = route.is_stirred[route.order[min(edge + 1, len(route.order) - 1)]] = True
    count = 0
    for first, last, is_turned in (
        (move.two + 1, move.last, move.turned == 2),
        (move.one + 1, move.two, False),
        (move.first, move.one, move.turned == 1),
    ):
        for step in range(last - first + 1):
            route.spare[count] = route.order[last - step if is_turned else first + step]
            count += 1
    for step in range(count):
        route.order[move.first + step] = route.spare[step]


@internal
def _add_up(route: Route) -> float:
    sums, last = route.sums, len(route.order) - 1
    for place in range(1, last + 1):
        there = route.costs[route.order[place - 1], route.order[place]]
        back = route.costs[route.order[place], route.order[place - 1]]
        sums[place, 0], sums[place, 1] = sums[place - 1, 0] + there, sums[place - 1, 1] + there * place
        sums[place, 2], sums[place, 3] = sums[place - 1, 2] + back, sums[place - 1, 3] + back * place
    return float(route.waiting_at_first * sums[last, 0] - sums[last, 1] + route.closing[route.order[last]])
