from typing import cast

from rest_framework.viewsets import GenericViewSet

from dss.accounts.models import ApiToken, User, Workspace


class WorkspaceViewSet(GenericViewSet):
    """A resource of the token's workspace. Subclasses scope `get_queryset` to it."""

    lookup_value_regex = r"[0-9]{1,18}"

    @property
    def workspace(self) -> Workspace:
        return cast(ApiToken, self.request.auth).workspace

    @property
    def user(self) -> User:
        return cast(User, self.request.user)
