"""Among plans of the same cost, finds one with less changeover and then less flow time."""

import numpy as np

from dss.chance import Chance, below
from dss.kernels import inlined, kernel
from planning.engine._arrays import Centres, Orders
from planning.engine._board import Board, copy_of
from planning.engine._lifting import Lifted, lift, new_lifted, order_span, put_back, take_off, vacated_lanes_hold
from planning.engine._placing import place_order
from planning.engine._search.boards import board_of, graph_of
from planning.engine._search.goal import Goal
from planning.engine._search.graph import NEVER, Graph, is_operation, keep, undo
from planning.engine._search.operation_moves import relocate
from planning.engine._search.timing import find_latest_starts, recount, settle
from planning.engine._working_time import Integers

_MOST_ORDERS_PLACED_AGAIN = 5000  # beyond that it would take longer than the search
_MOST_REGROUPINGS = 4000
_MORE_WITH_LEEWAY = 5
_STARTS_TRIED = 5  # before the order's present end, and as many after it
_PLACES_LOOKED_AT = 12


def tidy(goal: Goal, board: Board, chance: Chance, leeway: int = 0) -> Board:
    """With a leeway, each order may end so many minutes later than that cost allows."""
    orders, centres = goal.orders, goal.centres
    relaxed = np.minimum(goal.deadlines(board) + leeway, goal.horizon - 1)
    graph = graph_of(goal, board)
    graph.due[:], graph.weight[:] = relaxed if leeway else goal.deadlines(board), 1
    recount(orders, graph)
    changed = np.flatnonzero(centres.families[orders.centre[board.option]] > 1)
    tries = min(_MOST_REGROUPINGS, 40 * len(changed)) * (_MORE_WITH_LEEWAY if leeway else 1)
    _regroup(orders, centres, graph, changed, tries, chance)
    board = board_of(goal, graph.nodes, graph.ranked)
    for _ in range(2 if len(orders.due) <= _MOST_ORDERS_PLACED_AGAIN else 0):
        board = copy_of(board)
        latest_first = np.argsort(-goal.completions(board.end), kind="stable")
        turns = latest_first[~np.logical_or.reduceat(orders.locked, orders.first_operation[:-1])[latest_first]]
        _shorten_orders(orders, centres, board, new_lifted(board), relaxed if leeway else goal.deadlines(board), turns)
    return _start_just_in_time(goal, board)


@kernel
def _regroup(orders: Orders, centres: Centres, graph: Graph, operations: Integers, tries: int, chance: Chance) -> None:
    """Move operations next to others of their family, where that saves changeover and no deadline suffers."""
    for _ in range(tries):
        operation = operations[below(chance, len(operations))]
        node, backwards = graph.nodes[operation], below(chance, 2)
        other, passed_a_stranger = operation, False
        for _ in range(_PLACES_LOOKED_AT):
            other = int(graph.nodes[other].previous if backwards else graph.nodes[other].next)
            if not is_operation(graph, other):
                break
            if orders.family[graph.nodes[other].option] != orders.family[node.option]:
                passed_a_stranger = True
            elif passed_a_stranger:
                _try_place(orders, centres, graph, operation, other if backwards else int(graph.nodes[other].previous))
                break


@inlined
def _try_place(orders: Orders, centres: Centres, graph: Graph, operation: int, previous: int) -> None:
    now, before = graph.tally[0], graph.tally[1]
    is_sound = relocate(orders, centres, graph, operation, graph.nodes[operation].option, previous)
    if is_sound and now.changeover <= before.changeover:
        settle(orders, centres, graph)
        if now.late_orders == 0 and now.missed_pins == 0:
            keep(graph)
            return
    undo(graph)


@kernel
def _shorten_orders(
    orders: Orders, centres: Centres, board: Board, lifted: Lifted, deadlines: Integers, turns: Integers
) -> None:
    """Place each order again from the start at which it gets through fastest, while no other order moves."""
    for order in turns:
        start, end = order_span(orders, board, order)
        best, best_start = (lift(orders, centres, board, lifted, order), end - start), -1
        for step in range(2 * _STARTS_TRIED - 1):
            if step < _STARTS_TRIED:
                not_before = start + (end - start) * step // _STARTS_TRIED
            else:
                not_before = end + (deadlines[order] - end) * (step - _STARTS_TRIED) // _STARTS_TRIED
            place_order(orders, centres, board, order, not_before)
            new_start, new_end = order_span(orders, board, order)
            holds = new_end <= deadlines[order] and vacated_lanes_hold(orders, centres, board, lifted, order)
            outcome = (take_off(orders, centres, board, order), new_end - new_start)
            if holds and outcome < best:
                best, best_start = outcome, not_before
        if best_start < 0:
            put_back(orders, centres, board, lifted, order)
        else:
            place_order(orders, centres, board, order, best_start)


def _start_just_in_time(goal: Goal, board: Board) -> Board:
    """Start each order as late as it can without any order ending later."""
    graph = graph_of(goal, board, held_until=board.working_start)
    latest = np.full(len(graph.nodes), NEVER, np.int64)
    find_latest_starts(goal.centres, graph, goal.completions(board.end), latest)
    is_first = np.diff(goal.orders.first_predecessor) == 0
    graph = graph_of(goal, board, held_until=np.where(is_first, latest[: len(is_first)], 0))
    return board_of(goal, graph.nodes, graph.ranked)
