"""The list of studies, and the pages of one."""

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_POST

from dss.accounts.middleware import MemberRequest
from dss.accounts.roles import changes_nothing
from dss.documents import details_of, load_json, parse
from dss.errors import InputError, in_a_sentence
from dss.jobs.models import Job
from dss.jobs.pool import pool
from dss.stored.views import Pages
from dss.web.listing import Heading
from mcda.documents import Viewpoint
from mcda.documents._methods import PURPOSES, methods_for
from mcda.models import StudyRun
from mcda.sample import sample_study
from mcda.services import exports, studies

pages = Pages(
    studies.store,
    "mcda:studies",
    "mcda/index.html",
    [Heading("Alternatives", "alternatives", numeric=True), Heading("Criteria", "criteria", numeric=True)],
)
find_study = pages.find
_MOST_WITH_TOOLTIPS = 5_000


def start(request: MemberRequest) -> HttpResponse:
    return render(request, "mcda/start.html", {"purposes": PURPOSES})


@require_POST
def new_sample(request: MemberRequest) -> HttpResponse:
    return redirect(studies.create_study(request.workspace, sample_study(), request.POST.get("method")))


def detail(request: MemberRequest, study_id: int) -> HttpResponse:
    study = find_study(request, study_id)
    context = {"study": study, "document": studies.opened(study), "purposes": PURPOSES, "ways": methods_for("weigh")}
    document = studies.opened(study)
    names = document.alternatives if document.details and len(document.alternatives) <= _MOST_WITH_TOOLTIPS else []
    return render(
        request, "mcda/study.html", context | {"details": [(own, details_of(document.details, own)) for own in names]}
    )


@changes_nothing
def export(request: MemberRequest, study_id: int, file_name: str) -> HttpResponse:
    study = find_study(request, study_id)
    try:
        return exports.export_study(
            study, parse(Viewpoint, load_json(request.POST.get("viewpoint") or "{}")), file_name
        )
    except InputError as error:
        messages.error(request, in_a_sentence(error.problems[0]))
        return redirect(study)


def run(request: MemberRequest, study_id: int, run_id: int) -> HttpResponse:
    """A page of its own, or for htmx the part that the study's page shows."""
    study = find_study(request, study_id)
    found: StudyRun = get_object_or_404(study.runs, pk=run_id)
    job = Job.objects.without_data().get(pk=found.job_id)
    found.refresh_from_db()  # after the job, which ends in the same transaction that stores the result
    figures = exports.figure_headings(found.head) if found.head else []
    context = {"study": study, "run": found, "job": job, "head": found.head, "figures": figures}
    context["troubles"] = [] if job.is_finished else pool.troubles()
    return render(request, "mcda/parts/run.html" if request.htmx else "mcda/run.html", context)


def export_run(request: MemberRequest, study_id: int, run_id: int) -> HttpResponse:
    return exports.export_run(get_object_or_404(find_study(request, study_id).runs, pk=run_id))
