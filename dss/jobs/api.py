from typing import Any

from django.db.models import QuerySet
from django.urls import path
from drf_spectacular.utils import extend_schema
from rest_framework import mixins, serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.routers import SimpleRouter
from rest_framework.views import APIView

from dss.api.views import WorkspaceViewSet
from dss.jobs import services
from dss.jobs.models import Job, attach_standings
from dss.jobs.pool import pool
from dss.jobs.serializers import JobSerializer, JobSummarySerializer, PoolSerializer, TimelineSerializer
from dss.jobs.timeline import Timeline
from dss.jobs.workers import live_workers


class JobViewSet(mixins.ListModelMixin, mixins.RetrieveModelMixin, WorkspaceViewSet):
    """Runs that are queued, running or finished. A job's `result` is what the command's `--json` prints."""

    queryset = Job.objects.none()
    searched, exact_filters, dated_by = ("title",), ("state", "kind"), "created"

    def get_queryset(self) -> QuerySet[Job]:
        return Job.objects.within(self.workspace).without_data().order_by("-id")

    def get_serializer_class(self) -> type[serializers.BaseSerializer]:
        return JobSummarySerializer if self.action == "list" else JobSerializer

    def paginate_queryset(self, queryset: Any) -> Any:
        attach_standings(page := super().paginate_queryset(queryset) or [])
        return page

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

    @extend_schema(request=None, responses={202: JobSerializer})
    @action(detail=True, methods=["post"])
    def retry(self, request: Request, pk: str) -> Response:
        """Run a failed or cancelled job again, under the same id and on the input that it had."""
        job = self.get_object()
        services.retry(job)
        return Response(JobSerializer(job).data, status=202)

    @extend_schema(responses=TimelineSerializer)
    @action(detail=True)
    def parts(self, request: Request, pk: str) -> Response:
        """Which worker ran which part and when, and the speed-up."""
        return Response(TimelineSerializer(Timeline(self.get_object())).data)


class WorkersView(APIView):
    @extend_schema(responses=PoolSerializer)
    def get(self, request: Request) -> Response:
        """The workers that are alive."""
        return Response(PoolSerializer({"workers": live_workers(), "troubles": pool.troubles()}).data)


_router = SimpleRouter()
_router.register("jobs", JobViewSet, basename="api-job")
urlpatterns = [*_router.urls, path("workers/", WorkersView.as_view(), name="api-workers")]
