"""Reads a column's cells. What one cell leaves open, its heading or the rest of its column may settle."""

from collections.abc import Callable, Sequence
from typing import Any

from dss.errors import quoted
from dss.tables._columns import DATES, TIMES, Column
from dss.tables._date_columns import date_reader, with_clock
from dss.tables._dates import AmbiguousDateError
from dss.tables._durations import UnitNeededError, duration_reader
from dss.tables._evidence import is_a_number
from dss.tables._figures import read_figures, read_quantity
from dss.tables._levels import priority_scale, read_priority, read_yes, scale_of_ranks
from dss.tables._numbers import AmbiguousNumberError, decimal_mark_of
from dss.tables._options import DecimalMark
from dss.tables._places import read_angle, read_position
from dss.tables._sheet import Cell, cell_text, check_unbroken, is_ditto, is_empty, is_unknown
from dss.tables._table import FAULTY, Table
from dss.tables._unit_columns import row_units
from dss.tables._units import Unit, unit_named

Reader = Callable[[Cell, Unit | None], Any]  # with the unit of the cell's row

_NUMERIC = (*TIMES, "whole", "number", "money", "hourly", "percent", "figure", "rate")
_OPTIONS = {AmbiguousDateError: "dates", AmbiguousNumberError: "decimal", UnitNeededError: "units"}
_UNITS_IN_CELLS = {
    "whole": ("count",),
    "number": ("count", "money"),
    "money": ("money",),
    "hourly": ("money", "money/time"),
    "percent": ("share",),
}
_MOST_FAULTS = 5_000  # in a column


def read_values(table: Table) -> None:
    units, columns = row_units(table), {at: found for at in sorted(table.meanings) if (found := table.column_at(at))}
    mark = sheet_mark(table)
    for position, column in columns.items():
        if column.kind == "cell":
            continue
        cells = table.cells(position)
        if column.kind == "figure":
            _read_figures(table, position, cells, mark)
        else:
            own = table.options.decimal or (decimal_mark_of(cells) if column.kind in _NUMERIC else None) or mark
            _read_column(
                table, position, column, cells, _reader(table, position, column, cells, own), units.get(position)
            )
    for position, column in columns.items():
        if column.clock_of:
            with_clock(table, position, column.clock_of)


def sheet_mark(table: Table) -> DecimalMark | None:
    """The decimal mark that the table's numbers show, taken together."""
    numeric = (at for at in table.meanings if (column := table.column_at(at)) and column.kind in _NUMERIC)
    return table.options.decimal or decimal_mark_of(cell for at in numeric for cell in table.sample(at))


def report_faults(table: Table, position: int, faults: Sequence[tuple[int, ValueError]]) -> None:
    """Each by its index among the rows. What one answer would settle is asked once."""
    asked = set()
    for index, error in faults[:_MOST_FAULTS]:
        if not (option := _OPTIONS.get(type(error))):
            table.refuse(str(error), table.rows[index][0], position)
        elif option not in asked:
            asked.add(option)
            table.refuse(
                f"{error}{'; say which is meant' * (option != 'units')}", table.rows[index][0], position, option
            )


def warn_of_unknowns(table: Table, position: int, cells: Sequence[Cell]) -> None:
    if unknown := [index for index, cell in enumerate(cells) if is_unknown(cell)]:
        others = f", as {'is 1 more cell' if len(unknown) == 2 else f'are {len(unknown) - 1:,} more cells'} like it"
        cause = f"{quoted(cell_text(cells[unknown[0]]))} is taken as missing{others * (len(unknown) > 1)}"
        table.warn(cause, table.rows[unknown[0]][0], position)


def _read_figures(table: Table, position: int, cells: list[Cell], mark: DecimalMark | None) -> None:
    own = table.options.decimal or decimal_mark_of(table.sample(position)) or mark
    values, table.units[position], faults = read_figures(
        cells, own, table.heading(position), "", table.sheet.likely_mark
    )
    report_faults(table, position, list(faults.items()))
    if None in values:
        warn_of_unknowns(table, position, cells)
    table.values[position] = [FAULTY if at in faults else own for at, own in enumerate(values)] if faults else values


def _read_column(
    table: Table, position: int, column: Column, cells: list[Cell], read: Reader, units: list[Unit | None] | None
) -> None:
    is_needed = column.required and set(column.unless).isdisjoint(table.meanings.values())
    known: dict[tuple[Cell, Unit | None], Any] = {}  # most columns repeat a few values
    values, faults = list[Any](), list[tuple[int, ValueError]]()
    for key in zip(cells, units or [None] * len(cells), strict=True):
        try:
            if key not in known or isinstance(key[0], bool):
                known[key] = _read_cell(*key, column, read)
            is_carried = column.carried and values and (known[key] is None or is_ditto(key[0]))
            value = values[-1] if is_carried else known[key]
            if value is None and is_needed:
                raise ValueError("is empty, and is required" if is_empty(key[0]) else f"{quoted(key[0])} is no value")
            values.append(value)
        except ValueError as error:
            faults.append((len(values), error))
            values.append(FAULTY)
    table.values[position] = values
    report_faults(table, position, faults)
    if column.kind != "text" and not is_needed and None in values:
        warn_of_unknowns(table, position, cells)


def _read_cell(cell: Cell, unit: Unit | None, column: Column, read: Reader) -> Any:
    check_unbroken(cell)
    if column.kind == "text":
        return cell_text(cell) or None
    try:
        return None if is_empty(cell) or is_unknown(cell) else read(cell, unit)
    except OverflowError:
        raise ValueError(f"{quoted(cell_text(cell))} is too large") from None


def _reader(table: Table, position: int, column: Column, cells: list[Cell], mark: DecimalMark | None) -> Reader:
    kind = column.kind
    if kind in (*TIMES, "rate"):
        return duration_reader(table, position, column, cells, mark)
    if kind in _NUMERIC:
        return _number_reader(table, position, column, mark)
    read: Callable[[Cell], Any] = read_yes
    if kind in DATES:
        read = date_reader(table, position, column, cells)
    elif kind == "priority":
        scale = _priorities(table, position, cells, highest=3)
        return lambda cell, unit: read_priority(cell, scale)
    elif kind == "position":
        axes = [word for word in table.heading(position).subject + table.heading(position).asides if "itude" in word]
        return lambda cell, unit: read_position(cell, longitude_first=axes[:1] == ["longitude"])
    elif kind == "latitude" or kind == "longitude":
        is_west = not table.heading(position).words.isdisjoint(["w", "west", "south"])
        return lambda cell, unit: -abs(read_angle(cell, kind)) if is_west else read_angle(cell, kind)
    return lambda cell, unit: read(cell)


def _priorities(table: Table, position: int, cells: list[Cell], highest: int | None = None) -> dict[str, int]:
    """What each word counts; or each number, if they run the other way or beyond the `highest`."""
    label, one_is_first = quoted(table.label(position)), table.heading(position).one_is_first
    ranks = sorted({int(text) for text in map(cell_text, cells) if text.isdecimal() and len(text) < 4})
    is_foreign = any(own.title != table.headings[at] for at in table.meanings if (own := table.column_at(at)))
    if not (scale := priority_scale(cells)) and ranks:
        if one_is_first is None and highest and ranks[-1] > highest:
            if sum(cell_text(cell) in {str(own) for own in ranks if own > highest} for cell in cells) == 1:
                return {}  # the one cell is at fault
            table.refuse(f"runs up to {ranks[-1]}; say whether 1 is first or last", None, position, "units")
        elif one_is_first is None and len(ranks) > 1 and is_foreign:
            table.note(f"in column {label}, the highest number is taken to go first")
        scale = scale_of_ranks(ranks, highest, bool(one_is_first))
    if any(word != str(number) for word, number in scale.items()) and not table.problems:
        meanings = ", ".join(f"{word} as {number}" for word, number in scale.items())
        table.note(f"column {label} is read with {meanings}; the highest goes first")
    return scale


def _number_reader(table: Table, position: int, column: Column, mark: DecimalMark | None) -> Reader:
    is_whole, heading = column.kind in ("whole", "percent"), table.heading(position)
    levels = _priorities(table, position, table.cells(position)) if "priority" in heading.words else {}
    # A spreadsheet keeps 40% as 0.4.
    shares = [cell for cell in table.sample(position) if isinstance(cell, float)] if column.kind == "percent" else []
    are_shares = max(shares, default=2) <= 1 and any(share % 1 for share in shares)

    def read(cell: Cell, unit: Unit | None) -> float:
        if levels and (cell_text(cell) in levels or not is_a_number(cell)):
            return read_priority(cell, levels)
        number, text = read_quantity(cell, mark, whole=is_whole)
        unit = unit_named(text) if text else unit or heading.unit
        if text and not (unit and unit.shape in _UNITS_IN_CELLS[column.kind]):
            raise ValueError(f"{quoted(cell_text(cell))} is not a number")
        number *= unit.size if unit and unit.shape == "count" else 100 if are_shares and not text else 1
        if column.kind == "hourly" and unit and unit.per and unit.per.dimension == "time":
            number *= 60 / unit.per.size
        if is_whole and abs(number - round(number)) > 1e-9:
            raise ValueError(f"{quoted(cell_text(cell))} is not a whole number")
        return round(number) if is_whole else number

    return read
