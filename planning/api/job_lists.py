from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.parsers import MultiPartParser
from rest_framework.request import Request
from rest_framework.response import Response

from dss.documents import parse
from dss.errors import InputError
from dss.jobs.models import Job
from dss.stored.api import StoredViewSet
from dss.web.uploads import uploaded_files
from planning import documents
from planning.engine import generate_job_list
from planning.forms.job_lists import ReadingForm
from planning.models import JobList
from planning.services import job_lists


class JobListSerializer(serializers.ModelSerializer):
    class Meta:
        model = JobList
        fields = ["id", "name", "size", "version", "created", "changed"]
        ref_name = "JobListSummary"


class JobFilesSerializer(serializers.Serializer):
    file = serializers.ListField(child=serializers.FileField())
    jobs = serializers.IntegerField(required=False, help_text="In each instance of an OR-Library file.")
    instance = serializers.IntegerField(required=False, help_text="Of an OR-Library file, from 1.")
    decimal = serializers.ChoiceField(["point", "comma"], required=False)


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
        form = ReadingForm(request.POST)
        for field, messages in form.errors.items():
            raise InputError.at(field, str(messages[0]))
        return self.created(form.read(uploaded_files(request))[0])
