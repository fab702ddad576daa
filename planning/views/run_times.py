"""The pages that hold a shop's templates against its actual times."""

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.views.decorators.http import require_POST

from dss.accounts.middleware import MemberRequest
from dss.documents import load_json, parse
from dss.errors import InputError, in_a_sentence, sentence
from dss.web.listing import Heading, list_rows
from planning.documents._run_times import RunTimeQuestion, RunTimeUpdate, TemplateStep
from planning.sample._history import shop_with_history
from planning.services import run_times
from planning.services.shops import create_shop
from planning.views.navigation import find_shop

_HEADINGS = [
    Heading("Operation", "operation"),
    Heading("Product", "product"),
    Heading("Work centre", "centre"),
    Heading("The template says"),
    Heading("Finished runs", "runs", numeric=True),
    Heading("They took", "excess", numeric=True),
]
_MOST_ROWS = 300


def overview(request: MemberRequest, shop_id: int) -> HttpResponse:
    shop = find_shop(request, shop_id)
    listing = list_rows(request, run_times.overview(shop), _HEADINGS, list(TemplateStep.model_fields), "-runs")
    return render(request, "planning/run_times/list.html", {"shop": shop, "listing": listing})


def estimate(request: MemberRequest, shop_id: int) -> HttpResponse:
    shop, given = find_shop(request, shop_id), request.GET
    asked = {key: given.get(key) for key in TemplateStep.model_fields}
    try:
        question = parse(
            RunTimeQuestion, asked | {"robust": "in_full" not in given, "leave_out": given.getlist("leave_out")}
        )
        found, version = run_times.estimate(shop, question)
    except InputError as error:
        messages.error(request, sentence(str(error.problems[0])))
        return redirect("planning:run-times", shop.pk)
    update = RunTimeUpdate(**asked, rate=found["new"]).model_dump_json(exclude_none=True) if found["new"] else None
    rows = found["evidence"][::-1]
    rows = [
        row for at, row in enumerate(rows) if at < _MOST_ROWS or row["order"] in question.leave_out or row["is_outlier"]
    ]
    context = {"shop": shop, "question": question, "found": found, "rows": rows, "update": update, "version": version}
    return render(request, "planning/run_times/estimate.html", context)


@require_POST
def accept(request: MemberRequest, shop_id: int) -> HttpResponse:
    shop, given = find_shop(request, shop_id), request.POST
    try:
        update = parse(RunTimeUpdate, load_json(given.get("update", "")))
        update.open_orders = "open_orders" in given
        count = run_times.update_template(shop, update, given.get("version"))
    except InputError as error:
        messages.error(request, in_a_sentence(error.problems[0]))
        return redirect("planning:run-times", shop.pk)
    orders = f" {count:,} open order{'s' * (count > 1)} re-timed; plan again to use the new times." * bool(count)
    messages.success(request, f"Updated “{update.operation}” of “{update.product}”.{orders}")
    return redirect(
        reverse("planning:run-time", args=[shop.pk], query=update.model_dump(include={*TemplateStep.model_fields}))
    )


@require_POST
def new_sample(request: MemberRequest, shop_id: int) -> HttpResponse:
    shop = find_shop(request, shop_id)
    sample = create_shop(request.workspace, shop_with_history(shop.now.date(), shop.zone.key))
    return redirect("planning:run-times", sample.pk)
