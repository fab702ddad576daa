"""A table as columns of numbers, and which of them a model uses."""

from contextlib import suppress

from dss.documents import Json, parse
from dss.errors import InputError, quoted
from dss.tables import (
    FAULTY,
    Column,
    File,
    Layout,
    LongCsv,
    Reading,
    Table,
    are_figures,
    cell_text,
    choose_rows,
    is_a_number,
    is_an_id,
    read_heading,
    share_of,
)
from fitting.documents import Fit
from fitting.documents._fit import READY_MODELS
from fitting.documents._formula import parse_model, written
from fitting.documents._parsing import model_of, with_its_columns

_USUAL_MODEL = "setup-and-rate"
_OF_TIME_BY_COUNT = (_USUAL_MODEL, "learning-curve")
_COUNTS = {"quantity", "copy", "sheet", "piece", "unit", "count", "volume", "impression", "page", "size"}
_NUMBERS = "numbers"


def with_table(document: Json, file: File, reading: Reading, whole: bool, long: LongCsv | None = None) -> Json:
    table = _the_table(file, reading, _layout(document))
    is_ready = document.get("model", _USUAL_MODEL) in READY_MODELS
    names = {
        at: table.headings[at].replace("`", "'") if is_ready or table.meanings[at] == _NUMBERS else table.meanings[at]
        for at in table.with_meaning(*table.positions)
    }
    if not names:
        raise InputError.at(file.name, "has no column of numbers")
    if is_ready:
        document = {"model": _USUAL_MODEL} | _axes(table, names, document) | document
    used = _columns_used(parse(Fit, document | {"data": None}), table, list(names.values()))
    for position in (at for at, name in names.items() if name not in used and not whole):
        del table.meanings[position]
    reading.read(table)
    for position, name in names.items():
        if name in used and list(names.values()).count(name) > 1:
            table.refuse("two columns have this heading; rename or skip one", table.header_row, position, "columns")
        elif name not in used and FAULTY in table.values.get(position, ()):
            table.problems = [problem for problem in table.problems if problem.column != table.label(position)]
            table.note(f"column {quoted(name)} is left out, since not all of it is numbers")
            del table.values[position]
    reading.check()
    columns = long.numbers(table, table.values).T.tolist() if long else table.values.values()
    return document | {"data": {names[at]: column for at, column in zip(table.values, columns, strict=True)}}


def _layout(document: Json) -> Layout:
    """A name in the model takes the column that is headed just so, or the one that the user gives it."""
    names = ["x", "y"] if document.get("model", _USUAL_MODEL) in READY_MODELS else []
    with suppress(InputError):
        names += [name for side in parse_model(str(document.get("model"))) for name in side.names]
    titles = {"x": "x, which explains", "y": "y, which is explained"} if names == ["x", "y"] else {}
    named = (
        Column(titles.get(name, name), "figure", str(document.get(name, name)) if titles else name, name, exact=True)
        for name in names
    )
    others = Column("Numbers", "figure", key=_NUMBERS, exact=True, many=True)
    return Layout("observations", "Observations", (*named, others), dividing="machine press centre", has_any_units=True)


def _the_table(file: File, reading: Reading, layout: Layout) -> Table:
    tables = [reading.table(sheet, [layout], lambda sheet: layout) for sheet in reading.sheets([file])]
    if not (tables := [table for table in tables if table.layout]):
        raise InputError.at(file.name, "is empty")
    table = max(tables, key=lambda own: min(2, sum(are_figures(own.sample(at)) for at in range(len(own.headings)))))
    for other in (other for other in tables if other is not table):
        reading.skip(other, "only one sheet is read")
    if not table.rows:
        raise InputError([table.problem("has no rows under its headings")])
    if all(is_a_number(heading) for heading in table.headings if heading):
        raise InputError([table.problem("must name the columns, as in x,y", table.header_row)])
    choose_rows(table)
    table.meanings |= {at: _NUMBERS for at in table.unused() if table.headings[at] and are_figures(table.sample(at))}
    return table


def _axes(table: Table, names: dict[int, str], document: Json) -> Json:
    """A ready model's x and y: as chosen; or a time by a count; or else the last two, if no model was given."""
    axes = {key: names[at] for key, at in table.positions.items() if key in ("x", "y") and key not in document}
    spare = [at for at, name in names.items() if name not in (*axes.values(), document.get("x"), document.get("y"))]
    spare = measures if len(measures := [at for at in spare if not is_an_id(table, at)]) > 1 else spare
    if len(given := {*axes, *({"x", "y"} & document.keys())}) == 1 and spare and "model" not in document:
        [other] = {"x", "y"} - given
        table.meanings[spare[-1]] = other
        return axes | {other: names[spare[-1]]}
    if given or len(spare) < 2:
        return axes
    times = [at for at in spare if _is_a_time(table, at)]
    counts = [at for at in spare if at not in times and (table.heading(at).words & _COUNTS or len(spare) == 2)]
    if document.get("model", _USUAL_MODEL) in _OF_TIME_BY_COUNT and len(times) == len(counts) == 1:
        x, y = counts[0], times[0]
        if [x, y] != spare:
            table.note(f"by their headings, {quoted(names[y])} is taken to depend on {quoted(names[x])}")
    elif "model" in document and len(spare) > 2:
        return {}
    else:
        x, y = counts[0] if len(counts) == 1 and counts[0] != spare[-1] else spare[-2], spare[-1]
        if len(spare) > 2:
            table.warn(f"is taken as y, and {quoted(names[x])} as x, for want of a choice", None, y, "columns", "y")
    table.meanings |= {x: "x", y: "y"}
    return {"x": names[x], "y": names[y]}


def _is_a_time(table: Table, position: int) -> bool:
    heading, cells = table.heading(position), table.sample(position)
    is_named = heading.unit.shape == "time" if heading.unit else bool(heading.words & {"time", "duration"})
    return is_named or all(":" in cell_text(cell) for cell in cells)


def _columns_used(fit: Fit, table: Table, names: list[str]) -> list[str]:
    for key, position in table.positions.items():
        if key != _NUMBERS and share_of("figure", cells := table.sample(position)) < 0.5 and key not in fit.start:
            example = next(cell_text(cell) for cell in cells if not are_figures([cell]))
            raise InputError(
                [table.problem(f"must hold numbers, and holds mostly text, such as {quoted(example)}", None, key)]
            )
    try:
        model = model_of(with_its_columns(fit, names), names)
    except InputError as error:
        raise InputError(
            table.problem(f"{own.place}: {own.message}", option="columns") for own in error.problems
        ) from None
    unused = {read_heading(name).subject: name for name in names if name not in model.columns}
    for name in model.parameters if not fit.start and fit.model not in READY_MODELS else ():
        if (subject := read_heading(name).subject) and (column := unused.get(subject)):
            table.warn(f"{written(name)} is taken as a parameter; for the column, write {written(column)}")
    return [name for name in names if name in model.columns or name in fit.start]
