"""Takes operations out of queues and puts them in, keeping the ranking in step (after Pearce and Kelly)."""

from dss.kernels import inlined, internal
from planning.engine._arrays import Centres, Orders
from planning.engine._board import has_changeovers, room_between
from planning.engine._conversions import first_chance
from planning.engine._search.graph import Graph, changing, is_operation


@inlined
def make_stale(graph: Graph, index: int) -> None:
    if graph.nodes[index].placed and not graph.nodes[index].stale:
        changing(graph, index).stale = True
        tally = graph.tally[0]
        tally.stale += 1
        tally.first_stale = min(tally.first_stale, graph.rank[index])


@inlined
def room_after(orders: Orders, centres: Centres, graph: Graph, previous: int, option: int) -> int:
    if has_changeovers(centres, orders.centre[option]) and is_operation(graph, previous):
        return room_between(orders, centres, graph.nodes[previous].option, option)
    return 0


@inlined
def _join(orders: Orders, centres: Centres, graph: Graph, earlier: int, later: int) -> None:
    changing(graph, earlier).next = later
    node = changing(graph, later)
    node.previous = earlier
    if node.placed:
        room = room_after(orders, centres, graph, earlier, node.option)
        graph.tally[0].changeover += room - node.changeover
        node.changeover = room
        make_stale(graph, later)


@internal
def take_out(orders: Orders, centres: Centres, graph: Graph, operation: int) -> None:
    node, tally = changing(graph, operation), graph.tally[0]
    _join(orders, centres, graph, node.previous, node.next)
    tally.changeover -= node.changeover
    tally.stale -= node.stale
    node.previous = node.next = len(graph.rank)  # any head will do, since marking stops at heads
    node.changeover = node.held_until = 0
    node.placed = node.stale = False


@inlined
def hold(graph: Graph, operation: int, until: int) -> None:
    """Let an operation that is in a queue start no sooner than this working time."""
    changing(graph, operation).held_until = until
    make_stale(graph, operation)


@internal
def put_in(orders: Orders, centres: Centres, graph: Graph, operation: int, option: int, previous: int) -> bool:
    """Queue an operation behind a node. False if that makes a cycle, and then the change must be undone."""
    following = graph.nodes[previous].next
    for link in range(graph.first_predecessor[operation], graph.first_predecessor[operation + 1]):
        _rank_behind(graph, operation, graph.predecessor[link])
    if is_operation(graph, previous) and not _rank_behind(graph, operation, previous):
        return False
    node = changing(graph, operation)
    node.previous = previous
    if is_operation(graph, following) and not _rank_ahead(graph, operation, following):
        return False
    node.placed, node.option, node.minutes = True, option, orders.minutes[option]
    node.lane = graph.nodes[previous].lane if is_operation(graph, previous) else previous - len(graph.rank)
    node.timeline, node.working_start = centres.timeline[orders.centre[option]], -1
    node.not_before = first_chance(orders, centres, option, 0) if orders.not_before[option] else 0
    _join(orders, centres, graph, previous, operation)
    _join(orders, centres, graph, operation, following)
    return True


@inlined
def _rank_behind(graph: Graph, operation: int, other: int) -> bool:
    """Rank an operation, and what follows it, behind another. False if the other is among what follows it."""
    first, last = int(graph.rank[operation]), int(graph.rank[other])
    if first > last:
        return True
    graph.marked[operation], free, carried = True, first, 0
    for rank in range(first, last + 1):
        current = graph.ranked[rank]
        if graph.marked[current]:
            graph.scratch[carried] = current
            carried += 1
            _mark_within(graph, graph.nodes[current].next, rank, last)
            for link in range(graph.first_successor[current], graph.first_successor[current + 1]):
                _mark_within(graph, graph.successor[link], rank, last)
        else:
            graph.ranked[free], graph.rank[current] = current, free
            free += 1
    return _put_down(graph, carried, free, 1, first, last) != other


@inlined
def _rank_ahead(graph: Graph, operation: int, other: int) -> bool:
    """Rank an operation, and what it follows, ahead of another. False if it follows the other."""
    first, last = int(graph.rank[other]), int(graph.rank[operation])
    if first > last:
        return True
    graph.marked[operation], free, carried = True, last, 0
    for rank in range(last, first - 1, -1):
        current = graph.ranked[rank]
        if graph.marked[current]:
            graph.scratch[carried] = current
            carried += 1
            _mark_within(graph, graph.nodes[current].previous, first, rank)
            for link in range(graph.first_predecessor[current], graph.first_predecessor[current + 1]):
                _mark_within(graph, graph.predecessor[link], first, rank)
        else:
            graph.ranked[free], graph.rank[current] = current, free
            free -= 1
    return _put_down(graph, carried, free, -1, first, last) != other


@inlined
def _mark_within(graph: Graph, index: int, first: int, last: int) -> None:
    if is_operation(graph, index) and first <= graph.rank[index] <= last:
        graph.marked[index] = True


@inlined
def _put_down(graph: Graph, carried: int, free: int, step: int, first: int, last: int) -> int:
    """Rank the carried operations from a free rank on, and return the last of them."""
    for entry in range(carried):
        operation, rank = graph.scratch[entry], free + step * entry
        graph.ranked[rank], graph.rank[operation], graph.marked[operation] = operation, rank, False
    tally = graph.tally[0]
    tally.first_reranked, tally.last_reranked = min(tally.first_reranked, first), max(tally.last_reranked, last)
    tally.first_stale = min(tally.first_stale, first)
    return int(graph.scratch[carried - 1])
