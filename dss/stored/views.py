"""The pages that every such area has: its list, a document's download, and deleting one."""

from collections.abc import Sequence
from typing import Generic

from django.forms import BaseForm
from django.http import HttpResponse, HttpResponseNotAllowed
from django.shortcuts import get_object_or_404, redirect, render

from dss.accounts.middleware import MemberRequest
from dss.errors import InputError, StaleError, sentence
from dss.history.views import tell_of_deletion
from dss.stored.models import StoredDocument
from dss.stored.store import DocumentStore, Parsed, Row
from dss.web.listing import Heading, list_queryset, list_rows
from dss.web.views import download_document

CHANGED_MEANWHILE = "Somebody else has changed this since you opened it. Save again to replace their version."


def refused_save(error: InputError, form: BaseForm, row: StoredDocument | None) -> list[str]:
    """What an editor shows. After a conflict its form takes the new version, so that saving again goes through."""
    if row and isinstance(error, StaleError):
        form.data = dict(form.data.items()) | {"version": row.version}
        return [CHANGED_MEANWHILE]
    return [line if ": " in line else sentence(line) for line in str(error).splitlines()]


class Pages(Generic[Row, Parsed]):
    """`columns` stand in the list between the name and the time of the last change."""

    def __init__(
        self, store: DocumentStore[Row, Parsed], route: str, template: str, columns: Sequence[Heading]
    ) -> None:
        self._store, self._route, self._template = store, route, template
        self._headings = [
            Heading(store.model._meta.verbose_name.capitalize(), "name"),
            *columns,
            Heading("Changed", "changed"),
        ]

    def find(self, request: MemberRequest, pk: int) -> Row:
        return get_object_or_404(self._store.within(request.workspace), pk=pk)

    def index(self, request: MemberRequest, **context: object) -> HttpResponse:
        listing = list_queryset(request, self._store.within(request.workspace), self._headings, ["name"], "-changed")
        return render(request, self._template, {"listing": listing} | context)

    def as_json(self, request: MemberRequest, **place: int) -> HttpResponse:
        row = self.find(request, *place.values())
        return download_document(row.document, str(row))

    def details(self, request: MemberRequest, *, names: str, noun: str, **place: int) -> HttpResponse:
        """For a document that has details for each of the names under a key."""
        stored = self.find(request, *place.values())
        document = self._store.opened(stored)
        columns = [texts for _, texts in sorted(document.details.items())]  # type: ignore[attr-defined]
        cells = ([name, *(texts.get(name, "") for texts in columns)] for name in getattr(document, names) if columns)
        rows = [{"place": place, "cells": own, "text": "\n".join(own)} for place, own in enumerate(cells)]
        headings = [Heading(noun, "place"), *map(Heading, sorted(document.details))]  # type: ignore[attr-defined]
        listing = list_rows(request, rows, headings, ["text"], "place")
        return render(request, "stored/details.html", {"stored": stored, "listing": listing})

    def delete(self, request: MemberRequest, **place: int) -> HttpResponse:
        if request.method != "POST":
            return HttpResponseNotAllowed(["POST"])
        tell_of_deletion(request, self._store.delete(self.find(request, *place.values())))
        return redirect(self._route)
