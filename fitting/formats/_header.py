"""Where a table of numbers begins in a sheet, and which of its rows are no observations."""

import re
from collections.abc import Collection
from contextlib import suppress
from itertools import accumulate, islice, pairwise, takewhile
from math import isclose
from statistics import median_high

from dss.errors import InputError, quoted
from dss.tables import BrokenCell, Cell, DecimalMark, Sheet, Table, cell_text, read_number

_NO_VALUE = {"", "-", "–", "—", "?", "n/a", "na", "nan", "none", "null"}
_LAST_ROW = re.compile(r"((grand |sub-?)?totals?|sum|average|mean):?", re.IGNORECASE)
_TOTALS_TRIED = 10
_ROWS_SEARCHED = 500
_ROWS_ABOVE_A_HEADER = 30


def find_table(sheet: Sheet, wanted: Collection[str]) -> Table:
    """The header is about as full as most rows, where a title is less full, and holds no number.

    Of several such rows it is the first with the most `wanted` names.
    """
    sheet = _split_at_spaces(sheet)
    filled = ((index, [*map(cell_text, row)]) for index, row in enumerate(sheet.rows) if any(map(cell_text, row)))
    if not (top := list(islice(filled, _ROWS_ABOVE_A_HEADER))):
        return Table(sheet, None, 0, [])
    usual = median_high(sum(map(bool, texts)) for _, texts in top)
    full = [row for row in top if sum(map(bool, row[1])) >= min(usual, max(2, usual - 1))]
    above = takewhile(lambda row: not all(map(is_a_number, filter(None, row[1]))), full)
    wordy = [row for row in above if not any(map(is_a_number, row[1]))]
    table = Table(sheet, None, *max(wordy, key=lambda row: sum(name in row[1] for name in wanted), default=full[0]))
    if len(table.rows) > 1 and _holds_units(table.rows[0][1], table.rows[1][1]):
        table.note(f"row {table.rows.pop(0)[0]} holds no number, and is left out as a row of units")
    return table


def check_for_totals(table: Table, text_positions: Collection[int], mark: DecimalMark | None) -> None:
    """Raises InputError. At the foot the word is enough; higher up it may be a name, so the row must also add up."""
    rows = table.rows
    for index in range(max(0, len(rows) - 3), len(rows)):
        for word in filter(_LAST_ROW.fullmatch, map(cell_text, rows[index][1])):
            raise _no_observation(table, index, word)
    for at in {0, *text_positions}:
        words = (row[at] if at < len(row) else "" for _, row in rows)
        totals = (own for own in enumerate(words) if isinstance(own[1], str) and "total" in own[1].lower())
        for index, label in islice(totals, _TOTALS_TRIED):
            if any(_adds_up(rows, index, position, mark) for position in table.positions.values()):
                raise _no_observation(table, index, cell_text(label))


def _no_observation(table: Table, index: int, word: str) -> InputError:
    cause = f"{quoted(word)} marks a row that is no observation; delete it"
    return InputError([table.problem(cause, table.rows[index][0])])


def _adds_up(rows: list[tuple[int, list[Cell]]], index: int, position: int, mark: DecimalMark | None) -> bool:
    """Whether the cell is the sum of two or more just above it."""
    with suppress(ValueError, IndexError):
        total = read_number(rows[index][1][position], mark)
        cells = (row[position] for _, row in reversed(rows[max(0, index - _ROWS_SEARCHED) : index]))
        sums = accumulate(read_number(cell, mark) for cell in cells if not is_empty(cell))
        return total != 0 and any(isclose(own, total, rel_tol=1e-4) for own in islice(sums, 1, None))
    return False


def is_empty(cell: Cell) -> bool:
    return isinstance(cell, str) and cell_text(cell).lower() in _NO_VALUE


def is_a_number(cell: Cell) -> bool:
    try:
        read_number(cell, "point")
    except ValueError:
        return False
    return True


def _holds_units(row: list[Cell], next_row: list[Cell]) -> bool:
    over_numbers = [cell for cell, below in zip(row, next_row, strict=False) if is_a_number(below)]
    is_data = any(isinstance(cell, BrokenCell) or re.search(r"^#[A-Z]|(?<![a-z^])\d", cell_text(cell)) for cell in row)
    return not is_data and not all(map(is_empty, over_numbers))


def _split_at_spaces(sheet: Sheet) -> Sheet:
    """Instruments and old programs line their columns up with spaces."""
    if not sheet.delimiter or not _is_spaced(
        [row for row in islice(sheet.rows, _ROWS_SEARCHED) if row], sheet.delimiter
    ):
        return sheet
    rows: list[list[Cell]] = [[*sheet.delimiter.join(map(str, row)).split()] for row in sheet.rows]
    for row, below in pairwise(rows[:_ROWS_ABOVE_A_HEADER]):
        if row[:1] in (["#"], ["%"]) and len(row) == len(below) + 1:  # a header in a comment
            del row[0]
    return Sheet(sheet.file, sheet.name, rows, " ", sheet.guessed_encoding, notes=sheet.notes)


def _is_spaced(rows: list[list[Cell]], delimiter: str) -> bool:
    if all(len(row) == 1 for row in rows):
        return any(" " in cell_text(row[0]) for row in rows[-1:]) or any(_are_numbers(str(row[0])) for row in rows[-3:])
    # Its commas may all be decimal commas, if the line above the numbers has none.
    lines = [",".join(map(str, row)) for row in rows] if delimiter == "," else []
    names, numbers = next((pair for pair in pairwise(lines) if _are_numbers(pair[1])), (",", ""))
    return "," not in names and len(names.split()) == len(numbers.split())


def _are_numbers(line: str) -> bool:
    return len(words := line.split()) > 1 and all(map(is_a_number, words))
