"""Dispatch lists, for the wall and for a tablet at the machine."""

from datetime import timedelta
from typing import Annotated

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect
from django.urls import reverse
from django.utils import timezone
from pydantic import Field

from dss.accounts.middleware import MemberRequest
from dss.accounts.roles import for_the_floor
from dss.documents import Document, Json, load_json, parse
from dss.errors import InputError, sentence
from dss.web.answers import answers_json
from dss.web.queries import whole_number
from planning.documents._progress import ProgressReport
from planning.documents._times import moment_text, on_wall_clock
from planning.models import Shop
from planning.services.progress import dispatch_of, end_hold, report_progress
from planning.views.navigation import find_plan, find_shop, plan_page

_SECONDS_IN_TRANSIT = 10
_SPANS = {"1": "Today", "2": "Two days", "7": "A week", "0": "Everything"}


@for_the_floor
def of_shop(request: MemberRequest, shop_id: int) -> HttpResponse:
    """The address for a tablet to keep: it always leads to the plan in force."""
    shop = find_shop(request, shop_id)
    plan = shop.current_plan
    if not plan:
        messages.info(request, f"{shop} has no plan yet, and so no dispatch lists.")
        return redirect(shop if request.may_edit else "home")
    return redirect(reverse("planning:plan-dispatch", args=[plan.pk], query=request.GET))


@for_the_floor
def lists(request: MemberRequest, plan_id: int) -> HttpResponse:
    plan, centre, days = find_plan(request, plan_id), request.GET.get("centre"), request.GET.get("days") or "2"
    try:
        if request.method == "POST":
            for doubt in _record(plan.shop, request.POST.dict(), request.may_edit):
                messages.warning(request, doubt)
            return redirect(request.get_full_path())
        dispatch = dispatch_of(plan, centre, whole_number("days", days))
    except InputError as error:
        problem = error.problems[0]
        messages.error(
            request, sentence(f"percent {problem.message}" if problem.place == "percent" else problem.message)
        )
        return redirect(request.get_full_path() if request.method == "POST" else request.path)
    centres = [entry["name"] for entry in plan.renames.applied_to(plan.document["centres"], "centres")]
    context = {"dispatch": dispatch, "centres": centres, "centre": centre, "days": days, "spans": _SPANS}
    return plan_page(request, plan, "dispatch", in_force=plan.shop.published_plan, **context)


class _Tap(Document):
    fields: dict[str, str]
    seconds_ago: Annotated[int, Field(ge=0, lt=10**8)]
    confirmed: bool
    tried: bool  # so that it may have been recorded already, and only the answer lost


@for_the_floor
@answers_json("POST")
def report(request: MemberRequest, shop_id: int) -> Json:
    shop, tap = find_shop(request, shop_id), parse(_Tap, load_json(request.body))
    at = on_wall_clock(timezone.now() - timedelta(seconds=tap.seconds_ago), shop.zone)
    is_timed = tap.seconds_ago > _SECONDS_IN_TRANSIT
    try:
        sent = tap.fields | ({"at": moment_text(at)} if is_timed else {})
        doubts = _record(shop, sent, request.may_edit, unless_in_doubt=not tap.confirmed)
    except InputError as error:
        if not (tap.tried and error.problems[0].place == "action"):  # which says that it is in that state already
            raise
        doubts = []
    return {"doubts": [] if tap.confirmed else doubts}


def _record(shop: Shop, sent: Json, may_edit: bool, *, unless_in_doubt: bool = False) -> list[str]:
    if sent.get("action") == "unhold":
        if not may_edit:
            raise InputError.at("hold", "only a planner can end a hold")
        end_hold(shop, sent.get("order", "").replace("\x00", ""))
        return []
    numbers = ["machine", *(["percent"] if sent.get("action") in ("update", "pause") else [])]
    fields: Json = {key: sent[key] for key in ("order", "operation", "action", "centre", "at") if sent.get(key)}
    fields |= {key: whole_number(key, str(sent[key])) for key in numbers if sent.get(key)}
    return report_progress(shop, parse(ProgressReport, fields), unless_in_doubt=unless_in_doubt).doubts
