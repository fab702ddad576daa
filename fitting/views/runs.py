"""The page on which a formula is minimised or a model fitted."""

from django.http import HttpResponse
from django.shortcuts import get_object_or_404, render

from dss.accounts.middleware import MemberRequest
from dss.documents import Json
from dss.errors import InputError, StaleError
from dss.jobs.models import Job
from dss.stored.views import CHANGED_MEANWHILE
from dss.web.forms import submitted
from fitting import documents
from fitting.documents._fit import METHODS, READY_MODELS
from fitting.engine._minimising.landscape import landscape
from fitting.engine._run import as_json
from fitting.formats._sheets import RECORDS, parameter_sheet, point_sheet, runs_of, step_words
from fitting.forms.runs import FormulaForm, ModelForm
from fitting.models import Fit, FitRun
from fitting.services import fits, runs
from fitting.views.fits import find_fit, run_and_show


def new_formula(request: MemberRequest) -> HttpResponse:
    return _page(request, None, None)


def page(request: MemberRequest, fit_id: int) -> HttpResponse:
    fit = find_fit(request, fit_id)
    return _page(request, fit, fit.runs.order_by("pk").last())


def run(request: MemberRequest, fit_id: int, run_id: int) -> HttpResponse:
    fit = find_fit(request, fit_id)
    return _page(request, fit, get_object_or_404(fit.runs, pk=run_id))


def export(request: MemberRequest, fit_id: int, run_id: int, file_name: str) -> HttpResponse:
    return runs.export_run(get_object_or_404(find_fit(request, fit_id).runs, pk=run_id), file_name)


def _page(request: MemberRequest, fit: Fit | None, shown: FitRun | None) -> HttpResponse:
    document = fits.opened(fit) if fit else documents.Fit()
    form = (ModelForm if document.model else FormulaForm)(
        submitted(request), document, fit.version if fit else None, shown.options if shown else {}
    )
    if form.is_valid():
        try:
            changed, options = form.read()
            version = form.cleaned_data["version"] or None
            saved = fits.replace_fit(fit, changed, version) if fit else fits.create_fit(request.workspace, changed)
            return run_and_show(request, saved, options)
        except StaleError:
            form.data = request.POST.copy()
            form.data["version"] = str(fit and fit.version)
            form.add_error(None, CHANGED_MEANWHILE)
        except InputError as error:
            form.show(error)
    context: Json = {"fit": fit, "form": form, "ready_models": READY_MODELS, "columns": list(document.data or ())}
    if fit and shown:
        job = Job.objects.without_data().get(pk=shown.job_id)
        result = Job.objects.values_list("result", flat=True).get(pk=job.pk) if job.is_finished else None
        context |= {"run": shown, "job": job, "is_outdated": shown.version < fit.version}
        if result and ("parameters" in result) == bool(document.model):  # a program may have changed the kind
            context |= {"result": result} | (
                _of_a_model(result)
                if document.model
                else _of_a_formula(result, None if context["is_outdated"] else document)
            )
    return render(request, "fitting/model.html" if document.model else "fitting/formula.html", context)


def _of_a_model(result: Json) -> Json:
    picture = {key: result.get(key) for key in ("residuals", "quantiles", "curve", "residual_sd", "loss_scale")}
    picture["observed"] = result["model"].partition("~")[0].strip().strip("`")
    return {"parameters": parameter_sheet(result), "picture": picture if picture["residuals"] else None}


def _of_a_formula(result: Json, document: documents.Fit | None) -> Json:
    shown = [
        run
        | {"label": METHODS[run["method"]], "history": [own | {"outcome": step_words(own)} for own in run["history"]]}
        for run in runs_of(result)
    ]
    picture: Json = {"runs": [{key: run[key] for key in ("label", "method", "history")} for run in shown]}
    picture |= {"names": result["variables"], "land": document and as_json(landscape(document, shown))}
    return {"runs": shown, "points": point_sheet(result), "records": RECORDS, "picture": picture}
