"""The workspace's first page. It lives here since only planning may know every area."""

from datetime import timedelta

from django.http import HttpResponse
from django.shortcuts import render
from django.utils import timezone
from django.views.decorators.http import require_safe

from dss.accounts.middleware import MemberRequest
from dss.accounts.roles import Role, for_the_floor
from dss.history.models import Change
from dss.jobs.models import UNFINISHED, Job, State
from dss.jobs.pool import pool
from planning.models import Shop
from planning.services.attention import attention_for

_MOST_SHOPS, _MOST_CHANGES, _MOST_FAILURES = 4, 7, 5


@for_the_floor
@require_safe
def today(request: MemberRequest) -> HttpResponse:
    shops = Shop.objects.within(request.workspace).order_by("-changed")
    if request.membership.role == Role.OPERATOR:
        return render(request, "planning/floor.html", {"shops": shops})
    jobs = Job.objects.within(request.workspace).without_data()
    failed = jobs.filter(state=State.FAILED, finished__gt=timezone.now() - timedelta(1)).order_by("-pk")
    context = {
        "shops": [(shop, attention_for(shop).concerns) for shop in shops[:_MOST_SHOPS]],
        "more_shops": max(0, shops.count() - _MOST_SHOPS),
        "failed": failed[:_MOST_FAILURES],
        "unfinished": jobs.filter(state__in=UNFINISHED).count(),
        "troubles": pool.troubles(),
        "changes": Change.objects.within(request.workspace).order_by("-pk")[:_MOST_CHANGES],
    }
    return render(request, "planning/today.html", context)
