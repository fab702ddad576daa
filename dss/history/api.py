from django.db.models import QuerySet
from drf_spectacular.utils import extend_schema
from rest_framework import mixins, serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.routers import SimpleRouter

from dss.api.views import WorkspaceViewSet
from dss.history import undoing
from dss.history.models import Change
from dss.history.views import SEARCHED


class ChangeSerializer(serializers.ModelSerializer):
    can_undo = serializers.BooleanField()

    class Meta:
        model = Change
        fields = ["id", "created", "user", "token", "verb", "kind", "name", "detail", "can_undo"]
        ref_name = "HistoryEntry"


class ChangeViewSet(mixins.ListModelMixin, WorkspaceViewSet):
    """Who changed what, the latest first."""

    queryset = Change.objects.none()
    serializer_class = ChangeSerializer
    searched, exact_filters, dated_by = SEARCHED, ("user", "verb", "kind", "name"), "created"

    def get_queryset(self) -> QuerySet[Change]:
        return Change.objects.within(self.workspace).order_by("-pk")

    @extend_schema(request=None)
    @action(detail=True, methods=["post"])
    def undo(self, request: Request, pk: str) -> Response:
        """Bring back what this change deleted."""
        return Response(ChangeSerializer(undoing.undo(self.get_object())).data)


_router = SimpleRouter()
_router.register("history", ChangeViewSet, basename="api-change")
urlpatterns = _router.urls
