"""Storing tours, and reading them back."""

from typing import Any

from dss.accounts.models import Workspace
from dss.stored.store import DocumentStore
from tours import documents
from tours.models import Tour
from tours.sample import sample_tour


def _copy(tour: Tour, document: documents.Tour, changed: list[str]) -> None:
    tour.stops, tour.costs_version = (
        len(document.stops),
        tour.costs_version if set(changed) <= {"name", "details"} else tour.version,
    )


store = DocumentStore(Tour, documents.parse_tour, _copy)
opened, create_tour, replace_tour = store.opened, store.create, store.replace


def welcome_owner(workspace: Workspace, **signal: Any) -> None:
    create_tour(workspace, sample_tour())
