"""One run of one method: its random numbers, its budget and the best that it has met."""

import numpy as np

from dss.chance import new_chance
from dss.progress import Report
from planning.documents import SequenceOptions
from planning.documents._job_list import StartRule
from planning.engine._budget import Budget
from planning.engine._one_machine.machine import LATE_JOBS, MAX_LATENESS, ROUNDING, Line, Machine, line_of, lower_bound
from planning.engine._one_machine.starts import first_sequence
from planning.engine._working_time import Integers


class Run:
    def __init__(self, machine: Machine, options: SequenceOptions, stream: int, report: Report) -> None:
        self.machine, self.options, self.size = machine, options, len(machine.due)
        seed = options.seed or 0
        self.random, self.chance = np.random.default_rng([seed, stream]), new_chance(seed, stream)
        self.budget = Budget(options.time_limit, options.iterations, report)
        self.lower_bound = lower_bound(machine)
        self.best_jobs, self.best_cost = np.arange(self.size), np.inf
        self.curve: list[tuple[float, float]] = []  # the seconds at which each better cost was found

    @property
    def typical_change(self) -> float:
        """What it costs to delay a late job by a job's length: the scale of temperatures."""
        machine = self.machine
        time = 1.0 if machine.objective == LATE_JOBS else machine.duration.mean() + machine.changeover.mean()
        return float(time * (1.0 if machine.objective == MAX_LATENESS else machine.weight.mean()))

    @property
    def is_proven(self) -> bool:
        return self.size == 1 or self.best_cost <= self.lower_bound + ROUNDING

    @property
    def is_good_enough(self) -> bool:
        return self.is_proven or (self.options.target is not None and self.best_cost <= self.options.target)

    def begin(self, default: StartRule) -> Line:
        line = line_of(
            self.machine, first_sequence(self.machine, self.options.start or default, self.options.swaps, self.random)
        )
        self.offer(line.jobs, line.cost)
        return line

    def offer(self, jobs: Integers, cost: float) -> None:
        if cost < self.best_cost:
            self.best_jobs, self.best_cost = jobs.copy(), cost
            self.curve.append((self.budget.elapsed, cost))

    def goes_on(self, iterations: int) -> bool:
        return self.budget.spent(iterations, self.best_cost) < 1 and not self.is_good_enough
