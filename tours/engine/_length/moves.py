"""Kernels of an iterated 3-opt on neighbour lists. Where costs are asymmetric, nothing is ever reversed."""

from typing import NamedTuple

from dss.chance import Chance, below
from dss.kernels import inlined, internal, kernel
from tours.documents._tour import Flags, Floats, Integers

_LONGEST_KICKED = 30
_NOISE = 1e-12  # of the arcs removed; a smaller gain may be rounding


class Ring(NamedTuple):
    costs: Floats  # finite, and not negative
    neighbours: Integers
    is_symmetric: bool
    order: Integers
    place: Integers
    kept: Integers  # the order to go back to
    best: Integers
    spare: Integers
    to_try: Integers  # a stack, whose height is its last entry
    is_stacked: Flags
    lengths: Floats  # of the kept order and of the best
    chance: Chance


@kernel
def improve(ring: Ring, kicks: int, slack: float) -> None:
    """Each round descends, keeps the result if it is no worse or within `slack` of the best, and kicks it."""
    size = len(ring.order)
    for _ in range(kicks):
        while ring.to_try[size]:
            ring.to_try[size] -= 1
            node = ring.to_try[ring.to_try[size]]
            ring.is_stacked[node] = False
            for way in range(1, -2 if ring.is_symmetric else 0, -2):
                if (ring.is_symmetric and _try_reversals(ring, node, way)) or _try_exchange(ring, node, way):
                    break
        length = ring.costs[ring.order[size - 1], ring.order[0]]
        for at in range(size - 1):
            length += ring.costs[ring.order[at], ring.order[at + 1]]
        if length <= max(ring.lengths[0], ring.lengths[1] + slack):
            ring.lengths[0] = length
            _copy(ring.order, ring.kept)
            if length < ring.lengths[1]:
                ring.lengths[1] = length
                _copy(ring.order, ring.best)
        else:
            for at in range(size):
                ring.order[at], ring.place[ring.kept[at]] = ring.kept[at], at
        if size >= 4:
            _kick(ring)


@internal
def _try_exchange(ring: Ring, a: int, way: int) -> bool:
    """Arcs after a, b and c give way to a→b', b→c' and c→a', so that two stretches change places."""
    after_a = _next(ring, a, way)
    for after_b in ring.neighbours[a]:
        gain = ring.costs[a, after_a] - ring.costs[a, after_b]
        if gain <= 0:
            continue
        b = _next(ring, after_b, -way)
        gain += ring.costs[b, after_b]
        for after_c in ring.neighbours[b]:
            if gain > ring.costs[b, after_c] and _steps(ring, after_a, after_c, way) > _steps(
                ring, after_a, after_b, way
            ):
                c = _next(ring, after_c, -way)
                removed = gain + ring.costs[c, after_c]
                if (
                    removed * (1 - _NOISE) - _NOISE * ring.costs[a, after_a]
                    > ring.costs[b, after_c] + ring.costs[c, after_a]
                ):
                    one, two, three = (after_a, after_b, after_c) if way > 0 else (c, b, a)
                    _exchange(ring, ring.place[one], _steps(ring, one, two, 1), _steps(ring, two, three, 1))
                    for node in (after_a, b, after_b, c, after_c, a):
                        _stack(ring, node)
                    return True
    return False


@internal
def _try_reversals(ring: Ring, two: int, way: int) -> bool:
    """A 2-opt move, or two in a row. The nodes are numbered as Lin and Kernighan's."""
    one = _next(ring, two, -way)
    for three in ring.neighbours[two]:
        gain, four = ring.costs[one, two] - ring.costs[two, three], _next(ring, three, -way)
        if gain <= 0 or four == two:
            continue
        gain += ring.costs[three, four]
        gain -= _NOISE * (gain + ring.costs[one, two])
        if gain > ring.costs[four, one]:
            _reverse(ring, one, two, three, four)
            return True
        for five in ring.neighbours[four]:
            if gain > ring.costs[four, five] and five != three and five != one:
                is_between = _steps(ring, two, five, way) < _steps(ring, two, four, way)
                six = _next(ring, five, way if is_between else -way)
                if (
                    six != four
                    and gain + ring.costs[five, six] * (1 - _NOISE) > ring.costs[four, five] + ring.costs[six, one]
                ):
                    _reverse(ring, one, two, three, four)
                    _reverse(ring, one, four, five, six)
                    return True
    return False


@internal
def _reverse(ring: Ring, one: int, two: int, three: int, four: int) -> None:
    """Edges 1–2 and 3–4 become 2–3 and 4–1, by turning the shorter side round."""
    size = len(ring.order)
    first, last = (two, four) if _next(ring, one, 1) == two else (four, two)
    left, right, count = ring.place[first], ring.place[last], _steps(ring, first, last, 1) + 1
    if 2 * count > size:
        left, right, count = _wrapped(right + 1, size), _wrapped(left - 1, size), size - count
    for _ in range(count // 2):
        ring.order[left], ring.order[right] = ring.order[right], ring.order[left]
        ring.place[ring.order[left]], ring.place[ring.order[right]] = left, right
        left, right = _wrapped(left + 1, size), _wrapped(right - 1, size)
    for node in (one, three, four, two):
        _stack(ring, node)


@internal
def _exchange(ring: Ring, start: int, first: int, second: int) -> None:
    """Two stretches of these lengths change places. On a ring any two of the three will do, so the shortest move."""
    size = len(ring.order)
    third = size - first - second
    if first > max(second, third):
        start, first, second = _wrapped(start + first, size), second, third
    elif second > third:
        start, first, second = _wrapped(start - third, size), third, first
    for at in range(first + second):
        ring.spare[at] = ring.order[_wrapped(start + at, size)]
    for at in range(first + second):
        node, place = ring.spare[_wrapped(at + first, first + second)], _wrapped(start + at, size)
        ring.order[place], ring.place[node] = node, place


@inlined
def _kick(ring: Ring) -> None:
    """A double bridge: three short stretches in the opposite order, which no single move undoes."""
    size = len(ring.order)
    longest, start = 1 + below(ring.chance, min(_LONGEST_KICKED, (size - 1) // 3)), below(ring.chance, size)
    if below(ring.chance, 4) == 0:
        longest = (size - 1) // 3
    one, two, three = 1 + below(ring.chance, longest), 1 + below(ring.chance, longest), 1 + below(ring.chance, longest)
    for edge in (start, start + one, start + one + two, start + one + two + three):
        _stack(ring, ring.order[_wrapped(edge, size)])
        _stack(ring, ring.order[_wrapped(edge - 1, size)])
    second = ring.order[_wrapped(start + one, size)]
    _exchange(ring, start, one, two)
    _exchange(ring, ring.place[second], two + one, three)


@inlined
def _stack(ring: Ring, node: int) -> None:
    if not ring.is_stacked[node]:
        ring.is_stacked[node], ring.to_try[ring.to_try[len(ring.order)]] = True, node
        ring.to_try[len(ring.order)] += 1


@inlined
def _next(ring: Ring, node: int, way: int) -> int:
    return int(ring.order[_wrapped(ring.place[node] + way, len(ring.order))])


@inlined
def _steps(ring: Ring, start: int, end: int, way: int) -> int:
    return _wrapped((ring.place[end] - ring.place[start]) * way, len(ring.order))


@inlined
def _wrapped(place: int, size: int) -> int:
    return place - size if place >= size else place + size if place < 0 else place


@inlined
def _copy(source: Integers, target: Integers) -> None:
    for at in range(len(source)):
        target[at] = source[at]
