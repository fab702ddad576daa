"""The files that a study can be downloaded as, in the browser and over REST alike."""

from pathlib import Path

from django.contrib.staticfiles import finders
from django.http import Http404, HttpResponse
from django.template.loader import render_to_string
from django.utils.safestring import mark_safe

from dss.documents import Json
from dss.tables import CSV_TYPE, XLSX_TYPE
from dss.web.views import download, download_document
from mcda import engine
from mcda.documents import Viewpoint
from mcda.documents._methods import METHODS
from mcda.engine._model import DISTILLED, Model
from mcda.formats import ranking_csv, study_workbook
from mcda.formats._cells import threshold_text
from mcda.formats._drawings import plane_layout
from mcda.formats._tables import HEADINGS
from mcda.models import Study, StudyRun
from mcda.services.pictures import MOST_PAIRED_IN_A_WORKBOOK, MOST_ROWS, group_table, own_picture
from mcda.services.questions import QUESTIONS, GraphQuestion, compares_pairs, plain_ranking
from mcda.services.runs import head_of
from mcda.services.studies import opened

STUDY_FILES = ("study.xlsx", "ranking.csv", "report.html", "study.json")


def export_study(study: Study, viewpoint: Viewpoint, file_name: str) -> HttpResponse:
    if file_name not in STUDY_FILES:
        raise Http404
    document = opened(study)
    if file_name == "study.json":
        return download_document(document.as_json(), str(study))
    ranking = plain_ranking(document, viewpoint)
    if file_name == "report.html":
        return HttpResponse(_report(study, viewpoint, ranking))
    if file_name == "ranking.csv":
        return download(ranking_csv(ranking, document), CSV_TYPE, f"{study} ranking", "csv")
    if len(ranking.names) <= MOST_PAIRED_IN_A_WORKBOOK and compares_pairs(ranking.method):
        ranking = plain_ranking(document, viewpoint, matrix=[])
    return download(study_workbook(document, ranking), XLSX_TYPE, str(study), "xlsx")


def export_run(run: StudyRun) -> HttpResponse:
    if not run.job.result:
        raise Http404
    return download(
        ranking_csv(engine.Ranking.from_json(run.job.result), opened(run.study)),
        CSV_TYPE,
        f"{run.study} ranking",
        "csv",
    )


def figure_headings(head: Json) -> list[tuple[str, str]]:
    row = head["alternatives"][0]
    return [(key, heading) for key, heading in HEADINGS.items() if key in row and key not in ("rank", "name")]


def _report(study: Study, viewpoint: Viewpoint, ranking: engine.Ranking) -> str:
    """One file that needs no other, so it holds its styles and pictures."""
    document, best_first = opened(study), [ranking.names[position] for position in ranking.best_first()]
    model, asked = Model(document, viewpoint), viewpoint.as_json()
    shares = {row["name"]: row["share"] for row in ranking.details["criteria"]}
    criteria = [
        {"criterion": criterion, "share": shares[criterion.name]}
        | {
            "thresholds": [
                (key, threshold_text(criterion.as_json().get(key, 0), "")) for key in model.used_thresholds(criterion)
            ]
        }
        for criterion in model.stance.criteria
        if criterion.name in shares
    ]
    head = head_of(ranking, MOST_ROWS)
    weights = {"sliders": [[name, "weight"] for name in model.factor_names]}
    context = {
        "study": study,
        "viewpoint": viewpoint,
        "method": METHODS[ranking.method].label,
        "model": model,
        "is_distilled": model.method in DISTILLED,
        "details": ranking.details,
        "head": head,
        "figures": figure_headings(head),
        "criteria": criteria,
        "picture": render_to_string("mcda/parts/graph.html", own_picture(document, GraphQuestion(**asked, top=15))),
        "plane": plane_layout(engine.gaia_plane(document, viewpoint), best_first),
        "why": len(best_first) > 1 and engine.explain_pair(document, best_first[0], best_first[1], viewpoint),
        "stability": model.method in ("promethee", "weighted-sum")
        and QUESTIONS["stability"].ask(document, asked | weights),
        "group": model.is_group and group_table(ranking),
        "styles": mark_safe(
            "".join(
                Path(str(finders.find(name))).read_text("utf-8") for name in ("dss/makeready.css", "mcda/study.css")
            )
        ),
    }
    return render_to_string("mcda/report.html", context)
