"""The four searches of Madureira and Pinho de Sousa (1996)."""

from collections import deque
from itertools import count

import numpy as np

from planning.engine._one_machine.machine import ROUNDING, Line, keep_trial
from planning.engine._one_machine.run import Run
from planning.engine._one_machine.swaps import anneal_swaps, choose_swap, swap_pairs

_TABU_ITERATIONS = {20: 50, 30: 100, 60: 200}  # up to that many jobs; 300 beyond
_TEMPERATURES = 100


class _Neighbourhood:
    def __init__(self, run: Run) -> None:
        self.run = run
        self.pairs = swap_pairs(run.size, run.options.reach or max(1, run.size // 4))
        self.examined = min(len(self.pairs), max(1, round(run.options.sample * len(self.pairs))))
        self.is_tabu = np.zeros((run.size, run.size), np.bool_)

    def move(self, line: Line, limit: float, take_first: bool = False) -> list[int]:
        """Make a swap that costs less than the limit, and return its two jobs; or none."""
        run, record = self.run, self.run.best_cost - ROUNDING
        first, second = choose_swap(
            run.machine, line, self.pairs, self.examined, limit, take_first, self.is_tabu, record, run.chance
        )
        if first == second:
            return []
        line.trial[[first, second]] = line.trial[[second, first]]
        keep_trial(run.machine, line, first)
        run.offer(line.jobs, line.cost)
        return [line.jobs[first], line.jobs[second]]

    def improve(self, line: Line) -> bool:
        return bool(self.move(line, line.cost - ROUNDING, self.run.options.improvement == "first"))


def descent(run: Run) -> None:
    """Until the moves examined hold no better sequence."""
    line, neighbourhood = run.begin("edd"), _Neighbourhood(run)
    for iteration in count():
        if not run.goes_on(iteration) or not neighbourhood.improve(line):
            return


def restarts(run: Run) -> None:
    """An iteration is a whole descent from a new start."""
    neighbourhood = _Neighbourhood(run)
    run.budget.iterations = run.budget.iterations or (50 if run.size <= 30 else 100)
    for iteration in count():
        line = run.begin("redd")
        while run.goes_on(iteration) and neighbourhood.improve(line):
            pass
        if not run.goes_on(iteration + 1):
            return


def annealing(run: Run) -> None:
    """An iteration is as many moves as the neighbourhood has, at one temperature."""
    line, pairs = run.begin("edd"), _Neighbourhood(run).pairs
    temperature, best_jobs = run.options.temperature or 2 * run.typical_change, line.jobs.copy()
    run.budget.iterations = run.budget.iterations or _TEMPERATURES
    for iteration in count():
        if not run.goes_on(iteration):
            return
        run.offer(
            best_jobs,
            anneal_swaps(run.machine, line, pairs, len(pairs), temperature, best_jobs, run.best_cost, run.chance),
        )
        temperature *= run.options.cooling


def tabu(run: Run) -> None:
    """An iteration is the best move examined that is not tabu, even if it is for the worse."""
    line, neighbourhood = run.begin("redd"), _Neighbourhood(run)
    recent: deque[list[int]] = deque(maxlen=run.options.tabu_length)
    by_size = next((iterations for size, iterations in _TABU_ITERATIONS.items() if run.size <= size), 300)
    run.budget.iterations = run.budget.iterations or by_size
    for iteration in count():
        if not run.goes_on(iteration):
            return
        recent.append(neighbourhood.move(line, np.inf))
        neighbourhood.is_tabu[:] = False
        for jobs in recent:
            if run.options.tabu_on == "jobs":
                neighbourhood.is_tabu[jobs, :] = neighbourhood.is_tabu[:, jobs] = True
            else:
                neighbourhood.is_tabu[jobs, jobs[::-1]] = True
