"""The one-time link that creates the first account."""

from django.contrib.auth.hashers import UNUSABLE_PASSWORD_PREFIX
from django.db import transaction

from dss.accounts.models import SetupLink, User
from dss.accounts.services.secrets import digest, new_secret
from dss.accounts.services.users import set_password, user_named, workspace_of
from dss.accounts.signals import owner_signed_up
from dss.history.recording import acting


@transaction.atomic
def new_setup_secret() -> str | None:
    """The secret of a new set-up link, while nobody can sign in. Earlier links stop working."""
    SetupLink.objects.all().delete()
    if User.objects.exclude(password__startswith=UNUSABLE_PASSWORD_PREFIX).exists():
        return None
    SetupLink.objects.create(digest=digest(secret := new_secret()))
    return secret


def is_setup_secret(secret: str) -> bool:
    return SetupLink.objects.filter(digest=digest(secret)).exists()


def sign_up_owner(secret: str, username: str, password: str, time_zone: str) -> User | None:
    """Spend the set-up link on an account. None if it has been spent already."""
    with transaction.atomic():
        spent, _ = SetupLink.objects.filter(digest=digest(secret)).delete()
        if not spent:
            return None
        user = user_named(username)
        set_password(user, password)
        workspace = workspace_of(user)
    with acting(user.username):
        owner_signed_up.send(sender=None, workspace=workspace, user=user, time_zone=time_zone)
    return user
