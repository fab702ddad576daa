"""The list of fits, and making, refilling and deleting one."""

from typing import Literal

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_POST
from pydantic_core import to_json

from dss.accounts.middleware import MemberRequest
from dss.errors import InputError, StaleError, sentence
from dss.jobs import services as jobs
from dss.web.forms import submitted
from dss.web.listing import Heading, list_queryset
from dss.web.uploads import uploaded_files
from dss.web.views import download
from fitting.documents import FitOptions
from fitting.forms.tables import TableForm
from fitting.models import Fit
from fitting.sample import sample_fit
from fitting.services import fits, runs

CHANGED_MEANWHILE = "Somebody else has changed this since you opened it. Send it again to replace their version."

_HEADINGS = [
    Heading("Name", "name"),
    Heading("Formula"),
    Heading("Rows", "rows", numeric=True),
    Heading("Changed", "changed"),
]
_SECONDS_WAITED = 3


def find_fit(request: MemberRequest, fit_id: int) -> Fit:
    return get_object_or_404(Fit.objects.within(request.workspace).defer("document"), pk=fit_id)


def run_and_show(request: MemberRequest, fit: Fit, options: FitOptions) -> HttpResponse:
    jobs.wait_for(runs.start_run(fit, request.user, options).job, _SECONDS_WAITED)
    return redirect(fit)


def index(request: MemberRequest) -> HttpResponse:
    rows = Fit.objects.within(request.workspace).defer("document")
    listing = list_queryset(request, rows, _HEADINGS, search=["name", "text"], default="-changed")
    return render(request, "fitting/index.html", {"listing": listing})


@require_POST
def new_sample(request: MemberRequest, kind: Literal["learning", "valley"]) -> HttpResponse:
    options = FitOptions(compare=["dogleg", "newton", "bfgs"]) if kind == "valley" else FitOptions(loss="huber")
    return run_and_show(request, fits.create_fit(request.workspace, sample_fit(kind)), options)


def table(request: MemberRequest, fit_id: int | None = None) -> HttpResponse:
    fit, data = None if fit_id is None else find_fit(request, fit_id), submitted(request)
    if fit and not fit.rows:
        return redirect(fit)
    form, problems = TableForm(data, fits.opened(fit), fit.version) if fit else TableForm(data), []
    if form.is_valid():
        try:
            document, notes = form.read(uploaded_files(request) if request.FILES else [])
            version = form.cleaned_data["version"] or None
            saved = fits.replace_fit(fit, document, version) if fit else fits.create_fit(request.workspace, document)
        except StaleError:
            form.data, problems = request.POST.dict() | {"version": fit and fit.version}, [CHANGED_MEANWHILE]
        except InputError as error:
            problems = [sentence(line) if ": " not in line else line for line in str(error).splitlines()]
        else:
            for note in notes:
                messages.warning(request, note)
            return run_and_show(request, saved, FitOptions())
    return render(request, "fitting/table.html", {"fit": fit, "is_table": True, "form": form, "problems": problems})


def as_json(request: MemberRequest, fit_id: int) -> HttpResponse:
    fit = find_fit(request, fit_id)
    return download(to_json(fit.document), "application/json", str(fit), "json")


@require_POST
def delete(request: MemberRequest, fit_id: int) -> HttpResponse:
    fit = find_fit(request, fit_id)
    messages.success(request, f"Deleted “{fit}”.")
    fits.delete_fit(fit)
    return redirect("fitting:fits")
