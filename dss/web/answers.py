"""Views that a page's script calls."""

from collections.abc import Callable
from functools import wraps
from typing import Any

from django.http import HttpResponse
from django.views.decorators.gzip import gzip_page
from django.views.decorators.http import require_http_methods
from pydantic_core import to_json

from dss.documents import Json
from dss.errors import InputError, StaleError
from dss.web.views import error_body


def answers_json(method: str) -> Callable[[Callable[..., Json]], Callable[..., HttpResponse]]:
    """Bad input is answered as `refused` with status 200: it is everyday here, and a browser logs a 400 as a fault."""

    def decorate(answer: Callable[..., Json]) -> Callable[..., HttpResponse]:
        @gzip_page
        @require_http_methods([method])
        @wraps(answer)
        def view(request: Any, **place: Any) -> HttpResponse:
            try:
                body = answer(request, **place)
            except InputError as error:
                body = {"refused": error_body(error) | {"stale": isinstance(error, StaleError)}}
            return HttpResponse(to_json(body), content_type="application/json")

        return view

    return decorate
