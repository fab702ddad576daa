"""Kernels for the paper's neighbourhood: swap two jobs that are at most `reach` places apart."""

import numpy as np
from numpy.typing import NDArray

from dss.chance import Chance, below, exponential
from dss.kernels import inlined, kernel
from planning.engine._one_machine.machine import Line, Machine, copy_jobs, keep_trial, swap, trial_cost
from planning.engine._working_time import Integers


def swap_pairs(count: int, reach: int) -> Integers:
    """A row of two positions for each move."""
    first, second = np.triu_indices(count, 1)
    return np.column_stack([first, second])[second - first <= reach].astype(np.int64)


@inlined
def _swap_cost(machine: Machine, line: Line, first: int, second: int, limit: float) -> float:
    swap(line.trial, first, second)
    cost = trial_cost(machine, line, first, second, limit)
    swap(line.trial, first, second)
    return cost


@kernel
def choose_swap(
    machine: Machine,
    line: Line,
    pairs: Integers,
    examined: int,
    limit: float,
    take_first: bool,
    is_tabu: NDArray[np.bool_],
    best_ever: float,
    chance: Chance,
) -> tuple[int, int]:
    """The best, or the first, swap that costs less than the limit among a random sample; (0, 0) if there is none.

    A swap of two jobs that is tabu counts only if it beats the best ever.
    """
    chosen = (0, 0)
    for row in range(examined):
        other = row + below(chance, len(pairs) - row)
        first, second = pairs[other, 0], pairs[other, 1]
        pairs[other, 0], pairs[other, 1], pairs[row, 0], pairs[row, 1] = pairs[row, 0], pairs[row, 1], first, second
        own_limit = min(limit, best_ever) if is_tabu[line.jobs[first], line.jobs[second]] else limit
        cost = _swap_cost(machine, line, first, second, own_limit)
        if cost < own_limit:
            chosen, limit = (first, second), cost
            if take_first:
                break
    return chosen


@kernel
def anneal_swaps(
    machine: Machine,
    line: Line,
    pairs: Integers,
    moves: int,
    temperature: float,
    best_jobs: Integers,
    best_cost: float,
    chance: Chance,
) -> float:
    """Random swaps under the Metropolis rule. Returns the cost of `best_jobs`, which it updates."""
    for _ in range(moves):
        row = below(chance, len(pairs))
        first, second = pairs[row, 0], pairs[row, 1]
        if _swap_cost(machine, line, first, second, line.cost_before[-1] + temperature * exponential(chance)) < np.inf:
            swap(line.trial, first, second)
            keep_trial(machine, line, first)
            if line.cost_before[-1] < best_cost:
                best_cost = line.cost_before[-1]
                copy_jobs(line.jobs, best_jobs, 0, len(best_jobs))
    return best_cost
