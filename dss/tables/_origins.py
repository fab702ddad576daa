"""Remembers which row each part of a document came from, so that a fault in it can be shown at its cell."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from dss.errors import InputError, Location, Problem
from dss.tables._table import Record, Table


class Row(NamedTuple):
    """A record, and where it stands: in a table of a file, or in a form."""

    source: Any
    record: Record

    def get(self, key: str) -> Any:
        return self.record.values.get(key)

    def filled(self, *keys: str) -> dict[str, Any]:
        return {key: value for key in keys if (value := self.record.values.get(key)) is not None}

    def problem(self, message: str, key: str = "", option: str | None = None) -> Problem:
        """For a row of a file."""
        problem: Problem = self.source.problem(message, self.record.row, key, option)
        return problem


def rows_of(table: Table) -> list[Row]:
    return [Row(table, record) for record in table.records]


class Fault(NamedTuple):
    row: Row | None  # None if it lies in what was there before
    key: str
    message: str
    option: str | None = None

    @property
    def problem(self) -> Problem:
        return self.row.problem(self.message, self.key, self.option) if self.row else Problem(self.message)


@dataclass
class Origins:
    faults: list[Fault] = field(default_factory=list)
    # By the identity of the dict or list, which is kept so that the identity stays its own.
    _rows: dict[tuple[int, str | int | None], tuple[object, Row, str]] = field(default_factory=dict)

    def mark(self, part: object, row: Row, name_key: str = "name", at: str | int | None = None) -> None:
        """Note the row of a part, or of its entry `at`. Its name stands in the column `name_key`."""
        self._rows[id(part), at] = part, row, name_key

    def is_marked(self, part: object) -> bool:
        return (id(part), None) in self._rows

    def refuse(self, row: Row, key: str, message: str, option: str | None = None) -> None:
        self.faults.append(Fault(row, key, message, option))

    def trace(self, document: Any, error: InputError) -> None:
        """Place a document's problems at their cells, but for those that were refused as they were read."""
        for problem in error.problems:
            row, key = self._locate(document, problem.path)
            if not row or key not in row.record.faulty:
                self.faults.append(Fault(row, key, problem.message if row else str(problem)))

    def read(self, row: Row, key: str, reader: Callable[[str], Any], otherwise: Any) -> Any:
        """A cell's text as the reader understands it."""
        try:
            return reader(row.get(key)) if row.get(key) else otherwise
        except ValueError as error:
            self.refuse(row, key, str(error))
            return otherwise

    def _locate(self, document: Any, path: Location) -> tuple[Row | None, str]:
        """The row nearest to the end of a path, and the column there."""
        found: tuple[Row | None, str] = None, ""
        part = document
        for key in path:
            if marked := self._rows.get((id(part), key)) or self._rows.get((id(part), None)):
                _, row, name_key = marked
                found = row, key if key in row.record.values or key in row.record.faulty else name_key
            try:
                part = part[key]
            except (KeyError, IndexError, TypeError):
                break
        return found
