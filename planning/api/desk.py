"""The planner's desk over REST: the actions of a plan that edit it or ask about it."""

from typing import get_args

from drf_spectacular.utils import OpenApiParameter, PolymorphicProxySerializer, extend_schema
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from dss.accounts.roles import changes_nothing
from dss.api.schema import IF_MATCH
from dss.api.views import WorkspaceViewSet
from dss.documents import parse
from dss.jobs.serializers import JobSummarySerializer
from dss.web.concurrency import etag, if_match
from planning import documents
from planning.api.serializers import EditOutcome, History
from planning.models import Plan
from planning.services import desk
from planning.services.history import steps_of
from planning.services.plans import start_optimising

_ANY_EDIT = PolymorphicProxySerializer("Edit", list(get_args(documents.Edit)), resource_type_field_name=None)


class DeskActions(WorkspaceViewSet):
    @extend_schema(responses=History)
    @action(detail=True)
    def edits(self, request: Request, pk: str) -> Response:
        """The plan's history."""
        plan = self.get_object()
        steps = [
            {"number": step.number, "summary": step.summary, "created": step.created}
            | {"user": step.user and step.user.username, "undone": step.number > plan.step}
            for step in steps_of(plan)
            if step.number
        ]
        return Response({"steps": steps}, headers=etag(plan.version))

    @extend_schema(parameters=[IF_MATCH], request=_ANY_EDIT, responses=EditOutcome)
    @edits.mapping.post
    def edit(self, request: Request, pk: str) -> Response:
        """Make an edit, and replan around it."""
        plan = self.get_object()
        return _outcome(plan, desk.make_edit(plan, self.user, documents.parse_edit(request.data), if_match(request)))

    @extend_schema(parameters=[IF_MATCH], request=None, responses=EditOutcome)
    @action(detail=True, methods=["post"])
    def undo(self, request: Request, pk: str) -> Response:
        """Go back one edit."""
        plan = self.get_object()
        return _outcome(plan, desk.undo_or_redo(plan, self.user, -1, if_match(request)))

    @extend_schema(parameters=[IF_MATCH], request=None, responses=EditOutcome)
    @action(detail=True, methods=["post"])
    def redo(self, request: Request, pk: str) -> Response:
        """Make the edit last undone again."""
        plan = self.get_object()
        return _outcome(plan, desk.undo_or_redo(plan, self.user, 1, if_match(request)))

    @extend_schema(parameters=[IF_MATCH], request=documents.PlanOptions, responses={202: JobSummarySerializer})
    @action(detail=True, methods=["post"])
    def optimise(self, request: Request, pk: str) -> Response:
        """Optimise all that is not imposed. The job's result becomes the plan's next step."""
        plan, options = self.get_object(), parse(documents.PlanOptions, request.data or {})
        return Response(JobSummarySerializer(start_optimising(plan, self.user, options, if_match(request))).data, 202)

    @extend_schema(request=documents.SuggestionOptions, responses=documents.Suggestion)
    @action(detail=True, methods=["post"])
    @changes_nothing
    def suggestion(self, request: Request, pk: str) -> Response:
        """A better sequence for one machine, as an edit to send. Nothing is changed."""
        plan = self.get_object()
        suggestion = desk.suggest_sequence(plan, parse(documents.SuggestionOptions, request.data))
        return Response(suggestion.as_json(), headers=etag(plan.version))

    @extend_schema(request=documents.ChangeoverOptions, responses=documents.LeastChangeover)
    @action(detail=True, methods=["post"], url_path="least-changeover")
    @changes_nothing
    def least_changeover(self, request: Request, pk: str) -> Response:
        """Chosen jobs of one machine in the order of least changeover, as an edit to send. Nothing is changed."""
        plan = self.get_object()
        found = desk.least_changeover(plan, parse(documents.ChangeoverOptions, request.data))
        return Response(found.as_json(), headers=etag(plan.version))

    @extend_schema(request=documents.RushOrder, responses=documents.RushQuote)
    @action(detail=True, methods=["post"], url_path="rush-quote")
    @changes_nothing
    def rush_quote(self, request: Request, pk: str) -> Response:
        """When a new order could end, and who would slip. Nothing is changed until a `rush` edit is sent."""
        plan = self.get_object()
        quote = desk.quote_rush(plan, parse(documents.RushOrder, request.data))
        return Response(quote.as_json(), headers=etag(plan.version))

    @extend_schema(
        parameters=[OpenApiParameter("order", description="By default the one that is most late.")],
        responses=documents.Explanation,
    )
    @action(detail=True)
    def why(self, request: Request, pk: str) -> Response:
        """What holds an order up."""
        return Response(desk.explain_order(self.get_object(), request.query_params.get("order")).as_json())


def _outcome(plan: Plan, outcome: desk.Outcome) -> Response:
    body = {"version": plan.version, "step": plan.step, "summary": outcome.summary, "notes": outcome.notes}
    return Response(body | {"consequences": outcome.consequences.as_json()}, headers=etag(plan.version))
