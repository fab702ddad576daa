"""The pages that solve a tour and compare its formulations."""

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_POST

from dss.accounts.middleware import MemberRequest
from dss.accounts.roles import changes_nothing
from dss.documents import Json, details_of, parse
from dss.errors import InputError, sentence
from dss.jobs import services as jobs
from dss.jobs.models import Job
from dss.jobs.pool import pool
from dss.web.answers import answers_json
from dss.web.forms import submitted
from tours.documents import TourOptions
from tours.documents._doubts import doubts_about
from tours.forms.runs import ComparisonForm, RouteForm
from tours.models import Tour, TourRun
from tours.services import runs, tours
from tours.views import pictures
from tours.views.tours import find_tour

_SECONDS_WAITED = 1


def page(request: MemberRequest, tour_id: int, *, is_comparison: bool) -> HttpResponse:
    tour = find_tour(request, tour_id)
    return _page(request, tour, is_comparison, tour.runs.filter(is_comparison=is_comparison).order_by("pk").last())


def run(request: MemberRequest, tour_id: int, run_id: int) -> HttpResponse:
    found = _find_run(request, tour_id, run_id)
    return _page(request, found.tour, found.is_comparison, found)


@answers_json("GET")
def progress(request: MemberRequest, tour_id: int, run_id: int) -> Json:
    job = Job.objects.without_data().get(pk=_find_run(request, tour_id, run_id).job_id)
    troubles = [] if job.is_finished else pool.troubles()
    return {"is_finished": job.is_finished, "progress": job.progress, "so_far": jobs.so_far(job), "troubles": troubles}


def export(request: MemberRequest, tour_id: int, run_id: int, file_name: str) -> HttpResponse:
    return runs.export_run(_find_run(request, tour_id, run_id), file_name)


@changes_nothing
@require_POST
def export_model(request: MemberRequest, tour_id: int, run_id: int, file_name: str) -> HttpResponse:
    found = _find_run(request, tour_id, run_id)
    try:
        options = parse(TourOptions, found.options | {"formulations": [request.POST.get("formulation")]})
        return runs.export_model(found.tour, options, file_name)
    except InputError as error:
        messages.error(request, sentence(str(error)))
        return redirect(found)


def _find_run(request: MemberRequest, tour_id: int, run_id: int) -> TourRun:
    return get_object_or_404(find_tour(request, tour_id).runs, pk=run_id)


def _page(request: MemberRequest, tour: Tour, is_comparison: bool, shown: TourRun | None) -> HttpResponse:
    document, tab = tours.opened(tour), "formulations" if is_comparison else "route"
    form = (ComparisonForm if is_comparison else RouteForm)(
        submitted(request), document.stops, shown.options if shown else {}
    )
    if form.is_valid():
        try:
            jobs.wait_for(runs.start_run(tour, request.user, form.options()).job, _SECONDS_WAITED)
        except InputError as error:
            form.show(error)
        else:
            return redirect(f"tours:{tab}", tour.pk)
    context: Json = {"tour": tour, "tour_tab": tab, "form": form, "picture": pictures.of_stops(document)}
    context["unit"] = "km" if document.costs is None and document.distance in ("great-circle", "GEO") else ""
    context |= {"doubts": list(doubts_about(document)), "has_details": bool(document.details)}
    if shown:
        job = Job.objects.without_data().get(pk=shown.job_id)
        result = Job.objects.values_list("result", flat=True).get(pk=job.pk) if job.is_finished else None
        context |= {"run": shown, "job": job, "result": result, "is_outdated": shown.version < tour.costs_version}
        context["picture"] |= {"is_open": TourOptions.model_validate(shown.options)._is_open}
        if result and not context["is_outdated"]:
            context["picture"] |= pictures.of_result(document, result)
        if result:
            legs = [{"to": result["tour"][0], "arrival": 0}, *result["legs"]]
            context["legs"] = [leg | {"details": details_of(document.details, leg["to"])} for leg in legs]
        if result and is_comparison:
            context |= pictures.of_comparison(result)
    return render(request, f"tours/{tab}.html", context)
