"""Upload, preview, confirm: the same in every area."""

from collections.abc import Sequence
from typing import Any

from django.contrib import messages
from django.db import transaction
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.cache import never_cache

from dss.accounts.middleware import MemberRequest
from dss.documents import Json
from dss.errors import InputError, Problem, StaleError, in_a_sentence, sentence
from dss.imports import services
from dss.imports.controls import Controls, answer, changes_in
from dss.imports.importer import Importer, Summary
from dss.imports.models import Upload
from dss.imports.questions import DECIMAL_MARKS, ORDERS_OF_DATES, faults_of, question_for
from dss.imports.sheets import in_words, sheet_view
from dss.tables import ENCODINGS, File, Reading
from dss.web.uploads import uploaded_files

_MOST_FAULTS_SHOWN = 5_000
_MOST_QUESTIONS = 20
_LONGEST_TEXT_SHOWN = 200_000


def begin_import(request: MemberRequest, importer: Importer, pasted: Sequence[File] = ()) -> HttpResponse:
    """Lead to the preview of the request's files and of what was pasted. Raises InputError if there is neither."""
    if not request.FILES and not pasted:
        raise InputError.at("", "choose a file first, or paste a table")
    return redirect(services.keep_upload(importer, uploaded_files(request) if request.FILES else [], pasted))


def save_or_preview(request: MemberRequest, importer: Importer, typed: Sequence[File]) -> HttpResponse:
    """A stored document's own tables, retyped, need a preview only if they raise a question. Raises InputError."""
    if importer.target and typed and not request.FILES:
        document, problems = _read(importer, typed, reading := Reading())
        if not any(own.option and own.column for own in [*problems, *reading.warnings]):
            if problems:
                raise InputError(problems)
            with transaction.atomic():
                url = importer.store(request, document)
            importer.stored()
            _tell_warnings(request, reading)
            return redirect(url)
    return begin_import(request, importer, typed)


@never_cache
def preview(request: MemberRequest, upload_id: int) -> HttpResponse:
    upload = get_object_or_404(Upload.objects.within(request.workspace), pk=upload_id)
    if request.method == "POST" and not upload.imported:
        _take_choices(request, upload)
    importer, files, reading = services.importer_of(upload), services.files_of(upload), services.reading_of(upload)
    if not files:
        upload.refresh_from_db()  # the first click of two may just have imported them
        if upload.imported and request.method == "POST":
            return redirect(upload.result_url)
        return render(request, "imports/over.html", {"upload": upload})
    if request.method == "POST" and "confirm" not in request.POST:
        return redirect(upload)
    try:
        into = importer.into()
    except StaleError as error:
        return render(request, "imports/over.html", {"upload": upload, "cause": in_a_sentence(error.problems[0])})
    if "mend" in request.GET and importer.mend_label:
        return importer.mend(request, files, reading)
    document, problems = _read(importer, files, reading)
    form = importer.form()
    summary = None if problems else importer.summary(document)
    is_asked = any(own.option for own in reading.warnings) or (
        summary and any(own.is_a_question for own in summary.lists)
    )
    is_ready = not (problems or is_asked or (form and form.errors))
    if request.method == "POST":
        return _confirm(request, upload, importer, document, reading) if is_ready else redirect(upload)
    context = {"upload": upload, "importer": importer, "into": into, "files": files, "form": form, "is_ready": is_ready}
    context["can_be_mended"] = importer.mend_label and any(problem.path and problem.sheet for problem in problems)
    context |= _findings(upload, reading, problems) | (_shown(summary) if summary else {})
    return render(request, "imports/preview.html", context)


def _read(importer: Importer, files: Sequence[File], reading: Reading) -> tuple[Any, list[Problem]]:
    try:
        return importer.read(files, reading), []
    except InputError as error:
        return None, error.problems


def _take_choices(request: MemberRequest, upload: Upload) -> None:
    importer, sent = services.importer_of(upload), request.POST
    fields = form.fields if (form := importer.form()) else ()
    settings: Json = {
        key: str(sent[key]).replace("\0", "") for key in sent if key in fields or key.rpartition("_")[0] in fields
    }
    answers = {key.removeprefix("choice-"): str(sent[key]) for key in sent if key.startswith("choice-")}
    if pressed := sent.get("all"):
        document, problems = _read(importer, services.files_of(upload), services.reading_of(upload))
        answers |= {} if problems else importer.answer_all(document, pressed)
    if answers:
        settings["answers"] = {key: own for key, own in (importer.answers | answers).items() if "\0" not in key + own}
    texts = {pk: str(sent[f"text-{pk}"]) for pk in upload.files.values_list("pk", flat=True) if f"text-{pk}" in sent}
    try:
        services.change_choices(upload, list(changes_in(sent)), settings, texts)
    except InputError as error:
        upload.refresh_from_db()
        messages.error(request, in_a_sentence(error.problems[0]))


def _confirm(
    request: MemberRequest, upload: Upload, importer: Importer, document: Any, reading: Reading
) -> HttpResponse:
    try:
        services.import_once(request, upload, importer, document, reading)
    except InputError as error:
        again = " Import again to put these files in place of their version." * isinstance(error, StaleError)
        messages.error(request, in_a_sentence(error.problems[0]) + again)
        services.change_choices(upload, [], {"version": None}, {})
        return redirect(upload)
    _tell_warnings(request, reading)
    return redirect(upload.result_url)


def _tell_warnings(request: MemberRequest, reading: Reading) -> None:
    for warning in reading.warnings[:_MOST_QUESTIONS]:
        messages.warning(request, str(warning) if warning.place else sentence(str(warning)))


def _shown(summary: Summary) -> Json:
    rows = (
        [[own if isinstance(own, str) else in_words(own) for own in row] for row in summary.first_rows.rows]
        if summary.first_rows
        else []
    )
    return {"summary": summary, "first_rows": rows}


def _findings(upload: Upload, reading: Reading, problems: list[Problem]) -> Json:
    controls, questions, faults, options = Controls(), dict[object, object](), list[Problem](), reading.options
    for problem in [*problems, *(own for own in reading.warnings if own.option)]:
        topic = (
            problem.option
            if problem.option in ("dates", "decimal")
            else (problem.sheet, problem.column, problem.option)
        )
        is_new = problem.option and topic not in questions and len(questions) < _MOST_QUESTIONS
        if is_new and (question := question_for(problem, reading, controls, may_stay=problem not in problems)):
            questions[topic] = question
        if (
            problem in problems[:_MOST_FAULTS_SHOWN]
            and (topic not in questions or problem.option in ("columns", "units"))
            and (problem.row or topic not in questions)
        ):
            faults.append(problem)
    general = {
        "Dates": controls.add(["dates"], options.dates or "", {"": "Work it out"} | ORDERS_OF_DATES),
        "Decimal mark": controls.add(["decimal"], options.decimal or "", {"": "Work it out"} | DECIMAL_MARKS),
        "Text encoding": controls.add(["encoding"], options.encoding or "", {"": "Work it out"} | ENCODINGS),
    }
    pasted = [(own, bytes(own.data).decode()) for own in upload.files.filter(is_pasted=True).order_by("pk")]
    return {
        "questions": list(questions.values()),
        "faults": faults_of(faults, reading, controls),
        "fault_count": max(len(faults), len(problems) - len(questions)),
        "warnings": [own for own in reading.warnings if not own.option],
        "reading": reading,
        "sheets": [sheet_view(table, reading, controls) for table in reading.tables],
        "general": general,
        "pasted": [(own, text) for own, text in pasted if len(text) < _LONGEST_TEXT_SHOWN],
        "earlier": services.same_files_imported(upload),
        "forget": answer("Forget them", [], {}),
        "controls": controls,
    }
