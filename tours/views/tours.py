"""The list of tours, and making, editing and deleting one."""

from typing import Literal

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_POST
from pydantic_core import to_json

from dss.accounts.middleware import MemberRequest
from dss.errors import InputError, StaleError, sentence
from dss.web.forms import submitted
from dss.web.listing import Heading, list_queryset
from dss.web.uploads import uploaded_files
from dss.web.views import download
from tours.forms.tables import TablesForm
from tours.models import Tour
from tours.sample import sample_tour
from tours.services import tours

_HEADINGS = [Heading("Tour", "name"), Heading("Stops", "stops", numeric=True), Heading("Changed", "changed")]
_CHANGED_MEANWHILE = "Somebody else has changed this tour since you opened it. Save again to replace their version."


def find_tour(request: MemberRequest, tour_id: int) -> Tour:
    return get_object_or_404(Tour.objects.within(request.workspace).defer("document"), pk=tour_id)


def index(request: MemberRequest) -> HttpResponse:
    rows = Tour.objects.within(request.workspace).defer("document")
    listing = list_queryset(request, rows, _HEADINGS, search=["name"], default="-changed")
    return render(request, "tours/index.html", {"listing": listing})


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
        except StaleError:
            form.data, problems = request.POST.dict() | {"version": tour and tour.version}, [_CHANGED_MEANWHILE]
        except InputError as error:
            problems = [sentence(line) if ": " not in line else line for line in str(error).splitlines()]
        else:
            for note in notes:
                messages.warning(request, note)
            return redirect(saved)
    return render(request, "tours/edit.html", {"tour": tour, "tour_tab": "edit", "form": form, "problems": problems})


def as_json(request: MemberRequest, tour_id: int) -> HttpResponse:
    tour = find_tour(request, tour_id)
    return download(to_json(tour.document), "application/json", str(tour), "json")


@require_POST
def delete(request: MemberRequest, tour_id: int) -> HttpResponse:
    tour = find_tour(request, tour_id)
    messages.success(request, f"Deleted “{tour}”.")
    tours.delete_tour(tour)
    return redirect("tours:tours")
