"""A job's payload or a part's output as its row holds it: JSON, and beside it any arrays, as .npy bytes."""

import io
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import numpy as np
from django.db import connection
from django.db.models import QuerySet

from dss.documents import Json


def write(row: QuerySet, field: str, values: Json) -> None:
    arrays = {key: value for key, value in values.items() if isinstance(value, np.ndarray)}
    plain = {key: value for key, value in values.items() if key not in arrays}
    if not arrays:
        row.update(**{field: plain}, arrays=None)
        return
    np.savez(buffer := io.BytesIO(), allow_pickle=False, **arrays)
    with _in_binary():
        row.update(**{field: plain}, arrays=buffer.getvalue())


def read(rows: QuerySet, field: str) -> dict[int, Json]:
    """By id, of the rows that have any."""
    found = {pk: plain for pk, plain in rows.values_list("pk", field) if plain is not None}
    for pk in rows.filter(pk__in=found, arrays__isnull=False).values_list("pk", flat=True):
        with _in_binary():  # and one at a time, to spare memory
            arrays = rows.filter(pk=pk).values_list("arrays", flat=True).first()
        found[pk] |= dict(np.load(io.BytesIO(arrays), allow_pickle=False)) if arrays else {}
    return found


@contextmanager
def _in_binary() -> Iterator[None]:
    """Django exchanges bytes with PostgreSQL as hexadecimal text, which takes several times as long."""
    if connection.vendor != "postgresql":
        yield
        return
    connection.ensure_connection()
    driver, usual = connection.connection, connection.connection.cursor_factory
    driver.cursor_factory = _binary_cursor
    try:
        yield
    finally:
        driver.cursor_factory = usual


def _binary_cursor(*args: Any, **kwargs: Any) -> Any:
    import psycopg

    cursor = psycopg.Cursor(*args, **kwargs)
    cursor.format = psycopg.pq.Format.BINARY
    return cursor
