"""The plans that the search may start from: the heuristics', and an earlier plan."""

from collections.abc import Callable

import numpy as np

from planning.engine._arrays import owners, timeline_at
from planning.engine._board import Board, copy_of, empty_board
from planning.engine._iterative import iterate
from planning.engine._ordering import placing_sequence
from planning.engine._placing import place_orders
from planning.engine._search.boards import board_of, graph_of
from planning.engine._search.goal import Goal, Homes
from planning.engine._work import Work
from planning.engine._working_time import Integers


def placed(goal: Goal, sequence: Integers) -> Board:
    board = empty_board(goal.orders, goal.centres)
    place_orders(goal.orders, goal.centres, board, sequence)
    return board


def heuristic_boards(goal: Goal, report: Callable[[float], object]) -> tuple[list[Board], Integers]:
    """Every heuristic's plan, and the best order of placing among theirs and that by due date alone."""
    orders, centres = goal.orders, goal.centres
    sequences = [placing_sequence(orders, centres, method) for method in ("forward", "manual", "edd")]
    sequences.append(np.argsort(orders.due, kind="stable"))
    boards = [placed(goal, sequence) for sequence in sequences]
    best_sequence = sequences[min(range(len(boards)), key=lambda index: goal.score(boards[index]))]
    boards.append(copy_of(boards[0]))
    iterate(orders, centres, boards[-1], sequences[0], report)
    return boards, best_sequence


def find_homes(work: Work) -> Homes:
    """An order counts as new if it has a new operation, or a route that now runs against its old times."""
    orders, (lane, start, end) = work.orders, work.homes
    option, order_of, followers = (
        work.options_on(lane),
        owners(orders.first_operation),
        owners(orders.first_predecessor),
    )
    against = followers[start[followers] < end[orders.predecessor]]
    is_new = np.isin(order_of, [*order_of[option < 0], *order_of[against]])
    return Homes(option, np.where(is_new, -1, lane), start, end)


def home_starts(goal: Goal, homes: Homes) -> Integers:
    """In working time."""
    starts, timelines = np.zeros_like(homes.start), goal.centres.timeline[goal.orders.centre[homes.option]]
    for timeline in np.unique(timelines):
        own = (timelines == timeline) & (homes.lane >= 0)
        starts[own] = timeline_at(goal.centres, timeline).worked_by(homes.start[own].clip(0, goal.horizon))
    return starts


def earlier_board(goal: Goal, homes: Homes) -> Board:
    """The earlier plan's queues, with nothing sooner than it was, and new orders in the gaps."""
    orders = goal.orders
    graph = graph_of(goal, homes, held_until=home_starts(goal, homes))
    board = board_of(goal, graph.nodes, graph.ranked)
    by_due = np.argsort(orders.due, kind="stable")
    place_orders(orders, goal.centres, board, by_due[homes.lane[orders.first_operation[by_due]] < 0])
    return board
