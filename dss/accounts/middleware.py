from collections.abc import Callable
from typing import cast

from django.http import HttpRequest, HttpResponse
from django_htmx.middleware import HtmxDetails

from dss.accounts.models import User, Workspace
from dss.accounts.services import workspace_of


class MemberRequest(HttpRequest):
    """The request as a signed-in user's view sees it."""

    user: User
    workspace: Workspace
    htmx: HtmxDetails


def attach_workspace(get_response: Callable[[HttpRequest], HttpResponse]) -> Callable[[HttpRequest], HttpResponse]:
    def middleware(request: HttpRequest) -> HttpResponse:
        if request.user.is_authenticated:
            cast(MemberRequest, request).workspace = workspace_of(request.user)
        return get_response(request)

    return middleware
