"""The list of tours, and making, editing and deleting one."""

from typing import Literal

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.http import require_POST

from dss.accounts.middleware import MemberRequest
from dss.errors import InputError
from dss.stored.views import Pages, refused_save
from dss.web.forms import submitted
from dss.web.listing import Heading
from dss.web.uploads import uploaded_files
from tours.forms.tables import TablesForm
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
            document, notes = form.read(uploaded_files(request) if request.FILES else [])
            version = form.cleaned_data["version"] or None
            saved = (
                tours.replace_tour(tour, document, version) if tour else tours.create_tour(request.workspace, document)
            )
        except InputError as error:
            problems = refused_save(error, form, tour)
        else:
            for note in notes:
                messages.warning(request, note)
            return redirect(saved)
    return render(request, "tours/edit.html", {"tour": tour, "tour_tab": "edit", "form": form, "problems": problems})
