"""From paths to files, and from files to sheets. A file is recognised by its content."""

from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path

from dss.documents import Json, load_json
from dss.errors import InputError, in_file
from dss.limits import MAX_INPUT_BYTES, check_input_size
from dss.tables._sheet import File, Sheet
from dss.tables._text import csv_sheet, decode
from dss.tables._workbook import XLS_SIGNATURE, ZIP_SIGNATURE, workbook_sheets

_TABLE_SUFFIXES = {".csv", ".tsv", ".txt", ".xlsx", ".xlsm", ".xls", ".ods"}


def read_files(paths: Iterable[str | Path], most_bytes: int = MAX_INPUT_BYTES) -> list[File]:
    """The files at these paths. A folder stands for the tables in it."""
    files, size = [], 0
    try:
        for given in map(Path, paths):
            for path in _tables_in(given) if given.is_dir() else [given]:
                size += path.stat().st_size
                check_input_size(str(given), size, most_bytes)
                files.append(File(path.name, path.read_bytes()))
    except OSError as error:
        raise InputError.at(str(error.filename), f"cannot be read: {error.strerror}") from None
    return files


def _tables_in(folder: Path) -> list[Path]:
    # Names that begin with ~ or . are the lock files and thumbnails of other programs.
    paths = [path for path in folder.iterdir() if path.suffix.lower() in _TABLE_SUFFIXES and path.name[0] not in "~."]
    if not paths:
        raise InputError.at(str(folder), "holds no CSV file or workbook")
    return sorted(paths)


def is_workbook(file: File) -> bool:
    return file.data.startswith((ZIP_SIGNATURE, XLS_SIGNATURE))


def read_document(
    file: File, encoding: str | None, read_other: Callable[[str], Json | None] = lambda text: None
) -> Json | None:
    """The file's JSON object, or what `read_other` makes of its text; or None, for a table. Raises InputError."""
    if is_workbook(file):
        return None
    decoded = decode(file, encoding)
    with in_file(file.name):
        if not decoded.is_json():
            return read_other(decoded.text)
        if not isinstance(document := load_json(decoded.text), dict):
            raise InputError.at("the document", "must be an object, in braces")
    return document


def read_sheets(files: Sequence[File], encoding: str | None = None) -> list[Sheet]:
    """Every sheet of the files, each under a name of its own."""
    sheets = []
    for file in files:
        sheets += workbook_sheets(file) if is_workbook(file) else [csv_sheet(file, encoding)]
    seen: Counter[str] = Counter()
    for sheet in sheets:
        seen[sheet.name] += 1
        if seen[sheet.name] > 1:
            sheet.name = f"{sheet.name} ({seen[sheet.name]})"
    return sheets
