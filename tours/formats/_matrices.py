"""A sheet of costs, with the stops' names across the top and down the side."""

import re
from collections.abc import Callable
from functools import cache
from itertools import pairwise

from dss.documents import Json
from dss.errors import InputError, Problem, quoted, suggestion
from dss.tables import (
    AmbiguousNumberError,
    Cell,
    DecimalMark,
    Sheet,
    cell_text,
    column_letters,
    decimal_mark_of,
    read_number,
    read_seconds,
)
from tours.documents._tour import MAX_MAGNITUDE, MAX_STOPS

Row = tuple[int, list[Cell]]  # with its number

_FORBIDDEN = {"x", "×", "-", "–", "—", "no", "inf", "infinity", "∞", "forbidden"}
_ROWS_ABOVE_A_HEADER = 30
_MOST_PROBLEMS = 100


def read_matrix(sheet: Sheet, mark: DecimalMark | None) -> tuple[Json, list[str]]:
    """The document and notes. Rows may come in another order than columns. Raises InputError."""
    rows, side = _block(sheet)
    (header_number, header), notes = rows[0], list(sheet.notes)
    if _has_no_names(sheet, rows, side):
        names = [str(stop) for stop in range(1, len(rows) + 1)]
        rows = [(number, [name, *row[side:]]) for name, (number, row) in zip(names, rows, strict=True)]
        side, first_column = 0, side
        notes.append("it has no names, so the stops are numbered")
    else:
        names, rows, first_column = _trimmed([cell_text(cell) for cell in header[side + 1 :]]), rows[1:], side + 1
        names = _as_spelt_in(names, [cell_text(row[side]) for _, row in rows])
    if problems := _name_problems(sheet, names, header_number, rows, side):
        raise InputError(problems[:_MOST_PROBLEMS])
    cells = {cell_text(row[side]): (number, row[side + 1 :]) for number, row in rows}
    read = _cost_reader(mark or decimal_mark_of(cell for _, row in cells.values() for cell in row))
    texts = [[cell_text(cell) for cell in cells[name][1][: len(names)]] for name in names]
    mirrored = _empty_triangle(texts)
    costs: list[list[float | None]] = [[0] * len(names) for _ in names]
    for at, name in enumerate(names):
        number, row = cells[name]
        if len(_trimmed(list(map(cell_text, row)))) > len(names) or (
            len(row) < len(names) - (at == len(names) - 1) and not mirrored
        ):
            cause = f"has {len(_trimmed(list(map(cell_text, row)))):,} costs, and there are {len(names):,} stops"
            problems.append(Problem(cause, f"{sheet.place}, row {number} ({name})", sheet=sheet.name, row=number))
            continue
        for column in (column for column in range(len(names)) if column != at and mirrored * (column - at) <= 0):
            try:
                costs[at][column] = read(row[column] if column < len(row) else "")
                costs[column][at] = costs[at][column] if mirrored else costs[column][at]
            except ValueError as error:
                letters, is_asked = column_letters(first_column + column), isinstance(error, AmbiguousNumberError)
                place = (
                    f"{sheet.place}, row {number}, column {letters} (from {quoted(name)} to {quoted(names[column])})"
                )
                problems.append(
                    Problem(str(error), place, (), sheet.name, number, letters, "decimal" if is_asked else None)
                )
        if len(problems) > _MOST_PROBLEMS:
            break
    if problems:
        raise InputError(problems[:_MOST_PROBLEMS])
    notes += ["one triangle is empty, so costs are taken to be the same both ways"] * bool(mirrored)
    for is_above in (True, False) if len(names) > 2 and not mirrored else ():
        if all(cost == 0 for at, row in enumerate(costs) for cost in (row[at + 1 :] if is_above else row[:at])):
            notes.append("one whole triangle is 0, so those steps are free; leave it empty to mirror the other")
            break
    return {"stops": names, "costs": costs}, [f"{sheet.place}: {note}" for note in notes]


def has_names_on_both_sides(sheet: Sheet) -> bool:
    rows, side = _block(sheet)
    across = set(map(cell_text, rows[0][1][side + 1 :])) - {""}
    return (
        len(rows) > 2
        and 2 * len(across & {cell_text(row[side]) for _, row in rows[1:] if len(row) > side}) > len(across) > 1
    )


def _block(sheet: Sheet) -> tuple[list[Row], int]:
    """The rows from the header down, below any title, and the first column that holds anything."""
    rows = [(number, row) for number, row in enumerate(sheet.rows, start=1) if any(map(cell_text, row))]
    if not rows:
        raise InputError.at(sheet.place, "is empty")
    widths = [sum(map(bool, map(cell_text, row))) for _, row in rows[:_ROWS_ABOVE_A_HEADER]]
    rows = rows[next(at for at, width in enumerate(widths) if 2 * width >= max(widths) and width > (max(widths) > 2)) :]
    return rows, min(next(at for at, cell in enumerate(row) if cell_text(cell)) for _, row in rows)


def _has_no_names(sheet: Sheet, rows: list[Row], side: int) -> bool:
    """If so it is all numbers, with one and the same on its diagonal."""
    across = _trimmed([cell_text(cell) for cell in rows[0][1][side:]])
    down = [cell_text(row[side]) for _, row in rows]
    is_numeric = all(text in _FORBIDDEN or (text[-1:].isdigit() and not text[0].isalpha()) for text in [*across, *down])
    if (
        not is_numeric
        or len({cell_text(row[side + at]) for at, (_, row) in enumerate(rows) if side + at < len(row)}) > 1
    ):
        return False
    if (
        across[1:] == down[1:]
        and len(across) > 3
        and all(map(str.isdigit, across[1:]))
        and all(int(a) < int(b) for a, b in pairwise(across[1:]))
    ):
        cause = "may hold stops' numbers or costs; empty its first cell if they are numbers, or else add names"
        raise InputError.at(f"{sheet.place}, row {rows[0][0]}", cause)
    return True


def _as_spelt_in(across: list[str], down: list[str]) -> list[str]:
    """Headings are often in capitals."""
    known, by_folded = set(down), {name.casefold(): name for name in down}
    return [name if name in known else by_folded.get(name.casefold(), name) for name in across]


def _name_problems(sheet: Sheet, names: list[str], header: int, rows: list[Row], side: int) -> list[Problem]:
    def at(row: int, message: str) -> Problem:
        return Problem(message, f"{sheet.place}, row {row}", sheet=sheet.name, row=row)

    if not 1 <= len(names) <= MAX_STOPS:
        return [
            at(header, f"must name from 1 to {MAX_STOPS:,} stops, or head columns X and Y, or Latitude and Longitude")
        ]
    known, seen = set(names), set[str]()
    if "" in known or len(known) < len(names):
        odd = next(name for place, name in enumerate(names) if not name or name in names[:place])
        return [at(header, f"two columns are headed {quoted(odd)}" if odd else "a column has no stop's name")]
    if known.isdisjoint(cell_text(row[side]) for _, row in rows):
        cause = "heads neither a matrix (the same names across and down) nor points (X, Y or Latitude, Longitude)"
        return [at(header, cause)]
    problems = []
    for number, row in rows:
        name = cell_text(row[side])
        if name in seen or name not in known:
            cause = "has a row already" if name in seen else f"heads no column{suggestion(name, known - seen)}"
            problems.append(at(number, f"{quoted(name)} {cause}"))
        seen.add(name)
    return problems or [at(header, f"{quoted(name)} has no row") for name in names if name not in seen]


def _empty_triangle(texts: list[list[str]]) -> int:
    """1 if all above the diagonal is empty, -1 if all below, or else 0."""
    if not any(any(row[at + 1 :]) for at, row in enumerate(texts)):
        return 1
    return -1 if not any(any(row[:at]) for at, row in enumerate(texts)) else 0


def _cost_reader(mark: DecimalMark | None) -> Callable[[Cell], float | None]:
    @cache
    def read(cell: Cell) -> float | None:
        if not (text := cell_text(cell)):
            raise ValueError("is empty; give its cost, or x to forbid it")
        if text.lower() in _FORBIDDEN:
            return None
        cost = (
            read_seconds(cell, mark, 60) / 60
            if ":" in text or re.search(r"\d ?(min|h)", text)
            else read_number(cell, mark)
        )
        if abs(cost) > MAX_MAGNITUDE:
            raise ValueError(f"must lie within ±{MAX_MAGNITUDE:g}; write x to forbid it")
        return int(cost) if cost % 1 == 0 else cost

    return read


def _trimmed(texts: list[str]) -> list[str]:
    return texts[: max((at + 1 for at, text in enumerate(texts) if text), default=0)]
