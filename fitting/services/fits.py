"""Storing formulas and models, and reading them back."""

from django.db import transaction

from dss.accounts.models import Workspace
from dss.documents import MAX_NAME_LENGTH
from dss.jobs.models import Job
from dss.stored import DocumentStore
from fitting import documents
from fitting.documents._parsing import model_of
from fitting.models import Fit

_store = DocumentStore(Fit, "the fit", documents.parse_fit)
opened = _store.opened


def create_fit(workspace: Workspace, document: documents.Fit) -> Fit:
    return _save(Fit(workspace=workspace), document)


@transaction.atomic
def replace_fit(fit: Fit, document: documents.Fit, version: str | None) -> Fit:
    _store.lock(fit, version)
    if document == opened(fit):
        return fit
    fit.version += 1
    return _save(fit, document)


def delete_fit(fit: Fit) -> None:
    Job.objects.filter(fit_run__fit=fit).update(result_url="")
    fit.delete()


def _save(fit: Fit, document: documents.Fit) -> Fit:
    text = document.formula or model_of(document, document.data or {}).explaining.text
    fit.document, fit.name, fit.text = document.as_json(), document.name or "", " ".join(text.split())[:MAX_NAME_LENGTH]
    fit.rows = len(next(iter(document.data.values()))) if document.data else None
    fit.save()
    return fit
