from django.http import HttpResponse
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.parsers import MultiPartParser
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.routers import SimpleRouter

from dss.accounts.roles import changes_nothing
from dss.documents import parse
from dss.imports.api import FilesSerializer, ImportRequest
from dss.jobs.models import Job
from dss.stored.api import A_FILE, StoredViewSet, exports
from tours import documents
from tours.formats._importing import import_tour
from tours.models import Tour
from tours.sample import sample_tour
from tours.services import runs, tours


class TourSerializer(serializers.ModelSerializer):
    class Meta:
        model = Tour
        fields = ["id", "name", "stops", "version", "created", "changed"]
        ref_name = "TourSummary"


class TourViewSet(StoredViewSet):
    """Stops to put in order."""

    queryset = Tour.objects.none()
    serializer_class = TourSerializer
    store, document_model, options_model = tours.store, documents.Tour, documents.TourOptions

    def start(self, row: Tour, options: documents.TourOptions) -> Job:
        return runs.start_run(row, self.user, options).job

    @exports(runs.RESULT_FILES)
    @action(detail=True)
    def export(self, request: Request, pk: str) -> HttpResponse:
        """The stop list of one of its jobs, by default the last that is done."""
        return runs.export_run(self.finished_run(), request.query_params.get("file", "tour.xlsx"))

    @extend_schema(
        parameters=[OpenApiParameter("file", enum=runs.MODEL_FILES)], request=documents.TourOptions, responses=A_FILE
    )
    @action(detail=True, methods=["post"])
    @changes_nothing
    def formulation(self, request: Request, pk: str) -> HttpResponse:
        """The options' one formulation, as an LP or an MPS file."""
        tour, options = self.get_object(), parse(documents.TourOptions, request.data or {})
        return runs.export_model(tour, options, request.query_params.get("file", runs.MODEL_FILES[0]))

    @extend_schema(request=None, responses={201: TourSerializer})
    @action(detail=False, methods=["post"])
    def sample(self, request: Request) -> Response:
        """Add the sample delivery round."""
        return self.created(sample_tour())

    @extend_schema(request=FilesSerializer, responses={201: TourSerializer})
    @action(detail=False, url_path="import", methods=["post"], parser_classes=[MultiPartParser])
    def import_new(self, request: Request) -> Response:
        """Store a tour from TSPLIB, tables or JSON. `notes` in the answer say what was assumed."""
        return self.imported(ImportRequest(request, self.workspace, "tour", FilesSerializer), import_tour)


_router = SimpleRouter()
_router.register("tours", TourViewSet, basename="api-tour")
urlpatterns = _router.urls
