"""A sheet seen as a table: its header, its typed records, and its faults by row and column."""

from collections import Counter
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from dss.errors import Problem
from dss.tables._columns import Layout
from dss.tables._sheet import Cell, Sheet, cell_text, column_letters


@dataclass(slots=True)
class Record:
    """A row's values by column key, as JSON. An empty cell is None; a faulty cell or absent column has no key."""

    row: int
    values: dict[str, Any]
    faulty: tuple[str, ...] = ()


@dataclass
class Table:
    sheet: Sheet
    layout: Layout | None  # None if the sheet is skipped
    header_index: int
    headings: list[str]
    positions: dict[str, int] = field(default_factory=dict)
    records: list[Record] = field(default_factory=list)
    problems: list[Problem] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)

    @cached_property
    def rows(self) -> list[tuple[int, list[Cell]]]:
        """The numbered rows below the header, less empty ones and repeats of the header."""
        header = self.sheet.rows[self.header_index] if self.headings else None
        below = enumerate(self.sheet.rows[self.header_index + 1 :], start=self.header_index + 2)
        return [(number, row) for number, row in below if row != header and any(map(cell_text, row))]

    @property
    def is_complete(self) -> bool:
        """True if it has the columns it needs."""
        return not self.layout or all(c.key in self.positions for c in self.layout.columns if c.required)

    def cells(self, position: int) -> list[Cell]:
        return [row[position] if position < len(row) else "" for _, row in self.rows]

    @cached_property
    def _heading_counts(self) -> Counter[str]:
        return Counter(self.headings)

    def label(self, position: int) -> str:
        """What the user calls a column: its heading, or its letter if the heading does not tell it apart."""
        heading = self.headings[position]
        return heading if heading and self._heading_counts[heading] == 1 else column_letters(position)

    def problem(self, message: str, row: int | None = None, key: str = "", option: str | None = None) -> Problem:
        position = self.positions.get(key)
        place = self.sheet.place + (f", row {row}" if row else "")
        if position is not None:
            place += f", column {column_letters(position)} ({self.headings[position] or key})"
        column = None if position is None else self.label(position)
        return Problem(message, place, sheet=self.sheet.name, row=row, column=column, option=option)

    def note(self, message: str) -> None:
        self.notes.append(f"{self.sheet.place}: {message}")
