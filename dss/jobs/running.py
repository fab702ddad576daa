"""What a worker does with the id of a part."""

import logging
import time

from django.db import transaction
from django.db.models import Avg, F
from django.utils import timezone

from dss.documents import Json
from dss.errors import InputError
from dss.jobs.kinds import KINDS
from dss.jobs.models import UNFINISHED, Job, Part, State

_SECONDS_BETWEEN_REPORTS = 0.25

logger = logging.getLogger(__name__)


class _JobEndedError(Exception):
    """The job was cancelled, or another of its parts failed."""


def run_part(part_id: int) -> None:
    part = _claim(part_id)
    if part is None:
        return
    try:
        output = KINDS[part.job.kind].run_part(part.job.payload or {}, part.payload, _Reporter(part))
        _complete(part, output)
    except _JobEndedError:
        pass
    except InputError as error:
        end_job(part.job_id, State.FAILED, str(error))
    except Exception as error:
        logger.exception("Part %s of job %s failed", part.pk, part.job_id)
        end_job(part.job_id, State.FAILED, f"Makeready failed, and the server's log has the details: {error}")


@transaction.atomic
def end_job(job_id: int, state: State, error: str = "") -> None:
    """End a job without a result, unless it has ended already."""
    if Job.objects.filter(pk=job_id, state__in=UNFINISHED).update(state=state, error=error, finished=timezone.now()):
        Part.objects.filter(job_id=job_id, state__in=UNFINISHED).update(state=state)


def _claim(part_id: int) -> Part | None:
    if not Part.objects.filter(pk=part_id, state=State.QUEUED).update(state=State.RUNNING, attempts=F("attempts") + 1):
        return None
    part = Part.objects.select_related("job").get(pk=part_id)
    Job.objects.filter(pk=part.job_id, state=State.QUEUED).update(state=State.RUNNING, started=timezone.now())
    return part


class _Reporter:
    """Records a part's progress, and stops the part if its job has ended."""

    def __init__(self, part: Part) -> None:
        self.part = part
        self.last_report = time.monotonic()

    def __call__(self, done: float) -> None:
        if time.monotonic() - self.last_report >= _SECONDS_BETWEEN_REPORTS:
            Part.objects.filter(pk=self.part.pk).update(progress=min(1.0, done))
            progress = Part.objects.filter(job_id=self.part.job_id).aggregate(mean=Avg("progress"))["mean"]
            if not Job.objects.filter(pk=self.part.job_id, state=State.RUNNING).update(progress=progress or 0):
                raise _JobEndedError
            self.last_report = time.monotonic()


@transaction.atomic
def _complete(part: Part, output: Json) -> None:
    """Keep a part's output. The last part to end merges them all, under the job's lock, and so just once."""
    job = part.job
    if not Job.objects.select_for_update().filter(pk=job.pk, state=State.RUNNING).values_list("pk"):
        return
    parts = list(job.parts.order_by("pk"))
    if any(other.state != State.DONE for other in parts if other != part):
        job.parts.filter(pk=part.pk).update(state=State.DONE, progress=1, output=output)
        return
    kind = KINDS[job.kind]
    job.refresh_from_db(fields=["started"])
    job.result = kind.merge(job.payload or {}, [output if other == part else other.output or {} for other in parts])
    kind.store(job)
    job.state, job.progress, job.finished, job.payload = State.DONE, 1, timezone.now(), None
    job.save()
    job.parts.update(state=State.DONE, progress=1, output=None)
