"""Reads a shop from files of any supported kind, by itself or on top of an existing shop."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from datetime import datetime
from pathlib import Path
from zoneinfo import ZoneInfo

from dss.documents import Json
from dss.errors import InputError, Problem, in_file
from dss.limits import check_input_size
from dss.tables import (
    File,
    Layout,
    Reading,
    ReadOptions,
    Row,
    Sheet,
    Spellings,
    Table,
    best_layout,
    cell_text,
    choose_rows,
    listed,
    map_table,
    read_document,
    read_paths,
    rows_of,
)
from planning.documents import Shop, parse_shop
from planning.documents._merging import EVERY_TOPIC
from planning.documents._progress import keeping_progress
from planning.documents._revision import Templates, with_begun_steps
from planning.documents._shop import SECTIONS
from planning.documents._times import moment_text, zone_or_utc
from planning.formats._benchmarks import is_benchmark, read_benchmark
from planning.formats._draft import Draft
from planning.formats._foreign_columns import find_centre_columns, settle_columns
from planning.formats._foreign_routes import merged_rows, plain_rows
from planning.formats._layouts import CENTRES, LAYOUTS, OPERATIONS, ORDERS, PRODUCTS
from planning.formats._plan_tables import PLAN_HEADINGS
from planning.formats._respelling import NamesNow, follow_renames
from planning.formats._shop_tables import GUIDE_SHEET
from planning.formats._topics import Topics, topics_in


@dataclass
class ShopImport:
    """What came of reading files: a shop, or else the problems."""

    shop: Shop | None = None
    problems: list[Problem] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)  # what was assumed or left out
    tables: list[Table] = field(default_factory=list)
    warnings: list[Problem] = field(default_factory=list)  # of what may well change the plan
    merges: list[str] = field(default_factory=list)  # the rows and spellings that were taken for one


def read_shop(*paths: str | Path, options: ReadOptions | None = None) -> Shop:
    """The shop in a JSON document, a benchmark file, workbooks, CSV files or a folder of them. Raises InputError."""
    return read_paths(shop_from, paths, options)


def import_shop(files: Sequence[File], *, base: Json | None = None, options: ReadOptions | None = None) -> ShopImport:
    """Lay the files over the shop document `base`, matching entries by name. `base` is not changed."""
    shop, problems, reading = None, [], Reading(options)
    try:
        shop = shop_from(files, reading, base)
    except InputError as error:
        problems = error.problems
    return ShopImport(shop, problems, reading.notes, reading.tables, reading.warnings, reading.merges)


def shop_from(files: Sequence[File], reading: Reading, base: Json | None = None) -> Shop:
    """Raises InputError."""
    return files_over(files, reading, base or {}, dict, {})[0]


def files_over(
    files: Sequence[File], reading: Reading, base: Json, names_now: Callable[[], NamesNow], earlier: Templates
) -> tuple[Shop, Topics]:
    """The shop `base` with the files laid over it, and what they spoke of. Raises InputError.

    `names_now` is asked once the sheets have been read, since the answer depends on where they came from.
    """
    check_input_size("the import", sum(len(file.data) for file in files))
    documents = [document for file in files if (document := _whole_document(file, reading.options))]
    if documents and len(files) > 1:
        raise InputError.at("the import", "a JSON or benchmark file holds a whole shop, so it must come alone")
    if not documents:
        return _from_tables(files, reading, base, names_now, earlier)
    topics = {(section, entry.name): {EVERY_TOPIC} for section in SECTIONS for entry in getattr(documents[0], section)}
    return _laid_over(base, documents[0]), topics


def _whole_document(file: File, options: ReadOptions) -> Shop | None:
    def read_other(text: str) -> Json | None:
        if not text.strip():
            raise InputError.at("", "is empty")
        return read_benchmark(text, file.name) if is_benchmark(text) else None

    document = read_document(file, options.encoding, read_other)
    with in_file(file.name):
        return None if document is None else parse_shop(document)


def _laid_over(base: Json, shop: Shop) -> Shop:
    if not base:
        return shop
    document = shop.as_json()
    stored = {order["name"]: order for order in base.get("orders", [])}
    document["orders"] = [keeping_progress(order, stored.get(order["name"])) for order in document["orders"]]
    for order in (order for order in document["orders"] if order["name"] in stored):
        order["operations"] = with_begun_steps(order["operations"], stored[order["name"]], order.get("progress", []))
    for section in SECTIONS:
        entries = [*base.get(section, []), *document.get(section, [])]
        if entries:
            document[section] = list({entry["name"]: entry for entry in entries}.values())
    # The document's times are local to its own zone, which is UTC if it names none.
    return parse_shop({key: value for key, value in base.items() if key != "time_zone"} | document)


def _from_tables(
    files: Sequence[File], reading: Reading, base: Json, names_now: Callable[[], NamesNow], earlier: Templates
) -> tuple[Shop, Topics]:
    centres = _read_tables([sheet for sheet in reading.sheets(files) if sheet.name != GUIDE_SHEET], reading, base)
    tables = [table for table in reading.tables if table.layout]
    if not any(table.rows for table in tables):
        wanted = "a row of headings such as Order, Product, Quantity, Due, or Order, Operation, Centre, Minutes"
        place = ", ".join(file.name for file in files)
        reading.check([Problem(f"no rows were found under {wanted}", place, option="columns")])
    if not all(table.is_complete for table in tables):
        reading.check()
    rows = _rows(tables, reading, base, centres)
    reading.merges += follow_renames(rows, names_now())
    draft = Draft(_with_start(base, rows, reading), rows, earlier=earlier, keeps_begun_steps=True)
    shop, faults = draft.finish()
    reading.merges[:0] = draft.merges
    for note in draft.notes:
        reading.note(note)
    reading.check(fault.problem for fault in faults)
    assert shop  # since there was no fault
    return shop, topics_in(rows, shop)


def _read_tables(sheets: list[Sheet], reading: Reading, base: Json) -> Spellings:
    """Returns the centres that the shop and the tables list."""
    options, layouts = reading.options, list(LAYOUTS.values())
    guesses = {sheet: best_layout(sheet, layouts, options) for sheet in sheets if not sheet.hidden}
    centres, has_routes = Spellings(entry["name"] for entry in base.get("centres", [])), bool(base.get("centres"))
    for table in (
        map_table(sheet, own, options) for sheet, own in guesses.items() if own in (CENTRES, PRODUCTS, OPERATIONS)
    ):
        has_routes |= table.layout is not CENTRES and table.is_complete
        for name in table.cells(table.positions["name"]) if "name" in table.positions else ():
            centres.add(cell_text(name))

    def guess(sheet: Sheet) -> Layout | None:
        if guesses[sheet] not in (None, ORDERS):
            return guesses[sheet]
        is_wide = find_centre_columns(table := map_table(sheet, OPERATIONS, options), centres, has_routes)
        is_the_last_hope = len(sheets) == 1 and not guesses[sheet] and bool(table.positions)
        return OPERATIONS if is_wide or is_the_last_hope else guesses[sheet]

    for sheet in sheets:
        table = reading.table(sheet, layouts, guess)
        if table.layout and ",".join(table.headings).startswith(PLAN_HEADINGS) and not reading.is_chosen(table):
            cause = "is a plan, which lists work by machine and lacks the routes; import the shop's own workbook"
            raise InputError([table.problem(cause)])
        if table.layout is OPERATIONS:
            find_centre_columns(table, centres, has_routes and not reading.is_chosen(table))
        if table.layout in (ORDERS, OPERATIONS):
            choose_rows(table)
            settle_columns(table)
        if not reading.read(table).layout and not sheet.hidden and not reading.is_chosen(table):
            table.warn("is skipped, since its headings match no table of a shop", option="table")
    return centres


def _rows(tables: Sequence[Table], reading: Reading, base: Json, centres: Spellings) -> dict[str, list[Row]]:
    """By layout key. An order whose row was left out takes its operations with it."""
    for values in (record.values for table in tables for record in table.records if record.values.get("line")):
        key = "order" if "order" in values else "name"
        values[key] = f"{values.get(key)}/{values['line']}"
    of_orders = [table for table in tables if table.layout is ORDERS]
    orders = [*base.get("orders", []), *(record.values for table in of_orders for record in table.records)]
    quantities = {order["name"]: order["quantity"] for order in orders if order.get("name") and order.get("quantity")}
    left_out = _names_left_out(of_orders)
    rows: dict[str, list[Row]] = {}
    for table in tables:
        own = rows_of(table)
        if table.layout in (PRODUCTS, OPERATIONS):
            own = plain_rows(table, centres, quantities, bool(of_orders), base.get("orders", []))
            reading.merges += merged_rows(table, own)
        rows.setdefault(table.layout.key if table.layout else "", []).extend(
            row for row in own if row.get("order") not in left_out
        )
    if dropped := _names_left_out(tables) & {order["name"] for order in base.get("orders", [])}:
        reading.warn(f"All the rows of {listed(sorted(dropped))} are left out, so the shop keeps what it had of them.")
    return rows


def _names_left_out(tables: Sequence[Table]) -> set[str]:
    """Of the orders that have no row left in a table that had some."""
    names = set[str]()
    for table in (table for table in tables if table.layout in (ORDERS, OPERATIONS)):
        at = table.positions["name" if table.layout is ORDERS else "order"]
        names |= {cell_text(row[at]) for _, row in table.filtered_out if row[at:]} - {*map(cell_text, table.cells(at))}
    return names


def _with_start(base: Json, rows: dict[str, list[Row]], reading: Reading) -> Json:
    settings = base | next((row.filled("start", "time_zone") for row in rows.get("shop", ())), {})
    if "start" in settings:
        return base
    zone = zone_or_utc(settings.get("time_zone"))
    now = moment_text(datetime.now(ZoneInfo(zone)).replace(tzinfo=None))
    reading.note(f"No start was given, so planning starts now: {now.replace('T', ' ')} ({zone}).")
    return base | {"start": now}
