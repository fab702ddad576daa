"""The list of fits, and making, refilling and deleting one."""

from collections.abc import Sequence
from typing import Literal

from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.http import require_POST

from dss.accounts.middleware import MemberRequest
from dss.errors import InputError
from dss.imports.importer import Figure, Summary
from dss.imports.views import save_or_preview
from dss.jobs import services as jobs
from dss.stored.importing import StoredImporter
from dss.stored.views import Pages, refused_save
from dss.tables import File, Reading
from dss.web.forms import submitted
from dss.web.listing import Heading
from dss.web.uploads import pasted_files
from fitting.documents import Fit as Parsed
from fitting.documents import FitOptions, parse_fit
from fitting.formats._importing import import_fit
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
        importer = FitImporter(request.workspace, fit_id, {key: form.cleaned_data[key] for key in ("name", "version")})
        try:
            return save_or_preview(
                request, importer, pasted_files({} if request.FILES else {"Table": form.cleaned_data["table"]})
            )
        except InputError as error:
            problems = refused_save(error, form, fit)
    return render(request, "fitting/table.html", {"fit": fit, "is_table": True, "form": form, "problems": problems})


class FitImporter(StoredImporter[Fit, Parsed]):
    kind, documents, routes = "fit", fits.store, ("fitting:new", "fitting:table")

    def read(self, files: Sequence[File], reading: Reading) -> Parsed:
        """The model stays if it suits the new table."""
        fit = import_fit(files, reading, {}, whole=True)
        if (stored := self.row) and fit.data:
            before = fits.opened(stored).model_copy(update={"data": None})
            try:
                kept = parse_fit(before.as_json() | {"data": fit.data})
            except InputError:
                reading.warn(f"The model does not suit the new table, and is replaced. It was: {before.model}")
            else:
                for table in reading.tables:  # its x and y are known, so they need not be asked for
                    table.warnings = [warning for warning in table.warnings if warning.field != "y"]
                return kept
        return fit

    def summary(self, fit: Parsed) -> Summary:
        columns = list((fit.data or {}).values())
        model = f"{fit.y} is explained by {fit.x}" if fit.x else fit.model or fit.formula
        figures = [Figure("Rows", len(columns[0]) if columns else 0), Figure("Columns of numbers", len(columns))]
        return Summary(figures, remarks=[f"To begin with, {model}. You can choose another model next."])

    def store(self, request: MemberRequest, document: Parsed) -> str:
        fit = self.save(document)
        self._job = runs.start_run(fit, request.user, FitOptions()).job
        return fit.get_absolute_url()

    def stored(self) -> None:
        jobs.wait_for(self._job, _SECONDS_WAITED)
