"""Makes moves at one temperature, keeps or undoes each, and remembers the best plan met."""

from dss.chance import exponential
from dss.kernels import inlined, kernel
from planning.engine._arrays import Centres, Orders
from planning.engine._search.graph import Graph, keep, undo
from planning.engine._search.operation_moves import move_operation
from planning.engine._search.order_moves import move_orders
from planning.engine._search.timing import completion, recount, settle
from planning.engine._search.workbench import LATE_ORDERS, MAKESPAN, Workbench, pick_late_order, trace_holdups

_TRIES_ON_A_CHAIN = 6
_ROUNDING = 1e-6


@kernel
def anneal_orders(orders: Orders, centres: Centres, graph: Graph, bench: Workbench, moves: int) -> None:
    for _ in range(moves):
        if not is_proven(bench):
            _judge(orders, centres, graph, bench, move_orders(orders, centres, graph, bench))


@kernel
def anneal_operations(orders: Orders, centres: Centres, graph: Graph, bench: Workbench, moves: int) -> None:
    chain_length = tries = 0
    for _ in range(moves):
        if is_proven(bench):
            return
        if tries == 0:  # the chain holds until a move is kept
            chain_length = trace_holdups(orders, centres, graph, bench, pick_late_order(orders, graph, bench.chance))
            tries = _TRIES_ON_A_CHAIN
        kept = _judge(orders, centres, graph, bench, move_operation(orders, centres, graph, bench, chain_length))
        tries = 0 if kept else tries - 1


@inlined
def is_proven(bench: Workbench) -> bool:
    return bool(bench.status[0].best_cost <= bench.status[0].lower_bound + _ROUNDING)


@inlined
def _judge(orders: Orders, centres: Centres, graph: Graph, bench: Workbench, is_sound: bool) -> bool:
    """Keep the change if the Metropolis rule allows it."""
    now, before, status = graph.tally[0], graph.tally[1], bench.status[0]
    if is_sound:
        settle(orders, centres, graph)
        rise = now.strain - before.strain + graph.prices[0].a_move * (now.moved - before.moved)
        is_allowed = now.overruns <= before.overruns and now.missed_pins == 0
        if is_allowed and (rise <= 0 or rise <= status.temperature * exponential(bench.chance)):
            keep(graph)
            note_if_best(orders, graph, bench)
            return True
    undo(graph)
    return False


@kernel
def note_if_best(orders: Orders, graph: Graph, bench: Workbench) -> None:
    """For the makespan, every order is then made due just before the best, so that each overrun guides the search."""
    tally, prices, status = graph.tally[0], graph.prices[0], bench.status[0]
    cost, makespan = tally.strain, 0
    if status.objective == LATE_ORDERS:
        cost = tally.late_orders * prices.a_late_order
    elif status.objective == MAKESPAN:
        for order in range(len(graph.due)):
            makespan = max(makespan, completion(orders, graph, order))
        cost = makespan
    cost += prices.a_move * tally.moved
    is_as_good = status.objective == LATE_ORDERS and cost <= status.best_cost and tally.strain < status.best_strain
    if tally.overruns == 0 and (cost < status.best_cost - _ROUNDING or is_as_good):
        status.best_cost, status.best_strain = cost, tally.strain
        for index in range(len(graph.nodes)):
            bench.best_nodes[index] = graph.nodes[index]
        for rank in range(len(graph.ranked)):
            bench.best_ranked[rank] = graph.ranked[rank]
        if status.objective == MAKESPAN:
            for order in range(len(graph.due)):
                graph.due[order] = makespan - 1
            recount(orders, graph)
