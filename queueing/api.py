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
from dss.errors import InputError
from dss.jobs.models import State
from dss.jobs.serializers import JobSummarySerializer
from dss.web.concurrency import etag, if_match
from dss.web.queries import whole_number
from dss.web.uploads import uploaded_files
from queueing import documents
from queueing.engine import run_queue
from queueing.formats._importing import import_queue
from queueing.forms.importing import ImportForm
from queueing.models import Queue
from queueing.sample import sample_queue
from queueing.services import queues
from queueing.services.runs import RESULT_FILES, export_run, start_run


class QueueSerializer(serializers.ModelSerializer):
    class Meta:
        model = Queue
        fields = ["id", "name", "intervals", "version", "created", "changed"]
        ref_name = "QueueSummary"


class DemandFilesSerializer(serializers.Serializer):
    file = serializers.ListField(child=serializers.FileField())
    interval = serializers.IntegerField(required=False, help_text="Minutes.")
    dates = serializers.ChoiceField(["day-first", "month-first"], required=False)
    decimal = serializers.ChoiceField(["point", "comma"], required=False)
    encoding = serializers.CharField(required=False)
    start_column = serializers.CharField(required=False)
    calls_column = serializers.CharField(required=False)
    handle_time_column = serializers.CharField(required=False)


class QueueViewSet(mixins.ListModelMixin, mixins.RetrieveModelMixin, mixins.DestroyModelMixin, WorkspaceViewSet):
    """Queues, with their demand and shifts."""

    queryset = Queue.objects.none()
    serializer_class = QueueSerializer

    def get_queryset(self) -> QuerySet[Queue]:
        return Queue.objects.within(self.workspace).defer("document").order_by("pk")

    def perform_destroy(self, instance: Queue) -> None:
        queues.delete_queue(instance)

    @extend_schema(request=documents.Queue, responses={201: QueueSerializer})
    def create(self, request: Request) -> Response:
        """Store a queue document."""
        return self._created(documents.parse_queue(request.data))

    @extend_schema(responses=documents.Queue)
    @action(detail=True)
    def document(self, request: Request, pk: str) -> Response:
        """The queue as a document."""
        queue = self.get_object()
        queue.refresh_from_db(fields=["document", "version"])
        return Response(queue.document, headers=etag(queue.version))

    @extend_schema(parameters=[IF_MATCH], request=documents.Queue)
    @document.mapping.put
    def replace_document(self, request: Request, pk: str) -> Response:
        """Replace the queue."""
        queue, document = self.get_object(), documents.parse_queue(request.data)
        return self._changed(queues.change_queue(queue, lambda _: document, if_match(request)))

    @extend_schema(request=documents.QueueOptions, responses={202: JobSummarySerializer})
    @action(detail=True, methods=["post"])
    def runs(self, request: Request, pk: str) -> Response:
        """Start a method on the queue as it is now. Poll the job for the result."""
        run = start_run(self.get_object(), self.user, parse(documents.QueueOptions, request.data or {}))
        return Response(JobSummarySerializer(run.job).data, status=202)

    @extend_schema(request=documents.Queue, responses=OpenApiTypes.OBJECT)
    @action(detail=True, methods=["post"])
    def analysis(self, request: Request, pk: str) -> Response:
        """Analyse at once, with any keys given in place of the queue's own. Nothing is stored."""
        own, given = queues.steady_part(self.get_object()), request.data or {}
        if not isinstance(given, dict):
            raise InputError.at("the document", "must be an object, in braces")
        return Response(run_queue(documents.parse_queue(own | given), documents.QueueOptions(method="analyse")))

    @extend_schema(
        parameters=[OpenApiParameter("file", enum=list(RESULT_FILES)), OpenApiParameter("job", int)],
        responses={(200, "application/octet-stream"): OpenApiTypes.BINARY},
    )
    @action(detail=True)
    def export(self, request: Request, pk: str) -> HttpResponse:
        """The result of one of its jobs, by default the last that is done, as a workbook, a CSV or a study."""
        runs = self.get_object().runs.filter(job__state=State.DONE)
        if job := request.query_params.get("job"):
            runs = runs.filter(job=whole_number("job", job))
        if (run := runs.order_by("pk").last()) is None:
            raise Http404
        return export_run(run, request.query_params.get("file", "result.xlsx"))

    @extend_schema(request=None, responses={201: QueueSerializer})
    @action(detail=False, methods=["post"])
    def sample(self, request: Request) -> Response:
        """Add the sample queue."""
        return self._created(sample_queue())

    @extend_schema(request=DemandFilesSerializer, responses={201: QueueSerializer}, operation_id="queues_import_new")
    @action(detail=False, url_path="import", methods=["post"], parser_classes=[MultiPartParser])
    def import_new(self, request: Request) -> Response:
        """Store a queue from counts, a log, shifts or JSON. `notes` in the answer say what was assumed."""
        document, notes = import_queue(uploaded_files(request), ImportForm(request.POST).options())
        return self._created(document, notes=notes)

    @extend_schema(parameters=[IF_MATCH], request=DemandFilesSerializer)
    @action(detail=True, url_path="import", methods=["post"], parser_classes=[MultiPartParser])
    def import_into(self, request: Request, pk: str) -> Response:
        """Replace its demand or its shifts with those in files."""
        queue = self.get_object()
        notes = queues.import_into(
            queue, uploaded_files(request), ImportForm(request.POST).options(), if_match(request)
        )
        return self._changed(queue, notes=notes)

    def _created(self, document: documents.Queue, **more: object) -> Response:
        return Response({**QueueSerializer(queues.create_queue(self.workspace, document)).data, **more}, status=201)

    def _changed(self, queue: Queue, **more: object) -> Response:
        return Response({**QueueSerializer(queue).data, **more}, headers=etag(queue.version))


_router = SimpleRouter()
_router.register("queues", QueueViewSet, basename="api-queue")
urlpatterns = _router.urls
