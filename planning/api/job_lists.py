from functools import partial

from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.parsers import MultiPartParser
from rest_framework.request import Request
from rest_framework.response import Response

from dss.documents import parse
from dss.imports.api import FilesSerializer, ImportRequest
from dss.jobs.models import Job
from dss.stored.api import StoredViewSet
from dss.web.forms import cleaned
from planning import documents
from planning.engine import generate_job_list
from planning.formats._job_lists import import_job_list
from planning.forms.job_lists import InstanceForm
from planning.models import JobList
from planning.services import job_lists


class JobListSerializer(serializers.ModelSerializer):
    class Meta:
        model = JobList
        fields = ["id", "name", "size", "version", "created", "changed"]
        ref_name = "JobListSummary"


class JobFilesSerializer(FilesSerializer):
    jobs = serializers.IntegerField(required=False, help_text="In each instance of an OR-Library file.")
    instance = serializers.IntegerField(required=False, help_text="Of an OR-Library file, from 1.")


class JobListViewSet(StoredViewSet):
    """Job lists to sequence on one machine."""

    queryset = JobList.objects.none()
    serializer_class = JobListSerializer
    store, document_model, options_model = job_lists.store, documents.JobList, documents.SequenceOptions

    def start(self, row: JobList, options: documents.SequenceOptions) -> Job:
        return job_lists.start_run(row, self.user, options)

    @extend_schema(request=documents.GeneratorOptions, responses={201: JobListSerializer})
    @action(detail=False, methods=["post"])
    def generate(self, request: Request) -> Response:
        """Store a random list."""
        return self.created(generate_job_list(parse(documents.GeneratorOptions, request.data or {})))

    @extend_schema(request=JobFilesSerializer, responses={201: JobListSerializer})
    @action(detail=False, url_path="import", methods=["post"], parser_classes=[MultiPartParser])
    def import_new(self, request: Request) -> Response:
        """Store a list from tables, or from an OR-Library or Cicirello file."""
        sent = ImportRequest(request, self.workspace, "job list", JobFilesSerializer, is_strict=False)
        return self.imported(sent, partial(import_job_list, **cleaned(InstanceForm(request.POST))))
