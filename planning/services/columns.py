"""Which column of a row holds which key of its document. A key has the column of its own name."""

from collections.abc import Iterator
from functools import cache
from typing import Any

from django.db.models import QuerySet

from dss.documents import Json

_KEYS_BY_OTHER_NAMES = {"begins": "from", "from_family": "from", "ends": "to", "to_family": "to"}
_NO_KEYS = ("id", "position", "other_keys", "searched_details", "imported", "earlier")


@cache
def _columns(model: Any) -> dict[str, Any]:
    fields = (field for field in model._meta.concrete_fields if not field.is_relation and field.name not in _NO_KEYS)
    return {_KEYS_BY_OTHER_NAMES.get(field.name, field.name): field for field in fields}


def column_values(model: Any, document: Json, *elsewhere: str) -> Json:
    """For a row of the model. `elsewhere` are the keys that other tables or foreign keys hold."""
    columns = _columns(model)
    values = {field.name: document.get(key, None if field.null else "") for key, field in columns.items()}
    others = {key: value for key, value in document.items() if key not in columns and key not in elsewhere}
    return values | {"other_keys": others or None} if others or hasattr(model, "other_keys") else values


def documents_of(rows: QuerySet, first: str, **related: str) -> Iterator[tuple[Any, Json]]:
    """Each row's column `first`, and its document, with the keys that `related` names a lookup for."""
    model: Any = rows.model
    names = {key: field.name for key, field in _columns(model).items()} | related
    has_others = hasattr(model, "other_keys")
    for own, *values in rows.values_list(first, *names.values(), *["other_keys"] * has_others):
        document = {key: value for key, value in zip(names, values, strict=False) if value is not None and value != ""}
        yield own, document | values[-1] if has_others and values[-1] else document
