"""The grid in which a study is typed or pasted."""

from collections.abc import Sequence

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect, render

from dss.accounts.middleware import MemberRequest
from dss.documents import Document, Json, load_json, parse
from dss.errors import sentence
from dss.tables import File, Reading
from dss.web.answers import answers_json
from dss.web.concurrency import if_match
from mcda.documents._methods import PURPOSES
from mcda.formats._grid import Grid, grid_of
from mcda.formats._importing import find_grid
from mcda.models import Study
from mcda.services.editing import MOST_CELLS, TypedStudy, save_typed, typed_study
from mcda.views.studies import find_study


class _Pasted(Document):
    text: str


def editor(
    request: MemberRequest, study: Study | None, typed: Json, problems: Sequence[Json] = (), method: str | None = None
) -> HttpResponse:
    method = study.document.get("method") if study else method or request.GET.get("method")
    context = {"study": study, "start": {"typed": typed, "problems": problems}, "purposes": PURPOSES, "method": method}
    return render(request, "mcda/edit.html", context)


def edit(request: MemberRequest, study_id: int | None = None) -> HttpResponse:
    if study_id is None:
        blank = Grid([""] * 4, [False] * 4, [{"name": ""} for _ in range(3)], [[""] * 4 for _ in range(3)])
        return editor(request, None, typed_study("", blank))
    study = find_study(request, study_id)
    if study.alternatives * study.criteria > MOST_CELLS:
        messages.error(
            request, f"The grid takes up to {MOST_CELLS:,} cells. Edit the study in its file, and import it."
        )
        return redirect(study)
    study.refresh_from_db(fields=["document", "version"])
    return editor(request, study, typed_study(study.name, grid_of(study.document)))


@answers_json("POST")
def save(request: MemberRequest, study_id: int | None = None) -> Json:
    study = None if study_id is None else find_study(request, study_id)
    typed = parse(TypedStudy, load_json(request.body))
    return {"url": save_typed(request.workspace, study, typed, if_match(request)).get_absolute_url()}


@answers_json("POST")
def lay_out(request: MemberRequest) -> Json:
    """A whole table pasted into the grid is laid out as an imported one is."""
    text, reading = parse(_Pasted, load_json(request.body)).text, Reading()
    grid = find_grid([File("Pasted table", text.encode())], reading).grid
    reading.check()
    return typed_study("", grid) | {"notes": [sentence(str(own)) for own in [*reading.warnings, *reading.notes]]}
