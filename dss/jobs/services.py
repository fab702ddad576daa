"""Starting, awaiting, stopping and cancelling jobs."""

import time
from functools import partial

from django.db import transaction

from dss.accounts.models import User, Workspace
from dss.documents import Json
from dss.jobs.kinds import KINDS
from dss.jobs.models import UNFINISHED, Job, Part, State
from dss.jobs.pool import pool
from dss.jobs.running import end_job


@transaction.atomic
def submit(workspace: Workspace, user: User, kind: str, title: str, payload: Json) -> Job:
    job = Job.objects.create(workspace=workspace, user=user, kind=kind, title=title, payload=payload)
    for part in Part.objects.bulk_create(Part(job=job, payload=piece) for piece in KINDS[kind].split(payload)):
        transaction.on_commit(partial(pool.dispatch, part.pk))
    return job


def cancel(job: Job) -> None:
    """Its parts stop at their next report. A job that has finished stays as it is."""
    end_job(job.pk, State.CANCELLED)
    job.refresh_from_db()


def stop(job: Job) -> None:
    """Have its parts finish now with their best so far."""
    Job.objects.filter(pk=job.pk, state__in=UNFINISHED).update(stop_requested=True)
    job.refresh_from_db(fields=["state", "stop_requested"])


def wait_for(job: Job, seconds: float) -> None:
    """Give a job a moment to finish, to spare the user a progress page."""
    deadline = time.monotonic() + seconds
    while time.monotonic() < deadline and Job.objects.filter(pk=job.pk, state__in=UNFINISHED).exists():
        time.sleep(0.025)
    job.refresh_from_db(fields=["state", "result_url", "error"])
