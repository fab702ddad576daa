"""What the templates under mcda/parts draw, for the page and the printed report alike."""

from collections.abc import Callable

from dss.documents import Json, details_of, parse
from mcda import engine
from mcda.documents import Study, Viewpoint
from mcda.documents._methods import METHODS
from mcda.formats._comparison import comparison_sentences
from mcda.formats._drawings import graph_layout, orders_layout
from mcda.formats._tables import MATRICES
from mcda.services.questions import (
    QUESTIONS,
    GraphQuestion,
    ProfileQuestion,
    compares_pairs,
    plain_ranking,
    quick_model,
)

MOST_PAIRED_IN_A_WORKBOOK = 100
MOST_ROWS = 40
_MOST_PAIRED = 12


def own_picture(study: Study, question: GraphQuestion) -> Json:
    """The graph, and for ELECTRE II, IV and TRI what suits them beside it or instead."""
    from mcda.engine._outranking import DOMINANCES

    method = question.method_for(study)
    context: Json = {"method": method, "label": METHODS[method].label, "purpose": METHODS[method].purpose}
    if method == "electre-tri":
        ranking = plain_ranking(study, question)
        return context | {"sorting": ranking.details, **_best_rows(ranking, MOST_ROWS)}
    context["graph"] = graph_layout(QUESTIONS["graph"].answer(study, question))
    if method == "electre2":
        context["orders"] = orders_layout(_best_rows(plain_ranking(study, question), question.top)["rows"])
    if method == "electre4":
        matrix = _among_the_best(study, question)[1]
        context["dominances"] = [
            (name, [(degree, DOMINANCES.get(degree, "")) for degree in row])
            for name, row in zip(matrix["alternatives"], matrix["credibility"], strict=True)
        ]
    return context


def group_table(ranking: engine.Ranking) -> Json:
    """The best alternatives with each member's rank, and how far apart those are."""
    members = [member for member in ranking.details.get("members", []) if "ranks" in member]
    rows: list[Json] = []
    for position in ranking.best_first()[:MOST_ROWS].tolist() if members else ():
        ranks = [member["ranks"][position] for member in members]
        joint = int(ranking.columns["rank"][position])
        rows.append({"name": ranking.names[position], "rank": joint, "ranks": ranks, "spread": max(ranks) - min(ranks)})
    criteria = [
        row | {"shares": [member["shares"][index] for member in members]}
        for index, row in enumerate(ranking.details["criteria"])
    ]
    widest = max((row["spread"] for row in rows), default=0)
    purpose = METHODS[ranking.method].purpose
    return {"members": members, "rows": rows, "criteria": criteria, "widest": widest, "purpose": purpose}


def _best_rows(ranking: engine.Ranking, most: int) -> Json:
    rows = ranking.rows(ranking.best_first()[:most])
    return {"rows": rows, "left_out": len(ranking.names) - len(rows)}


def _among_the_best(study: Study, viewpoint: Viewpoint, most: int = _MOST_PAIRED) -> tuple[engine.Ranking, Json]:
    ranking = plain_ranking(study, viewpoint)
    best = [ranking.names[position] for position in ranking.best_first()[:most]]
    return ranking, plain_ranking(study, viewpoint, best).details["matrix"]


def _group(study: Study, data: object) -> Json:
    """The joint ranking, whichever viewpoint the sliders show."""
    viewpoint = parse(Viewpoint, data)
    is_joint = viewpoint.group and not viewpoint.member
    joint = {"group": True, "member": None, "settings": viewpoint.settings if is_joint else None}
    return {"group": study.members and group_table(plain_ranking(study, viewpoint.model_copy(update=joint)))}


def _pairs(study: Study, data: object) -> Json:
    viewpoint = parse(Viewpoint, data)
    if not compares_pairs(viewpoint.method_for(study)):
        return {}
    ranking, matrix = _among_the_best(study, viewpoint)
    limits = [category["name"] for category in ranking.details.get("categories", [])[1:]]
    tables = [
        {"title": title, "meaning": meaning, "rows": list(zip(matrix["alternatives"], matrix[key], strict=True))}
        for key, (title, meaning) in MATRICES.items()
        if key in matrix
    ]
    left_out = len(ranking.names) - len(matrix["alternatives"])
    return {"tables": tables, "limits": limits, "left_out": left_out, "most_exported": MOST_PAIRED_IN_A_WORKBOOK}


def _profile(study: Study, data: object) -> Json:
    from mcda.engine._diagrams import category_bands

    question = parse(ProfileQuestion, data)
    context, model = {"profile": QUESTIONS["profile"].answer(study, question)}, quick_model(study, question)
    context["details"] = details_of(study.details, question.alternative)
    if model.purpose != "sort":
        return context
    bands = category_bands(model, model.position(question.alternative, "alternative"))
    return context | {"bands": bands, "categories": model.categories}


def _methods(study: Study, data: object) -> Json:
    comparison = QUESTIONS["method-comparison"].ask(study, data)
    for row in comparison["alternatives"]:
        row["cells"] = list(zip(comparison["methods"], row["ranks"], strict=True))
    widest = max(row["spread"] for row in comparison["alternatives"])
    return {"comparison": comparison, "sentences": comparison_sentences(comparison), "widest": widest}


# The context of each picture's template.
PICTURES: dict[str, Callable[[Study, object], Json]] = {
    "graph": lambda study, data: own_picture(study, parse(GraphQuestion, data)),
    "pairs": _pairs,
    "profile": _profile,
    "why": lambda study, data: {"why": QUESTIONS["explanation"].ask(study, data)},
    "scenarios": lambda study, data: {"comparison": QUESTIONS["scenario-comparison"].ask(study, data)},
    "methods": _methods,
    "group": _group,
}
