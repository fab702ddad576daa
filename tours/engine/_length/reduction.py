"""Makes a shortest-tour problem smaller or symmetric where it can, and takes the assignment's duals off its costs."""

from collections import defaultdict
from hashlib import blake2b

import numpy as np

from tours.documents._tour import Floats, Integers
from tours.engine._assignment import assign


class Reduction:
    """A tour of `costs` costs `offset` less than the tour that it stands for."""

    def __init__(self, costs: Floats) -> None:
        self._groups, self.offset = _twins(costs)
        if len(self._groups) < len(costs):
            leaders = [group[0] for group in self._groups]
            costs = costs[np.ix_(leaders, leaders)]
        self._is_split = _is_symmetric(costs[1:, 1:]) and not _is_symmetric(costs) and len(costs) > 3
        if self._is_split:
            costs = _with_two_depots(costs)
        self.is_symmetric = _is_symmetric(costs) and len(costs) > 2
        found = assign(costs)
        self.successor = found.successor if found.is_complete else None
        leaving, entering = found.leaving, found.entering
        if self.is_symmetric:
            leaving = entering = (leaving + entering) / 2
        self.offset += float(leaving.sum() + entering.sum())
        self.costs = np.maximum(0, costs - (leaving[:, None] + entering))

    def restored(self, order: Integers) -> Integers:
        order = np.roll(order, -int(np.argmin(order)))
        if self._is_split:
            order = order if order[1] < len(self._groups) else np.roll(order[::-1], 1)
            order = order[order < len(self._groups)]
        return np.array([node for group in order.tolist() for node in self._groups[group]])


def _is_symmetric(costs: Floats) -> bool:
    return np.array_equal(costs, costs.T)


def _with_two_depots(costs: Floats) -> Floats:
    """One to leave and one to come back to, tied by a node between them. Then an open path is symmetric too."""
    wider = np.pad(costs, (0, 2), constant_values=np.inf)
    wider[1:-2, 0] = costs[0, 1:]
    wider[1:-2, -2] = wider[-2, 1:-2] = costs[1:, 0]
    wider[-1, [0, -2]] = wider[[0, -2], -1] = 0
    return wider


def _twins(costs: Floats) -> tuple[list[list[int]], float]:
    """Groups of nodes that some best tour visits in a row, and the cost within them.

    They have the same costs to and from all others, and are no short cut between any: jobs of one family, mostly.
    """
    filled, alike = costs.copy(), defaultdict[tuple[bytes, bytes], list[int]](list)
    np.fill_diagonal(filled, costs.min(axis=1))  # twins are each other's nearest
    for node in range(1, len(costs)):
        alike[blake2b(filled[node].tobytes()).digest(), blake2b(filled[:, node].tobytes()).digest()].append(node)
    groups, within = [[0]], 0.0
    for nodes in alike.values():
        if len(nodes) > 1 and np.isfinite(between := costs[nodes[0], nodes[1]]) and not _is_short_cut(costs, nodes):
            groups.append(nodes)
            within += (len(nodes) - 1) * between
        else:
            groups += [[node] for node in nodes]
    return sorted(groups), within


def _is_short_cut(costs: Floats, group: list[int]) -> bool:
    through = costs[:, group[0], None] + costs[group[0]] - costs[group[0], group[1]]
    np.fill_diagonal(through, np.inf)
    return bool((through < costs).any())
