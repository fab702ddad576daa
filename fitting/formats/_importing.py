"""A document from files, recognised by their content: JSON, or a table in a CSV or a workbook."""

from collections.abc import Sequence
from pathlib import Path

from dss.documents import Json
from dss.errors import InputError, in_file
from dss.tables import File, Reading, ReadOptions, read_paths, read_quickly
from fitting.documents import Fit, parse_fit
from fitting.formats._table import with_table


def read_fit(*paths: str | Path, options: ReadOptions | None = None, **keys: object) -> Fit:
    """`keys`, such as `model` and `start`, are laid over what the files give. Raises InputError."""
    return read_paths(lambda files, reading: import_fit(files, reading, keys), paths, options)


def import_fit(files: Sequence[File], reading: Reading, keys: Json, *, whole: bool = False) -> Fit:
    """If `whole`, it keeps the columns that its model does not use, and needs no model. Raises InputError."""
    given, tables = reading.documents(files)
    document = {key: value for _, own in given for key, value in own.items()}
    if "model" in keys and keys["model"] != document.get("model"):
        document = {key: value for key, value in document.items() if key not in ("start", "x", "y")}
    document |= keys
    if len(tables) > 1:
        raise InputError.at(tables[-1].name, "is a second table; give one")
    if tables:
        if "model" not in document and not whole:
            raise InputError.at(tables[0].name, "needs a model to fit")
        document.setdefault("name", tables[0].title)
        quick = read_quickly(tables, reading, lambda long, trial: with_table(document, long.ends, trial, whole, long))
        document = quick or with_table(document, tables[0], reading, whole)
    with in_file(files[0].name):
        return parse_fit(document)
