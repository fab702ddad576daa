"""Reads a sheet as one kind of table."""

from dss.errors import InputError, quoted, suggestion
from dss.tables._columns import Layout, find_header
from dss.tables._options import ReadOptions, SheetChoice
from dss.tables._sheet import Sheet, cell_text
from dss.tables._table import Record, Table
from dss.tables._values import read_column


def read_table(sheet: Sheet, layout: Layout | None, options: ReadOptions) -> Table:
    table = Table(sheet, layout, *find_header(sheet, layout))
    if layout and table.headings:
        _check_row_count(table, layout)
        for note in sheet.notes:
            table.note(note)
        _map_columns(table, layout, options.sheets.get(sheet.name, SheetChoice()))
        _check_row_lengths(table)
        table.records = [Record(number, {}) for number, _ in table.rows]
        for column in layout.columns:
            if column.key in table.positions:
                read_column(table, column, options)
    return table


def _check_row_count(table: Table, layout: Layout) -> None:
    if layout.most_rows and len(table.rows) > layout.most_rows and len(layout.match(table.headings)) > 1:
        cause = f"has {len(table.rows):,} rows of {layout.title.lower()}; the limit is {layout.most_rows:,}"
        raise InputError([table.problem(cause)])


def _map_columns(table: Table, layout: Layout, choice: SheetChoice) -> None:
    labels = [table.label(position) for position in range(len(table.headings))]
    header_row = table.header_index + 1
    undecided = ["" if label in choice.columns else text for label, text in zip(labels, table.headings, strict=True)]
    table.positions = layout.match(undecided)
    for key, position in table.positions.items():
        if undecided.count(undecided[position]) > 1:
            table.problems.append(table.problem("two columns have this heading; rename or skip one", header_row, key))
    chosen = set()
    for label, key in choice.columns.items():
        if label not in labels:
            table.problems.append(table.problem(f"has no column {quoted(label)}{suggestion(label, labels)}"))
        elif key in chosen:
            table.problems.append(table.problem(f"column {quoted(label)} is mapped to the same field", header_row, key))
        elif key and not layout.column(key):
            hint = suggestion(key, [column.key for column in layout.columns], cutoff=0)
            table.problems.append(table.problem(f"{layout.title} has no field {quoted(key)}{hint}"))
        elif key:
            table.positions[key] = labels.index(label)
            chosen.add(key)
    absent = [column for column in layout.columns if column.key not in table.positions]
    for column in absent:
        if column.required:
            table.problems.append(table.problem(f"needs a column {quoted(column.title)}", header_row))
    for position, label in enumerate(labels):
        if position not in table.positions.values() and label not in choice.columns and any(table.cells(position)):
            table.note(f"column {quoted(label)} is not used{suggestion(label, [column.title for column in absent])}")


def _check_row_lengths(table: Table) -> None:
    """In a CSV, a stray delimiter shifts every later cell of its row."""
    if table.sheet.delimiter:
        for number, row in table.rows:
            if any(map(cell_text, row[len(table.headings) :])):
                cause = (
                    f"has more cells than the header; put quotes round any value that holds {table.sheet.delimiter!r}"
                )
                table.problems.append(table.problem(cause, number))
