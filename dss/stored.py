"""Rows that keep one whole document, and a version that goes up with each change to it."""

from collections.abc import Callable
from functools import lru_cache
from typing import Any, Generic, TypeVar

from dss.errors import StaleError
from dss.versions import check_version

Parsed = TypeVar("Parsed")

_MOST_OPEN = 4  # documents kept parsed, so that a slider does not wait for that


class DocumentStore(Generic[Parsed]):
    """The model has the fields `document`, `version` and `created`. `what` names one of its rows in messages."""

    def __init__(self, model: Any, what: str, parse: Callable[[Any], Parsed]) -> None:
        self._model, self._what, self._parse = model, what, parse
        self._parsed = lru_cache(maxsize=_MOST_OPEN)(self._read)

    def opened(self, row: Any) -> Parsed:
        """It is shared with other requests, and so must not be changed."""
        return self._parsed(row.pk, row.created, row.version)

    def lock(self, row: Any, version: str | None) -> None:
        """Until the transaction ends. Raises StaleError if the row has gone, or is no longer at the version given."""
        row.version = self._value(self._model.objects.select_for_update(), row.pk, "version")
        check_version(self._what, row.version, version)

    def _read(self, pk: int, *identity: object) -> Parsed:
        return self._parse(self._value(self._model.objects, pk, "document"))

    def _value(self, rows: Any, pk: int, field: str) -> Any:
        if (value := rows.filter(pk=pk).values_list(field, flat=True).first()) is None:
            raise StaleError.at(self._what, "has just been deleted by somebody else")
        return value
