"""What a worker's process does with the id of an attempt."""

import logging
import time
from datetime import datetime
from functools import lru_cache
from typing import Any

from django.db import InterfaceError, OperationalError, connection

from dss.documents import Json
from dss.errors import InputError
from dss.jobs import arrays, ledger
from dss.jobs.kinds import KINDS
from dss.jobs.models import Attempt, Job, Outcome

DATABASE_TROUBLE = (InterfaceError, OperationalError)
_SECONDS_BETWEEN_REPORTS = 0.25
_NOT_NEEDED = ("part__output", "part__arrays", "part__job__payload", "part__job__arrays", "part__job__result")

logger = logging.getLogger(__name__)


class _UnwantedError(Exception):
    """The job has ended, or the part has been given to another worker."""


def run_attempt(attempt_id: int) -> None:
    """Only trouble with the database is raised, since that is no fault of the job's."""
    attempts = Attempt.objects.select_related("part__job").defer(*_NOT_NEEDED)
    if not (attempt := attempts.filter(pk=attempt_id, outcome=Outcome.RUNNING).first()):
        return
    try:
        _run(attempt)
    except _UnwantedError:
        pass
    except DATABASE_TROUBLE:
        raise
    except InputError as error:
        ledger.fail(attempt, str(error))
    except Exception as error:
        logger.exception("%s of job %s failed", attempt.part, attempt.part.job_id)
        cause = "it ran out of memory" if isinstance(error, MemoryError) else error
        ledger.fail(attempt, f"Makeready failed, and the log of {attempt.worker} has the details: {cause}")


def forget_job() -> None:
    _opened.cache_clear()


def _run(attempt: Attempt) -> None:
    part, job, kind = attempt.part, attempt.part.job, KINDS[attempt.part.job.kind]
    report = _Reporter(attempt)
    job.payload, prepared = _opened(job.pk, job.created, job.kind)
    began, processor_began = time.monotonic(), time.process_time()
    output = kind.run_part(prepared, part.payload, report)
    attempt.processor_seconds = time.process_time() - processor_began
    if ledger.hand_in(attempt, output, time.monotonic() - began, kind.is_final(prepared, output)):
        result = kind.merge(prepared, _all_outputs(attempt, output), lambda *_: report(1.0))
        attempt.processor_seconds = time.process_time() - processor_began
        ledger.finish(attempt, job, result)


@lru_cache(maxsize=1)
def _opened(job_id: int, created: datetime, kind: str) -> tuple[Json, Any]:
    """A job's input is fetched and checked once, however many of its parts the process runs."""
    if (payload := arrays.read(Job.objects.filter(pk=job_id), "payload").get(job_id)) is None:
        raise _UnwantedError
    return payload, KINDS[kind].prepare(payload)


def _all_outputs(last: Attempt, its_output: Json) -> list[Json]:
    outputs = arrays.read(last.part.job.parts.exclude(pk=last.part_id), "output") | {last.part_id: its_output}
    if not Attempt.objects.filter(pk=last.pk, outcome=Outcome.RUNNING).exists():  # so outputs may have been cleared
        raise _UnwantedError
    return [outputs[pk] for pk in sorted(outputs)]


class _Reporter:
    """Records a part's progress and best cost, and tells it if it is to stop or is no longer wanted."""

    def __init__(self, attempt: Attempt) -> None:
        self.attempt, self.part, job = attempt, attempt.part, attempt.part.job
        self.began = self.work_began = self.last_report = time.monotonic()
        self.job_seconds_before = (attempt.started - (job.started or attempt.started)).total_seconds()
        self.should_stop = job.stop_requested

    def __call__(self, done: float, cost: float | None = None, /) -> bool:
        curve, now = self.part.curve, time.monotonic()
        if cost is not None and (not curve or cost < curve[-1][1]):
            seconds = round(self.job_seconds_before + now - self.began, 2)
            if len(curve) > 1 and seconds < 1.02 * curve[-2][0]:  # which bounds the points of a long run
                curve.pop()
            curve.append([seconds, cost])
        self.part.progress = min(1.0, max(done, self.part.progress))
        if not self.part.progress:  # waiting for a compiler says nothing of the pace
            self.work_began = now
        if now - self.last_report >= _SECONDS_BETWEEN_REPORTS:
            try:
                self._record(now - self.work_began)
            except DATABASE_TROUBLE:  # the work goes on, and the database may be back by its end
                connection.close()
            self.last_report = time.monotonic()
        return self.should_stop

    def sketch(self, so_far: Json) -> None:
        self.part.sketch = so_far

    def _record(self, seconds: float) -> None:
        if not ledger.part_in_hand(self.attempt).update(
            progress=self.part.progress, seconds=seconds, **self.part.findings
        ):
            raise _UnwantedError
        self.should_stop = Job.objects.filter(pk=self.part.job_id, stop_requested=True).exists()
