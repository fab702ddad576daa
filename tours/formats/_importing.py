"""A tour from files, recognised by their content: JSON, TSPLIB, or tables of points, costs and forbidden arcs."""

from collections.abc import Sequence
from pathlib import Path

from dss.documents import MAX_NAME_LENGTH, Json
from dss.errors import InputError, Problem, quoted
from dss.tables import (
    Column,
    File,
    Layout,
    ReadOptions,
    Sheet,
    SheetChoice,
    Table,
    cell_text,
    read_document,
    read_files,
    read_sheets,
    read_table,
)
from tours.documents import Tour, parse_tour
from tours.documents._tour import MAX_STOPS
from tours.formats._matrices import has_names_on_both_sides, read_matrix
from tours.formats._tsplib import read_tsplib

POINTS = Layout(
    "points",
    "Points",
    (
        Column(
            "name",
            "Name",
            also="stop, stop name, customer, client, shop, place, location, city, town, address, label, node, id",
        ),
        Column("x", "X", "number", "easting, x coordinate, x coord"),
        Column("y", "Y", "number", "northing, y coordinate, y coord"),
        Column("z", "Z", "number", "z coordinate, z coord"),
        Column("latitude", "Latitude", "number", "lat"),
        Column("longitude", "Longitude", "number", "lon, long, lng"),
    ),
    most_rows=MAX_STOPS,
)
FORBIDDEN = Layout(
    "forbidden",
    "Forbidden",
    (Column("from", "From", required=True), Column("to", "To", required=True), Column("both_ways", "Both ways")),
)
_ANSWERS = dict.fromkeys(["yes", "y", "true", "x", "1"], True) | dict.fromkeys(["no", "n", "false", "0", ""], False)


def read_tour(*paths: str | Path, options: ReadOptions | None = None) -> Tour:
    """Raises InputError."""
    return import_tour(read_files(paths), options or ReadOptions())[0]


def import_tour(files: Sequence[File], options: ReadOptions, beneath: Json | None = None) -> tuple[Tour, list[str]]:
    """The tour, and notes on what was assumed. `beneath` has what the files need not give."""
    document, tables, notes = dict(beneath or {}), dict[str, Table](), list[str]()
    given: Json = {}
    for file in files:
        if (whole := read_document(file, options.encoding, read_tsplib)) is not None:
            _add(given, whole, file.name)
            continue
        sheets = [
            sheet for sheet in read_sheets([file], options.encoding) if not sheet.hidden and any(map(any, sheet.rows))
        ]
        if not sheets:
            raise InputError.at(file.name, "is empty")
        document.setdefault("name", Path(file.name).stem[:MAX_NAME_LENGTH].strip() or "Tour")
        for sheet in sheets:
            if len(sheets) > 1 and _is_prose(sheet):
                notes.append(f"{sheet.place}: skipped, since it is no table")
                continue
            _add(given, _from_sheet(sheet, options, tables, notes), sheet.place)
    try:
        return parse_tour(document | given), notes
    except InputError as error:
        raise InputError(
            _placed(problem, tables, files[0].name if files else "") for problem in error.problems
        ) from None


def has_stops(file: File, options: ReadOptions) -> bool:
    """Or else it lists only forbidden arcs."""
    if read_document(file, options.encoding, read_tsplib) is not None:
        return True
    sheets = read_sheets([file], options.encoding)
    return not all(read_table(sheet, FORBIDDEN, options).is_complete and sheet.rows for sheet in sheets)


def _is_prose(sheet: Sheet) -> bool:
    return all(sum(map(bool, map(cell_text, row))) < 2 for row in sheet.rows)


def _add(document: Json, more: Json, place: str) -> None:
    """Costs and points may come apart, for the same stops."""
    if "stops" in document and "stops" in more:
        if odd := set(document["stops"]) ^ set(more["stops"]):
            raise InputError.at(place, f"has other stops than the table before it: {quoted(min(odd))} is in one only")
        drawn, priced = (more, document) if "points" in more else (document, more)
        if "points" in drawn:
            point_of = dict(zip(drawn["stops"], drawn["points"], strict=False))
            drawn |= {"stops": priced["stops"], "points": [point_of[stop] for stop in priced["stops"]]}
    if twice := document.keys() & more.keys() & {"costs", "points", "forbidden"}:
        raise InputError.at(place, f"gives the {min(twice)} a second time; keep one tour to an import")
    document |= more


def _from_sheet(sheet: Sheet, options: ReadOptions, tables: dict[str, Table], notes: list[str]) -> Json:
    if not has_names_on_both_sides(sheet):
        points = _points_table(sheet, options)
        for axes in (("latitude", "longitude"), ("x", "y", "z"), ("x", "y")):
            if points.positions.keys() >= set(axes):
                tables["points"] = tables["stops"] = points
                notes += points.notes
                return _points(points, axes)
        if (arcs := read_table(sheet, FORBIDDEN, options)).is_complete:
            tables["forbidden"] = arcs
            return {"forbidden": _forbidden(arcs)}
    matrix, its_notes = read_matrix(sheet, options.decimal)
    notes += its_notes
    return matrix


def _points_table(sheet: Sheet, options: ReadOptions) -> Table:
    """No angle has thousands, and a column of text under any heading may hold the names."""
    table = read_table(sheet, POINTS, options)
    angles = [
        cell
        for key in ("latitude", "longitude")
        if key in table.positions
        for cell in table.cells(table.positions[key])
    ]
    if angles and not options.decimal:
        options = options.model_copy(
            update={"decimal": "comma" if any("," in cell_text(cell) for cell in angles) else "point"}
        )
    spare = [at for at in range(len(table.headings)) if at not in table.positions.values() and all(table.cells(at))]
    if "name" not in table.positions and spare:
        options = options.model_copy(
            update={"sheets": {sheet.name: SheetChoice(columns={table.label(spare[0]): "name"})}}
        )
    table = read_table(sheet, POINTS, options)
    if "name" not in table.positions:
        table.note("it has no names, so the stops are numbered")
    return table


def _points(table: Table, axes: Sequence[str]) -> Json:
    needed = [key for key in ("name", *axes) if key in table.positions]
    empty = [(record, key) for record in table.records for key in needed if record.values.get(key, 0) is None]
    if problems := table.problems + [table.problem("is empty", record.row, key) for record, key in empty]:
        raise InputError(problems)
    if not table.records:
        raise InputError([table.problem("has no rows under its headings")])
    stops = [record.values.get("name", str(number)) for number, record in enumerate(table.records, start=1)]
    if stops[-1].lower().rstrip(":") in ("total", "totals", "sum", "average"):
        raise InputError(
            [table.problem("looks like a row of totals; delete it, or rename the stop", table.records[-1].row)]
        )
    points = [[record.values[axis] for axis in axes] for record in table.records]
    return {"stops": stops, "points": points} | ({"distance": "great-circle"} if "latitude" in axes else {})


def _forbidden(table: Table) -> list[Json]:
    if any(cell for at in range(len(table.headings)) if at not in table.positions.values() for cell in table.cells(at)):
        cause = "lists pairs with more than From, To and Both ways; give costs as a matrix, with names across and down"
        raise InputError([table.problem(cause, table.header_index + 1)])
    answers = [_ANSWERS.get((record.values.get("both_ways") or "").lower()) for record in table.records]
    odd = [record for record, answer in zip(table.records, answers, strict=True) if answer is None]
    if problems := table.problems + [table.problem("must be yes or no", record.row, "both_ways") for record in odd]:
        raise InputError(problems)
    return [
        {key: record.values[key] for key in ("from", "to")} | ({"both_ways": True} if answer else {})
        for record, answer in zip(table.records, answers, strict=True)
    ]


def _placed(problem: Problem, tables: dict[str, Table], file_name: str) -> Problem:
    match problem.path:
        case (str(section), int(index), *rest) if section in tables:
            table, axes = (
                tables[section],
                ("latitude", "longitude") if "latitude" in tables[section].positions else "xyz",
            )
            key = "name" if not rest else axes[rest[0]] if isinstance(rest[0], int) else str(rest[0])
            return table.problem(problem.message, table.records[index].row, key)
    return InputError([problem]).within(file_name).problems[0]
