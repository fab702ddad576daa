from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_POST
from django_htmx.http import HttpResponseClientRedirect

from dss.accounts.middleware import MemberRequest
from dss.jobs import services
from dss.jobs.chart import cost_chart
from dss.jobs.models import Job
from dss.web.listing import Heading, list_queryset

_HEADINGS = [
    Heading("Job", "title"),
    Heading("State", "state"),
    Heading("Started", "created"),
    Heading("Took", numeric=True),
    Heading(""),
]


def _find(request: MemberRequest, job_id: int) -> Job:
    return get_object_or_404(Job.objects.within(request.workspace).without_data(), pk=job_id)


def job_list(request: MemberRequest) -> HttpResponse:
    jobs = Job.objects.within(request.workspace).without_data()
    listing = list_queryset(request, jobs, _HEADINGS, search=["title", "state"], default="-created")
    busy = any(not job.is_finished for job in listing.page)
    return render(request, "jobs/list.html", {"listing": listing, "busy": busy})


def job_detail(request: MemberRequest, job_id: int) -> HttpResponse:
    job = _find(request, job_id)
    if request.htmx and job.is_finished:  # whoever watched it finish goes on to the result
        return HttpResponseClientRedirect(job.result_url or job.get_absolute_url())
    return render(request, "jobs/detail.html", {"job": job, "chart": cost_chart(job)})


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
