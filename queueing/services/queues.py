"""Storing queues, and reading them back."""

from collections.abc import Callable, Sequence
from typing import Any

from django.db import transaction

from dss.accounts.models import Workspace
from dss.documents import Json
from dss.jobs.models import Job
from dss.stored import DocumentStore
from dss.tables import File
from queueing import documents
from queueing.formats._importing import DemandOptions, import_queue
from queueing.models import Queue
from queueing.sample import sample_queue

_store = DocumentStore(Queue, "the queue", documents.parse_queue)
opened = _store.opened


def create_queue(workspace: Workspace, document: documents.Queue) -> Queue:
    return _save(Queue(workspace=workspace), document)


@transaction.atomic
def change_queue(
    queue: Queue, change: Callable[[documents.Queue], documents.Queue], version: str | None = None
) -> Queue:
    """`change` is given the document as it is under the lock, so that nobody else's change is lost."""
    _store.lock(queue, version)
    before = opened(queue)
    if (document := change(before)).as_json() != before.as_json():
        queue.version += 1
        _save(queue, document)
    return queue


def import_into(queue: Queue, files: Sequence[File], options: DemandOptions, version: str | None = None) -> list[str]:
    """Replace its demand or its shifts. The notes on the files are returned."""
    notes: list[str] = []

    def lay_over(document: documents.Queue) -> documents.Queue:
        imported, notes[:] = import_queue(files, options, document.as_json())
        return imported

    change_queue(queue, lay_over, version)
    return notes


def delete_queue(queue: Queue) -> None:
    Job.objects.filter(queue_run__queue=queue).update(result_url="")
    queue.delete()


def welcome_owner(workspace: Workspace, **signal: Any) -> None:
    create_queue(workspace, sample_queue())


def steady_part(queue: Queue) -> Json:
    """What an analysis reads, with any rates that it takes from the demand. Raises InputError."""
    from queueing.engine._workload import with_rates

    document = with_rates(opened(queue))
    heavy = {"demand", "service_times", "shifts"}
    return document.model_dump(mode="json", by_alias=True, exclude_unset=True, exclude_none=True, exclude=heavy)


def _save(queue: Queue, document: documents.Queue) -> Queue:
    queue.document, queue.name, queue.intervals = document.as_json(), document.name or "", len(document.demand)
    queue.save()
    return queue
