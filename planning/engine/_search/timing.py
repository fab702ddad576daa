"""Works out the times and the cost of a graph, touching only what a change reaches."""

from dss.kernels import inlined, internal, kernel
from planning.engine._arrays import Centres, Orders
from planning.engine._conversions import end_of, start_at, worked_by
from planning.engine._search.graph import NEVER, Graph, changing
from planning.engine._search.queues import make_stale
from planning.engine._working_time import Integers


@inlined
def ready_time(orders: Orders, graph: Graph, operation: int) -> int:
    ready = int(orders.release[graph.nodes[operation].order])
    for link in range(graph.first_predecessor[operation], graph.first_predecessor[operation + 1]):
        earlier = graph.nodes[graph.predecessor[link]]
        ready = max(ready, earlier.end + earlier.wait_after)
    return ready


@inlined
def completion(orders: Orders, graph: Graph, order: int) -> int:
    return int(graph.nodes[orders.first_operation[order + 1] - 1].completion)


@internal
def settle(orders: Orders, centres: Centres, graph: Graph) -> None:
    """Give every stale operation its times, in rank order, and pass on any change to those that follow it."""
    tally = graph.tally[0]
    rank = tally.first_stale
    while tally.stale:
        operation = graph.ranked[rank]
        rank += 1
        node = graph.nodes[operation]
        if not node.stale:
            continue
        node.stale = False
        tally.stale -= 1
        ready = max(worked_by(centres, node.timeline, ready_time(orders, graph, operation)), node.not_before)
        start = max(ready, graph.nodes[node.previous].working_end + node.changeover, node.held_until)
        if start == node.working_start:
            continue
        if node.pinned:
            tally.missed_pins += int(start > node.not_before) - int(node.working_start > node.not_before)
        node.working_start, node.working_end = start, start + node.minutes
        node.end = end_of(centres, node.timeline, start, node.minutes)
        if graph.home_lane[operation] >= 0:
            moved = node.lane != graph.home_lane[operation] or start != graph.home_start[operation]
            tally.moved += int(moved) - int(node.moved)
            node.moved = moved
        make_stale(graph, node.next)
        first, last = graph.first_successor[operation], graph.first_successor[operation + 1]
        for link in range(first, last):
            make_stale(graph, graph.successor[link])
        if first == last:
            _complete(orders, graph, node.order)
    tally.first_stale = NEVER


@inlined
def _complete(orders: Orders, graph: Graph, order: int) -> None:
    end = 0
    for operation in range(orders.first_operation[order], orders.first_operation[order + 1]):
        if graph.first_successor[operation] == graph.first_successor[operation + 1]:
            end = max(end, graph.nodes[operation].end)
    last = changing(graph, orders.first_operation[order + 1] - 1)
    _count_order(graph, order, last.completion, -1)
    _count_order(graph, order, end, 1)
    last.completion = end


@inlined
def _count_order(graph: Graph, order: int, end: int, sign: int) -> None:
    tally, prices = graph.tally[0], graph.prices[0]
    tally.overruns += sign * (end >= prices.horizon)
    if end > graph.due[order]:
        tally.late_orders += sign
        tally.strain += sign * (prices.a_late_order + graph.weight[order] * (end - graph.due[order]))


@kernel
def recount(orders: Orders, graph: Graph) -> None:
    """Add the orders up afresh: after due dates have changed, and before rounding errors gather."""
    tally = graph.tally[0]
    tally.strain, tally.late_orders, tally.overruns = 0.0, 0, 0
    for order in range(len(graph.due)):
        _count_order(graph, order, completion(orders, graph, order), 1)
    graph.tally[1] = tally


@kernel
def find_latest_starts(centres: Centres, graph: Graph, deadlines: Integers, latest: Integers) -> None:
    """The latest working start of each placed operation at which every order still meets its deadline."""
    for rank in range(len(graph.ranked) - 1, -1, -1):
        operation = graph.ranked[rank]
        node = graph.nodes[operation]
        if node.placed:
            end = int(deadlines[node.order])
            for link in range(graph.first_successor[operation], graph.first_successor[operation + 1]):
                later = graph.successor[link]
                if graph.nodes[later].placed:
                    end = min(end, start_at(centres, graph.nodes[later].timeline, latest[later]) - node.wait_after)
            before_next = latest[node.next] - graph.nodes[node.next].changeover
            working_end = min(worked_by(centres, node.timeline, max(0, end)), before_next)
            latest[operation] = max(node.working_start, 0 if node.pinned else working_end - node.minutes)
