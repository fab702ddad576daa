"""Annealing that moves whole blocks of jobs, for release dates, changeovers, precedences and any objective."""

from itertools import count

import numpy as np

from dss.chance import Chance, below, exponential, uniform
from dss.kernels import kernel
from planning.engine._one_machine.machine import Line, Machine, copy_jobs, keep_trial, rotate, swap, trial_cost
from planning.engine._one_machine.run import Run
from planning.engine._working_time import Integers

_HOT, _COLD = 1.0, 0.003  # times a typical change
_MOVES_IN_AN_ITERATION = 1000
_MEAN_BLOCK = 2.0


def block_annealing(run: Run) -> None:
    """Cools again and again, each time more slowly, so that it has a good answer whenever it is stopped."""
    line = run.begin("edd")
    best_jobs, length, step = line.jobs.copy(), 10.0, 0
    for iteration in count():
        if not run.goes_on(iteration):
            return
        temperature = run.typical_change * _HOT * (_COLD / _HOT) ** (step / length)
        run.offer(best_jobs, _anneal(run.machine, line, temperature, best_jobs, run.best_cost, run.chance))
        step += 1
        if step > length:
            length, step = min(1.5 * length, run.size**2), 0


@kernel
def _anneal(
    machine: Machine, line: Line, temperature: float, best_jobs: Integers, best_cost: float, chance: Chance
) -> float:
    size = len(line.jobs)
    for _ in range(_MOVES_IN_AN_ITERATION):
        length = 2 + int((size - 1) * uniform(chance) ** 2)  # near moves are the likelier to be kept
        first = below(chance, size - length + 1)
        last, kind = first + length - 1, below(chance, 3)
        if kind == 0:
            swap(line.trial, first, last)
        else:
            block = min(length - 1, 1 + int(_MEAN_BLOCK * exponential(chance)))
            rotate(line, first, last + 1, block if kind == 1 else length - block)
        if trial_cost(machine, line, first, last, line.cost_before[-1] + temperature * exponential(chance)) == np.inf:
            copy_jobs(line.jobs, line.trial, first, last + 1)
            continue
        keep_trial(machine, line, first)
        if line.cost_before[-1] < best_cost:
            best_cost = line.cost_before[-1]
            copy_jobs(line.jobs, best_jobs, 0, size)
    return best_cost
