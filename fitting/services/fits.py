"""Storing formulas and models, and reading them back."""

from dss.documents import MAX_NAME_LENGTH
from dss.stored.store import DocumentStore
from fitting import documents
from fitting.documents._parsing import model_of
from fitting.models import Fit


def _copy(fit: Fit, document: documents.Fit, changed: list[str]) -> None:
    text = document.formula or model_of(document, document.data or {}).explaining.text
    fit.text = " ".join(text.split())[:MAX_NAME_LENGTH]
    fit.rows = len(next(iter(document.data.values()))) if document.data else None


store = DocumentStore(Fit, documents.parse_fit, _copy)
opened, create_fit, replace_fit = store.opened, store.create, store.replace
