"""Puts chosen jobs of one machine in the order of least changeover, which is a path through them all."""

import time
from collections import defaultdict
from itertools import pairwise

import numpy as np

from dss.errors import InputError
from planning.documents import ChangeoverOptions, LeastChangeover, OperationName
from planning.documents._edits import SequenceEdit
from planning.engine._arrays import changeover_matrix, families_of
from planning.engine._consequences import compare_plans
from planning.engine._desk.deciding import decide, with_queue
from planning.engine._desk.desk import Desk
from planning.engine._repair.links import Links
from planning.engine._work import Work
from tours.documents import TourOptions, parse_tour
from tours.engine import solve_tour

_MOST_JOBS = 2_000
_LEAST_SECONDS = 0.1


def reorder(desk: Desk, options: ChangeoverOptions) -> LeastChangeover:
    book, lane = desk.book, desk.lane(options.centre, options.machine)
    queue = desk.queue(lane)
    chosen, machine, awaited = _chosen(desk, queue, options), _Machine(desk, lane), _awaited(desk, lane, queue)
    ahead = queue[: queue.index(chosen[0])]
    placed, block = set(ahead), []
    for job in chosen:
        if awaited[job] <= placed:
            placed.add(job)
            block.append(job)
    behind = [job for job in queue if job not in placed]
    ordered, is_optimal = machine.ordered(ahead, block, behind, awaited, options.time_limit)
    before, after = machine.minutes(queue), machine.minutes([*ahead, *ordered, *behind])
    found = LeastChangeover(
        minutes_before=before,
        minutes=min(before, after),
        minutes_saved=max(0, before - after),
        optimal=is_optimal,
        left_in_place=[OperationName(**book.name(job)) for job in chosen if job not in placed],
    )
    if after < before:
        imposed = book.queue(lane, [*ahead, *ordered, *behind])
        found.edit = SequenceEdit(
            kind="sequence", centre=imposed.centre, machine=imposed.machine, operations=imposed.operations
        )
        found.consequences = compare_plans(desk.plan, desk.plan_of(decide(desk, found.edit)))
    return found


class _Machine:
    def __init__(self, desk: Desk, lane: int) -> None:
        centre, _ = desk.book.machine(lane)
        self.book, self.families, self.changeovers = desk.book, families_of(centre), changeover_matrix(centre)
        self.from_what_ran = desk.book.begun.changeovers.get(lane, self.changeovers[0])

    def family(self, job: int) -> int:
        return self.families.get(self.book.step(job).family, 0)

    def minutes(self, queue: list[int]) -> int:
        families = list(map(self.family, queue))
        return int(self.from_what_ran[families[0]] + sum(self.changeovers[pair] for pair in pairwise(families)))

    def ordered(
        self, ahead: list[int], block: list[int], behind: list[int], awaited: dict[int, set[int]], seconds: float
    ) -> tuple[list[int], bool]:
        """A job that the path reaches before one that it must follow waits for another path. That loses the proof."""
        done, deadline, is_optimal = dict.fromkeys(ahead), time.perf_counter() + seconds, True
        while left := [job for job in block if job not in done]:
            before = self.changeovers[self.family(next(reversed(done)))] if done else self.from_what_ran
            path, is_proven = self._path(before, left, behind[:1], max(_LEAST_SECONDS, deadline - time.perf_counter()))
            for job in path:
                if awaited[job] <= done.keys():
                    done[job] = None
            is_optimal = is_optimal and is_proven and len(done) == len(ahead) + len(block)
        return list(done)[len(ahead) :], is_optimal

    def _path(self, before: np.ndarray, jobs: list[int], after: list[int], seconds: float) -> tuple[list[int], bool]:
        """Stop 0 stands for what runs before them and after them. Jobs of one family keep their order."""
        families = [self.family(job) for job in jobs]
        costs = np.pad(self.changeovers[np.ix_(families, families)], (1, 0))
        costs[0, 1:], costs[1:, 0] = before[families], self.changeovers[families, self.family(after[0])] if after else 0
        tour = parse_tour({"stops": [str(stop) for stop in range(len(costs))], "costs": costs})
        found = solve_tour(tour, TourOptions(time_limit=seconds, workers=1))
        waiting = defaultdict[int, list[int]](list)
        for job, family in zip(reversed(jobs), reversed(families), strict=True):
            waiting[family].append(job)
        return [waiting[families[int(stop) - 1]].pop() for stop in found["tour"][1:]], found["optimal"]


def _chosen(desk: Desk, queue: list[int], options: ChangeoverOptions) -> list[int]:
    """In the queue's order."""
    held = {desk.book.number[pin.key] for pin in desk.imposed.pins} | desk.frozen
    if options.operations is None:
        chosen = queue[max((place + 1 for place, job in enumerate(queue) if job in held), default=0) :]
    else:
        named = {desk.operation(name) for name in options.operations}
        for job in sorted(named - set(queue) | named & held):
            cause = "is pinned or frozen" if job in queue else "is not in that machine's queue"
            raise InputError.at("operations", f"{desk.book.words(job)} {cause}")
        chosen = [job for job in queue if job in named]
    if not 2 <= len(chosen) <= _MOST_JOBS:
        raise InputError.at("operations", f"choose from 2 to {_MOST_JOBS:,} jobs to reorder, not {len(chosen):,}")
    return chosen


def _awaited(desk: Desk, lane: int, queue: list[int]) -> dict[int, set[int]]:
    """For each job, those of the queue that it must follow: by its route, or by way of other imposed queues."""
    work = Work(desk.book, with_queue(desk, lane, queue), desk.runs)
    links = Links(work, {other: jobs for other, jobs in work.queues.items() if other != lane})
    first, followers = links.arcs.first_follower.tolist(), links.arcs.follower.tolist()
    bit = {int(work.number[job]): 1 << place for place, job in enumerate(queue)}
    earlier = [0] * len(work.operation)
    for operation in links.order.tolist():
        if passed_on := earlier[operation] | bit.get(operation, 0):
            for follower in followers[first[operation] : first[operation + 1]]:
                earlier[follower] |= passed_on
    masks = {job: earlier[work.number[job]] for job in queue}
    return {job: {queue[at] for at in range(mask.bit_length()) if mask >> at & 1} for job, mask in masks.items()}
