"""Annealing over the order in which orders are placed. It settles quickly which orders go first."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from dss.chance import Chance, below, exponential, uniform
from dss.kernels import inlined, kernel
from planning.engine._arrays import Centres, Orders
from planning.engine._board import Board, empty_board
from planning.engine._placing import place_order
from planning.engine._search.graph import Graph
from planning.engine._working_time import Integers

_LATE_ORDERS_FORWARD, _SWAPS = 0.3, 0.2  # shares of the moves
_MEAN_DISTANCE = 0.08  # of the list
_LIKELY_TO_REMAIN = 0.7  # of the strain behind the change; counting on it ends most bad trials early


class OrderList(NamedTuple):
    board: Board
    sequence: Integers
    strain_before: NDArray[np.float64]  # of the orders before each position, and of all of them last


class Lists(NamedTuple):
    kept: OrderList
    trial: OrderList
    best_sequence: Integers
    best_strain: NDArray[np.float64]
    best_ends: Integers  # per operation
    is_kept: NDArray[np.bool_]  # per operation: on the trial board as on the kept one


def new_lists(orders: Orders, centres: Centres, sequence: Integers) -> Lists:
    kept, trial = (
        OrderList(empty_board(orders, centres), sequence.copy(), np.full(len(sequence) + 1, np.inf)) for _ in range(2)
    )
    kept.strain_before[0] = 0
    ends = np.zeros_like(orders.wait_after)
    return Lists(kept, trial, sequence.copy(), np.full(1, np.inf), ends, np.zeros(len(ends), np.bool_))


@kernel
def anneal_list(
    orders: Orders, centres: Centres, graph: Graph, lists: Lists, moves: int, temperature: float, chance: Chance
) -> None:
    kept, trial = lists.kept, lists.trial
    for _ in range(moves):
        for position in range(len(kept.sequence)):
            trial.sequence[position] = kept.sequence[position]
        first, last = (0, 0) if kept.strain_before[-1] == np.inf else _shuffle(chance, kept, trial.sequence)
        allowance = temperature * exponential(chance)
        _copy_start(orders, lists, kept, trial, first)
        if _place_rest(orders, centres, graph, kept, trial, first, last, allowance):
            _copy_start(orders, lists, trial, kept, len(kept.sequence))
            if kept.strain_before[-1] < lists.best_strain[0]:
                lists.best_strain[0] = kept.strain_before[-1]
                for position in range(len(kept.sequence)):
                    lists.best_sequence[position] = kept.sequence[position]
                for operation in range(len(lists.best_ends)):
                    lists.best_ends[operation] = kept.board.end[operation]


@inlined
def _shuffle(chance: Chance, kept: OrderList, sequence: Integers) -> tuple[int, int]:
    """Move one order, a late one forward more often than not, or swap two. Returns the positions between which."""
    count = len(sequence)
    source, forward = below(chance, count), below(chance, 2)
    if uniform(chance) < _LATE_ORDERS_FORWARD:
        for _ in range(50):
            source, forward = below(chance, count), 1
            if kept.strain_before[source + 1] > kept.strain_before[source]:
                break
    distance = 1 + int(exponential(chance) * _MEAN_DISTANCE * count)
    target = max(0, source - distance) if forward else min(count - 1, source + distance)
    order = sequence[source]
    if uniform(chance) < _SWAPS:
        sequence[source] = sequence[target]
    else:
        step = 1 if target > source else -1
        for position in range(source, target, step):
            sequence[position] = sequence[position + step]
    sequence[target] = order
    return min(source, target), max(source, target)


@inlined
def _copy_start(orders: Orders, lists: Lists, source: OrderList, target: OrderList, count: int) -> None:
    """Make the target hold just the first orders of the source, where the source has them."""
    for position in range(len(source.sequence)):
        order = source.sequence[position]
        for operation in range(orders.first_operation[order], orders.first_operation[order + 1]):
            lists.is_kept[operation] = position < count
    for position in range(count):
        target.sequence[position] = source.sequence[position]
    for position in range(count + 1):
        target.strain_before[position] = source.strain_before[position]
    old, new = source.board, target.board
    for lane in range(len(old.length)):
        free = new.first_slot[lane] = old.first_slot[lane]
        for slot in range(free, free + old.length[lane]):
            operation = old.slot_operation[slot]
            new.slot_operation[free], new.option[operation] = operation, old.option[operation]
            new.end[operation] = old.end[operation]
            new.slot_start[free], new.slot_end[free] = old.slot_start[slot], old.slot_end[slot]
            free += lists.is_kept[operation]
        new.length[lane] = free - new.first_slot[lane]


@inlined
def _place_rest(
    orders: Orders,
    centres: Centres,
    graph: Graph,
    kept: OrderList,
    trial: OrderList,
    first: int,
    last: int,
    allowance: float,
) -> bool:
    """False as soon as the trial looks to be worse by more than the allowance."""
    strain, total = trial.strain_before[first], kept.strain_before[-1]
    for position in range(first, len(trial.sequence)):
        order, end = trial.sequence[position], 0
        place_order(orders, centres, trial.board, order, orders.release[order])
        for operation in range(orders.first_operation[order], orders.first_operation[order + 1]):
            end = max(end, trial.board.end[operation])
        if end > graph.due[order]:
            strain += graph.prices[0].a_late_order + graph.weight[order] * (end - graph.due[order])
        trial.strain_before[position + 1] = strain
        still_to_come = _LIKELY_TO_REMAIN * (total - kept.strain_before[position + 1]) if position >= last else 0.0
        if strain + still_to_come > total + allowance:
            return False
    return True
