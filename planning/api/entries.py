"""A shop's calendars, centres, products and orders, one at a time. Each is its part of the document, plus an `id`."""

from functools import cached_property

from django.db.models import QuerySet
from django.shortcuts import get_object_or_404
from drf_spectacular.utils import OpenApiParameter, extend_schema, extend_schema_view
from pydantic import create_model
from rest_framework.request import Request
from rest_framework.response import Response

from dss.api.schema import IF_MATCH, PAGING, page_of
from dss.api.views import WorkspaceViewSet
from dss.documents import Document
from dss.versions import version_of
from dss.web.concurrency import etag, if_match
from dss.web.listing import matching
from planning import documents
from planning.models import Entry, Shop
from planning.services import entries
from planning.services.loading import load_entries
from planning.services.shops import entries_of, reading
from planning.services.storing import MODELS


class EntryViewSet(WorkspaceViewSet):
    """One of a shop's lists."""

    section: str

    @cached_property
    def shop(self) -> Shop:
        return get_object_or_404(Shop.objects.within(self.workspace), pk=self.kwargs["shop_id"])

    def get_queryset(self) -> QuerySet:
        return entries_of(self.shop, self.section).order_by("position", "pk")

    def list(self, request: Request, shop_id: str) -> Response:
        rows = matching(self.get_queryset(), request.query_params.get("q", ""), entries.SEARCHED_FIELDS[self.section])
        if name := request.query_params.get("name"):
            rows = rows.filter(name=name)
        with reading(self.shop):
            page = self.paginate_queryset(rows.values_list("pk", flat=True))
            listed = load_entries(self.section, rows.filter(pk__in=page))
        return self.get_paginated_response([{"id": pk, **entry} for pk, entry in listed.items()])

    def retrieve(self, request: Request, shop_id: str, pk: str) -> Response:
        return self._respond(self.get_object())

    def create(self, request: Request, shop_id: str) -> Response:
        return self._respond(entries.save_entry(self.shop, self.section, request.data), status=201)

    def update(self, request: Request, shop_id: str, pk: str) -> Response:
        entry, data = self.get_object(), request.data
        if isinstance(data, dict):  # so that what was read can be sent back
            data = {key: value for key, value in data.items() if key != "id"}
        return self._respond(entries.save_entry(self.shop, self.section, data, entry, if_match(request)))

    def destroy(self, request: Request, shop_id: str, pk: str) -> Response:
        entries.delete_entry(self.section, self.get_object(), if_match(request))
        return Response(status=204)

    def _respond(self, entry: Entry, status: int = 200) -> Response:
        stored = entries.load_entry(self.section, entry)
        return Response({"id": entry.pk, **stored}, status=status, headers=etag(version_of(stored)))


def _viewset(section: str, document: type[Document]) -> type[EntryViewSet]:
    stored = create_model(f"Stored{document.__name__}", __base__=document, id=(int, ...))
    page = page_of(stored, document.__name__)
    filters = [OpenApiParameter("name"), OpenApiParameter("q", description="Words to search for.")]
    describe = extend_schema_view(
        list=extend_schema(operation_id=f"shops_{section}_list", parameters=[*filters, *PAGING], responses=page),
        retrieve=extend_schema(responses=stored),
        create=extend_schema(request=document, responses={201: stored}),
        update=extend_schema(parameters=[IF_MATCH], request=document, responses=stored),
        destroy=extend_schema(parameters=[IF_MATCH], responses={204: None}),
    )
    attributes = {"section": section, "queryset": MODELS[section].objects.none(), "__doc__": f"A shop's {section}."}
    viewset: type[EntryViewSet] = describe(type(f"{document.__name__}ViewSet", (EntryViewSet,), attributes))
    return viewset


ENTRY_VIEWSETS = [
    _viewset("calendars", documents.Calendar),
    _viewset("centres", documents.Centre),
    _viewset("products", documents.Product),
    _viewset("orders", documents.Order),
]
