"""The plans that the search may start from: the heuristics', and an earlier plan."""

from collections.abc import Callable, Sequence

import numpy as np

from planning.documents import PlannedOperation, Shop
from planning.engine._arrays import Orders, offsets, timeline_at
from planning.engine._board import Board, copy_of, empty_board
from planning.engine._iterative import iterate
from planning.engine._ordering import placing_sequence
from planning.engine._placing import place_orders
from planning.engine._search.boards import board_of, graph_of
from planning.engine._search.goal import Goal, Homes
from planning.engine._working_time import Integers, ShopClock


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


def find_homes(shop: Shop, orders: Orders, earlier: Sequence[PlannedOperation]) -> Homes:
    """Match an earlier plan to the shop by names."""
    runs = {(run.order, run.operation): run for run in earlier}
    centre_index = {centre.name: index for index, centre in enumerate(shop.centres)}
    first_lane, clock = offsets(centre.machines for centre in shop.centres), ShopClock(shop)
    order_of = np.repeat(np.arange(len(shop.orders)), np.diff(orders.first_operation))
    homes = Homes(*(np.full(len(order_of), -1, np.int64) for _ in Homes._fields))
    known, stamps = [], []
    for operation, (number, position) in enumerate(zip(order_of.tolist(), orders.listed_at.tolist(), strict=True)):
        order = shop.orders[number]
        run = runs.get((order.name, order.operations[position].name))
        if run and run.centre in order.operations[position].minutes:
            centre, first = centre_index[run.centre], orders.first_option[operation]
            if 1 <= run.machine <= shop.centres[centre].machines:
                homes.option[operation] = first + orders.centre[first:][
                    : len(order.operations[position].minutes)
                ].tolist().index(centre)
                homes.lane[operation] = first_lane[centre] + run.machine - 1
                known.append(operation)
                stamps += [run.start, run.end]
    homes.start[known], homes.end[known] = clock.minutes(stamps).reshape(-1, 2).T
    # An order is new if it has a new operation, or a route that now runs against its old times.
    followers = np.repeat(np.arange(len(order_of)), np.diff(orders.first_predecessor))
    against = followers[homes.start[followers] < homes.end[orders.predecessor]]
    homes.lane[np.isin(order_of, [*order_of[homes.lane < 0], *order_of[against]])] = -1
    return homes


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
