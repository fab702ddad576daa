"""Each sheet as the preview shows it: what its columns mean, and its first rows as they were understood."""

from contextlib import suppress
from datetime import datetime
from typing import Any, NamedTuple

from dss.imports.controls import Answer, Control, Controls, answer
from dss.tables import DETAIL, FAULTY, IGNORED, UNIT, Layout, PerPiece, Reading, Table, cell_text, listed

_ROWS_SHOWN = 5
_MOST_COLUMNS = 100

_TIMES = {"min": "minutes", "h": "hours", "s": "seconds", "mm:ss": "minutes:seconds"}
_PACES = {f"{unit}/piece": f"{name} for each piece" for unit, name in list(_TIMES.items())[:3]}
_PACES |= {"min/1000": "minutes for 1,000"}
_RATES = {"pieces/h": "pieces an hour", "pieces/min": "pieces a minute", "sheets/h": "sheets an hour"}
_RATES |= {"1000/h": "thousands an hour"}
_TOTALS = {f"total {unit}": f"{name}, for all its calls together" for unit, name in list(_TIMES.items())[:3]}
_RANKS = {"1 first": "1 goes first", "1 last": "1 goes last"}
UNITS = {
    "minutes": _TIMES,
    "wait": _TIMES | {"days": "days"},
    "amount": _TIMES | {"days": "days"} | _PACES,
    "work": _TIMES | _PACES | _RATES,
    "rate": _RATES | _PACES,
    "seconds": _TIMES | {"hh:mm": "hours:minutes", "ms": "milliseconds"} | _TOTALS,
    "priority": _RANKS,
    "whole": {"pieces": "ones", "1000": "thousands"},
    "number": {"per interval": "a plain number", "per h": "a number for each hour"},
    "figure": {},
    "cell": {},
}
_SHOWN_IN = {"minutes": "min", "work": "min", "wait": "min", "seconds": "s", "rate": "an hour", "percent": "%"}


class CellView(NamedTuple):
    understood: str
    written: str  # where that differs
    look: str


class ColumnView(NamedTuple):
    label: str
    meaning: Control
    unit: Control | None


class SheetView(NamedTuple):
    table: Table
    kind: Control
    row_count: int
    columns: list[ColumnView]
    rows: list[tuple[str, list[CellView]]]
    filters: list[Answer]  # each says which rows are read, and takes that back


def sheet_view(table: Table, reading: Reading, controls: Controls) -> SheetView:
    shown = [at for at, heading in enumerate(table.headings[:_MOST_COLUMNS]) if heading or table.sample(at)]
    kinds = {layout.key: layout.title for layout in reading.layouts} | {"": "Nothing: skip it"}
    rows = [
        (table.sheet.cell_place(number, None).split()[-1], [_cell(table, index, at) for at in shown])
        for index, (number, _) in enumerate(table.rows[:_ROWS_SHOWN])
    ]
    path = ["sheets", table.sheet.name]
    return SheetView(
        table,
        controls.add([*path, "table"], table.layout.key if table.layout else "", kinds),
        len(table.rows) + table.rows_unseen,
        [
            ColumnView(table.label(at), meaning_control(table, at, controls), unit_control(table, at, controls))
            for at in shown
        ],
        rows,
        [
            answer(f"Only the rows with {listed(values)} under {label} are read.", [*path, "only", label], False)
            for label, values in table.choice.only.items()
            if values
        ],
    )


def path_of(table: Table, key: str, position: int) -> list[str]:
    return ["sheets", table.sheet.name, key, table.label(position)]


def meanings_in(layout: Layout | None) -> dict[str, str]:
    if not layout:
        return {}
    others = {DETAIL: "Keep as a detail"} if layout.keeps_details else {}
    others |= {UNIT: "Units of another column", IGNORED: "Not used"}
    return {key: column.title for key, column in layout.fields.items()} | others


def meaning_control(table: Table, position: int, controls: Controls) -> Control:
    current = table.meanings.get(position, IGNORED)
    return controls.add(path_of(table, "columns", position), current, meanings_in(table.layout))


def unit_control(table: Table, position: int, controls: Controls, place: str = "") -> Control | None:
    column = table.column_at(position)
    if not column or column.kind not in UNITS or column.key == "name":
        return None
    chosen, unit = table.choice.units.get(table.label(position), ""), table.heading(position).unit
    units = _RANKS if "priority" in table.heading(position).words else UNITS[column.kind]
    found = units.get(str(unit), str(unit)) if unit and not chosen else ""
    as_written = {"": f"{found}, as written" if found else "As written"}
    choices = as_written | units | ({chosen: units.get(chosen, chosen)} if chosen else {})
    return controls.add(path_of(table, "units", position), chosen, choices if units else None, place)


def _cell(table: Table, index: int, position: int) -> CellView:
    row, column = table.rows[index][1], table.column_at(position)
    written = cell_text(row[position]) if position < len(row) else ""
    if position not in table.values or not column:
        return CellView(written, "", "" if column else "muted")
    if (value := table.values[position][index]) is FAULTY:
        return CellView(written or "(empty)", "", "bad")
    unit = _SHOWN_IN.get(column.kind) or table.units.get(position) or ""
    if column.kind in ("figure", "cell", "amount") and not unit:
        unit = str(table.heading(position).unit or "") if column.kind != "amount" else ""
    understood = in_words(
        value, "min a piece" if isinstance(value, PerPiece) else unit, is_text=column.kind in ("text", "cell")
    )
    is_plain = understood.replace(",", "").removesuffix(f" {unit}") == written
    return CellView(understood, "" if is_plain or understood == written else written, "")


def in_words(value: Any, unit: str = "", *, is_text: bool = False) -> str:
    """A value of a document, so that no day can be taken for a month and no decimal for thousands."""
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, int | float):
        return f"{value:,.10g} {unit}".strip()
    if isinstance(value, list):
        return ", ".join(map(in_words, value))
    if value and not is_text and value[:4].isdigit() and value[4:5] == "-":
        with suppress(ValueError):
            moment = datetime.fromisoformat(value)
            return f"{moment:%a} {moment.day} {moment:%b %Y}" + f", {moment:%H:%M %Z}".rstrip() * ("T" in value)
    return value or ""
