"""A plan as a graph: each operation follows its route's predecessors and its neighbour in a machine's queue.

Every operation starts as early as those allow. A change is made in place and then either kept or undone.
"""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from dss.kernels import inlined
from planning.engine._arrays import Centres, Orders
from planning.engine._working_time import Integers

Indices = NDArray[np.uint32]  # unsigned, which spares Numba a test for negative indices at every use
Records = Any

NEVER = 2**30  # later than any plan, with room to spare in 32 bits

# The operations, and after them a head for each lane, whose queue is a ring through that head.
NODE = np.dtype(
    [
        ("previous", np.uint32),
        ("next", np.uint32),
        ("lane", np.uint32),
        ("option", np.uint32),
        ("timeline", np.uint32),
        ("order", np.uint32),
        ("minutes", np.int32),
        ("wait_after", np.int32),
        ("changeover", np.int32),  # the room that it needs after the previous operation
        ("not_before", np.int32),  # the working time from which its option is allowed
        ("held_until", np.int32),  # it does not start before this working time
        ("working_start", np.int32),
        ("working_end", np.int32),
        ("end", np.int32),
        ("completion", np.int32),  # of its order, if it is the order's last operation
        ("placed", np.bool_),
        ("pinned", np.bool_),  # to start at `not_before`
        ("moved", np.bool_),  # from its place in the plan being kept to
        ("stale", np.bool_),  # its times must be worked out again
        ("saved", np.bool_),
    ],
    align=True,
)
TALLY = np.dtype(
    [
        ("strain", np.float64),  # what annealing lowers: the cost, or a smoother stand-in for it
        ("late_orders", np.int64),
        ("overruns", np.int64),  # orders that end beyond the calendars laid out
        ("missed_pins", np.int64),
        ("changeover", np.int64),
        ("moved", np.int64),
        # Since the last `keep` or `undo`:
        ("saved", np.int64),
        ("first_reranked", np.int64),
        ("last_reranked", np.int64),
        ("stale", np.int64),
        ("first_stale", np.int64),
    ]
)
PRICES = np.dtype([("a_late_order", np.float64), ("a_move", np.float64), ("horizon", np.int64)])


class Graph(NamedTuple):
    nodes: Records
    tally: Records  # as it is, and as it was last kept
    prices: Records
    # per order
    due: Integers
    weight: NDArray[np.float64]
    # per operation
    first_predecessor: Indices
    predecessor: Indices
    first_successor: Indices
    successor: Indices
    home_lane: Integers  # in the plan being kept to, or -1
    home_start: Integers
    rank: Indices
    # per rank: the operations, each behind all that it follows
    ranked: Indices
    kept_ranked: Indices
    # what `undo` puts back
    saved_nodes: Records
    saved_indices: Indices
    # room to work in
    marked: NDArray[np.bool_]
    scratch: Indices


def empty_graph(orders: Orders, centres: Centres) -> Graph:
    """With no operation placed, and every price and due date still to be set."""
    count, lanes = len(orders.wait_after), int(centres.first_lane[-1])
    nodes = np.zeros(count + lanes, NODE)
    nodes["order"][:count] = np.repeat(np.arange(len(orders.due)), np.diff(orders.first_operation))
    nodes["wait_after"][:count] = orders.wait_after
    nodes["pinned"][:count] = orders.pinned
    nodes["previous"][count:] = nodes["next"][count:] = np.arange(count, count + lanes)
    nodes["working_start"][count:] = NEVER
    tally = np.zeros(2, TALLY)
    tally["first_reranked"] = tally["first_stale"] = NEVER
    followers = np.repeat(np.arange(count), np.diff(orders.first_predecessor))
    return Graph(
        nodes=nodes,
        tally=tally,
        prices=np.zeros(1, PRICES),
        due=orders.due.copy(),
        weight=np.zeros(len(orders.due)),
        first_predecessor=orders.first_predecessor.astype(np.uint32),
        predecessor=orders.predecessor.astype(np.uint32),
        first_successor=np.cumsum([0, *np.bincount(orders.predecessor, minlength=count)], dtype=np.uint32),
        successor=followers[np.argsort(orders.predecessor, kind="stable")].astype(np.uint32),
        home_lane=np.full(count, -1, np.int64),
        home_start=np.zeros(count, np.int64),
        rank=np.arange(count, dtype=np.uint32),
        ranked=np.arange(count, dtype=np.uint32),
        kept_ranked=np.arange(count, dtype=np.uint32),
        saved_nodes=nodes.copy(),
        saved_indices=np.zeros(len(nodes), np.uint32),
        marked=np.zeros(len(nodes), np.bool_),
        scratch=np.zeros(count, np.uint32),
    )


@inlined
def is_operation(graph: Graph, index: int) -> bool:
    """False for the head of a lane."""
    return index < len(graph.rank)


@inlined
def changing(graph: Graph, index: int) -> Any:
    """A node that is about to be written to."""
    node, tally = graph.nodes[index], graph.tally[0]
    if not node.saved:
        graph.saved_nodes[tally.saved], graph.saved_indices[tally.saved] = node, index
        tally.saved += 1
        node.saved = True
    return node


@inlined
def keep(graph: Graph) -> None:
    tally = graph.tally[0]
    for entry in range(tally.saved):
        graph.nodes[graph.saved_indices[entry]].saved = False
    for rank in range(tally.first_reranked, tally.last_reranked + 1):
        graph.kept_ranked[rank] = graph.ranked[rank]
    tally.saved, tally.first_reranked, tally.last_reranked = 0, NEVER, 0
    graph.tally[1] = tally


@inlined
def undo(graph: Graph) -> None:
    tally = graph.tally[0]
    for entry in range(tally.saved):
        graph.nodes[graph.saved_indices[entry]] = graph.saved_nodes[entry]
    for rank in range(tally.first_reranked, tally.last_reranked + 1):
        graph.ranked[rank] = graph.kept_ranked[rank]
        graph.rank[graph.ranked[rank]] = rank
    graph.tally[0] = graph.tally[1]
