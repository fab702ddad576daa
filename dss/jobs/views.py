from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_POST
from django_htmx.http import HttpResponseClientRedirect

from dss.accounts.middleware import MemberRequest
from dss.errors import InputError, in_a_sentence
from dss.jobs import services
from dss.jobs.chart import cost_chart
from dss.jobs.kinds import KINDS
from dss.jobs.models import Job, attach_standings
from dss.jobs.pool import pool
from dss.jobs.timeline import Timeline
from dss.jobs.workers import live_workers
from dss.web.listing import Heading, list_queryset

_HEADINGS = [
    Heading("Job", "title"),
    Heading("State", "state"),
    Heading("Progress"),
    Heading("Submitted", "created"),
    Heading(""),
]


def _find(request: MemberRequest, job_id: int) -> Job:
    return get_object_or_404(Job.objects.within(request.workspace).without_data(), pk=job_id)


def job_list(request: MemberRequest) -> HttpResponse:
    jobs = Job.objects.within(request.workspace).without_data()
    listing = list_queryset(request, jobs, _HEADINGS, search=["title", "state"], default="-created")
    attach_standings(listing.page)
    context = {"listing": listing, "workers": live_workers(), "troubles": pool.troubles()}
    return render(request, "jobs/list.html", context | {"busy": any(not job.is_finished for job in listing.page)})


def job_detail(request: MemberRequest, job_id: int) -> HttpResponse:
    job = _find(request, job_id)
    if request.htmx and job.is_finished:  # whoever watched it finish goes on to the result, unless asked to stay
        stays = "stay" in request.GET or not job.result_url
        return HttpResponseClientRedirect(job.get_absolute_url() if stays else job.result_url)
    context = {
        "job": job,
        "chart": cost_chart(job),
        "timeline": Timeline(job),
        "troubles": [] if job.is_finished else pool.troubles(),
        "is_search": job.kind in KINDS and KINDS[job.kind].is_search,
    }
    return render(request, "jobs/detail.html", context)


@require_POST
def stop_job(request: MemberRequest, job_id: int) -> HttpResponse:
    job = _find(request, job_id)
    services.stop(job)
    return follow_job(job, seconds=2)


def follow_job(job: Job, seconds: float) -> HttpResponse:
    """Go to the job's result if it comes within the time, or else to its progress."""
    services.wait_for(job, seconds)
    return redirect(job.result_url or job)


@require_POST
def cancel_job(request: MemberRequest, job_id: int) -> HttpResponse:
    job = _find(request, job_id)
    services.cancel(job)
    return redirect(job)


@require_POST
def retry_job(request: MemberRequest, job_id: int) -> HttpResponse:
    job = _find(request, job_id)
    try:
        services.retry(job)
    except InputError as error:
        messages.error(request, in_a_sentence(error.problems[0]))
    return redirect(job)
