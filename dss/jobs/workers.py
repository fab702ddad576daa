"""The workers as one workspace may see them: others' jobs are counted, never named."""

from collections import Counter
from datetime import datetime
from typing import NamedTuple

from dss.jobs.models import Attempt, Outcome, Worker


class WorkerState(NamedTuple):
    name: str
    concurrency: int
    running: int
    is_cut_off: bool
    started: datetime
    seen: datetime


def live_workers() -> list[WorkerState]:
    running = Counter(Attempt.objects.filter(outcome=Outcome.RUNNING).values_list("worker", flat=True))
    return [
        WorkerState(
            worker.name, worker.concurrency, running[worker.name], worker.is_cut_off, worker.started, worker.seen
        )
        for worker in Worker.objects.alive().order_by("name")
    ]
