"""How a REST request says who it is, and whether it may."""

from typing import Any, NamedTuple

from drf_spectacular.extensions import OpenApiAuthenticationExtension
from rest_framework.authentication import TokenAuthentication
from rest_framework.exceptions import AuthenticationFailed, PermissionDenied
from rest_framework.permissions import BasePermission

from dss.accounts.models import ApiToken, User
from dss.accounts.roles import USUAL, Access
from dss.accounts.services import find_token
from dss.history.recording import act_as


class Caller(NamedTuple):
    token: ApiToken
    role: str


class BearerTokenAuthentication(TokenAuthentication):
    keyword = "Bearer"

    def authenticate_credentials(self, key: str) -> tuple[User, Caller]:
        if not (found := find_token(key)):
            raise AuthenticationFailed("The token is unknown or has been revoked.")
        caller = Caller(*found)
        act_as(caller.token.user.username, caller.token.name)
        return caller.token.user, caller


class HasTheRole(BasePermission):
    def has_permission(self, request: Any, view: Any) -> bool:
        if not request.auth:
            return False
        access = access_to(view)
        if cause := access.refusal(request.auth.role, request.method):
            raise PermissionDenied(cause)
        if request.auth.token.read_only and access.writes(request.method):
            raise PermissionDenied("This token may only read.")
        return True


def access_to(view: Any) -> Access:
    """That of the request's action, or else of its whole collection."""
    handler = getattr(view, view.request.method.lower(), None)
    return getattr(handler, "access", None) or getattr(view, "access", USUAL)


class BearerTokenScheme(OpenApiAuthenticationExtension):
    target_class = BearerTokenAuthentication
    name = "bearerToken"
    priority = 1

    def get_security_definition(self, auto_schema: Any) -> dict[str, str]:
        return {"type": "http", "scheme": "bearer"}
