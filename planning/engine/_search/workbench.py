"""What the moves share: the search's settings, its best plan, and room to work in."""

from typing import NamedTuple

import numpy as np

from dss.chance import Chance, below
from dss.kernels import inlined, internal
from planning.engine._arrays import Centres, Orders
from planning.engine._conversions import worked_by
from planning.engine._search.graph import NEVER, Graph, Indices, Records, is_operation
from planning.engine._search.timing import completion, ready_time
from planning.engine._working_time import Integers

TARDINESS, LATE_ORDERS, MAKESPAN = range(3)
OBJECTIVES = {"tardiness": TARDINESS, "late-orders": LATE_ORDERS, "makespan": MAKESPAN}
MOST_LIFTED = 3  # orders in one move

STATUS = np.dtype(
    [
        ("objective", np.int64),
        ("typical_minutes", np.float64),  # of an operation; the scale of temperatures and of noise
        ("temperature", np.float64),
        ("lower_bound", np.float64),
        ("best_cost", np.float64),
        ("best_strain", np.float64),
    ]
)


class Workbench(NamedTuple):
    status: Records
    chance: Chance
    best_nodes: Records
    best_ranked: Indices
    deadlines: Integers  # per order
    latest: Integers  # per node
    chain: Indices
    lifted: Integers


def new_workbench(graph: Graph, chance: Chance) -> Workbench:
    return Workbench(
        status=np.zeros(1, STATUS),
        chance=chance,
        best_nodes=graph.nodes.copy(),
        best_ranked=graph.ranked.copy(),
        deadlines=np.zeros_like(graph.due),
        latest=np.full(len(graph.nodes), NEVER, np.int64),
        chain=np.zeros_like(graph.rank),
        lifted=np.zeros(MOST_LIFTED, np.int64),
    )


@inlined
def pick_late_order(orders: Orders, graph: Graph, chance: Chance) -> int:
    """A late order that costs something, or any order if there is none."""
    count = len(graph.due)
    order = 0
    for attempt in range(64 + count):
        order = below(chance, count) if attempt < 64 else (order + 1) % count
        if completion(orders, graph, order) > graph.due[order] and graph.weight[order] > 0:
            break
    return order


@internal
def trace_holdups(orders: Orders, centres: Centres, graph: Graph, bench: Workbench, order: int) -> int:
    """Fill `chain` with an order's critical path, from its end backwards, and return its length."""
    operation = orders.first_operation[order + 1] - 1
    while graph.nodes[operation].end != completion(orders, graph, order):
        operation -= 1
    length = 0
    while operation >= 0:
        bench.chain[length] = operation
        length += 1
        operation = _holdup(orders, centres, graph, bench.chance, operation)
    return length


@inlined
def waits_for_machine(graph: Graph, operation: int) -> bool:
    node = graph.nodes[operation]
    free = graph.nodes[node.previous].working_end + node.changeover
    return bool(is_operation(graph, node.previous) and free == node.working_start)


@inlined
def _holdup(orders: Orders, centres: Centres, graph: Graph, chance: Chance, operation: int) -> int:
    """The operation that keeps this one from starting sooner, or -1."""
    node, ready = graph.nodes[operation], ready_time(orders, graph, operation)
    waits_for_route = worked_by(centres, node.timeline, ready) == node.working_start
    if waits_for_machine(graph, operation) and not (waits_for_route and below(chance, 2)):
        return int(node.previous)
    if waits_for_route:
        for link in range(graph.first_predecessor[operation], graph.first_predecessor[operation + 1]):
            earlier = graph.nodes[graph.predecessor[link]]
            if earlier.end + earlier.wait_after == ready:
                return int(graph.predecessor[link])
    return -1
