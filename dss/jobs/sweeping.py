"""Queues again what a silent worker held, and clears old data. Every server and worker sweeps."""

import threading
import time
from datetime import timedelta

from django.db import transaction
from django.db.models import Exists, OuterRef, QuerySet
from django.db.models.functions import Now

from dss.history.undoing import forget_old_deletions
from dss.jobs import ledger
from dss.jobs.models import LONGEST_SILENCE, Attempt, Job, Outcome, Part, Worker
from dss.jobs.repeating import repeat

OUTPUTS_KEPT = timedelta(hours=1)
PARTS_KEPT = timedelta(days=7)
_SECONDS_BETWEEN_SWEEPS = 2
_SECONDS_OF_DOUBT = 5
_SECONDS_BETWEEN_CLEARINGS = 600
_JOBS_CLEARED_AT_ONCE = 20


def running_attempts() -> QuerySet[Attempt]:
    return Attempt.objects.filter(outcome=Outcome.RUNNING).select_related("part").only("worker", "part__job")


class Sweeper:
    """A database that was locked or away makes everybody look silent, so a suspect first gets time to speak."""

    def __init__(self) -> None:
        self._suspected_since: dict[int, float] = {}
        self._next_clearing = time.monotonic()

    def start(self, until: threading.Event) -> threading.Thread:
        return repeat(self.sweep, _SECONDS_BETWEEN_SWEEPS, until, stays_connected=False)

    def sweep(self) -> None:
        suspected, self._suspected_since = self._suspected_since, {}  # so that a failure starts the doubt afresh
        Worker.objects.filter(seen__lt=Now() - LONGEST_SILENCE).delete()  # a write, which waits out SQLite's lock
        for attempt in running_attempts().filter(seen__lt=Now() - LONGEST_SILENCE):
            since = self._suspected_since[attempt.pk] = suspected.get(attempt.pk, time.monotonic())
            if time.monotonic() - since >= _SECONDS_OF_DOUBT:
                ledger.release(attempt, f"its worker, {attempt.worker}, went silent")
        if time.monotonic() >= self._next_clearing:
            self._next_clearing = time.monotonic() + _SECONDS_BETWEEN_CLEARINGS
            clear_old_data()
            forget_old_deletions()


def clear_old_data() -> None:
    """A job keeps its result for good, and a search its curve."""
    stale = Job.objects.filter(finished__lt=Now() - OUTPUTS_KEPT)
    Part.objects.exclude(key="").filter(job__in=stale).update(key="", output=None, arrays=None)
    old = Job.objects.filter(finished__lt=Now() - PARTS_KEPT)
    has_attempts = Exists(Attempt.objects.filter(part__job=OuterRef("pk")))
    has_plain_parts = Exists(Part.objects.filter(job=OuterRef("pk"), curve=[]))
    while _clear_some(old.filter(has_attempts | has_plain_parts)):
        pass
    old.filter(payload__isnull=False).update(payload=None, arrays=None)


@transaction.atomic
def _clear_some(jobs: QuerySet[Job]) -> bool:
    ids = list(jobs.select_for_update().order_by("pk").values_list("pk", flat=True)[:_JOBS_CLEARED_AT_ONCE])
    Attempt.objects.filter(part__job__in=ids).delete()
    Part.objects.filter(job__in=ids, curve=[]).delete()
    return bool(ids)
