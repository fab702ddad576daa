"""Pasting or choosing a study's table, and what its preview says of it."""

from collections.abc import Sequence
from pathlib import PurePath

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse

from dss.accounts.middleware import MemberRequest
from dss.errors import InputError, sentence
from dss.imports.importer import Figure, Importer, Summary
from dss.imports.views import begin_import
from dss.tables import File, OutputSheet, Reading
from dss.web.uploads import pasted_files
from mcda.documents import Study
from mcda.formats._cells import scale_text
from mcda.formats._importing import find_grid, import_study
from mcda.services import studies
from mcda.services.editing import typed_study
from mcda.views.editing import editor

_CRITERIA_SHOWN = 30


def upload(request: MemberRequest) -> HttpResponse:
    method = (request.POST.get("method") or request.GET.get("method", "")).replace("\0", "")
    if request.method == "POST":
        pasted = pasted_files({} if request.FILES else {"Pasted table": request.POST.get("pasted", "")})
        importer = StudyImporter(request.workspace, None, {"method": method})
        try:
            if pasted and "made_here" in request.POST:  # by another page, so there is nothing to check
                return redirect(importer.store(request, import_study(pasted, Reading())))
            return begin_import(request, importer, pasted)
        except InputError as error:
            messages.error(request, sentence(str(error)))
    return render(request, "mcda/import.html", {"method": method})


class StudyImporter(Importer[Study]):
    kind, mend_label = "study", "mend it in the grid"

    def into(self) -> str:
        return "a new study"

    def back_url(self) -> str:
        return reverse("mcda:import", query={"method": self.settings.get("method", "")})

    def read(self, files: Sequence[File], reading: Reading) -> Study:
        return import_study(files, reading)

    def summary(self, study: Study) -> Summary:
        rows = [
            [own.name, "less" if own.direction == "min" else "more", own.weight, own.unit or "", scale_text(own.scale)]
            for own in study.criteria[:_CRITERIA_SHOWN]
        ]
        criteria = OutputSheet(
            "The criteria, as they were understood", ["Criterion", "Better is", "Weight", "Unit", "Scale"], rows
        )
        figures = [Figure("Alternatives", len(study.alternatives)), Figure("Criteria", len(study.criteria))]
        return Summary(figures, criteria, {"Details kept": list(study.details)} if study.details else {})

    def store(self, request: MemberRequest, study: Study) -> str:
        return studies.create_study(self.workspace, study, self.settings.get("method")).get_absolute_url()

    def mend(self, request: MemberRequest, files: Sequence[File], reading: Reading) -> HttpResponse:
        """The grid takes over the columns' meanings and the decimal mark."""
        found, problems = find_grid(files, Reading(reading.options)), []
        try:
            import_study(files, reading)
        except InputError as error:
            problems = [problem.as_json() for problem in error.problems if problem.path]
        typed = typed_study(
            PurePath(files[0].name).stem, found.grid, reading.options.decimal or found.table.sheet.likely_mark
        )
        return editor(request, None, typed, problems, self.settings.get("method"))
