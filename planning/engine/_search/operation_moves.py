"""Small moves on a critical path: an operation changes its place in a queue, or its machine."""

from dss.chance import Chance, below, uniform
from dss.kernels import inlined
from planning.engine._arrays import Centres, Orders
from planning.engine._conversions import worked_by
from planning.engine._search.graph import Graph, is_operation
from planning.engine._search.queues import put_in, take_out
from planning.engine._search.timing import ready_time
from planning.engine._search.workbench import Workbench, waits_for_machine

# Chances
_CHANGES_OF_MACHINE = 0.3
_LONGER_SHIFTS = 0.4
_EXCHANGES = 0.3


@inlined
def move_operation(orders: Orders, centres: Centres, graph: Graph, bench: Workbench, chain_length: int) -> bool:
    """Make a random move on the traced chain. False if there was none to make, or it made a cycle."""
    operation, option, previous = _choose_move(orders, centres, graph, bench, chain_length)
    if operation < 0:
        return False
    node = graph.nodes[operation]
    vacated, old_lane, old_centre = node.previous, node.lane, orders.centre[node.option]
    if not relocate(orders, centres, graph, operation, option, previous):
        return False
    displaced = node.next
    if node.lane != old_lane and is_operation(graph, displaced) and uniform(bench.chance) < _EXCHANGES:
        for other in range(orders.first_option[displaced], orders.first_option[displaced + 1]):
            if orders.centre[other] == old_centre:
                return relocate(orders, centres, graph, displaced, other, vacated)
    return True


@inlined
def relocate(orders: Orders, centres: Centres, graph: Graph, operation: int, option: int, previous: int) -> bool:
    if orders.locked[operation]:
        return False
    take_out(orders, centres, graph, operation)
    return put_in(orders, centres, graph, operation, option, previous)


@inlined
def _choose_move(
    orders: Orders, centres: Centres, graph: Graph, bench: Workbench, chain_length: int
) -> tuple[int, int, int]:
    """An operation, its new option, and the node to queue it behind; -1 for the operation if none is found."""
    chance, moved, option, previous = bench.chance, -1, 0, 0
    for _ in range(8):
        operation = bench.chain[below(chance, chain_length)]
        node = graph.nodes[operation]
        moved, option, previous = operation, node.option, node.previous
        if node.held_until == node.working_start > 0:
            break  # being put back in its place lets it go
        if _has_choice(orders, centres, operation) and uniform(chance) < _CHANGES_OF_MACHINE:
            option, previous = _other_machine(orders, centres, graph, chance, operation)
            break
        if waits_for_machine(graph, operation):
            # Of two operations in one unbroken run on a machine, move either past the other.
            earlier = node.previous
            while waits_for_machine(graph, earlier) and uniform(chance) < _LONGER_SHIFTS:
                earlier = graph.nodes[earlier].previous
            previous = graph.nodes[earlier].previous
            if below(chance, 2):
                moved, option, previous = earlier, graph.nodes[earlier].option, operation
            if not orders.locked[moved]:
                break
        moved = -1
    return moved, option, previous


@inlined
def _has_choice(orders: Orders, centres: Centres, operation: int) -> bool:
    first = orders.first_option[operation]
    centre = orders.centre[first]
    machines = centres.first_lane[centre + 1] - centres.first_lane[centre]
    return bool(orders.first_option[operation + 1] - first > 1 or machines > 1)


@inlined
def _other_machine(orders: Orders, centres: Centres, graph: Graph, chance: Chance, operation: int) -> tuple[int, int]:
    """An option, and a node to queue behind, at a time between the operation's being ready and its present end."""
    node, first = graph.nodes[operation], orders.first_option[operation]
    option, lane = first, int(node.lane)
    while lane == node.lane:
        option = first + below(chance, orders.first_option[operation + 1] - first)
        centre = orders.centre[option]
        lane = centres.first_lane[centre] + below(chance, centres.first_lane[centre + 1] - centres.first_lane[centre])
    ready = ready_time(orders, graph, operation)
    target = worked_by(centres, centres.timeline[orders.centre[option]], ready + below(chance, node.end - ready + 1))
    previous = len(graph.rank) + lane
    while True:
        following = graph.nodes[previous].next
        if not is_operation(graph, following) or graph.nodes[following].working_end > target:
            break
        previous = following
    return option, previous
