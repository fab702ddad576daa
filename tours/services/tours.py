"""Storing tours, and reading them back."""

from typing import Any

from django.db import transaction

from dss.accounts.models import Workspace
from dss.jobs.models import Job
from dss.stored import DocumentStore
from tours import documents
from tours.models import Tour
from tours.sample import sample_tour

_store = DocumentStore(Tour, "the tour", documents.parse_tour)
opened = _store.opened


def create_tour(workspace: Workspace, document: documents.Tour) -> Tour:
    return _save(Tour(workspace=workspace), document)


@transaction.atomic
def replace_tour(tour: Tour, document: documents.Tour, version: str | None) -> Tour:
    _store.lock(tour, version)
    tour.refresh_from_db(fields=["costs_version"])
    is_the_same = opened(tour).as_json() | {"name": ""} == document.as_json() | {"name": ""}
    tour.version += 1
    tour.costs_version = tour.costs_version if is_the_same else tour.version
    return _save(tour, document)


def delete_tour(tour: Tour) -> None:
    Job.objects.filter(tour_run__tour=tour).update(result_url="")
    tour.delete()


def welcome_owner(workspace: Workspace, **signal: Any) -> None:
    create_tour(workspace, sample_tour())


def _save(tour: Tour, document: documents.Tour) -> Tour:
    tour.document, tour.name, tour.stops = document.as_json(), document.name or "", len(document.stops)
    tour.save()
    return tour
