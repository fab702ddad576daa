"""What a study's page asks of the server. Each view answers in JSON."""

from collections.abc import Callable
from typing import Literal

from django.template.loader import render_to_string

from dss.accounts.middleware import MemberRequest
from dss.documents import Document, Json, Name, load_json, parse
from dss.web.answers import answers_json
from dss.web.concurrency import if_match
from mcda import documents
from mcda.formats._drawings import graph_layout
from mcda.services import studies
from mcda.services.exports import MOST_PAIRED_IN_A_WORKBOOK, group_table
from mcda.services.questions import QUESTIONS, GraphQuestion, plain_ranking
from mcda.services.runs import start_run
from mcda.views.studies import find_study

_ORDERS = {"electre3": "ELECTRE III’s final preorder", "weighted-sum": "The order of the weighted sums"}
_MATRICES = {
    "pi": ("Preference (π)", "How strongly the row is preferred to the column."),
    "credibility": ("Credibility", "How credible it is that the row is at least as good as the column."),
    "concordance": ("Concordance", "The share of the weight that agrees with that, before any veto."),
}
_MOST_PAIRED = 12


class _Removal(Document):
    section: Literal["scenarios", "members"]
    name: Name


def _group(study: documents.Study, data: object) -> Json:
    """The joint ranking, whichever viewpoint the sliders show."""
    viewpoint = parse(documents.Viewpoint, data)
    is_joint = viewpoint.group and not viewpoint.member
    joint = {"group": True, "member": None, "settings": viewpoint.settings if is_joint else None}
    return {"group": study.members and group_table(plain_ranking(study, viewpoint.model_copy(update=joint)))}


def _graph(study: documents.Study, data: object) -> Json:
    question = parse(GraphQuestion, data)
    graph = graph_layout(QUESTIONS["graph"].answer(study, question))
    return {"graph": graph, "order": _ORDERS.get(question.method, "PROMETHEE I’s partial order")}


def _pairs(study: documents.Study, data: object) -> Json:
    viewpoint = parse(documents.Viewpoint, data)
    if viewpoint.method == "weighted-sum":
        return {}
    ranking = plain_ranking(study, viewpoint)
    best = [ranking.names[position] for position in ranking.best_first()[:_MOST_PAIRED]]
    matrix = plain_ranking(study, viewpoint, best).details["matrix"]
    tables = [
        {"title": title, "meaning": meaning, "rows": list(zip(matrix["alternatives"], matrix[key], strict=True))}
        for key, (title, meaning) in _MATRICES.items()
        if key in matrix
    ]
    return {"tables": tables, "left_out": len(ranking.names) - len(best), "most_exported": MOST_PAIRED_IN_A_WORKBOOK}


# The context of each picture's template.
PICTURES: dict[str, Callable[[documents.Study, object], Json]] = {
    "graph": _graph,
    "pairs": _pairs,
    "profile": lambda study, data: {"profile": QUESTIONS["profile"].ask(study, data)},
    "why": lambda study, data: {"why": QUESTIONS["explanation"].ask(study, data)},
    "scenarios": lambda study, data: {"comparison": QUESTIONS["scenario-comparison"].ask(study, data)},
    "group": _group,
}


@answers_json("POST")
def ask(request: MemberRequest, study_id: int, question: str) -> Json:
    return QUESTIONS[question].ask(studies.opened(find_study(request, study_id)), load_json(request.body))


@answers_json("POST")
def show(request: MemberRequest, study_id: int, picture: str) -> Json:
    context = PICTURES[picture](studies.opened(find_study(request, study_id)), load_json(request.body))
    return {"html": render_to_string(f"mcda/parts/{picture}.html", context)}


@answers_json("POST")
def start(request: MemberRequest, study_id: int) -> Json:
    study = find_study(request, study_id)
    return {
        "url": start_run(study, request.user, parse(documents.RankOptions, load_json(request.body))).get_absolute_url()
    }


@answers_json("POST")
def keep(request: MemberRequest, study_id: int) -> Json:
    study = find_study(request, study_id)
    studies.keep_settings(study, parse(studies.Keeping, load_json(request.body)), if_match(request))
    return {}


@answers_json("POST")
def remove(request: MemberRequest, study_id: int) -> Json:
    study, removal = find_study(request, study_id), parse(_Removal, load_json(request.body))
    studies.remove_entry(study, removal.section, removal.name, if_match(request))
    return {}
