"""Job lists for one machine, and their runs."""

from dss.accounts.models import User
from dss.errors import InputError
from dss.jobs import services as jobs
from dss.jobs.models import Job
from dss.stored.store import DocumentStore
from planning import documents
from planning.models import JobList, SequenceRun

JOB_KIND = "sequence"


def _copy(stored: JobList, document: documents.JobList, changed: list[str]) -> None:
    stored.size = len(document.jobs)


store = DocumentStore(JobList, documents.parse_job_list, _copy)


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
