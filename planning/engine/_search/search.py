"""One restart of the optimiser: from the best start, through the order list and the graph, to a tidy plan."""

from typing import NamedTuple

import numpy as np

from dss.chance import Chance
from planning.engine._board import Board
from planning.engine._budget import Budget
from planning.engine._repair.repair import comply
from planning.engine._search.annealing import anneal_operations, anneal_orders, note_if_best
from planning.engine._search.boards import board_of, graph_of, set_ranking
from planning.engine._search.goal import Goal
from planning.engine._search.graph import Graph
from planning.engine._search.order_list import anneal_list, new_lists
from planning.engine._search.starts import earlier_board, heuristic_boards, home_starts, placed
from planning.engine._search.tidying import tidy
from planning.engine._search.timing import recount
from planning.engine._search.workbench import OBJECTIVES, Workbench, new_workbench
from planning.engine._working_time import Integers

_OPERATIONS_TOUCHED_A_ROUND = 200_000  # some tens of milliseconds, after which the clock is read
_FEWEST_ROUNDS = 200
_LIST_TEMPERATURES = (1.0, 0.15)


class _Recipe(NamedTuple):
    """Temperatures are in typical changes of cost."""

    list_share: float  # of the budget, spent on the order list
    order_moves: int  # batches in a round
    operation_moves: int
    temperatures: tuple[float, float]
    coolings: int


def _recipe(goal: Goal) -> _Recipe:
    """A small problem gets many moves an operation, and so can afford to be hot, and to cool more than once."""
    size = len(goal.orders.wait_after)
    if goal.objective == "makespan" and not goal.a_move:
        hot = float(np.clip(600 / size, 0.3, 1.8))
        return _Recipe(0.0, int(size > 400), 12, (hot, hot / 6), 1)
    hot = float(np.clip(300 / size, 0.08, 3.0))
    list_share = 0.0 if goal.a_move or goal.work.imposed or not 200 < size < 5000 else 0.35
    return _Recipe(list_share, 1, 2 if size < 5000 else 10, (hot, hot / 6), 4 if size <= 200 else 1)


def _temperature(goal: Goal, temperatures: tuple[float, float], share: float) -> float:
    hot, cold = temperatures
    return float(goal.typical_change * hot * (cold / hot) ** share)


class Search:
    def __init__(self, goal: Goal, budget: Budget, chance: Chance) -> None:
        self.goal, self.budget, self.chance, self.recipe = goal, budget, chance, _recipe(goal)
        self.size = len(goal.orders.wait_after)
        self.moves, self.best_cost = 0, np.inf
        self.most_moves = 2000 + 30 * self.size**3  # a tiny shop is exhausted long before the time is
        rounds_of = min(budget.iterations or self.most_moves, self.most_moves) // _FEWEST_ROUNDS
        self.batch = max(1, min(_OPERATIONS_TOUCHED_A_ROUND // self.size, rounds_of))

    def run(self, repaired: Board | None) -> Board:
        """`repaired` is a plan that keeps all that is imposed, if anything is."""
        goal = self.goal
        boards, sequence = heuristic_boards(goal, self.budget.check_in)
        if repaired is not None:
            made_to_comply = (comply(goal.work, goal.centres, board, goal.objective) for board in boards)
            boards = [repaired, *(board for board in made_to_comply if board is not None)]
        elif goal.homes:
            boards.insert(0, earlier_board(goal, goal.homes))
        self.best_cost = min(goal.score(board).cost for board in boards)
        if self.recipe.list_share and self._spent() < 1:
            boards.append(placed(goal, self._anneal_list(sequence)))
        if self._spent() < 1:
            boards.append(self._anneal_graph(min(boards, key=goal.score)))
        best = min(boards, key=goal.score)
        return best if goal.a_move else min(best, tidy(goal, best, self.chance), key=goal.score)

    def _spent(self) -> float:
        share = self.budget.spent(self.moves, (self.best_cost + self.goal.settled_cost) / self.goal.unit)
        if self.best_cost <= self.goal.lower_bound + 1e-6:
            return 1.0
        return max(share, self.moves / self.most_moves)

    def _bench(self, graph: Graph) -> Workbench:
        bench, goal = new_workbench(graph, self.chance), self.goal
        bench.status[0] = OBJECTIVES[goal.objective], goal.typical_minutes, 0, goal.lower_bound, np.inf, np.inf
        return bench

    def _anneal_list(self, sequence: Integers) -> Integers:
        goal, moves = self.goal, self.batch
        graph, lists = graph_of(goal, placed(goal, sequence)), new_lists(goal.orders, goal.centres, sequence)
        while (share := self._spent() / self.recipe.list_share) < 1:
            temperature = _temperature(goal, _LIST_TEMPERATURES, share)
            anneal_list(goal.orders, goal.centres, graph, lists, moves, temperature, self.chance)
            self.moves += moves
            self.best_cost = min(self.best_cost, goal.cost_of(lists.best_ends))
        return lists.best_sequence

    def _anneal_graph(self, board: Board) -> Board:
        goal, recipe = self.goal, self.recipe
        if goal.homes and goal.a_move:
            starts = home_starts(goal, goal.homes)
            graph = graph_of(
                goal, board, np.where(board.lane == goal.homes.lane, np.minimum(starts, board.working_start), 0), starts
            )
        else:
            graph = graph_of(goal, board)
        bench, batch = self._bench(graph), self.batch
        note_if_best(goal.orders, graph, bench)
        while (spent := self._spent()) < 1:
            share = max(0.0, spent - recipe.list_share) / (1 - recipe.list_share)
            bench.status["temperature"] = _temperature(goal, recipe.temperatures, share * recipe.coolings % 1)
            # Ranks in the order of time keep the stretches that a move must rerank short.
            set_ranking(graph, graph.ranked[np.argsort(graph.nodes["end"][graph.ranked], kind="stable")])
            recount(goal.orders, graph)
            anneal_orders(goal.orders, goal.centres, graph, bench, batch * recipe.order_moves)
            anneal_operations(goal.orders, goal.centres, graph, bench, batch * recipe.operation_moves)
            self.moves += batch * (recipe.order_moves + recipe.operation_moves)
            self.best_cost = min(self.best_cost, float(bench.status["best_cost"][0]))
        return board_of(goal, bench.best_nodes, bench.best_ranked)
