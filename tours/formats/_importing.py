"""A tour from files, recognised by their content: JSON, TSPLIB, or tables of points, costs and forbidden arcs."""

from collections.abc import Sequence
from pathlib import Path

from dss.documents import Json
from dss.errors import InputError, Problem, quoted
from dss.tables import (
    MATRIX,
    File,
    Layout,
    Reading,
    ReadOptions,
    Sheet,
    Table,
    are_figures,
    cell_text,
    distinct_names,
    is_a_matrix,
    map_table,
    read_matrix,
    read_pairs,
    read_paths,
    share_of,
)
from tours.documents import Tour, parse_tour
from tours.documents._doubts import doubts_about
from tours.documents._tour import MAX_STOPS
from tours.formats._layouts import AXES, FORBIDDEN, LAYOUTS, PAIRS, POINTS
from tours.formats._tsplib import read_tsplib


def read_tour(*paths: str | Path, options: ReadOptions | None = None) -> Tour:
    """Raises InputError."""
    return read_paths(import_tour, paths, options)


def import_tour(files: Sequence[File], reading: Reading, beneath: Json | None = None) -> Tour:
    """`beneath` has what the files need not give. Raises InputError."""
    document, given = dict(beneath or {}), dict[str, object]()
    wholes, tables = reading.documents(files, read_tsplib)
    for name, whole in wholes:
        _add(given, whole, name)
    if tables:
        document.setdefault("name", tables[0].title or "Tour")
    sheets = reading.sheets(tables)
    for file in (file for file in tables if all(sheet.file != file.name for sheet in sheets)):
        raise InputError.at(file.name, "is empty")
    for sheet in sheets:
        table = reading.table(sheet, LAYOUTS, lambda own: _layout_of(own, reading.options))
        if len(sheets) > 1 and sum(map(bool, table.headings)) < 2:
            reading.skip(table, "it is no table")
        if table.layout:
            _add(given, _READERS[table.layout.key](table, reading), sheet.place)
    reading.check()
    try:
        tour = parse_tour(document | given)
    except InputError as error:
        raise InputError(_placed(own, reading, files[0].name if files else "") for own in error.problems) from None
    for doubt in doubts_about(tour):
        reading.warn(doubt)
    return tour


def has_stops(file: File) -> bool:
    """Or else it lists only forbidden arcs."""
    try:
        return {_layout_of(sheet, ReadOptions()).key for sheet in Reading().sheets([file])} != {FORBIDDEN.key}
    except InputError:  # which reading it will tell
        return True


def _layout_of(sheet: Sheet, options: ReadOptions) -> Layout:
    if is_a_matrix(sheet):
        return MATRIX
    points = map_table(sheet, POINTS, options)
    if _axes(points) or points.positions.keys() - {"name"}:
        return POINTS
    return next((own for own in (PAIRS, FORBIDDEN) if map_table(sheet, own, options).is_complete), MATRIX)


def _axes(table: Table) -> tuple[str, ...]:
    """Whatever its heading, a column may hold both coordinates."""
    if not (axes := next((axes for axes in AXES if table.positions.keys() >= set(axes)), ())):
        for position in (at for at in table.unused() if share_of("position", table.sample(at)) > 0.8):
            table.meanings[position] = "position"
            return ("position",)
    return axes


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
    details = document.get("details", {}) | more.get("details", {})
    document |= {key: own for key, own in (more | {"details": details}).items() if own or key != "details"}


def _matrix(table: Table, reading: Reading) -> Json:
    matrix = read_matrix(table)
    return {"stops": matrix.names, "costs": matrix.costs, "details": matrix.details} if matrix else {}


def _points(table: Table, reading: Reading) -> Json:
    axes = _axes(table)
    table.meanings = {
        at: key for at, key in table.meanings.items() if key in axes or all(key not in own for own in AXES)
    }
    if "name" not in table.positions:
        full = (at for at in table.unused() if all(table.cells(at)) and not table.is_decided(at))
        table.meanings |= dict.fromkeys(sorted(full, key=lambda at: are_figures(table.sample(at)))[:1], "name")
    if not axes:
        table.refuse("needs columns X and Y, or Latitude and Longitude", table.header_row, option="columns")
    elif not reading.read(table).rows:
        table.refuse("has no rows under its headings")
    for record, key in ((record, key) for record in table.records for key in ("name", *axes)):
        if record.values.get(key, 0) is None:
            table.refuse("is empty", record.row, key)
    if table.problems:
        return {}
    if len(units := {str(table.heading(table.positions[key]).unit or "") for key in axes} - {""}) > 1:
        table.refuse(f"has coordinates in {' and '.join(sorted(units))}; give them in one unit", option="units")
    stops = distinct_names(table, "stop")
    points = [
        own[axes[0]] if len(axes) == 1 else [own[key] for key in axes] for own in (r.values for r in table.records)
    ]
    if axes == ("turned",):
        points = [point[::-1] for point in points]
    elif axes == ("position",):
        table.note(f"the first stop is read as at latitude {points[0][0]:g} and longitude {points[0][1]:g}")
    depots = [number for number, row in table.rows if "depot" in (cell_text(cell).casefold() for cell in row)]
    if depots and depots[0] != table.rows[0][0]:
        table.warn("seems to be the depot, but a tour starts at the first stop unless another is chosen", depots[0])
    on_the_globe = {"distance": "great-circle"} if "x" not in axes else {}
    return {"stops": stops, "points": points, "details": table.details_by_name(stops)} | on_the_globe


def _forbidden(table: Table, reading: Reading) -> Json:
    for position in (at for at in table.unused() if are_figures(table.sample(at))):
        table.refuse(
            "holds numbers beside pairs of stops; say whether they are costs", None, position, "columns", "cost"
        )
    return {
        "forbidden": [{key: own for key, own in record.values.items() if own} for record in reading.read(table).records]
    }


def _pairs(table: Table, reading: Reading) -> Json:
    stops, costs, _ = read_pairs(reading.read(table), MAX_STOPS)
    return {"stops": stops, "costs": costs}


_READERS = {MATRIX.key: _matrix, POINTS.key: _points, FORBIDDEN.key: _forbidden, PAIRS.key: _pairs}


def _placed(problem: Problem, reading: Reading, file_name: str) -> Problem:
    tables = {table.layout.key: table for table in reading.tables if table.layout}
    match problem.path:
        case ("stops" | "points" | "forbidden" as section, int(index), *rest):
            if table := tables.get("forbidden" if section == "forbidden" else "points"):
                axes = _axes(table) * 2 if section == "points" else ()
                key = "name" if not rest else axes[rest[0]] if isinstance(rest[0], int) else str(rest[0])
                return table.problem(problem.message, table.records[index].row, key)
    return InputError([problem]).within(file_name).problems[0]
