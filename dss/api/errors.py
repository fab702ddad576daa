"""One shape for every error: `detail` for people, and `errors` with the place and cause of each fault."""

from typing import Any

from django.http import Http404
from rest_framework.exceptions import NotFound
from rest_framework.response import Response
from rest_framework.views import exception_handler

from dss.errors import InputError
from dss.web.views import error_body


def handle_exception(error: Exception, context: dict[str, Any]) -> Response | None:
    if isinstance(error, InputError):
        return Response(error_body(error), status=error.status)
    response = exception_handler(NotFound() if isinstance(error, Http404) else error, context)
    if response is not None:
        response.data = {"detail": response.data.get("detail", "The request was refused."), "errors": []}
    return response
