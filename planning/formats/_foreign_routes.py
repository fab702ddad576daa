"""Another program's rows of routes, brought to the form of the shop's own: one time and one centre in each."""

import math
from collections.abc import Mapping, Sequence
from datetime import datetime, timedelta
from itertools import groupby

from dss.documents import Json
from dss.errors import quoted
from dss.tables import (
    PerPiece,
    Row,
    Spellings,
    Table,
    lift_details,
    listed,
    name_of_times,
    rows_of,
    split_lists,
    unfolded,
    word_set,
)
from planning.formats._layouts import OPERATIONS
from planning.formats._route_rows import operations_in

_TIMES = ("minutes", "run", "setup", "extra", "per_hour", "began", "finished")
_WHOLES = word_set("all book booklet job whole final finished finishing assembly binding bindery product livro buch")
_MOST_MERGES_TOLD = 10


def plain_rows(
    table: Table, centres: Spellings, quantities: Mapping[str, int], has_orders: bool, stored: Sequence[Json]
) -> list[Row]:
    """`quantities` are those that orders have elsewhere, and `has_orders` says that they have a table of their own.

    `stored` are the orders that the shop has already.
    """
    rows = rows_of(table)
    if table.layout is OPERATIONS:
        by_order = [list(group) for _, group in groupby(sorted(rows, key=_order), _order)]
        _settle_quantities(table, by_order, quantities if has_orders else {})
        for group in by_order:
            _find_the_whole(group)
        if not has_orders:
            of_steps = {
                name for order in stored for step in order.get("operations", []) for name in step.get("details", ())
            }
            lift_details(table, by_order, of_steps, {name for order in stored for name in order.get("details", ())})
        if table.with_meaning("centre_minutes"):
            return [own for row in rows for own in _one_for_each_centre(row)]
        times = table.with_meaning(*_TIMES)
        is_plain = times == table.with_meaning("minutes") and PerPiece not in map(type, table.values[times[0]])
        for group in () if is_plain else by_order:
            quantity = next(filter(None, (row.get("quantity") for row in group)), quantities.get(_order(group[0])))
            for row in (
                row for row in group if set(row.record.faulty).isdisjoint([*_TIMES, "quantity", "run_quantity"])
            ):
                row.record.values["minutes"] = _minutes(row, quantity)
    else:
        _put_rates(table, rows)
    if len(summed := table.with_meaning("setup", "extra", "run" if "run" in table.positions else "minutes")) > 1:
        table.note(f"an operation's time is made of columns {table.named(summed)}")
    _check_for_time(table, rows)
    _split_lists(table, rows, centres)
    return rows


def merged_rows(table: Table, rows: Sequence[Row]) -> list[str]:
    """Which rows are alternatives of one operation."""
    owner = "order" if table.layout is OPERATIONS else "product"
    groups = (own for _, route in groupby(rows, lambda row: row.get(owner)) for own in operations_in(list(route)))
    merged = [group for group in groups if group[0].record.row != group[-1].record.row]
    for first, *others in (group for group in merged if "step" not in table.positions):
        for name, text in (first.get("details") or {}).items():
            if name in table.headings and any(row.get("details")[name] not in (text, None) for row in others):
                cause = "differs between rows that are read as one operation, to be done at one of their centres"
                table.warn(cause, first.record.row, table.headings.index(name), "columns", "step")
    told = [
        f"{table.sheet.place}: rows {group[0].record.row} to {group[-1].record.row} are one operation of "
        f"{quoted(group[0].get(owner))}, which can be done at any of {listed(row.get('centre') for row in group)}"
        for group in merged[:_MOST_MERGES_TOLD]
    ]
    more = len(merged) - len(told)
    return told + [f"{table.sheet.place}: {more:,} more operations have a row for each of their centres"] * bool(more)


def _order(row: Row) -> str:
    return row.get("order") or ""


def _settle_quantities(table: Table, by_order: list[list[Row]], quantities: Mapping[str, int]) -> None:
    """A quantity that differs along a route is each operation's own."""
    given = ({quantities.get(_order(group[0])), *(row.get("quantity") for row in group)} - {None} for group in by_order)
    if "quantity" in table.positions and any(len(own) > 1 for own in given):
        label = table.label(table.positions["quantity"])
        table.note(f"column {quoted(label)} differs within an order, so it is kept with each operation")
        for values in (row.record.values for group in by_order for row in group):
            values["run_quantity"] = quantity = values.pop("quantity", None)
            values.setdefault("details", {})[label] = quantity and str(quantity)


def _find_the_whole(route: list[Row]) -> None:
    """A part with a name such as "Book" joins the others, as no part does. Branches that nothing joins are doubted."""
    parts = list(dict.fromkeys(row.get("part") for row in route))
    for row in (row for row in route if len(parts) > 1 and set() < word_set(row.get("part") or "") <= _WHOLES):
        row.record.values["part"] = None
    if len(parts) > 1 and all(row.get("part") for row in route):
        cause = "has parts that are made side by side, and nothing waits for them all; leave it empty where one should"
        route[0].source.warn(cause, route[0].record.row, "part", "columns")


def _one_for_each_centre(row: Row) -> list[Row]:
    table, fixed = row.source, row.get("setup") or 0
    names = {
        table.label(at + 1): row.get("centre_beside")[table.label(at)] for at in table.with_meaning("centre_beside")
    }
    steps = unfolded(
        row,
        "centre_minutes",
        lambda key, own: {"centre": names.get(key, name_of_times(key)), "minutes": own and fixed + own},
    )
    if not (steps := [step for step in steps if step.get("minutes")]) and not row.record.faulty:
        table.refuse("has a time at no centre", row.record.row)
    return steps


def _fixed_minutes(row: Row) -> int:
    return int((row.get("setup") or 0) + sum(filter(None, (row.get("extra") or {}).values())))


def _minutes(row: Row, quantity: int | None) -> int | None:
    """The whole time if the row gives it, and else its set-up plus its run."""
    table, rate = row.source, row.get("per_hour")
    times = row.filled("minutes", "run") | (
        {"per_hour": PerPiece(60 / rate)} if rate and row.get("run") is None else {}
    )
    if row.get("began") and row.get("finished") and not times:
        began, finished = (datetime.fromisoformat(row.get(key)).replace(tzinfo=None) for key in ("began", "finished"))
        return (finished - began) // timedelta(minutes=1)
    for key in (key for key, own in times.items() if isinstance(own, PerPiece)):
        unit = table.heading(table.positions[key]).unit
        is_by_piece = quantity and unit and "pieces" in str(unit)
        count = quantity if is_by_piece and _counts_sheets(table) else row.get("run_quantity") or quantity
        if not count:
            table.refuse("is a time for each piece, but the order has no quantity", row.record.row, key, "units")
            return None
        if "sheets" in str(unit) and not row.get("run_quantity") and not table.warnings:
            table.warn(
                "is in sheets, but no column counts them, so the quantity is taken as sheets", None, key, "units"
            )
        times[key] = math.ceil(round(min(times[key] * count, 1e15), 6))
    whole, run, fixed = times.get("minutes"), times.get("run", times.get("per_hour")), _fixed_minutes(row)
    if whole is None:
        if run is None and row.get("setup") is None and "minutes" not in row.record.faulty:
            table.refuse("is empty, and the operation needs a time", row.record.row, table.with_meaning(*_TIMES)[-1])
        elif run is None and (runs := table.with_meaning("run", "minutes", "per_hour")) and not row.record.faulty:
            table.warn("is empty, so the operation takes only its set-up time", row.record.row, runs[0])
        return fixed + int(run or 0)
    if run is None:
        return int(whole if table.heading(table.positions["minutes"]).is_total else whole + fixed)
    if abs(whole - fixed - run) > 1 + whole / 50 and not any(
        own.option == "columns" and own.row for own in table.warnings
    ):
        cause = f"is taken as the whole time, {whole:,} minutes, though its set-up and run come to {fixed + run:,}"
        table.warn(cause, row.record.row, "minutes", "columns")
    return int(whole)


def _counts_sheets(table: Table) -> bool:
    return any(table.heading(at).words & {"sheet", "impression"} for at in table.with_meaning("run_quantity"))


def _put_rates(table: Table, rows: Sequence[Row]) -> None:
    """A time for each piece becomes a rate, and any other time is fixed."""
    for row in rows:
        values, run = row.record.values, row.get("minutes") if row.get("run") is None else row.get("run")
        if isinstance(run, PerPiece):
            values["per_hour"] = 60 / run if run else None
        fixed = 0 if isinstance(run, PerPiece) or row.get("per_hour") else run or 0
        values |= {"setup": _fixed_minutes(row) + fixed} if fixed or row.get("extra") else {}
    for position in table.with_meaning("minutes", "run"):
        heading, is_per_piece = (
            table.heading(position),
            any(isinstance(own, PerPiece) for own in table.values[position]),
        )
        if not (is_per_piece or heading.is_total or (heading.unit and heading.unit.per)):
            cause = "is read as a fixed time where a row has no rate, but it may be a time for each piece"
            table.warn(cause, None, position, "units")


def _check_for_time(table: Table, rows: Sequence[Row]) -> None:
    """A route of no time at all is an error, if a column that might have given one is missing or unused."""
    owner = "order" if table.layout is OPERATIONS else "product"
    if table.problems or (table.with_meaning(*_TIMES) and not any(own.option == "columns" for own in table.warnings)):
        return
    for name, group in groupby(rows, lambda row: row.get(owner)):
        route = list(group)
        if not any(row.get(key) for row in route for key in ("minutes", "setup", "per_hour")):
            cause = (
                f"the route of {quoted(name)} comes to no time at all: it has neither Minutes, nor Set-up, nor Per hour"
            )
            table.refuse(cause, route[0].record.row, option="columns", field="minutes")


def _split_lists(table: Table, rows: Sequence[Row], centres: Spellings) -> None:
    """A cell may list the centres that can do its operation, and so may a second column."""
    lists = split_lists(
        table, (row.get(key) for row in rows for key in ("centre", "other_centres")), centres, "centres"
    )
    for values in (row.record.values for row in rows if row.get("centre")):
        given = filter(None, (values["centre"], values.get("other_centres")))
        names = dict.fromkeys(name for text in given for name in lists.get(text, [text]))
        values["centre"], *values["other_centres"] = names
