"""The pages that the web server works out itself: the analysis, the rule for the wall, and the scorecard."""

from collections.abc import Callable
from functools import wraps

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.template.loader import render_to_string

from dss.accounts.middleware import MemberRequest
from dss.accounts.roles import changes_nothing
from dss.documents import Json, load_json
from dss.errors import InputError, sentence
from dss.web.answers import answers_json
from dss.web.forms import submitted
from queueing.documents import QueueOptions, parse_queue
from queueing.engine import run_queue
from queueing.engine._model import OverloadError, model_of
from queueing.forms.pages import AnalysisForm, ScorecardForm
from queueing.forms.settings import SettingsForm
from queueing.models import Queue
from queueing.services import queues
from queueing.views import figures
from queueing.views.queues import find_queue


def _with_rates(view: Callable[[MemberRequest, Queue, Json], HttpResponse]) -> Callable[..., HttpResponse]:
    @wraps(view)
    def find(request: MemberRequest, queue_id: int) -> HttpResponse:
        queue = find_queue(request, queue_id)
        try:
            steady = queues.steady_part(queue)
        except InputError as error:
            messages.warning(request, figures.explained(error))
            return redirect("queueing:staffing", queue.pk)
        return view(request, queue, steady)

    return find


def _is_saved(queue: Queue, form: SettingsForm, beneath: Json) -> bool:
    if form.is_valid():
        try:
            queues.change_queue(queue, lambda now: parse_queue(form.laid_over(beneath | now.as_json())))
        except InputError as error:
            form.show(error)
    return form.is_valid()


@_with_rates
def analyse(request: MemberRequest, queue: Queue, steady: Json) -> HttpResponse:
    form = AnalysisForm(submitted(request), steady)
    if _is_saved(queue, form, beneath=steady):
        messages.success(request, "Saved.")
        return redirect(queue)
    return render(request, "queueing/analyse.html", {"staffed_queue": queue, "queue_tab": "analyse", "form": form})


@changes_nothing
@answers_json("POST")
def ask(request: MemberRequest, queue_id: int) -> Json:
    """The analysis for the form as it stands, or the faults of its fields."""
    steady, typed = queues.steady_part(find_queue(request, queue_id)), load_json(request.body)
    form = AnalysisForm(typed if isinstance(typed, dict) else {}, steady)
    if form.is_valid():
        try:
            document = parse_queue(form.laid_over(steady))
            result = run_queue(document, QueueOptions(method="analyse"))
        except OverloadError as error:
            return {
                "html": render_to_string(
                    "queueing/parts/overloaded.html", {"cause": sentence(error.problems[0].message)}
                )
            }
        except InputError as error:
            form.show(error)
        else:
            html = render_to_string("queueing/parts/analysis.html", figures.of_analysis(document, result))
            lines = {"alarm_line": document.alarm_line, "action_line": document.action_line}
            return {
                "html": html,
                "result": result,
                "seconds": document._seconds,
                "target": document.wait_target,
            } | lines
    return {"faults": {name: sentence(str(errors[0])) for name, errors in form.errors.items()}}


@_with_rates
def wall(request: MemberRequest, queue: Queue, steady: Json) -> HttpResponse:
    from queueing.engine._analysis import rule_sentence

    lines = rule_sentence(model_of(parse_queue(steady))).removesuffix(".").split(". ")
    return render(request, "queueing/wall.html", {"staffed_queue": queue, "lines": lines})


@_with_rates
def scorecard(request: MemberRequest, queue: Queue, steady: Json) -> HttpResponse:
    form, document = ScorecardForm(submitted(request), steady), parse_queue(steady)
    if _is_saved(queue, form, beneath={}):
        return redirect("queueing:scorecard", queue.pk)
    context: Json = {"staffed_queue": queue, "queue_tab": "scorecard", "form": form}
    try:
        result = run_queue(document, QueueOptions(method="scorecard"))
    except InputError as error:
        result, context["trouble"] = {}, figures.explained(error)
    return render(request, "queueing/scorecard.html", context | figures.of_scorecard(document, result, form))
