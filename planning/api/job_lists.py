from django.db.models import QuerySet
from drf_spectacular.utils import extend_schema
from rest_framework import mixins, serializers
from rest_framework.decorators import action
from rest_framework.parsers import MultiPartParser
from rest_framework.request import Request
from rest_framework.response import Response

from dss.api.views import WorkspaceViewSet
from dss.documents import parse
from dss.errors import InputError
from dss.jobs.serializers import JobSummarySerializer
from dss.web.uploads import uploaded_files
from planning import documents
from planning.engine import generate_job_list
from planning.forms.job_lists import ReadingForm
from planning.models import JobList
from planning.services import job_lists


class JobListSerializer(serializers.ModelSerializer):
    class Meta:
        model = JobList
        fields = ["id", "name", "size", "changed"]
        ref_name = "JobListSummary"


class JobFilesSerializer(serializers.Serializer):
    file = serializers.ListField(child=serializers.FileField())
    jobs = serializers.IntegerField(required=False, help_text="In each instance of an OR-Library file.")
    instance = serializers.IntegerField(required=False, help_text="Of an OR-Library file, from 1.")
    decimal = serializers.ChoiceField(["point", "comma"], required=False)


class JobListViewSet(mixins.ListModelMixin, mixins.RetrieveModelMixin, mixins.DestroyModelMixin, WorkspaceViewSet):
    """Job lists to sequence on one machine."""

    queryset = JobList.objects.none()
    serializer_class = JobListSerializer

    def get_queryset(self) -> QuerySet[JobList]:
        return JobList.objects.within(self.workspace).defer("document").order_by("pk")

    def perform_destroy(self, instance: JobList) -> None:
        job_lists.delete_job_list(instance)

    @extend_schema(request=documents.JobList, responses={201: JobListSerializer})
    def create(self, request: Request) -> Response:
        """Store a job list."""
        return self._created(documents.parse_job_list(request.data))

    @extend_schema(responses=documents.JobList)
    @action(detail=True)
    def document(self, request: Request, pk: str) -> Response:
        """The list as a document."""
        return Response(self.get_object().document)

    @extend_schema(request=documents.JobList)
    @document.mapping.put
    def replace_document(self, request: Request, pk: str) -> Response:
        """Replace the list. Its earlier runs stay as they were."""
        stored = self.get_object()
        job_lists.save_job_list(self.workspace, documents.parse_job_list(request.data), stored)
        return Response(JobListSerializer(stored).data)

    @extend_schema(request=documents.SequenceOptions, responses={202: JobSummarySerializer})
    @action(detail=True, methods=["post"])
    def runs(self, request: Request, pk: str) -> Response:
        """Start a search, or with `compare`, repeated runs of several. Poll the job for the sequence."""
        job = job_lists.start_run(self.get_object(), self.user, parse(documents.SequenceOptions, request.data or {}))
        return Response(JobSummarySerializer(job).data, status=202)

    @extend_schema(request=documents.GeneratorOptions, responses={201: JobListSerializer})
    @action(detail=False, methods=["post"])
    def generate(self, request: Request) -> Response:
        """Store a random list."""
        return self._created(generate_job_list(parse(documents.GeneratorOptions, request.data or {})))

    @extend_schema(request=JobFilesSerializer, responses={201: JobListSerializer})
    @action(detail=False, url_path="import", methods=["post"], parser_classes=[MultiPartParser])
    def import_new(self, request: Request) -> Response:
        """Store a list from tables, or from an OR-Library or Cicirello file."""
        form = ReadingForm(request.POST)
        for field, messages in form.errors.items():
            raise InputError.at(field, str(messages[0]))
        return self._created(form.read(uploaded_files(request))[0])

    def _created(self, document: documents.JobList) -> Response:
        return Response(JobListSerializer(job_lists.save_job_list(self.workspace, document)).data, status=201)
