"""A file, and a grid of cells from it before any meaning is given to them."""

import re
import unicodedata
from dataclasses import dataclass, field
from datetime import date, datetime, time, timedelta
from typing import NamedTuple


class File(NamedTuple):
    name: str
    data: bytes


class BrokenCell(NamedTuple):
    """A cell that shows an error such as #N/A, or whose formula was never calculated."""

    shown: str

    def __str__(self) -> str:
        return self.shown


LONGEST_VALUE = 400  # characters; longer text is no number, duration or date, and is not tried as one

Cell = str | float | bool | datetime | date | time | timedelta | BrokenCell


@dataclass
class Sheet:
    """Row 1 is `rows[0]`. An empty cell is ""."""

    file: str
    name: str  # a CSV's sheet is named after its file
    rows: list[list[Cell]]
    delimiter: str | None = None  # set if read from text
    guessed_encoding: str | None = None
    hidden: bool = False
    notes: list[str] = field(default_factory=list)

    @property
    def place(self) -> str:
        return self.file if self.delimiter else f'{self.file}, sheet "{self.name}"'


# Each looks behind, so that a long run of spaces is tried once and not from each of them.
_BREAKS = re.compile(r"(?:(?<!\s)\s*)?[\x00-\x1f\x7f]\s*")
_PADDING = re.compile(r"^[\s\u200b\ufeff]+|(?<![\s\u200b\ufeff])[\s\u200b\ufeff]+$")


def cell_text(cell: Cell) -> str:
    """What a person would say the cell holds, on one line."""
    if isinstance(cell, str):
        if cell.isascii() and cell.isprintable():
            return cell.strip()
        return unicodedata.normalize("NFC", _PADDING.sub("", _BREAKS.sub(" ", cell)))
    if isinstance(cell, float):
        return f"{cell:.15g}"
    if isinstance(cell, datetime):
        return cell.isoformat(" ", "minutes")
    if isinstance(cell, time):
        return cell.isoformat("minutes")
    if isinstance(cell, timedelta):
        hours, minutes = divmod(round(cell.total_seconds() / 60), 60)
        return f"{hours}:{minutes:02}"
    return str(cell)


def column_letters(index: int) -> str:
    """A, B, ... Z, AA for 0, 1, ... 25, 26."""
    return (column_letters(index // 26 - 1) if index >= 26 else "") + chr(ord("A") + index % 26)
