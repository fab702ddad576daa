"""The grid in which a study is typed or pasted, and importing one."""

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect, render

from dss.accounts.middleware import MemberRequest
from dss.documents import Document, Json, load_json, parse
from dss.errors import InputError
from dss.tables import ENCODINGS, File, ReadOptions
from dss.web.answers import answers_json
from dss.web.concurrency import if_match
from dss.web.uploads import uploaded_files
from mcda.documents._methods import PURPOSES
from mcda.formats._grid import Grid, grid_of
from mcda.formats._importing import GridError, find_table, import_study
from mcda.models import Study
from mcda.services import studies
from mcda.services.editing import MOST_CELLS, TypedStudy, save_typed, typed_study
from mcda.views.studies import find_study

_MOST_PROBLEMS_SHOWN = 50


class _Pasted(Document):
    text: str


def _editor(request: MemberRequest, study: Study | None, typed: Json, problems: list[object]) -> HttpResponse:
    method = study.document.get("method") if study else request.POST.get("method") or request.GET.get("method")
    context = {"study": study, "start": {"typed": typed, "problems": problems}, "purposes": PURPOSES, "method": method}
    return render(request, "mcda/edit.html", context)


def edit(request: MemberRequest, study_id: int | None = None) -> HttpResponse:
    if study_id is None:
        blank = Grid([""] * 4, [False] * 4, [{"name": ""} for _ in range(3)], [[""] * 3 for _ in range(4)])
        return _editor(request, None, typed_study("", blank), [])
    study = find_study(request, study_id)
    if study.alternatives * study.criteria > MOST_CELLS:
        messages.error(
            request, f"The grid takes up to {MOST_CELLS:,} cells. Edit the study in its file, and import it."
        )
        return redirect(study)
    study.refresh_from_db(fields=["document", "version"])
    return _editor(request, study, typed_study(study.name, grid_of(study.document)), [])


@answers_json("POST")
def save(request: MemberRequest, study_id: int | None = None) -> Json:
    study = None if study_id is None else find_study(request, study_id)
    typed = parse(TypedStudy, load_json(request.body))
    return {"url": save_typed(request.workspace, study, typed, if_match(request)).get_absolute_url()}


@answers_json("POST")
def lay_out(request: MemberRequest) -> Json:
    """A whole table pasted into the grid is laid out as an imported one is."""
    grid = find_table([File("Pasted table", parse(_Pasted, load_json(request.body)).text.encode())]).grid
    if sum(map(len, grid.rows)) > MOST_CELLS:
        raise InputError.at("the grid", f"takes up to {MOST_CELLS:,} cells; import the table instead")
    return typed_study("", grid) | {"notes": grid.notes}


def upload(request: MemberRequest) -> HttpResponse:
    """A table with faulty cells opens in the grid, to be mended there."""
    context: Json = {"encodings": ENCODINGS, "sent": request.POST.dict()}  # a QueryDict has its own `encoding`
    context["method"] = request.POST.get("method") or request.GET.get("method", "")
    if request.method == "POST":
        pasted = request.POST.get("pasted", "")
        try:
            options = parse(
                ReadOptions, {key: request.POST[key] for key in ("decimal", "encoding") if request.POST.get(key)}
            )
            files = (
                uploaded_files(request)
                if request.FILES or not pasted.strip()
                else [File("Pasted table", pasted.encode())]
            )
            document, notes = import_study(files, options)
        except InputError as error:
            is_a_question = any(problem.option for problem in error.problems)
            if isinstance(error, GridError) and not is_a_question and sum(map(len, error.grid.rows)) <= MOST_CELLS:
                for note in error.grid.notes:
                    messages.warning(request, note)
                return _editor(request, None, typed_study("", error.grid), [p.as_json() for p in error.problems])
            context["problems"] = error.problems[:_MOST_PROBLEMS_SHOWN]
        else:
            for note in notes:
                messages.warning(request, note)
            return redirect(studies.create_study(request.workspace, document, context["method"]))
    return render(request, "mcda/import.html", context)
