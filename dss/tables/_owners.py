"""Rows that belong together, as the operations of an order do. A carried column names their owner."""

from collections.abc import Container
from itertools import groupby

from dss.tables._origins import Row
from dss.tables._sheet import Cell, cell_text, is_ditto
from dss.tables._table import Table


def lift_details(table: Table, groups: list[list[Row]], of_rows: Container[str], of_owners: Container[str]) -> None:
    """A detail is the owner's if all its rows have it alike, or its first alone where the name is also given once.

    One that earlier files showed to be `of_rows` stays so. One `of_owners` that proves not to be is taken from them.
    """
    is_named_once = not all(table.cells(_owner(table) or 0))
    for name in list(groups[0][0].get("details") or ()) if groups else ():
        columns = [[row.get("details")[name] for row in group] for group in groups]
        is_alike = all(len(set(texts)) == 1 or (is_named_once and not any(texts[1:])) for texts in columns)
        is_lifted = is_alike and name not in of_rows
        for row in (row for group in groups for row in group) if is_lifted or name in of_owners else ():
            row.record.values.setdefault("owner_details", {})[name] = (
                row.get("details").pop(name) if is_lifted else None
            )


def fill_down(table: Table) -> None:
    """What stands only on the first row of an order is given to its other rows, since that row may be left out."""
    owner = _owner(table)
    if owner is None or not table.layout:
        return
    table.rows = [(number, [*row, *[""] * (len(table.headings) - len(row))]) for number, row in table.rows]
    rows = [row for _, row in table.rows]
    is_named_once = _carry(rows, owner)
    groups = [list(group) for _, group in groupby(rows, lambda row: cell_text(row[owner]))]
    for position in range(len(table.headings)):
        column = table.column_at(position)
        is_on_first_rows = all(
            cell_text(first[position]) and not any(cell_text(row[position]) for row in others)
            for first, *others in groups
        )
        if (column.clock_of or column.key) in table.layout.of_owner if column else is_named_once and is_on_first_rows:
            for group in groups:
                _carry(group, position)


def _carry(rows: list[list[Cell]], position: int) -> bool:
    """True if any cell was empty."""
    empty = [at for at, row in enumerate(rows) if at and (not cell_text(row[position]) or is_ditto(row[position]))]
    for at in empty:
        rows[at][position] = rows[at - 1][position]
    return bool(empty)


def _owner(table: Table) -> int | None:
    return next((at for at in table.meanings if (column := table.column_at(at)) and column.carried), None)
