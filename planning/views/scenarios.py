"""Copying, publishing and comparing plans."""

from collections.abc import Callable

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.http import require_POST

from dss.accounts.middleware import MemberRequest
from dss.documents import Json, parse
from dss.errors import InputError, in_a_sentence, sentence
from dss.jobs.models import Job
from dss.jobs.views import follow_job
from dss.web.listing import Heading, list_rows
from planning.documents._times import read_moment
from planning.formats._comparison import ComparedOrder, Comparison
from planning.formats._plan_tables import measure_lines, verdict
from planning.forms.shops import StartForm
from planning.models import Plan, Shop
from planning.services import comparisons, scenarios
from planning.services.compromises import CompromiseOptions, start_compromise
from planning.services.publishing import doubts_about_publishing
from planning.views.navigation import find_plan, find_shop


def _attempt(request: MemberRequest, plan: Plan, action: Callable[[], Plan], success: str) -> HttpResponse:
    try:
        plan = action()
    except InputError as error:
        for problem in error.problems:
            messages.error(request, in_a_sentence(problem))
    else:
        messages.success(request, success)
    return redirect(plan)


def _name(request: MemberRequest) -> str:
    return parse(scenarios.PlanName, {"name": request.POST.get("name", "")}).name


@require_POST
def copy(request: MemberRequest, plan_id: int) -> HttpResponse:
    plan = find_plan(request, plan_id)
    done = f"This is a copy of {plan}, which stays as it is."
    return _attempt(request, plan, lambda: scenarios.copy_plan(plan, request.user, _name(request)), done)


@require_POST
def rename(request: MemberRequest, plan_id: int) -> HttpResponse:
    plan, version = find_plan(request, plan_id), request.POST.get("version")
    return _attempt(
        request, plan, lambda: scenarios.rename_plan(plan, request.user, _name(request), version), "Renamed."
    )


@require_POST
def publish(request: MemberRequest, plan_id: int) -> HttpResponse:
    plan, version = find_plan(request, plan_id), request.POST.get("version")
    if (doubts := doubts_about_publishing(plan)) and request.POST.get("accepted") != " ".join(doubts):
        return render(
            request,
            "planning/publish_anyway.html",
            {"plan": plan, "doubts": doubts, "version": version or plan.version},
        )
    done = "Published. The dispatch lists now follow this plan."
    return _attempt(request, plan, lambda: scenarios.publish_plan(plan, request.user, version), done)


@require_POST
def compare_methods(request: MemberRequest, shop_id: int) -> HttpResponse:
    shop = find_shop(request, shop_id)
    options = parse(comparisons.ComparisonOptions, StartForm(request.POST).start_options(shop))
    return _follow(request, shop, lambda: comparisons.start_comparison(shop, request.user, options))


@require_POST
def find_compromise(request: MemberRequest, shop_id: int) -> HttpResponse:
    shop = find_shop(request, shop_id)
    options = parse(CompromiseOptions, StartForm(request.POST).start_options(shop))
    return _follow(request, shop, lambda: start_compromise(shop, request.user, options))


def _follow(request: MemberRequest, shop: Shop, start: Callable[[], Job]) -> HttpResponse:
    try:
        return follow_job(start(), 0)
    except InputError as error:
        messages.error(request, sentence(error.problems[0].message))
        return redirect("planning:plans", shop.pk)


def compare(request: MemberRequest) -> HttpResponse:
    try:
        comparison = comparisons.compare(request.workspace, request.GET.getlist("plan"))
    except InputError as error:
        return render(request, "planning/compare.html", {"problem": sentence(error.problems[0].message)})
    first = find_plan(request, comparison.plans[0].id)
    headings = [Heading("Order", "name"), Heading("Due", "due"), Heading("Spread", "spread", numeric=True)]
    headings += [Heading(plan.name, f"lateness_{index}") for index, plan in enumerate(comparison.plans)]
    listing = list_rows(request, [*map(_order_row, comparison.orders)], headings, ["name"], "-spread")
    context = {"first": first, "plans": comparison.plans, "measures": _measure_rows(comparison), "listing": listing}
    return render(
        request, "planning/compare.html", context | {"kept_query": [("plan", p.id) for p in comparison.plans]}
    )


def _measure_rows(comparison: Comparison) -> list[list[Json]]:
    """Each plan's value, with its change from the first plan's, in percent where that means something."""
    rows = []
    for lines in zip(*(measure_lines(plan.measures) for plan in comparison.plans), strict=True):
        base, best = lines[0], min(lines, key=lambda line: line.value)
        is_ratio = base.value > 0 and base.key != "mean_lateness"
        rows.append(
            [
                {
                    "line": line,
                    "verdict": verdict(base, line),
                    "change": round(100 * (line.value / base.value - 1)) if is_ratio else None,
                    "is_best": not verdict(best, line) and any(verdict(best, other) for other in lines),
                }
                for line in lines
            ]
        )
    return rows


def _order_row(order: ComparedOrder) -> Json:
    ends = [read_moment(outcome.end) for outcome in order.outcomes if outcome.end]
    row = {"name": order.name, "due": order.due, "outcomes": order.outcomes}
    lateness = {f"lateness_{index}": outcome.lateness for index, outcome in enumerate(order.outcomes)}
    return row | lateness | {"spread": (max(ends) - min(ends)).total_seconds() / 3600}
