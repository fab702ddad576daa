"""The one-machine pages."""

from collections.abc import Sequence

from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_POST

from dss.accounts.middleware import MemberRequest
from dss.errors import InputError
from dss.imports.importer import ROWS_SHOWN, Figure, Summary
from dss.imports.views import save_or_preview
from dss.jobs.views import follow_job
from dss.stored.importing import StoredImporter
from dss.stored.views import Pages, refused_save
from dss.tables import CSV_TYPE, File, OutputSheet, Reading, csv_bytes
from dss.web.forms import submitted
from dss.web.listing import Heading
from dss.web.views import download
from planning import documents
from planning.documents import JobList as Parsed
from planning.engine import generate_job_list
from planning.formats._job_lists import CHANGEOVERS, JOBS, import_job_list, sequence_sheet, table_text
from planning.forms.job_lists import (
    SEQUENCE_METHODS,
    SEQUENCE_OBJECTIVES,
    GeneratorForm,
    InstanceForm,
    RunForm,
    TablesForm,
)
from planning.models import JobList, SequenceRun
from planning.services import job_lists

pages = Pages(
    job_lists.store, "planning:job-lists", "planning/job_lists/index.html", [Heading("Jobs", "size", numeric=True)]
)
_find = pages.find
_SECONDS_BEFORE_A_PROGRESS_PAGE = 2
_MOST_RUNS_LISTED = 12


def index(request: MemberRequest) -> HttpResponse:
    """The lists, and the generator of random ones."""
    form = GeneratorForm(submitted(request))
    if options := form.options(documents.GeneratorOptions):
        return redirect(job_lists.store.create(request.workspace, generate_job_list(options)))
    return pages.index(request, form=form)


@require_POST
def new_sample(request: MemberRequest) -> HttpResponse:
    return redirect(job_lists.store.create(request.workspace, generate_job_list()))


def edit(request: MemberRequest, list_id: int | None = None) -> HttpResponse:
    stored = None if list_id is None else _find(request, list_id)
    document = stored.document if stored else {}
    shown = {
        "name": document.get("name"),
        "version": stored and stored.version,
        "job_table": table_text(JOBS, document.get("jobs", [])),
        "changeover_table": table_text(CHANGEOVERS, document.get("changeovers", [])),
    }
    pasted, problems = TablesForm(submitted(request), initial=shown), []
    if pasted.is_valid():
        importer = JobListImporter(
            request.workspace, list_id, {key: pasted.cleaned_data[key] for key in ("name", "version")}
        )
        try:
            return save_or_preview(request, importer, [] if request.FILES else pasted.typed())
        except InputError as error:
            problems = refused_save(error, pasted, stored)
    return render(request, "planning/job_lists/edit.html", {"job_list": stored, "pasted": pasted, "problems": problems})


class JobListImporter(StoredImporter[JobList, Parsed]):
    kind, documents, settings_form = "job list", job_lists.store, InstanceForm
    are_settings_for_tables = False
    routes = ("planning:new-job-list", "planning:edit-job-list")

    def read(self, files: Sequence[File], reading: Reading) -> Parsed:
        job_list = import_job_list(files, reading, **self.cleaned_settings())
        is_named = job_list.name or self.target or "." not in files[0].name  # what was pasted has no file's name
        return job_list if is_named else job_list.model_copy(update={"name": files[0].title or None})

    def summary(self, job_list: Parsed) -> Summary:
        rows = [(job.name, job.duration, job.due, job.weight, job.release) for job in job_list.jobs[:ROWS_SHOWN]]
        jobs = OutputSheet(
            "The first jobs, as they were understood", ["Job", "Duration", "Due", "Weight", "Release"], rows
        )
        return Summary([Figure("Jobs", len(job_list.jobs)), Figure("Changeovers", len(job_list.changeovers))], jobs)


def detail(request: MemberRequest, list_id: int, run_id: int | None = None) -> HttpResponse:
    """A run, by default the latest, under the form that starts another."""
    stored = _find(request, list_id)
    run = stored.runs.order_by("pk").last() if run_id is None else get_object_or_404(stored.runs, pk=run_id)
    form = RunForm(submitted(request), initial=run.options if run else None)
    compared = list(SEQUENCE_METHODS) if "compare" in request.POST else []
    if options := form.options(documents.SequenceOptions, compare=compared):
        return follow_job(job_lists.start_run(stored, request.user, options), _SECONDS_BEFORE_A_PROGRESS_PAGE)
    runs = stored.runs.defer("document", "result").order_by("-pk")[:_MOST_RUNS_LISTED]
    context = {"job_list": stored, "form": form, "run": run, "runs": runs}
    return render(request, "planning/job_lists/detail.html", context | (_describe(run) if run else {}))


def _describe(run: SequenceRun) -> dict[str, object]:
    due = {job["name"]: job["due"] for job in run.document["jobs"]}
    jobs = [job | {"due": due[job["name"]]} for job in run.result["jobs"]]
    comparison = [row | {"label": SEQUENCE_METHODS[row["method"]]} for row in run.result.get("comparison", [])]
    return {
        "objective": SEQUENCE_OBJECTIVES[run.result["objective"]],
        "method": SEQUENCE_METHODS[run.result["method"]],
        "late_jobs": sum(job["lateness"] > 0 for job in jobs),
        "charts": {"jobs": jobs, "comparison": comparison},
    }


def export(request: MemberRequest, list_id: int, run_id: int) -> HttpResponse:
    stored = _find(request, list_id)
    run = get_object_or_404(stored.runs, pk=run_id)
    sheet = sequence_sheet(
        documents.JobList.model_validate(run.document), documents.JobSequence.model_validate(run.result)
    )
    return download(csv_bytes(sheet), CSV_TYPE, f"{stored} {run}", "csv")
