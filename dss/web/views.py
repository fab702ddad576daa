"""Pages that belong to no area."""

from django.contrib.auth.decorators import login_not_required
from django.db import Error, connection
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.template.loader import render_to_string
from django.utils.http import content_disposition_header
from django.utils.text import slugify
from pydantic_core import to_json

from dss.documents import FORMAT_VERSION, Json
from dss.errors import InputError


@login_not_required
def health(request: HttpRequest) -> HttpResponse:
    try:
        with connection.cursor() as cursor:
            cursor.execute("SELECT 1")
    except Error:
        return JsonResponse({"status": "the database does not answer"}, status=503)
    return JsonResponse({"status": "ok"})


def refusal(request: HttpRequest, status: int, title: str, detail: str) -> HttpResponse:
    """JSON for programs, and a page for people."""
    if request.path.startswith("/api/") or request.content_type == "application/json":
        return JsonResponse({"detail": detail, "errors": []}, status=status)
    return HttpResponse(render_to_string("refusal.html", {"title": title, "detail": detail}), status=status)


def error_body(error: InputError) -> Json:
    return {"detail": str(error), "errors": [problem.as_json() for problem in error.problems]}


def bad_request(request: HttpRequest, exception: Exception) -> HttpResponse:
    detail = "The request is malformed, or it names a host that is not listed in MAKEREADY_HOSTS."
    return refusal(request, 400, "Bad request", detail)


def not_found(request: HttpRequest, exception: Exception) -> HttpResponse:
    return refusal(request, 404, "Not found", "There is nothing at this address in your workspace.")


def failure(request: HttpRequest) -> HttpResponse:
    return refusal(request, 500, "Makeready failed", "That is no fault of yours. The server’s log has the details.")


def download(data: bytes, content_type: str, name: str, suffix: str) -> HttpResponse:
    disposition = content_disposition_header(True, f"{slugify(name, allow_unicode=True)[:80] or 'makeready'}.{suffix}")
    return HttpResponse(data, content_type=content_type, headers={"Content-Disposition": str(disposition)})


def download_document(document: Json, name: str) -> HttpResponse:
    return download(to_json({"format_version": FORMAT_VERSION} | document), "application/json", name, "json")
