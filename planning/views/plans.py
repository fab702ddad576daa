"""Making plans, and the pages of one plan."""

from django.contrib import messages
from django.db.models import FloatField
from django.db.models.fields.json import KT
from django.db.models.functions import Cast
from django.http import HttpResponse, JsonResponse
from django.shortcuts import redirect, render
from django.views.decorators.http import require_POST

from dss.accounts.middleware import MemberRequest
from dss.documents import parse
from dss.errors import InputError, sentence
from dss.history.views import tell_of_deletion
from dss.jobs.chart import cost_chart
from dss.jobs.models import Job
from dss.jobs.views import follow_job
from dss.web.listing import Heading, list_queryset, list_rows
from planning.documents import Measures
from planning.documents._details import details_text
from planning.engine import daily_load
from planning.formats._plan_tables import measure_lines
from planning.forms.shops import PlanForm
from planning.services import plans
from planning.services.exports import export_plan
from planning.views.navigation import find_plan, find_shop, plan_page

_SECONDS_BEFORE_A_PROGRESS_PAGE = 3
_COMPARED = {
    "late_orders": "Late orders",
    "total_tardiness": "Tardiness (h)",
    "weighted_tardiness": "Weighted (h)",
    "mean_flow_time": "Flow time (h)",
    "utilisation": "Utilisation",
}
_PLAN_HEADINGS = [
    Heading(""),
    Heading("Plan", "id"),
    Heading("Method", "method"),
    Heading("Made", "created"),
    *(Heading(label, key, numeric=True) for key, label in _COMPARED.items()),
]
_ORDER_HEADINGS = [
    Heading("Order", "name"),
    Heading("Customer", "customer"),
    Heading("Product", "product"),
    Heading("Priority", "priority"),
    Heading("Start", "start"),
    Heading("End", "end"),
    Heading("Due", "due"),
    Heading("Lateness", "lateness"),
    Heading("Flow (h)", "flow_time", numeric=True),
    Heading("Waiting (h)", "waiting", numeric=True),
]
_CENTRE_HEADINGS = [
    Heading("Rank", "rank"),
    Heading("Work centre", "name"),
    Heading("Mean wait (h)", "mean_wait", numeric=True),
    Heading("Utilisation", "utilisation"),
    Heading("Operations", "operations", numeric=True),
    Heading("Run (h)", "run_hours", numeric=True),
    Heading("Changeovers (h)", "changeover_hours", numeric=True),
]


@require_POST
def new_plan(request: MemberRequest, shop_id: int) -> HttpResponse:
    shop, form = find_shop(request, shop_id), PlanForm(request.POST)
    try:
        if form.is_valid():
            options = parse(plans.RunOptions, form.run_options(shop))
            job = plans.start_plan(shop, request.user, options)
            return follow_job(job, 0 if options.method == "optimise" else _SECONDS_BEFORE_A_PROGRESS_PAGE)
        messages.error(request, "Choose a method.")
    except InputError as error:
        messages.error(request, sentence(error.problems[0].message))
    return redirect(shop)


def plan_list(request: MemberRequest, shop_id: int) -> HttpResponse:
    shop = find_shop(request, shop_id)
    rows = (
        shop.plans.kept()
        .without_data()
        .annotate(**{key: Cast(KT(f"measures__{key}"), FloatField()) for key in _COMPARED})
    )
    listing = list_queryset(request, rows, _PLAN_HEADINGS, search=["name", "method"], default="-id")
    return render(request, "planning/plans.html", {"shop": shop, "listing": listing, "in_force": shop.published_plan})


def gantt(request: MemberRequest, plan_id: int) -> HttpResponse:
    return plan_page(request, find_plan(request, plan_id), "gantt")


def orders(request: MemberRequest, plan_id: int) -> HttpResponse:
    plan = find_plan(request, plan_id)
    pairs = zip(plan.document["orders"], plan.result["orders"], strict=True)
    rows = [{"priority": 1, **order, **outcome, "searched": details_text(order)} for order, outcome in pairs]
    listing = list_rows(
        request, rows, _ORDER_HEADINGS, search=["name", "customer", "product", "searched"], default="-lateness"
    )
    return plan_page(request, plan, "orders", listing=listing)


def load(request: MemberRequest, plan_id: int) -> HttpResponse:
    return plan_page(request, find_plan(request, plan_id), "load")


def load_json(request: MemberRequest, plan_id: int) -> HttpResponse:
    return JsonResponse(daily_load(*find_plan(request, plan_id).contents()).as_json())


def bottlenecks(request: MemberRequest, plan_id: int) -> HttpResponse:
    plan = find_plan(request, plan_id)
    rows = [{"rank": rank, **centre} for rank, centre in enumerate(plan.centres, start=1)]
    return plan_page(request, plan, "bottlenecks", listing=list_rows(request, rows, _CENTRE_HEADINGS, ["name"], "rank"))


def measures(request: MemberRequest, plan_id: int) -> HttpResponse:
    plan = find_plan(request, plan_id)
    job = None if plan.step else Job.objects.without_data().filter(plan=plan).first()
    lines = measure_lines(Measures.model_validate(plan.measures))
    return plan_page(request, plan, "measures", lines=lines, result=plan.result, chart=job and cost_chart(job))


def export(request: MemberRequest, plan_id: int, file_name: str) -> HttpResponse:
    return export_plan(find_plan(request, plan_id), file_name)


@require_POST
def delete_plan(request: MemberRequest, plan_id: int) -> HttpResponse:
    plan = find_plan(request, plan_id)
    try:
        tell_of_deletion(request, plans.delete_plan(plan))
    except InputError as error:
        messages.error(request, f"{plan} {error.problems[0].message}.")
        return redirect(plan)
    return redirect("planning:plans", plan.shop_id)
