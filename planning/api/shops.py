from functools import partial
from typing import Any

from django.db.models import QuerySet
from django.http import HttpResponse
from django.utils import timezone
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework import mixins
from rest_framework.decorators import action
from rest_framework.parsers import MultiPartParser
from rest_framework.request import Request
from rest_framework.response import Response

from dss.accounts.roles import changes_nothing, for_the_floor
from dss.api.schema import FORMAT_HEADER, IF_MATCH, PAGING, page_of
from dss.api.views import WorkspaceViewSet
from dss.documents import parse
from dss.imports.api import FilesSerializer, ImportRequest
from dss.jobs.serializers import JobSummarySerializer
from dss.tables import XLSX_TYPE
from dss.web.concurrency import etag, if_match
from dss.web.views import download
from planning import documents
from planning.api.serializers import ImportResult, ProgressAnswer, SampleOptions, ShopSerializer
from planning.documents._progress import ProgressReport
from planning.documents._run_times import RunTimeQuestion, RunTimeUpdate
from planning.documents._shop import SECTIONS, ActualTimes
from planning.models import Shop
from planning.sample import template_workbook
from planning.services import imports, run_times, shops
from planning.services.attention import Attention, attention_for
from planning.services.comparisons import ComparisonOptions, start_comparison
from planning.services.compromises import CompromiseOptions, start_compromise
from planning.services.import_memory import workbook_of
from planning.services.plans import RunOptions, start_plan
from planning.services.progress import actual_times, report_progress
from planning.services.samples import add_sample_shop

_WORKBOOK = {(200, XLSX_TYPE): OpenApiTypes.BINARY}


class ShopViewSet(mixins.ListModelMixin, mixins.RetrieveModelMixin, mixins.DestroyModelMixin, WorkspaceViewSet):
    """Shops: calendars, work centres, products and orders."""

    queryset = Shop.objects.none()
    serializer_class = ShopSerializer
    searched, exact_filters, dated_by = ("name",), ("name",), "changed"

    @for_the_floor
    def list(self, request: Request, *args: Any, **kwargs: Any) -> Response:
        return super().list(request, *args, **kwargs)

    def get_queryset(self) -> QuerySet[Shop]:
        return Shop.objects.within(self.workspace).order_by("pk")

    def perform_destroy(self, instance: Shop) -> None:
        shops.delete_shop(instance, if_match(self.request))

    @extend_schema(request=documents.Shop, responses={201: ShopSerializer})
    def create(self, request: Request) -> Response:
        """Store a shop document."""
        shop = shops.create_shop(self.workspace, documents.parse_shop(request.data))
        return Response(ShopSerializer(shop).data, status=201)

    @extend_schema(responses=documents.Shop)
    @action(detail=True)
    def document(self, request: Request, pk: str) -> Response:
        """The shop as a document."""
        shop = self.get_object()
        return Response(shops.load_document(shop), headers=etag(shop.revision) | FORMAT_HEADER)

    @extend_schema(parameters=[IF_MATCH], request=documents.Shop)
    @document.mapping.put
    def replace_document(self, request: Request, pk: str) -> Response:
        """Replace the whole shop. Entries that keep their names keep their ids, and plans stay."""
        shop = self.get_object()
        shops.put_document(shop, request.data, if_match(request))
        return Response(ShopSerializer(shop).data, headers=etag(shop.revision))

    @extend_schema(request=RunOptions, responses={202: JobSummarySerializer})
    @action(detail=True, methods=["post"])
    def runs(self, request: Request, pk: str) -> Response:
        """Start planning the shop as it is now. Poll the job for the plan."""
        job = start_plan(self.get_object(), self.user, parse(RunOptions, request.data or {}))
        return Response(JobSummarySerializer(job).data, status=202)

    @extend_schema(request=ComparisonOptions, responses={202: JobSummarySerializer})
    @action(detail=True, methods=["post"], url_path="method-comparisons")
    def compare_methods(self, request: Request, pk: str) -> Response:
        """Plan the shop by every method. The job's result lists the plans, with their measures."""
        job = start_comparison(self.get_object(), self.user, parse(ComparisonOptions, request.data or {}))
        return Response(JobSummarySerializer(job).data, status=202)

    @extend_schema(request=CompromiseOptions, responses={202: JobSummarySerializer})
    @action(detail=True, methods=["post"])
    def compromises(self, request: Request, pk: str) -> Response:
        """Make different plans of which none beats another. The job's result has them, and the id of their study."""
        job = start_compromise(self.get_object(), self.user, parse(CompromiseOptions, request.data or {}))
        return Response(JobSummarySerializer(job).data, status=202)

    @extend_schema(parameters=PAGING, responses=OpenApiTypes.OBJECT)
    @action(detail=True, url_path="run-times")
    def run_times(self, request: Request, pk: str) -> Response:
        """The templates' rates that have actual times: how many, and by what share they exceed the rate."""
        rows: Any = run_times.overview(self.get_object())
        return self.get_paginated_response(self.paginate_queryset(rows))

    @extend_schema(request=RunTimeQuestion, responses=OpenApiTypes.OBJECT)
    @action(detail=True, methods=["post"], url_path="run-time-estimate")
    @changes_nothing
    def estimate(self, request: Request, pk: str) -> Response:
        """One rate fitted to its actual times: the old, the new and the evidence. Nothing is changed."""
        found, version = run_times.estimate(self.get_object(), parse(RunTimeQuestion, request.data))
        return Response(found, headers=etag(version))

    @extend_schema(parameters=[IF_MATCH], request=RunTimeUpdate, responses=OpenApiTypes.OBJECT)
    @action(detail=True, methods=["post"], url_path="run-time-update")
    def update_template(self, request: Request, pk: str) -> Response:
        """Put a rate into its template. `If-Match` takes the estimate's ETag."""
        count = run_times.update_template(self.get_object(), parse(RunTimeUpdate, request.data), if_match(request))
        return Response({"orders_retimed": count})

    @extend_schema(parameters=PAGING, responses=page_of(ActualTimes))
    @action(detail=True)
    @for_the_floor
    def progress(self, request: Request, pk: str) -> Response:
        """The actual times of every operation that has begun."""
        return self.get_paginated_response(self.paginate_queryset(actual_times(self.get_object())))  # type: ignore[arg-type]

    @extend_schema(request=ProgressReport, responses={200: ProgressAnswer, 204: None})
    @progress.mapping.post
    @for_the_floor
    def report_progress(self, request: Request, pk: str) -> Response:
        """Report that an operation has started, is partly done, is paused or is finished."""
        known, doubts = report_progress(self.get_object(), parse(ProgressReport, request.data))
        return Response(known.as_json() | {"warnings": doubts}) if known else Response(status=204)

    @extend_schema(responses=Attention)
    @action(detail=True)
    def attention(self, request: Request, pk: str) -> Response:
        """What needs attention in the shop today."""
        return Response(attention_for(self.get_object()).as_json())

    @extend_schema(responses=_WORKBOOK)
    @action(detail=True)
    def workbook(self, request: Request, pk: str) -> HttpResponse:
        """The shop as a workbook that imports back unchanged."""
        shop = self.get_object()
        return download(workbook_of(shop), XLSX_TYPE, str(shop), "xlsx")

    @extend_schema(responses=_WORKBOOK)
    @action(detail=False)
    def template(self, request: Request) -> HttpResponse:
        """A filled workbook to overwrite and import."""
        return download(template_workbook(timezone.now().date()), XLSX_TYPE, "makeready template", "xlsx")

    @extend_schema(request=SampleOptions, responses={201: ShopSerializer})
    @action(detail=False, methods=["post"])
    def sample(self, request: Request) -> Response:
        """Add the sample shop, dated from today, and start planning it."""
        shop, _ = add_sample_shop(self.workspace, self.user, parse(SampleOptions, request.data or {}).time_zone)
        return Response(ShopSerializer(shop).data, status=201)

    @extend_schema(operation_id="shops_import_new", request=FilesSerializer, responses={201: ImportResult})
    @action(detail=False, url_path="import", methods=["post"], parser_classes=[MultiPartParser])
    def import_new(self, request: Request) -> Response:
        """Make a shop from a workbook, CSV files, a JSON document or a benchmark file."""
        return self._import(request, None)

    @extend_schema(request=FilesSerializer, responses=ImportResult)
    @action(detail=True, url_path="import", methods=["post"], parser_classes=[MultiPartParser])
    def import_into(self, request: Request, pk: str) -> Response:
        """Add and update entries by name: all of them, or none. `"merge": true` in `options` keeps later edits."""
        return self._import(request, self.get_object())

    def _import(self, request: Request, shop: Shop | None) -> Response:
        sent = ImportRequest(request, self.workspace, "shop", FilesSerializer, switches=["merge"])
        preview = sent.read(partial(imports.preview_import, shop, answers={} if sent.switches["merge"] else None))
        changes = {
            section: {"added": 0, "updated": 0, "unchanged": shops.entries_of(shop, section).count() if shop else 0}
            for section in SECTIONS
            if not preview
        }
        for section, added, updated, unchanged in preview.changes if preview else ():
            changes[section] = {"added": len(added), "updated": len(updated), "unchanged": unchanged}
        stored = imports.apply_import(self.workspace, shop, preview) if preview and not sent.is_dry_run else shop
        differences = [
            {"section": section, "name": name, **own._asdict()}
            for section, name, own in (preview.differences if preview else ())
        ]
        merged = {"missing": preview.missing if preview else [], "differences": differences}
        result = ImportResult.model_validate({"id": stored and stored.pk, "changes": changes} | merged | sent.report())
        return Response(result.model_dump(), status=201 if stored and not shop else 200)
