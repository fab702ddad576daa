"""Deleting so that it can be undone, undoing that, and in the end forgetting."""

from collections.abc import Callable
from datetime import timedelta
from typing import Any

from django.apps import apps
from django.db import transaction
from django.utils import timezone

from dss.accounts.models import Workspace
from dss.documents import Json
from dss.errors import InputError, StaleError, quoted
from dss.history.models import Change
from dss.history.recording import record
from dss.jobs.models import Job

KEPT = timedelta(days=30)

Restorer = Callable[[Workspace, Json], str]  # gives the address of what it has brought back
_RESTORERS: dict[str, Restorer] = {}


def restores(way: str) -> Callable[[Restorer], Restorer]:
    """For the changes whose `undo` has this `way`."""
    return lambda restorer: _RESTORERS.setdefault(way, restorer)


@transaction.atomic
def discard(workspace_id: int, row: Any, kind: str) -> Change:
    """Of a `Deletable`. Jobs stop leading to it."""
    if not type(row).objects.filter(pk=row.pk, deleted=None).update(deleted=timezone.now()):
        raise StaleError.at(quoted(row), "has just been deleted by somebody else")
    jobs = Job.objects.filter(workspace=workspace_id, result_url__startswith=row.get_absolute_url())
    undo = {"way": "row", "model": row._meta.label, "id": row.pk, "links": list(jobs.values_list("pk", "result_url"))}
    jobs.update(result_url="")
    return record(workspace_id, "deleted", kind, str(row), undo=undo)


@restores("row")
def _restore_row(workspace: Workspace, undo: Json) -> str:
    rows = apps.get_model(undo["model"]).objects
    rows.filter(pk=undo["id"]).update(deleted=None)
    if not (row := rows.within(workspace).filter(pk=undo["id"]).first()):
        raise InputError.at("what it belonged to", "has been deleted too; bring that back first")
    for job_id, url in undo["links"]:
        Job.objects.filter(pk=job_id).update(result_url=url)
    return str(row.get_absolute_url())


@transaction.atomic
def undo(change: Change) -> Change:
    """Raises InputError, and leaves it to be tried again, if something is in the way."""
    row = Change.objects.filter(pk=change.pk)
    if (needed := row.select_for_update().values_list("undo", flat=True).get()) is None:
        raise InputError.at(
            "this change", f"cannot be undone: only a deletion or an import can, once, within {KEPT.days} days"
        )
    url = _RESTORERS[needed["way"]](change.workspace, needed)
    row.update(undo=None)
    return record(change.workspace_id, "restored", change.kind, change.name, url)


def forget_old_deletions() -> None:
    old = Change.objects.filter(undo__isnull=False, created__lt=timezone.now() - KEPT)
    for pk in list(old.values_list("pk", flat=True)):
        with transaction.atomic():
            needed = old.filter(pk=pk).select_for_update().values_list("undo", flat=True).first()
            if needed and needed["way"] == "row":
                for row in apps.get_model(needed["model"]).objects.filter(pk=needed["id"]).exclude(deleted=None):
                    row.delete()
            old.filter(pk=pk).update(undo=None)
