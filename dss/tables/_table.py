"""A sheet seen as a table: its header, what each column means, its values, and its faults by row and column."""

from collections.abc import Container, Iterable, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from dss.errors import Problem, quoted
from dss.tables._columns import DETAIL, Column, Layout
from dss.tables._headings import DETAIL_MARK, Heading, read_heading
from dss.tables._options import ReadOptions, SheetChoice
from dss.tables._sheet import Cell, NumberedRow, Sheet, cell_text, column_letters, is_empty

FAULTY: Any = object()  # the value of a cell that could not be read

_ROWS_SAMPLED = 200
_LONGEST_DETAIL_NAME = 200
_MOST_NAMED = 8


@dataclass(slots=True)
class Record:
    """A row's values by column key, as JSON. An empty cell is None; a faulty cell or absent column has no key."""

    row: int
    values: dict[str, Any]
    faulty: tuple[str, ...] = ()


@dataclass(eq=False)
class Table:
    """Columns are known by their positions, from 0."""

    sheet: Sheet
    layout: Layout | None  # None if the sheet is skipped
    header_row: int  # from 1, or 0 if it has none
    headings: list[str]
    options: ReadOptions
    choice: SheetChoice  # all that the user has said of this sheet
    meanings: dict[int, str] = field(default_factory=dict)  # a column's key, or DETAIL, IGNORED or UNIT
    qualified: dict[int, Heading] = field(default_factory=dict)  # whose unit was given apart from their text
    values: dict[int, list[Any]] = field(default_factory=dict)  # one for each of `rows`
    units: dict[int, str] = field(default_factory=dict)  # that the cells of a column of figures name
    filtered_out: list[NumberedRow] = field(default_factory=list)
    are_rows_chosen: bool = False
    rows_unseen: int = 0  # in the middle of a long file, which were read the quick way
    problems: list[Problem] = field(default_factory=list)
    warnings: list[Problem] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)

    @cached_property
    def rows(self) -> list[NumberedRow]:
        """Those below the header, less empty ones, repeats of the header, and what has been left out."""
        header = self.sheet.rows[self.header_row - 1] if self.header_row else None
        return [row for row in self.sheet.filled_rows if row[0] > self.header_row and row[1] != header]

    @property
    def positions(self) -> dict[str, int]:
        """Of the first column for each of the layout's keys that it has."""
        fields = self.layout.fields if self.layout else {}
        return {key: at for at, key in sorted(self.meanings.items(), reverse=True) if key in fields}

    @property
    def is_complete(self) -> bool:
        """True if it has the columns it needs."""
        return not self.layout or not self.layout.lacks(list(self.meanings.values()))

    def with_meaning(self, *keys: str) -> list[int]:
        return [position for position, key in sorted(self.meanings.items()) if key in keys]

    def unused(self) -> list[int]:
        """The columns that hold something, and have no meaning yet."""
        spare = (position for position in range(len(self.headings)) if position not in self.meanings)
        return [at for at in spare if self.sample(at) or not all(map(is_empty, self.cells(at)))]

    def column_at(self, position: int) -> Column | None:
        return self.layout.fields.get(self.meanings.get(position, "")) if self.layout else None

    def heading(self, position: int) -> Heading:
        return self.qualified.get(position) or read_heading(self.headings[position])

    def is_decided(self, position: int) -> bool:
        """True if the user has said what the column means."""
        return self.label(position) in self.choice.columns

    def cells(self, position: int) -> list[Cell]:
        return [row[position] if position < len(row) else "" for _, row in self.rows]

    def sample(self, position: int) -> list[Cell]:
        """Some of a column's filled cells, from top to bottom."""
        rows = self.rows[:: 1 + len(self.rows) // _ROWS_SAMPLED]
        return [row[position] for _, row in rows if position < len(row) and not is_empty(row[position])]

    def leave_out(self, numbers: Iterable[int]) -> None:
        """Before its values are read."""
        if gone := set(numbers):
            self.rows = [row for row in self.rows if row[0] not in gone]

    @cached_property
    def records(self) -> list[Record]:
        """Once its values are read. Details stand under "details", by name."""
        records = [Record(number, {}) for number, _ in self.rows]
        for position, values in self.values.items():
            key, column, label = self.meanings[position], self.column_at(position), self.label(position)
            for record, value in zip(records, values, strict=True) if column and not column.clock_of else ():
                if value is FAULTY:
                    record.faulty += (key,)
                elif column and column.many:
                    record.values.setdefault(key, {})[label] = value
                else:
                    record.values[key] = value
        for name, texts in self.details().items():
            for record, text in zip(records, texts, strict=True):
                record.values.setdefault("details", {})[name] = text or None
        return records

    def details(self) -> dict[str, list[str]]:
        """The text of each column that is kept as a detail."""
        found: dict[str, list[str]] = {}
        for position, key in sorted(self.meanings.items()):
            if key == DETAIL or ((column := self.column_at(position)) and column.kept):
                letters, name = column_letters(position), self.headings[position].removesuffix(DETAIL_MARK)
                name = name[:_LONGEST_DETAIL_NAME] or f"Column {letters}"
                name = f"{name[: _LONGEST_DETAIL_NAME - 6]} ({letters})" if name in found else name
                found[name] = list(map(cell_text, self.cells(position)))
        return found

    def details_by_name(self, names: Sequence[str]) -> dict[str, dict[str, str]]:
        """By heading, and then by the name of each row that has one."""
        return {
            key: {n: text for n, text in zip(names, texts, strict=True) if text}
            for key, texts in self.details().items()
            if any(texts)
        }

    def label(self, position: int) -> str:
        """What the user calls a column: its heading, or its letter if the heading does not tell it apart."""
        heading = self.headings[position] if position < len(self.headings) else ""
        return heading if heading and self.headings.count(heading) == 1 else column_letters(position)

    def named(self, positions: Iterable[int]) -> str:
        return listed([self.label(position) for position in positions])

    def problem(
        self, message: str, row: int | None = None, column: str | int = "", option: str | None = None, field: str = ""
    ) -> Problem:
        """`column` is a key or a position. `option` would answer it, for the `field` if it is about one."""
        position = self.positions.get(column) if isinstance(column, str) else column
        place, label = self.sheet.place + self.sheet.cell_place(row, position), None
        if position is not None:
            label = self.label(position)
            place += f" ({self.headings[position]})" if self.headings[position : position + 1] not in ([], [""]) else ""
        return Problem(message, place, (), self.sheet.name, row, label, option, field or None)

    def refuse(
        self, message: str, row: int | None = None, column: str | int = "", option: str | None = None, field: str = ""
    ) -> None:
        self.problems.append(self.problem(message, row, column, option, field))

    def warn(
        self, message: str, row: int | None = None, column: str | int = "", option: str | None = None, field: str = ""
    ) -> None:
        """Of what may well change the answer. With an `option` it is a question, unless the user has answered it."""
        warning = self.problem(message, row, column, option, field)
        answered: dict[str, Container[str | None]] = {
            "columns": self.choice.columns,
            "units": self.choice.units,
            "only": self.choice.only,
        }
        if warning.column not in answered.get(option or "", ()):
            self.warnings.append(warning)

    def note(self, message: str) -> None:
        self.notes.append(f"{self.sheet.place}: {message}")


def listed(names: Iterable[object]) -> str:
    """In quotes, as in a sentence."""
    *others, last = shown = [quoted(name) for name in names]
    if len(shown) > _MOST_NAMED + 1:
        others, last = shown[:_MOST_NAMED], f"{len(shown) - _MOST_NAMED:,} more"
    return f"{', '.join(others)} and {last}" if others else last
