"""The import of a whole document, which makes a new row or takes the place of one."""

from typing import ClassVar, Generic

from django.urls import reverse

from dss.accounts.middleware import MemberRequest
from dss.errors import StaleError
from dss.imports.importer import Importer
from dss.stored.store import DocumentStore, Parsed, Row


class StoredImporter(Importer[Parsed], Generic[Row, Parsed]):
    """Its settings may hold a `name` for the document, and the `version` that it is to replace."""

    documents: ClassVar[DocumentStore]
    routes: ClassVar[tuple[str, str]]  # of the pages where files are chosen, for a new one and for a stored one

    @property
    def row(self) -> Row | None:
        row: Row | None = self.documents.within(self.workspace).filter(pk=self.target).first()
        if self.target and not row:
            raise StaleError.at(f"the {self.kind}", "has been deleted")
        return row

    def into(self) -> str:
        return str(self.row or f"a new {self.kind}")

    def back_url(self) -> str:
        return reverse(self.routes[1], args=[self.target]) if self.target else reverse(self.routes[0])

    def save(self, document: Parsed) -> Row:
        named = document.model_copy(update={"name": self.settings["name"]}) if self.settings.get("name") else document
        row, version = self.row, self.settings.get("version") or None
        saved: Row = (
            self.documents.replace(row, named, version) if row else self.documents.create(self.workspace, named)
        )
        return saved

    def store(self, request: MemberRequest, document: Parsed) -> str:
        return str(self.save(document).get_absolute_url())  # type: ignore[attr-defined]
