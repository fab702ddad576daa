"""Every write to accounts."""

import hashlib
import secrets

from django.contrib.auth.hashers import UNUSABLE_PASSWORD_PREFIX
from django.contrib.auth.password_validation import validate_password
from django.core.exceptions import ValidationError
from django.db import transaction

from dss.accounts.models import ApiToken, Membership, SetupLink, User, Workspace
from dss.accounts.signals import owner_signed_up
from dss.errors import InputError, quoted


def _digest(secret: str) -> str:
    # Secrets are 256 random bits, so a fast hash without salt is enough.
    return hashlib.sha256(secret.encode(errors="replace")).hexdigest()


def workspace_of(user: User) -> Workspace:
    """The user's own workspace, made if they have none."""
    workspaces = Workspace.objects.filter(memberships__user=user).order_by("memberships__id")
    if workspace := workspaces.first():
        return workspace
    with transaction.atomic():
        User.objects.select_for_update().get(pk=user.pk)
        if not (workspace := workspaces.first()):
            workspace = Workspace.objects.create(name=f"{user.username}'s workspace")
            Membership.objects.create(workspace=workspace, user=user, role=Membership.Role.OWNER)
        return workspace


def user_named(username: str) -> User:
    """The user of that name, made without a password if need be."""
    user = User.objects.filter(username=User.normalize_username(username)).first()
    if user is None:
        user = User(username=username)
        user.set_unusable_password()
        try:
            user.full_clean()
        except ValidationError as error:
            raise InputError.at(f"user {quoted(username)}", " ".join(error.messages)) from None
        user.save()
    return user


def set_password(user: User, password: str) -> None:
    try:
        validate_password(password, user)
    except ValidationError as error:
        raise InputError.at("the password", " ".join(error.messages)) from None
    user.set_password(password)
    user.save()
    SetupLink.objects.all().delete()


def create_token(user: User, workspace: Workspace, name: str) -> str:
    secret = f"mr_{secrets.token_urlsafe(32)}"
    ApiToken.objects.create(workspace=workspace, user=user, name=name, prefix=secret[:8], digest=_digest(secret))
    return secret


def find_token(secret: str) -> ApiToken | None:
    tokens = ApiToken.objects.filter(digest=_digest(secret), user__is_active=True)
    return tokens.select_related("user", "workspace").first()


def revoke_token(token: ApiToken) -> None:
    token.delete()


@transaction.atomic
def new_setup_secret() -> str | None:
    """The secret of a new set-up link, while nobody can sign in. Earlier links stop working."""
    SetupLink.objects.all().delete()
    if User.objects.exclude(password__startswith=UNUSABLE_PASSWORD_PREFIX).exists():
        return None
    secret = secrets.token_urlsafe(32)
    SetupLink.objects.create(digest=_digest(secret))
    return secret


def is_setup_secret(secret: str) -> bool:
    return SetupLink.objects.filter(digest=_digest(secret)).exists()


def sign_up_owner(secret: str, username: str, password: str, time_zone: str) -> User | None:
    """Spend the set-up link on an account. None if it has been spent already."""
    with transaction.atomic():
        spent, _ = SetupLink.objects.filter(digest=_digest(secret)).delete()
        if not spent:
            return None
        user = user_named(username)
        set_password(user, password)
        workspace = workspace_of(user)
    owner_signed_up.send(sender=None, workspace=workspace, user=user, time_zone=time_zone)
    return user
