"""The list of fits, and making, refilling and deleting one."""

from typing import Literal

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.http import require_POST

from dss.accounts.middleware import MemberRequest
from dss.errors import InputError
from dss.jobs import services as jobs
from dss.stored.views import Pages, refused_save
from dss.web.forms import submitted
from dss.web.listing import Heading
from dss.web.uploads import uploaded_files
from fitting.documents import FitOptions
from fitting.forms.tables import TableForm
from fitting.models import Fit
from fitting.sample import sample_fit
from fitting.services import fits, runs

pages = Pages(
    fits.store, "fitting:fits", "fitting/index.html", [Heading("Formula"), Heading("Rows", "rows", numeric=True)]
)
find_fit = pages.find
_SECONDS_WAITED = 3


def run_and_show(request: MemberRequest, fit: Fit, options: FitOptions) -> HttpResponse:
    jobs.wait_for(runs.start_run(fit, request.user, options).job, _SECONDS_WAITED)
    return redirect(fit)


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
        except InputError as error:
            problems = refused_save(error, form, fit)
        else:
            for note in notes:
                messages.warning(request, note)
            return run_and_show(request, saved, FitOptions())
    return render(request, "fitting/table.html", {"fit": fit, "is_table": True, "form": form, "problems": problems})
