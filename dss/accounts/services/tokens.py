"""API tokens. One has its maker's role, as that is at each request."""

from django.db.models import OuterRef, QuerySet, Subquery

from dss.accounts.models import ApiToken, Membership, User, Workspace
from dss.accounts.roles import Role
from dss.accounts.services.secrets import digest, new_secret
from dss.history.recording import record


def create_token(user: User, workspace: Workspace, name: str, read_only: bool = False) -> str:
    secret = f"mr_{new_secret()}"
    fields = {"name": name, "prefix": secret[:8], "digest": digest(secret), "read_only": read_only}
    ApiToken.objects.create(workspace=workspace, user=user, **fields)
    record(workspace.pk, "added", "token", name, detail="Read-only" * read_only, by=user)
    return secret


def find_token(secret: str) -> tuple[ApiToken, str] | None:
    """With its role."""
    roles = Membership.objects.filter(workspace=OuterRef("workspace"), user=OuterRef("user")).values("role")
    tokens = ApiToken.objects.filter(digest=digest(secret), user__is_active=True).annotate(role=Subquery(roles))
    token = tokens.select_related("user", "workspace").first()
    return (token, token.role) if token and token.role else None


def tokens_seen_by(user: User, workspace: Workspace, role: str) -> QuerySet[ApiToken]:
    """An owner sees everybody's."""
    tokens = ApiToken.objects.within(workspace).select_related("user").order_by("-pk")
    return tokens if role == Role.OWNER else tokens.filter(user=user)


def revoke_token(token: ApiToken) -> None:
    record(token.workspace_id, "revoked", "token", token.name)
    token.delete()
