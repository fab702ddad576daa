"""The runs of such a document, whose results are kept by their jobs."""

from collections.abc import Callable, Collection, Mapping
from typing import Any

from django.db.models import QuerySet
from django.http import Http404, HttpResponse

from dss.documents import Json
from dss.errors import InputError, quoted
from dss.jobs.models import Job
from dss.web.views import download

Writers = Mapping[str, tuple[Callable[[Json], bytes], str]]  # by file name, with the content type


def lead_to_run(job: Job, runs: QuerySet[Any]) -> None:
    """If its run is not among them, because the document has been deleted meanwhile, the job still has its result."""
    if run := runs.filter(job=job).first():
        job.result_url = run.get_absolute_url()


def check_file_name(file_name: str, offered: Collection[str]) -> None:
    if file_name not in offered:
        raise InputError.at("file", f"must be {' or '.join(offered)}, not {quoted(file_name)}")


def download_result(job_id: int, file_name: str, writers: Writers, title: str) -> HttpResponse:
    check_file_name(file_name, writers)
    if not (result := Job.objects.values_list("result", flat=True).get(pk=job_id)):
        raise Http404
    write, content_type = writers[file_name]
    return download(write(result), content_type, title, file_name.rpartition(".")[2])
