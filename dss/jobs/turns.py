"""Whose part is next. Redis would serve jobs as they came, so the choice is made here, from the rows."""

import time
from collections import Counter
from datetime import timedelta

from django.db.models import Exists, OuterRef, QuerySet
from django.db.models.functions import Now

from dss.jobs import ledger
from dss.jobs.kinds import KINDS
from dss.jobs.models import UNFINISHED, Attempt, Job, Part, State

_MOST_SECONDS_OF_A_SHORT_JOB = 5
_TIME_FOR_AN_IDLE_WORKER = timedelta(seconds=0.5)


def waiting_jobs() -> QuerySet[Job]:
    """Those with a part to take. A kind that only a newer release knows is left to its workers."""
    has_waiting_part = Exists(Part.objects.filter(job=OuterRef("pk"), state=State.QUEUED))
    return Job.objects.filter(has_waiting_part, state__in=UNFINISHED, kind__in=KINDS)


def stuck_short_jobs() -> QuerySet[Job]:
    is_running = Exists(Part.objects.filter(job=OuterRef("pk"), state=State.RUNNING))
    return _passed_over().filter(~is_running, expected_seconds__lte=_MOST_SECONDS_OF_A_SHORT_JOB)


def jobs_of_unserved_workspaces() -> QuerySet[Job]:
    is_served = Exists(Part.objects.filter(job__workspace=OuterRef("workspace"), state=State.RUNNING))
    return _passed_over().filter(~is_served)


def _passed_over() -> QuerySet[Job]:
    return waiting_jobs().filter(created__lt=Now() - _TIME_FOR_AN_IDLE_WORKER)


class Turns:
    """The workspace with the fewest parts running goes first, and then the one that this worker served longest ago.

    Within a workspace the shortest job goes first, and of equals the oldest.
    """

    def __init__(self, worker: str) -> None:
        self._worker = worker
        self._last_served: dict[int, float] = {}

    def take(self, jobs: QuerySet[Job], lane: str = "") -> Attempt | None:
        while waiting := list(jobs.order_by("expected_seconds", "pk").values_list("pk", "workspace")):
            job_id, workspace = self._first_of(waiting)
            if attempt := ledger.claim(job_id, self._worker, lane):
                self._last_served[workspace] = time.monotonic()
                return attempt
        return None

    def _first_of(self, waiting: list[tuple[int, int]]) -> tuple[int, int]:
        if len({workspace for _, workspace in waiting}) == 1:
            return waiting[0]
        running = Counter(Part.objects.filter(state=State.RUNNING).values_list("job__workspace", flat=True))
        return min(waiting, key=lambda job: (running[job[1]], self._last_served.get(job[1], 0.0)))
