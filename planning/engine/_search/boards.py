"""Moves plans between the heuristics' board and the search's graph."""

import numpy as np

from dss.kernels import kernel
from planning.engine._arrays import Centres, Orders
from planning.engine._board import Board, empty_board, insert
from planning.engine._search.goal import Goal, Homes
from planning.engine._search.graph import Graph, Indices, Records, empty_graph, keep
from planning.engine._search.queues import put_in
from planning.engine._search.timing import settle
from planning.engine._working_time import Integers


def graph_of(
    goal: Goal, plan: Board | Homes, held_until: Integers | None = None, home_starts: Integers | None = None
) -> Graph:
    """A graph with the plan's queues, less any operation without a lane. With `home_starts`, moves are counted."""
    graph = empty_graph(goal.orders, goal.centres)
    graph.prices[0] = goal.a_late_order, goal.a_move, goal.horizon
    graph.weight[:] = goal.weights
    if goal.homes and home_starts is not None:
        graph.home_lane[:], graph.home_start[:] = goal.homes.lane, home_starts
    if held_until is not None:
        graph.nodes["held_until"][: len(held_until)] = held_until
    by_start = np.lexsort([goal.turns, plan.end, plan.start])
    set_ranking(graph, by_start)
    _append_each(goal.orders, goal.centres, graph, plan.option, plan.lane, by_start[plan.lane[by_start] >= 0])
    return graph


def set_ranking(graph: Graph, ranked: Integers | Indices) -> None:
    graph.ranked[:] = graph.kept_ranked[:] = ranked
    graph.rank[ranked] = np.arange(len(ranked))


def board_of(goal: Goal, nodes: Records, ranked: Indices) -> Board:
    board = empty_board(goal.orders, goal.centres)
    _fill_board(goal.orders, goal.centres, board, nodes, ranked)
    return board


@kernel
def _append_each(
    orders: Orders, centres: Centres, graph: Graph, options: Integers, lanes: Integers, operations: Integers
) -> None:
    for operation in operations:
        last = int(graph.nodes[len(graph.rank) + lanes[operation]].previous)
        put_in(orders, centres, graph, operation, options[operation], last)
    settle(orders, centres, graph)
    keep(graph)


@kernel
def _fill_board(orders: Orders, centres: Centres, board: Board, nodes: Records, ranked: Indices) -> None:
    for operation in ranked:
        node = nodes[operation]
        if node.placed:
            place = board.length[node.lane]
            insert(orders, centres, board, operation, node.option, node.lane, place, node.working_start)
