"""Every change of state of a job under way, each as one transaction.

All take the job's lock first, and all that speak for an attempt check that it is still running. So a message that comes
twice, or a worker that wakes after its part was given to another, changes nothing.
"""

from django.db import transaction
from django.db.models import QuerySet
from django.db.models.functions import Now

from dss.documents import Json
from dss.jobs import arrays
from dss.jobs.kinds import KINDS
from dss.jobs.models import UNFINISHED, Attempt, Job, Outcome, Part, State

MOST_LOSSES = 3


@transaction.atomic
def claim(job_id: int, worker: str, lane: str = "") -> Attempt | None:
    """Begin the job's first waiting part, if it still has one."""
    state = _lock(job_id)
    part_id = Part.objects.filter(job=job_id, state=State.QUEUED).order_by("pk").values_list("pk", flat=True).first()
    if state is None or part_id is None:
        return None
    if state == State.QUEUED:
        Job.objects.filter(pk=job_id).update(state=State.RUNNING, started=Now())
    Part.objects.filter(pk=part_id).update(state=State.RUNNING)
    return Attempt.objects.create(part=Part(pk=part_id, job_id=job_id), worker=worker, lane=lane)


def part_in_hand(attempt: Attempt) -> QuerySet[Part]:
    """Its part, or nothing once it is no longer the attempt's."""
    return Part.objects.filter(state=State.RUNNING, attempts=attempt.pk, attempts__outcome=Outcome.RUNNING)


def hand_in(attempt: Attempt, output: Json, seconds: float, is_final: bool) -> bool:
    """Keep a part's output. True if it is the last, whose attempt then goes on to merge them all.

    So the merge holds no lock, however long it takes, and is done again if its worker dies.
    """
    part = attempt.part
    others_to_come = Part.objects.filter(job=part.job_id, state__in=UNFINISHED).exclude(pk=part.pk)
    if part.key or others_to_come.exists():
        # Before the lock, since it may be large. It counts for nothing until the part is done.
        arrays.write(part_in_hand(attempt), "output", output)
    with transaction.atomic():
        if not _is_in_force(attempt):
            return False
        is_last = not others_to_come.exists()
        state = State.RUNNING if is_last else State.DONE
        Part.objects.filter(pk=part.pk).update(state=state, progress=1, seconds=seconds, **part.findings)
        if is_last:
            Attempt.objects.filter(pk=attempt.pk).update(merge_began=Now())
            return True
        _close(attempt, Outcome.DONE)
        if is_final:
            Job.objects.filter(pk=part.job_id, stop_requested=False).update(stop_requested=True)
        return False


@transaction.atomic
def finish(attempt: Attempt, job: Job, result: Json) -> None:
    if _is_in_force(attempt):
        job.result, job.result_url = result, ""
        KINDS[job.kind].store(job)
        stored = {"result": job.result, "result_url": job.result_url, "payload": None, "arrays": None}
        job.parts.filter(key="").update(output=None, arrays=None, sketch=None)
        job.parts.filter(pk=attempt.part_id).update(state=State.DONE)
        _close(attempt, Outcome.DONE)
        Job.objects.filter(pk=job.pk).update(state=State.DONE, finished=Now(), **stored)


@transaction.atomic
def fail(attempt: Attempt, error: str) -> None:
    if _is_in_force(attempt):
        _close(attempt, Outcome.FAILED)
        _give_up_on(attempt.part, error)


@transaction.atomic
def release(attempt: Attempt, cause: str = "") -> None:
    """Queue its part again. With a cause it counts as lost, and a part that is lost too often fails its job."""
    if not _is_in_force(attempt):
        return
    _close(attempt, Outcome.LOST if cause else Outcome.RETURNED, cause)
    part = Part.objects.only("job", "label").get(pk=attempt.part_id)
    if part.attempts.filter(outcome=Outcome.LOST).count() < MOST_LOSSES:
        Part.objects.filter(pk=part.pk).update(state=State.QUEUED, progress=0, seconds=0, curve=[])
    else:
        _give_up_on(part, f'The part "{part}" kept dying. The last of {MOST_LOSSES} times, {cause}.')


@transaction.atomic
def end_job(job_id: int, state: State, error: str = "") -> None:
    """End a job without a result, unless it has ended already."""
    if _lock(job_id):
        running = Attempt.objects.filter(part__job=job_id, outcome=Outcome.RUNNING)
        running.update(outcome=Outcome.CANCELLED, ended=Now())
        Part.objects.filter(job=job_id, state__in=UNFINISHED).update(state=State.CANCELLED)
        Part.objects.filter(job=job_id).update(output=None, arrays=None, sketch=None)
        Job.objects.filter(pk=job_id).update(state=state, error=error, finished=Now())


def _lock(job_id: int) -> str | None:
    """The job's state, unless it has ended."""
    unfinished = Job.objects.select_for_update().filter(pk=job_id, state__in=UNFINISHED)
    return unfinished.values_list("state", flat=True).first()


def _is_in_force(attempt: Attempt) -> bool:
    return bool(_lock(attempt.part.job_id)) and Attempt.objects.filter(pk=attempt.pk, outcome=Outcome.RUNNING).exists()


def _close(attempt: Attempt, outcome: Outcome, cause: str = "") -> None:
    spent = attempt.processor_seconds
    Attempt.objects.filter(pk=attempt.pk).update(outcome=outcome, cause=cause, ended=Now(), processor_seconds=spent)


def _give_up_on(part: Part, error: str) -> None:
    Part.objects.filter(pk=part.pk).update(state=State.FAILED)
    end_job(part.job_id, State.FAILED, error)
