"""Services record their writes. The door says who is acting, so that no service need be told."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

from dss.accounts.models import User
from dss.documents import Json
from dss.history.models import Change

_actor: ContextVar[tuple[str, str]] = ContextVar("actor", default=("", ""))  # a user, and perhaps a token
_MOST_NAMED = 6


@contextmanager
def acting(username: str) -> Iterator[None]:
    before = _actor.set((username, ""))
    try:
        yield
    finally:
        _actor.reset(before)


def act_as(username: str, token: str) -> None:
    """Until the enclosing `acting` ends."""
    _actor.set((username, token))


def record(
    workspace_id: int,
    verb: str,
    kind: str,
    name: str,
    url: str = "",
    *,
    detail: str = "",
    undo: Json | None = None,
    by: User | None = None,
) -> Change:
    """`by` is for where no door has said."""
    user, token = _actor.get()
    about = {"verb": verb, "kind": kind, "name": name[:200], "detail": detail[:500], "url": url, "undo": undo}
    return Change.objects.create(
        workspace_id=workspace_id, user=user or (by.username if by else ""), token=token, **about
    )


def changed_keys(before: Json, after: Json) -> list[str]:
    return [key for key in after | before if before.get(key) != after.get(key)]


def differences(before: Json, after: Json) -> str:
    """With the values that are short enough to tell."""

    def words(key: str) -> str:
        old, new = (own.get(key, "unset") for own in (before, after))
        is_short = all(not isinstance(own, list | dict) and len(str(own)) <= 60 for own in (old, new))
        return key.replace("_", " ") + f" from {old} to {new}" * is_short

    keys = changed_keys(before, after)
    text = "; ".join(map(words, keys[:_MOST_NAMED])) + "; and more" * (len(keys) > _MOST_NAMED)
    return text[:1].upper() + text[1:]
