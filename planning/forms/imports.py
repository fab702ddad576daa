"""The answers given on an import's preview page."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from dss.documents import Json, parse
from dss.tables import ReadOptions, Table, cell_text

_SAMPLE_ROWS = 4
_MOST_COLUMNS = 100


class ColumnView(NamedTuple):
    label: str
    key: str


class SheetView(NamedTuple):
    table: Table
    columns: list[ColumnView]
    sample: list[tuple[int, list[str]]]


def sheet_views(tables: Sequence[Table]) -> list[SheetView]:
    views = []
    for table in tables:
        keys = {position: key for key, position in table.positions.items()}
        shown = [p for p, heading in enumerate(table.headings) if heading or any(table.cells(p))][:_MOST_COLUMNS]
        sample = [
            (n, [cell_text(row[p]) if p < len(row) else "" for p in shown]) for n, row in table.rows[:_SAMPLE_ROWS]
        ]
        views.append(SheetView(table, [ColumnView(table.label(p), keys.get(p, "")) for p in shown], sample))
    return views


def read_options(data: Mapping[str, object]) -> ReadOptions:
    """A sheet whose kind of table was just changed gets its columns matched afresh."""
    options: Json = {key: data[key] for key in ("dates", "decimal", "encoding") if data.get(key)}
    sheets: Json = {}
    index = 0
    while name := data.get(f"sheet-{index}"):
        table = data.get(f"table-{index}", "")
        columns = _columns(data, index) if table == data.get(f"shown-table-{index}") else {}
        sheets[str(name)] = {"table": table, "columns": columns}
        index += 1
    if data.get("encoding", "") == data.get("shown-encoding", ""):  # another encoding may spell the headings otherwise
        options["sheets"] = sheets
    return parse(ReadOptions, options)


def _columns(data: Mapping[str, object], sheet: int) -> dict[str, object]:
    columns: dict[str, object] = {}
    while label := data.get(f"column-{sheet}-{len(columns)}"):
        if label in columns:
            break
        columns[str(label)] = data.get(f"field-{sheet}-{len(columns)}", "")
    return columns
