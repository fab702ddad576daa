"""Users, and their own workspaces."""

from django.contrib.auth.password_validation import validate_password
from django.core.exceptions import ValidationError
from django.db import transaction

from dss.accounts.models import Membership, PasswordReset, SetupLink, User, Workspace
from dss.accounts.roles import Role
from dss.accounts.services.throttle import forgive
from dss.errors import InputError, quoted


@transaction.atomic
def workspace_of(user: User) -> Workspace:
    """The first that the user owns, made if there is none."""
    User.objects.select_for_update().get(pk=user.pk)
    if owned := user.memberships.filter(role=Role.OWNER).order_by("pk").first():
        return owned.workspace
    workspace = Workspace.objects.create(name=f"{user.username}'s workspace")
    Membership.objects.create(workspace=workspace, user=user, role=Role.OWNER)
    return workspace


def user_named(username: str) -> User:
    """The user of that name, made with a workspace and without a password if need be."""
    if not (user := User.objects.filter(username=User.normalize_username(username)).first()):
        workspace_of(user := new_user(username))
    return user


def new_user(username: str) -> User:
    user = User(username=username)
    user.set_unusable_password()
    try:
        user.full_clean()
    except ValidationError as error:
        raise InputError.at(f"user {quoted(username)}", " ".join(error.messages)) from None
    user.save()
    return user


def set_password(user: User, password: str) -> None:
    """This ends the user's other sessions."""
    try:
        validate_password(password, user)
    except ValidationError as error:
        raise InputError.at("the password", " ".join(error.messages)) from None
    user.set_password(password)
    user.save()
    SetupLink.objects.all().delete()
    PasswordReset.objects.filter(member__user=user).delete()
    forgive(user.username)
