"""The routes that every collection of whole documents has."""

from collections.abc import Callable, Iterable, Sequence
from typing import Any, ClassVar, TypeVar

from django.db.models import QuerySet
from django.http import Http404
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import mixins
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from dss.api.schema import FORMAT_HEADER, IF_MATCH
from dss.api.views import WorkspaceViewSet
from dss.documents import Document, parse
from dss.imports.api import ImportRequest
from dss.jobs.models import Job, State
from dss.jobs.serializers import JobSummarySerializer
from dss.stored.store import DocumentStore
from dss.tables import File, Reading
from dss.web.concurrency import etag, if_match
from dss.web.queries import whole_number

View = TypeVar("View", bound=Callable[..., Any])

A_FILE: dict[Any, Any] = {(200, "application/octet-stream"): OpenApiTypes.BINARY}


class StoredViewSet(mixins.ListModelMixin, mixins.RetrieveModelMixin, mixins.DestroyModelMixin, WorkspaceViewSet):
    store: ClassVar[DocumentStore]
    document_model: ClassVar[type[Document]]
    options_model: ClassVar[type[Document]]
    searched, exact_filters, dated_by = ("name",), ("name",), "changed"

    def __init_subclass__(cls) -> None:
        """Each collection gets its own copies of the routes, since their schemas differ."""
        document, summary = cls.document_model, cls.serializer_class

        def route(name: str, decorate: Callable[[Any], Any] = lambda view: view, **schema: Any) -> Any:
            shared = getattr(StoredViewSet, f"_{name}")

            def view(self: StoredViewSet, request: Request, **place: str) -> Any:
                return shared(self, request)

            view.__name__, view.__doc__ = name, shared.__doc__
            setattr(cls, name, extend_schema(**schema)(decorate(view)))
            return view

        route("create", request=document, responses={201: summary})
        put = route("document", action(detail=True), responses=document).mapping.put
        route("replace_document", put, parameters=[IF_MATCH], request=document, responses=summary)
        route(
            "runs",
            action(detail=True, methods=["post"]),
            request=cls.options_model,
            responses={202: JobSummarySerializer},
        )

    def get_queryset(self) -> QuerySet:
        return self.store.within(self.workspace).order_by("pk")

    def start(self, row: Any, options: Any) -> Job:
        raise NotImplementedError

    def perform_destroy(self, instance: Any) -> None:
        self.store.delete(instance, if_match(self.request))

    def _create(self, request: Request) -> Response:
        """Store a document."""
        return self.created(self.store.parse(request.data))

    def _document(self, request: Request) -> Response:
        """The whole document."""
        row = self.get_object()
        row.refresh_from_db(fields=["document", "version"])
        return Response(row.document, headers=etag(row.version) | FORMAT_HEADER)

    def _replace_document(self, request: Request) -> Response:
        """Replace the whole document."""
        return self.saved(self.store.replace(self.get_object(), self.store.parse(request.data), if_match(request)))

    def _runs(self, request: Request) -> Response:
        """Start a job on the document as it is now. Poll the job for the result."""
        row, options = self.get_object(), parse(self.options_model, request.data or {})
        return Response(JobSummarySerializer(self.start(row, options)).data, status=202)

    def created(self, document: Any, **more: object) -> Response:
        return Response({**self.get_serializer(self.store.create(self.workspace, document)).data, **more}, status=201)

    def imported(self, sent: ImportRequest, importer: Callable[[Sequence[File], Reading], Any]) -> Response:
        document = sent.read(importer)
        return Response(sent.report()) if sent.is_dry_run else self.created(document, **sent.report())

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
