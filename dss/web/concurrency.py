"""Versions over HTTP: ETags for programs, and a guard for forms that two people may have open."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from datetime import datetime
from typing import Any
from urllib.parse import parse_qsl, urlencode

from django.http import QueryDict

from dss.documents import Json
from dss.versions import version_of


def etag(version: str | int) -> dict[str, str]:
    return {"ETag": f'"{version}"'}


def if_match(request: Any) -> str | None:
    """The version that a request names. A proxy that compresses answers may have marked it as weak."""
    given: str = request.headers.get("If-Match", "*")
    return None if given == "*" else given.removeprefix("W/").strip('"')


class EditGuard:
    """The form carries the version last read, and a digest of each field as it first stood.

    The first save after somebody else's is held back, and `tell` says what they changed. The next save goes through,
    and takes their values for the fields that this user left alone.
    """

    def __init__(self, data: QueryDict | None, stored: Json, labels: Mapping[str, str]) -> None:
        self._stored, self._labels = stored, labels
        self.version = version_of(stored) if data is None else data.get("version") or None
        self._first = _digests(stored) if data is None else dict(parse_qsl(data.get("first_read", "")))
        self.news: list[str] = []

    @property
    def first_read(self) -> str:
        return urlencode(self._first)

    def merged(self, typed: Json, lists: Sequence[str] = ()) -> Json:
        """`lists` are given as empty if the user has emptied them."""
        theirs = self._changed(self._stored) - self._changed(typed) if self._first else set()
        kept = {key: value for key, value in typed.items() if key not in theirs}
        return {key: [] for key in lists} | kept | {key: self._stored[key] for key in theirs if key in self._stored}

    def tell(self, typed: Json) -> None:
        self.version, mine = version_of(self._stored), self._changed(typed)
        for key in sorted(self._changed(self._stored)):
            clash = " You changed this too, and saving again keeps yours." if key in mine else ""
            self.news.append(f"{self._labels.get(key, key)} {_became(self._stored.get(key))}.{clash}")
        self.news = self.news or ["It was saved just as you were saving."]

    def _changed(self, document: Json) -> set[str]:
        now = _digests(document)
        return {key for key in now.keys() | self._first.keys() if now.get(key) != self._first.get(key)}


def _digests(document: Json) -> dict[str, str]:
    return {key: version_of(value) for key, value in document.items()}


def _became(value: object) -> str:
    if isinstance(value, list):
        return "changed"
    with suppress(ValueError):
        value = (
            f"{datetime.fromisoformat(value):%a %d %b %Y, %H:%M}" if isinstance(value, str) and "T" in value else value
        )
    return "was emptied" if value is None else f"is now “{value}”"
