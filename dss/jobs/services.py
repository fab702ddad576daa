"""Starting, awaiting, stopping, cancelling and retrying jobs."""

import time
from functools import partial

from django.db import transaction
from django.db.models.functions import Now

from dss.accounts.models import User, Workspace
from dss.documents import Json
from dss.errors import BusyError, InputError
from dss.jobs import arrays
from dss.jobs.kinds import KINDS
from dss.jobs.ledger import end_job
from dss.jobs.models import UNFINISHED, Attempt, Job, Part, State
from dss.jobs.pool import pool

MAX_UNFINISHED = 100  # of one workspace
_LEAST_SECONDS = 0.001


@transaction.atomic
def submit(workspace: Workspace, user: User, kind: str, title: str, payload: Json, after: Job | None = None) -> Job:
    """Parts that have the key of a part of the job `after` take over its output, if that is still kept."""
    _check_room(workspace.pk)
    parts = _split(kind, payload, after)
    expected = sum(part.expected_seconds for part in parts)
    job = Job.objects.create(workspace=workspace, user=user, kind=kind, title=title[:300], expected_seconds=expected)
    arrays.write(Job.objects.filter(pk=job.pk), "payload", payload)
    _queue(job, parts)
    return job


def cancel(job: Job) -> None:
    """A job that has finished stays as it is."""
    end_job(job.pk, State.CANCELLED)
    _refresh(job)


def stop(job: Job) -> None:
    """Have its parts finish now with their best so far."""
    Job.objects.filter(pk=job.pk, state__in=UNFINISHED).update(stop_requested=True)
    job.refresh_from_db(fields=["state", "stop_requested"])


@transaction.atomic
def retry(job: Job) -> None:
    """Run a failed or cancelled job again from the start, on the input that it had. One under way stays as it is."""
    row = Job.objects.filter(pk=job.pk)
    state = row.select_for_update().values_list("state", flat=True).get()
    if state == State.DONE:
        raise InputError.at("the job", "is done; only a failed or cancelled one can be retried")
    if state not in UNFINISHED:
        if (payload := arrays.read(row, "payload").get(job.pk)) is None:
            raise InputError.at("the job", "is too old to retry, since its input has been cleared; start a new run")
        _check_room(job.workspace_id)
        Attempt.objects.filter(part__job=job).delete()
        job.parts.all().delete()
        parts = _split(job.kind, payload)
        anew = {"error": "", "stop_requested": False, "created": Now(), "started": None, "finished": None}
        expected = sum(part.expected_seconds for part in parts)
        row.update(state=State.QUEUED, expected_seconds=expected, **anew)
        _queue(job, parts)
    _refresh(job)


def wait_for(job: Job, seconds: float) -> None:
    """Give a job a moment to finish, to spare the user a progress page."""
    deadline = time.monotonic() + (0 if pool.troubles() else seconds)
    while time.monotonic() < deadline and Job.objects.filter(pk=job.pk, state__in=UNFINISHED).exists():
        time.sleep(0.025)
    job.refresh_from_db(fields=["state", "result_url", "error"])


def so_far(job: Job) -> Json | None:
    """What a job that is under way has found, if its kind tells."""
    gather = KINDS[job.kind].so_far if job.kind in KINDS and not job.is_finished else None
    sketches = list(filter(None, job.parts.values_list("sketch", flat=True))) if gather else []
    return gather(sketches) if gather and sketches else None


def _check_room(workspace_id: int) -> None:
    if Job.objects.filter(workspace=workspace_id, state__in=UNFINISHED).count() >= MAX_UNFINISHED:
        raise BusyError.at(
            "the workspace", f"has {MAX_UNFINISHED} unfinished jobs, which is the limit; wait, or cancel some"
        )


def _split(kind: str, payload: Json, after: Job | None = None) -> list[Part]:
    parts = [
        Part(payload=piece, label=label[:300], expected_seconds=max(_LEAST_SECONDS, seconds), key=key)
        for piece, label, seconds, key in KINDS[kind].split(payload)
    ]
    if after and (keys := {part.key for part in parts} - {""}):
        kept = {part.key: part for part in after.parts.filter(key__in=keys, output__isnull=False)}
        # One part is always left to run, since the last to end does the merging.
        for part in [part for part in parts if part.key in kept][: len(parts) - 1]:
            part.output, part.arrays = kept[part.key].output, kept[part.key].arrays
            part.state, part.progress, part.expected_seconds = State.DONE, 1, 0
    return parts


def _queue(job: Job, parts: list[Part]) -> None:
    for part in parts:
        part.job = job
    Part.objects.bulk_create(parts, batch_size=50)
    transaction.on_commit(partial(pool.wake, sum(part.state == State.QUEUED for part in parts)), robust=True)


def _refresh(job: Job) -> None:
    job.refresh_from_db(fields=["state", "error", "stop_requested", "created", "started", "finished"])
