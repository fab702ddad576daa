from django.db.models import QuerySet
from drf_spectacular.utils import extend_schema
from rest_framework import mixins, serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.routers import SimpleRouter

from dss.api.views import WorkspaceViewSet
from dss.jobs import services
from dss.jobs.models import Job


class JobSummarySerializer(serializers.ModelSerializer):
    error = serializers.SerializerMethodField()

    class Meta:
        model = Job
        fields = ["id", "kind", "title", "state", "progress", "error", "created", "started", "finished"]

    def get_error(self, job: Job) -> str | None:
        return job.error or None


class JobSerializer(JobSummarySerializer):
    curve = serializers.ListField(
        child=serializers.ListField(child=serializers.FloatField()), help_text="Seconds and best cost, as it falls."
    )

    class Meta(JobSummarySerializer.Meta):
        fields = [*JobSummarySerializer.Meta.fields, "curve", "result"]


class JobViewSet(mixins.ListModelMixin, mixins.RetrieveModelMixin, WorkspaceViewSet):
    """Runs that are queued, running or finished. A job's `result` is what the command's `--json` prints."""

    queryset = Job.objects.none()

    def get_queryset(self) -> QuerySet[Job]:
        return Job.objects.within(self.workspace).without_data().order_by("-id")

    def get_serializer_class(self) -> type[serializers.BaseSerializer]:
        return JobSummarySerializer if self.action == "list" else JobSerializer

    @extend_schema(request=None)
    @action(detail=True, methods=["post"])
    def cancel(self, request: Request, pk: str) -> Response:
        """Abandon the job. One that has finished stays as it is."""
        job = self.get_object()
        services.cancel(job)
        return Response(JobSerializer(job).data)

    @extend_schema(request=None)
    @action(detail=True, methods=["post"])
    def stop(self, request: Request, pk: str) -> Response:
        """Have a search end now and keep its best so far. Poll the job until it is done."""
        job = self.get_object()
        services.stop(job)
        return Response(JobSerializer(job).data)


_router = SimpleRouter()
_router.register("jobs", JobViewSet, basename="api-job")
urlpatterns = _router.urls
