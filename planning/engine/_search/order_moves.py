"""Large moves: lift a few orders out, and queue each again where it gets through soonest and delays others least."""

from typing import NamedTuple

import numpy as np

from dss.chance import below, uniform
from dss.kernels import inlined, internal
from planning.engine._arrays import Centres, Orders
from planning.engine._board import has_changeovers, room_between
from planning.engine._conversions import end_of, first_chance
from planning.engine._search.graph import NEVER, Graph, is_operation
from planning.engine._search.queues import hold, put_in, room_after, take_out
from planning.engine._search.timing import completion, find_latest_starts, ready_time, settle
from planning.engine._search.workbench import LATE_ORDERS, MOST_LIFTED, Workbench, pick_late_order, trace_holdups

# Chances
_FROM_A_LATE_ORDER = 0.35
_NEIGHBOURS_OFF_THE_CHAIN = 0.6


class Manners(NamedTuple):
    """What an order being queued counts against each minute of its own finish."""

    pushing: float  # the next operation back
    harming: float  # pushing it so far that some order ends later than it may
    occupying: float  # the machine
    noise: float


@internal
def move_orders(orders: Orders, centres: Centres, graph: Graph, bench: Workbench) -> bool:
    chance = bench.chance
    count = _choose_orders(orders, centres, graph, bench)
    _set_deadlines(orders, graph, bench)
    for order in bench.lifted[:count]:
        for operation in range(orders.first_operation[order], orders.first_operation[order + 1]):
            if orders.locked[operation]:
                hold(graph, operation, 0)
            else:
                take_out(orders, centres, graph, operation)
    settle(orders, centres, graph)
    for turn in range(count):
        pick = 0 if turn == 0 and below(chance, 2) else turn + below(chance, count - turn)
        order, bench.lifted[pick] = bench.lifted[pick], bench.lifted[turn]
        if graph.prices[0].a_move > 0 and _has_home(orders, graph, order) and below(chance, 2):
            if not _send_home(orders, centres, graph, order):
                return False
            continue
        if not _queue_order(orders, centres, graph, bench, order):
            return False
    return True


@inlined
def _set_deadlines(orders: Orders, graph: Graph, bench: Workbench) -> None:
    """How late each order may end without costing more than it does now."""
    lateness_is_free = bench.status[0].objective == LATE_ORDERS
    for order in range(len(graph.due)):
        end = completion(orders, graph, order)
        is_free = graph.weight[order] == 0 or (lateness_is_free and end > graph.due[order])
        bench.deadlines[order] = min(NEVER if is_free else max(end, graph.due[order]), graph.prices[0].horizon)


@inlined
def _choose_orders(orders: Orders, centres: Centres, graph: Graph, bench: Workbench) -> int:
    """A late order with some that hold it up, or any order with some of its neighbours in the queues."""
    chance, wanted = bench.chance, 1 + below(bench.chance, MOST_LIFTED)
    from_late = uniform(chance) < _FROM_A_LATE_ORDER
    seed = pick_late_order(orders, graph, chance) if from_late else below(chance, len(graph.due))
    chain_length = trace_holdups(orders, centres, graph, bench, seed)
    bench.lifted[0], count = seed, 1
    for _ in range(3 * wanted):
        if count == wanted:
            break
        operation = bench.chain[below(chance, chain_length)]
        if uniform(chance) < _NEIGHBOURS_OFF_THE_CHAIN:
            operation = orders.first_operation[seed] + below(
                chance, orders.first_operation[seed + 1] - orders.first_operation[seed]
            )
            backwards = uniform(chance) < 0.7
            for _ in range(1 + below(chance, 4)):
                operation = graph.nodes[operation].previous if backwards else graph.nodes[operation].next
        order, is_new = graph.nodes[operation].order, is_operation(graph, operation)
        for entry in range(count):
            is_new &= bench.lifted[entry] != order
        if is_new:
            bench.lifted[count] = order
            count += 1
    return count


@inlined
def _draw_manners(bench: Workbench) -> Manners:
    chance = bench.chance
    return Manners(
        pushing=0.3 * uniform(chance) ** 2,
        harming=4 * np.exp(4 * uniform(chance)),
        occupying=4 * uniform(chance),
        noise=0.3 * bench.status[0].typical_minutes * uniform(chance),
    )


@inlined
def _queue_order(orders: Orders, centres: Centres, graph: Graph, bench: Workbench, order: int) -> bool:
    """Put each operation of an order that is out into the place that scores best."""
    find_latest_starts(centres, graph, bench.deadlines, bench.latest)
    manners = _draw_manners(bench)
    for operation in range(orders.first_operation[order], orders.first_operation[order + 1]):
        if orders.locked[operation]:
            continue
        ready = ready_time(orders, graph, operation)
        option, previous = _best_place(orders, centres, graph, bench, operation, ready, manners)
        if not put_in(orders, centres, graph, operation, option, previous):
            return False
        settle(orders, centres, graph)
        bench.latest[operation] = graph.nodes[operation].working_start
    return True


@inlined
def _best_place(
    orders: Orders, centres: Centres, graph: Graph, bench: Workbench, operation: int, ready: int, manners: Manners
) -> tuple[int, int]:
    best_score, best_option, best_previous = np.inf, 0, 0
    for option in range(orders.first_option[operation], orders.first_option[operation + 1]):
        centre, minutes = orders.centre[option], orders.minutes[option]
        timeline = centres.timeline[centre]
        working_ready = first_chance(orders, centres, option, ready)
        for lane in range(centres.first_lane[centre], centres.first_lane[centre + 1]):
            previous, previous_end = len(graph.rank) + lane, 0
            while True:
                following = graph.nodes[previous].next
                after, is_last = graph.nodes[following], not is_operation(graph, following)
                # What ends before the operation is ready may be what it follows, so no place before that is tried.
                if is_last or after.working_end > working_ready:
                    if end_of(centres, timeline, max(working_ready, previous_end), minutes) >= best_score:
                        break
                    room = room_after(orders, centres, graph, previous, option)
                    start = max(working_ready, previous_end + room)
                    room_behind = 0 if is_last else _room_before(orders, centres, option, after.option)
                    clear = start + minutes + room_behind
                    score = end_of(centres, timeline, start, minutes) + manners.noise * uniform(bench.chance)
                    score += manners.occupying * max(0, room + minutes + room_behind - after.changeover)
                    score += manners.pushing * max(0, clear - after.working_start)
                    score += manners.harming * max(0, clear - bench.latest[following])
                    if score < best_score:
                        best_score, best_option, best_previous = score, option, previous
                if is_last:
                    break
                previous, previous_end = following, after.working_end
    return best_option, best_previous


@inlined
def _room_before(orders: Orders, centres: Centres, option: int, following_option: int) -> int:
    return (
        room_between(orders, centres, option, following_option)
        if has_changeovers(centres, orders.centre[option])
        else 0
    )


@inlined
def _has_home(orders: Orders, graph: Graph, order: int) -> bool:
    """True if the whole order has a place in the plan being kept to."""
    return bool(graph.home_lane[orders.first_operation[order]] >= 0)


@inlined
def _send_home(orders: Orders, centres: Centres, graph: Graph, order: int) -> bool:
    """Queue an order where the plan being kept to has it, and hold each operation until its time there."""
    for operation in range(orders.first_operation[order], orders.first_operation[order + 1]):
        lane, start, option = graph.home_lane[operation], graph.home_start[operation], orders.first_option[operation]
        if orders.locked[operation]:
            hold(graph, operation, start)
            continue
        while lane >= centres.first_lane[orders.centre[option] + 1]:
            option += 1
        previous = len(graph.rank) + lane
        while graph.nodes[graph.nodes[previous].next].working_start < start:
            previous = graph.nodes[previous].next
        if not put_in(orders, centres, graph, operation, option, previous):
            return False
        graph.nodes[operation].held_until = start
    settle(orders, centres, graph)
    return True
