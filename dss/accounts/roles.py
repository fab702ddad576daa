"""Who may do what. A view that says nothing is for viewers to read and for editors to write."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, TypeVar

from django.db import models

View = TypeVar("View", bound=Callable[..., Any])


class Role(models.TextChoices):
    OWNER = "owner"
    EDITOR = "editor"
    VIEWER = "viewer"
    OPERATOR = "operator"


MEANINGS = {
    Role.OWNER: "Does everything, and manages the team",
    Role.EDITOR: "Changes, runs and deletes anything",
    Role.VIEWER: "Looks at everything, and changes nothing",
    Role.OPERATOR: "Sees the dispatch lists, and reports progress",
}
OWNERS = frozenset({Role.OWNER})
EDITORS = OWNERS | {Role.EDITOR}
READERS = EDITORS | {Role.VIEWER}
EVERYONE = frozenset(Role)

_READING = ("GET", "HEAD", "OPTIONS")


@dataclass(frozen=True)
class Access:
    """Also a decorator, which gives a view this access."""

    readers: frozenset[Role]
    writers: frozenset[Role] | None  # None if it changes nothing, even when posted to

    def __call__(self, view: View) -> View:
        view.access = self  # type: ignore[attr-defined]
        return view

    def writes(self, method: str | None) -> bool:
        return self.writers is not None and method not in _READING

    def refusal(self, role: str, method: str | None) -> str | None:
        allowed = self.writers if self.writers and self.writes(method) else self.readers
        if role in allowed:
            return None
        return f"Your role here is {role}, which may not do this. An owner can change it."


USUAL = Access(READERS, EDITORS)
changes_nothing = Access(READERS, None)
for_the_floor = Access(EVERYONE, EDITORS | {Role.OPERATOR})
for_owners = Access(OWNERS, OWNERS)
for_everyone = Access(EVERYONE, EVERYONE)
