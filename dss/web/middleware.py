from collections.abc import Callable

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils.deprecation import MiddlewareMixin
from django.utils.http import url_has_allowed_host_and_scheme

from dss.errors import InputError, in_a_sentence
from dss.limits import MAX_INPUT_BYTES, MEGABYTE, TOO_LARGE
from dss.web.views import refusal

Handler = Callable[[HttpRequest], HttpResponse]

# Plotly and the API browser style their elements inline. No script is inline or evaluated.
_POLICY = (
    "default-src 'self'; style-src 'self' 'unsafe-inline'; img-src 'self' data: blob:; "
    "object-src 'none'; base-uri 'none'; form-action 'self'; frame-ancestors 'none'"
)


def content_security_policy(get_response: Handler) -> Handler:
    def middleware(request: HttpRequest) -> HttpResponse:
        response = get_response(request)
        response.headers.setdefault("Content-Security-Policy", _POLICY)
        return response

    return middleware


def refuse_unreadable_requests(get_response: Handler) -> Handler:
    """Refuse a body that is too large before reading it, and a query that PostgreSQL could not take."""

    def middleware(request: HttpRequest) -> HttpResponse:
        length = request.headers.get("Content-Length", "")
        wrapping = MEGABYTE if request.content_type == "multipart/form-data" else 0
        if length.isdigit() and int(length) > MAX_INPUT_BYTES + wrapping:
            return refusal(request, 413, "Too large", f"What was sent {TOO_LARGE}.")
        if "%00" in request.META.get("QUERY_STRING", ""):
            return refusal(request, 400, "Bad request", "The address holds a null character.")
        return get_response(request)

    return middleware


class RefusalMiddleware(MiddlewareMixin):
    """Bad input that a page has no better place for is told on the page that it came from."""

    def process_exception(self, request: HttpRequest, error: Exception) -> HttpResponse | None:
        if not isinstance(error, InputError):
            return None
        cause, back = in_a_sentence(error.problems[0]), request.headers.get("Referer")
        if request.method == "POST" and back and url_has_allowed_host_and_scheme(back, {request.get_host()}):
            messages.error(request, cause)
            return redirect(back)
        return refusal(request, error.status, "That cannot be done", cause)
