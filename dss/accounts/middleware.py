from collections.abc import Callable
from typing import Any, cast

from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django_htmx.middleware import HtmxDetails

from dss.accounts.models import Membership, User, Workspace
from dss.accounts.roles import EDITORS, USUAL
from dss.history.recording import acting
from dss.web.views import refusal

CHOSEN_WORKSPACE = "accounts.workspace"  # in the session


class MemberRequest(HttpRequest):
    """The request as a signed-in user's view sees it."""

    user: User
    membership: Membership
    workspace: Workspace
    may_edit: bool
    htmx: HtmxDetails


class MemberMiddleware:
    """Finds the user's workspace, and holds every page to their role in it. REST has its own, by the token."""

    def __init__(self, get_response: Callable[[HttpRequest], HttpResponse]) -> None:
        self._get_response = get_response

    def __call__(self, request: HttpRequest) -> HttpResponse:
        if request.user.is_authenticated:
            own = request.user.memberships.select_related("workspace").order_by("pk")
            if found := sorted(own, key=lambda one: one.workspace_id != request.session.get(CHOSEN_WORKSPACE)):
                member = cast(MemberRequest, request)
                member.membership, member.workspace, member.may_edit = (
                    found[0],
                    found[0].workspace,
                    found[0].role in EDITORS,
                )
        with acting(request.user.get_username()):
            return self._get_response(request)

    def process_view(self, request: MemberRequest, view: Any, *place: object) -> HttpResponse | None:
        if not getattr(view, "login_required", True):
            return None
        if not hasattr(request, "membership"):
            return redirect("no-workspace")
        cause = getattr(view, "access", USUAL).refusal(request.membership.role, request.method)
        return refusal(request, 403, "Not for your role", cause) if cause else None
