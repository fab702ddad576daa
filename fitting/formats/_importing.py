"""A document from files, recognised by their content: JSON, or a table in a CSV or a workbook."""

import re
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path

from dss.documents import MAX_NAME_LENGTH, Json, parse
from dss.errors import InputError, quoted
from dss.tables import File, ReadOptions, read_document, read_files, read_sheets
from fitting.documents import Fit, parse_fit
from fitting.documents._fit import READY_MODELS
from fitting.documents._formula import parse_model, written
from fitting.documents._parsing import model_of, with_its_columns
from fitting.formats._table import NumberTable, long_plain_table

_USUAL_MODEL = "setup-and-rate"


def read_fit(*paths: str | Path, options: ReadOptions | None = None, **keys: object) -> Fit:
    """`keys`, such as `model` and `start`, are laid over what the files give. Raises InputError."""
    return import_fit(read_files(paths), options or ReadOptions(), keys)[0]


def import_fit(
    files: Sequence[File], options: ReadOptions, keys: Json, *, whole: bool = False
) -> tuple[Fit, list[str]]:
    """The document, and notes on what was assumed. If `whole`, it keeps the columns that its model does not use."""
    document, tables, notes = dict[str, object](), list[File](), list[str]()
    for file in files:
        if (given := read_document(file, options.encoding)) is None:
            tables.append(file)
        else:
            document |= given
    if "model" in keys and keys["model"] != document.get("model"):
        document = {key: value for key, value in document.items() if key not in ("start", "x", "y")}
    document |= keys
    if tables:
        table = _the_table(tables, options, _names_in(document), notes)
        if "model" not in document and whole and len(table.names) > 1:
            document |= _usual_model(table.names)
        if "model" not in document:
            raise InputError.at(tables[0].name, "needs a second column of numbers" if whole else "needs a model to fit")
        used = _columns_used(parse(Fit, document | {"data": None}), table, tables[0].name, notes)
        document["data"] = table.columns(table.names if whole else used)
        document.setdefault("name", Path(tables[0].name).stem[:MAX_NAME_LENGTH].strip())
    try:
        return parse_fit(document), notes
    except InputError as error:
        raise error.within(files[0].name) from None


def _the_table(files: Sequence[File], options: ReadOptions, wanted: list[str], notes: list[str]) -> NumberTable:
    if len(files) == 1 and (table := long_plain_table(files[0], options)):
        return table
    sheets = [sheet for sheet in read_sheets(files, options.encoding) if not sheet.hidden and any(map(any, sheet.rows))]
    if len(files) > 1 or not sheets:
        raise InputError.at(files[-1].name, "is a second table; give one" if sheets else "is empty")
    tabular = (own for own in sheets if any(sum(isinstance(c, float) for c in row) > 1 for row in own.rows[:100]))
    chosen = next(tabular, sheets[0])
    table = NumberTable(chosen, options, wanted)
    notes += [
        *table.notes,
        *(f"{sheet.place}: skipped, since only one sheet is read" for sheet in sheets if sheet is not chosen),
    ]
    return table


def _names_in(document: Json) -> list[str]:
    """Those that may be headings. The document is not yet checked."""
    names = [name for name in (document.get("x"), document.get("y")) if isinstance(name, str)]
    with suppress(InputError):
        names += [name for side in parse_model(str(document.get("model"))) for name in side.names]
    return names


def _usual_model(names: list[str]) -> Json:
    x, y = ("x", "y") if {"x", "y"} <= set(names) else names[-2:]
    return {"model": _USUAL_MODEL, "x": x, "y": y}


def _columns_used(fit: Fit, table: NumberTable, file_name: str, notes: list[str]) -> list[str]:
    named = [fit.x, fit.y]
    with suppress(InputError):
        named += [name for side in parse_model(fit.model or "") for name in side.names if name not in fit.start]
    for name in (name for name in named if name and name in table.texts):
        cause = f"must hold numbers, and holds mostly other things, such as {quoted(table.texts[name])}"
        raise InputError.at(file_name, f"the column {quoted(name)} {cause}")
    if not table.names:
        raise InputError.at(file_name, "has no column of numbers")
    try:
        model = model_of(with_its_columns(fit, table.names), table.names)
    except InputError as error:
        raise error.within(file_name) from None
    unused = {_letters_of(name): name for name in table.names if name not in model.columns}
    for name in model.parameters if not fit.start and fit.model not in READY_MODELS else ():
        if column := unused.get(_letters_of(name)):
            notes.append(
                f"{file_name}: {written(name)} is taken as a parameter; for the column, write {written(column)}"
            )
    return [name for name in table.names if name in model.columns or name in fit.start]


def _letters_of(name: str) -> str:
    """Without its case, its signs or a unit in brackets."""
    return re.sub(r"[(\[].*|[\W_]", "", name.casefold())
