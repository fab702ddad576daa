from django.db.models import QuerySet
from django.http import HttpResponse
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import OpenApiParameter, extend_schema, extend_schema_view
from rest_framework import mixins
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from dss.api.views import WorkspaceViewSet
from dss.errors import InputError
from planning import documents
from planning.api.serializers import PlanSerializer
from planning.engine import daily_load
from planning.models import Plan
from planning.services.exports import PLAN_FILES, export_plan
from planning.services.plans import delete_plan

_FILTERS = ("shop", "job")


@extend_schema_view(list=extend_schema(parameters=[OpenApiParameter(name, int) for name in _FILTERS]))
class PlanViewSet(mixins.ListModelMixin, mixins.RetrieveModelMixin, mixins.DestroyModelMixin, WorkspaceViewSet):
    """Stored plans, the newest first. Every finished run leaves one."""

    queryset = Plan.objects.none()
    serializer_class = PlanSerializer

    def get_queryset(self) -> QuerySet[Plan]:
        plans = Plan.objects.within(self.workspace).without_data().select_related("shop").order_by("-pk")
        for name in _FILTERS:
            if value := self.request.query_params.get(name):
                if not (value.isascii() and value.isdigit() and len(value) < 19):
                    raise InputError.at(name, "must be an id")
                plans = plans.filter(**{name: value})
        return plans

    def perform_destroy(self, instance: Plan) -> None:
        delete_plan(instance)

    @extend_schema(responses=documents.Plan)
    @action(detail=True)
    def result(self, request: Request, pk: str) -> Response:
        """The whole plan."""
        return Response(self.get_object().result)

    @extend_schema(responses=documents.Shop)
    @action(detail=True)
    def document(self, request: Request, pk: str) -> Response:
        """The shop as it was when the plan was made."""
        return Response(self.get_object().document)

    @extend_schema(responses=documents.DailyLoad)
    @action(detail=True)
    def load(self, request: Request, pk: str) -> Response:
        """Busy and open hours per centre and day."""
        return Response(daily_load(*self.get_object().contents()).as_json())

    @extend_schema(
        parameters=[OpenApiParameter("file", enum=PLAN_FILES, default=PLAN_FILES[0])],
        responses={(200, "application/octet-stream"): OpenApiTypes.BINARY},
    )
    @action(detail=True)
    def export(self, request: Request, pk: str) -> HttpResponse:
        """The plan as a workbook or CSV, or its shop as a workbook."""
        return export_plan(self.get_object(), request.query_params.get("file", PLAN_FILES[0]))
