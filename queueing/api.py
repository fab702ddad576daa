from functools import partial

from django.http import HttpResponse
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.parsers import MultiPartParser
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.routers import SimpleRouter

from dss.accounts.roles import changes_nothing
from dss.api.schema import IF_MATCH
from dss.errors import InputError
from dss.imports.api import FilesSerializer, ImportRequest
from dss.jobs.models import Job
from dss.stored.api import StoredViewSet, exports
from dss.web.concurrency import if_match
from dss.web.forms import cleaned
from queueing import documents
from queueing.engine import run_queue
from queueing.formats._importing import import_queue
from queueing.forms.importing import IntervalForm
from queueing.models import Queue
from queueing.sample import sample_queue
from queueing.services import queues
from queueing.services.runs import RESULT_FILES, export_run, start_run


class QueueSerializer(serializers.ModelSerializer):
    class Meta:
        model = Queue
        fields = ["id", "name", "intervals", "version", "created", "changed"]
        ref_name = "QueueSummary"


class DemandFilesSerializer(FilesSerializer):
    interval = serializers.IntegerField(required=False, help_text="Minutes.")
    start_column = serializers.CharField(required=False)
    calls_column = serializers.CharField(required=False)
    handle_time_column = serializers.CharField(required=False)


class QueueViewSet(StoredViewSet):
    """Queues, with their demand and shifts."""

    queryset = Queue.objects.none()
    serializer_class = QueueSerializer
    store, document_model, options_model = queues.store, documents.Queue, documents.QueueOptions

    def start(self, row: Queue, options: documents.QueueOptions) -> Job:
        return start_run(row, self.user, options).job

    @extend_schema(request=documents.Queue, responses=OpenApiTypes.OBJECT)
    @action(detail=True, methods=["post"])
    @changes_nothing
    def analysis(self, request: Request, pk: str) -> Response:
        """Analyse at once, with any keys given in place of the queue's own. Nothing is stored."""
        own, given = queues.steady_part(self.get_object()), request.data or {}
        if not isinstance(given, dict):
            raise InputError.at("the document", "must be an object, in braces")
        return Response(run_queue(documents.parse_queue(own | given), documents.QueueOptions(method="analyse")))

    @exports(RESULT_FILES)
    @action(detail=True)
    def export(self, request: Request, pk: str) -> HttpResponse:
        """The result of one of its jobs, by default the last that is done, as a workbook, a CSV or a study."""
        return export_run(self.finished_run(), request.query_params.get("file", "result.xlsx"))

    @extend_schema(request=None, responses={201: QueueSerializer})
    @action(detail=False, methods=["post"])
    def sample(self, request: Request) -> Response:
        """Add the sample queue."""
        return self.created(sample_queue())

    @extend_schema(request=DemandFilesSerializer, responses={201: QueueSerializer}, operation_id="queues_import_new")
    @action(detail=False, url_path="import", methods=["post"], parser_classes=[MultiPartParser])
    def import_new(self, request: Request) -> Response:
        """Store a queue from counts, a log, shifts or JSON. `notes` in the answer say what was assumed."""
        sent, interval = self._sent(request)
        return self.imported(sent, partial(import_queue, interval=interval))

    @extend_schema(parameters=[IF_MATCH], request=DemandFilesSerializer)
    @action(detail=True, url_path="import", methods=["post"], parser_classes=[MultiPartParser])
    def import_into(self, request: Request, pk: str) -> Response:
        """Replace its demand or its shifts with those in files."""
        queue, (sent, interval) = self.get_object(), self._sent(request)
        if sent.is_dry_run:
            sent.read(partial(import_queue, interval=interval, into=queues.opened(queue).as_json()))
        else:
            queues.import_into(queue, sent.files, sent.reading, interval, if_match(request))
        return self.saved(queue, **sent.report())

    def _sent(self, request: Request) -> tuple[ImportRequest, int | None]:
        sent = ImportRequest(request, self.workspace, "queue", DemandFilesSerializer, is_strict=False)
        named = {key: sent.flags.get(f"{key}_column", "").strip() for key in ("start", "calls", "handle_time")}
        sent.reading.options.columns |= {key: heading for key, heading in named.items() if heading}
        return sent, cleaned(IntervalForm(request.POST))["interval"]


_router = SimpleRouter()
_router.register("queues", QueueViewSet, basename="api-queue")
urlpatterns = _router.urls
