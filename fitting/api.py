from functools import partial

from django.http import HttpResponse
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.parsers import MultiPartParser
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.routers import SimpleRouter

from dss.documents import Json
from dss.imports.api import FilesSerializer, ImportRequest
from dss.jobs.models import Job
from dss.stored.api import StoredViewSet, exports
from fitting import documents
from fitting.formats._importing import import_fit
from fitting.formats._starts import read_start
from fitting.models import Fit
from fitting.sample import sample_fit
from fitting.services import fits, runs
from fitting.services.example import example_at


class FitSerializer(serializers.ModelSerializer):
    class Meta:
        model = Fit
        fields = ["id", "name", "text", "rows", "version", "created", "changed"]
        ref_name = "FitSummary"


class FitFilesSerializer(FilesSerializer):
    model = serializers.CharField(required=False)
    start = serializers.CharField(required=False, help_text="Like a=1, b=0.5.")
    x = serializers.CharField(required=False)
    y = serializers.CharField(required=False)


class FitViewSet(StoredViewSet):
    """Formulas to minimise, and models to fit."""

    queryset = Fit.objects.none()
    serializer_class = FitSerializer
    store, document_model, options_model = fits.store, documents.Fit, documents.FitOptions

    def start(self, row: Fit, options: documents.FitOptions) -> Job:
        return runs.start_run(row, self.user, options).job

    @exports(runs.RESULT_FILES)
    @action(detail=True)
    def export(self, request: Request, pk: str) -> HttpResponse:
        """The result of one of its jobs, by default the last that is done."""
        return runs.export_run(self.finished_run(), request.query_params.get("file", "result.xlsx"))

    @extend_schema(request=None, responses={201: FitSerializer})
    @action(detail=False, methods=["post"])
    def sample(self, request: Request) -> Response:
        """Add the sample learning curve."""
        return self.created(sample_fit())

    @extend_schema(parameters=[OpenApiParameter("epsilon", float)], responses=OpenApiTypes.OBJECT)
    @action(detail=False)
    def example(self, request: Request) -> Response:
        """Every trust-region step on the paper's Example 4.1."""
        return Response(example_at(request.query_params.get("epsilon")))

    @extend_schema(request=FitFilesSerializer, responses={201: FitSerializer})
    @action(detail=False, url_path="import", methods=["post"], parser_classes=[MultiPartParser])
    def import_new(self, request: Request) -> Response:
        """Store a model with its table, from a CSV file, a workbook or JSON. `notes` say what was assumed."""
        sent = ImportRequest(request, self.workspace, "fit", FitFilesSerializer)
        keys: Json = {key: sent.flags[key] for key in ("model", "x", "y") if key in sent.flags}
        keys |= {"start": read_start(sent.flags["start"])} if "start" in sent.flags else {}
        return self.imported(sent, partial(import_fit, keys=keys, whole=True))


_router = SimpleRouter()
_router.register("fits", FitViewSet, basename="api-fit")
urlpatterns = _router.urls
