"""What ELECTRE I, IS and II make of a relation that may have cycles. An arrow leads from the row to the column."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from mcda.engine._model import Integers
from mcda.engine._orders import dense_ranks

Arrows = NDArray[np.bool_]


def contracted(arrows: Arrows) -> tuple[Integers, Arrows]:
    """Each alternative's node, where those on a cycle share one, and the arrows among the nodes."""
    from scipy.sparse import csr_array
    from scipy.sparse.csgraph import connected_components

    _, labels = connected_components(csr_array(arrows), connection="strong")
    firsts = np.unique(labels, return_index=True)[1]
    node = np.argsort(np.argsort(firsts))[labels]  # numbered as they first appear
    return node, between(node, arrows)


def between(node: Integers, arrows: Arrows) -> Arrows:
    order = np.argsort(node, kind="stable")
    starts = np.flatnonzero(np.diff(node[order], prepend=-1))
    joined = np.logical_or.reduceat(np.logical_or.reduceat(arrows[order], starts)[:, order], starts, axis=1)
    np.fill_diagonal(joined, False)
    return joined


def choose(arrows: Arrows) -> dict[str, NDArray[Any]]:
    """The kernel: none in it outranks another, and each outside it is outranked by one inside."""
    node, among = contracted(arrows)
    level = _peel(among, None)
    in_kernel = np.ones(len(among), np.bool_)
    for own in np.argsort(level).tolist():
        if in_kernel[own]:
            in_kernel[among[own]] = False
    chosen = in_kernel[node]
    return {"rank": np.where(chosen, 1, 2), "kernel": chosen, "level": level[node], "node": node + 1}


def rank_both_ways(strong: Arrows, weak: Arrows) -> dict[str, NDArray[Any]]:
    """ELECTRE II's direct ranking from the best down, its inverse from the worst up, and their mean."""
    node, strong = contracted(strong)
    weak = between(node, weak)
    descending, from_worst = _peel(strong, weak)[node], _peel(strong.T, weak.T)[node]
    ascending = from_worst.max() + 1 - from_worst
    average = (descending + ascending) / 2
    return {"rank": dense_ranks(-average), "descending": descending, "ascending": ascending, "average": average}


def _peel(strong: Arrows, weak: Arrows | None) -> Integers:
    """Take off, class by class, the nodes that none left outranks strongly, and none of those outranks weakly."""
    classes, above = np.zeros(len(strong), np.int64), strong.sum(axis=0)
    while len(free := np.flatnonzero((above == 0) & (classes == 0))):
        if weak is not None and (among := weak[np.ix_(free, free)]).any():
            node, joined = contracted(among)
            free = free[joined.sum(axis=0)[node] == 0]
        classes[free] = classes.max() + 1
        above -= strong[free].sum(axis=0)
    return classes
