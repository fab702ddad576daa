"""Job lists for one machine, and their runs."""

from django.db import transaction

from dss.accounts.models import User, Workspace
from dss.errors import InputError
from dss.jobs import services as jobs
from dss.jobs.models import Job
from planning import documents
from planning.models import JobList, SequenceRun

JOB_KIND = "sequence"


def save_job_list(workspace: Workspace, document: documents.JobList, stored: JobList | None = None) -> JobList:
    stored = stored or JobList(workspace=workspace)
    stored.name, stored.size, stored.document = document.name or "", len(document.jobs), document.as_json()
    stored.save()
    return stored


@transaction.atomic
def delete_job_list(stored: JobList) -> None:
    Job.objects.within(stored.workspace).filter(result_url__startswith=stored.get_absolute_url()).update(result_url="")
    stored.delete()


def start_run(stored: JobList, user: User, options: documents.SequenceOptions) -> Job:
    title = f"Compare methods on {stored}" if options.compare else f"Sequence {stored} ({options.method})"
    payload = {"job_list": stored.pk, "document": stored.document, "options": options.as_json()}
    return jobs.submit(stored.workspace, user, JOB_KIND, title, payload)


def store_run(job: Job) -> None:
    payload, result = job.payload or {}, job.result or {}
    stored = JobList.objects.within(job.workspace).filter(pk=payload["job_list"]).first()
    if stored is None:
        raise InputError.at("the job list", "was deleted while it was being sequenced")
    run = SequenceRun.objects.create(
        job_list=stored, options=payload["options"], cost=result["cost"], document=payload["document"], result=result
    )
    job.result_url = run.get_absolute_url()
