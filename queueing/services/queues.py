"""Storing queues, and reading them back."""

from collections.abc import Callable, Sequence
from typing import Any

from dss.accounts.models import Workspace
from dss.documents import Json
from dss.stored.store import DocumentStore
from dss.tables import File, Reading
from queueing import documents
from queueing.formats._importing import import_queue
from queueing.models import Queue
from queueing.sample import sample_queue


def _copy(queue: Queue, document: documents.Queue, changed: list[str]) -> None:
    queue.intervals = len(document.demand)


store = DocumentStore(Queue, documents.parse_queue, _copy)
opened, create_queue = store.opened, store.create


def change_queue(
    queue: Queue, change: Callable[[documents.Queue], documents.Queue], version: str | None = None
) -> Queue:
    return store.change(queue, lambda: change(opened(queue)), version)


def import_into(
    queue: Queue, files: Sequence[File], reading: Reading, interval: int | None, version: str | None = None
) -> None:
    """Replace its demand or its shifts."""
    change_queue(queue, lambda document: import_queue(files, reading, interval, document.as_json()), version)


def welcome_owner(workspace: Workspace, **signal: Any) -> None:
    create_queue(workspace, sample_queue())


def steady_part(queue: Queue) -> Json:
    """What an analysis reads, with any rates that it takes from the demand. Raises InputError."""
    from queueing.engine._workload import with_rates

    document = with_rates(opened(queue))
    heavy = {"demand", "service_times", "shifts"}
    return document.model_dump(mode="json", by_alias=True, exclude_unset=True, exclude_none=True, exclude=heavy)
