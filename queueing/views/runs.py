"""The pages whose settings start a job: design, staffing, roster and simulation."""

import json
from collections.abc import Callable
from typing import NamedTuple

from django.contrib import messages
from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_POST
from django_htmx.http import HttpResponseClientRefresh

from dss.accounts.middleware import MemberRequest
from dss.documents import Json, parse
from dss.errors import InputError, sentence
from dss.jobs.models import Job
from dss.jobs.pool import pool
from dss.jobs.services import wait_for
from dss.web.forms import submitted
from queueing import documents
from queueing.documents._parsing import timetable
from queueing.documents._queue import POLICY, SECONDS_IN
from queueing.engine._shifts import USUAL_PATTERNS
from queueing.formats import frontier_study
from queueing.formats._remarks import remarks
from queueing.forms import pages
from queueing.forms.settings import SettingsForm
from queueing.forms.shifts import ShiftTable
from queueing.models import Queue, QueueRun
from queueing.services import queues, runs
from queueing.views import figures, intervals
from queueing.views.queues import find_queue

_SECONDS_WAITED = 1.5


class _Page(NamedTuple):
    form: type[SettingsForm]
    methods: tuple[str, ...]
    context: Callable[[MemberRequest, Json, int], Json]  # for a result, given the seconds in its unit of time


PAGES = {
    "design": _Page(pages.DesignForm, ("design",), lambda _, result, unit: figures.of_design(result, unit)),
    "staffing": _Page(
        pages.StaffingForm, ("staff",), lambda request, result, _: intervals.of_staffing(request, result)
    ),
    "roster": _Page(pages.RosterForm, ("roster",), lambda _, result, unit: intervals.of_roster(result)),
    "simulation": _Page(
        pages.SimulationForm,
        ("simulate", "simulate-staffing"),
        lambda _, result, unit: figures.of_simulation(result, unit),
    ),
}


def page(request: MemberRequest, queue_id: int, tab: str) -> HttpResponse:
    queue = find_queue(request, queue_id)
    return _page(request, queue, tab, queue.runs.filter(method__in=PAGES[tab].methods).order_by("pk").last())


def run(request: MemberRequest, queue_id: int, run_id: int) -> HttpResponse:
    queue = find_queue(request, queue_id)
    found = get_object_or_404(queue.runs, pk=run_id)
    if tab := next((name for name, page in PAGES.items() if found.method in page.methods), None):
        return _page(request, queue, tab, found)
    return redirect(f"queueing:{found.method}", queue.pk)


def progress(request: MemberRequest, queue_id: int, run_id: int) -> HttpResponse:
    context = _standing(get_object_or_404(find_queue(request, queue_id).runs, pk=run_id))
    return (
        HttpResponseClientRefresh()
        if context["job"].is_finished
        else render(request, "queueing/parts/progress.html", context)
    )


def export(request: MemberRequest, queue_id: int, run_id: int, file_name: str) -> HttpResponse:
    return runs.export_run(get_object_or_404(find_queue(request, queue_id).runs, pk=run_id), file_name)


@require_POST
def adopt(request: MemberRequest, queue_id: int, run_id: int) -> HttpResponse:
    """Make a policy of a design's frontier the queue's own."""
    queue = find_queue(request, queue_id)
    result = get_object_or_404(queue.runs, pk=run_id, method="design").job.result or {}
    policies = {str(at): policy for at, policy in enumerate(result.get("frontier", []))}
    if (policy := policies.get(request.POST.get("policy", ""))) is None:
        raise Http404
    chosen = {key: policy.get(key) for key in POLICY} | {"extra_servers": policy.get("extra_servers", 0)}
    queues.change_queue(queue, lambda now: documents.parse_queue(now.as_json() | chosen))
    messages.success(request, "The queue now has this rule.")
    return redirect(queue)


def _page(request: MemberRequest, queue: Queue, tab: str, shown: QueueRun | None) -> HttpResponse:
    document, data = queues.opened(queue), submitted(request)
    stored = document.as_json()
    form = PAGES[tab].form(data, stored | {"options": shown.options if shown else {}})
    usual = [pattern.as_json() for pattern in USUAL_PATTERNS]
    shifts = ShiftTable(data, stored.get("shifts", []), usual) if tab == "roster" else None
    if all([form.is_valid(), not shifts or shifts.formset.is_valid()]):
        try:
            _save_and_start(request, queue, PAGES[tab], form, shifts)
        except InputError as error:
            form.show(shifts.show(error) if shifts else error)
        else:
            return redirect(f"queueing:{tab}", queue.pk)
    context = {
        "staffed_queue": queue,
        "queue_tab": tab,
        "form": form,
        "shifts": shifts,
        "demand": intervals.of_demand(document),
    }
    if shown:
        context |= _standing(shown) | {"is_outdated": runs.is_outdated(shown, document)}
        if result := Job.objects.values_list("result", flat=True).get(pk=shown.job_id):
            context |= {"result": result, "remarks": remarks(result)}
            context |= PAGES[tab].context(request, result, SECONDS_IN[shown.time_unit])
            if "frontier" in result:
                context["as_a_study"] = json.dumps(frontier_study(result, shown.time_unit, str(queue)))
    return render(request, f"queueing/{tab}.html", context)


def _save_and_start(
    request: MemberRequest, queue: Queue, page: _Page, form: SettingsForm, shifts: ShiftTable | None
) -> None:
    def change(now: documents.Queue) -> documents.Queue:
        document = form.laid_over(now.as_json())
        return documents.parse_queue(shifts.laid_over(document) if shifts else document)

    options = {"method": page.methods[0]} | form.options()
    parse(documents.QueueOptions, options)
    document = queues.opened(queues.change_queue(queue, change))
    if shifts:
        shifts.note_saved(document.as_json())
    if options["method"] == "staff" and document.demand and not document.staffing.period:
        # The page follows the roster, whereas programs get their own intervals back.
        options["period"] = "week" if timetable(document).has_several_weeks else "dates"
    wait_for(runs.start_run(queue, request.user, parse(documents.QueueOptions, options)).job, _SECONDS_WAITED)


def _standing(run: QueueRun) -> Json:
    job = Job.objects.without_data().get(pk=run.job_id)
    return {
        "run": run,
        "job": job,
        "failure": job.error and sentence(job.error.split(": ", 1)[-1]),
        "troubles": [] if job.is_finished else pool.troubles(),
    }
