"""A square table of costs, with names across the top, down the side, both or neither."""

import re
from collections.abc import Callable
from functools import cache
from itertools import pairwise
from typing import NamedTuple

from dss.errors import quoted, suggestion
from dss.tables._columns import DETAIL, IGNORED, Column, Layout
from dss.tables._evidence import are_figures
from dss.tables._figures import read_quantity
from dss.tables._header import find_header
from dss.tables._names import folded
from dss.tables._numbers import decimal_mark_of, read_seconds
from dss.tables._options import DecimalMark
from dss.tables._sheet import Cell, Sheet, cell_text, check_unbroken
from dss.tables._table import Table
from dss.tables._totals import leave_out_totals
from dss.tables._units import unit_named
from dss.tables._values import report_faults

MATRIX = Layout(
    "costs",
    "Costs, from row to column",
    (Column("Name of the row", key="name", exact=True), Column("Costs", "cell", key="cost", exact=True, many=True)),
    keeps_details=True,
)

_FORBIDDEN = {"x", "×", "-", "–", "—", "no", "inf", "infinity", "∞", "forbidden"}
_COLUMNS_OF_NAMES = 6  # the first so many may hold them
_MOST_PROBLEMS = 100


class Matrix(NamedTuple):
    names: list[str]
    costs: list[list[float | None]]  # None where a step is forbidden
    details: dict[str, dict[str, str]]  # by heading, and then by name


def is_a_matrix(sheet: Sheet) -> bool:
    """True if it has the same names across and down."""
    number, headings = find_header(sheet, None)
    rows = [row for own, row in sheet.filled_rows if own > number]
    return len(rows) > 1 and _names_at(headings, rows, at_least=max(2, (sum(map(bool, headings)) + 1) // 2)) is not None


def read_matrix(table: Table) -> Matrix | None:
    """Rows may come in another order than columns. None if it has faults, which the table then holds."""
    names = _lay_out(table)
    columns = {} if table.problems else _columns_by_name(table, names)
    if table.problems:
        return None
    rows = [table.rows[index] for index in map({name: at for at, name in enumerate(names)}.__getitem__, columns)]
    cells = [[row[at] if at < len(row) else "" for at in columns.values()] for _, row in rows]
    mirrored, ordered = _empty_triangle(cells), list(columns)
    read = _cost_reader(table.options.decimal or decimal_mark_of(cell for row in cells for cell in row))
    costs: list[list[float | None]] = [[0] * len(names) for _ in names]
    for at, (number, row) in enumerate(rows):
        if any(map(cell_text, row[len(table.headings) :])):
            table.refuse(f"has more costs than there are names, which are {len(names):,}", number)
        for to in (to for to in range(len(names)) if to != at and mirrored * (to - at) <= 0):
            try:
                costs[at][to] = read(cells[at][to])
                costs[to][at] = costs[at][to] if mirrored else costs[to][at]
            except ValueError as error:
                step = type(error)(f"from {quoted(ordered[at])} to {quoted(ordered[to])}: {error}")
                report_faults(table, columns[ordered[to]], [(names.index(ordered[at]), step)])
        if len(table.problems) > _MOST_PROBLEMS:
            break
    if mirrored:
        table.note("one triangle is empty, so costs are taken to be the same both ways")
    elif len(names) > 2 and any(
        all(own == 0 for at, row in enumerate(costs) for own in half(at, row)) for half in _HALVES
    ):
        table.warn("one whole triangle is 0, so those steps are free; leave it empty to mirror the other")
    return None if table.problems else Matrix(ordered, costs, table.details_by_name(names))


_HALVES: list[Callable[[int, list[float | None]], list[float | None]]] = [
    lambda at, row: row[at + 1 :],
    lambda at, row: row[:at],
]


def _names_at(headings: list[str], rows: list[list[Cell]], at_least: int) -> int | None:
    """The column that holds the most of the headings after it."""

    def shared(position: int) -> int:
        down = {folded(cell_text(row[position])) for row in rows if position < len(row)}
        return len(down & set(map(folded, filter(None, headings[position + 1 :]))))

    counts = [shared(position) for position in range(len(headings))[:_COLUMNS_OF_NAMES]]
    return counts.index(max(counts)) if max(counts, default=0) >= at_least else None


def _lay_out(table: Table) -> list[str]:
    """Gives the columns their meanings, and returns the name of each row."""
    filled = [row for row in table.sheet.filled_rows if row[0] >= table.header_row]
    first = min(next(at for at, cell in enumerate(row) if cell_text(cell)) for _, row in filled)
    for side in (first, first + 1):
        if _is_all_costs([row[side:] for _, row in filled]) and "name" not in table.positions:
            return _without_a_header(table, filled, first, side)
    leave_out_totals(table)
    at = table.positions.get("name", _names_at(table.headings, [row for _, row in table.rows], 1))
    if at is None:
        across = [at for at, heading in enumerate(table.headings) if heading and at not in table.meanings]
        if not _is_all_costs([[row[at] for at in across if at < len(row)] for _, row in table.rows]):
            cause = "heads neither a matrix (the same names across and down) nor points (X, Y or Latitude, Longitude)"
            table.refuse(cause, table.header_row, option="columns")
        table.meanings |= dict.fromkeys(across, "cost")
        table.note("only its columns have names, so its rows are taken to be in the same order")
        return [table.headings[at] for at in across]
    table.meanings[at] = "name"
    names = list(map(cell_text, table.cells(at)))
    known = set(map(folded, names))
    for position in (own for own in range(len(table.headings)) if own not in table.meanings):
        heading, cells = table.headings[position], table.sample(position)
        if heading and (folded(heading) in known or (position > at and are_figures(cells))):
            is_a_sum = table.heading(position).words <= {"total", "mean"} and folded(heading) not in known
            table.meanings[position] = IGNORED if is_a_sum else "cost"
        elif cells:
            table.meanings[position] = "cost" if position > at and are_figures(cells) else DETAIL
    if details := table.with_meaning(DETAIL):
        table.note(f"what stands in column {table.named(details)} is no cost, and is kept as a detail")
    return names


def _is_all_costs(rows: list[list[Cell]]) -> bool:
    """If so it is square and all numbers, with one and the same on its diagonal."""
    edges = [cell_text(cell) for cell in [*rows[0], *(row[0] for row in rows if row)]] if rows else []
    is_numeric = all(not text or text in _FORBIDDEN or (text[-1].isdigit() and not text[0].isalpha()) for text in edges)
    width = max(
        (at + 1 for row in (*rows[:1], *rows[-1:]) for at, cell in enumerate(row) if cell_text(cell)), default=0
    )
    diagonal = {cell_text(row[at]) if at < len(row) else "" for at, row in enumerate(rows)}
    return is_numeric and len(diagonal) == 1 and len(rows) - (diagonal == {""}) <= width <= len(rows) > 1


def _without_a_header(table: Table, rows: list[tuple[int, list[Cell]]], first: int, side: int) -> list[str]:
    across, down = [cell_text(cell) for cell in rows[0][1][side + 1 :]], [cell_text(row[side]) for _, row in rows[1:]]
    if (
        side == first
        and across == down
        and len(down) > 2
        and all(map(str.isdigit, down))
        and all(int(a) < int(b) for a, b in pairwise(down))
    ):
        cause = "may hold stops' numbers or costs; empty its first cell if they are numbers, or else add names"
        table.refuse(cause, table.header_row)
    table.header_row, table.rows, table.headings = 0, rows, [""] * (side + len(rows))
    table.meanings = dict.fromkeys(range(side, side + len(rows)), "cost") | ({first: "name"} if side > first else {})
    if side > first:
        table.note("only its rows have names, so its columns are taken to be in the same order")
        return list(map(cell_text, table.cells(first)))
    table.note("it has no names, so the stops are numbered")
    return [str(number) for number in range(1, len(rows) + 1)]


def _columns_by_name(table: Table, names: list[str]) -> dict[str, int]:
    """In the order of the columns, and spelt as the rows are, since headings are often in capitals."""
    positions, known, columns = table.with_meaning("cost"), set(names), dict[str, int]()
    if not table.header_row:
        columns = dict(zip(names, positions, strict=True))
    spelt = {folded(name): name for name in names}
    for position in positions if table.header_row else ():
        heading = table.headings[position]
        if (name := heading if heading in known else spelt.get(folded(heading), heading)) in columns or not name:
            table.refuse("has the same name as another column" if name else "has no name", table.header_row, position)
        columns[name] = position
    seen = set[str]()
    for (number, _), name in zip(table.rows, names, strict=True):
        if name in seen or name not in columns:
            cause = (
                "has a row already" if name in seen else f"heads no column{suggestion(name, columns.keys() - known)}"
            )
            table.refuse(f"{quoted(name)} {cause}", number)
        seen.add(name)
    for name in [name for name in columns if name not in seen] if not table.problems else ():
        table.refuse(f"{quoted(name)} has no row", table.header_row, columns[name], "columns")
    return columns


def _empty_triangle(cells: list[list[Cell]]) -> int:
    """1 if all above the diagonal is empty, -1 if all below, or else 0."""
    if not any(any(map(cell_text, row[at + 1 :])) for at, row in enumerate(cells)):
        return 1
    return -1 if not any(any(map(cell_text, row[:at])) for at, row in enumerate(cells)) else 0


def _cost_reader(mark: DecimalMark | None) -> Callable[[Cell], float | None]:
    """Times become minutes. Any other unit must be the same in all cells."""
    units: list[str] = []

    @cache
    def read(cell: Cell) -> float | None:
        check_unbroken(cell)
        if not (text := cell_text(cell)):
            raise ValueError("is empty; give its cost, or x to forbid it")
        if text.lower() in _FORBIDDEN:
            return None
        if ":" in text or re.search(r"\d ?(min|h)", text):
            cost, unit = read_seconds(cell, mark, 60) / 60, "min"
        else:
            cost, unit = read_quantity(cell, mark)
        if unit:
            if not unit_named(unit):
                raise ValueError(f"{quoted(text)} is not a number")
            units.append(unit)
            if unit_named(unit) != unit_named(units[0]):
                raise ValueError(f"{quoted(text)} is in {unit}, and other costs are in {units[0]}")
        return int(cost) if cost % 1 == 0 and abs(cost) < 1e15 else cost

    return read
