"""Iterated dynasearch for weighted tardiness (after Congram, Potts and van de Velde), with insertions too.

One step finds, by dynamic programming, the best set of swaps and insertions that do not overlap.
"""

from itertools import count
from typing import NamedTuple

import numpy as np

from dss.chance import Chance, below
from dss.kernels import inlined, internal, kernel
from planning.engine._one_machine.machine import Floats, Line, Machine, keep_trial, line_of, rotate, swap
from planning.engine._one_machine.run import Run
from planning.engine._working_time import Integers

_SWAP, _TO_THE_END, _TO_THE_FRONT = range(3)
_KICKS_FROM_ONE_BASE = 5
_SWAPS_IN_A_KICK = 6
_GAIN = 1e-7


class _Table(NamedTuple):
    """For the jobs before each position."""

    change: Floats  # the best change in their cost
    last_move: Integers
    move_start: Integers
    late_weight: Floats
    gain_without: Floats  # how the jobs after this one change if it leaves


def iterated_dynasearch(run: Run) -> None:
    """An iteration is a kick and a descent. A base that has long brought nothing is given up."""
    line = run.begin("edd")
    table = _Table(*(np.zeros(run.size + 1, kind) for kind in (float, np.int64, np.int64, float, float)))
    base, base_cost, stale = line.jobs.copy(), np.inf, 0
    steps = max(1, 20_000 // run.size**2)
    for round_number in count():
        for _ in range(_KICKS_FROM_ONE_BASE):
            while not _descend(run.machine, line, table, 10 * steps) and run.goes_on(0):
                run.offer(line.jobs, line.cost)
            run.offer(line.jobs, line.cost)
            stale = 0 if line.cost < base_cost else stale + 1
            if line.cost <= base_cost:
                base, base_cost = line.jobs.copy(), line.cost
            _kick(run.machine, line, _SWAPS_IN_A_KICK, run.chance)
        if not run.goes_on((round_number + 1) * _KICKS_FROM_ONE_BASE):
            return
        line = line_of(run.machine, base)
        if stale > 3 * run.size:
            base_cost = np.inf
        _kick(run.machine, line, _SWAPS_IN_A_KICK if base_cost < np.inf else run.size, run.chance)


@kernel
def _kick(machine: Machine, line: Line, swaps: int, chance: Chance) -> None:
    """Sort neighbours that are on time by due date, which costs nothing, and then swap at random."""
    for position in range(len(line.jobs) - 1):
        first, second = line.trial[position], line.trial[position + 1]
        if line.time_before[position + 2] <= machine.due[second] < machine.due[first]:
            swap(line.trial, position, position + 1)
    for _ in range(swaps):
        swap(line.trial, below(chance, len(line.jobs)), below(chance, len(line.jobs)))
    keep_trial(machine, line, 0)


@kernel
def _descend(machine: Machine, line: Line, table: _Table, most_steps: int) -> bool:
    """True at a local optimum."""
    for _ in range(most_steps):
        _fill_table(machine, line, table)
        if table.change[-1] > -_GAIN * max(1.0, 1e-6 * line.cost_before[-1]):
            return True
        _make_moves(line, table)
        keep_trial(machine, line, 0)
    return False


@inlined
def _tardiness(machine: Machine, job: int, end: float) -> float:
    return float(machine.weight[job] * max(0.0, end - machine.due[job]))


@internal
def _fill_table(machine: Machine, line: Line, table: _Table) -> None:
    time, cost = line.time_before, line.cost_before
    for last in range(len(line.jobs)):
        job, end, own = line.jobs[last], time[last + 1], cost[last + 1] - cost[last]
        table.late_weight[last + 1] = table.late_weight[last] + machine.weight[job] * (end > machine.due[job])
        table.gain_without[last] = 0.0
        best, best_move, best_start, pushed_back = table.change[last], _SWAP, last, 0.0
        for first in range(last - 1, -1, -1):
            other, others_own = line.jobs[first], cost[first + 1] - cost[first]
            job_ahead = _tardiness(machine, job, time[first] + machine.duration[job]) - own
            other_behind = _tardiness(machine, other, end) - others_own
            table.gain_without[first] += _tardiness(machine, job, end - machine.duration[other]) - own
            pushed_back += _tardiness(machine, other, time[first + 1] + machine.duration[job]) - others_own
            before, shift = table.change[first], machine.duration[job] - machine.duration[other]
            to_the_end = before + other_behind + table.gain_without[first]
            if to_the_end < best - _GAIN:
                best, best_move, best_start = to_the_end, _TO_THE_END, first
            to_the_front = before + job_ahead + pushed_back
            if to_the_front < best - _GAIN:
                best, best_move, best_start = to_the_front, _TO_THE_FRONT, first
            ends_swapped = before + job_ahead + other_behind
            # Tardiness is convex, so the late jobs between the two bound what the shift can gain.
            if ends_swapped + shift * (table.late_weight[last] - table.late_weight[first + 1]) < best - _GAIN:
                swapped = ends_swapped + _change_if_shifted(machine, line, first + 1, last, shift)
                if swapped < best - _GAIN:
                    best, best_move, best_start = swapped, _SWAP, first
        table.change[last + 1], table.last_move[last + 1], table.move_start[last + 1] = best, best_move, best_start


@inlined
def _change_if_shifted(machine: Machine, line: Line, first: int, stop: int, shift: float) -> float:
    change = line.cost_before[first] - line.cost_before[stop]
    for position in range(first, stop):
        change += _tardiness(machine, line.jobs[position], line.time_before[position + 1] + shift)
    return float(change)


@inlined
def _make_moves(line: Line, table: _Table) -> None:
    stop = len(line.jobs)
    while stop > 0:
        first, last = table.move_start[stop], stop - 1
        if table.last_move[stop] == _SWAP:
            swap(line.trial, first, last)
        else:
            turn = 1 if table.last_move[stop] == _TO_THE_END else last - first
            rotate(line, first, stop, turn)
        stop = first
