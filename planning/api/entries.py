"""A shop's calendars, centres, products and orders, one at a time. Each is its part of the document, plus an `id`."""

from types import GenericAlias

from django.db.models import QuerySet
from django.shortcuts import get_object_or_404
from drf_spectacular.utils import OpenApiParameter, extend_schema, extend_schema_view
from pydantic import create_model
from rest_framework.request import Request
from rest_framework.response import Response

from dss.api.views import WorkspaceViewSet
from dss.documents import Document, Json
from dss.web.listing import matching
from planning import documents
from planning.models import Entry, Shop
from planning.services import entries
from planning.services.loading import load_entries
from planning.services.shops import entries_of, locked
from planning.services.storing import MODELS


class EntryViewSet(WorkspaceViewSet):
    """One of a shop's lists."""

    section: str

    @property
    def shop(self) -> Shop:
        return get_object_or_404(Shop.objects.within(self.workspace), pk=self.kwargs["shop_id"])

    def get_queryset(self) -> QuerySet:
        return entries_of(self.shop, self.section).order_by("position", "pk")

    def list(self, request: Request, shop_id: str) -> Response:
        rows = matching(self.get_queryset(), request.query_params.get("q", ""), entries.SEARCHED_FIELDS[self.section])
        if name := request.query_params.get("name"):
            rows = rows.filter(name=name)
        with locked(self.shop):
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
        return self._respond(entries.save_entry(self.shop, self.section, data, entry))

    def destroy(self, request: Request, shop_id: str, pk: str) -> Response:
        entries.delete_entry(self.get_object())
        return Response(status=204)

    def _respond(self, entry: Entry, status: int = 200) -> Response:
        return Response({"id": entry.pk, **entries.load_entry(self.section, entry)}, status=status)


def _viewset(section: str, document: type[Document]) -> type[EntryViewSet]:
    stored = create_model(f"Stored{document.__name__}", __base__=document, id=(int, ...))
    fields: Json = {"count": int, "next": str | None, "previous": str | None, "results": GenericAlias(list, stored)}
    page = create_model(f"{document.__name__}Page", **fields)
    filters = [OpenApiParameter("name"), OpenApiParameter("q", description="Words to search for.")]
    paging = [OpenApiParameter("page", int), OpenApiParameter("page_size", int)]
    describe = extend_schema_view(
        list=extend_schema(operation_id=f"shops_{section}_list", parameters=[*filters, *paging], responses=page),
        retrieve=extend_schema(responses=stored),
        create=extend_schema(request=document, responses={201: stored}),
        update=extend_schema(request=document, responses=stored),
        destroy=extend_schema(responses={204: None}),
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
