"""A study from JSON, a workbook or CSV files."""

from collections.abc import Sequence
from pathlib import Path

from dss.documents import Json
from dss.errors import InputError, in_file
from dss.tables import (
    DETAIL,
    File,
    LongCsv,
    Reading,
    ReadOptions,
    find_header,
    read_document,
    read_paths,
    read_quickly,
    warn_of_unknowns,
)
from mcda.documents import Study, parse_study
from mcda.documents._limits import MAX_FILE_BYTES
from mcda.formats._cells import SETTING_LABELS
from mcda.formats._columns import ACROSS, DOWN, SETTINGS, layout_of
from mcda.formats._grid import GridReader
from mcda.formats._sheets import SheetGrid


def read_study(*paths: str | Path, options: ReadOptions | None = None) -> Study:
    """The study in a JSON document, a workbook or CSV files. Raises InputError."""
    return read_paths(import_study, paths, options, MAX_FILE_BYTES)


def import_study(files: Sequence[File], reading: Reading) -> Study:
    name = files[0].title
    if study := read_quickly(files, reading, lambda long, trial: _from_tables([long.ends], trial, name, long)):
        return study
    if len(files) == 1 and (document := read_document(files[0], reading.options.encoding)) is not None:
        with in_file(files[0].name):
            return parse_study(document)
    return _from_tables(files, reading, name)


def find_grid(files: Sequence[File], reading: Reading) -> SheetGrid:
    """Its cells are sorted into alternatives and settings, but not yet read."""
    sheets = reading.sheets(files)
    tables = [
        reading.table(
            sheet, [ACROSS, DOWN, SETTINGS], lambda own: layout_of(own, find_header(own, None)[1], len(sheets) == 1)
        )
        for sheet in sheets
    ]
    grids = [table for table in tables if table.layout in (ACROSS, DOWN)]
    if not grids:
        raise InputError.at(files[0].name, "has no table of alternatives" if sheets else "is empty")
    table, *others = sorted(grids, key=lambda own: sum(map(bool, own.headings)) < 2 - (not own.headings[0]))
    for other in others:
        reading.skip(other, "only the first table is read")
    return SheetGrid(table, reading, next((own for own in tables if own.layout is SETTINGS), None))


def _from_tables(files: Sequence[File], reading: Reading, name: str, long: LongCsv | None = None) -> Study:
    found = find_grid(files, reading)
    table, reader = found.table, GridReader(found.grid, reading.options.decimal, found.table.sheet.likely_mark)
    document: Json = {"name": name} | reader.document()
    for note in found.grid.notes:
        table.note(note)
    for position, criterion, column in zip(found.columns, document["criteria"], reader.columns, strict=True):
        table.values[position], table.units[position] = column, criterion.get("unit", "")
        if None in column:
            warn_of_unknowns(table, position, table.cells(position))
    try:
        study = reader.checked(document | (_middle(found, long) if long else {}))
    except InputError as error:
        table.problems += map(found.placed, error.problems)
    reading.check()
    return study


def _middle(found: SheetGrid, long: LongCsv) -> Json:
    table = found.table
    names = long.texts(table, found.name_column)
    if "off" in table.positions or not SETTING_LABELS.isdisjoint(map(str.casefold, names)):
        raise ValueError("not only names and numbers")
    texts = zip(found.grid.details, (long.texts(table, at) for at in table.with_meaning(DETAIL)), strict=True)
    details = {key: {name: text for name, text in zip(names, own, strict=True) if text} for key, own in texts}
    numbers = long.numbers(table, {position: table.values[position] for position in found.columns})
    return {"alternatives": names, "performances": numbers} | ({"details": details} if details else {})
