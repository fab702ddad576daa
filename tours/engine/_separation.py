"""Finds the sets of nodes that a fractional solution joins too weakly to the rest, by maximum flows."""

from typing import NamedTuple

import numpy as np

from dss.kernels import inlined, kernel
from tours.documents._tour import Flags, Floats, Integers

ZERO = 1e-7
_MOST_SETS = 300


class _Network(NamedTuple):
    """Link 2k is edge k one way, and link 2k + 1 the other."""

    first: Integers  # for each node, into `links`
    links: Integers
    head: Integers
    room: Floats
    is_source: Flags
    reached_by: Integers
    queue: Integers


def weak_sets(size: int, tails: Integers, heads: Integers, values: Floats, violation: float) -> Flags:
    """A row for each. A tour crosses the edge of a set twice, in and out, so the arcs' directions do not matter.

    Each node in turn takes flow from node 0, and then joins it as a source. So if any set is weak, one is found.
    """
    used = values > ZERO
    ends = np.column_stack([tails[used], heads[used]]).astype(np.int64)
    links = np.argsort(ends.ravel(), kind="stable")
    first = np.searchsorted(ends.ravel()[links], np.arange(size + 1))
    reached_by, queue = np.full((2, size), -1)
    network = _Network(
        first, links, ends[:, ::-1].ravel(), np.repeat(values[used], 2), np.arange(size) == 0, reached_by, queue
    )
    sets = np.zeros((min(size, _MOST_SETS), size), np.bool_)
    return sets[: _find(network, 2 - 2 * violation, sets)]


@kernel
def _find(network: _Network, enough: float, sets: Flags) -> int:
    found = 0
    for sink in range(1, sets.shape[1]):
        flow = 0.0
        while flow < enough:
            count, source = _search(network, sink)
            if source >= 0:
                flow += _push(network, source, sink)
            for at in range(count):
                network.reached_by[network.queue[at]] = -1
                sets[found, network.queue[at]] = source < 0
            if source < 0:
                found += 1
                break
        if found == len(sets):
            break
        network.is_source[sink] = True
    return found


@inlined
def _search(network: _Network, sink: int) -> tuple[int, int]:
    """Breadth first from the sink: how many nodes it queued, and the source that it met or -1."""
    network.queue[0], count, done = sink, 1, 0
    while done < count:
        node = network.queue[done]
        done += 1
        for place in range(network.first[node], network.first[node + 1]):
            link = network.links[place]
            other = network.head[link]
            if network.room[link] > ZERO and other != sink and network.reached_by[other] < 0:
                network.reached_by[other], network.queue[count] = link, other
                count += 1
                if network.is_source[other]:
                    return count, other
    return count, -1


@inlined
def _push(network: _Network, source: int, sink: int) -> float:
    amount, node = 2.0, source
    while node != sink:
        amount, node = min(amount, network.room[network.reached_by[node]]), network.head[network.reached_by[node] ^ 1]
    node = source
    while node != sink:
        link = network.reached_by[node]
        network.room[link] -= amount
        network.room[link ^ 1] += amount
        node = network.head[link ^ 1]
    return amount
