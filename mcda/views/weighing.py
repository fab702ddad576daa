"""The guided pages that find weights."""

from django.http import Http404, HttpResponse
from django.shortcuts import render
from django.template.loader import render_to_string

from dss.accounts.middleware import MemberRequest
from dss.accounts.roles import changes_nothing
from dss.documents import Json, load_json, parse
from dss.web.answers import answers_json
from mcda.documents import Viewpoint
from mcda.documents._methods import methods_for
from mcda.formats._drawings import function_layout
from mcda.services import studies
from mcda.services.questions import plain_ranking
from mcda.views.studies import find_study

_MOST_RANKED = 8


def guide(request: MemberRequest, study_id: int, method: str) -> HttpResponse:
    study, ways = find_study(request, study_id), methods_for("weigh")
    if method not in ways:
        raise Http404
    scenarios = [scenario.name for scenario in studies.opened(study).scenarios]
    asked = request.GET.get("scenario")
    context = {"study": study, "ways": ways, "method": method, "way": ways[method], "scenarios": scenarios}
    return render(request, "mcda/weighing.html", context | {"scenario": asked if asked in scenarios else None})


@changes_nothing
@answers_json("POST")
def outcome(request: MemberRequest, study_id: int) -> Json:
    """What the judgements so far give: as figures for the form, and drawn."""
    document = studies.opened(find_study(request, study_id))
    ranking = plain_ranking(document, parse(Viewpoint, load_json(request.body)))
    found = ranking.details.get("weighing", {"weights": [], "settings": {"criteria": {}}})
    ranges, own = {row["name"]: row for row in found.get("ranges", [])}, found["settings"]["criteria"]
    context = {
        "found": found,
        "weights": [row | ranges.get(row["name"], {}) for row in found["weights"]],
        "widest": max((row.get("high") or row["share"] for row in [*found["weights"], *ranges.values()]), default=1),
        "functions": [
            function_layout(criterion, points)
            for criterion in document.criteria
            if len(points := own.get(criterion.name, {}).get("value_function", ())) > 2
        ],
        "best": ranking.rows(ranking.best_first()[:_MOST_RANKED]),
    }
    return {"found": found, "html": render_to_string("mcda/parts/weighing.html", context)}
