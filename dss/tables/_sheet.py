"""A file, and a grid of cells from it before any meaning is given to them."""

import re
import unicodedata
from dataclasses import dataclass, field, replace
from datetime import date, datetime, time, timedelta
from functools import cached_property
from itertools import zip_longest
from pathlib import PurePath
from typing import Literal, NamedTuple

from dss.documents import MAX_NAME_LENGTH


class File(NamedTuple):
    name: str
    data: bytes

    @property
    def title(self) -> str:
        """As the name of what is made from it."""
        return cell_text(PurePath(self.name).stem[:MAX_NAME_LENGTH])


class BrokenCell(NamedTuple):
    """A cell that shows an error such as #N/A, or whose formula was never calculated."""

    shown: str

    def __str__(self) -> str:
        return self.shown


LONGEST_VALUE = 400  # characters; longer text is no number, duration or date, and is not tried as one

Cell = str | float | bool | datetime | date | time | timedelta | BrokenCell
NumberedRow = tuple[int, list[Cell]]

_NO_VALUE = frozenset({"", "-", "--", "–", "—", "?", "n/a", "n.a.", "na", "nan", "none", "null"})
_NOT_YET_KNOWN = frozenset({"tbc", "tbd", "tba", "t.b.c.", "t.b.d.", "poa", "unknown", "pending", "on request"})


@dataclass(eq=False)
class Sheet:
    """Row 1 is `rows[0]`. An empty cell is ""."""

    file: str
    name: str  # a CSV's sheet is named after its file
    rows: list[list[Cell]]
    delimiter: str | None = None  # set if read from text
    guessed_encoding: str | None = None
    hidden: bool = False
    hidden_rows: frozenset[int] = frozenset()
    notes: list[str] = field(default_factory=list)
    counts_from_1904: bool = False  # as workbooks from old Macs do, where others count days from 1900
    is_turned: bool = False  # its rows are the file's columns

    @property
    def place(self) -> str:
        return self.file if self.delimiter else f'{self.file}, sheet "{self.name}"'

    @property
    def likely_mark(self) -> Literal["point"] | None:
        """Where commas part the cells, they are hardly decimal marks too."""
        if self.delimiter == " ":
            return None if any("," in str(cell) for _, row in self.filled_rows[-50:] for cell in row) else "point"
        return "point" if self.delimiter == "," else None

    @cached_property
    def filled_rows(self) -> list[NumberedRow]:
        return [(number, row) for number, row in enumerate(self.rows, start=1) if any(map(cell_text, row))]

    @cached_property
    def turned(self) -> "Sheet":
        """With rows for columns, less any titles above the table."""
        widths = [sum(map(bool, map(cell_text, row))) for row in self.rows[:_ROWS_OF_TITLES]]
        titles = next(index for index, width in enumerate([*widths, 0]) if 2 * width > max(widths, default=-1) - 1)
        rows = [[] if index < titles else row for index, row in enumerate(self.rows)]
        return replace(
            self,
            rows=[list(column) for column in zip_longest(*rows, fillvalue="")],
            is_turned=True,
            hidden_rows=frozenset(),
        )

    def cell_place(self, row: int | None, position: int | None) -> str:
        """Like ", row 4, column B", as the file has it."""
        if self.is_turned:
            row, position = None if position is None else position + 1, row - 1 if row else None
        return f", row {row}" * bool(row) + ("" if position is None else f", column {column_letters(position)}")

    def reference(self, row: int, position: int) -> str:
        """Like B4, as the file has it."""
        return f"{column_letters(row - 1)}{position + 1}" if self.is_turned else f"{column_letters(position)}{row}"


_ROWS_OF_TITLES = 30
_OTHER_SPACES = dict.fromkeys(map(ord, "\xa0\u2007\u2009\u202f"), " ")
# Each looks behind, so that a long run of spaces is tried once and not from each of them.
_BREAKS = re.compile(r"(?:(?<!\s)\s*)?[\x00-\x1f\x7f]\s*")
_PADDING = re.compile(r"^[\s\u200b\ufeff]+|(?<![\s\u200b\ufeff])[\s\u200b\ufeff]+$")


def cell_text(cell: Cell) -> str:
    """What a person would say the cell holds, on one line."""
    if isinstance(cell, str):
        if cell.isascii() and cell.isprintable():
            return cell.strip()
        return unicodedata.normalize("NFC", _PADDING.sub("", _BREAKS.sub(" ", cell.translate(_OTHER_SPACES))))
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


def is_empty(cell: Cell) -> bool:
    """Where a number or a date is wanted."""
    return isinstance(cell, str) and cell_text(cell).lower() in _NO_VALUE


def is_unknown(cell: Cell) -> bool:
    """True if it says that its value is still to come."""
    return isinstance(cell, str) and cell_text(cell).lower() in _NOT_YET_KNOWN


def is_ditto(cell: Cell) -> bool:
    return isinstance(cell, str) and cell.strip().lower() in ('"', "''", "”", "〃", "ditto", "idem")


def check_unbroken(cell: Cell) -> None:
    if isinstance(cell, BrokenCell):
        raise ValueError(f"holds {cell}; mend or recalculate the cell, and save again")


def column_letters(index: int) -> str:
    """A, B, ... Z, AA for 0, 1, ... 25, 26."""
    return (column_letters(index // 26 - 1) if index >= 26 else "") + chr(ord("A") + index % 26)
