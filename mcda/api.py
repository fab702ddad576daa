from collections.abc import Callable
from typing import Any

from django.http import HttpResponse
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.parsers import MultiPartParser
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.routers import SimpleRouter

from dss.accounts.roles import changes_nothing
from dss.api.schema import IF_MATCH
from dss.documents import parse
from dss.imports.api import FilesSerializer, ImportRequest
from dss.jobs.models import Job
from dss.stored.api import A_FILE, StoredViewSet
from dss.web.concurrency import if_match
from mcda import documents
from mcda.formats._importing import import_study
from mcda.models import Study
from mcda.sample import sample_study
from mcda.services import studies
from mcda.services.exports import STUDY_FILES, export_study
from mcda.services.questions import QUESTIONS
from mcda.services.runs import start_run


class StudySerializer(serializers.ModelSerializer):
    class Meta:
        model = Study
        fields = ["id", "name", "alternatives", "criteria", "version", "created", "changed"]
        ref_name = "StudySummary"


def _asking(name: str) -> Callable[..., Response]:
    question = QUESTIONS[name]

    def ask(self: "StudyViewSet", request: Request, pk: str) -> Response:
        return Response(question.ask(studies.opened(self.get_object()), request.data or {}))

    ask.__name__, ask.__doc__ = name.replace("-", "_"), question.answer.__doc__
    described = extend_schema(request=question.asked, responses=OpenApiTypes.OBJECT)
    view: Callable[..., Any] = described(action(detail=True, methods=["post"], url_path=name)(ask))
    return changes_nothing(view)


class StudyViewSet(StoredViewSet):
    """Multi-criteria studies."""

    queryset = Study.objects.none()
    serializer_class = StudySerializer
    store, document_model, options_model = studies.store, documents.Study, documents.RankOptions

    ranking, sliders, flows, stability = map(_asking, ("ranking", "sliders", "flows", "stability"))
    graph, gaia, profile, explanation = map(_asking, ("graph", "gaia", "profile", "explanation"))
    scenario_comparison, method_comparison = map(_asking, ("scenario-comparison", "method-comparison"))
    questionnaire, weights = map(_asking, ("questionnaire", "weights"))

    def start(self, row: Study, options: documents.RankOptions) -> Job:
        return start_run(row, self.user, options).job

    @extend_schema(parameters=[IF_MATCH], request=studies.Keeping)
    @action(detail=True, methods=["post"], url_path="kept-settings")
    def keep(self, request: Request, pk: str) -> Response:
        """Keep a viewpoint's settings, such as the weights that were found, in the study, a scenario or a member."""
        studies.keep_settings(study := self.get_object(), parse(studies.Keeping, request.data), if_match(request))
        return self.saved(study)

    @extend_schema(
        parameters=[OpenApiParameter("file", enum=STUDY_FILES, default=STUDY_FILES[0])],
        request=documents.Viewpoint,
        responses=A_FILE,
    )
    @action(detail=True, methods=["get", "post"])
    @changes_nothing
    def export(self, request: Request, pk: str) -> HttpResponse:
        """A workbook, a CSV or a printable report. To choose the method and settings, post them."""
        study, viewpoint = self.get_object(), parse(documents.Viewpoint, request.data or {})
        return export_study(study, viewpoint, request.query_params.get("file", STUDY_FILES[0]))

    @extend_schema(request=None, responses={201: StudySerializer})
    @action(detail=False, methods=["post"])
    def sample(self, request: Request) -> Response:
        """Add the sample study."""
        return self.created(sample_study())

    @extend_schema(request=FilesSerializer, responses={201: StudySerializer})
    @action(detail=False, url_path="import", methods=["post"], parser_classes=[MultiPartParser])
    def import_new(self, request: Request) -> Response:
        """Store a study from a workbook, CSV files or JSON. `notes` in the answer say what was assumed."""
        return self.imported(ImportRequest(request, self.workspace, "study", FilesSerializer), import_study)


_router = SimpleRouter()
_router.register("studies", StudyViewSet, basename="api-study")
urlpatterns = _router.urls
