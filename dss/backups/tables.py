"""The tables that a backup holds, as they stand after some migrations, and their rows as JSON."""

from base64 import b64decode, b64encode
from collections.abc import Callable, Iterable
from datetime import date, datetime
from typing import Any

from django.db import connection, models
from django.db.migrations.loader import MigrationLoader

Migration = tuple[str, str]

# Django's own hold nothing of ours, and workers announce themselves anew.
_LEFT_OUT = ("auth.", "contenttypes.", "sessions.", "jobs.worker")
_CODECS: dict[str, tuple[Callable[[Any], Any], Callable[[Any], Any]]] = {
    "BinaryField": (lambda value: b64encode(value).decode(), b64decode),
    "DateTimeField": (datetime.isoformat, datetime.fromisoformat),
    "DateField": (date.isoformat, date.fromisoformat),
}


def known_migrations() -> set[Migration]:
    return set(MigrationLoader(None).graph.nodes)


def applied_migrations() -> set[Migration]:
    return set(MigrationLoader(connection).applied_migrations)


def tables_after(migrations: Iterable[Migration]) -> dict[str, Any]:
    """Models by label, with no behaviour of their own. Times are not set anew when they are stored."""
    state = MigrationLoader(None).project_state(sorted(migrations))
    tables = {model._meta.label_lower: model for model in state.apps.get_models()}
    for field in (field for model in tables.values() for field in model._meta.concrete_fields):
        if isinstance(field, models.DateField):
            field.auto_now = field.auto_now_add = False
    return {label: model for label, model in sorted(tables.items()) if not label.startswith(_LEFT_OUT)}


def is_bulky(model: Any) -> bool:
    """Then a single row may be many megabytes."""
    return any(isinstance(field, models.JSONField | models.BinaryField) for field in model._meta.concrete_fields)


def converter(model: Any, columns: list[str], *, to_json: bool) -> Callable[[Iterable[Any]], list[Any]]:
    codecs = [_CODECS.get(model._meta.get_field(column).get_internal_type()) for column in columns]
    ways = [codec and codec[not to_json] for codec in codecs]
    return lambda row: [
        way(value) if way and value is not None else value for way, value in zip(ways, row, strict=True)
    ]
