"""The routes that every collection of whole documents has."""

from collections.abc import Callable, Iterable
from typing import Any, ClassVar, NamedTuple, TypeVar

from django.db.models import QuerySet
from django.http import Http404
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import mixins, serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from dss.accounts.models import Workspace
from dss.api.schema import IF_MATCH
from dss.api.views import WorkspaceViewSet
from dss.documents import Document, parse
from dss.jobs.models import State
from dss.jobs.serializers import JobSummarySerializer
from dss.web.concurrency import etag, if_match
from dss.web.queries import whole_number

View = TypeVar("View", bound=Callable[..., Any])

A_FILE: dict[Any, Any] = {(200, "application/octet-stream"): OpenApiTypes.BINARY}


class Collection(NamedTuple):
    """An area's documents, and its services."""

    document: type[Document]
    options: type[Document]
    parse: Callable[[object], Any]
    create: Callable[[Workspace, Any], Any]
    replace: Callable[[Any, Any, str | None], Any]
    delete: Callable[[Any], None]
    start_run: Callable[[Any, Any, Any], Any]  # gives a row with a `job`


class FilesSerializer(serializers.Serializer):
    file = serializers.ListField(child=serializers.FileField())
    decimal = serializers.ChoiceField(["point", "comma"], required=False)
    encoding = serializers.CharField(required=False)


class StoredViewSet(mixins.ListModelMixin, mixins.RetrieveModelMixin, mixins.DestroyModelMixin, WorkspaceViewSet):
    collection: ClassVar[Collection]

    def __init_subclass__(cls) -> None:
        """Each collection gets its own copies of the routes, since their schemas differ."""
        own, summary = cls.collection, cls.serializer_class

        def route(name: str, decorate: Callable[[Any], Any] = lambda view: view, **schema: Any) -> Any:
            shared = getattr(StoredViewSet, f"_{name}")

            def view(self: StoredViewSet, request: Request, **place: str) -> Any:
                return shared(self, request)

            view.__name__, view.__doc__ = name, shared.__doc__
            setattr(cls, name, extend_schema(**schema)(decorate(view)))
            return view

        route("create", request=own.document, responses={201: summary})
        put = route("document", action(detail=True), responses=own.document).mapping.put
        route("replace_document", put, parameters=[IF_MATCH], request=own.document, responses=summary)
        route("runs", action(detail=True, methods=["post"]), request=own.options, responses={202: JobSummarySerializer})

    def get_queryset(self) -> QuerySet:
        rows: QuerySet = super().get_queryset().model.objects.within(self.workspace)
        return rows.defer("document").order_by("pk")

    def perform_destroy(self, instance: Any) -> None:
        self.collection.delete(instance)

    def _create(self, request: Request) -> Response:
        """Store a document."""
        return self.created(self.collection.parse(request.data))

    def _document(self, request: Request) -> Response:
        """The whole document."""
        row = self.get_object()
        row.refresh_from_db(fields=["document", "version"])
        return Response(row.document, headers=etag(row.version))

    def _replace_document(self, request: Request) -> Response:
        """Replace the whole document."""
        return self.saved(
            self.collection.replace(self.get_object(), self.collection.parse(request.data), if_match(request))
        )

    def _runs(self, request: Request) -> Response:
        """Start a job on the document as it is now. Poll the job for the result."""
        row, options = self.get_object(), parse(self.collection.options, request.data or {})
        return Response(JobSummarySerializer(self.collection.start_run(row, self.user, options).job).data, status=202)

    def created(self, document: Any, **more: object) -> Response:
        return Response(
            {**self.get_serializer(self.collection.create(self.workspace, document)).data, **more}, status=201
        )

    def saved(self, row: Any, **more: object) -> Response:
        return Response({**self.get_serializer(row).data, **more}, headers=etag(row.version))

    def finished_run(self) -> Any:
        """That of the query's `job`, or else the last."""
        done, job = self.get_object().runs.filter(job__state=State.DONE), self.request.query_params.get("job")
        if (run := (done.filter(job=whole_number("job", job)) if job else done).order_by("pk").last()) is None:
            raise Http404
        return run


def exports(files: Iterable[str]) -> Callable[[View], View]:
    """Describes a route that gives a finished run as one of these files."""
    return extend_schema(
        parameters=[OpenApiParameter("file", enum=list(files)), OpenApiParameter("job", int)], responses=A_FILE
    )
