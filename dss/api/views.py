from typing import Any, cast

from rest_framework.request import Request
from rest_framework.viewsets import GenericViewSet

from dss.accounts.models import User, Workspace
from dss.api.authentication import Caller, access_to
from dss.api.repeats import HEADER, only_once


class WorkspaceViewSet(GenericViewSet):
    """A resource of the token's workspace. Subclasses scope `get_queryset` to it."""

    lookup_value_regex = r"[0-9]{1,18}"
    keeps_answers = True  # to a POST with an idempotency key
    # What its list can be filtered by; see dss.api.filters.
    searched: tuple[str, ...] = ()
    exact_filters: tuple[str, ...] = ()
    dated_by = ""

    def initial(self, request: Request, *args: Any, **kwargs: Any) -> None:
        super().initial(request, *args, **kwargs)
        is_a_write = request.method == "POST" and hasattr(self, "post") and access_to(self).writes("POST")
        if is_a_write and self.keeps_answers and HEADER in request.headers:
            self.post: Any = only_once(self.post, self.caller.token)

    @property
    def caller(self) -> Caller:
        return cast(Caller, self.request.auth)

    @property
    def workspace(self) -> Workspace:
        return self.caller.token.workspace

    @property
    def user(self) -> User:
        return self.caller.token.user
