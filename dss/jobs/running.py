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
from dss.jobs.outputs import packed, unpacked

_SECONDS_BETWEEN_REPORTS = 0.25

logger = logging.getLogger(__name__)


class _JobEndedError(Exception):
    """The job was cancelled, or another of its parts failed."""


def run_part(part_id: int) -> None:
    part = _claim(part_id)
    if part is None:
        return
    try:
        kind, payload, report = KINDS[part.job.kind], part.job.payload or {}, _Reporter(part)
        output = kind.run_part(payload, part.payload, report)
        if _hand_in(part, output):
            _finish(part, kind.merge(payload, _all_outputs(part, output), lambda *_: report(1.0)))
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
        Part.objects.filter(job_id=job_id).update(output=None, arrays=None)


def _claim(part_id: int) -> Part | None:
    if not Part.objects.filter(pk=part_id, state=State.QUEUED).update(state=State.RUNNING, attempts=F("attempts") + 1):
        return None
    Job.objects.filter(parts=part_id, state=State.QUEUED).update(state=State.RUNNING, started=timezone.now())
    return Part.objects.select_related("job").get(pk=part_id)


class _Reporter:
    """Records a part's progress and best cost, and tells it if its job is to stop or has ended."""

    def __init__(self, part: Part) -> None:
        self.part, self.job = part, Job.objects.filter(pk=part.job_id, state=State.RUNNING)
        self.last_report, self.should_stop = time.monotonic(), part.job.stop_requested

    def __call__(self, done: float, cost: float | None = None, /) -> bool:
        curve, started = self.part.curve, self.part.job.started or timezone.now()
        if cost is not None and (not curve or cost < curve[-1][1]):
            seconds = round((timezone.now() - started).total_seconds(), 2)
            if len(curve) > 1 and seconds < 1.02 * curve[-2][0]:  # which bounds the points of a long run
                curve.pop()
            curve.append([seconds, cost])
        if time.monotonic() - self.last_report >= _SECONDS_BETWEEN_REPORTS:
            self._record(done)
            self.last_report = time.monotonic()
        return self.should_stop

    @transaction.atomic
    def _record(self, done: float) -> None:
        stop_requested = self.job.select_for_update().values_list("stop_requested", flat=True).first()
        if stop_requested is None:
            raise _JobEndedError
        self.should_stop = stop_requested
        Part.objects.filter(pk=self.part.pk).update(progress=min(1.0, done), curve=self.part.curve)
        self.job.update(progress=Part.objects.filter(job_id=self.part.job_id).aggregate(mean=Avg("progress"))["mean"])


def _lock_if_running(job_id: int) -> bool:
    return bool(Job.objects.select_for_update().filter(pk=job_id, state=State.RUNNING).values_list("pk"))


@transaction.atomic
def _hand_in(part: Part, output: Json) -> bool:
    """Keep a part's output, unless it is the last. That one stays running until it has merged them all.

    So the merge holds no lock, however long it takes, and is done again if its worker dies.
    """
    job = part.job
    if not _lock_if_running(job.pk):
        return False
    job.parts.filter(pk=part.pk).update(curve=part.curve)
    if not job.parts.exclude(pk=part.pk).exclude(state=State.DONE).exists():
        return True
    kept, arrays = packed(output)
    job.parts.filter(pk=part.pk).update(state=State.DONE, progress=1, output=kept, arrays=arrays)
    is_final = KINDS[job.kind].is_final(job.payload or {}, output)
    progress = job.parts.aggregate(mean=Avg("progress"))["mean"]
    Job.objects.filter(pk=job.pk).update(progress=progress, **({"stop_requested": True} if is_final else {}))
    return False


def _all_outputs(last: Part, its_output: Json) -> list[Json]:
    rows = last.job.parts.order_by("pk").values_list("pk", "output", "arrays").iterator(chunk_size=4)
    outputs = [its_output if pk == last.pk else unpacked(output, arrays) for pk, output, arrays in rows]
    if not Job.objects.filter(pk=last.job_id, state=State.RUNNING).exists():  # and its outputs may have been cleared
        raise _JobEndedError
    return outputs


@transaction.atomic
def _finish(last: Part, result: Json) -> None:
    job = last.job
    if _lock_if_running(job.pk):
        job.refresh_from_db(fields=["stop_requested"])
        job.result = result
        KINDS[job.kind].store(job)
        job.state, job.progress, job.finished, job.payload = State.DONE, 1, timezone.now(), None
        job.save()
        job.parts.update(state=State.DONE, progress=1, output=None, arrays=None)
