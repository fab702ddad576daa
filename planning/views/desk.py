"""What the Gantt page asks of the server. Each view answers in JSON."""

from collections.abc import Callable

from django.http import HttpResponse
from django.template.loader import render_to_string

from dss.accounts.middleware import MemberRequest
from dss.accounts.roles import changes_nothing
from dss.documents import Json, load_json, parse
from dss.errors import InputError, Problem
from dss.web.answers import answers_json
from dss.web.concurrency import if_match
from planning import documents
from planning.documents._progress import ProgressReport
from planning.formats._edit_words import edit_words
from planning.formats._gantt import gantt_data
from planning.formats._plan_tables import measure_changes
from planning.models import Plan
from planning.services import desk
from planning.services.changes import change_of
from planning.services.history import latest_consequences, steps_of
from planning.services.plans import start_optimising
from planning.services.progress import report_progress, reported
from planning.services.starting import has_begun
from planning.views.navigation import find_plan

_MOST_ORDERS_LISTED = 100


def _desk_view(method: str) -> Callable[[Callable[[MemberRequest, Plan], Json]], Callable[..., HttpResponse]]:
    return lambda answer: answers_json(method)(lambda request, plan_id: answer(request, find_plan(request, plan_id)))


def _state(request: MemberRequest, plan: Plan, outcome: desk.Outcome | None = None) -> Json:
    """All that the page shows of a plan, with the consequences of an edit just made, or else of its latest."""
    steps = steps_of(plan)
    summaries = {step.number: step.summary for step in steps}
    consequences = outcome.consequences if outcome else latest_consequences(plan)
    context = {
        "plan": plan,
        "shop": plan.shop,
        "steps": steps[::-1],
        "summary": outcome.summary if outcome else summaries.get(plan.step),
        "changes": [(c["id"], edit_words(change_of(c), plan.shop.now, plan.zone)) for c in plan.own_changes],
        "notes": plan.result.get("notes", []),
        "imposed": documents.Imposed.model_validate(plan.result.get("imposed", {})),
        "consequences": consequences,
        "orders": consequences and consequences.orders[:_MOST_ORDERS_LISTED],
        "measures": consequences and measure_changes(consequences),
    }
    pieces = {"byline": "plan/byline", "status": "plan/status", "changes": "desk/changes"}
    return gantt_data(plan.document, plan.result, reported(plan.shop)) | {
        "version": plan.version,
        "outdated": plan.is_outdated,
        "editable": request.may_edit and not plan.published,
        "undo": summaries.get(plan.step) if plan.step - 1 in summaries else None,
        "redo": summaries.get(plan.step + 1),
        "html": {key: render_to_string(f"planning/{name}.html", context) for key, name in pieces.items()},
    }


@_desk_view("GET")
def state(request: MemberRequest, plan: Plan) -> Json:
    plan.reload()
    return _state(request, plan)


@changes_nothing
@_desk_view("POST")
def prepare(request: MemberRequest, plan: Plan) -> Json:
    desk.prepare(plan)
    return {}


@_desk_view("POST")
def edit(request: MemberRequest, plan: Plan) -> Json:
    wanted = documents.parse_edit(load_json(request.body))
    return _state(request, plan, desk.make_edit(plan, request.user, wanted, if_match(request)))


@_desk_view("POST")
def undo(request: MemberRequest, plan: Plan) -> Json:
    return _state(request, plan, desk.undo_or_redo(plan, request.user, -1, if_match(request)))


@_desk_view("POST")
def redo(request: MemberRequest, plan: Plan) -> Json:
    return _state(request, plan, desk.undo_or_redo(plan, request.user, 1, if_match(request)))


@_desk_view("GET")
def why(request: MemberRequest, plan: Plan) -> Json:
    return desk.explain_order(plan, request.GET.get("order")).as_json()


@changes_nothing
@_desk_view("POST")
def rush_quote(request: MemberRequest, plan: Plan) -> Json:
    return desk.quote_rush(plan, parse(documents.RushOrder, load_json(request.body))).as_json()


@changes_nothing
@_desk_view("POST")
def suggestion(request: MemberRequest, plan: Plan) -> Json:
    return desk.suggest_sequence(plan, parse(documents.SuggestionOptions, load_json(request.body))).as_json()


@changes_nothing
@_desk_view("POST")
def least_changeover(request: MemberRequest, plan: Plan) -> Json:
    return desk.least_changeover(plan, parse(documents.ChangeoverOptions, load_json(request.body))).as_json()


@_desk_view("POST")
def progress(request: MemberRequest, plan: Plan) -> Json:
    report, is_confirmed = parse(ProgressReport, load_json(request.body)), "confirmed" in request.GET
    if (doubts := report_progress(plan.shop, report, unless_in_doubt=not is_confirmed).doubts) and not is_confirmed:
        raise InputError(Problem(doubt, option="confirmed") for doubt in doubts)
    plan.reload()
    return _state(request, plan)


@_desk_view("POST")
def optimise(request: MemberRequest, plan: Plan) -> Json:
    options = parse(documents.PlanOptions, load_json(request.body))
    version = if_match(request)
    if "from-now" in request.GET and has_begun(plan):
        desk.make_edit(plan, request.user, documents.parse_edit({"kind": "replan"}), version)
        version = str(plan.version)
    return {"url": start_optimising(plan, request.user, options, version).get_absolute_url()}
