"""A job list as arrays, and the cost of a sequence."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from dss.kernels import inlined, internal, kernel
from planning.documents import JobList
from planning.documents._job_list import SequenceObjective
from planning.engine._arrays import offsets
from planning.engine._working_time import Integers

Floats = NDArray[np.float64]

TARDINESS, LATE_JOBS, MAX_LATENESS = range(3)
ROUNDING = 1e-9  # so that 0.1 + 0.2 is not late for 0.3
_OBJECTIVES = {"tardiness": TARDINESS, "late-jobs": LATE_JOBS, "max-lateness": MAX_LATENESS}


class Machine(NamedTuple):
    objective: int
    duration: Floats
    due: Floats
    weight: Floats
    release: Floats
    family: Integers  # 1 for a job without one; 0 stands for the machine before its first job
    changeover: Floats  # by the two families
    first_predecessor: Integers
    predecessor: Integers


class Line(NamedTuple):
    """A sequence with what each position has behind it, and a trial that equals it between moves."""

    jobs: Integers
    time_before: Floats
    cost_before: Floats
    trial: Integers
    is_waiting: NDArray[np.bool_]

    @property
    def cost(self) -> float:
        return float(self.cost_before[-1])


def machine_of(job_list: JobList, objective: SequenceObjective) -> Machine:
    jobs = job_list.jobs
    listed = {name for changeover in job_list.changeovers for name in (changeover.from_, changeover.to)}
    used = dict.fromkeys(job.family for job in jobs if job.family and job.family in listed)
    number: dict[str | None, int] = {name: index for index, name in enumerate(used, start=2)}
    changeover = np.zeros((len(number) + 2, len(number) + 2))
    for entry in job_list.changeovers:
        if entry.to in number and (entry.from_ is None or entry.from_ in number):
            changeover[number.get(entry.from_, 0), number[entry.to]] = entry.duration
    index_of = {job.name: index for index, job in enumerate(jobs)}
    duration, due, weight, release = np.array([(j.duration, j.due, j.weight, j.release) for j in jobs], float).T.copy()
    return Machine(
        _OBJECTIVES[objective],
        duration,
        due,
        weight,
        release,
        family=np.array([number.get(job.family, 1) for job in jobs], np.int64),
        changeover=changeover,
        first_predecessor=offsets(len(job.after) for job in jobs),
        predecessor=np.array([index_of[name] for job in jobs for name in job.after], np.int64),
    )


def line_of(machine: Machine, jobs: Integers) -> Line:
    count = len(jobs)
    line = Line(jobs.copy(), np.zeros(count + 1), np.zeros(count + 1), jobs.copy(), np.zeros(count, np.bool_))
    line.cost_before[0] = -np.inf if machine.objective == MAX_LATENESS else 0.0
    keep_trial(machine, line, 0)
    return line


def lower_bound(machine: Machine) -> float:
    """Each job alone; and for the maximum lateness also Jackson's rule, which is exact for the bare jobs."""
    lateness = machine.release + machine.duration - machine.due
    if machine.objective == MAX_LATENESS:
        by_due = np.argsort(machine.due)
        ends = machine.release.min() + np.cumsum(machine.duration[by_due])
        return float(max(lateness.max(), (ends - machine.due[by_due]).max()))
    return float(machine.weight @ (lateness > ROUNDING if machine.objective == LATE_JOBS else lateness.clip(min=0)))


@inlined
def _end_of(machine: Machine, line: Line, position: int, time: float) -> float:
    """When the trial's job at a position ends. Its changeover may run before its release."""
    job = line.trial[position]
    before = machine.family[line.trial[position - 1]] if position else 0
    return float(
        max(time + machine.changeover[before, machine.family[job]], machine.release[job]) + machine.duration[job]
    )


@inlined
def _cost_with(machine: Machine, cost: float, job: int, end: float) -> float:
    lateness = end - machine.due[job]
    if machine.objective == MAX_LATENESS:
        return float(max(cost, lateness))
    if lateness <= ROUNDING:
        return cost
    return float(cost + machine.weight[job] * (lateness if machine.objective == TARDINESS else 1.0))


@internal
def trial_cost(machine: Machine, line: Line, first: int, last: int, limit: float) -> float:
    """The cost of a trial that differs from `first` to `last`; infinite if over the limit or against a precedence."""
    if len(machine.predecessor) and not _keeps_precedences(machine, line, first, last):
        return np.inf
    time, cost, total = line.time_before[first], line.cost_before[first], line.cost_before[-1]
    for position in range(first, len(line.jobs)):
        time = _end_of(machine, line, position, time)
        cost = _cost_with(machine, cost, line.trial[position], time)
        if cost > limit:
            return np.inf
        if position > last and machine.objective != MAX_LATENESS and time >= line.time_before[position + 1]:
            at_least = cost + total - line.cost_before[position + 1]  # the rest cannot end sooner than it did
            if at_least > limit:
                return np.inf
            if time == line.time_before[position + 1]:
                return float(at_least)
    return float(cost)


@inlined
def _keeps_precedences(machine: Machine, line: Line, first: int, last: int) -> bool:
    for position in range(first, last + 1):
        line.is_waiting[line.trial[position]] = True
    kept = True
    for position in range(first, last + 1):
        job = line.trial[position]
        line.is_waiting[job] = False
        for link in range(machine.first_predecessor[job], machine.first_predecessor[job + 1]):
            kept &= not line.is_waiting[machine.predecessor[link]]
    return kept


@kernel
def keep_trial(machine: Machine, line: Line, first: int) -> None:
    for position in range(first, len(line.jobs)):
        job = line.jobs[position] = line.trial[position]
        end = line.time_before[position + 1] = _end_of(machine, line, position, line.time_before[position])
        line.cost_before[position + 1] = _cost_with(machine, line.cost_before[position], job, end)


@inlined
def swap(jobs: Integers, first: int, second: int) -> None:
    jobs[first], jobs[second] = jobs[second], jobs[first]


@inlined
def copy_jobs(source: Integers, target: Integers, first: int, stop: int) -> None:
    for position in range(first, stop):
        target[position] = source[position]


@inlined
def rotate(line: Line, first: int, stop: int, turn: int) -> None:
    """In the trial, move the first `turn` jobs of a stretch to its end."""
    for position in range(first, stop):
        source = position + turn
        line.trial[position] = line.jobs[source if source < stop else source - (stop - first)]
