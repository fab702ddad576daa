"""Running a queue's methods as jobs, and handing their results out."""

from django.db import transaction
from django.http import Http404, HttpResponse
from pydantic_core import to_json

from dss.accounts.models import User
from dss.errors import InputError, quoted
from dss.jobs import services as jobs
from dss.jobs.models import Job
from dss.tables import CSV_TYPE, XLSX_TYPE
from dss.versions import version_of
from dss.web.views import download
from queueing import documents
from queueing.documents._queue import POLICY
from queueing.engine._run import BY_INTERVAL, Run
from queueing.formats import frontier_study, result_csv, result_workbook
from queueing.models import Queue, QueueRun
from queueing.services.queues import opened

JOB_KIND = "queue"
RESULT_FILES = ("result.xlsx", "result.csv", "study.json")

_VERBS = {
    "analyse": "Analyse",
    "design": "Design a rule for",
    "staff": "Staff",
    "roster": "Roster",
    "simulate": "Simulate",
    "simulate-staffing": "Simulate the staffing of",
    "scorecard": "Score",
}
# The sections of a document that only some methods read.
_READERS = {
    "name": (),
    "costs": ("design", "roster"),
    "design": ("design",),
    "shifts": ("roster",),
    "service_times": ("simulate", "simulate-staffing"),
    "quality": ("scorecard",),
}


def start_run(queue: Queue, user: User, options: documents.QueueOptions) -> QueueRun:
    """Raises InputError, and starts nothing, if the queue lacks what the method needs."""
    document = opened(queue)
    run = Run(document, options)
    run.check()
    payload = {"document": document.as_json(), "options": run.options.as_json(), "parts": run.parts()}
    about = {"method": run.method, "options": options.as_json(), "time_unit": document.time_unit}
    with transaction.atomic():
        job = jobs.submit(queue.workspace, user, JOB_KIND, f"{_VERBS[run.method]} {queue}", payload)
        return QueueRun.objects.create(queue=queue, job=job, inputs=_inputs(document, run.method), **about)


def store_run(job: Job) -> None:
    """If the queue has been deleted meanwhile, the job still has its result."""
    if run := QueueRun.objects.filter(job=job).first():
        job.result_url = run.get_absolute_url()


def is_outdated(run: QueueRun, document: documents.Queue) -> bool:
    return run.inputs != _inputs(document, run.method)


def export_run(run: QueueRun, file_name: str) -> HttpResponse:
    if file_name not in RESULT_FILES:
        raise InputError.at("file", f"must be {' or '.join(RESULT_FILES)}, not {quoted(file_name)}")
    if not (result := Job.objects.values_list("result", flat=True).get(pk=run.job_id)):
        raise Http404
    if file_name == "study.json":
        return download(
            to_json(frontier_study(result, run.time_unit, str(run.queue))),
            "application/json",
            f"{run.queue} policies",
            "json",
        )
    write, content_type = (result_csv, CSV_TYPE) if file_name == "result.csv" else (result_workbook, XLSX_TYPE)
    return download(write(result), content_type, f"{run.queue} {run.method}", file_name.rpartition(".")[2])


def _inputs(document: documents.Queue, method: str) -> str:
    unread = {key for key, readers in _READERS.items() if method not in readers}
    unread |= set(POLICY) if method == "design" else set()
    unread |= {"demand", "staffing"} if method not in BY_INTERVAL and document.arrival_rate else set()
    read = document.model_dump(mode="json", exclude=unread)
    if method != "roster" and "staffing" in read:
        del read["staffing"]["max_people"]
    return version_of(read)
