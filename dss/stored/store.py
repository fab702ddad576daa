"""Every write to such a row, and reading it back parsed."""

from collections.abc import Callable
from functools import lru_cache
from typing import Any, Generic, TypeVar

from django.db import transaction
from django.db.models import QuerySet

from dss.accounts.models import Workspace
from dss.documents import Json, WholeDocument
from dss.errors import StaleError
from dss.history.models import Change
from dss.history.recording import changed_keys, differences, record
from dss.history.undoing import discard
from dss.stored.models import StoredDocument
from dss.versions import check_version

Row = TypeVar("Row", bound=StoredDocument)
Parsed = TypeVar("Parsed", bound=WholeDocument)

_MOST_OPEN = 4  # documents kept parsed, so that a slider does not wait for that


class DocumentStore(Generic[Row, Parsed]):
    """`copy` sets the row's own copies from the document, and is told which of its keys have changed."""

    def __init__(
        self, model: type[Row], parse: Callable[[Any], Parsed], copy: Callable[[Row, Parsed, list[str]], None]
    ) -> None:
        self.model: Any = model
        self.parse, self._copy, self._kind = parse, copy, str(model._meta.verbose_name)
        self._parsed = lru_cache(maxsize=_MOST_OPEN)(self._read)

    def within(self, workspace: Workspace) -> QuerySet[Row]:
        rows: QuerySet[Row] = self.model.objects.within(workspace).defer("document")
        return rows

    def opened(self, row: Row) -> Parsed:
        """It is shared with other requests, and so must not be changed."""
        return self._parsed(row.pk, row.changed, row.version)

    @transaction.atomic
    def create(self, workspace: Workspace, document: Parsed) -> Row:
        row: Row = self.model(workspace=workspace)
        self._save(row, document, data := document.as_json(), list(data), "added")
        return row

    def replace(self, row: Row, document: Parsed, version: str | None = None) -> Row:
        return self.change(row, lambda: document, version)

    @transaction.atomic
    def change(self, row: Row, make: Callable[[], Parsed], version: str | None = None) -> Row:
        """`make` is called under the lock, so that nobody else's change is lost. An equal document changes nothing."""
        self._lock(row, version)
        document, before = make(), self._stored(row.pk)
        if keys := changed_keys(before, data := document.as_json()):
            row.version += 1
            self._save(row, document, data, keys, "changed", differences(before, data))
        return row

    @transaction.atomic
    def delete(self, row: Row, version: str | None = None) -> Change:
        self._lock(row, version)
        return discard(row.workspace_id, row, self._kind)  # type: ignore[attr-defined]

    def _lock(self, row: Row, version: str | None) -> None:
        small = [field.name for field in row._meta.concrete_fields if field.name != "document"]
        try:
            row.refresh_from_db(fields=small, from_queryset=self.model.objects.select_for_update().filter(deleted=None))
        except self.model.DoesNotExist:
            raise self._gone() from None
        check_version(f"the {self._kind}", row.version, version)

    def _save(self, row: Any, document: Parsed, data: Json, keys: list[str], verb: str, detail: str = "") -> None:
        row.document, row.name = data, data.get("name", "")
        self._copy(row, document, keys)
        row.save()
        record(row.workspace_id, verb, self._kind, str(row), row.get_absolute_url(), detail=detail)

    def _read(self, pk: int, *identity: object) -> Parsed:
        return self.parse(self._stored(pk))

    def _stored(self, pk: int) -> Json:
        if (document := self.model.objects.filter(pk=pk).values_list("document", flat=True).first()) is None:
            raise self._gone()
        return dict(document)

    def _gone(self) -> StaleError:
        return StaleError.at(f"the {self._kind}", "has just been deleted by somebody else")
