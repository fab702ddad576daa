from typing import Any

from django.db.models import QuerySet
from django.http import Http404, HttpResponse
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import mixins, serializers
from rest_framework.decorators import action
from rest_framework.parsers import MultiPartParser
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.routers import SimpleRouter

from dss.api.schema import IF_MATCH
from dss.api.views import WorkspaceViewSet
from dss.documents import parse
from dss.jobs.models import State
from dss.jobs.serializers import JobSummarySerializer
from dss.tables import ReadOptions
from dss.web.concurrency import etag, if_match
from dss.web.queries import whole_number
from dss.web.uploads import uploaded_files
from tours import documents
from tours.formats._importing import import_tour
from tours.models import Tour
from tours.sample import sample_tour
from tours.services import runs, tours

_A_FILE: dict[Any, Any] = {(200, "application/octet-stream"): OpenApiTypes.BINARY}


class TourSerializer(serializers.ModelSerializer):
    class Meta:
        model = Tour
        fields = ["id", "name", "stops", "version", "created", "changed"]
        ref_name = "TourSummary"


class TourFilesSerializer(serializers.Serializer):
    file = serializers.ListField(child=serializers.FileField())
    decimal = serializers.ChoiceField(["point", "comma"], required=False)
    encoding = serializers.CharField(required=False)


class TourViewSet(mixins.ListModelMixin, mixins.RetrieveModelMixin, mixins.DestroyModelMixin, WorkspaceViewSet):
    """Stops to put in order."""

    queryset = Tour.objects.none()
    serializer_class = TourSerializer

    def get_queryset(self) -> QuerySet[Tour]:
        return Tour.objects.within(self.workspace).defer("document").order_by("pk")

    def perform_destroy(self, instance: Tour) -> None:
        tours.delete_tour(instance)

    @extend_schema(request=documents.Tour, responses={201: TourSerializer})
    def create(self, request: Request) -> Response:
        """Store a tour document."""
        return self._created(documents.parse_tour(request.data))

    @extend_schema(responses=documents.Tour)
    @action(detail=True)
    def document(self, request: Request, pk: str) -> Response:
        """The tour as a document."""
        tour = self.get_object()
        tour.refresh_from_db(fields=["document", "version"])
        return Response(tour.document, headers=etag(tour.version))

    @extend_schema(parameters=[IF_MATCH], request=documents.Tour)
    @document.mapping.put
    def replace_document(self, request: Request, pk: str) -> Response:
        """Replace the tour."""
        tour = tours.replace_tour(self.get_object(), documents.parse_tour(request.data), if_match(request))
        return Response(TourSerializer(tour).data, headers=etag(tour.version))

    @extend_schema(request=documents.TourOptions, responses={202: JobSummarySerializer})
    @action(detail=True, methods=["post"], url_path="runs")
    def start(self, request: Request, pk: str) -> Response:
        """Start solving the tour as it is now. Poll the job for `so_far`, and then the result."""
        run = runs.start_run(self.get_object(), self.user, parse(documents.TourOptions, request.data or {}))
        return Response(JobSummarySerializer(run.job).data, status=202)

    @extend_schema(
        parameters=[OpenApiParameter("file", enum=list(runs.RESULT_FILES)), OpenApiParameter("job", int)],
        responses=_A_FILE,
    )
    @action(detail=True)
    def export(self, request: Request, pk: str) -> HttpResponse:
        """The stop list of one of its jobs, by default the last that is done."""
        done = self.get_object().runs.filter(job__state=State.DONE).order_by("pk")
        job = request.query_params.get("job")
        if (run := (done.filter(job=whole_number("job", job)) if job else done).last()) is None:
            raise Http404
        return runs.export_run(run, request.query_params.get("file", "tour.xlsx"))

    @extend_schema(
        parameters=[OpenApiParameter("file", enum=runs.MODEL_FILES)], request=documents.TourOptions, responses=_A_FILE
    )
    @action(detail=True, methods=["post"])
    def formulation(self, request: Request, pk: str) -> HttpResponse:
        """The options' one formulation, as an LP or an MPS file."""
        tour, options = self.get_object(), parse(documents.TourOptions, request.data or {})
        return runs.export_model(tour, options, request.query_params.get("file", runs.MODEL_FILES[0]))

    @extend_schema(request=None, responses={201: TourSerializer})
    @action(detail=False, methods=["post"])
    def sample(self, request: Request) -> Response:
        """Add the sample delivery round."""
        return self._created(sample_tour())

    @extend_schema(request=TourFilesSerializer, responses={201: TourSerializer})
    @action(detail=False, url_path="import", methods=["post"], parser_classes=[MultiPartParser])
    def import_new(self, request: Request) -> Response:
        """Store a tour from TSPLIB, tables or JSON. `notes` in the answer say what was assumed."""
        document, notes = import_tour(uploaded_files(request), parse(ReadOptions, request.POST.dict()))
        return self._created(document, notes=notes)

    def _created(self, document: documents.Tour, **more: object) -> Response:
        return Response({**TourSerializer(tours.create_tour(self.workspace, document)).data, **more}, status=201)


_router = SimpleRouter()
_router.register("tours", TourViewSet, basename="api-tour")
urlpatterns = _router.urls
