"""Slows the guessing of passwords. The counts are rows, so all servers share them."""

from datetime import timedelta

from django.utils import timezone

from dss.accounts.models import SignInAttempt, User
from dss.accounts.services.secrets import digest

WINDOW = timedelta(minutes=15)
# A stranger elsewhere must try harder to shut a user out than the user must at their own desk.
_MOST_FOR_BOTH, _MOST_FOR_A_NAME, _MOST_FOR_AN_ADDRESS = 5, 25, 100


def may_try(username: str, address: str) -> bool:
    """The attempt is counted before it is judged, so that many at once cannot all slip through."""
    attempts, name, address = SignInAttempt.objects, _key(username), address[:64]
    attempts.filter(created__lt=timezone.now() - WINDOW).delete()
    attempt = attempts.create(name=name, address=address)
    if (
        attempts.filter(name=name, address=address).count() > _MOST_FOR_BOTH
        or attempts.filter(name=name).count() > _MOST_FOR_A_NAME
        or attempts.filter(address=address).count() > _MOST_FOR_AN_ADDRESS
    ):
        attempt.delete()
        return False
    return True


def forgive(username: str) -> None:
    SignInAttempt.objects.filter(name=_key(username)).delete()


def _key(username: str) -> str:
    return digest(User.normalize_username(username.strip()))
