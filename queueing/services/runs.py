"""Running a queue's methods as jobs, and handing their results out."""

from django.db import transaction
from django.http import HttpResponse
from pydantic_core import to_json

from dss.accounts.models import User
from dss.documents import Json
from dss.jobs import services as jobs
from dss.jobs.models import Job
from dss.stored.runs import download_result, lead_to_run
from dss.tables import CSV_TYPE, XLSX_TYPE
from dss.versions import version_of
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
    lead_to_run(job, QueueRun.objects.filter(queue__deleted=None))


def is_outdated(run: QueueRun, document: documents.Queue) -> bool:
    return run.inputs != _inputs(document, run.method)


def export_run(run: QueueRun, file_name: str) -> HttpResponse:
    def study(result: Json) -> bytes:
        return to_json(frontier_study(result, run.time_unit, str(run.queue)))

    writers = {
        "result.xlsx": (result_workbook, XLSX_TYPE),
        "result.csv": (result_csv, CSV_TYPE),
        "study.json": (study, "application/json"),
    }
    subject = "policies" if file_name == "study.json" else run.method
    return download_result(run.job_id, file_name, writers, f"{run.queue} {subject}")


def _inputs(document: documents.Queue, method: str) -> str:
    unread = {key for key, readers in _READERS.items() if method not in readers}
    unread |= set(POLICY) if method == "design" else set()
    unread |= {"demand", "staffing"} if method not in BY_INTERVAL and document.arrival_rate else set()
    read = document.model_dump(mode="json", exclude=unread)
    if method != "roster" and "staffing" in read:
        del read["staffing"]["max_people"]
    return version_of(read)
