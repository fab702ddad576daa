"""First sequences, by the rules of Madureira and Pinho de Sousa."""

import heapq
from graphlib import TopologicalSorter
from itertools import pairwise

import numpy as np

from planning.documents._job_list import StartRule
from planning.engine._one_machine.machine import Machine
from planning.engine._working_time import Integers


def first_sequence(machine: Machine, rule: StartRule, swaps: int | None, random: np.random.Generator) -> Integers:
    count = len(machine.due)
    if rule == "random":
        return _with_precedences(machine, random.permutation(count))
    per_weight = np.divide(machine.due, machine.weight, out=np.full(count, np.inf), where=machine.weight > 0)
    jobs = np.argsort({"spt": machine.duration, "ratio": per_weight}.get(rule, machine.due), kind="stable")
    if rule == "redd" and count > 1:
        for _ in range((4 if count <= 30 else 7) if swaps is None else swaps):
            pair = random.choice(count, 2, replace=False)
            jobs[pair] = jobs[pair[::-1]]
    return _with_precedences(machine, jobs)


def _with_precedences(machine: Machine, jobs: Integers) -> Integers:
    """Always the first of these jobs that waits for no other."""
    if not len(machine.predecessor):
        return jobs.astype(np.int64)
    place = np.argsort(jobs)
    spans = enumerate(pairwise(machine.first_predecessor))
    sorter = TopologicalSorter({int(place[job]): place[machine.predecessor[a:b]].tolist() for job, (a, b) in spans})
    sorter.prepare()
    ready: list[int] = []
    places = []
    while sorter.is_active():
        for freed in sorter.get_ready():
            heapq.heappush(ready, freed)
        places.append(heapq.heappop(ready))
        sorter.done(places[-1])
    return jobs[places].astype(np.int64)
