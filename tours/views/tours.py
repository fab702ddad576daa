"""The list of tours, and making, editing and deleting one."""

from collections.abc import Sequence
from typing import Literal

from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.http import require_POST

from dss.accounts.middleware import MemberRequest
from dss.documents import Json
from dss.errors import InputError
from dss.imports.importer import ROWS_SHOWN, Figure, Summary
from dss.imports.sheets import in_words
from dss.imports.views import save_or_preview
from dss.stored.importing import StoredImporter
from dss.stored.views import Pages, refused_save
from dss.tables import File, OutputSheet, Reading
from dss.web.forms import submitted
from dss.web.listing import Heading
from dss.web.uploads import uploaded_files
from tours.documents import Tour as Parsed
from tours.documents._parsing import matrix_of
from tours.formats._importing import import_tour
from tours.forms.tables import TablesForm
from tours.models import Tour
from tours.sample import sample_tour
from tours.services import tours

pages = Pages(tours.store, "tours:tours", "tours/index.html", [Heading("Stops", "stops", numeric=True)])
find_tour = pages.find


@require_POST
def new_sample(request: MemberRequest, kind: Literal["round", "press"]) -> HttpResponse:
    return redirect(tours.create_tour(request.workspace, sample_tour(kind)))


def edit(request: MemberRequest, tour_id: int | None = None) -> HttpResponse:
    tour = None if tour_id is None else find_tour(request, tour_id)
    data = submitted(request)
    form = TablesForm(data, tours.opened(tour), tour.version) if tour else TablesForm(data)
    problems: list[str] = []
    if form.is_valid():
        try:
            typed, settings = form.typed(uploaded_files(request) if request.FILES else [])
            return save_or_preview(request, TourImporter(request.workspace, tour_id, settings), typed)
        except InputError as error:
            problems = refused_save(error, form, tour)
    return render(request, "tours/edit.html", {"tour": tour, "tour_tab": "edit", "form": form, "problems": problems})


class TourImporter(StoredImporter[Tour, Parsed]):
    kind, documents, routes = "tour", tours.store, ("tours:new", "tours:edit")

    def read(self, files: Sequence[File], reading: Reading) -> Parsed:
        beneath: Json = {"name": "New tour"} if self.settings.get("is_typed") else {}
        if (distance := self.settings.get("distance")) and distance != "euclidean":
            beneath["distance"] = distance
        if self.settings.get("keeps_costs") and (tour := self.row):
            beneath |= {key: own for key, own in tour.document.items() if key in ("stops", "costs", "details")}
        return import_tour(files, reading, beneath)

    def summary(self, tour: Parsed) -> Summary:
        shown, matrix = tour.stops[:ROWS_SHOWN], matrix_of(tour)
        unit = "km" if tour.costs is None and tour.distance == "great-circle" else ""
        rows = [
            [name, in_words(float(f"{matrix[0, at]:.5g}"), unit).replace("inf", "forbidden") if at else "the start"]
            for at, name in enumerate(shown)
        ]
        first = OutputSheet("The first stops, as they were understood", ["Stop", f"From {tour.stops[0]}"], rows)
        figures = [Figure("Stops", len(tour.stops)), Figure("Forbidden steps", len(tour.forbidden))]
        return Summary(figures, first, {"Details kept": list(tour.details)} if tour.details else {})
