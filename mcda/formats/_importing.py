"""A study from JSON, a workbook or CSV files."""

from collections.abc import Sequence
from pathlib import Path, PurePath

from dss.documents import MAX_NAME_LENGTH, load_json
from dss.errors import InputError
from dss.tables import DecimalMark, File, ReadOptions, Sheet, cell_text, decode, is_workbook, read_files, read_sheets
from mcda.documents import Study, parse_study
from mcda.documents._limits import MAX_FILE_BYTES
from mcda.formats._grid import Grid, study_of
from mcda.formats._large_csv import read_large_csv
from mcda.formats._sheets import SheetGrid


class GridError(InputError):
    """Cells are at fault. `grid` holds them all, so that they can be mended and not typed again."""

    grid: Grid


def read_study(*paths: str | Path, options: ReadOptions | None = None) -> Study:
    """The study in a JSON document, a workbook or CSV files. Raises InputError."""
    return import_study(read_files(paths, MAX_FILE_BYTES), options or ReadOptions())[0]


def import_study(files: Sequence[File], options: ReadOptions) -> tuple[Study, list[str]]:
    """The study, and notes on what was assumed or left out."""
    name = cell_text(PurePath(files[0].name).stem)[:MAX_NAME_LENGTH]
    if len(files) == 1 and not is_workbook(files[0]):
        if files[0].data[:100].lstrip()[:1] != b"{" and (read := read_large_csv(files[0], options, name)):
            return read
        if study := _from_json(files[0], options):
            return study, []
    found = find_table(files, options.encoding)
    likely_mark: DecimalMark | None = "point" if found.sheet.delimiter == "," else None
    try:
        study = study_of(found.grid, {"name": name}, options.decimal, likely_mark)
    except InputError as error:
        refusal = GridError(map(found.placed, error.problems))
        refusal.grid = found.grid
        raise refusal from None
    return study, found.grid.notes


def find_table(files: Sequence[File], encoding: str | None = None) -> SheetGrid:
    """Its cells are sorted into alternatives and settings, but not yet read."""
    sheets = [
        s for s in read_sheets(files, encoding) if not s.hidden and any(any(map(cell_text, row)) for row in s.rows)
    ]
    if not sheets:
        raise InputError.at(files[0].name, "is empty")
    criteria = next((sheet for sheet in sheets if _is_about_criteria(sheet)), None) if len(sheets) > 1 else None
    tables = [sheet for sheet in sheets if sheet is not criteria]
    table, *skipped = sorted(tables, key=lambda sheet: not any(cell_text(c) for row in sheet.rows for c in row[1:]))
    found = SheetGrid(table, criteria)
    found.grid.notes += [f"{sheet.place} was skipped; only the first table is read." for sheet in skipped]
    return found


def _from_json(file: File, options: ReadOptions) -> Study | None:
    decoded = decode(file, options.encoding)
    try:
        if not decoded.is_json():
            return None
        data = load_json(decoded.text)
        del decoded
        return parse_study(data)
    except InputError as error:
        raise error.within(file.name) from None


def _is_about_criteria(sheet: Sheet) -> bool:
    return PurePath(sheet.name).stem.casefold().endswith(("criteria", "settings", "weights"))
