"""Looks for a better sequence for one machine. Each is judged by the plan that imposing it would give."""

import random
import time
from collections.abc import Iterator

import numpy as np

from planning.documents import Suggestion, SuggestionOptions
from planning.documents._edits import SequenceEdit
from planning.engine._consequences import compare_plans
from planning.engine._desk.deciding import decide, with_queue
from planning.engine._desk.desk import Desk
from planning.engine._repair.repair import BARGE, HASTEN, PUSH, Repair
from planning.engine._repair.standing import Attempt, Standing
from planning.engine._work import Work
from planning.engine._working_time import Integers

_LATE_WORK_FORWARD, _INTO_ITS_FAMILY = 0.55, 0.15  # shares of the moves; the rest put off work that has slack
_MEAN_DISTANCE = 5  # places
_TRIES_PER_PAIR = 3  # after which a short queue has nothing new to offer


def suggest(desk: Desk, options: SuggestionOptions) -> Suggestion:
    deadline, lane = time.perf_counter() + options.time_limit, desk.lane(options.centre, options.machine)
    search = _Search(desk, lane)
    first_cost = search.best.cost
    while time.perf_counter() < deadline and search.best.cost > 0 and search.has_more_to_try():
        search.try_another()
    if search.best.cost >= first_cost:
        return Suggestion(sequences_tried=len(search.tried))
    queue = desk.book.queue(lane, search.work.operation[search.queue])
    edit = SequenceEdit(kind="sequence", centre=queue.centre, machine=queue.machine, operations=queue.operations)
    consequences = compare_plans(desk.plan, desk.plan_of(decide(desk, edit)))
    return Suggestion(sequences_tried=len(search.tried), edit=edit, consequences=consequences)


class _Search:
    """A descent: one operation is moved at a time, and the move is kept if the plan is then better."""

    def __init__(self, desk: Desk, lane: int) -> None:
        self.work = work = Work(desk.book, with_queue(desk, lane, desk.queue(lane)), desk.runs)
        self.standing = Standing(work, work.centres(work.first_horizon), desk.objective)
        self.lane, self.queue, self.chance = lane, work.queues[lane], random.Random(0)
        self.best = Repair(self.standing, work.queues).attempt(PUSH)
        self.tried, self.failures, self._rules = {self.queue.tobytes()}, 0, self._by_rule()

    def has_more_to_try(self) -> bool:
        return len(self.queue) > 1 and self.failures < _TRIES_PER_PAIR * len(self.queue) ** 2

    def try_another(self) -> None:
        queue = next(self._rules, None)
        queue = self._neighbour() if queue is None else queue
        self.failures += 1
        if queue.tobytes() in self.tried:
            return
        self.tried.add(queue.tobytes())
        if (attempt := self._outcome(queue)) is not None and attempt.score < self.best.score:
            self.queue, self.best, self.failures = queue, attempt, 0

    def _outcome(self, queue: Integers) -> Attempt | None:
        repair = Repair(self.standing, self.work.queues | {self.lane: queue})
        if not repair.links.can_hold:
            return None
        quick = min((repair.attempt(style) for style in (HASTEN, BARGE)), key=lambda attempt: attempt.score)
        return repair.best() if quick.cost < self.best.cost else None

    def _by_rule(self) -> Iterator[Integers]:
        """By the time that each operation must end for its order to be on time."""
        standing, work = self.standing, self.work
        due = standing.routes.latest_ends(standing.centres, standing.option, work.orders.due[work.order_of])
        keys = np.where(work.orders.pinned, work.pinned_at, np.maximum(due, standing.earliest + standing.minutes))
        yield self.queue[np.argsort(keys[self.queue], kind="stable")]

    def _neighbour(self) -> Integers:
        chance, queue, standing, work = self.chance, self.queue, self.standing, self.work
        ends = standing.completions_of(self.best.board.end)
        is_late = (ends > standing.due_or_last)[work.order_of[queue]]
        draw, distance = chance.random(), 1 + int(chance.expovariate(1 / _MEAN_DISTANCE))
        forward = draw < _LATE_WORK_FORWARD
        source = int(chance.choice(np.flatnonzero(is_late == forward).tolist() or range(len(queue))))
        target = source - distance if forward else source + distance
        family = work.orders.family[standing.option[queue]]
        if draw > 1 - _INTO_ITS_FAMILY and family[source]:
            kin = np.flatnonzero(family == family[source])
            target = int(kin[np.argmin(np.abs(kin - source - chance.choice([-distance, distance])))])
        return np.insert(np.delete(queue, source), min(max(target, 0), len(queue) - 1), queue[source])
