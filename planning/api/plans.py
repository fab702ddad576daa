from typing import Any

from django.db.models import QuerySet
from django.http import HttpResponse
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import OpenApiParameter, extend_schema, extend_schema_view
from rest_framework import mixins
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from dss.accounts.roles import for_the_floor
from dss.api.schema import IF_MATCH
from dss.documents import parse
from dss.web.concurrency import etag, if_match
from dss.web.queries import whole_number
from planning import documents
from planning.api.desk import DeskActions
from planning.api.serializers import PlanSerializer, PublishedPlanSerializer
from planning.engine import daily_load
from planning.formats._comparison import Comparison
from planning.formats._dispatch import Dispatch
from planning.models import Plan
from planning.services import scenarios
from planning.services.comparisons import compare
from planning.services.exports import PLAN_FILES, export_plan
from planning.services.plans import delete_plan
from planning.services.progress import dispatch_of
from planning.services.publishing import doubts_about_publishing
from planning.services.scenarios import PlanName

_FILTERS = ("shop", "job")
_PUBLISHED = OpenApiParameter("published", enum=["true"], description="Only published plans, the one in force first.")


@extend_schema_view(list=extend_schema(parameters=[*(OpenApiParameter(name, int) for name in _FILTERS), _PUBLISHED]))
class PlanViewSet(mixins.ListModelMixin, mixins.DestroyModelMixin, DeskActions):
    """Stored plans, the newest first. Every finished run leaves one."""

    queryset = Plan.objects.none()
    serializer_class = PlanSerializer
    searched, exact_filters, dated_by = ("name",), ("name", "method"), "created"

    @for_the_floor
    def list(self, request: Request, *args: Any, **kwargs: Any) -> Response:
        return super().list(request, *args, **kwargs)

    def get_queryset(self) -> QuerySet[Plan]:
        plans = Plan.objects.within(self.workspace).without_data().select_related("shop").order_by("-pk")
        for name in _FILTERS:
            if value := self.request.query_params.get(name):
                plans = plans.filter(**{name: whole_number(name, value)})
        if self.request.query_params.get("published") == "true":
            return plans.exclude(published=None).order_by("-published")
        return plans

    def retrieve(self, request: Request, pk: str) -> Response:
        return self._summary(self.get_object())

    @extend_schema(parameters=[IF_MATCH], request=PlanName)
    def partial_update(self, request: Request, pk: str) -> Response:
        """Rename a plan."""
        plan, name = self.get_object(), parse(PlanName, request.data).name
        return self._summary(scenarios.rename_plan(plan, self.user, name, if_match(request)))

    def perform_destroy(self, instance: Plan) -> None:
        delete_plan(instance, if_match(self.request))

    @extend_schema(request=PlanName, responses={201: PlanSerializer})
    @action(detail=True, methods=["post"])
    def copy(self, request: Request, pk: str) -> Response:
        """A scenario: a copy with all that is imposed and changed, to be edited apart."""
        name = parse(PlanName, request.data or {}).name
        return self._summary(scenarios.copy_plan(self.get_object(), self.user, name), status=201)

    @extend_schema(parameters=[IF_MATCH], request=None, responses=PublishedPlanSerializer)
    @action(detail=True, methods=["post"])
    def publish(self, request: Request, pk: str) -> Response:
        """Fix the plan, put it in force, and make its changes in the shop."""
        doubts = doubts_about_publishing(plan := self.get_object())
        answer = self._summary(scenarios.publish_plan(plan, self.user, if_match(request)))
        answer.data["warnings"] = doubts
        return answer

    @extend_schema(parameters=[OpenApiParameter("plan", int, many=True, required=True)], responses=Comparison)
    @action(detail=False)
    def comparison(self, request: Request) -> Response:
        """Plans side by side: their measures, and each order's end."""
        return Response(compare(self.workspace, request.query_params.getlist("plan")).as_json())

    @extend_schema(parameters=[OpenApiParameter("centre"), OpenApiParameter("days", int)], responses=Dispatch)
    @action(detail=True, url_path="dispatch")
    @for_the_floor
    def dispatch_lists(self, request: Request, pk: str) -> Response:
        """Each centre's work in order, with its progress as last reported."""
        centre, days = (request.query_params.get(key) for key in ("centre", "days"))
        return Response(dispatch_of(self.get_object(), centre, whole_number("days", days) if days else None).as_json())

    def _summary(self, plan: Plan, status: int = 200) -> Response:
        return Response(PlanSerializer(plan).data, status=status, headers=etag(plan.version))

    @extend_schema(responses=documents.Plan)
    @action(detail=True)
    def result(self, request: Request, pk: str) -> Response:
        """The whole plan."""
        plan = self.get_object()
        return Response(plan.result, headers=etag(plan.version))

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
