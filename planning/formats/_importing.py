"""Reads a shop from files of any supported kind, by itself or on top of an existing shop."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import datetime
from pathlib import Path
from zoneinfo import ZoneInfo

from dss.documents import Json, load_json
from dss.errors import InputError, Problem, quoted, suggestion
from dss.limits import check_input_size
from dss.tables import (
    File,
    ReadOptions,
    Sheet,
    Table,
    best_layout,
    decode,
    is_workbook,
    read_files,
    read_sheets,
    read_table,
)
from planning.documents import Shop, parse_shop
from planning.documents._limits import MAX_ORDERS
from planning.documents._progress import keeping_progress
from planning.documents._shop import SECTIONS
from planning.documents._times import moment_text, zone_or_utc
from planning.formats._benchmarks import is_benchmark, read_benchmark
from planning.formats._draft import Draft
from planning.formats._layouts import LAYOUTS, ORDERS
from planning.formats._origins import Row
from planning.formats._shop_tables import GUIDE_SHEET


@dataclass
class ShopImport:
    """What came of reading files: a shop, or else the problems."""

    shop: Shop | None = None
    problems: list[Problem] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)  # what was assumed or left out
    tables: list[Table] = field(default_factory=list)


def read_shop(*paths: str | Path, options: ReadOptions | None = None) -> Shop:
    """The shop in a JSON document, a benchmark file, workbooks, CSV files or a folder of them. Raises InputError."""
    outcome = import_shop(read_files(paths), options=options)
    if outcome.shop is None:
        raise InputError(outcome.problems)
    return outcome.shop


def import_shop(files: Sequence[File], *, base: Json | None = None, options: ReadOptions | None = None) -> ShopImport:
    """Lay the files over the shop document `base`, matching entries by name. `base` is not changed."""
    outcome, base, options = ShopImport(), base or {}, options or ReadOptions()
    try:
        check_input_size("the import", sum(len(file.data) for file in files))
        documents = [document for file in files if (document := _whole_document(file, options))]
        if documents and len(files) > 1:
            raise InputError.at("the import", "a JSON or benchmark file holds a whole shop, so it must come alone")
        if documents:
            outcome.shop = _laid_over(base, documents[0])
        else:
            _read_tables(outcome, read_sheets(files, options.encoding), base, options)
    except InputError as error:
        outcome.problems += error.problems
    return outcome


def _whole_document(file: File, options: ReadOptions) -> Shop | None:
    if is_workbook(file):
        return None
    decoded = decode(file, options.encoding)
    text = decoded.text
    try:
        if not text.strip():
            raise InputError.at("", "is empty")
        if decoded.is_json():
            return parse_shop(load_json(text))
        return parse_shop(read_benchmark(text, file.name)) if is_benchmark(text) else None
    except InputError as error:
        raise error.within(file.name) from None


def _laid_over(base: Json, shop: Shop) -> Shop:
    if not base:
        return shop
    document = shop.as_json()
    stored = {order["name"]: order for order in base.get("orders", [])}
    document["orders"] = [keeping_progress(order, stored.get(order["name"])) for order in document["orders"]]
    for section in SECTIONS:
        entries = [*base.get(section, []), *document.get(section, [])]
        if entries:
            document[section] = list({entry["name"]: entry for entry in entries}.values())
    # The document's times are local to its own zone, which is UTC if it names none.
    return parse_shop({key: value for key, value in base.items() if key != "time_zone"} | document)


def _read_tables(outcome: ShopImport, sheets: list[Sheet], base: Json, options: ReadOptions) -> None:
    names = [sheet.name for sheet in sheets]
    for name in options.sheets.keys() - set(names):
        raise InputError.at("the mapping", f"there is no sheet {quoted(name)}{suggestion(name, names)}")
    outcome.tables = [
        _table(sheet, options) for sheet in sheets if sheet.name != GUIDE_SHEET and any(map(any, sheet.rows))
    ]
    rows: dict[str, list[Row]] = {}
    for table in outcome.tables:
        outcome.problems += table.problems
        outcome.notes += table.notes
        if table.layout:
            rows.setdefault(table.layout.key, []).extend(Row(table, record) for record in table.records)
    if not any(rows.values()):
        wanted = "a row of headings such as Order, Product, Quantity, Due, or Order, Operation, Centre, Minutes"
        raise InputError.at(
            ", ".join(dict.fromkeys(sheet.file for sheet in sheets)), f"no rows were found under {wanted}"
        )
    if all(table.is_complete for table in outcome.tables):
        _assemble(outcome, _with_start(base, rows, outcome), rows)
    outcome.problems.sort(key=lambda problem: (names.index(problem.sheet) if problem.sheet else -1, problem.row or 0))


def _table(sheet: Sheet, options: ReadOptions) -> Table:
    chosen = options.sheets[sheet.name].table if sheet.name in options.sheets else None
    if chosen and chosen not in LAYOUTS:
        raise InputError.at("the mapping", f"unknown table {quoted(chosen)}{suggestion(chosen, LAYOUTS, cutoff=0)}")
    if chosen is not None:
        layout = LAYOUTS.get(chosen)
    else:
        layout = None if sheet.hidden else best_layout(sheet, list(LAYOUTS.values()))
    if layout is ORDERS and (count := len(read_table(sheet, None, options).rows)) > MAX_ORDERS + 100:
        raise InputError.at(sheet.place, f"has {count:,} rows of orders; the limit is {MAX_ORDERS:,}")
    table = read_table(sheet, layout, options)
    if not layout and chosen is None:
        table.note(
            "skipped, since it is hidden" if sheet.hidden else "skipped, since its headings match no table of a shop"
        )
    return table


def _with_start(base: Json, rows: dict[str, list[Row]], outcome: ShopImport) -> Json:
    settings = base | next((row.filled("start", "time_zone") for row in rows.get("shop", ())), {})
    if "start" in settings:
        return base
    zone = zone_or_utc(settings.get("time_zone"))
    now = moment_text(datetime.now(ZoneInfo(zone)).replace(tzinfo=None))
    outcome.notes.append(f"No start was given, so planning starts now: {now.replace('T', ' ')} ({zone}).")
    return base | {"start": now}


def _assemble(outcome: ShopImport, base: Json, rows: dict[str, list[Row]]) -> None:
    draft = Draft(base, rows)
    shop, faults = draft.finish()
    outcome.notes += draft.notes
    outcome.problems += [
        row.source.problem(message, row.record.row, key) if row else Problem(message) for row, key, message in faults
    ]
    outcome.shop = None if outcome.problems else shop
